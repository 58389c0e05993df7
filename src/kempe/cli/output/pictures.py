"""Saves the pictures that commands draw."""

import io
import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from kempe.cli.messages import say
from kempe.errors import InputError
from kempe.inputs.hints import Hints
from kempe.outputs.files import check_writable, write_atomically
from kempe.search.result import Result
from kempe.wording import listing

SUFFIXES = (".png", ".svg", ".pdf")
DOTS_AN_INCH = 130
MOST_SHAPES = 20_000  # More dots become pixels, or an .svg file would hardly open.


def check_picture_path(path: Path) -> None:
    """Find out, before a long search, whether its answer could be drawn."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: the picture's name must end in {listing(SUFFIXES, 'or')}")
    check_writable(path)
    _pyplot()


def save_answer_picture(path: Path, instance: Any, result: Result[Any], source: str, hints: Hints) -> None:
    from kempe.plot.answers import draw_answer

    with warnings.catch_warnings(record=True) as caught:  # Matplotlib warns for each letter that it lacks.
        warnings.simplefilter("always")
        _save(draw_answer(instance, result, source, hints), [path])
    if path.suffix.lower() != ".svg" and any("Glyph" in str(each.message) for each in caught):
        say(f"warning: {path}: the font lacks some of the labels' letters; an .svg file keeps them all")


def save_pictures(drawings: Iterable[tuple[str, Any]], folders: Sequence[Path]) -> list[str]:
    """Return the files' names. Drawn lazily, the axes need Matplotlib only here, where it may be missing."""
    names = []
    try:
        _pyplot()
        for name, ax in drawings:
            _save(ax, [folder / f"{name}.png" for folder in folders])
            names.append(f"{name}.png")
    except ImportError as missing:
        say(f"warning: no pictures were drawn: {missing}")
    return names


def _pyplot() -> Any:
    from kempe.plot.parts.canvas import require_pyplot

    os.environ["MPLBACKEND"] = "agg"  # The command opens no window.
    return require_pyplot()


def _save(ax: Any, paths: Sequence[Path]) -> None:
    """Write one picture to each of the paths, which share their suffix."""
    pyplot = _pyplot()
    for dots in ax.collections:
        dots.set_rasterized(len(dots.get_offsets()) > MOST_SHAPES)
    with pyplot.rc_context({"svg.fonttype": "none"}):  # Labels stay text, which can be searched.
        ax.figure.savefig(image := io.BytesIO(), format=paths[0].suffix[1:].lower(), dpi=DOTS_AN_INCH)
    pyplot.close(ax.figure)
    for path in paths:
        write_atomically(path, image.getvalue())
