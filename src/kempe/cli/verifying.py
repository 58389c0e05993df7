"""From the flags of `kempe verify` to its verdict and an exit status."""

import json
import sys
from typing import Any

from kempe.cli.flags import Instance
from kempe.cli.messages import NO_ANSWER, shown_warnings
from kempe.cli.reading import hints_of, reading_input
from kempe.errors import InputError
from kempe.inputs.side_data.candidates import load_candidate
from kempe.problems.verdict import Verdict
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
        print(_rejection(verdict) + (advice if verdict.value is None else ""))
    if not verdict:
        sys.exit(NO_ANSWER)


def _rejection(verdict: Verdict) -> str:
    """Of an answer that could be read, the reason may have a line for each fault."""
    reason = verdict.reason or ""
    faults = [reason] if verdict.value is None else reason.split("\n")
    if len(faults) == 1:
        return f"rejected: {printable(reason)}"
    return "\n  ".join([f"rejected: {len(faults):,} rules are broken", *map(printable, faults)])
