"""Texts such as "same_day=5", in which the command line gives a mapping."""

import reprlib
from collections.abc import Iterator

from kempe.errors import InputError
from kempe.wording import option


def assignments(text: str, keyword: str, expected: str = "NAME=NUMBER") -> Iterator[tuple[str, str]]:
    """Yield each name with the text of its value. Commas may separate several."""
    for assignment in text.split(",") if text.count("=") > 1 else [text]:
        name, sign, value = assignment.partition("=")
        if not sign:
            raise InputError(f"{option(keyword)} takes {expected}, not {reprlib.repr(assignment)}")
        yield name, value
