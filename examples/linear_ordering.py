"""DGLS on a problem of your own: order a matrix so that the least weight lies below its diagonal."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from kempe import distances, guided, methods

Order = tuple[int, ...]


class OrderingSearch:
    """A tabu search that moves one item to its best other place."""

    def __init__(self, weights: np.ndarray, seed: int = 0) -> None:
        self.weights, self.rng = weights, np.random.default_rng(seed)

    def cost(self, solution: Order) -> float:
        return float(np.tril(self.weights[np.ix_(solution, solution)], -1).sum())

    def distance(self, a: Order, b: Order) -> float:
        return distances.kendall_tau(a, b)

    def steps(self, start: Order, pressure: Callable[[], float]) -> Iterator[Order]:
        order, tabu_until = list(start), np.zeros(len(start))
        for step in itertools.count():
            arranged = self.weights[np.ix_(order, order)]
            passing = arranged - arranged.T  # What it costs a row's item to pass a column's, going right.
            rightwards = np.cumsum(np.triu(passing), axis=1)
            leftwards = -np.cumsum(np.tril(passing)[:, ::-1], axis=1)[:, ::-1]
            changes = rightwards + leftwards + self.rng.random(passing.shape) / 2  # Noise breaks ties.
            np.fill_diagonal(changes, np.inf)
            changes[tabu_until[order] > step] += 1e9
            source, place = np.unravel_index(np.argmin(changes), changes.shape)
            order.insert(place, item := order.pop(source))
            tabu_until[item] = step + self.rng.integers(4, 12) + pressure()
            yield tuple(order)


def main() -> None:
    search = OrderingSearch(np.random.default_rng(1).integers(100, size=(40, 40)))
    start = tuple(range(40))
    visits = guided.dgls(search, start, methods.Dgls(radius=120, max_run_steps=200, avoid_near=True))
    best = min(itertools.islice(visits, 100), key=lambda visit: visit.cost)
    print(f"from {search.cost(start):.0f} to {best.cost:.0f} after {best.steps} steps")


if __name__ == "__main__":
    main()
