"""What the readers of earlier answers share, and what the user is told of one."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.ledger import open_ledger
from kempe.inputs.side_data.candidates import Candidate, Gone
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.problems.parameters import Parameters
from kempe.search.shape import Shape, shape_of
from kempe.shapes.assignments import Assignment, EdgeAssignment
from kempe.variations.protocol import Earlier
from kempe.wording import counted, option, plural, shortened

MOST_NAMED, MOST_LETTERS = 3, 70


def earlier_assignment(
    candidate: Candidate, labels: Sequence[Hashable], values: Mapping[int, Any], noun: str, **details: Any
) -> Earlier:
    """Return the values of today's items under their labels."""
    solution = {label: values[item] for item, label in enumerate(labels) if item in values}
    new = [label for label in labels if label not in solution]
    return Earlier(solution, details, list(candidate.gone or ()), new, noun)


def under_todays_names(
    candidate: Candidate, index: LabelIndex, cells: Mapping[int, Sequence[Any]], named_by: str | None = None
) -> dict[int, list[Hashable | None]]:
    """Return each item's slots, rooms or groups, and report those that are gone. None stays None.

    `named_by` is the parameter to suggest if the earlier ones have names and today's only numbers.
    """
    gone: Gone = {}
    filled = [cell for own in cells.values() for cell in own if cell is not None]
    names = index.earlier_names(filled, candidate.name, gone)
    if gone:
        remark(_so_many(list(gone), index.noun, "gone"))
    if named_by and gone and index.is_numbered and all(isinstance(name, str) for name in names):
        cause = f"names its {plural(index.noun)}, such as {names[0]!r:.40}, and today's only have numbers"
        raise InputError(f"{candidate.name} {cause}; name them with {option(named_by, ...)}")
    _question_unknown(candidate, list(gone), len(set(names)), index.noun)
    in_turn = iter(names)
    return {item: [None if cell is None else next(in_turn) for cell in own] for item, own in cells.items()}


def check_shape(candidate: Candidate, parameters: type[Parameters]) -> None:
    """Refuse the answer to a problem whose answers have another form."""
    if candidate.problem is not None and _form(shape_of(candidate.problem)) is not _form(parameters.shape):
        raise InputError(
            f"{candidate.name} is an answer to {candidate.problem}, which does not fit {parameters.problem}"
        )


def _form(shape: Shape) -> type[Shape]:
    """Colours can stand for channels, slots or groups, as they can in an initial answer."""
    is_by_item = isinstance(shape, Assignment) and not isinstance(shape, EdgeAssignment)
    return Assignment if is_by_item else type(shape)


def report_items(candidate: Candidate, earlier: Earlier) -> None:
    """Say which items are new or gone, and question an answer that is probably for another input."""
    kept = _item_count(earlier.solution)
    if earlier.gone and not kept:
        raise InputError(f"{candidate.name} names nothing that exists today, such as {earlier.gone[0]!r}")
    if earlier.new and not kept:
        warn(f"{candidate.name} says nothing of any {earlier.noun}; is it the right one?")
    _question_unknown(candidate, earlier.gone, kept + len(earlier.gone), earlier.noun)
    states = (("new", earlier.new), ("gone", earlier.gone))
    parts = [_so_many(items, earlier.noun, state) for state, items in states if items]
    remark("; ".join(parts) or counted(kept, earlier.noun))


def remark(text: str) -> None:
    open_ledger().remarks.append(f"the earlier answer: {text}")


def _item_count(solution: Iterable[Any]) -> int:
    """Trips are lists of items."""
    return sum(len(part) if isinstance(part, list) else 1 for part in solution)


def _so_many(labels: Sequence[Hashable], noun: str, state: str) -> str:
    shown = ", ".join(shortened(repr(label), MOST_LETTERS) for label in labels[:MOST_NAMED])
    if len(labels) > MOST_NAMED:
        shown += ", ..."
    return f"{counted(len(labels), noun)} {'is' if len(labels) == 1 else 'are'} {state} ({shown})"


def _question_unknown(candidate: Candidate, gone: Sequence[Hashable], total: int, noun: str) -> None:
    if 2 * len(gone) > total:
        unknown = f"{len(gone):,} of its {total:,} {plural(noun)} do not exist today, such as {gone[0]!r:.40}"
        warn(f"{candidate.name}: {unknown}; is it the right one?")
