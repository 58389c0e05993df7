"""What the command says on standard error."""

import logging
import sys
import warnings
from typing import Any

from kempe.errors import KempeWarning
from kempe.wording import printable

NO_ANSWER, BAD_INPUT = 1, 2  # Exit statuses.

shown_warnings: list[str] = []  # For `--json` and `--strict`.


def say(message: object) -> None:
    print(f"kempe: {printable(message)}", file=sys.stderr, flush=True)


def show_warnings_briefly() -> None:
    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if isinstance(message, KempeWarning):
            shown_warnings.append(str(message))
        say(f"warning: {message}")

    warnings.showwarning = show


class CompilationNotice(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        self.setLevel(logging.CRITICAL)  # Once is enough.
        say("compiling for this machine, once for each kind of search")


def announce_compilation() -> None:
    log = logging.getLogger("kempe.compilation")
    log.setLevel(logging.INFO)
    log.addHandler(CompilationNotice())
