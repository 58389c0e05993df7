"""The cells of an Excel or OpenDocument workbook, which python-calamine reads."""

import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from kempe.errors import InputError
from kempe.graph.limits import require_memory
from kempe.inputs.files.source import Source, largest_unpacked

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
MAX_CELLS, BYTES_PER_CELL = 100_000_000, 50
UNCALCULATED, OTHER_ERROR = "#UNCALCULATED!", "#ERROR!"
ERROR_VALUES = {
    *("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#FIELD!"),
    *("#WERT!", "#BEZUG!", "#ZAHL!", "#VALEUR!", "#NOM?", "#¡VALOR!", "#¡REF!", UNCALCULATED, OTHER_ERROR),
    *(f"Err:{code}" for code in range(501, 541)),
}
# Calamine reads errors, and formulas that were never calculated, as empty or 0. They are rewritten as text.
FORMULA = rb'(<c r="\w+"(?: s="\d+")?)(?: t="n")?(?: cm="\d+")?>(?:<f\b[^<>]*>[^<]*</f>|<f\b[^<>]*/>)'
NO_VALUE, ZERO = rb"(?:<v ?/>|<v></v>)?</c>", rb"<v>0</v></c>"
EXCEL_ERROR = (
    rb'(<(?:\w+:)?c\b[^<>]*) t="e"([^<>]*>(?:<f\b[^<>]*>[^<]*</f>|<f\b[^<>]*/>)?<(?:\w+:)?v>)([^<]*)'
)
OPEN_ERROR = rb'office:string-value=""( calcext:value-type="error"[^<>]*>\s*<text:p>)([^<]*)'


def is_workbook(source: Source) -> bool:
    return source.content.startswith((ZIP, COMPOUND_FILE))


class Workbook:
    def __init__(self, source: Source) -> None:
        self.source = source
        content = _prepared(source) if source.content.startswith(ZIP) else source.content
        try:
            from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
        except ImportError:
            raise source.fault("to read a workbook, install the extra: pip install 'kempe[excel]'") from None
        with self._reporting_damage():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def cells(self, name: str) -> list[list[Any]]:
        """Return the rows from the cell A1 on. An empty cell is empty text."""
        with self._reporting_damage():
            sheet = self._sheet(name)
            last_row, last_column = sheet.end or (0, 0)
            if (area := (last_row + 1) * (last_column + 1)) > MAX_CELLS:
                raise self.source.fault(
                    f"the sheet {name!r} spans more than the limit of {MAX_CELLS:,} cells"
                )
            require_memory(BYTES_PER_CELL * area, f"{self.source.name}: a sheet of {area:,} cells")
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            # A cell that is merged downwards stands beside each of its rows.
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                for row in rows[top + 1 : bottom + 1] if left == right <= last_column else ():
                    row[left] = rows[top][left] if any(cell != "" for cell in row) else ""
            return rows

    def _sheet(self, name: str) -> Any:
        from python_calamine import MergedCellsNotSupported

        try:
            return self._book.get_sheet_by_name(name, load_merged_cells=True)
        except MergedCellsNotSupported:  # In OpenDocument.
            return self._book.get_sheet_by_name(name, load_merged_cells=False)

    @contextlib.contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, MemoryError):
            raise
        except BaseException as error:  # A panic in Rust is no Exception.
            raise self.source.fault(f"it cannot be read as a workbook ({error})") from None


def _prepared(source: Source) -> bytes:
    """Unpack every part here, where it is held to its declared size, so that Calamine need not."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            if MAIN_PARTS.isdisjoint(archive.namelist()):
                raise source.fault("it is a zip archive, and no workbook; unpack it first")
            limit = largest_unpacked(source)
            if sum(part.file_size for part in archive.infolist()) > limit:
                raise source.fault(f"it unpacks to over {limit >> 20:,} MB; if it is real, save it as CSV")
            parts = {
                part.filename: archive.open(part).read(part.file_size + 1) for part in archive.infolist()
            }
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise source.fault(f"the workbook is damaged or cut short ({error}); save it as CSV") from None
    # XlsxWriter, and so pandas and Polars, stores a formula as 0 and asks for it to be calculated.
    is_uncalculated = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    with zipfile.ZipFile(plain := io.BytesIO(), "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, _with_errors_as_text(part, is_uncalculated=is_uncalculated))
    return plain.getvalue()


def _with_errors_as_text(part: bytes, *, is_uncalculated: bool) -> bytes:
    def error_value(shown: bytes) -> bytes:
        return shown if shown.decode(errors="replace") in ERROR_VALUES else OTHER_ERROR.encode()

    if b' t="e"' in part:
        part = re.sub(EXCEL_ERROR, lambda cell: cell[1] + b' t="str"' + cell[2] + error_value(cell[3]), part)
    if b'value-type="error"' in part:
        part = re.sub(OPEN_ERROR, lambda cell: cell[1] + error_value(cell[2]), part)
    if b"</f>" in part:
        for value in (NO_VALUE, ZERO) if is_uncalculated else (NO_VALUE,):
            part = re.sub(FORMULA + value, rb'\1 t="str"><v>%s</v></c>' % UNCALCULATED.encode(), part)
    return part
