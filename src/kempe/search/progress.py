"""The live line on standard error."""

import contextlib
import math
from collections.abc import Callable, Iterator

ShowProgress = Callable[[float, float | None, float], None]


@contextlib.contextmanager
def live_line(time_limit: float, *, enabled: bool) -> Iterator[ShowProgress]:
    """Yield a function that shows the best value, the bound and the seconds spent."""
    if not enabled:
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    with Live(
        console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as live:

        def show(value: float, bound: float | None, seconds: float) -> None:
            timing = (
                f"{max(0, time_limit - seconds):.0f} s left" if time_limit < math.inf else f"{seconds:.0f} s"
            )
            proven = "none" if bound is None else f"{bound:.12g}"
            live.update(Text(f"best {value:.12g}   bound {proven}   {timing}"), refresh=True)

        yield show
