"""What a planner wants to know of a plan, beside its cost."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from kempe.outputs.changes import Change
from kempe.outputs.outlines import Outline
from kempe.search.result import Move, Result, classes_of
from kempe.wording import counted, figure, listing
from ..check import as_number, parts_of, unmet_wishes
from ..instance import Gathering
from .tables import PlanTables


def describe(gathering: Gathering, result: Result[Any]) -> list[str]:
    tables = PlanTables(gathering, result)
    lines = [f"  {part.name}: {figure(as_number(part.cost))}" for part in parts_of(gathering, tables.plan)]
    groups = [people for turn in range(gathering.round_count) for people in tables.members(turn)]
    sizes = listing(sorted({min(map(len, groups)), max(map(len, groups))}), "to")
    facts = [f"{counted(len(gathering.groups.names), 'group')} of {sizes}"]
    if gathering.wishes.strengths:
        unmet = unmet_wishes(gathering, tables.plan)
        facts.append(f"{unmet.size - np.count_nonzero(unmet):,} of {counted(unmet.size, 'wish')} met")
    for column in gathering.numbers:
        known = (
            [value for person in people if (value := column.values[person]) is not None] for people in groups
        )
        means = [float(sum(own) / len(own)) for own in known if own]
        facts.append(f"mean {column.name} from {min(means):,.5g} to {max(means):,.5g}")
    return [*lines, "; ".join(facts)]


def group_text(name: Hashable, word: str = "group") -> str:
    return f"{word} {name}" if isinstance(name, int) else str(name)


def group_changes(gathering: Gathering, result: Result[Any]) -> list[Change]:
    shown = {label: gathering.shown(person) for person, label in enumerate(gathering.people)}
    return [Change(shown[move.item], *_groups_that_differ(move)) for move in result.moves]


def _groups_that_differ(move: Move) -> tuple[str, str]:
    """Return a person's groups before and after, in the rounds that changed. A new round had None."""
    if not isinstance(move.after, tuple):
        return group_text(move.before), group_text(move.after)
    rounds = enumerate(zip(move.before, move.after, strict=True), 1)
    changed = [(number, then, now) for number, (then, now) in rounds if then not in (None, now)]
    before = listing(f"{group_text(then)} in round {number}" for number, then, _ in changed)
    after = listing(f"{group_text(now)} in round {number}" for number, _, now in changed)
    return before, after


def by_group(result: Result[Any], gathering: Gathering | None = None) -> Outline:
    """With the instance, the groups keep their own order, and people with ids show their names."""
    classes = classes_of(result) if gathering is None else _as_shown(gathering, result)
    for key, people in classes.items():
        yield (f"round {key[0]}, {group_text(key[1])}" if isinstance(key, tuple) else group_text(key)), people


def _as_shown(gathering: Gathering, result: Result[Any]) -> dict[Any, list[Hashable]]:
    tables = PlanTables(gathering, result)
    return {
        (turn + 1, name) if gathering.rounds else name: list(map(gathering.shown, people))
        for turn in range(gathering.round_count)
        for name, people in zip(gathering.groups.names, tables.members(turn), strict=True)
    }
