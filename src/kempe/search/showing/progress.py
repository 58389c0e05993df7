"""The live line: on standard error, or in a notebook below its cell."""

import contextlib
import math
import sys
from collections.abc import Callable, Iterator
from typing import Any

from kempe.wording import figure

ShowProgress = Callable[[float, float | None, float], None]
Rewrite = Callable[[str], None]


@contextlib.contextmanager
def live_line(time_limit: float, *, enabled: bool) -> Iterator[ShowProgress]:
    """Yield a function that shows the best value, the bound and the seconds spent."""
    if not enabled:
        yield lambda *_: None
        return
    with _notebook_line() if _is_in_notebook() else _terminal_line() as rewrite:
        last = ""

        def show(value: float, bound: float | None, seconds: float) -> None:
            nonlocal last
            found = f"best {figure(value if abs(value) < math.inf else None)}   bound {figure(bound)}"
            left = max(0, time_limit - seconds)
            rewrite(f"{found}   {left:.0f} s left" if left < math.inf else f"{found}   {seconds:.0f} s")
            last = f"{found}   after {seconds:.1f} s"

        try:
            yield show
        finally:
            rewrite(last)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextlib.contextmanager
def _terminal_line() -> Iterator[Rewrite]:
    """It is gone when the search ends."""
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    with Live(
        console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as live:
        yield lambda text: live.update(Text(text), refresh=True)


@contextlib.contextmanager
def _notebook_line() -> Iterator[Rewrite]:
    """It stays, as a record. Rich's own line would need widgets there."""
    from IPython.display import display

    shown = "starting"
    handle: Any = display({"text/plain": shown}, raw=True, display_id=True)

    def rewrite(text: str) -> None:
        nonlocal shown
        if text != shown:
            handle.update({"text/plain": (shown := text)}, raw=True)

    yield rewrite
