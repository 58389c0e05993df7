"""The terms of frequency assignment."""

from pathlib import Path
from typing import Any

from kempe.inputs.kinds import SEPARATIONS
from kempe.problems.terms import ALLOWED, FIXED, Flag, Terms, term
from kempe.shapes.assignments import ListAssignment


class BandwidthTerms(Terms, problem="bandwidth-color", function="bandwidth_color"):
    """Assign frequencies that keep their separations."""

    shape = ListAssignment()
    reads = SEPARATIONS

    separation: str | None = term(
        None, Flag("--separation", str, "COLUMN", "The column with the separations.")
    )
    demands: Any = term(
        None, Flag("--demands", Path, "FILE", "How many colours each vertex needs, as a table or JSON.")
    )
    ignore_demands: bool = term(False, Flag("--ignore-demands", bool, None, "Give every vertex one colour."))
    fixed: Any = term(None, FIXED)
    allowed: Any = term(None, ALLOWED)


class KBandwidthTerms(BandwidthTerms, problem="k-bandwidth-color", function="k_bandwidth_color"):
    """Assign frequencies from 1 to K, with the least interference."""

    k: int | None = term(None, Flag("-k", int, "K", "The number of colours."), required=True)
