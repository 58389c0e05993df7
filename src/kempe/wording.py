"""Messages in the user's words: a flag on the command line, and a keyword in Python."""

import re
from collections.abc import Iterable, Sequence
from contextvars import ContextVar

on_command_line = ContextVar("on_command_line", default=False)

FLAGS = {
    "time_limit": "--time",
    "max_steps": "--steps",
    "k": "-k",
    "weight": "--weights",
    "depots": "--depot",
}
PLURALS = {"vertex": "vertices", "city": "cities", "person": "people", "wish": "wishes", "party": "parties"}
# What could move the cursor, reorder a line, or break a file. `str.isprintable` also refuses parts of names:
# wide and no-break spaces, joiners, and letters or emoji that are newer than Python's tables.
UNSAFE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028\u2029"  # Control characters and line breaks.
    r"\u202a-\u202e\u2066-\u206f"  # Overrides of the direction, which reach beyond the label.
    r"\ud800-\udfff\ufeff\ufff9-\ufffb\ufffe\uffff]"  # Surrogates, and marks that are no text.
)


def option(keyword: str, value: object = None) -> str:
    """Spell an option: bare, with a value, or with `...` for any value."""
    if not on_command_line.get():
        return keyword if value is None else f"{keyword}={'...' if value is ... else repr(value)}"
    flag = FLAGS.get(keyword, "--" + keyword.replace("_", "-"))
    if (keyword, value) == ("closed", False):
        return "--open"
    if value is False:
        return flag.replace("--", "--no-")
    if value in (None, True, ...) and type(value) is not int:
        return flag
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return f"{flag} {quoted(text)}" if " " in text or "*" in text else f"{flag} {text}"


def either(keyword: str, *values: object) -> str:
    return listing((option(keyword, value) for value in values), "or")


def listing(words: Iterable[object], conjunction: str = "and") -> str:
    *first, last = map(str, words)
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def abridged(words: Sequence[str], most: int) -> str:
    """List the first so many words, and count the others."""
    return listing(words if len(words) <= most else [*words[:most], f"{len(words) - most:,} more"])


def plural(noun: str) -> str:
    return PLURALS.get(noun, noun + "s")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def figure(number: float | None) -> str:
    """Return a number for a person to read: all of its whole part, and six digits at least."""
    if number is None:
        return "none"
    if isinstance(number, int):
        return f"{number:,}"
    digits = min(max(6, len(f"{abs(number):.0f}")), 17)
    return f"{number:,.{digits}g}"


def printable(text: object) -> str:
    """Keep a message on one line, and a label's control characters away from the terminal."""
    return UNSAFE.sub(lambda match: repr(match[0])[1:-1], str(text))


def quoted(text: str) -> str:
    """Return the text in quotes, as `repr` does, but with only the escapes of `printable`."""
    mark = '"' if "'" in text and '"' not in text else "'"
    escaped = text.replace("\\", "\\\\").replace(mark, "\\" + mark)
    return f"{mark}{printable(escaped)}{mark}"


def shortened(label: object, letters: int) -> str:
    """Cut out the middle, as long names often differ only at their ends."""
    text, tail = printable(label), letters // 2
    return text if len(text) <= letters else f"{text[: letters - tail - 1]}…{text[len(text) - tail :]}"
