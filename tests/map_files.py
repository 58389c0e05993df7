"""Small maps in metres east and north of one place, as each format holds them."""

import json

import pyproj

from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.parameters import RouteParameters

PLANE = pyproj.Proj(proj="aeqd", lon_0=-1.5, lat_0=52, ellps="WGS84")


def at(east, north):
    return PLANE(east, north, inverse=True)


def line(*points, **properties):
    return feature("LineString", [at(*point) for point in points], **properties)


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def text_of(*features):
    return json.dumps(collection(*features))


def network_of(source, *, hints=None, **keywords):
    """Return the network, and the report of how it was read."""
    hints = hints or Hints()
    if "depots" not in keywords:
        keywords.setdefault("depot", at(0, 0))
    with keeping_ledger(hints.ignore) as ledger:
        network = read_network(source, RouteParameters(**keywords), hints)
    return network, "\n".join(ledger.report())


# A block of 200 by 100 m with a street across it. One round of it is 800 m.
BLOCK = (
    line((0, 0), (100, 0), (200, 0), name="High Street", highway="primary"),
    line((0, 100), (100, 100), (200, 100), name="Back Lane", highway="residential"),
    line((0, 0), (0, 100), name="West Road", highway="residential"),
    line((100, 0), (100, 100), name="Mill Lane", highway="secondary"),
    line((200, 0), (200, 100), name="East Road", highway="residential"),
)
