"""What every plan costs at least, by counting."""

import math
from fractions import Fraction

import numpy as np

from kempe.exact.units import Units
from kempe.kernels import longs
from ..goal import GroupGoal
from ..layout import Layout


def counting_bound(goal: GroupGoal) -> Fraction:
    return goal.layout.rounds * _of_wishes(goal) + least_repeats(goal.layout)


def _of_wishes(goal: GroupGoal) -> Fraction:
    """A party bears the dislikes inside it, and the likes beyond the strongest that its group can hold."""
    layout, wishes = goal.layout, goal.gathering.wishes
    amounts = list(map(abs, wishes.strengths))
    if not amounts:
        return Fraction(0)
    units = Units(amounts, 2 * math.fsum(amounts), len(amounts))
    is_like = np.array([strength > 0 for strength in wishes.strengths])
    ones, others = layout.party_of[wishes.people], layout.party_of[wishes.others]
    inside = int(units.costs[~is_like & (ones == others)].sum())
    is_kept = is_like & (ones != others)
    codes = np.append((ones * layout.size + others)[is_kept], (others * layout.size + ones)[is_kept])
    pairs, places = np.unique(codes, return_inverse=True)
    likes = longs(len(pairs))
    np.add.at(likes, places, np.tile(units.costs[is_kept], 2))
    parties = pairs // layout.size
    strongest_first = np.lexsort((-likes, parties))
    ranks = np.arange(len(pairs)) - np.searchsorted(parties, parties)
    split_twice = int(likes[strongest_first][ranks >= layout.most.max() - layout.sizes[parties]].sum())
    return Fraction(units.value(inside + (split_twice + 1) // 2))


def least_repeats(layout: Layout) -> int:
    """Return the meetings beyond all pairs, or the repeats that the first round forces on the others."""
    count, k = int(layout.sizes.sum()), layout.k
    inside = int(layout.sizes @ (layout.sizes - 1)) // 2
    meetings = _fewest_pairs(count, k) - inside
    beyond_all_pairs = layout.rounds * meetings - (math.comb(count, 2) - inside)
    size, larger = divmod(count, k)
    met_again = larger * _fewest_pairs(size + 1, k) + (k - larger) * _fewest_pairs(size, k) - inside
    return max(0, beyond_all_pairs, (layout.rounds - 1) * met_again) if layout.rounds > 1 else 0


def _fewest_pairs(count: int, k: int) -> int:
    """Return the fewest pairs that share a group, if so many people are put in k groups."""
    size, larger = divmod(count, k)
    return larger * math.comb(size + 1, 2) + (k - larger) * math.comb(size, 2)
