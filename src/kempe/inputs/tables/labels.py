"""Checks on the labels of any table of edges: none at all, missing values, and second spellings."""

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges
from kempe.inputs.files.workbook import ERROR_VALUES
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import located
from kempe.inputs.tables.cells import SAMPLE, is_number, with_typed_labels
from kempe.inputs.tables.spelling import respelled, respelled_apart
from kempe.wording import option, plural

NO_VALUES = {"NA", "N/A", "n/a", "inf", "NaN", "nan", "NULL", "null", "None", "\\N", "-", "?"}


def checked_labels(edges: Edges, origin: str, hints: Hints, *, typed_in: bool = False) -> Edges:
    """Return the edges, spelled as the hints say. A program's own tuples may hold any label."""
    if not typed_in and not edges.labels:
        question_emptiness(origin, hints, "edges")
    elif not typed_in and isinstance(edges.labels[0], str):
        _question_labels(edges, origin, hints)
    if hints.format == "groups":
        return respelled_apart(edges, hints.spelling, origin)
    merged = respelled(edges, hints.spelling, origin)
    return with_typed_labels(merged) if origin and merged is not edges else merged


def question_emptiness(origin: str, hints: Hints, format: str) -> None:
    if hints.format != format:
        missing = plural(hints.kind.link if format == "edges" else hints.kind.point)
        advice = f"If that is meant, pass {option('format', format)}"
        warn(located(origin, f"the table has no {missing}. {advice}"))


def _question_labels(edges: Edges, origin: str, hints: Hints) -> None:
    labels, point = edges.labels, hints.kind.point
    odd = sorted((ERROR_VALUES | NO_VALUES).intersection(labels))
    if errors := ERROR_VALUES.intersection(odd):
        raise InputError(located(origin, f"a {point} is a spreadsheet's error value, {min(errors)}"))
    others = (str(label) for label in labels[:SAMPLE] if label not in odd)
    if odd and hints.format != "edges" and len(labels) > len(odd) + 1 and all(map(is_number, others)):
        advice = f"Remove its rows, or pass {option('format', 'edges')} if it is one"
        warn(located(origin, f"{odd[0]!r} is read as a {point}, among numbers. {advice}"))
