"""Travelling-salesman instances in TSPLIB's format (Reinelt, TSPLIB 95)."""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from kempe.graph.distance_list import is_directed
from kempe.graph.distance_matrix import is_symmetric
from kempe.inputs.files.source import Source
from kempe.kernels import Floats

SIGNATURE = re.compile(rb"(?m)^[ \t]*(?:DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:")
KEYWORD = re.compile(r"(?m)^[ \t]*([A-Z][A-Z_]+)\b[ \t]*:?[ \t]*")
DIMENSIONS = {"EUC_2D": 2, "EUC_3D": 3, "CEIL_2D": 2, "ATT": 2, "GEO": 2}
# Each triangle as NumPy lists it, row by row. The columns of one are the rows of the other.
TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}
UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "EOF"),
    *("NODE_COORD_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION"),
}


class Cities(NamedTuple):
    labels: Sequence[Hashable]
    metric: str  # One of TSPLIB's; or, not rounded, "EXACT" for straight lines and "GLOBE" for great circles.
    numbers: Floats  # Coordinates; for "EXPLICIT" a matrix; for "LEGS" a `distance_list`.

    @property
    def is_asymmetric(self) -> bool:
        if self.metric == "LEGS":
            return is_directed(self.numbers)
        return self.metric == "EXPLICIT" and not is_symmetric(self.numbers)


class _Parts:
    """A file's keywords, each with the text up to the next."""

    def __init__(self, text: Source) -> None:
        content = text.content.decode()
        keywords = list(KEYWORD.finditer(content))
        ends = [*(keyword.start() for keyword in keywords[1:]), len(content)]
        self.text = text
        self.lines = dict[str, int]()
        self.bodies = dict[str, str]()
        for keyword, end in zip(keywords[:1000], ends, strict=False):
            self.lines[name := keyword[1]] = content.count("\n", 0, keyword.start()) + 1
            if name not in UNDERSTOOD or (name in self.bodies and name != "COMMENT"):
                raise self.fault(name, "is given twice" if name in UNDERSTOOD else "is not supported")
            self.bodies[name] = content[keyword.end() : end]

    def fault(self, name: str, cause: str) -> Exception:
        return self.text.fault(f"{name[:40]} {cause}", self.lines.get(name))

    def body(self, name: str) -> str:
        if name not in self.bodies:
            raise self.fault(name, "is missing")
        return self.bodies[name]

    def choice(self, name: str, choices: Sequence[str]) -> str:
        word = "".join(self.body(name).split()[:1]).upper()
        if word not in choices:
            raise self.fault(name, f"{word[:40]} is not supported; Kempe reads {', '.join(choices)}")
        return word

    def numbers(self, name: str, count: int) -> Floats:
        words = self.body(name).split()
        try:
            numbers = np.array(words, float)
        except ValueError as error:
            raise self.fault(name, f"must hold numbers ({str(error)[:80]})") from None
        if len(numbers) != count:
            raise self.fault(name, f"should hold {count:,} numbers, but has {len(numbers):,}")
        return numbers


def read_tsplib(text: Source) -> Cities:
    parts = _Parts(text)
    if "TYPE" in parts.bodies:
        parts.choice("TYPE", ["TSP", "ATSP"])
    if not re.fullmatch(r"[0-9]{1,12}", declared := parts.body("DIMENSION").strip()):
        raise parts.fault("DIMENSION", "must be a whole number")
    size = int(declared)
    metric = parts.choice("EDGE_WEIGHT_TYPE", [*DIMENSIONS, "EXPLICIT"])
    if _may_be_cut(parts):
        cause = "it ends in a number, with neither a line end nor EOF, so it may be cut short"
        text.doubt(cause, "tsplib", text.line_at(len(text.content)))
    if metric == "EXPLICIT":
        return Cities(range(1, size + 1), metric, _matrix(parts, size))
    width = 1 + DIMENSIONS[metric]
    rows = parts.numbers("NODE_COORD_SECTION", size * width).reshape(size, width)
    names = rows[:, 0]
    if not np.all((np.abs(names) < 2**53) & (names == np.rint(names))) or len(set(names)) < size:
        raise parts.fault("NODE_COORD_SECTION", "must give each city a whole number of its own")
    return Cities(names.astype(np.int64).tolist(), metric, np.ascontiguousarray(rows[:, 1:]))


def display_data(text: Source) -> Floats:
    """Return the coordinates that a file of distances gives for drawing alone."""
    parts = _Parts(text)
    rows = parts.numbers("DISPLAY_DATA_SECTION", 3 * int(parts.body("DIMENSION"))).reshape(-1, 3)
    return rows[np.argsort(rows[:, 0], kind="stable"), 1:]


def _may_be_cut(parts: _Parts) -> bool:
    """A matrix cannot have lost a digit that matters if it ends in its diagonal, or in its longest number."""
    last = list(parts.bodies)[-1]
    if parts.text.content[-1:].isspace() or last not in ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"):
        return False
    if last == "NODE_COORD_SECTION":
        return True
    words, layout = parts.body(last).split() or [""], parts.bodies.get("EDGE_WEIGHT_FORMAT", "")
    return not re.search("FULL|DIAG", layout) and len(words[-1]) < max(map(len, words))


def _matrix(parts: _Parts, size: int) -> Floats:
    layout = parts.choice("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *TRIANGLES])
    if layout == "FULL_MATRIX":
        return parts.numbers("EDGE_WEIGHT_SECTION", size * size).reshape(size, size)
    indices, offset = TRIANGLES[layout]
    numbers = parts.numbers("EDGE_WEIGHT_SECTION", size * (size + 1) // 2 - size * abs(offset))
    matrix = np.zeros((size, size))
    rows, columns = indices(size, offset)
    matrix[rows, columns] = matrix[columns, rows] = numbers
    return matrix
