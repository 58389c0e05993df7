"""GeoPackages, shapefiles and OpenStreetMap's PBF, which pyogrio reads.

It only ever gets bytes that begin as one of these formats, and never a path, so it opens nothing else.
"""

import contextlib
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from kempe.errors import InputError
from kempe.inputs.files.source import SHAPE_MAGIC, Source, largest_unpacked, read_beside
from kempe.inputs.gis.geometry import LINE
from kempe.inputs.gis.globe import INSTALL_GIS
from kempe.inputs.gis.layer import FeatureTable, Layer, Wanted
from kempe.inputs.gis.osm import Element
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import Part, open_ledger, report
from kempe.wording import listing, option

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SHAPE_TYPES = {1: "Point", 8: "Point", 3: "Line", 5: "Polygon"}  # By the last digit of a shapefile's code.
OTHER_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"', re.DOTALL)
UNDEFINED = re.compile(r'\w+\["Undefined')  # GDAL's names for a GeoPackage's systems 0 and -1.


def geopackage_layer(file: Source, wanted: Wanted, hints: Hints) -> Layer:
    with _pyogrio(file, "a GeoPackage") as pyogrio:
        types = {name: kind for name, kind in pyogrio.list_layers(file.content) if kind is not None}
        name = _chosen_layer(file, types, wanted, hints)
        read = pyogrio.raw.read(file.content, layer=name, force_2d=True, datetime_as_string=True)
    return _layer(read, file.name, "assign one to the layer in a GIS")


def shapefile_layer(file: Source, wanted: Wanted, hints: Hints) -> Layer:
    if file.content.startswith(SHAPE_MAGIC):
        hints.reject("a shapefile", "sheet")
        parts = {suffix: content for suffix in SHAPEFILE_PARTS if (content := read_beside(file, suffix))}
    else:
        parts = _zipped_shapefile(file, wanted, hints)
    for suffix in SHAPEFILE_PARTS[:3]:
        if suffix not in parts:
            raise file.fault(f"a shapefile is several files of one name, and its {suffix} file is missing")
    if not all(parts[suffix].startswith(SHAPE_MAGIC) for suffix in (".shp", ".shx")):
        raise file.fault("it is a shapefile, but is damaged")
    if 2 * int.from_bytes(parts[".shp"][24:28]) > len(parts[".shp"]):  # GDAL would give empty shapes.
        raise file.fault("it is a shapefile, but is cut short")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for suffix, content in parts.items():
            archive.writestr(f"layer{suffix}", content)
    with _pyogrio(file, "a shapefile") as pyogrio:
        read = pyogrio.raw.read(packed.getvalue(), encoding=hints.encoding, datetime_as_string=True)
    return _layer(read, file.name, "put its .prj file beside it")


def pbf_elements(file: Source, kind: str) -> list[Element]:
    """Return the ways that are no areas, or the nodes that have tags."""
    with _pyogrio(file, "an OpenStreetMap file") as pyogrio:
        about, _, shapes, columns = pyogrio.raw.read(
            file.content, layer="lines" if kind == LINE else "points"
        )
    elements = []
    for shape, *cells in zip(shapes, *columns, strict=True):
        tags = {key: cell for key, cell in zip(about["fields"], cells, strict=True) if isinstance(cell, str)}
        others = OTHER_TAG.findall(tags.pop("other_tags", ""))
        tags |= {key: value.replace('\\"', '"').replace("\\\\", "\\") for key, value in others}
        elements.append(Element(tags.pop("osm_id"), tags, shape))
    return elements


@contextlib.contextmanager
def _pyogrio(file: Source, title: str) -> Iterator[Any]:
    """Give the library, and turn its errors into the file's."""
    try:
        import pyogrio
    except ImportError:
        raise file.fault(f"to read {title}, {INSTALL_GIS}") from None
    try:
        # It warns that bytes have no extension, and that it drops measures.
        with warnings.catch_warnings(action="ignore"):
            yield pyogrio
    except InputError:
        raise
    except (LookupError, UnicodeError) as error:
        advice = f"name its encoding with {option('encoding', ...)}"
        raise file.fault(f"its text cannot be read ({error}); {advice}") from None
    except (RuntimeError, ValueError) as error:
        cause = re.sub(r"\S*/vsi\S*", "it", str(error).partition(";")[0])
        raise file.fault(f"it is {title}, but is damaged or cut short ({cause[:200]})") from None


def _layer(read: tuple[Any, ...], origin: str, naming_crs: str) -> Layer:
    about, _, shapes, columns = read
    table = FeatureTable(list(columns), list(about["fields"]), origin, len(shapes))
    crs = None if UNDEFINED.match(about["crs"] or "") else about["crs"]
    return Layer(table, shapes, crs, naming_crs)


def _zipped_shapefile(file: Source, wanted: Wanted, hints: Hints) -> dict[str, bytes]:
    """Return the parts of the shapefile that is meant, by their extensions."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            members = {PurePosixPath(each.filename): each for each in archive.infolist()}
            paths = [path for path in members if path.suffix.lower() == ".shp" and path.name[0] != "."]
            has_namesakes = len({path.stem for path in paths}) < len(paths)
            layers = {str(path.with_suffix("")) if has_namesakes else path.stem: path for path in paths}
            types = {name: _shape_type(archive, members[path]) for name, path in layers.items()}
            stem = layers[_chosen_layer(file, types, wanted, hints)].with_suffix("")
            parts = {
                path.suffix.lower(): own for path, own in members.items() if path.parent / path.stem == stem
            }
            parts = {suffix: parts[suffix] for suffix in SHAPEFILE_PARTS if suffix in parts}
            if sum(part.file_size for part in parts.values()) > (limit := largest_unpacked(file)):
                raise file.fault(f"it unpacks to over {limit >> 20:,} MB; if it is real, unpack it first")
            return {suffix: archive.read(part) for suffix, part in parts.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise file.fault(f"it is a zipped shapefile, but is damaged or locked ({error})") from None


def _shape_type(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> str:
    with archive.open(member) as stream:
        return SHAPE_TYPES.get(int.from_bytes(stream.read(36)[32:], "little") % 10, "Unknown")


def _chosen_layer(file: Source, types: Mapping[str, str], wanted: Wanted, hints: Hints) -> str:
    """Return the layer that the hints name, or else the only one with the right shapes."""
    names = list(types)
    if not names:
        raise file.fault("it has no layer of shapes")
    if hints.sheet is None:
        fitting = [name for name in names if wanted.kind in types[name].lower()]
        fitting = fitting or [name for name in names if types[name] == "Unknown"] or names[:1]
        if len(fitting) > 1:
            which = f"which of the layers {listing(map(repr, fitting[:20]))} is meant?"
            raise file.fault(f"{which} Choose one with {option('sheet', ...)}")
        chosen = fitting[0]
    else:
        known = {str(number): name for number, name in enumerate(names, 1)}
        known |= {name.casefold(): name for name in names}
        if (key := str(hints.sheet).strip().casefold()) not in known:
            raise file.fault(f"it has no layer {hints.sheet!r}, only {listing(map(repr, names[:20]))}")
        chosen = known[key]
    report(f"layer {chosen!r}")
    others = [Part(f"layer {name!r}", names=(name,)) for name in names if name != chosen]
    open_ledger().enter(Path(file.name), "layers", file.name, lambda: others)
    return chosen
