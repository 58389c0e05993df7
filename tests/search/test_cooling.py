import itertools

from kempe.search.annealing.cooling import anneal
from kempe.search.work import StepBudget


class Thermometer:
    hot, cold, step_effort = 100.0, 1.0, 1e-4

    def __init__(self, sweep):
        self.sweep, self.readings = sweep, []

    def take_steps(self, temperature, steps):
        self.readings += [temperature] * steps
        return steps

    def report(self):
        pass


def cycles_in(steps, sweep):
    thermometer, budget = Thermometer(sweep), StepBudget(steps)
    for _ in anneal(thermometer, budget, lambda: budget.taken / steps):
        if budget.exhausted:
            break
    readings = thermometer.readings
    starts = [0, *(step for step in range(1, steps) if readings[step] > readings[step - 1]), steps]
    return [readings[start:end] for start, end in itertools.pairwise(starts)]


def test_the_last_cycle_fills_the_run():
    *early, last = cycles_in(100_000, 4)
    assert len(early) > 1
    assert len(last) > 85_000
    assert all((cycle[0], cycle[-1]) == (100, 0) for cycle in (*early, last))


def test_a_first_cycle_that_is_too_long_still_ends_cold():
    (only,) = cycles_in(10_000, 10**6)
    assert (only[0], only[-1]) == (100, 0)
