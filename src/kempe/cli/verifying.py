"""From the flags of `kempe verify` to its verdict and an exit status."""

import json
import sys
from typing import Any

from kempe.cli.flags import Instance
from kempe.cli.messages import NO_ANSWER, shown_warnings
from kempe.cli.reading import hints_of, reading_input
from kempe.errors import InputError
from kempe.inputs.side_data.candidates import load_candidate
from kempe.problems.verify import verify_answer
from kempe.wording import printable


def check_answer(
    instance: Instance,
    answer: str,
    problem: str | None,
    k: int | None,
    terms: dict[str, Any],
    *,
    as_json: bool,
) -> None:
    with reading_input(instance):
        candidate = load_candidate(answer)
        advice = "" if problem or candidate.problem else " (checked as a colouring; see --problem)"
        try:
            verdict = verify_answer(instance.graph, candidate, problem, k, terms, hints_of(instance))
        except InputError as error:
            raise type(error)(f"{error}{advice}") from None
    if as_json:
        fields = {"valid": verdict.valid, "value": verdict.value, "reason": verdict.reason}
        print(json.dumps({**fields, "warnings": shown_warnings}))
    elif verdict:
        print(f"valid, with value {verdict.value}")
    else:
        print(f"rejected: {printable(verdict.reason)}{advice if verdict.value is None else ''}")
    if not verdict:
        sys.exit(NO_ANSWER)
