"""An experiment's tables, in Markdown."""

import collections
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, median

import numpy as np
import scipy.stats

from kempe.bench.rows import Row
from kempe.bench.statistics import Ranking, RunTimes, friedman
from kempe.problems.catalogue import solver_of
from kempe.wording import UNSAFE

WORKER_COUNTS = (16, 64, 256, 1024)
FEWEST_FOR_A_FIT = 5


class Experiment:
    """The rows of an experiment, grouped by instance and method.

    A run succeeds if it reaches its target, or without one the best value of any run on its instance.
    """

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self._sense = solver_of(rows[0].trial.problem).sense
        self.methods = list(dict.fromkeys(row.trial.method for row in rows))
        self.groups: dict[tuple[str, str], list[Row]] = collections.defaultdict(list)
        self._lowest: dict[str, float] = {}
        for row in rows:
            self.groups[row.trial.instance, row.trial.method].append(row)
            self._lowest[row.trial.instance] = min(
                self._cost(row), self._lowest.get(row.trial.instance, math.inf)
            )

    def succeeded(self, row: Row) -> bool:
        target = row.trial.target
        wanted = self._lowest[row.trial.instance] if target is None else self._sense * target
        return self._cost(row) <= wanted < math.inf

    def run_times(self) -> dict[tuple[str, str], RunTimes]:
        """Return the run times of each group that has enough successes for a fit."""
        times = {
            key: RunTimes(
                [float(row.outcome.seconds_to_best or 0) for row in rows if self.succeeded(row)],
                [float(row.outcome.seconds) for row in rows if not self.succeeded(row)],
            )
            for key, rows in self.groups.items()
        }
        return {key: each for key, each in times.items() if len(each.successes) >= FEWEST_FOR_A_FIT}

    def ranking(self) -> Ranking | None:
        """Return the methods' ranks by Friedman's test, or None if there are too few methods or blocks.

        A block is an instance and a seed. Runs rank by value, or by time if they reach a given target.
        """
        blocks: dict[tuple[str, int], dict[str, tuple[float, float]]] = collections.defaultdict(dict)
        for row in self.rows:
            timed = row.trial.target is not None and self.succeeded(row)
            merit = (-math.inf, row.outcome.seconds_to_best or 0) if timed else (self._cost(row), 0)
            blocks[row.trial.instance, row.trial.seed][row.trial.method] = merit
        complete = (block for block in blocks.values() if len(block) == len(self.methods))
        whole = [[block[method] for method in self.methods] for block in complete]
        ranks = [scipy.stats.rankdata([sorted(block).index(merit) for merit in block]) for block in whole]
        return friedman(np.array(ranks)) if min(len(whole), len(self.methods)) > 1 else None

    def markdown(self) -> str:
        titles = "Instance", "Method", "Successes", "Best", "Mean", "Median seconds", "Median steps"
        parts = [
            table(titles, map(self._summary, self.groups)),
            "Times and steps are those of the successful runs.",
        ]
        if times := self.run_times():
            workers = (f"{count} workers" for count in WORKER_COUNTS)
            titles_of_fit = "Instance", "Method", "Exponential mean, s", "Fit, p", *workers
            fits = (
                [*key, each.mean, each.fit, *map(each.speed_up, WORKER_COUNTS)] for key, each in times.items()
            )
            parts += [
                table(titles_of_fit, fits),
                "The speed-ups are estimates from these run times, not measurements.",
            ]
        if ranking := self.ranking():
            ranks = sorted(
                zip(self.methods, ranking.mean_ranks.tolist(), strict=True), key=lambda pair: pair[1]
            )
            intervals = (
                [method, rank, rank - ranking.margin, rank + ranking.margin] for method, rank in ranks
            )
            parts += [table(("Method", "Mean rank", "From", "To"), intervals)]
            parts += [
                f"Friedman's test: p = {ranking.p_value:.2g}."
                " Below 0.05, methods whose intervals do not overlap differ."
            ]
        return "\n\n".join(parts) + "\n"

    def _cost(self, row: Row) -> float:
        return math.inf if row.outcome.value is None else self._sense * row.outcome.value

    def _summary(self, key: tuple[str, str]) -> list[object]:
        rows = self.groups[key]
        values = [row.outcome.value for row in rows if row.outcome.value is not None]
        won = [row.outcome for row in rows if self.succeeded(row)]
        best = min(values, key=lambda value: self._sense * value, default=None)
        mean = None if best is None else round(fmean(values), 2 if abs(best) > 1 else 9)
        return [
            *key,
            f"{len(won)} of {len(rows)}",
            *("" if value is None else f"{value:,.10g}" for value in (best, mean)),
            median(outcome.seconds_to_best or 0.0 for outcome in won) if won else "",
            f"{median(outcome.steps_to_best or 0 for outcome in won):,.0f}" if won else "",
        ]


def table(titles: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(f"| {' | '.join(_cells(row))} |" for row in (titles, ["---"] * len(titles), *rows))


def _cells(row: Iterable[object]) -> Iterator[str]:
    """Yield the cells as Markdown, escaped so that users' names stay text."""
    for cell in row:
        text = f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else str(cell)
        yield re.sub(r"[\\`*\[\]<>|&~$]|\b_|_\b", r"\\\g<0>", UNSAFE.sub(" ", text))
