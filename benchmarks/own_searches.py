"""Textbook local searches in plain NumPy, on random instances, as a user of `kempe.guided` writes them."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from kempe import distances

Steps = Iterator[tuple[np.ndarray, float]]


class Search(ABC):
    def __init__(self, seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        self.start = self.generate()

    @abstractmethod
    def generate(self) -> np.ndarray:
        """Draw an instance, and return a random solution."""

    def distance(self, a: np.ndarray, b: np.ndarray) -> float:
        return np.count_nonzero(a != b)


class QuadraticAssignment(Search):
    """Robust tabu search, with 49 places on a grid."""

    size = 49

    def generate(self) -> np.ndarray:
        places = np.indices((7, 7)).reshape(2, -1).T
        self.lengths = np.abs(places[:, None] - places).sum(axis=2).astype(float)
        flows = np.triu(self.rng.choice([0, 0, 0, 1, 2, 5, 10], (self.size, self.size)), 1)
        self.flows = (flows + flows.T).astype(float)
        return self.rng.permutation(self.size)

    def cost(self, places: np.ndarray) -> float:
        return (self.flows * self.lengths[places][:, places]).sum()

    def steps(self, places: np.ndarray, pressure: Callable[[], float]) -> Steps:
        cost = lowest = self.cost(places)
        barred_until = np.zeros((self.size, self.size))
        for step in itertools.count():
            lengths = self.lengths[places][:, places]
            products = self.flows @ lengths
            moving = products - products.diagonal()[:, None] + self.flows * lengths
            changes = 2 * (moving + moving.T)
            barred = barred_until[:, places] > step
            changes[barred & barred.T & (cost + changes >= lowest)] = np.inf
            np.fill_diagonal(changes, np.inf)
            pair = list(divmod(changes.argmin(), self.size))
            barred_until[pair, places[pair]] = step + self.size * self.rng.uniform(0.9, 1.1, 2) + pressure()
            places = places.copy()
            places[pair] = places[pair[::-1]]
            cost += changes[*pair]
            lowest = min(lowest, cost)
            yield places, cost


class MaxCut(Search):
    """Tabu search by single flips, on 800 vertices with weights of 1 and -1."""

    size = 800

    def generate(self) -> np.ndarray:
        weights = np.triu(self.rng.choice([-1, 0, 1], (self.size, self.size), p=[0.01, 0.98, 0.01]), 1)
        self.weights = (weights + weights.T).astype(float)
        return self.rng.choice(np.array([-1, 1], np.int8), self.size)

    def cost(self, sides: np.ndarray) -> float:
        return (sides @ self.weights @ sides - self.weights.sum()) / 4

    def distance(self, a: np.ndarray, b: np.ndarray) -> float:
        differing = np.count_nonzero(a != b)
        return min(differing, self.size - differing)

    def steps(self, sides: np.ndarray, pressure: Callable[[], float]) -> Steps:
        cost = self.cost(sides)
        pulls = self.weights @ sides
        tabu_until = np.zeros(self.size)
        for step in itertools.count():
            changes = -sides * pulls
            vertex = np.where(tabu_until > step, np.inf, changes + self.rng.random(self.size)).argmin()
            tabu_until[vertex] = step + self.rng.integers(3, self.size // 10) + pressure()
            sides = sides.copy()
            sides[vertex] *= -1
            pulls += 2 * sides[vertex] * self.weights[vertex]
            cost += changes[vertex]
            yield sides, cost


class LinearOrdering(Search):
    """Tabu search that moves one of 60 items to its best other place."""

    size = 60

    def generate(self) -> np.ndarray:
        self.weights = self.rng.integers(100, size=(self.size, self.size))
        return self.rng.permutation(self.size)

    def cost(self, order: np.ndarray) -> float:
        return np.tril(self.weights[order][:, order], -1).sum()

    def distance(self, a: np.ndarray, b: np.ndarray) -> float:
        return distances.kendall_tau(a, b)

    def steps(self, order: np.ndarray, pressure: Callable[[], float]) -> Steps:
        cost = self.cost(order)
        tabu_until = np.zeros(self.size)
        passing = (self.weights - self.weights.T).astype(float)
        near = np.abs(np.subtract.outer(range(self.size), range(self.size + 1)) + 0.5) < 1
        for step in itertools.count():
            passed = np.zeros(near.shape)
            passing[order][:, order].cumsum(axis=1, out=passed[:, 1:])
            changes = passed - passed.diagonal()[:, None]
            changes[near | (tabu_until[order] > step)[:, None]] = np.inf
            source, gap = divmod(changes.argmin(), self.size + 1)
            tabu_until[order[source]] = step + self.rng.integers(5, self.size // 2) + pressure()
            order = moved(order, source, gap - (gap > source))
            cost += changes[source, gap]
            yield order, cost


class FlowShop(Search):
    """Metropolis steps that move one of 30 jobs, on 10 machines. The cost is the makespan."""

    jobs, machines, temperature = 30, 10, 2.5

    def generate(self) -> np.ndarray:
        self.times = self.rng.integers(1, 100, (self.machines, self.jobs))
        return self.rng.permutation(self.jobs)

    def cost(self, order: np.ndarray) -> float:
        times = self.times[:, order]
        totals = times.cumsum(axis=1)
        ends = totals[0]
        for total, before in zip(totals[1:], (totals - times)[1:], strict=True):
            ends = total + np.maximum.accumulate(ends - before)
        return ends[-1]

    def distance(self, a: np.ndarray, b: np.ndarray) -> float:
        return distances.kendall_tau(a, b)

    def steps(self, order: np.ndarray, pressure: Callable[[], float]) -> Steps:
        cost = self.cost(order)
        while True:
            trial = moved(order, *self.rng.integers(self.jobs, size=2))
            trial_cost = self.cost(trial)
            if trial_cost <= cost + (self.temperature + pressure()) * self.rng.exponential():
                order, cost = trial, trial_cost
            yield order, cost


class Colouring(Search):
    """TabuCol with 20 colours, too few for its 200 vertices. The cost counts conflicts."""

    size, colors = 200, 20

    def generate(self) -> np.ndarray:
        edges = np.triu(self.rng.random((self.size, self.size)) < 0.5, 1)
        self.edges = (edges | edges.T).astype(float)
        return self.rng.integers(self.colors, size=self.size)

    def cost(self, colors: np.ndarray) -> float:
        return self.edges[colors[:, None] == colors].sum() / 2

    def distance(self, a: np.ndarray, b: np.ndarray) -> float:
        return distances.partition(a, b)

    def steps(self, colors: np.ndarray, pressure: Callable[[], float]) -> Steps:
        cost = self.cost(colors)
        vertices = np.arange(self.size)
        neighbours = self.edges @ np.eye(self.colors)[colors]
        tabu_until = np.zeros(neighbours.shape)
        for step in itertools.count():
            own = neighbours[vertices, colors]
            rows = np.flatnonzero(own)
            changes = neighbours[rows] - own[rows, None] + self.rng.random((len(rows), self.colors))
            changes[tabu_until[rows] > step] = np.inf
            changes[range(len(rows)), colors[rows]] = np.inf
            row, color = divmod(changes.argmin(), self.colors)
            vertex = rows[row]
            cost += neighbours[vertex, color] - own[vertex]
            tabu_until[vertex, colors[vertex]] = step + 0.6 * len(rows) + self.rng.integers(10) + pressure()
            neighbours[:, colors[vertex]] -= self.edges[vertex]
            neighbours[:, color] += self.edges[vertex]
            colors = colors.copy()
            colors[vertex] = color
            yield colors, cost


class MaxSat(Search):
    """WalkSAT with a noise of 0.1, on 500 variables and 2,500 clauses. The cost counts false clauses."""

    size, clauses, noise = 500, 2500, 0.1

    def generate(self) -> np.ndarray:
        self.variables = np.array([self.rng.choice(self.size, 3, replace=False) for _ in range(self.clauses)])
        self.signs = self.rng.random(self.variables.shape) < 0.5
        uses = [np.nonzero(self.variables == variable) for variable in range(self.size)]
        self.holders = [[use[0][self.signs[use] == value] for value in (0, 1)] for use in uses]
        return self.rng.integers(2, size=self.size, dtype=np.int8)

    def true_literals(self, values: np.ndarray) -> np.ndarray:
        return (values[self.variables] == self.signs).sum(axis=1)

    def cost(self, values: np.ndarray) -> float:
        return np.count_nonzero(self.true_literals(values) == 0)

    def steps(self, values: np.ndarray, pressure: Callable[[], float]) -> Steps:
        counts = self.true_literals(values)
        false = np.flatnonzero(counts == 0)
        while len(false):
            options = self.variables[false[self.rng.integers(len(false))]]
            breaks = np.array([(counts[self.holders[one][values[one]]] == 1).sum() for one in options])
            is_noisy = breaks.min() and self.rng.random() < self.noise + pressure() / 100
            variable = options[(self.rng.random(3) + (0 if is_noisy else breaks)).argmin()]
            values = values.copy()
            counts[self.holders[variable][values[variable]]] -= 1
            values[variable] ^= 1
            counts[self.holders[variable][values[variable]]] += 1
            false = np.flatnonzero(counts == 0)
            yield values, len(false)


def moved(order: np.ndarray, source: int, target: int) -> np.ndarray:
    items = order.tolist()
    items.insert(target, items.pop(source))
    return np.array(items)


SEARCHES = (QuadraticAssignment, MaxCut, LinearOrdering, FlowShop, Colouring, MaxSat)
