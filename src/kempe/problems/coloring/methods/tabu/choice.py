"""The choice of a step's move, as (vertex, colour, change in cost, index in the tabu list or NONE)."""

from kempe.kernels import NONE, inline
from .best_moves import draw_best
from .shortlist import vertex_and_color
from .state import WINDOW, TabuState
from .table import Table
from .tabu_list import best_tabu_move


@inline
def choose_move(table: Table, state: TabuState) -> tuple[int, int, int, int]:
    """Draw uniformly from the best moves."""
    move, _, change = draw_best(table, state, 1)
    return or_aspiring_move(table, state, move, change)


@inline
def or_aspiring_move(table: Table, state: TabuState, move: int, change: int) -> tuple[int, int, int, int]:
    """Return the given move, or a tabu move that meets the aspiration criterion.

    A tabu move wins if it is better, and leads to a new best cost. Without a move, the vertex is NONE.
    """
    change_to_beat = min(change, state.best.cost[0] - state.tally.cost)
    if -state.tally.highest_gain < change_to_beat and -highest_gain(state) < change_to_beat:
        index, aspiring_change = best_tabu_move(state.tabu, table, state.shortlist.gains, change_to_beat)
        if index != NONE:
            return state.tabu.vertices[index], state.tabu.colors[index], aspiring_change, index
    vertex, color = vertex_and_color(state.shortlist, move)
    return vertex, color, change, NONE


@inline
def highest_gain(state: TabuState) -> int:
    """Return an upper limit on the gain of any vertex.

    Moves only raise the tally's, so it is lowered here, where a true one is worth the time.
    """
    if state.tally.highest_gain > 2 and state.shortlist.active.size[0] <= WINDOW:
        active, highest = state.shortlist.active, 0
        for index in range(active.size[0]):
            highest = max(highest, state.shortlist.gains[active.members[index]])
        state.tally.highest_gain = highest
    return state.tally.highest_gain
