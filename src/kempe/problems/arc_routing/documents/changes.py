"""A route's changes in words."""

from collections.abc import Hashable, Iterable, Sequence

from kempe.outputs.changes import Change
from kempe.search.result import Result
from ..drives import Drive, drives_of
from ..network import Network, Street
from ..presentation import Named, Served


def trip_changes(network: Network, result: Result[Served]) -> list[Change]:
    served = serving_drives(result, drives_of(network, result))
    streets: dict[Hashable, Street] = {named: drive.street for named, drive in served}
    return [
        Change(network.name(streets[move.item]), f"trip {move.before}", f"trip {move.after}")
        for move in result.moves
    ]


def serving_drives(result: Result[Served], trips: Iterable[Sequence[Drive]]) -> list[tuple[Named, Drive]]:
    """Return each street of an answer with the drive that serves it."""
    streets = [street for trip in result.solution for street in trip]
    drives = [drive for trip in trips for drive in trip if drive.serves]
    return list(zip(streets, drives, strict=True))
