"""Whether a source is a map, and its layer if so."""

import io
import re
import zipfile
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.binding.binder import enter_table, open_table
from kempe.inputs.files.source import (
    GEOJSON,
    GEOPACKAGE,
    GPX,
    MAP_FORMATS,
    OSM_PBF,
    OSM_XML,
    SHAPEFILE,
    Source,
    read_beside,
)
from kempe.inputs.files.text import filled_text
from kempe.inputs.gis.gdal import geopackage_layer, pbf_elements, shapefile_layer
from kempe.inputs.gis.geojson import geojson_layer, is_geojson
from kempe.inputs.gis.geometry import TEXT, looks_like_shape
from kempe.inputs.gis.layer import Layer, Wanted
from kempe.inputs.gis.osm import osm_layer
from kempe.inputs.gis.xml_maps import gpx_layer, osm_elements
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, report
from kempe.inputs.recognition import is_instance
from kempe.inputs.side_data.candidates import parse_json
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.schema import Column, Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import option

SHAPE_COLUMN = ("geometry", "geom", "the_geom", "geom_way", "wkt", "wkb_geometry")
MOST_TRIED = 150  # Rows and columns in which to look for a shape.
SUFFIXES = {
    ".geojson": GEOJSON,
    ".gpkg": GEOPACKAGE,
    ".shp": SHAPEFILE,
    ".pbf": OSM_PBF,
    ".osm": OSM_XML,
    ".gpx": GPX,
}
TITLES = {GEOJSON: "GeoJSON", GEOPACKAGE: "GeoPackage", SHAPEFILE: "shapefile", GPX: "GPX"}
# The hints that each format can use, beside `ignore`.
USABLE_HINTS = {GEOJSON: ("encoding",), GEOPACKAGE: ("sheet",), SHAPEFILE: ("sheet", "encoding")}
IN_TABLES = "export it in EPSG:4326, start each shape as in SRID=27700;, or put a .prj file beside the table"


class MapReader(NamedTuple):
    """Finds the layer in a source, and enters it in the ledger. What is no map gives None."""

    wanted: Wanted
    schema: Schema  # Of the attributes.
    hints: Hints
    # Whether a table means something without its shapes. It gets the first rows.
    stands_alone: Callable[[Table], bool]

    def in_file(self, file: Source) -> Layer | None:
        format = _map_format(file, self.hints)
        if format is None:
            return None
        self._refuse_hints(
            f"{file.name}, which is {MAP_FORMATS[format]}", "ignore", *USABLE_HINTS.get(format, ())
        )
        report(TITLES.get(format, "OpenStreetMap"))
        if format == GEOJSON:
            layer = geojson_layer(parse_json(filled_text(file, self.hints.encoding)), file.name)
        elif format == GPX:
            layer = gpx_layer(file, self.wanted)
        elif format in (OSM_XML, OSM_PBF):
            read = osm_elements if format == OSM_XML else pbf_elements
            layer = osm_layer(read(file, self.wanted.kind), self.wanted, file.name)
        else:
            read_layer = geopackage_layer if format == GEOPACKAGE else shapefile_layer
            layer = read_layer(file, self.wanted, self.hints)
        enter_table(layer.table, self.schema)
        return layer

    def in_sheet(self, sheet: Sheet, file: Source) -> Layer | None:
        if (found := _first_shape(sheet)) is None or self.hints.columns or self.hints.format == "edges":
            return None
        first, column = found
        fields = sheet.sample[first].fields
        is_torn = TEXT.fullmatch(",".join(fields)) and not TEXT.fullmatch(fields[0])
        if is_torn and sheet.delimiter != "\t":
            return self.in_sheet(Sheet(sheet.text, "\t"), file)  # Each line is a shape, without quotes.
        above = [row.fields for row in sheet.sample[:first] if len(row.fields) > column]
        usual = [names for names in above if column_key(names[column]) in map(column_key, SHAPE_COLUMN)]
        names = (usual or above or [[]])[-1] if self.hints.header is not False else []
        if names and self.stands_alone(TextTable(sheet, sheet.sample[first:], names)):
            return None
        schema = self.schema._replace(
            columns=[Column(names[column : column + 1])] if names else (),
            named_keys=None,
            is_data=lambda row: any(map(looks_like_shape, row.fields)),
        )
        table = open_table(sheet, schema, self.hints._replace(header=bool(names)))
        assert isinstance(table, TextTable)
        table.check_rows("a row with its shape in quotes", 1, len(names) or table.width)
        projection = read_beside(file, ".prj")
        return self._of_table(table, column, projection.decode(errors="replace") if projection else None)

    def in_object(self, source: Any, given: Any) -> Layer | None:
        """`given` is the source when it is unwrapped."""
        if is_geojson(source):
            self._refuse_hints("GeoJSON", "ignore")
            layer = geojson_layer(source, "")
            enter_table(layer.table, self.schema)
            return layer
        if not isinstance(given, FrameTable) or self.hints.columns or self.hints.format == "edges":
            return None
        active = _active_shapes(source)
        column = _shape_column(given) if active is None else list(given.names).index(active.name)
        if column is None or self.stands_alone(given.with_index()):
            return None
        enter_table(given, self.schema)
        if active is None:
            return self._of_table(given, column, None)
        crs = None if source.crs is None else source.crs.to_string()
        layer = self._of_table(given, column, crs)
        shapes = active.to_wkb().tolist()  # Far quicker than a shape at a time.
        return layer._replace(shapes=shapes, naming_crs="name it with set_crs", may_lack_crs=False)

    def _of_table(self, table: Table, column: int, crs: str | None) -> Layer:
        self.hints.reject("a table of shapes", "spelling")
        shapes = [
            None if isinstance(cell, str) and cell in table.MISSING else cell for cell in table.listed(column)
        ]
        return Layer(table, shapes, crs, IN_TABLES, may_lack_crs=True, read_columns=[column])

    def _refuse_hints(self, source: str, *usable: str) -> None:
        for keyword in self.hints.given():
            if keyword not in usable:
                raise InputError(f"{option(keyword)} does not apply to {source}")


def as_frame(source: Any) -> Any:
    """Return a GeoSeries as a frame, and anything else as it is."""
    if not is_instance(source, "geopandas", "GeoSeries"):
        return source
    return source.to_frame("geometry")


def _map_format(file: Source, hints: Hints) -> bytes | None:
    """Return the signature of a file's format. A file that is only called a map is damaged."""
    start = file.content[:1024]
    for signature in MAP_FORMATS:
        if re.match(signature, start, re.DOTALL):
            return signature
    if re.match(rb'\W*\{\s*"[^"]*"\s*:', start.replace(b"\0", b"")) and hints.format is None:
        return GEOJSON
    if _holds_shapefile(file):
        return SHAPEFILE
    named = SUFFIXES.get(file.suffix) if hints.format is None else None
    if named not in (None, GEOJSON):
        raise file.fault(f"it is empty or damaged: it does not begin as {MAP_FORMATS[named]} does")
    return named


def _holds_shapefile(file: Source) -> bool:
    if not file.content.startswith(b"PK"):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            return any(name.lower().endswith(".shp") for name in archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return False


def _first_shape(sheet: Sheet) -> tuple[int, int] | None:
    """Return the first row of a sheet's sample that has a shape, and the shape's column."""
    for index, row in enumerate(sheet.sample[:MOST_TRIED]):
        for column, cell in enumerate(row.fields[:MOST_TRIED]):
            if looks_like_shape(cell):
                return index, column
    return None


def _active_shapes(source: Any) -> Any:
    """Return the column that a GeoDataFrame takes for its geometry, or else None."""
    shapes = getattr(source, "geometry", None) if is_instance(source, "geopandas", "GeoDataFrame") else None
    return shapes if is_instance(shapes, "geopandas", "GeoSeries") else None


def _shape_column(table: FrameTable) -> int | None:
    return next(
        (column for column in range(min(table.width, MOST_TRIED)) if _has_shapes(table.cells(column))), None
    )


def _has_shapes(cells: Sequence[Any]) -> bool:
    return isinstance(cells, list) and any(map(looks_like_shape, cells[:MOST_TRIED]))
