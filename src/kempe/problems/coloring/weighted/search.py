"""The lightest conflicts: annealing, beside plain colouring, which may avoid them all or prove some."""

import itertools

import numpy as np

from kempe import methods
from kempe.errors import ImpossibleError, InputError
from kempe.exact import dolls
from kempe.exact.units import Units
from kempe.graph.adjacency import inverse, leading_part
from kempe.graph.greedy import barred_from
from kempe.graph.limits import require_memory
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import NONE, Ints, ints, longs
from kempe.search.annealing.cooling import anneal
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, nested, proof, waning
from kempe.search.run import Run
from kempe.search.work import Rng, StepBudget, Work
from kempe.wording import option
from ..check import conflict_weight
from ..instance import Instance
from ..portfolio import arms as coloring_arms
from ..reductions.encoding import encode
from .annealing import ConflictAnnealer
from .costs import Costs
from .sizes import Conflicts, fitted

FEW_VERTICES = 30


class LightestConflicts:
    """The goal of the least total weight of conflicts.

    A colouring holds indices into the palette: the colours that lists or the start name, and enough others.
    """

    def __init__(self, instance: Instance, costs: Costs, run: Run, initial: Ints | None) -> None:
        self._instance, self._costs, self._run, self.incumbent = instance, costs, run, run.incumbent
        graph = adjacency_of(instance.graph)
        k = instance.k or 1
        named = set(() if initial is None else initial.tolist()).union(*instance.lists.values())
        enough = max(1, graph.size if instance.must_be_equitable else graph.degrees.max(initial=0) + 1)
        others = itertools.islice(
            (color for color in range(k) if color not in named), min(enough, k - len(named))
        )
        self.palette = np.array(sorted([*named, *others]), np.int32)
        require_memory(graph.size * len(self.palette), f"a table of {len(self.palette):,} colours")
        self._units = Units(costs.amounts, sum(costs.amounts), len(costs.amounts))
        arcs = np.repeat(np.arange(graph.size), graph.degrees) * graph.size + graph.heads
        weights = longs(len(arcs))
        for tails, heads in ((costs.tails, costs.heads), (costs.heads, costs.tails)):
            np.add.at(weights, np.searchsorted(arcs, tails * np.int64(graph.size) + heads), self._units.costs)
        barred = barred_from(instance.lists, self.palette, graph.size)
        self._conflicts = Conflicts(graph, weights, barred, len(self.palette), instance.must_be_equitable)
        self._prove(0)
        if initial is not None:
            self._offer_fitted(np.searchsorted(self.palette, initial).astype(np.int32))
        self._offer_fitted(ints(graph.size, NONE))

    def arms(self, method: Method) -> list[Arm]:
        match method:
            case methods.Exact():
                return [Arm(method.name, lambda _: self._nested_search(self._run.budget), single=True)]
            case methods.Annealing():
                return [Arm(method.name, self._anneal)]
            case methods.Auto():
                is_small = self._conflicts.graph.size <= FEW_VERTICES
                exact = proof(
                    "exact",
                    lambda _: waning(self._nested_search(StepBudget(None)), 3 if is_small else 0.02),
                    assured=0.5 if is_small else 0.05,
                    head_start=0.02 if is_small else 0.0,
                )
                return [Arm("annealing", self._anneal), Arm("colouring", self._color, assured=0.4), exact]
        advice = "use auto, annealing or exact"
        raise InputError(f"{method.name} counts conflicts, so {option('edge_weight')} cannot apply; {advice}")

    def _prove(self, units: int) -> None:
        self._units.prove(self.incumbent, units)

    def _offer(self, colors: Ints) -> None:
        self.incumbent.offer(conflict_weight(self._costs, colors), colors.copy())

    def _offer_fitted(self, start: Ints) -> None:
        if (colors := fitted(self._conflicts, start)) is None:
            raise ImpossibleError("the fixed and allowed colours leave no way to make the classes even")
        self._offer(colors)

    def _offer_if_lighter(self, units: int, colors: Ints) -> None:
        if self.incumbent.reaches(value := self._units.value(units)):
            return
        if self._units.are_exact:
            self.incumbent.offer(value, colors.copy())
        else:
            self._offer(colors)

    def _anneal(self, rng: Rng) -> Work:
        if len(self._conflicts.weights):
            start = self.incumbent.best.solution
            annealer = ConflictAnnealer(self._conflicts, start, rng, self._offer_if_lighter, NONE)
            yield from anneal(annealer, self._run.budget, self._run.planned_share)

    def _color(self, rng: Rng) -> Work:
        """Run plain colouring, and pass on its answers and bounds.

        The more conflicts it is left with, the sooner it gives way.
        """
        inner = self._run.inner()
        graph, weights = self._conflicts.graph, self._conflicts.weights
        goal, decode = encode(inner, graph, self._instance.k, self._instance.lists, None)
        lightest = np.append(0, np.cumsum(np.sort(weights)[::2]))
        relayed = None
        spent = 0.0
        slices = nested(coloring_arms(goal, methods.Auto()), inner.incumbent, rng)
        for effort in itertools.chain(slices, [0]):  # One more round passes on the final answer.
            best = inner.incumbent.best
            count, colors = best.value, best.solution
            self._prove(lightest[int(inner.incumbent.bound or 0)])
            if colors is not relayed:
                named = decode(colors)
                if np.isin(named, self.palette).all():
                    self._offer_fitted(np.searchsorted(self.palette, named).astype(np.int32))
            relayed = colors
            spent += effort
            penalty = 10 if inner.incumbent.bound else 0  # Conflicts are proven unavoidable.
            yield effort * (1 + spent * (count / 10 + penalty))

    def _nested_search(self, budget: StepBudget) -> Work:
        """Run Russian doll search.

        The vertices with the heaviest edges come first, so that even a few give a bound.
        """
        conflicts = self._conflicts
        graph, weights, barred, k = conflicts.graph, conflicts.weights, conflicts.barred, conflicts.k
        if k > dolls.MAX_COLORS:
            return
        heaviness = np.bincount(graph.heads, weights, graph.size)
        order = np.argsort(-heaviness, kind="stable").astype(np.int32)
        part, arcs = leading_part(graph, order, dolls.MAX_ITEMS)
        puzzle = dolls.puzzle_of_conflicts(part, weights[arcs], k, barred[order] if len(barred) else barred)
        if conflicts.is_equitable:
            puzzle = puzzle._replace(room=np.full(k, graph.size // k), stretches=graph.size % k)
        colors = yield from dolls.nested_search(puzzle, budget, self._prove)
        if colors is not None and part.size == graph.size:
            self._offer(colors[inverse(order)])
