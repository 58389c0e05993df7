import warnings
from typing import NamedTuple

import pytest

from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.problems.catalogue import solver_of
from kempe.problems.solving import read_instance, settings_for
from kempe.variations.protocol import Earlier


class Reading(NamedTuple):
    earlier: Earlier
    report: str
    warning: str


@pytest.fixture
def read_near():
    def read(problem, source, answer, **terms):
        solver = solver_of(problem)
        settings = settings_for(solver, {"near": answer})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            with keeping_ledger() as ledger:
                read_instance(solver, source, solver.parameters(**terms), Hints(), settings)
        return Reading(
            settings.near, "\n".join(ledger.report()), "".join(str(each.message) for each in caught)
        )

    return read
