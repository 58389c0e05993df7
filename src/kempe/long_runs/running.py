"""Runs a job: here or on islands, and with a checkpoint or without."""

import dataclasses
from collections.abc import Callable
from typing import Any

from kempe.inputs.side_data.candidates import load_candidate
from kempe.long_runs.checkpoint import Checkpoint, Saved
from kempe.long_runs.islands import IslandModel
from kempe.long_runs.job import Job
from kempe.long_runs.sigterm import sigterm_as_interrupt
from kempe.search.pool import Pool
from kempe.search.result import Result
from kempe.search.settings import Settings
from kempe.search.state import RunState

Searching = Callable[[Job, Settings, RunState], Result[Any]]


def run_job(job: Job, settings: Settings, search: Searching) -> Result[Any]:
    if settings.checkpoint is None:
        return search(job, settings, RunState())
    checkpoint = Checkpoint(settings.checkpoint, job)
    state = RunState(saver=checkpoint.save_if_due)
    with sigterm_as_interrupt(), checkpoint.opened() as saved:
        if saved is not None:
            settings = settings.varied(initial=_better_start(job, saved, settings.initial))
            state = dataclasses.replace(
                state, bound=saved.bound, pool=Pool(saved.pool), alternatives=saved.alternatives
            )
        result = search(job, settings, state)
        checkpoint.save(result, state.pool.memories())
    return result


def _better_start(job: Job, saved: Saved, initial: Any) -> Any:
    """Return the saved answer, or the initial one if that is better."""
    if initial is None:
        return saved.answer
    return min(saved.answer, load_candidate(initial), key=lambda answer: job.checked(answer).rank)


def run_here_or_on_islands(job: Job, settings: Settings, state: RunState) -> Result[Any]:
    if settings.executor is None:
        return job.run(settings, state)
    return IslandModel(job, settings, state).solve()
