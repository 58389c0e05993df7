"""`guided.minimize` beside the plain search, at equal steps and at equal time.

Its argument, if any, is the number of steps. Set OPENBLAS_NUM_THREADS=1, as the runs share the cores.
"""

import itertools
import math
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from common import print_header, print_row
from own_searches import SEARCHES, Search
from scipy.stats import wilcoxon

from kempe import guided

SEEDS = range(100, 130)
STEPS = int(sys.argv[1]) if sys.argv[1:] else 20_000


def contest(kind: type[Search], seed: int) -> tuple[float, float, float]:
    """Return the plain search's best cost, and that with guidance in as many steps and as many seconds."""
    search = kind(seed)
    guided.minimize(search, search.start, max_steps=2000)  # Loads the distance's kernel.
    started = time.perf_counter()
    plain = min(cost for _, cost in itertools.islice(search.steps(search.start, lambda: 0), STEPS))
    seconds = time.perf_counter() - started
    by_steps = guided.minimize(search, search.start, max_steps=STEPS, seed=seed)
    by_time = guided.minimize(search, search.start, time_limit=seconds, seed=seed)
    return plain, by_steps.cost, by_time.cost


def verdict(plain: np.ndarray, with_guidance: np.ndarray) -> str:
    gains = plain - with_guidance
    chance = wilcoxon(gains).pvalue if gains.any() else math.nan
    return f"{gains.mean() / abs(plain.mean()):+.2%}, {sum(gains > 0)}:{sum(gains < 0)}, p = {chance:.3f}"


if __name__ == "__main__":
    print_header("Search", "Equal steps", "Equal time")
    with ProcessPoolExecutor() as pool:
        for kind in SEARCHES:
            plain, *others = np.array(list(pool.map(contest, itertools.repeat(kind), SEEDS))).T
            print_row([kind.__name__, *(verdict(plain, costs) for costs in others)])
