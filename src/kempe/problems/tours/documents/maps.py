"""A tour as a line on the globe."""

from collections.abc import Hashable

import numpy as np

from kempe.errors import InputError
from kempe.kernels import Floats
from kempe.outputs.answers import Chart
from kempe.outputs.maps import Line
from kempe.search.result import Result
from kempe.wording import option
from ..instance import Visits
from ..space import decimal_degrees


def is_on_globe(visits: Visits) -> bool:
    return visits.metric in ("GLOBE", "GEO")


def chart(visits: Visits) -> Chart:
    if not is_on_globe(visits):
        advice = f"call their columns lat and lon, or pass {option('format', 'lat-lon')}"
        cause = (
            "have only distances"
            if not visits.has_coordinates
            else f"lie in a plane; if they are degrees, {advice}"
        )
        raise InputError(f"a map needs longitudes and latitudes, but the cities {cause}")
    point_of = dict(zip(visits.labels, longitudes_and_latitudes(visits), strict=True))

    def lines(result: Result[list[Hashable]]) -> list[Line]:
        stops = result.solution if visits.is_path else result.solution + result.solution[:1]
        points = np.array([point_of[city] for city in stops])
        names = list(map(str, stops))
        line = Line("Tour", points, dict(enumerate(names)), {"length": result.value}, {"cities": names})
        return [line] if stops else []

    return lines


def longitudes_and_latitudes(visits: Visits) -> Floats:
    latitudes, longitudes = (decimal_degrees(visits.numbers) if visits.metric == "GEO" else visits.numbers).T
    longitudes = np.where(np.abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes)
    return np.column_stack((longitudes, latitudes))
