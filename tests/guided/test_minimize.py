"""`guided.minimize` on searches that can be watched."""

import itertools
import random

import pytest

import kempe
from kempe import guided

BITS = 60


class NoisyDescent:
    """Counts the ones of a bit string. It takes so many bad flips that alone it stays far from 0."""

    def __init__(self, noise=0.35):
        self.rng, self.noise = random.Random(0), noise
        self.costs = []

    def cost(self, bits):
        return bits.bit_count()

    def distance(self, a, b):
        return (a ^ b).bit_count()

    def steps(self, bits, pressure):
        while True:
            flipped = bits ^ 1 << self.rng.randrange(BITS)
            if flipped < bits or self.rng.random() < self.noise:
                bits = flipped
            self.costs.append(self.cost(bits))
            yield bits


ONES = (1 << BITS) - 1


@pytest.mark.parametrize("steps", [0, 1, 49, 5000])
def test_it_takes_exactly_its_steps_and_returns_the_first_of_the_best(steps):
    search = NoisyDescent()
    best = guided.minimize(search, ONES, max_steps=steps)
    costs = [BITS, *search.costs]
    assert len(search.costs) == steps
    assert (best.cost, best.steps) == (min(costs), costs.index(min(costs)))
    assert search.cost(best.solution) == best.cost


def test_guidance_beats_a_search_that_wanders_off():
    plain = NoisyDescent()
    list(itertools.islice(plain.steps(ONES, lambda: 0), 30_000))
    assert guided.minimize(NoisyDescent(), ONES, max_steps=30_000).cost < min(plain.costs)


def test_it_stops_at_the_target():
    search = NoisyDescent()
    assert guided.minimize(search, ONES, target=20).cost == search.costs[-1] == 20
    assert min(search.costs[:-1]) > 20


@pytest.mark.parametrize("limit", [{"target": BITS}, {"time_limit": 0}])
def test_no_step_is_taken_if_the_start_meets_a_limit(limit):
    search = NoisyDescent()
    assert guided.minimize(search, ONES, **limit).solution == ONES
    assert not search.costs


def test_time_alone_ends_it():
    assert guided.minimize(NoisyDescent(), ONES, time_limit=0.2).cost < BITS


def test_a_run_repeats():
    first, second = NoisyDescent(), NoisyDescent()
    for search in (first, second):
        guided.minimize(search, ONES, max_steps=5000, seed=3)
    assert first.costs == second.costs


def test_a_search_that_ends_is_started_again_and_one_that_cannot_move_is_not():
    class Short(NoisyDescent):
        length = 7

        def steps(self, bits, pressure):
            return itertools.islice(super().steps(bits, pressure), self.length)

    search = Short()
    assert guided.minimize(search, ONES, max_steps=5000).cost < BITS - search.length
    search.length = 0
    assert guided.minimize(search, ONES, max_steps=5000).solution == ONES


def test_a_search_that_never_leaves_its_start_uses_up_its_steps():
    search = NoisyDescent(noise=0)
    assert guided.minimize(search, 0, max_steps=3000).cost == 0
    assert len(search.costs) == 3000


def test_a_wrong_cost_is_an_error():
    class Boastful(NoisyDescent):
        def steps(self, bits, pressure):
            return ((each, self.cost(each) - 1) for each in super().steps(bits, pressure))

    with pytest.raises(kempe.InputError, match=r"gave a cost of \d+ for a solution that costs"):
        guided.minimize(Boastful(), ONES, max_steps=100)


@pytest.mark.parametrize("option", [{"time_limit": -1}, {"max_steps": 1.5}, {"seed": "a"}, {"target": "low"}])
def test_a_bad_option_is_named(option):
    with pytest.raises(kempe.InputError, match=next(iter(option))):
        guided.minimize(NoisyDescent(), ONES, **option)
