"""The parameters of a plan of groups."""

from pathlib import Path
from typing import Any

from kempe.inputs.kinds import PEOPLE
from kempe.problems.parameters import Flag, Parameters, parameter
from kempe.shapes.assignments import GroupAssignment


def _column_or_file(name: str, meaning: str) -> Any:
    return parameter(None, Flag(f"--{name}", Path, "COLUMN|FILE", meaning))


def _columns_or_files(name: str, meaning: str) -> Any:
    return parameter(None, Flag(f"--{name}", list[Path], "COLUMN|FILE", f"{meaning} May be repeated."))


class GroupParameters(Parameters, problem="group", function="group"):
    """Put people in groups, by their wishes and evenly."""

    shape = GroupAssignment()
    reads = PEOPLE
    verifies_k = False

    groups: Any = parameter(
        None,
        Flag(
            "--groups",
            str,
            "N|FILE",
            "The number of even groups, their names, or a table of seats.",
            may_be_file=True,
        ),
    )
    size: int | None = parameter(None, Flag("--size", int, "N", "The most people in a group."))
    together: Any = _columns_or_files("together", "Who must share a group.")
    apart: Any = _columns_or_files("apart", "Who must not share a group.")
    likes: Any = _columns_or_files("likes", "Who would like to share a group.")
    dislikes: Any = _columns_or_files("dislikes", "Who would rather not.")
    min_likes: int | None = parameter(
        None, Flag("--min-likes", int, "N", "The fewest likes to meet for each person who has some.")
    )
    balance: Any = parameter(
        None, Flag("--balance", list[str], "COLUMN", "A column to even out; may be repeated.")
    )
    rounds: int | None = parameter(
        None, Flag("--rounds", int, "N", "So many groupings, with few repeated pairs.")
    )
    fixed: Any = _column_or_file("fixed", "The groups of some people.")
    allowed: Any = _column_or_file("allowed", "The groups that some people may join.")
