"""Tables whose rows are the edges of a graph: their schema, and signs that they mean something else."""

import re
from collections.abc import Sequence

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges, indexed_edges
from kempe.inputs.binding.binder import Binding
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located
from kempe.inputs.tables.cells import SAMPLE, is_number, with_typed_labels
from kempe.inputs.tables.columns import (
    MEMBER_COLUMN,
    are_group_and_member,
    are_placeholders,
    enrolment_columns,
    guessed_ends,
    named_ends,
    numbered_series,
    paired_names,
    which_two,
)
from kempe.inputs.tables.labels import checked_labels
from kempe.inputs.tables.schema import Content, Indices, Names, Schema
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import listing, option

WEIGHTS = (
    r"|(edge)?weights?|w|gewicht|poids|peso|value|cost|length|dist(ance)?|start|end|date|time(stamp)?"
    r"|0|t\d?|(column|col|f)\d+"
)
CONFLICTS = r"|count|students|dislikes?|.*(clash|conflict|shared|overlap|common).*"
LIKING = re.compile(r"likes?|friends?|friendship|affinity|together|sitwith")
FOR_PEOPLE = "To put people in groups by their likes and dislikes, use group"
LIST_MARK = re.compile(r"\s*[,;]\s*")


def edge_schema(hints: Hints) -> Schema:
    settled = Content.UNNAMED if hints.columns else Content.NOTHING
    return Schema(
        "edges",
        named_keys=_named_ends,
        guessed_keys=lambda table, names: _guessed_ends(table, names, hints),
        labels_resemble_names=True,
        harmless=r"\D+\d+" if hints.columns else "",  # Two were chosen among numbered columns.
        # In a multigraph, a count may be one of copies.
        harmless_if_positive=WEIGHTS if hints.kind.often_bipartite else WEIGHTS + CONFLICTS,
        settled=Content.ANYTHING if hints.format == "edges" else settled,
        advice=_advice,
    )


def _named_ends(names: Names) -> Indices | None:
    series = numbered_series(names) or paired_names(names) or ()
    are_members = series and MEMBER_COLUMN.fullmatch(column_key(names[series[0]])[:-1])
    return named_ends(names) or (series[:2] if are_members else enrolment_columns(names))


def _guessed_ends(table: Table, names: Names, hints: Hints) -> Indices:
    """Ask if the rows may be people, and the two other columns only describe them."""
    ends = guessed_ends(table, names or table.names)
    is_open = hints.format is None and not hints.kind.often_bipartite and not paired_names(names)
    people = [at for at, name in enumerate(names) if column_key(name) == "name" and at < min(ends)]
    if is_open and people and table.holds_names(people[0]):
        tails, heads = (set(map(str, table.listed(end))) for end in ends)
        if tails.isdisjoint(heads):
            raise which_two(
                table, "if this is no list of people, which of the columns {} hold an edge's ends"
            )
    return ends


def _advice(table: Table, column: int, content: Content) -> str:
    if LIKING.fullmatch(column_key(table.name_of(column))):
        return f"Each row is read as one edge. {FOR_PEOPLE}"
    series = numbered_series(table.header)
    if column in series and set(table.labelling) < set(series):
        return f"If each row is a group, pass {option('format', 'groups')}"
    if content is Content.UNNAMED:
        use = f"pass {option('format', 'toronto')}" if table.origin else "use Graph.from_groups"
        return f"If each row is a group, {use}; if one edge, pass {option('format', 'edges')}"
    return "Each row is read as one edge" if content is not Content.LABELS else ""


def edges_and_lone_vertices(table: Table, ends: Indices, hints: Hints) -> Edges | None:
    """Return None if every row has two ends. A row whose second is empty has a vertex without edges."""
    tail, head = ends
    if not (lone := table.gaps(head)):
        return None
    others = [column for column in range(max(ends) + 1, table.width) if not hints.columns]
    tails, heads = table.listed(tail), list(table.listed(head))
    for row in lone:
        if any(is_number(str(table.cells(column)[row])) for column in others):
            raise InputError(f"{table.where(row)}: an edge needs two vertices")
        if str(tails[row]).endswith(":") and hints.format != "edges":
            advice = f"Remove it, or pass {option('format', 'edges')} to keep it"
            warn(
                f"{table.where(row)}: {tails[row]!r} is read as a vertex, but looks like a heading. {advice}"
            )
        heads[row] = tails[row]
    heads = [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in heads]
    edges = Table([tails, heads]).edges(0, 1)
    edges = indexed_edges(edges.labels, np.delete(edges.tails, lone), np.delete(edges.heads, lone))
    return with_typed_labels(edges) if isinstance(table, TextTable) else edges


def checked_graph(edges: Edges, binding: Binding, hints: Hints, *, typed_in: bool = False) -> Edges:
    """Warn if the rows may be no edges. If they are `typed_in`, they are a program's own tuples."""
    table, ends = binding.table, binding.keys
    has_names = len(table.header) > max(ends) and not are_placeholders(table.names)
    names = [str(table.names[end]) for end in ends] if has_names else []
    if hints.format == "groups" and not hints.columns:
        keep = option("columns", names or [end + 1 for end in ends])
        if are_group_and_member(names[::-1]):
            advice = f"Pass {option('columns', names[::-1])}, or {keep} to keep that"
            warn(located(table.origin, f"each {names[0]} is read as a group. {advice}"))
        elif doubt := _lists_in_cells(table, ends):
            warn(located(table.origin, f"{doubt}. For a group and one member in each row, pass {keep}"))
    elif hints.format not in ("edges", "groups") and len(edges.tails):
        doubt = _lists_in_cells(table, ends)
        if not doubt and not hints.kind.often_bipartite:
            doubt = _memberships(edges, names, typed_in=typed_in)
        if doubt:
            warn(located(table.origin, f"{doubt}. If each row is one edge, pass {option('format', 'edges')}"))
    return checked_labels(edges, table.origin, hints, typed_in=typed_in)


def _lists_in_cells(table: Table, ends: Indices) -> str | None:
    """Find a cell that lists several vertices. A name may hold a comma too, but its parts recur nowhere."""
    tails, heads = ([cell for cell in table.cells(end)[:SAMPLE] if isinstance(cell, str)] for end in ends)
    lists = sorted(cell for cell in set(heads) if LIST_MARK.search(cell) and not is_number(cell))
    labels = {*tails, *heads}
    known = [cell for cell in lists if labels.intersection(LIST_MARK.split(cell))]
    if not known:
        parts = [part for cell in set(heads) for part in LIST_MARK.split(cell)]
        are_names = any(map(LIST_MARK.search, tails)) or len(set(tails)) < len(tails)
        if not lists or are_names or (len(set(parts)) == len(parts) and ";" not in lists[0]):
            return None
    advice = "If it lists several, give each a row; for people, use group"
    return f"{(known or lists)[0]!r} is read as one vertex. {advice}"


def _memberships(edges: Edges, names: Sequence[str], *, typed_in: bool) -> str | None:
    """Find signs of students and their exams, a bipartite graph that two colours would "solve"."""
    if names and (named_ends(names) or paired_names(names) or max(map(len, names)) < 2):
        return None
    members_first = are_group_and_member(names[::-1])
    if (names or _sides_differ(edges, typed_in=typed_in)) and _is_two_sided(edges):
        sign = "no value is in both columns"
    elif members_first or are_group_and_member(names):
        sign = f"the columns are called {listing(names)}"
    else:
        return None
    groups = option("format", "groups")
    if members_first:
        groups += f" with {option('columns', list(names[::-1]))}"
    return f"{sign}, so {groups} may be meant: a group and a member in each row"


def _sides_differ(edges: Edges, *, typed_in: bool) -> bool:
    """Return whether numbers stand beside names, or in a saved table names recur on both sides."""
    sides = [{edges.labels[end] for end in ends[:SAMPLE].tolist()} for ends in (edges.tails, edges.heads)]
    are_names = [{isinstance(label, str) and not label.isdigit() for label in side} for side in sides]
    if are_names == [{True}, {True}]:
        return not typed_in and max(map(len, sides)) < min(len(edges.tails), SAMPLE)
    return are_names in ([{False}, {True}], [{True}, {False}])


def _is_two_sided(edges: Edges) -> bool:
    """Return whether no vertex is in both columns, and some vertex is in two rows."""
    is_tail = np.zeros(len(edges.labels), np.bool_)
    is_tail[edges.tails] = True
    return not is_tail[edges.heads].any() and len(edges.labels) < 2 * len(edges.tails)
