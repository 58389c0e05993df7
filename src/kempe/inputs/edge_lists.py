"""Edge lists: SNAP's, NetworkX's, and tables from a spreadsheet."""

import re

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges
from kempe.inputs.binding.binder import Binding, bind_columns, open_table
from kempe.inputs.binding.header import is_commented, is_numbered, is_unlike
from kempe.inputs.binding.margins import names_total
from kempe.inputs.edge_tables import checked_graph, edge_schema, edges_and_lone_vertices
from kempe.inputs.files.workbook import ERROR_VALUES
from kempe.inputs.hints import Hints
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.columns import named_ends, paired_names
from kempe.inputs.tables.scanner import Layout, scan_edges
from kempe.inputs.tables.schema import Indices
from kempe.inputs.tables.sheet import SAMPLE_ROWS, SPACES, Row, Sheet
from kempe.inputs.tables.text_table import TextTable
from kempe.kernels import HUGE
from kempe.wording import either, option

WORTH_COMPILING = 1 << 18  # Bytes.
MAX_UNNAMED_COLUMNS = 4  # Source, target, weight and time. A wider table may be a damaged matrix.
ARROW = re.compile(r"<?-+>?|pp|pd")  # The last two are Cytoscape's usual kinds of interaction.
SNAP_COUNTS = re.compile(rb"(?m)^#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})")


def read_edge_list(sheet: Sheet, hints: Hints) -> Edges:
    edges = None
    if len(sheet.text.content) > WORTH_COMPILING and len(sheet.sample) == SAMPLE_ROWS:
        table, binding, layout = _bound(sheet.abridged(), hints)
        if scanned := scan_edges(sheet, layout, table.width):
            edges, telling_rows = scanned
            table.extend([row for row in telling_rows if row.line > table.lines[-1]])
    if edges is None:
        table, binding, layout = _bound(sheet, hints)
        edges = _edges_in(table, layout, hints)
    binding.report()
    _refuse_second_header(table, binding.keys, edges)
    if hints.header is None and not table.names and len(edges.tails) > 1:
        _question_first_row(table, edges)
    if (counts := SNAP_COUNTS.search(sheet.text.content[:4096])) and len(edges.tails) < int(counts[1]):
        sheet.text.warn_of_edge_count(int(counts[1]), len(edges.tails))
    if hints.format not in ("edges", "groups") and len(table) == len(edges.tails) > 2:
        _question_last_row(table, edges)
    return checked_graph(edges, binding, hints)


def _bound(sheet: Sheet, hints: Hints) -> tuple[TextTable, Binding, Layout]:
    def is_header(first: Row, below: list[Row]) -> bool:
        return is_unlike(first, below) or (sheet.delimiter != SPACES and _has_paired_names(first, below))

    schema = edge_schema(hints)._replace(is_header=is_header, is_data=_starts_with_two_labels)
    table = open_table(sheet, schema, hints)
    assert isinstance(table, TextTable)
    numbered = is_numbered(sheet.sample)
    _remove_comments(table, numbered=numbered)
    if table.names or hints.columns:
        binding = bind_columns(table, schema, hints)
        widths = 0, len(table.names) if hints.columns is None and sheet.is_text else HUGE
    else:
        ends = _unnamed_ends(table)
        binding = bind_columns(table, schema._replace(guessed_keys=lambda *_: ends), hints)
        widths = _widths_like_the_first(table, ends)
    return table, binding, Layout(min(table.lines, default=HUGE), tuple(binding.keys), widths, numbered)


def _starts_with_two_labels(row: Row) -> bool:
    return len(row.fields) > 1 and all(row.fields[:2])


def _has_paired_names(first: Row, below: list[Row]) -> bool:
    """Return whether a row has names such as guest1 and guest2, and no label below it is like them."""
    if not below or not (pair := paired_names(first.fields)):
        return False
    stem = first.fields[pair[0]][:-1] or None
    cells = [field for row in below for field in row.fields]
    is_label = any(field in first.fields or field.rstrip("0123456789") == stem for field in cells if field)
    return not is_label and not any(paired_names(row.fields) for row in below)


def _remove_comments(table: TextTable, *, numbered: bool) -> None:
    """Remove the comments without a space after their mark: among numbers, or in a field of their own."""
    marked = [
        row for row, cell in enumerate(table.cells(0)) if cell[:1] in ("#", "%") and cell not in ERROR_VALUES
    ]
    comments = [row for row in marked if numbered or len(table.row(row).fields) == 1]
    if len(comments) < len(marked) and table.sheet.delimiter == SPACES:
        row = min(set(marked) - set(comments))
        warn(f"{table.where(row)}: read as an edge; a comment has a space after its mark")
    table.sheet.comments.update((table.lines[row], "") for row in comments)
    table.remove(comments)


def _unnamed_ends(table: TextTable) -> tuple[int, int]:
    """Step over an empty margin or an arrow between the ends, and refuse lists of neighbours."""
    rows = [row.fields for row in table.rows(SAMPLE_ROWS)]
    if rows and all(len(fields) > 2 and ARROW.fullmatch(fields[1]) for fields in rows):
        return 0, 2
    margin = min((next(at for at, field in enumerate(fields) if field) for fields in rows), default=0)
    labels = {field for fields in rows for field in fields[: margin + 2]}
    further = {field for fields in rows for field in fields[margin + 2 :]}
    if len(set(map(len, rows))) > 1 and further and further <= labels:
        lists, groups = option("format", "adjacency-list"), option("format", "toronto")
        advice = f"pass {lists}, {groups} for groups, or {option('columns', [1, 2])} for edges"
        raise table.fault(f"its rows differ in length; {advice}")
    for row, fields in enumerate(rows):
        if fields[0].startswith("(") and ")" not in fields[0]:
            raise InputError(f"{table.where(row)}: a label in brackets holds the delimiter; put it in quotes")
    return margin, margin + 1


def _widths_like_the_first(table: TextTable, ends: Indices) -> tuple[int, int]:
    """Return the fewest and most fields. A row of another width may have a label that holds the delimiter."""
    width = len(table.row(0).fields) if len(table) else 0
    if width - ends[0] > MAX_UNNAMED_COLUMNS:
        cause = f"{width} columns make neither an edge list nor a square matrix"
        raise InputError(f"{table.where(0)}: {cause}; choose two with {option('columns', ...)}")
    return width if table.sheet.delimiter == SPACES else 0, max(width, 2)


def _edges_in(table: TextTable, layout: Layout, hints: Hints) -> Edges:
    tail, head = layout.ends
    short = [
        row
        for row in table.rows_beyond(max(layout.ends) + 1, HUGE)
        if not table.sheet.has_empty_field(table.lines[row])
    ]
    if faulty := short + table.gaps(tail):
        raise InputError(f"{table.where(min(faulty))}: an edge needs two vertices; repeat any from above")
    for end in layout.ends:
        table.refuse_errors(end, "a vertex")
    if faulty := table.rows_beyond(*layout.widths):
        cause = f"{len(table.row(faulty[0]).fields)} fields, where earlier rows have {layout.widths[1]}"
        advice = f"quote labels that hold the delimiter, or pass {option('columns', ...)}"
        raise InputError(f"{table.where(faulty[0])}: {cause}; {advice}")
    return edges_and_lone_vertices(table, layout.ends, hints) or table.edges(tail, head)


def _refuse_second_header(table: TextTable, ends: Indices, edges: Edges) -> None:
    names = [name for end in ends for name in table.names[end : end + 1]]
    has_text = not isinstance(next(iter(edges.labels), 0), int)
    if (
        (named_ends(names) or paired_names(names))
        and has_text
        and all(name in edges.labels for name in names)
    ):
        advice = f"remove the repeats, or pass {option('header', False)}"
        raise table.fault(f"the header is repeated further down; {advice}")


def _question_first_row(table: TextTable, edges: Edges) -> None:
    """Ask about the rows at the top of a table without a header, which may be no edges."""
    sheet, fields = table.sheet, table.row(0).fields
    where, choice = table.where(0), either("header", True, False)
    first = edges.labels[edges.tails[0]], edges.labels[edges.heads[0]]
    recurs = min(edges.tails[1:].min(), edges.heads[1:].min()) <= edges.heads[0]
    is_from_pandas = fields == ["0", "1"] and not is_numbered(table.rows(SAMPLE_ROWS)[1:])
    is_wordy = len(fields) > 1 and not any(map(is_number, fields))
    if not recurs and sheet.delimiter != SPACES and (is_from_pandas or is_wordy):
        question = f"is {first[0]!r}, {first[1]!r} a header or an edge?"
        second = f"Under a header, the first edge is {', '.join(map(repr, table.row(1).fields[:2]))}"
        ends = f", and name two of its columns with {option('columns', ...)}" if len(fields) > 2 else ""
        raise InputError(f"{where}: {question} {second}. Settle it with {choice}{ends}")
    if titles := [row for row in sheet.sample if row.line < table.lines[0] and not is_commented(row)]:
        advice = f"If only edges follow, pass {option('header', False)}"
        warn(f"{sheet.where(titles[0].line)}: skipped as a title, as it is not an edge. {advice}")
    if not recurs and paired_names(first):
        warn(f"{where}: read as an edge, but it may be a header. Settle it with {choice}")
    if all(is_number(str(label)) for label in first) and first[1] == len(edges.tails) - 1 > 2:
        labels = np.array(edges.labels)
        highest_other = labels[2:].max(initial=0)
        if labels.max() == max(first) and labels[edges.tails[0]] >= max(len(labels) - 2, highest_other):
            counts = f"is read as an edge, but may count the vertices and edges. Settle it with {choice}"
            warn(f"{where}: '{first[0]} {first[1]}' {counts}")


def _question_last_row(table: TextTable, edges: Edges) -> None:
    """Warn of a footer: it has a first label of its own, and is a total or stands apart."""
    lines, first_field = table.lines, table.cells(0)[-1]
    is_new = edges.tails[-1] > max(edges.tails[:-1].max(), edges.heads[:-1].max())
    stands_apart = lines[-1] > lines[-2] + 1 and lines[-2] - lines[0] == len(lines) - 2
    if is_new and (names_total(first_field) or (stands_apart and " " in first_field)):
        advice = f"Remove it, or pass {option('format', 'edges')} to keep it"
        where = table.where(len(table) - 1)
        warn(f"{where}: {first_field!r} starts an edge, but looks like a footer. {advice}")
