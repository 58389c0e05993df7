"""`near`: the answer that differs least from an earlier one."""

import dataclasses
from typing import Any, Self

from kempe.errors import ImpossibleError, NotFoundError
from kempe.inputs.side_data.candidates import Candidate
from kempe.long_runs.fingerprints import Fields, digest
from kempe.long_runs.job import Checked, Match, StoredRun
from kempe.problems.ranking import Ranking
from kempe.problems.reviser import Reviser
from kempe.search.result import Result, Stop
from kempe.search.run import Run
from kempe.search.settings import Settings
from kempe.search.state import RunState
from kempe.wording import counted, option


class Revision(Ranking):
    """The job of revising an earlier answer. Its answer may pass `max_changes`: see `admitted`."""

    polishes = False

    @property
    def problem(self) -> str:
        return self.driver.problem

    def new_run(self, settings: Settings, state: RunState) -> Run:
        return _RevisingRun(self, settings, state)

    def run(self, settings: Settings, state: RunState) -> Result[Any]:
        job = self.settled(run := self.new_run(settings, state))
        reviser = Reviser(job, run)
        if (start := job.driver.start(settings.initial)) is not None:
            reviser.offer(start.solution)
        return run.search(reviser.prepare(), reviser.present)

    def checked(self, answer: Candidate) -> Checked:
        """A worker's or a checkpoint's bound on the changes is taken on trust, if the answer bears it out."""
        value, labelled, _ = self.driver.checked(answer)
        changes = len(self.moves(labelled))
        fewest = answer.details.get("fewest_changes") or 0
        fewest = fewest if type(fewest) is int and fewest <= changes else 0
        return Checked(value, self.marked(labelled, fewest), (*self.rank(value, changes), -fewest))

    def settled(self, run: Run) -> Self:
        driver = self.driver.settled_near(run, self.earlier)
        return self if driver is self.driver else dataclasses.replace(self, driver=driver)

    def fingerprint(self) -> str:
        earlier = [_in_order(part) for part in (self.earlier.solution, self.earlier.details.get("rooms"))]
        return "near:" + digest(Fields(of=self.driver.fingerprint(), earlier=earlier, most=self.max_changes))

    def matches(self, stored: StoredRun) -> Match:
        return Match(same_instance=False)

    def admitted(self, result: Result[Any]) -> Result[Any]:
        """Return the result, or raise an error that says how many changes it needs if that is too many."""
        if self.allows(changes := len(result.moves)):
            return result
        fewest = result.fewest_changes or 0
        limit = option("max_changes", self.max_changes)
        if fewest == changes:
            raise ImpossibleError(f"{limit} is too few: it takes {counted(changes, 'change')}")
        found = f"the fewest that were found are {changes:,}"
        if not self.allows(fewest):
            raise ImpossibleError(f"{limit} is too few: it takes at least {fewest:,} changes, and {found}")
        if result.stopped == "interrupt":
            raise KeyboardInterrupt("before any answer was found")
        raise NotFoundError(f"no answer within {limit} was found in time; {found}")


def _in_order(part: Any) -> Any:
    """Return a mapping's entries in an order that does not depend on the file."""
    if not isinstance(part, dict):
        return part
    return sorted(([str(item), value] for item, value in part.items()), key=lambda entry: entry[0])


class _RevisingRun(Run):
    """A run that an optimal value does not end, as fewer changes may give it too."""

    def __init__(self, job: Revision, settings: Settings, state: RunState) -> None:
        super().__init__(job.problem, settings, job.sense, state)
        self._has_limit = job.max_changes is not None

    def achievement(self) -> Stop | None:
        best = self.incumbent.best
        if not best.history or self.incumbent.refuted:
            return super().achievement()
        if self.state.is_complete:
            return "complete"
        is_over_limit = self._has_limit and best.rank[0] > 0
        return "target" if self.has_reached_target and not is_over_limit else None
