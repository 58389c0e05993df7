"""A result beside the earlier answer and beside its alternatives. Answers are numbered from 1, the best."""

from collections.abc import Callable
from typing import Any, NamedTuple

from kempe.outputs.changes import Change, Marks, changes_in_words
from kempe.outputs.workbook import Sheets, number_cell
from kempe.search.result import Result, table_of
from kempe.search.shape import Shape, shape_of
from kempe.search.showing.tables import AnswerTable
from kempe.wording import counted, figure

MOST_COMPARED = 100  # The columns of the matrix of distances, whose cost would grow with the square.


def answers_of(result: Result[Any]) -> list[Result[Any]]:
    return [result, *result.alternatives]


def table_of_all(result: Result[Any]) -> AnswerTable:
    """Return the answer's table. With alternatives, it has their rows too, and a last column `answer`."""
    if not result.alternatives:
        return table_of(result)
    tables = [table_of(answer) for answer in answers_of(result)]
    rows = ((*row, number) for number, table in enumerate(tables, 1) for row in table.rows)
    return AnswerTable((*tables[0].header, "answer"), rows)


def marked_table(result: Result[Any]) -> AnswerTable:
    """Return the answer's table, with the rows of its changes marked."""
    items = map(shape_of(result.problem).item_in, table_of(result).rows)
    return Marks.of_changes(result).on_rows(table_of(result), items)


class Comparison(NamedTuple):
    """How a problem compares its answers to one instance."""

    unit: str
    shape: Shape
    changes: Callable[[Result[Any]], list[Change]] = lambda result: changes_in_words(result, str)

    def distance(self, one: Result[Any], other: Result[Any]) -> int:
        return 0 if one is other else self.shape.distance(one.solution, other.solution)

    def marks(self, answer: Result[Any], best: Result[Any]) -> Marks:
        return Marks(set(answer.changes), () if answer is best else set(self.shape.differing(answer, best)))

    def facts(self, answer: Result[Any], best: Result[Any]) -> list[str]:
        """Return an answer's value, its changes if it revises one, and its distance from the best."""
        facts = [f"{self.unit} {figure(answer.value)}"]
        if answer.fewest_changes is not None:
            facts.append(counted(len(answer.moves), "change"))
        facts.append(
            "the best" if answer is best else f"distance {self.distance(answer, best):,} from the best"
        )
        return facts

    def sheets(self, result: Result[Any]) -> Sheets:
        """Return the sheets that a workbook gains from `near` and `alternatives`."""
        sheets = {}
        if result.fewest_changes is not None:
            rows = [(change.item, change.before, change.after) for change in self.changes(result)]
            sheets["Changes"] = AnswerTable(("item", "before", "after"), rows)
        if result.alternatives:
            sheets["Alternatives"] = self._overview(result)
        for number, answer in enumerate(result.alternatives, 2):
            sheets[f"Alternative {number}"] = marked_table(answer)
        return sheets

    def _overview(self, result: Result[Any]) -> AnswerTable:
        answers = answers_of(result)
        columns: dict[str, list[object]] = {
            "answer": list(range(1, len(answers) + 1)),
            self.unit: [number_cell(answer.value) for answer in answers],
        }
        if result.fewest_changes is not None:
            columns["changes"] = [len(answer.moves) for answer in answers]
        for number, other in enumerate(answers[:MOST_COMPARED], 1):
            columns[f"distance from {number}"] = [self.distance(answer, other) for answer in answers]
        return AnswerTable(list(columns), list(zip(*columns.values(), strict=True)))
