"""A gathering as the searches see it.

Those who must be together make one *party*, and so does each other person. A *plan* is a flat array with each
party's group, one round after another. Costs are in whole units.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, from_sorted_arcs
from kempe.graph.joining import joined_labels
from kempe.kernels import Bytes, Floats, Ints, Longs, kernel_state, longs
from kempe.search.arithmetic import shift_to_fill
from .instance import Gathering

BITS = 52  # That any plan's cost fits in.


@kernel_state
class Links(NamedTuple):
    graph: Adjacency  # It joins the parties between which there are wishes or rules.
    costs: Longs  # [arc]: what it adds if the two share a group. For a like that is below 0.
    faults: Longs  # [arc]: 1 if they must be apart.


@kernel_state
class Needs(NamedTuple):
    """For `min_likes`: each like of a person in need is listed under both its parties."""

    starts: Longs  # [party], and the end.
    needy: Longs  # [like]
    partners: Longs  # [like]: the other party.
    counts: Longs  # [person in need]: the likes to meet outside their own party.


@kernel_state
class Traits(NamedTuple):
    scores: Floats  # [party, column]: its members' summed standard scores.
    starts: Longs  # [party], and the end.
    kinds: Longs  # Its members' categories, numbered through all columns.
    fewest: Ints  # [size of a group, kind]: the fair share, rounded down.
    most: Ints  # Rounded up.


@kernel_state
class Layout(NamedTuple):
    party_of: Longs  # [person]
    sizes: Longs  # [party]
    least: Longs  # [group]
    most: Longs
    barred: Bytes  # [party, group]; without rows if nobody is restricted.
    links: Links
    needs: Needs
    traits: Traits
    rounds: int
    unit: float  # The units in a cost of 1.
    base: int  # The cost of the wishes if no two parties ever met.

    @property
    def size(self) -> int:
        return len(self.sizes)

    @property
    def k(self) -> int:
        return len(self.least)

    def of_people(self, plan: Ints) -> Ints:
        return plan.reshape(self.rounds, self.size)[:, self.party_of]

    def of_parties(self, groups: Ints) -> Ints:
        return groups[:, np.unique(self.party_of, return_index=True)[1]].ravel()


def counts_exactly(gathering: Gathering) -> bool:
    """Return whether a unit is a cost of 1, and no cost is rounded."""
    is_whole = all(isinstance(strength, int) for strength in gathering.wishes.strengths)
    return is_whole and not gathering.numbers and _highest_cost(gathering) < 2**BITS


def parties_of(gathering: Gathering) -> Longs:
    return np.unique(joined_labels(len(gathering.people), gathering.together), return_inverse=True)[1]


def layout_of(gathering: Gathering) -> Layout:
    party_of = parties_of(gathering)
    sizes = np.bincount(party_of)
    unit = 1.0 if counts_exactly(gathering) else math.ldexp(1, shift_to_fill(BITS, _highest_cost(gathering)))
    wishes = gathering.wishes
    strengths = np.rint(np.array(wishes.strengths, float) * unit).astype(np.int64)
    is_inside = party_of[wishes.people] == party_of[wishes.others]
    base = strengths[~is_inside].clip(0).sum() - strengths[is_inside].clip(None, 0).sum()
    return Layout(
        party_of=party_of,
        sizes=sizes,
        least=np.array(gathering.groups.least, np.int64),
        most=np.array(gathering.groups.most, np.int64),
        barred=barred_groups(gathering, party_of),
        links=_links(gathering, party_of, -strengths),
        needs=_needs(gathering, party_of),
        traits=_traits(gathering, party_of),
        rounds=gathering.round_count,
        unit=unit,
        base=gathering.round_count * int(base),
    )


def barred_groups(gathering: Gathering, party_of: Longs) -> Bytes:
    k = len(gathering.groups.names)
    barred = np.zeros((party_of.max() + 1 if gathering.lists else 0, k), np.uint8)
    for person, allowed in gathering.lists.items():
        barred[party_of[person]] |= ~np.isin(np.arange(k), list(allowed))
    return barred


def _highest_cost(gathering: Gathering) -> float:
    count = len(gathering.people)
    of_groups = count * max(gathering.groups.most) * (1 + len(gathering.numbers) + len(gathering.categories))
    return gathering.round_count * (math.fsum(map(abs, gathering.wishes.strengths)) + 2 * of_groups)


def _links(gathering: Gathering, party_of: Longs, costs: Longs) -> Links:
    size = int(party_of.max()) + 1
    apart = np.array(gathering.apart, np.int64).reshape(-1, 2)
    ones = party_of[np.append(gathering.wishes.people, apart[:, 0])]
    others = party_of[np.append(gathering.wishes.others, apart[:, 1])]
    codes, arcs = np.unique(np.append(ones * size + others, others * size + ones), return_inverse=True)
    summed, faults = longs(len(codes)), longs(len(codes))
    np.add.at(summed, arcs, np.tile(np.append(costs, longs(len(apart))), 2))
    faults[arcs[np.tile(np.arange(len(ones)) >= len(costs), 2)]] = 1
    tails, heads = np.divmod(codes, size)
    is_kept = tails != heads
    return Links(from_sorted_arcs(size, tails[is_kept], heads[is_kept]), summed[is_kept], faults[is_kept])


def _needs(gathering: Gathering, party_of: Longs) -> Needs:
    liked = gathering.liked_by_each() if gathering.min_likes else {}
    parties = party_of.tolist()
    likes, counts = [], []
    for needy, (person, needed) in enumerate(gathering.min_likes.items()):
        own = parties[person]
        outside = [parties[other] for other in sorted(liked[person]) if parties[other] != own]
        counts.append(max(0, needed - (len(liked[person]) - len(outside))))
        likes += [like for other in outside for like in ((own, needy, other), (other, needy, own))]
    owners, needy_people, partners = np.array(sorted(likes), np.int64).reshape(-1, 3).T.copy()
    starts = np.searchsorted(owners, np.arange(party_of.max() + 2))
    return Needs(starts, needy_people, partners, np.array(counts, np.int64))


def _traits(gathering: Gathering, party_of: Longs) -> Traits:
    size, count = int(party_of.max()) + 1, len(party_of)
    scores = np.zeros((size, len(gathering.numbers)))
    for place, column in enumerate(gathering.numbers):
        scores[:, place] = np.bincount(party_of, standard_scores(column.values), size)
    kinds = longs((count, len(gathering.categories)))
    offset = 0
    for place, categories in enumerate(gathering.categories):
        codes = np.array(categories.codes)
        kinds[:, place] = np.where(codes < 0, -1, codes + offset)
        offset += len(categories.kinds)
    order = np.argsort(party_of, kind="stable")
    is_known = kinds[order] >= 0
    starts = np.append(longs(1), np.bincount(party_of, (kinds >= 0).sum(axis=1), size).cumsum()).astype(
        np.int64
    )
    listed = kinds[order][is_known]
    shares = np.arange(count + 1 if offset else 0)[: 2 * max(gathering.groups.most) + 1, None] * np.bincount(
        listed, minlength=offset
    )
    return Traits(
        scores, starts, listed, (shares // count).astype(np.int32), (-(-shares // count)).astype(np.int32)
    )


def standard_scores(values: Any) -> Floats:
    """Somebody without a number has the mean."""
    known = [value for value in values if value is not None]
    mean = sum(known) / max(1, len(known))
    deviations = np.array([0 if value is None else float(value - mean) for value in values], float)
    spread = math.sqrt(math.fsum((deviations**2).tolist()) / max(1, len(known)))
    scores: Floats = deviations / (spread or 1)
    return scores
