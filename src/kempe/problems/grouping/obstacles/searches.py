"""What it takes a search to show: the few rules that leave no plan."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.errors import ImpossibleError
from kempe.graph.adjacency import from_pairs
from kempe.problems.coloring.engine import few_uncolorable
from kempe.search.work import StepBudget, finish, within
from kempe.wording import counted
from ..bounds.subsets import complete_search
from ..goal import GroupGoal
from ..instance import Gathering
from .naming import any_of, named, sizes_of

TRIAL_EFFORT, MOST_TRIALS = 0.2, 200
KINDS_OF_RULES = ("min_likes", "lists", "apart", "together")


def check_those_apart(goal: GroupGoal) -> None:
    """Raise if a brief search finds a few people who cannot be kept apart in so few groups."""
    layout, gathering = goal.layout, goal.gathering
    if not gathering.apart:
        return
    ones, others = layout.party_of[np.array(gathering.apart).T].astype(np.int32, order="C")
    rows = enumerate(layout.barred)
    lists = {party: set(np.flatnonzero(row == 0).tolist()) for party, row in rows if row.any()}
    parties = few_uncolorable(goal.run, from_pairs(layout.size, ones, others), layout.k, lists)
    if parties is not None:
        people = named(gathering, np.flatnonzero(np.isin(layout.party_of, parties)).tolist())
        is_restricted = not lists.keys().isdisjoint(parties.tolist())
        where = "the groups that they may join" if is_restricted else counted(layout.k, "group")
        raise ImpossibleError(f"{people} cannot be kept apart as asked in {where}")


def explanation(goal: GroupGoal) -> str:
    """Return why there is no plan, once that is proven: the rules without which the proof fails."""
    gathering = goal.gathering._replace(numbers=(), categories=(), rounds=None)
    rules = [(kind, rule) for kind in KINDS_OF_RULES for rule in getattr(gathering, kind)]
    for kind, rule in rules[:MOST_TRIALS]:
        if _is_refuted(goal, simpler := _without(gathering, kind, rule)):
            gathering = simpler
    groups = f"{counted(len(gathering.groups.names), 'group')} of {sizes_of(gathering.groups)}"
    return f"these rules cannot all hold in {groups}: {'; '.join(_spelled_rules(gathering))}"


def _without(gathering: Gathering, kind: str, rule: Any) -> Gathering:
    rules = getattr(gathering, kind).copy()
    if isinstance(rules, dict):
        del rules[rule]
    else:
        rules.remove(rule)
    return gathering._replace(**{kind: rules})


def _spelled_rules(gathering: Gathering) -> Iterator[str]:
    liked = gathering.liked_by_each()
    for pair in gathering.together:
        yield f"{named(gathering, pair)} together"
    for pair in gathering.apart:
        yield f"{named(gathering, pair)} apart"
    for person, allowed in gathering.lists.items():
        yield f"{named(gathering, [person])} in {any_of(gathering.groups, sorted(allowed))}"
    for person, needed in gathering.min_likes.items():
        yield f"{named(gathering, [person])} with {needed} of {named(gathering, sorted(liked[person]))}"


def _is_refuted(goal: GroupGoal, gathering: Gathering) -> bool:
    trial = GroupGoal(gathering, goal.run.inner())
    finish(within(complete_search(trial, StepBudget(None)), TRIAL_EFFORT))
    return trial.incumbent.bound == math.inf
