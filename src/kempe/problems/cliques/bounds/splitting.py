"""Branches for weighted cliques, by splitting a vertex's weight among independent sets."""

from typing import NamedTuple

from kempe.kernels import Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.bits import WORD, trailing_zeros
from .branch_and_bound import Tree, advance, branch_on_uncolored, goes_on, lacks_branches, slack


@kernel_state
class Splitter(NamedTuple):
    tree: Tree
    unpaid: Longs  # [member]: its weight that no set has taken yet.
    members: Ints  # Of the set in hand.


def new_splitter(tree: Tree) -> Splitter:
    return Splitter(tree, longs(len(tree.members)), ints(len(tree.members)))


@kernel
def explore_by_splitting(splitter: Splitter, work: int) -> int:
    tree = splitter.tree
    while work > 0 and goes_on(tree):
        work -= advance(tree)
        if lacks_branches(tree):
            work -= _pay_for_candidates(splitter)
            branch_on_uncolored(tree)
    return work


@inline
def _pay_for_candidates(splitter: Splitter) -> int:
    """Cover the candidates' weights by independent sets while the slack lasts. Return the work done.

    A clique has one member of a set at most, so paying them all alike costs the slack only once.
    """
    tree, unpaid, work = splitter.tree, splitter.unpaid, 0
    for word in range(tree.cursor.words):
        members = tree.uncolored[word] = tree.candidates[tree.cursor.depth, word]
        while members:
            member, members = word * WORD + trailing_zeros(members), members & members - 1
            unpaid[member] = tree.member_weights[member]
    left = slack(tree)
    while left > 0:
        count, payment = _next_set(splitter), left
        for index in range(count):
            payment = min(payment, unpaid[splitter.members[index]])
        for index in range(count):
            member = splitter.members[index]
            unpaid[member] -= payment
            tree.uncolored[member >> 6] ^= (unpaid[member] == 0) << (member & 63)
        left, work = left - payment, work + 30 + count * (14 + 2 * tree.cursor.words)
    return work


@inline
def _next_set(splitter: Splitter) -> int:
    tree, available, words, count = splitter.tree, splitter.tree.available, splitter.tree.cursor.words, 0
    for word in range(words):
        available[word] = tree.uncolored[word]
    for word in range(words):
        members = available[word]
        while members:
            member = splitter.members[count] = word * WORD + trailing_zeros(members)
            members, count = members & members - 1 & ~tree.rows[member, word], count + 1
            for later in range(word + 1, words):
                available[later] &= ~tree.rows[member, later]
    return count
