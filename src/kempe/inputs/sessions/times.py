"""Times of day and lengths of time, as offices type them. Both are in minutes."""

import datetime
import re
from typing import Any

from kempe.errors import warn
from kempe.inputs.ledger import column_key, located, open_ledger
from kempe.inputs.side_data.named_columns import NamedColumns
from kempe.inputs.tables.cells import minutes_in
from kempe.search.parameters import is_real
from kempe.wording import option

HOUR, DAY = 60, 24 * 60
PARTS_OF_DAY = {"am": 9, "morning": 9, "noon": 12, "midday": 12, "pm": 14, "afternoon": 14, "evening": 18}
CLOCK = re.compile(r"(\d\d?)(?:[:.h]?([0-5]\d))?(?::00)? ?(?:([ap])\.?m\.?|h|uhr)?")
SPAN = re.compile(r"(.+?) ?(?:[-\u2013]| to ) ?(.+)")
LENGTH = re.compile(r"(?:(\d+(?:[.,]\d+)?) ?(?:h|hrs?|hours?)\.?)? ?(?:(\d+) ?(?:m|mins?|minutes?|')?\.?)?")
IN_HOURS = re.compile(r"(?i)^hours$|[(\[]\s*(h|hrs?|hours?)\s*[)\]]")
MOST_HOURS = 12  # Bare lengths that are all within this cannot be minutes.
LONGEST = 1000 * DAY


def minute_of_day(cell: Any) -> int | None:
    """Return the time that a cell gives, or None if it gives none."""
    if isinstance(cell, datetime.time | datetime.datetime):
        return HOUR * cell.hour + cell.minute
    if isinstance(cell, datetime.timedelta):
        return round(cell.total_seconds() / 60) if cell.days == 0 else None
    text = str(cell).strip().lower()
    if text in PARTS_OF_DAY:
        return HOUR * PARTS_OF_DAY[text]
    if re.fullmatch(r"0\.\d{3,}|0\.[2-9]5?", text):  # A spreadsheet's fraction of a day.
        return round(float(text) * DAY)
    text = re.sub(r"^(\d\d?)\.([03])$", r"\1.\g<2>0", text)  # A number 9.30 has lost its zero.
    if not (clock := CLOCK.fullmatch(text)):
        return None
    hour = int(clock[1])
    if hour > (12 if clock[3] else 23):
        return None
    if clock[3]:
        hour = hour % 12 + (12 if clock[3] == "p" else 0)
    return HOUR * hour + int(clock[2] or 0)


def start_and_end(cell: Any) -> tuple[Any, Any]:
    """Split a cell such as "9:00-11:00". Any other has no end."""
    span = SPAN.fullmatch(cell) if isinstance(cell, str) else None
    return (span[1], span[2]) if span else (cell, None)


def clock_text(minute: float) -> str:
    hours, minutes = divmod(round(minute) % DAY, HOUR)
    return f"{hours:02}:{minutes:02}"


def lengths_in(columns: NamedColumns) -> list[float | None]:
    """Return the column `minutes`, with None for an empty cell."""
    values = columns.values("minutes")
    unit = HOUR if "minutes" in columns and _counts_hours(columns.heading("minutes"), values) else 1
    lengths: list[float | None] = []
    doubts = []
    for row, value in enumerate(values):
        length = value * unit if is_real(value) else _spelled_length(value)
        if value is not None and (length is None or not 0 <= length <= LONGEST):
            raise columns.fault(row, "minutes", f"{value!r:.40} is no length, such as 90, 1:30 or 1.5 h")
        if unit == HOUR and is_real(value) and value % 0.25 and round(value % 1 * 100) in range(5, HOUR, 5):
            raise columns.fault(
                row, "minutes", f"is {value} hours and minutes? Write it as 1:30, or in minutes"
            )
        if length is not None and 0 < length <= MOST_HOURS and not open_ledger().ignores("*"):
            doubt = f"{value} is read as minutes. For hours, write 3 h; else pass {option('ignore', '*')}"
            doubts.append(located(columns.where(row, "minutes"), doubt))
        lengths.append(None if length is None else _plain(length))
    if doubts:
        warn(doubts[0])
    return lengths


def _counts_hours(heading: str, values: list[Any]) -> bool:
    if IN_HOURS.search(heading):
        return True
    names_no_unit = column_key(heading) in ("duration", "length")
    return names_no_unit and all(value <= MOST_HOURS for value in values if is_real(value))


def _spelled_length(cell: Any) -> float | None:
    if (minutes := minutes_in(cell)) is not None:
        return minutes
    parts = LENGTH.fullmatch(cell.strip().lower()) if isinstance(cell, str) else None
    if not parts or not (parts[1] or parts[2]):
        return None
    return HOUR * float((parts[1] or "0").replace(",", ".")) + float(parts[2] or 0)


def _plain(minutes: float) -> float:
    rounded = round(float(minutes), 3)
    return int(rounded) if rounded.is_integer() else rounded
