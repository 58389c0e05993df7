"""A tour's changes in words."""

from collections.abc import Hashable
from typing import Any

from kempe.outputs.changes import Change
from kempe.search.result import Move, Result

END = "the end"  # It follows the last city of a path.


def successor_changes(_: Any, result: Result[list[Hashable]]) -> list[Change]:
    return list(map(_change, result.moves))


def _change(move: Move) -> Change:
    before, after = (END if city is None else city for city in (move.before, move.after))
    phrase = f"is followed by {after} instead of {before}"
    return Change(move.item, f"followed by {before}", f"followed by {after}", phrase)
