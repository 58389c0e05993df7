"""A progress bar for the commands that work through a list."""

from collections.abc import Iterable
from typing import TypeVar

from rich.console import Console
from rich.progress import track

Item = TypeVar("Item")


def with_progress_bar(items: Iterable[Item], title: str, total: int) -> Iterable[Item]:
    """Return the items, and count them off on standard error if that is a terminal."""
    console = Console(stderr=True)
    return track(items, title, total, console=console) if console.is_terminal else items
