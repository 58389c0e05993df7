"""Dates as offices type them. A column is read whole, as one cell may settle what another leaves open."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from .times import PARTS_OF_DAY

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
FILLERS = {"st", "nd", "rd", "th", "er", "of", "the", "de"}
TIME = rf"\d\d?(?::\d\d|h\d*|(?:\.\d\d)? ?[ap]\.?m).*|{'|'.join(PARTS_OF_DAY)}"
TIME_AT_END = re.compile(rf"(.*?[\w.])(?:[\s,@]+(?:at )?|(?<=\d)t)({TIME})")
SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
SERIAL_NUMBERS = range(20_000, 80_000)
YEARS_OF_EVERY_KIND = range(2001, 2029)  # For dates without a year: each weekday starts a leap year once.

Fault = Callable[[int, str], InputError]  # Makes the error for a row.


class SwappableDatesError(InputError):
    """Dates that make sense with the day first and with the month first."""


class Day(NamedTuple):
    number: int  # Consecutive days have consecutive numbers.
    shown: datetime.date | str  # The text as typed, if it does not give a whole date.


class Typed(NamedTuple):
    """The parts of a date that a cell gives. If it is `swappable`, its first number is taken as the day."""

    day: int | None = None
    month: int | None = None
    year: int | None = None
    weekday: int | None = None
    swappable: bool = False


def without_time(cell: Any) -> tuple[Any, Any]:
    """Split a cell into its date and its time, which may be None. Midnight stands for no time."""
    if isinstance(cell, datetime.datetime):
        return cell.date(), cell.time() if cell.time() != datetime.time() else None
    text = str(cell).strip()
    parts = TIME_AT_END.fullmatch(text.lower()) if isinstance(cell, str) and len(cell) < 100 else None
    if parts is None:
        return cell, None
    return text[: len(parts[1])], None if re.fullmatch(r"00:00(:00)?", parts[2]) else parts[2]


def read_days(cells: Sequence[Any], heading: str, fault: Fault) -> list[Day]:
    """Return the day of each cell. They all give dates, or weekdays in their order, or numbers of days."""
    typed: list[Typed] = []
    for row, cell in enumerate(cells):
        if (parts := _typed(cell)) is None:
            cause = "the date is missing" if cell is None else f"{cell!r:.40} is no date, such as 2027-05-21"
            raise fault(row, cause)
        if typed and _kind(parts) != _kind(typed[0]):
            raise fault(row, f"{cell!r:.40} is not written as the first date, {cells[0]!r:.40}, is")
        typed.append(parts)
    if typed[0].month is None:
        return [Day(number, str(cell)) for number, cell in zip(_counted_days(typed), cells, strict=True)]
    dates = _only_reading(typed, cells, heading, fault)
    has_year = typed[0].year is not None
    return [
        Day(date.toordinal(), date if has_year else str(cell))
        for date, cell in zip(dates, cells, strict=True)
    ]


def days_meant(cell: Any, days: Sequence[Day]) -> set[int]:
    """Return the numbers of those days that a cell may mean."""
    given = _typed(cell)
    if given is None:
        return set()
    readings = (given, _swapped(given))
    return {day.number for day in days if any(_agree(reading, _typed(day.shown)) for reading in readings)}


def _agree(given: Typed, known: Typed | None) -> bool:
    parts = zip(given[:4], (known or Typed())[:4], strict=True)
    return all(part is None or part == other for part, other in parts)


def _kind(parts: Typed) -> tuple[bool, ...]:
    return parts.day is None, parts.month is None, parts.year is None


def _typed(cell: Any) -> Typed | None:
    if isinstance(cell, datetime.date):
        return Typed(cell.day, cell.month, cell.year, cell.weekday())
    text = str(cell).lower()
    if len(text) > 100 or not re.fullmatch(r"[\w\s,./-]+", text):
        return None
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in FILLERS]
    numbers = re.findall(r"\d+", text)
    if words == ["day"] and len(numbers) == 1:
        return Typed(day=int(numbers[0]))
    weekdays = [day for word in words if (day := _place_among(word, WEEKDAYS)) is not None]
    months = [month for word in words if (month := _month(word)) is not None]
    if len(weekdays) + len(months) < len(words) or len(weekdays) > 1 or len(months) > 1:
        return None
    parts = _with_month(numbers, months[0]) if months else _of_numbers(numbers)
    if parts is None or not (weekdays or numbers):
        return None
    return parts._replace(weekday=weekdays[0]) if weekdays else parts


def _place_among(word: str, names: Sequence[str]) -> int | None:
    return next((place for place, name in enumerate(names) if len(word) > 2 and name.startswith(word)), None)


def _month(word: str) -> int | None:
    places = (_place_among(word, language.split()) for language in MONTHS)
    return next((place + 1 for place in places if place is not None), None)


def _with_month(numbers: list[str], month: int) -> Typed | None:
    match sorted(numbers, key=lambda number: len(number) > 2):
        case [day]:
            return Typed(int(day), month)
        case [day, year]:
            return Typed(int(day), month, _year(year))
    return None


def _of_numbers(numbers: list[str]) -> Typed | None:
    match numbers:
        case []:
            return Typed()
        case [number] if len(number) == 8:
            return Typed(int(number[6:]), int(number[4:6]), int(number[:4]))
        case [number] if int(number) in SERIAL_NUMBERS:
            return _typed(SPREADSHEET_EPOCH + datetime.timedelta(int(number)))
        case [number] if len(number) < 4:
            return Typed(day=int(number))
        case [year, month, day] if len(year) == 4:
            return Typed(int(day), int(month), int(year))
        case [first, second]:
            return Typed(int(first), int(second), swappable=True)
        case [first, second, year]:
            return Typed(int(first), int(second), _year(year), swappable=True)
    return None


def _year(digits: str) -> int:
    return 2000 + int(digits) if len(digits) == 2 else int(digits)


def _swapped(parts: Typed) -> Typed:
    return parts._replace(day=parts.month, month=parts.day) if parts.swappable else parts


def _counted_days(typed: Sequence[Typed]) -> list[int]:
    """Return the days' own numbers, or else count on from each weekday to the next."""
    numbers = [0]
    for parts in typed:
        ahead = ((parts.weekday or 0) - numbers[-1]) % 7
        numbers.append(numbers[-1] + ahead if parts.day is None else parts.day)
    return numbers[1:]


def _only_reading(
    typed: list[Typed], cells: Sequence[Any], heading: str, fault: Fault
) -> list[datetime.date]:
    """Return the dates with the day first or with the month first, whichever makes sense of all."""
    orders = [typed, [_swapped(parts) for parts in typed]]
    if re.search(r"(?i)\bdd?\Wmm?\b", heading):
        del orders[1]
    elif re.search(r"(?i)\bmm?\Wdd?\b", heading):
        del orders[0]
    readings = [_dates(order) for order in orders]
    whole = [dates for dates in readings if len(dates) == len(typed)]
    if not whole:
        row = max(map(len, readings))
        cause = "is no date" if typed[row].weekday is None else "is no date, or not on that day of the week"
        raise fault(row, f"{cells[row]!r:.40} {cause}")
    if whole[0] != whole[-1]:
        row = next(row for row, date in enumerate(whole[0]) if date != whole[-1][row])
        one, other = (
            f"{dates[row].day} {MONTHS[0].split()[dates[row].month - 1].title()}" for dates in whole
        )
        advice = "Write the dates as 2027-05-21, or call the column 'date (dd/mm)' or 'date (mm/dd)'"
        raise SwappableDatesError(str(fault(row, f"is {cells[row]!r:.40} {one} or {other}? {advice}")))
    return whole[0]


def _dates(typed: Sequence[Typed]) -> list[datetime.date]:
    """Return the dates up to the first that does not exist. Without years, those are taken that fit best."""
    years = YEARS_OF_EVERY_KIND if typed[0].year is None else [0]
    return max((_dates_from(year, typed) for year in years), key=len)


def _dates_from(first_year: int, typed: Sequence[Typed]) -> list[datetime.date]:
    months = {parts.month for parts in typed}
    spans_new_year = 12 in months and 1 in months
    dates = []
    for parts in typed:
        month = parts.month or 0
        usual_year = first_year + 1 if spans_new_year and month <= 6 else first_year
        try:
            date = datetime.date(parts.year or usual_year, month, parts.day or 0)
        except (OverflowError, ValueError):
            break
        if parts.weekday not in (None, date.weekday()):
            break
        dates.append(date)
    return dates
