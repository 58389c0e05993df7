"""A weighted constraint problem, in which a problem describes its answers.

Each *variable* takes a *level*, such as a colour or a slot, and one of its *ways*, such as a choice of rooms.
A way puts loads on *resources*, of which each level has its own. An item, whose changes are counted, has one
variable or several in a row. Costs are values times the sense, so lower is better.
"""

import enum
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, edge_ends
from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Floats, Ints, Longs, ints, kernel_state, longs

GONE = -2  # An earlier level or way that no longer exists.
BYTES_A_CELL = 24

Use = tuple[int, int, int]  # A resource, the load on it, and the least that the load could be.


@kernel_state
class Pairs(NamedTuple):
    """Constraints from the side of each variable. One applies if own level - other's is in its window."""

    starts: Longs  # [variable], and the end.
    others: Ints
    lows: Ints
    highs: Ints
    weights: Floats  # For costs only.

    @property
    def owners(self) -> Ints:
        return np.repeat(np.arange(len(self.starts) - 1, dtype=np.int32), np.diff(self.starts))

    def of(self, variable: int) -> slice:
        return slice(self.starts[variable], self.starts[variable + 1])


def pairs(
    size: int, ones: Any = (), others: Any = (), lows: Any = 0, highs: Any = 0, weights: Any = 1
) -> Pairs:
    """Return the constraints between these variables, of which each is given from one side."""
    ones, others, lows, highs, weights = np.broadcast_arrays(ones, others, lows, highs, weights)
    owners = np.append(ones, others).astype(np.int32)
    order = np.argsort(owners, kind="stable")
    return Pairs(
        starts=np.searchsorted(owners[order], np.arange(size + 1)).astype(np.int64),
        others=np.append(others, ones)[order].astype(np.int32),
        lows=np.append(lows, -highs)[order].astype(np.int32),
        highs=np.append(highs, -lows)[order].astype(np.int32),
        weights=np.append(weights, weights)[order].astype(float),
    )


def adjacent_pairs(graph: Adjacency, weight: float = 1) -> Pairs:
    """Return a constraint for each edge, which applies if its ends take the same level."""
    return pairs(graph.size, *edge_ends(graph), weights=weight)


@kernel_state
class Ways(NamedTuple):
    starts: Longs  # [variable], and the end. Ways are numbered through all variables.
    costs: Floats
    use_starts: Longs  # [way], and the end.
    resources: Ints  # [use]
    loads: Longs
    least_loads: Longs  # Where a load could be shared out differently. Proofs go by these.

    def uses(self, way: int) -> slice:
        return slice(self.use_starts[way], self.use_starts[way + 1])


def listed_ways(of_variables: Sequence[Sequence[tuple[float, Sequence[Use]]]]) -> Ways:
    """Return the ways of each variable, which are given by their costs and uses."""
    every = [way for own in of_variables for way in own]
    uses = np.array([use for _, own in every for use in own], np.int64).reshape(-1, 3)
    return Ways(
        starts=np.cumsum([0, *map(len, of_variables)], dtype=np.int64),
        costs=np.array([cost for cost, _ in every], float),
        use_starts=np.cumsum([0, *(len(own) for _, own in every)], dtype=np.int64),
        resources=uses[:, 0].astype(np.int32),
        loads=uses[:, 1].copy(),
        least_loads=uses[:, 2].copy(),
    )


def single_ways(size: int, *, is_counted: bool = False) -> Ways:
    """Return one way for each variable. If counted, it puts a load of 1 on the only resource."""
    uses = size if is_counted else 0
    starts = np.arange(size + 1, dtype=np.int64)
    return Ways(starts, np.zeros(size), starts * is_counted, ints(uses), longs(uses) + 1, longs(uses) + 1)


@kernel_state
class Tariffs(NamedTuple):
    """What the load on each resource costs. All of a level's add up to 0 or more, and proofs go without."""

    fees: Floats  # For any load but 0.
    squares: Floats  # For the square of the load.
    lows: Floats  # [level, resource]: each unit below this, or above the next, costs 1.
    highs: Floats


def no_tariffs(level_count: int, resource_count: int) -> Tariffs:
    limits = np.full((level_count, resource_count), math.inf)
    return Tariffs(np.zeros(resource_count), np.zeros(resource_count), -limits, limits)


@kernel_state
class Model(NamedTuple):
    own_costs: Floats  # [variable, level]: infinite where it is barred.
    rules: Pairs  # None of them may apply...
    ruled_from: int  # ...between levels from this one up.
    costs: Pairs  # One that applies costs its weight, times the price of the two levels...
    prices: Floats  # [level, level]; ...or without rows, times how deep the difference is in its window.
    costs_are_faults: bool  # They are broken constraints, and worth repairing one by one.
    ways: Ways
    least: Longs  # [level, resource]
    most: Longs
    tariffs: Tariffs
    item_of: Ints  # [variable]
    item_starts: Ints  # [item], and the end.
    earlier_levels: Ints  # [variable]: NONE if its item is new.
    earlier_ways: Ints  # NONE if any will do.

    @property
    def size(self) -> int:
        return len(self.own_costs)

    @property
    def level_count(self) -> int:
        return int(self.own_costs.shape[1])

    def broken_at(self, levels: Ints) -> tuple[Ints, Ints]:
        """Return the two variables of each rule that these levels break, once from each side."""
        rules, owners = self.rules, self.rules.owners
        differences = levels[owners] - levels[rules.others]
        is_broken = (rules.lows <= differences) & (differences <= rules.highs)
        is_broken &= np.minimum(levels[owners], levels[rules.others]) >= self.ruled_from
        return owners[is_broken], rules.others[is_broken]


def free_costs(size: int, level_count: int) -> Floats:
    require_memory(
        BYTES_A_CELL * size * level_count, f"a table of {level_count:,} choices for {size:,} items"
    )
    return np.zeros((size, level_count))


def model_of(own_costs: Floats, *, item_sizes: Any = None, **given: Any) -> Model:
    """Return a model with these fields, and nothing in the others. Each item has so many variables."""
    size, level_count = own_costs.shape
    item_sizes = ints(size, 1) if item_sizes is None else item_sizes
    most = given.get("most", longs((level_count, 0)))
    defaults = {
        "rules": pairs(size),
        "ruled_from": 0,
        "costs": pairs(size),
        "prices": np.zeros((0, 0)),
        "costs_are_faults": False,
        "ways": single_ways(size, is_counted=bool(most.shape[1])),
        "least": np.zeros_like(most),
        "most": most,
        "tariffs": no_tariffs(*most.shape),
        "item_of": np.repeat(np.arange(len(item_sizes), dtype=np.int32), item_sizes),
        "item_starts": np.append(0, np.cumsum(item_sizes)).astype(np.int32),
        "earlier_levels": ints(size, NONE),
        "earlier_ways": ints(size, NONE),
    }
    return Model(own_costs=own_costs, **defaults | given)


class Choice(NamedTuple):
    levels: Ints
    ways: Ints


class Objective(enum.Enum):
    COSTS = enum.auto()
    LEVELS_USED = enum.auto()
    HIGHEST_LEVEL = enum.auto()  # Counted from 1.


class Encoding(NamedTuple):
    """A model, and how it stands to a problem's solutions."""

    model: Model
    encode: Callable[[Any], Choice | Ints]  # The levels will do, if each variable has one way.
    decode: Callable[[Choice], Any]
    objective: Objective = Objective.COSTS
    sense: int = 1
    is_whole: bool = False  # Floats hold all sums of its costs exactly.
    offset: float = 0.0  # The cost of a choice for which the model charges nothing.
    # Whether it has every valid solution within the ceiling, but for names that mean nothing...
    has_all: bool = True
    has_nearest: bool = True  # ...and whether it has one with the fewest changes.
    alike: NDArray[np.bool_] | None = None  # The levels that may trade all their variables.
    hints: Ints | None = None  # The levels at which to begin, if not the earlier ones.
    # If the model leaves out costs or rules: a solution's true cost, and how many rules it breaks.
    recount: Callable[[Any], tuple[float, int]] | None = None

    def choice_of(self, solution: Any) -> Choice:
        encoded = self.encode(solution)
        if isinstance(encoded, Choice):
            return encoded
        return Choice(encoded.astype(np.int32), self.model.ways.starts[:-1].astype(np.int32))

    def cost_at(self, ceiling: float) -> float:
        """Return the most that the model may charge within a ceiling on the value."""
        return ceiling - self.offset if self.objective is Objective.COSTS else math.inf
