"""The parameters of frequency assignment."""

from pathlib import Path
from typing import Any

from kempe.inputs.kinds import SEPARATIONS
from kempe.problems.parameters import ALLOWED, FIXED, Flag, Parameters, parameter
from kempe.shapes.assignments import ListAssignment


class BandwidthParameters(Parameters, problem="bandwidth-color", function="bandwidth_color"):
    """Assign frequencies that keep their separations."""

    shape = ListAssignment()
    reads = SEPARATIONS

    separation: str | None = parameter(
        None, Flag("--separation", str, "COLUMN", "The column with the separations.")
    )
    demands: Any = parameter(
        None, Flag("--demands", Path, "FILE", "How many colours each vertex needs, as a table or JSON.")
    )
    ignore_demands: bool = parameter(
        False, Flag("--ignore-demands", bool, None, "Give every vertex one colour.")
    )
    fixed: Any = parameter(None, FIXED)
    allowed: Any = parameter(None, ALLOWED)


class KBandwidthParameters(BandwidthParameters, problem="k-bandwidth-color", function="k_bandwidth_color"):
    """Assign frequencies from 1 to K, with the least interference."""

    k: int | None = parameter(None, Flag("-k", int, "K", "The number of colours."), required=True)
