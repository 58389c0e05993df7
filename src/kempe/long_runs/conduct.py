"""Carries out a job: here or on islands, and with a checkpoint or without."""

from typing import Any

from kempe.long_runs.checkpoint import Checkpoint, Saved
from kempe.long_runs.islands import Archipelago
from kempe.long_runs.job import Job
from kempe.long_runs.sigterm import sigterm_as_interrupt
from kempe.search.pool import Pool
from kempe.search.result import Result, Solution
from kempe.search.settings import Settings


def carry_out(job: Job[Solution], settings: Settings) -> Result[Solution]:
    if settings.checkpoint is None:
        return _solve(job, settings)
    checkpoint = Checkpoint(settings.checkpoint, job)
    with sigterm_as_interrupt(), checkpoint.opened() as saved:
        if saved is not None:
            settings = _resuming(job, settings, saved)
        result = _solve(job, settings.varied(saver=checkpoint.save_if_due))
        checkpoint.save(result, settings.pool.memories())
    return result


def _resuming(job: Job[Solution], settings: Settings, saved: Saved) -> Settings:
    """Return the settings that go on from the saved answer, or from the initial one if that is better."""
    initial: Any = saved.answer
    if settings.initial is not None:
        starts = filter(None, (job.checked(answer, settings) for answer in (initial, settings.initial)))
        initial = min(starts, key=lambda result: job.sense * result.value)
    return settings.varied(initial=initial, bound=saved.bound, pool=Pool(saved.pool))


def _solve(job: Job[Solution], settings: Settings) -> Result[Solution]:
    return job.run(settings) if settings.executor is None else Archipelago(job, settings).solve()
