"""The fingerprints of releases 0.1 and 0.2, which hashed an instance's fields in a fixed order.

Nothing here may change, or their checkpoints would no longer open.
"""

from typing import Any

from kempe.long_runs.fingerprints import digest, identity_of

# The fields that always counted, and those that counted under their names if they were set.
COLORING = "graph k lists balanced weights", "costs"
BANDWIDTH = "labels tails heads separations demands fixed allowed", "k"
SETS = "problem graph weights", "forced include exclude"
LAYOUTS = {
    "color": COLORING,
    "k-color": COLORING,
    "edge-color": ("edges names", ""),
    "sum-color": ("graph", ""),
    "bandwidth-color": BANDWIDTH,
    "k-bandwidth-color": BANDWIDTH,
    "timetable": ("enrolments slots seats penalties lists", ""),
    "clique": SETS,
    "independent-set": SETS,
    "vertex-cover": SETS,
    "densest-subgraph": ("graph k", ""),
    "route": ("labels streets depot capacity", "vehicles max_cost end"),
    "tour": ("labels metric numbers", "start end is_path"),
}
RECORDS = {
    "costs": "tails heads amounts",
    "edges": "labels tails heads mirrored vertex_values",
    "enrolments": "exams students taken",
    "slots": "names positions seats",
}
STREET = "tail head cost demand required one_way key"


def legacy_fingerprint(problem: str, instance: Any) -> str | None:
    """Return None for an instance with anything that those releases did not know."""
    if problem not in LAYOUTS:
        return None
    always, if_set = (names.split() for names in LAYOUTS[problem])
    fields = identity_of(instance)
    if not fields.keys() <= {*always, *if_set}:
        return None
    if problem == "sum-color":
        return digest((problem, instance))
    parts = [_in_order(instance, name) for name in always]
    parts += [(name, _in_order(instance, name)) for name in if_set if name in fields]
    return digest((problem, tuple(parts)))


def _in_order(instance: Any, name: str) -> Any:
    value = getattr(instance, name)
    if name == "streets":
        return list(map(_street, value))
    if name in RECORDS and value is not None:
        return _record(value, RECORDS[name])
    return value


def _street(street: Any) -> tuple[Any, ...]:
    return _record(street, STREET if street.back_cost == street.cost else f"{STREET} back_cost")


def _record(record: Any, names: str) -> tuple[Any, ...]:
    return tuple(getattr(record, name) for name in names.split())
