"""The statistics that the papers report."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.stats

from kempe.kernels import Floats

CONFIDENCE = 0.95


class RunTimes(NamedTuple):
    """The seconds that the successful runs took, and that the others had when they were stopped."""

    successes: Sequence[float]
    failures: Sequence[float]

    @property
    def mean(self) -> float:
        """The likeliest mean of an exponential distribution (Pullan and Hoos, section 4.1)."""
        return (sum(self.successes) + sum(self.failures)) / len(self.successes)

    @property
    def fit(self) -> float:
        """The Kolmogorov-Smirnov p-value. It errs high, as the mean comes from the same runs."""
        exponential = scipy.stats.expon(scale=self.mean or 1e-9)
        reached = exponential.cdf(max(*self.successes, *self.failures, 1e-9)) if self.failures else 1
        return float(
            scipy.stats.kstest(self.successes, lambda seconds: exponential.cdf(seconds) / reached).pvalue
        )

    def speed_up(self, workers: int) -> float:
        """Return the estimated speed-up of so many independent runs.

        Each is taken to need a fixed time, and then an exponential one.

        The fixed time is taken to be the fastest run's, which errs on the side of less speed-up.
        """
        fixed = min(self.successes)
        return self.mean / (fixed + (self.mean - fixed) / workers) if self.mean else 1.0


class Ranking(NamedTuple):
    mean_ranks: Floats
    margin: float  # Two methods differ if their intervals, so far to either side, do not overlap.
    p_value: float  # That all methods are alike. The intervals only count if it is small.


def friedman(ranks: Floats) -> Ranking:
    """Return Friedman's test of the ranks, which have a row for each block.

    The intervals are Conover's, as in the survey's section 3.4.
    """
    blocks, methods = ranks.shape
    sums = ranks.sum(axis=0)
    freedom = (blocks - 1) * (methods - 1)
    variance = 2 * (blocks * (ranks**2).sum() - sums @ sums) / freedom
    margin = scipy.stats.t.ppf((1 + CONFIDENCE) / 2, freedom) * math.sqrt(max(0, variance)) / (2 * blocks)
    if not np.ptp(ranks):
        p_value = 1.0
    elif methods == 2:  # Then Friedman's test is the sign test.
        p_value = scipy.stats.binomtest(int((ranks[:, 0] == 1).sum()), int((ranks[:, 0] != 1.5).sum())).pvalue
    else:
        p_value = float(scipy.stats.friedmanchisquare(*ranks.T).pvalue)
    return Ranking(sums / blocks, float(margin), float(p_value))
