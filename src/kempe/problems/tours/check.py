"""The check of a tour, in plain NumPy: it shares with the kernels only the points on the globe."""

import re

import numpy as np

from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.side_data.candidates import Candidate, Gone, MismatchError
from kempe.inputs.side_data.vertices import vertex_set
from kempe.inputs.tables.sheet import Sheet
from kempe.kernels import Floats, Ints
from kempe.problems.verdict import Verdict
from kempe.search.arithmetic import plain_total
from kempe.variations.protocol import Earlier
from .check_legs import leg_lengths
from .instance import Visits
from .space import EARTH_DIAMETER, on_globe

TOUR_SECTION = re.compile(rb"TOUR_SECTION([\d\s]*)")


def parse_order(visits: Visits, candidate: Candidate) -> Ints:
    """Return the cities in order. The first may be repeated at the end, and a file may be TSPLIB's."""
    order = np.array(_listed_cities(visits, candidate), np.int32)
    if len(missing := np.setdiff1d(range(len(visits.labels)), order)):
        raise MismatchError(f"{candidate.name} does not visit {visits.labels[missing[0]]!r}")
    return order


def read_earlier_order(visits: Visits, candidate: Candidate) -> Earlier:
    """Return the order of the cities that still exist."""
    gone: Gone = {}
    order = _listed_cities(visits, candidate._replace(gone=gone))
    labels = visits.labels
    new = [labels[city] for city in np.setdiff1d(range(len(labels)), order).tolist()]
    return Earlier([labels[city] for city in order], gone=list(gone), new=new, noun="city")


def _listed_cities(visits: Visits, candidate: Candidate) -> list[int]:
    given = candidate.solution
    if isinstance(given, Sheet) and (section := TOUR_SECTION.search(given.text.content)):
        candidate = candidate._replace(solution=section[1].decode().split())
    elif isinstance(given, list) and len(given) > 1 and str(given[0]) == str(given[-1]):
        is_earlier = candidate.gone is not None  # It may have had any number of cities.
        if is_earlier or len(given) == len(visits.labels) + 1:
            candidate = candidate._replace(solution=given[:-1])
    return vertex_set(candidate, visits.labels, "city")


def evaluate_order(visits: Visits, order: Ints) -> Verdict:
    labels = visits.labels
    legs = leg_lengths_of(visits, order)
    if len(missing := np.flatnonzero(np.isinf(legs))):
        start, end = labels[order[missing[0]]], labels[order[(missing[0] + 1) % len(order)]]
        return Verdict(None, f"the leg from {start!r} to {end!r} is forbidden")
    length = plain_total(legs.tolist()) if len(order) > 1 else 0
    if not np.array_equal(np.sort(order), range(len(labels))):
        return Verdict(length, "it misses a city")
    for verb, city, place in (("starts", visits.start, 0), ("ends", visits.end, -1)):
        if city is not None and order[place] != city:
            return Verdict(length, f"it {verb} at {labels[order[place]]!r}, not at {labels[city]!r}")
    return Verdict(length)


def leg_lengths_of(visits: Visits, order: Ints) -> Floats:
    return _legs(visits.cities, order, np.roll(order, -1))[: -1 if visits.is_path else None]


def _legs(cities: Cities, starts: Ints, ends: Ints) -> Floats:
    labels, metric, numbers = cities.labels, cities.metric, cities.numbers
    if metric == "LEGS":
        return leg_lengths(len(labels), numbers, starts, ends)
    if metric == "EXPLICIT":
        return numbers[starts, ends]
    if metric == "GEO":
        degrees = np.trunc(numbers)
        latitudes, longitudes = (3.141592 * (degrees + 5 * (numbers - degrees) / 3) / 180).T
        across = np.cos(longitudes[starts] - longitudes[ends])
        apart, mirrored = (
            np.cos(latitudes[starts] - latitudes[ends]),
            np.cos(latitudes[starts] + latitudes[ends]),
        )
        cosines = ((1 + across) * apart - (1 - across) * mirrored) / 2
        return np.asarray(np.floor(6378.388 * np.arccos(np.clip(cosines, -1, 1)) + 1))
    points = on_globe(np.radians(numbers)) if metric == "GLOBE" else numbers
    lengths: Floats = np.sqrt(
        ((points[starts] - points[ends]) ** 2).sum(axis=1) / (10 if metric == "ATT" else 1)
    )
    if metric == "EXACT":
        return lengths
    if metric == "GLOBE":
        return EARTH_DIAMETER * np.arcsin(np.minimum(lengths, 1))
    return np.ceil(lengths) if metric in ("ATT", "CEIL_2D") else np.floor(lengths + 0.5)
