"""An experiment's pictures."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.bench.report import Experiment
from kempe.plot.parts.canvas import new_axes


def possible_names(instance_count: int) -> list[str]:
    """Return every name that `pictures` may yield."""
    return [*(f"run-times-{number}" for number in range(1, instance_count + 1)), "ranks"]


def pictures(experiment: Experiment) -> Iterator[tuple[str, Any]]:
    """Yield a file's name and its axes, for each picture that there are enough runs for."""
    times = experiment.run_times()
    for number, instance in enumerate(dict.fromkeys(instance for instance, _ in times), 1):
        ax = new_axes()
        for (name, method), each in times.items():
            if name == instance:
                seconds = np.maximum(np.sort(each.successes), 1e-6)
                shares = np.arange(1, len(seconds) + 1) / (len(seconds) + len(each.failures))
                (steps,) = ax.step(seconds, shares, where="post", label=method)
                smooth = np.geomspace(seconds[0], seconds[-1], 100)
                ax.plot(smooth, 1 - np.exp(-smooth / max(each.mean, 1e-6)), ":", color=steps.get_color())
        ax.set(
            xscale="log",
            xlabel="seconds (dotted: the exponential fit)",
            ylabel="share of runs that have succeeded",
        )
        ax.set_title(instance, parse_math=False)
        ax.legend()
        yield f"run-times-{number}", ax
    if ranking := experiment.ranking():
        ax = new_axes()
        ax.errorbar(ranking.mean_ranks, experiment.methods, xerr=ranking.margin, fmt="o", capsize=4)
        ax.set(xlabel="mean rank, with 95% intervals", title=f"Friedman's test: p = {ranking.p_value:.2g}")
        yield "ranks", ax
