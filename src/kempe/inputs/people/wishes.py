"""Likes and dislikes: from a column, from pairs, or from a matrix."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.ledger import column_key
from kempe.inputs.recognition import is_networkx
from kempe.inputs.side_data.named_columns import MAX_COST
from kempe.inputs.tables.cells import is_blank, is_number, parse_number
from kempe.kernels import Floats
from kempe.search.parameters import exact_number, real_number
from .names import PersonIndex

LIKE, DISLIKE = 1, -1
SIGNS = {"like": LIKE, "likes": LIKE, "dislike": DISLIKE, "dislikes": DISLIKE}
WITH_STRENGTH = re.compile(r"(.*?)\s*(?:\(([^()]+)\)|[:=]\s*(\S+))")


class Wish(NamedTuple):
    person: int
    other: int
    strength: float  # Above 0 for a like, and below for a dislike.
    is_mutual: bool = False  # The other has it too, though it counts once.


def sign_of(heading: object) -> int | None:
    return SIGNS.get(column_key(heading))


def strength_of(cell: Any, where: str) -> float:
    """An empty cell is 1."""
    if is_blank(cell):
        return 1
    if type(cell) is int and abs(cell) <= MAX_COST:
        return cell
    number = parse_number(cell.strip(), where) if isinstance(cell, str) else cell
    real_number(f"{where}: a strength", number, -MAX_COST, MAX_COST)
    return int(number) if number % 1 == 0 else exact_number(where, number)


def wishes_in_cell(person: int, cell: Any, sign: int, index: PersonIndex, where: str) -> list[Wish]:
    """Read a cell such as "Bo; Cy (2)", or a mapping from others to strengths."""
    entries = (
        cell.items() if isinstance(cell, Mapping) else (_split(part, index) for part in index.parts(cell))
    )
    return [
        checked(Wish(person, index.find(name, where), sign * strength_of(strength, where)), where)
        for name, strength in entries
    ]


def names_somebody(cell: Any, index: PersonIndex) -> bool:
    return any(index.matches(_split(part, index)[0]) for part in index.parts(cell))


def checked(wish: Wish, where: str) -> Wish:
    if wish.person == wish.other and wish.strength:
        raise InputError(f"{where}: a person cannot like or dislike themselves")
    return wish


def wishes_in_matrix(numbers: Floats, people: Sequence[int], sign: int) -> list[Wish]:
    """Each pair of a symmetric matrix is one wish; otherwise each entry is. The diagonal says nothing."""
    numbers = np.nan_to_num(numbers, posinf=np.inf, neginf=-np.inf)
    is_symmetric = np.array_equal(numbers, numbers.T)
    is_wish = (numbers != 0) & ~np.eye(len(numbers), dtype=np.bool_)
    rows, columns = np.nonzero(np.triu(is_wish) if is_symmetric else is_wish)
    entries = zip(rows.tolist(), columns.tolist(), numbers[rows, columns].tolist(), strict=True)
    return [
        Wish(people[row], people[column], sign * strength_of(number, "the matrix"), is_symmetric)
        for row, column, number in entries
    ]


def wishes_in_graph(graph: Any, sign: int, index: PersonIndex, where: str) -> list[Wish]:
    """Read a NetworkX graph, whose edges' `weight` is their strength."""
    assert is_networkx(graph)
    edges: Iterable[tuple[Hashable, Hashable, Any]] = graph.edges(data="weight")
    return [
        checked(
            Wish(
                index.find(one, where),
                index.find(other, where),
                sign * strength_of(weight, where),
                not graph.is_directed(),
            ),
            where,
        )
        for one, other, weight in edges
    ]


def _split(part: Any, index: PersonIndex) -> tuple[Any, Any]:
    """Return a name and its strength, or None for that."""
    found = WITH_STRENGTH.fullmatch(part) if isinstance(part, str) and not index.matches(part) else None
    if found and is_number(found[2] or found[3]):
        return found[1], found[2] or found[3]
    return part, None
