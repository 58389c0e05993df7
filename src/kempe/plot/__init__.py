"""Pictures of results and of search spaces. Each function draws on `ax`, or on new axes, and returns them."""

from .canvas import MissingExtraError as MissingExtraError
from .canvas import new_axes as new_axes
from .colorings import coloring
from .routes import trips
from .searches import convergence, distance_histogram, fitness_distance, solution_map
from .timetables import timetable

__all__ = [
    "coloring",
    "convergence",
    "distance_histogram",
    "fitness_distance",
    "solution_map",
    "timetable",
    "trips",
]
