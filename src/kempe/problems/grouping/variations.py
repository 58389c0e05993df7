"""Groups near earlier ones, and alternatives. In each round, a person is a variable and a group a level."""

import functools
import math
from typing import Any

import numpy as np

from kempe.kernels import HUGE, NONE, Ints, ints
from kempe.search.arithmetic import have_whole_sums
from kempe.variations.choices.model import (
    GONE,
    Encoding,
    Pairs,
    Use,
    free_costs,
    listed_ways,
    model_of,
    no_tariffs,
    pairs,
)
from kempe.variations.choices.palettes import renamed_like
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier
from .check import verify_plan
from .instance import Gathering
from .layout import standard_scores

SCORE_UNITS = 2.0**24  # In a standard deviation.


class GroupVariations(ChoiceVariations):
    def __init__(self, gathering: Gathering, earlier: Earlier | None) -> None:
        self._gathering = gathering
        self._k = len(gathering.groups.names)
        self._rounds = gathering.round_count
        self._has_earlier = earlier is not None
        self._earlier = ints((self._rounds, len(gathering.people)), NONE)
        numbers = {name: group for group, name in enumerate(gathering.groups.names)}
        for person, label in enumerate(gathering.people):
            if earlier is not None and label in earlier.solution:
                names = earlier.solution[label] if gathering.rounds else [earlier.solution[label]]
                groups = [NONE if name is None else numbers.get(name, GONE) for name in names]
                self._earlier[:, person] = groups

    @property
    def _are_alike(self) -> bool:
        groups = self._gathering.groups
        return not self._gathering.lists and len(set(groups.least)) == len(set(groups.most)) == 1

    def aligned(self, solution: Any) -> Any:
        if not self._are_alike:
            return solution
        return np.array(
            [renamed_like(*pair, range(self._k)) for pair in zip(solution, self._earlier, strict=True)]
        )

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        return self._encoding

    @functools.cached_property
    def _encoding(self) -> Encoding:
        gathering, k, rounds = self._gathering, self._k, self._rounds
        count = len(gathering.people)
        own_costs = free_costs(count * rounds, k * rounds)
        own_costs[np.arange(count * rounds)[:, None] % rounds != np.arange(k * rounds) // k] = math.inf
        for person, allowed in gathering.lists.items():
            own_costs[
                person * rounds : (person + 1) * rounds, ~np.isin(np.arange(k * rounds) % k, list(allowed))
            ] = math.inf
        strengths = np.array(gathering.wishes.strengths, float)
        model = model_of(
            own_costs,
            item_sizes=ints(count, rounds),
            rules=self._rules(),
            costs=self._in_each_round(gathering.wishes.people, gathering.wishes.others, weights=-strengths),
            **self._resources(),
            earlier_levels=self._levels(self._earlier),
        )
        has_more = gathering.categories or gathering.min_likes or rounds > 1
        has_numbers = all(type(name) is int for name in gathering.groups.names)
        names_mean_nothing = self._are_alike and has_numbers and rounds == 1 and not self._has_earlier
        return Encoding(
            model=model,
            encode=self._levels,
            decode=lambda choice: (choice.levels % k).reshape(count, rounds).T.copy(),
            is_whole=have_whole_sums(strengths, times=rounds),
            offset=rounds * math.fsum(strengths.clip(0)),
            alike=np.ones(k, bool) if names_mean_nothing else None,
            recount=self._recount if has_more else None,
        )

    def _resources(self) -> dict[str, Any]:
        """Return the model's fields for a group's seats, its summed scores, and its people of each category.

        A category's fair share depends on the group's size, so here any size that it may have will do.
        """
        gathering = self._gathering
        columns = [np.ones(len(gathering.people))]
        columns += [np.rint(SCORE_UNITS * standard_scores(column.values)) for column in gathering.numbers]
        first_kind = len(columns)
        uses: list[list[Use]] = [[] for _ in gathering.people]
        for resource, loads in enumerate(columns):
            for own, load in zip(uses, loads.astype(int).tolist(), strict=True):
                own.append((resource, load, load))
        totals: list[int] = []
        for categories in gathering.categories:
            for own, code in zip(uses, categories.codes, strict=True):
                if code >= 0:
                    own.append((first_kind + len(totals) + code, 1, 1))
            totals += [list(categories.codes).count(code) for code in range(len(categories.kinds))]
        most = np.full((self._k * self._rounds, first_kind + len(totals)), HUGE // 2)
        least = -most
        least[:, 0] = np.tile(gathering.groups.least, self._rounds)
        most[:, 0] = np.tile(gathering.groups.most, self._rounds)
        tariffs = no_tariffs(*most.shape)
        tariffs.squares[1:first_kind] = SCORE_UNITS**-2
        tariffs.lows[:, first_kind:] = np.floor(np.outer(least[:, 0], totals) / len(uses))
        tariffs.highs[:, first_kind:] = np.ceil(np.outer(most[:, 0], totals) / len(uses))
        ways = listed_ways([[(0.0, own)] for own in uses for _ in range(self._rounds)])
        return {"ways": ways, "least": least, "most": most, "tariffs": tariffs}

    def _levels(self, plan: Ints) -> Ints:
        levels = np.where(plan < 0, plan, plan + self._k * np.arange(self._rounds)[:, None])
        return levels.T.ravel().astype(np.int32)

    def _in_each_round(self, people: Any, others: Any, **fields: Any) -> Pairs:
        rounds = self._rounds
        ones, others = (
            np.ravel(np.array(each, np.int64)[:, None] * rounds + np.arange(rounds))
            for each in (people, others)
        )
        repeated = {name: np.repeat(values, rounds) for name, values in fields.items()}
        return pairs(len(self._gathering.people) * rounds, ones, others, **repeated)

    def _rules(self) -> Pairs:
        """Those who must be together may be in neither a lower nor a higher group than each other."""
        gathering, k = self._gathering, self._k
        rows = [(*pair, 0, 0) for pair in gathering.apart]
        rows += [(*pair, *window) for pair in gathering.together for window in ((1, k), (-k, -1))]
        people, others, lows, highs = np.array(rows, np.int64).reshape(-1, 4).T
        return self._in_each_round(people, others, lows=lows, highs=highs)

    def _recount(self, plan: Ints) -> tuple[float, int]:
        verdict = verify_plan(self._gathering, plan, None)
        return verdict.value or 0, len((verdict.reason or "").splitlines())
