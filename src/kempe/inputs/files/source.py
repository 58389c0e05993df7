"""The bytes of a file or of standard input, unpacked, and errors that say where in them a fault lies."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import IO, NamedTuple, TypeAlias

from kempe.errors import InputError, warn
from kempe.graph.limits import check_size
from kempe.machine import memory_limit
from kempe.wording import option

FilePath: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 8 << 30
# Real graphs shrink by far less than this; what shrinks more and is this large is a compression bomb.
MAX_PACKING_RATIO, ALWAYS_UNPACKED = 100, 128 << 20
CHUNK = 4 << 20
UNPACKERS = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ\x00": lzma.open}
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
SHAPE_MAGIC = b"\0\0\x27\x0a"
XML_START = rb"\W*(?:<[?!][^>]*>\s*)*"
GEOPACKAGE = rb"SQLite format 3\0.{52}GP"
SHAPEFILE = rb"\0\0\x27\x0a|PK\x03\x04.{26}[^\0]*?\.(?:shp|shx|dbf|prj|cpg)"
OSM_PBF = rb"\0\0..\x0a\x09OSMHeader"
OSM_XML = XML_START + rb"<osm[\s>]"
GPX = XML_START + rb"<gpx[\s>]"
GEOJSON = rb'\W*\{.*"(?:type"\s*:\s*"Feature(?:Collection)?"|features"\s*:\s*\[\s*\{.*"coordinates")'
MAP_FORMATS = {
    GEOPACKAGE: "a GeoPackage",
    SHAPEFILE: "a shapefile",
    OSM_PBF: "an OpenStreetMap file",
    OSM_XML: "an OpenStreetMap file",
    GPX: "a GPX file",
    GEOJSON: "a GeoJSON file",
}
MAP_ADVICE = "a map is only read as the streets of route or the places of tour"
ITC_SESSION = rb"\W*\[Exams:\s*\d+\]"
OTHER_FORMATS = {
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"PAR1[\x00-\x1f]": "a Parquet file; pass it as a data frame, or save it as CSV",
    rb"ARROW1\0": "an Arrow file; pass it as a data frame, or save it as CSV",
    **{signature: f"{title}, and {MAP_ADVICE}" for signature, title in MAP_FORMATS.items()},
    rb"SQLite format 3\0(?!.{52}GP)": "an SQLite database; pass its table as a data frame, or save it as CSV",
    XML_START + rb"<kml[\s>]": "a KML file, which cannot be read; save it as GeoJSON",
    ITC_SESSION: "an exam session of ITC 2007, which is the input of timetable",
}


class Source(NamedTuple):
    name: str
    content: bytes
    unit: str = "line"  # Or "row", in a workbook.
    format_named: bool = False

    @property
    def suffix(self) -> str:
        """The extension that names the format, in lower case."""
        path = Path(self.name.lower())
        return Path(path.stem).suffix if path.suffix in PACKED_SUFFIXES else path.suffix

    def where(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, {self.unit} {line}"

    def fault(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.where(line)}: {cause}")

    def doubt(self, cause: str, format: str, line: int | None = None) -> None:
        """Warn of what may be damage. Whoever names the format vouches for the file."""
        if not self.format_named:
            warn(f"{self.where(line)}: {cause}. If the file is right, pass {option('format', format)}")

    def check_size(self, vertices: int, edges: int = 0, line: int | None = None) -> None:
        try:
            check_size(vertices, edges)
        except InputError as error:
            raise self.fault(str(error), line) from None

    def warn_of_edge_count(self, declared: int, listed: int) -> None:
        doubt = "; is it cut short?" if listed < declared else ""
        warn(f"{self.name}: the header declares {declared:,} edges, but {listed:,} are listed{doubt}")

    def line_at(self, offset: int) -> int:
        return self.content.count(b"\n", 0, offset) + 1


def read_source(path: FilePath, *, unpack: bool = True, readable: Collection[bytes] = ()) -> Source:
    """Read a whole file, or standard input for "-". Of the other formats, the caller reads `readable`."""
    name = os.fspath(path)
    source = Source("standard input" if name == "-" else name, b"")
    limit = _largest_file()
    try:
        if name == "-" and sys.stdin is None:
            raise OSError("it is closed")
        if name == "-":
            content = _read_at_most(sys.stdin.buffer, limit)
        else:
            with Path(name).open("rb") as stream:
                too_large = os.fstat(stream.fileno()).st_size > limit
                content = None if too_large else _read_at_most(stream, limit)
    except (OSError, ValueError) as error:
        raise source.fault(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if content is None:
        raise source.fault(f"it is larger than the limit of {limit >> 20:,} MB")
    source = source._replace(content=content)
    return _checked_kind(_unpacked(source), readable) if unpack else source


def read_beside(file: Source, suffix: str) -> bytes | None:
    """Return the content of the file that differs from this one only in its extension, if there is one."""
    for spelling in (suffix, suffix.upper()):
        if os.path.isfile(path := Path(file.name).with_suffix(spelling)):  # noqa: PTH113
            return read_source(path, unpack=False).content
    return None


def _largest_file() -> int:
    return min(MAX_BYTES, memory_limit() // 4)


def largest_unpacked(packed: Source) -> int:
    return min(_largest_file(), max(ALWAYS_UNPACKED, MAX_PACKING_RATIO * len(packed.content)))


def _checked_kind(source: Source, readable: Collection[bytes]) -> Source:
    """Refuse a file of a known kind that the reader does not take, which would otherwise pass for damaged."""
    for signature, kind in OTHER_FORMATS.items():
        if signature not in readable and re.match(signature, source.content[:1024], re.DOTALL):
            raise source.fault(f"it is {kind}")
    return source


def _unpacked(source: Source) -> Source:
    for magic, unpacker in UNPACKERS.items():
        if source.content.startswith(magic):
            limit = largest_unpacked(source)
            try:
                content = _read_at_most(unpacker(io.BytesIO(source.content)), limit)  # type: ignore[operator]
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise source.fault(f"the compressed data is damaged or cut short ({error})") from None
            if content is None:
                raise source.fault(f"it unpacks to over {limit >> 20:,} MB; if it is real, unpack it first")
            return source._replace(content=content)
    return source


def _read_at_most(stream: IO[bytes], limit: int) -> bytes | None:
    content = io.BytesIO()
    while chunk := stream.read(CHUNK):
        content.write(chunk)
        if content.tell() > limit:
            return None
    return content.getvalue()
