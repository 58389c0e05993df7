"""Pictures of results and of search spaces. Each function draws on `ax`, or on new axes, and returns them."""

from kempe.errors import MissingExtraError as MissingExtraError
from .bands import channels
from .colorings import coloring
from .edge_colorings import edge_coloring
from .groupings import groups
from .routes import trips
from .searches import convergence, distance_histogram, fitness_distance, solution_map
from .sets import vertex_set
from .timetables import timetable
from .tours import tour

__all__ = [
    "channels",
    "coloring",
    "convergence",
    "distance_histogram",
    "edge_coloring",
    "fitness_distance",
    "groups",
    "solution_map",
    "timetable",
    "tour",
    "trips",
    "vertex_set",
]
