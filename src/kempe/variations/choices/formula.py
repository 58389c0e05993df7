"""A model's rules as a SAT formula that grows as far as it must.

A variable that is not yet *spelled out* either keeps its earlier choice or vanishes, which counts as a
change; and a bin gets clauses when a solution misuses it. So each formula is a relaxation of the model.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from kempe.kernels import NONE, Ints
from .model import Choice, Encoding


class Formula:
    def __init__(self, encoding: Encoding) -> None:
        from pysat.solvers import Glucose4

        self.solver = Glucose4()
        self.clauses = 0
        self.top = 0
        self.new_wishes: list[int] = []  # Literals that should hold, at the price of a change each.
        self._model = encoding.model
        self._kept: dict[int, int] = {}  # For an item.
        self._at: dict[tuple[int, int], int] = {}  # For a variable and a level.
        self._by: dict[int, int] = {}  # For a way.
        self._options: dict[
            int, tuple[list[int], list[int]]
        ] = {}  # The levels and ways that are spelled out.
        self._is_spelled = np.zeros(self._model.size, bool)

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self.solver.add_clause(clause)
            self.clauses += 1

    def begin(self) -> None:
        """Spell out the variables that cannot keep an earlier choice, and add the rules that those break."""
        model = self._model
        earlier = model.earlier_levels
        is_open = model.own_costs[np.arange(model.size), earlier.clip(0, model.level_count - 1)] < math.inf
        has_choice = (np.diff(model.ways.starts) > 1) & (model.earlier_ways == NONE)
        can_stay = (earlier >= 0) & is_open & (model.earlier_ways >= NONE)
        for variable in np.flatnonzero(~can_stay & (earlier != NONE)).tolist():
            self.add([[-self.kept(variable)]])
        self.spell_out(np.flatnonzero(~can_stay | has_choice).tolist())
        for one, other in np.column_stack(model.broken_at(np.where(can_stay, earlier, NONE))).tolist():
            self.add([[-self.at(one, earlier[one]), -self.at(other, earlier[other])]])

    def _new_literal(self) -> int:
        self.top += 1
        return self.top

    def kept(self, variable: int) -> int:
        item = int(self._model.item_of[variable])
        if item not in self._kept:
            self._kept[item] = self._new_literal()
            self.new_wishes.append(self._kept[item])
        return self._kept[item]

    def at(self, variable: int, level: int) -> int:
        key = variable, int(level)
        if key not in self._at:
            self._at[key] = self._new_literal()
            if level == self._model.earlier_levels[variable]:
                self.add([[-self.kept(variable), self._at[key]]])
        return self._at[key]

    def by(self, variable: int, way: int) -> int:
        if way not in self._by:
            self._by[way] = self._new_literal()
            if way == self._model.earlier_ways[variable]:
                self.add([[-self.kept(variable), self._by[way]]])
        return self._by[way]

    def _not_there(self, variable: int, level: int, way: int) -> list[int]:
        """Return the literals of which one holds unless the variable has this choice."""
        starts = self._model.ways.starts
        has_ways = starts[variable + 1] - starts[variable] > 1
        return [-self.at(variable, level), *([-self.by(variable, way)] if has_ways else [])]

    def spell_out(self, variables: Iterable[int]) -> None:
        from pysat.card import CardEnc

        model = self._model
        for variable in variables:
            levels = np.flatnonzero(model.own_costs[variable] < math.inf).tolist()
            ways = list(range(model.ways.starts[variable], model.ways.starts[variable + 1]))
            self._options[variable] = levels, ways
            self._is_spelled[variable] = True
            literals = {level: self.at(variable, level) for level in levels}
            choices = [list(literals.values())]
            if len(ways) != 1:
                choices.append([self.by(variable, way) for way in ways])
            self.add(choices)
            for own in choices if model.most.shape[1] else ():  # Elsewhere, a second choice gains nothing.
                if len(own) > 1:
                    at_most_one = CardEnc.atmost(own, 1, top_id=self.top)
                    self.top = max(self.top, at_most_one.nv)
                    self.add(at_most_one.clauses)
            self.add(self._rules_of(variable, literals))

    def _rules_of(self, variable: int, literals: dict[int, int]) -> Iterator[list[int]]:
        model = self._model
        own = model.rules.of(variable)
        columns = model.rules.others[own], model.rules.lows[own], model.rules.highs[own]
        earlier_levels = model.earlier_levels[columns[0]]
        for other, low, high, earlier in np.column_stack((*columns, earlier_levels)).tolist():
            for other_level in self._options[other][0] if other in self._options else [earlier]:
                if other_level >= model.ruled_from:
                    for level in range(
                        max(model.ruled_from, other_level + low),
                        min(model.level_count, other_level + high + 1),
                    ):
                        if level in literals:
                            yield [-literals[level], -self.at(other, other_level)]

    def read(self) -> tuple[Choice, list[int]]:
        """Return the choice in the solver's solution, and the variables that have vanished from it."""
        model = self._model
        holds = np.zeros(self.top + 1, bool)
        solution = np.array(self.solver.get_model(), np.int64)
        holds[solution[solution > 0]] = True
        levels = model.earlier_levels.copy()
        ways = np.where(model.earlier_ways < 0, model.ways.starts[:-1], model.earlier_ways).astype(np.int32)
        changed = [item for item, literal in self._kept.items() if not holds[literal]]
        is_changed = np.isin(model.item_of, changed)
        may_differ = (
            is_changed
            | (model.earlier_levels == NONE)
            | (model.earlier_ways == NONE) & (np.diff(model.ways.starts) > 1)
        )
        for variable in np.flatnonzero(may_differ & self._is_spelled).tolist():
            own_levels, own_ways = self._options[variable]
            if is_changed[variable] or levels[variable] == NONE:
                levels[variable] = next(level for level in own_levels if holds[self._at[variable, level]])
            if len(own_ways) > 1:
                ways[variable] = next(way for way in own_ways if holds[self._by[way]])
        vanished = is_changed & ~self._is_spelled
        levels[vanished] = NONE
        return Choice(levels, ways), np.flatnonzero(vanished).tolist()

    def forbid_misfits(self, choice: Choice) -> bool:
        """Add clauses against the bins that are outside their limits. Return whether there are any."""
        model, ways = self._model, self._model.ways
        present = np.flatnonzero(choice.levels != NONE)
        counts = np.diff(ways.use_starts)[choice.ways[present]]
        users = present.repeat(counts)
        uses = (
            ways.use_starts[choice.ways[users]]
            + np.arange(len(users))
            - (np.cumsum(counts) - counts).repeat(counts)
        )
        loads = np.zeros_like(model.most)
        np.add.at(loads, (choice.levels[users], ways.resources[uses]), ways.least_loads[uses])
        overfull = np.argwhere(loads > model.most).tolist()
        for level in {level for level, _ in overfull}:
            here = choice.levels[users] == level
            self._forbid_overloads(choice, level, users[here], uses[here])
        underfull = np.argwhere(loads < model.least).tolist() if len(present) == model.size else []
        for level, _ in underfull:
            self.add([list(self._arrivals(choice, level))])
        return bool(overfull or underfull)

    def _forbid_overloads(self, choice: Choice, level: int, users: Ints, uses: Ints) -> None:
        """Forbid what overloads this level now, and each other way of its newcomers that would."""
        model, ways = self._model, self._model.ways
        by_resource: dict[int, list[tuple[int, int]]] = {}
        for user, use in zip(users.tolist(), uses.tolist(), strict=True):
            by_resource.setdefault(int(ways.resources[use]), []).append((int(ways.least_loads[use]), user))
        for listed in by_resource.values():
            listed.sort(reverse=True)

        def cover(resource: int, load: int, newcomer: int) -> list[int] | None:
            """Return literals of which one must hold if the newcomer is to add this load, or None."""
            literals: list[int] = []
            for other_load, other in [*by_resource.get(resource, ()), (0, newcomer)]:
                if load > model.most[level, resource]:
                    return literals
                if other != newcomer:
                    load += other_load
                    literals += self._not_there(other, level, int(choice.ways[other]))
            return None

        self.add(clause for resource in by_resource if (clause := cover(resource, 0, NONE)) is not None)
        for newcomer in np.unique(users[self._is_spelled[users]]).tolist():
            for way in self._options[newcomer][1]:
                own = ways.uses(way)
                for resource, load in zip(
                    ways.resources[own].tolist(), ways.least_loads[own].tolist(), strict=True
                ):
                    if (clause := cover(resource, load, newcomer)) is not None:
                        self.add([clause + self._not_there(newcomer, level, way)])

    def _arrivals(self, choice: Choice, level: int) -> Iterator[int]:
        """Yield literals of which one holds if any further variable is at this level."""
        is_open = self._model.own_costs[:, level] < math.inf
        for variable in np.flatnonzero(is_open & (choice.levels != level)).tolist():
            yield self.at(variable, level) if self._is_spelled[variable] else -self.kept(variable)

    def forbid(self, choice: Choice) -> None:
        rows = enumerate(zip(choice.levels.tolist(), choice.ways.tolist(), strict=True))
        self.add(
            [
                [
                    literal
                    for variable, (level, way) in rows
                    for literal in self._not_there(variable, level, way)
                ]
            ]
        )
