"""How long the tabu search of one of HEAD's children should be.

The length acts as a temperature. With short searches the parents soon converge on a poor colouring; with long
ones they converge late or never. So lengths form a ladder, and each *epoch*, from one restart to the next,
takes the rung that has had the least time for the quality it reached.
"""

import dataclasses
import math

RUNG_RATIO = 2.0
HOPE = 0.55  # The share of its conflicts that one rung more is expected to leave.


@dataclasses.dataclass
class Trials:
    epochs: int = 0
    steps: float = 0
    conflicts: int = 0  # The sum of each epoch's fewest.


def _price(steps: float, conflicts: float) -> float:
    return steps * max(HOPE, conflicts) ** 3


class ChildLength:
    def __init__(self, fixed: int | None, size: int, learnt_steps: float = 0) -> None:
        self._fixed = fixed
        self._shortest = 1.5 * size
        self._rung = round(math.log(max(1, learnt_steps / self._shortest), RUNG_RATIO))
        self._trials: dict[int, Trials] = {}

    @property
    def steps(self) -> int:
        return self._fixed or round(self._shortest * RUNG_RATIO**self._rung)

    def note_new_level(self) -> None:
        """Start afresh, with the ladder half a rung higher if the last level needed a restart."""
        if self._trials:
            self._shortest *= math.sqrt(RUNG_RATIO)
        self._trials.clear()

    def note_epoch(self, generations: int, conflicts: int) -> None:
        trials = self._trials.setdefault(self._rung, Trials())
        trials.epochs += 1
        trials.steps += generations * self.steps
        trials.conflicts += conflicts
        prices = self._prices()
        self._rung = min(prices, key=prices.__getitem__)

    def _prices(self) -> dict[int, float]:
        """Price one more epoch on each rung that was tried, and on the two beside those."""
        prices = {
            rung: _price(trials.steps * (1 + 1 / trials.epochs), trials.conflicts / trials.epochs)
            for rung, trials in self._trials.items()
        }
        for rung, side in ((max(self._trials), 1), (min(self._trials), -1)):
            trials = self._trials[rung]
            steps = trials.steps / trials.epochs
            conflicts = trials.conflicts / trials.epochs
            if rung + side >= 0:
                prices[rung + side] = _price(steps * RUNG_RATIO ** (2 * side), conflicts * HOPE**side)
        return prices
