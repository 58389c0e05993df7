"""The way from a colouring instance to the goal that the methods work on, and from their answers back."""

from collections.abc import Callable, Mapping, Set

from kempe.graph.adjacency import Adjacency, inverse
from kempe.graph.cores import Cores
from kempe.graph.greedy import without_gaps
from kempe.kernels import Ints, ints
from kempe.search.run import Run
from ..bounds.counting import settle_easy_cases
from ..goal import FewestColors, FewestConflicts, Goal
from .domination import unchanged, without_dominated
from .lists import FewestListColors, FewestListConflicts, Palette
from .precoloring import contracted, named_as_fixed

Decode = Callable[[Ints], Ints]
Encoded = tuple[Goal, Ints | None, Decode]  # The middle is the initial answer.


def encode(
    run: Run, graph: Adjacency, k: int | None, lists: Mapping[int, Set[int]], initial: Ints | None
) -> tuple[Goal, Decode]:
    """Return the goal, with a first answer and bound, and the way back to the caller's colours."""
    if k is None and all(len(colors) == 1 for colors in lists.values()):
        goal, start, decode = _fewest_colors(
            run, graph, {vertex: min(colors) for vertex, colors in lists.items()}, initial
        )
    elif lists:
        goal, start, decode = _with_lists(run, graph, k, lists, initial)
    else:
        goal, start, decode = _fewest_conflicts(run, graph, min(k or 1, max(1, graph.size)), initial)
    goal.spent_share = run.spent_share
    if start is not None:
        goal.offer(start)
    if start is None or k is None:  # With k given, a start is followed even if greedy does better.
        goal.offer(ints(0))
    settle_easy_cases(goal)
    return goal, decode


def _fewest_colors(run: Run, graph: Adjacency, fixed: Mapping[int, int], initial: Ints | None) -> Encoded:
    quotient = without_dominated(contracted(graph, fixed) if fixed else unchanged(graph))
    cores = Cores(quotient.graph)
    place = inverse(cores.original_name)[quotient.image]
    start = None if initial is None else without_gaps(initial[quotient.origin[cores.original_name]])
    goal = FewestColors(cores, run.incumbent, run.budget)
    goal.pool = run.state.pool.number_by(quotient.origin[cores.original_name], graph.size)
    return goal, start, lambda colors: named_as_fixed(colors[place], fixed)


def _fewest_conflicts(run: Run, graph: Adjacency, k: int, initial: Ints | None) -> Encoded:
    cores = Cores(graph)
    place = inverse(cores.original_name)
    start = None if initial is None else without_gaps(initial[cores.original_name[: cores.core_size(k)]])
    goal = FewestConflicts(cores, run.incumbent, run.budget, k)
    goal.pool = run.state.pool.number_by(cores.original_name, graph.size)
    return goal, start, lambda colors: colors[place]


def _with_lists(
    run: Run, graph: Adjacency, k: int | None, lists: Mapping[int, Set[int]], initial: Ints | None
) -> Encoded:
    cores = Cores(graph)
    palette = Palette(cores, lists, k, () if initial is None else initial.tolist())
    place = inverse(cores.original_name)
    start = None if initial is None else palette.places(initial[cores.original_name])
    kind = FewestListColors if k is None else FewestListConflicts
    goal = kind(cores, run.incumbent, run.budget, palette.barred)
    return goal, start, lambda colors: palette.colors[colors[place]]
