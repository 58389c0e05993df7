"""Pajek networks."""

import re

import numpy as np

from kempe.graph.edges import Edges, indexed_edges
from kempe.inputs.files.source import Source
from kempe.inputs.formats.numbered_pairs import NumberedPairs
from kempe.inputs.tables.cells import typed_labels

VERTEX_LINE = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')
VERTEX_SECTION = re.compile(rb"(?im)^[ \t]*\*vertices.*\n((?:(?![ \t]*\*).*\n)*+)")
PAIR_SECTIONS = ("*edges", "*arcs")
LIST_SECTIONS = ("*edgeslist", "*arcslist")


def read_pajek(text: Source) -> Edges:
    """Vertices are called by their labels if these are all given and distinct, or else by their numbers."""
    pairs = NumberedPairs(text)
    names: dict[int, str] = {}
    listed: list[tuple[int, int]] = []
    section, matrix_rows, first_mode = "", 0, 0
    for line in pairs.other_lines():
        words = line.split()
        if section and words[0].lower() in ("*partition", "*vector", "*permutation", "*cluster"):
            break  # A project file goes on with data about the vertices.
        if line.startswith(("%", "#")) or words[0].lower() == "*description":
            continue
        if line.startswith("*"):
            section, matrix_rows = _open_section(pairs, words, section), 0
            if section == "*vertices" and words[2:] and words[2].isdigit():
                first_mode = pairs.number(words[2], "the number of vertices in the first mode")
        elif section in ("", "*network"):
            continue  # Free text may stand above the vertices.
        elif section in PAIR_SECTIONS:
            pairs.add(words)
        elif section in LIST_SECTIONS:
            listed += [(pairs.vertex(words[0]), pairs.vertex(word.removeprefix("-"))) for word in words[1:]]
        elif section == "*matrix":
            if not matrix_rows and len(words) == pairs.vertex_count:
                first_mode = 0  # Some programs write the whole matrix all the same.
            listed += [(matrix_rows, other) for other in _matrix_row(pairs, words, matrix_rows, first_mode)]
            matrix_rows += 1
        elif section == "*vertices" and (vertex := VERTEX_LINE.match(line)):
            names[pairs.vertex(vertex[1])] = vertex[2] or vertex[3] or ""
        else:
            raise pairs.fault("expected '*Vertices N'")
    if section in ("", "*network") or (section == "*vertices" and 0 < len(names) < pairs.vertex_count):
        raise text.fault("it ends before '*Vertices N' and the vertices are listed")
    if section == "*matrix" and matrix_rows < (height := first_mode or pairs.vertex_count):
        raise text.fault(f"the matrix ends after {matrix_rows} of {height} rows")
    labels, tails, heads, *_ = pairs.edges()
    if len(set(names.values()) - {""}) == len(labels):
        labels = typed_labels([names[vertex] for vertex in range(len(labels))])
    ends = np.hstack(((tails, heads), np.array(listed, np.int32).reshape(-1, 2).T))
    return indexed_edges(labels, *ends)._replace(matrix=section == "*matrix")


def pajek_coordinates(text: Source) -> list[tuple[str, ...]]:
    """Return the two words after each vertex's label."""
    words = dict[int, tuple[str, ...]]()
    listed = VERTEX_SECTION.search(text.content)
    for line in listed[1].decode().splitlines() if listed else ():
        if (vertex := VERTEX_LINE.match(line := line.strip())) and vertex[1].isdecimal():
            words[int(vertex[1])] = tuple(line[vertex.end() :].split()[:2])
    return [words[number] for number in sorted(words)]


def _open_section(pairs: NumberedPairs, words: list[str], previous: str) -> str:
    section = words[0].lower()
    before_vertices = previous in ("", "*network")
    expected = ("*network", "*vertices") if before_vertices else (*PAIR_SECTIONS, *LIST_SECTIONS, "*matrix")
    if section not in expected:
        raise pairs.fault(f"expected one of {', '.join(expected)}, not {words[0][:40]!r}")
    if section == "*vertices":
        pairs.declare_vertices(words[1] if words[1:] else "")
    pairs.expect_pairs = section in PAIR_SECTIONS
    return section


def _matrix_row(pairs: NumberedPairs, words: list[str], row: int, first_mode: int) -> list[int]:
    """Return the row's neighbours. With two modes, the rows are the first and the columns the second."""
    height, width = first_mode or pairs.vertex_count, pairs.vertex_count - first_mode
    if len(words) != width or row >= height:
        raise pairs.fault(f"the matrix must have {height} rows and {width} columns")
    try:
        return [vertex for vertex, word in enumerate(words, first_mode) if float(word)]
    except ValueError:
        raise pairs.fault("the matrix holds something that is not a number") from None
