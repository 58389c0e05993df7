"""The kernel of a tabu walk around a centre.

The vertices that are not in their *home* class, the one matched to their class in the centre, bound the
partition distance from above at no cost. The distance is only measured when that bound could end the walk;
the bound, which is nearly always exact, serves for ties.
"""

from typing import NamedTuple

from kempe.distances.partitions import Overlaps, measure
from kempe.guided.watch import WALKING, Watch, may_end, observe
from kempe.kernels.arrays import NONE, Ints, Longs
from kempe.kernels.jit import inline, kernel
from kempe.kernels.state import kernel_state
from kempe.problems.coloring.best_seen import BestSeen, note_move, save
from kempe.problems.coloring.tabu.conflict_moves import make_move
from kempe.problems.coloring.tabu.preferred_moves import Preference, choose_by
from kempe.problems.coloring.tabu.state import TabuState
from kempe.problems.coloring.tabu.table import Table


@kernel_state
class Sphere(NamedTuple):
    watch: Watch
    centre: Ints
    home: Ints
    away: Longs  # How many vertices are not at home.
    best: BestSeen
    best_far: BestSeen
    overlaps: Overlaps


@kernel
def walk_in_sphere(sphere: Sphere, preference: Preference, table: Table, state: TabuState, steps: int) -> int:
    """Take up to `steps` steps, and return how many."""
    watch, tally = sphere.watch, state.tally
    for taken in range(steps):
        if watch.ending != WALKING or tally.cost == 0:
            return taken
        vertex, color, change, tabu_index = choose_by(preference, table, state)
        leaves_home = vertex != NONE and table.colors[vertex] == sphere.home[vertex]
        tally.extra_tenure = int(watch.pressure + leaves_home * watch.repulsion)
        if not make_move(table, state, vertex, color, change, tabu_index):
            return taken
        if vertex != NONE:
            sphere.away[0] += int(leaves_home) - int(color == sphere.home[vertex])
            note_move(sphere.best, vertex)
            note_move(sphere.best_far, vertex)
        if may_end(watch, tally.cost, sphere.away[0]):
            _match_classes(sphere, table.colors)
        is_best, is_best_far = observe(watch, tally.cost, sphere.away[0])
        if is_best:
            save(sphere.best, table.colors, tally.cost)
        if is_best_far:
            save(sphere.best_far, table.colors, tally.cost)
    return steps


@inline
def _match_classes(sphere: Sphere, colors: Ints) -> None:
    sphere.away[0] = measure(sphere.centre, colors, len(colors), sphere.overlaps)
    for vertex in range(len(colors)):
        sphere.home[vertex] = sphere.overlaps.table.column_of[sphere.centre[vertex]]
