"""A tour's changes in words."""

from collections.abc import Hashable

from kempe.outputs.changes import Change
from kempe.search.result import Move, Result
from ..instance import Visits

END = "the end"  # It follows the last city of a path.


def successor_changes(visits: Visits, result: Result[list[Hashable]]) -> list[Change]:
    order = result.solution
    next_stops = dict(zip(order, [*order[1:], *([None] if visits.is_path else order[:1])], strict=False))
    return [_change(move, is_direct=next_stops[move.item] == move.after) for move in result.moves]


def _change(move: Move, *, is_direct: bool) -> Change:
    """Return a move in words. Its successor is the next city that the earlier answer has too."""
    before, after = (END if city is None else city for city in (move.before, move.after))
    if not is_direct:
        after = f"{after} (after new stops)"
    phrase = f"is followed by {after} instead of {before}"
    if move.after is None and is_direct:
        phrase = f"comes last instead of before {before}"
    return Change(move.item, f"followed by {before}", f"followed by {after}", phrase)
