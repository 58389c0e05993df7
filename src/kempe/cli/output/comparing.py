"""The summary's lines on the changes to an earlier answer, and on the alternatives."""

from typing import Any

from kempe.cli.flags import Search
from kempe.outputs.changes import count_of_changes
from kempe.outputs.comparison import Comparison, answers_of
from kempe.search.result import Result
from kempe.wording import counted, printable

MOST_LISTED = 20


def changes_lines(result: Result[Any], comparison: Comparison, search: Search) -> list[str]:
    if result.fewest_changes is None:
        return []
    changes = comparison.changes(result)
    lines = [printable(f"  {change.item}: {change.text}") for change in changes[:MOST_LISTED]]
    return [count_of_changes(result, search.max_changes), *lines, *_the_rest(len(changes))]


def alternatives_lines(
    result: Result[Any], comparison: Comparison, search: Search, *, shows_warnings: bool
) -> list[str]:
    """If the reader also sees the warnings, those have said that too few were found."""
    if not search.alternatives:
        return []
    found = len(result.alternatives)
    heading = counted(found, "alternative") if found else "no alternatives"
    if found < search.alternatives and not shows_warnings:
        heading += f" of the {search.alternatives:,} asked for"
    if not found:
        return [] if shows_warnings else [heading]
    answers = answers_of(result)
    lines = [heading]
    for number, answer in enumerate(answers[:MOST_LISTED], 1):
        facts = comparison.facts(answer, result)
        if found > 1:
            nearest = min(comparison.distance(answer, other) for other in answers if other is not answer)
            facts.append(f"{'distance ' if answer is result else ''}{nearest:,} from the nearest other")
        lines.append(f"  answer {number}: {', '.join(facts)}")
    return lines + _the_rest(len(answers))


def _the_rest(count: int) -> list[str]:
    return [f"  and {count - MOST_LISTED:,} more"] if count > MOST_LISTED else []
