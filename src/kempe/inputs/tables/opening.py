"""From a file's bytes to a sheet, or to text in a grammar of its own."""

from kempe.inputs.files.source import Source
from kempe.inputs.files.text import filled_text
from kempe.inputs.files.workbook import is_workbook
from kempe.inputs.hints import Hints
from kempe.inputs.kinds import GRAMMARS
from kempe.inputs.ledger import report
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.worksheet import chosen_worksheet

TEXT_FORMATS = (*GRAMMARS, "jacobian", "valencia", "tsplib")
TITLES = {
    "matrix-market": "Matrix Market",
    "jacobian": "Matrix Market, as a Jacobian",
    "graphml": "GraphML",
    **{name: name.upper() for name in ("dimacs", "pace", "metis", "gml", "tsplib")},
    **{name: name.title() for name in ("pajek", "valencia")},
}


def opened(file: Source, hints: Hints) -> Source | Sheet:
    """Return a workbook's sheet, or text whose format is still to be found."""
    file = file._replace(format_named=hints.format is not None)
    if not is_workbook(file):
        hints.reject(f"{file.name}, which is no workbook", "sheet")
        return filled_text(file, hints.encoding)
    if hints.format in TEXT_FORMATS:
        raise file.fault(f"it is a workbook, and not {hints.format}")
    hints.reject("a workbook", "delimiter", "encoding")
    return chosen_worksheet(file, hints)


def as_sheet(content: Source | Sheet, hints: Hints) -> Sheet:
    delimiter = hints.delimiter or ("\t" if hints.format == "tsv" else None)
    sheet = content if isinstance(content, Sheet) else Sheet(content, delimiter)
    report(sheet.description)
    return sheet


def as_grammar(format: str, hints: Hints) -> None:
    """Note that the file is read by its own grammar, and not as a table."""
    hints.reject(f"a file in the format {format}", "header", "columns", "delimiter", "spelling")
    report(TITLES.get(format, format))
