"""The text of `kempe --version`. It reads the packages' metadata and imports none of them."""

import platform
from collections.abc import Iterator
from importlib import metadata

from kempe.version import __version__

REQUIRED = (
    "numba",
    "llvmlite",
    "numpy",
    "scipy",
    "highspy",
    "jinja2",
    "narwhals",
    "python-sat",
    "rich",
    "typer",
)
EXTRAS = {
    "cluster": ("distributed",),
    "excel": ("python-calamine", "xlsxwriter"),
    "gis": ("pyogrio", "pyproj", "shapely"),
    "plot": ("matplotlib",),
}


def version_report() -> Iterator[str]:
    """Yield the lines that a bug report needs. The first is Kempe's version alone, for scripts to read."""
    yield f"kempe {__version__}"
    yield f"Python {platform.python_version()} ({platform.python_implementation()})"
    yield f"platform {platform.platform()}"
    yield from map(_with_version, REQUIRED)
    for extra, packages in EXTRAS.items():
        yield f"extra {extra}: {', '.join(map(_with_version, packages))}"


def _with_version(package: str) -> str:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return f"{package} not installed"
