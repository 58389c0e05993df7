"""Branches for unweighted cliques, by MaxSAT reasoning on colour classes, as in Li, Jiang and Manyà's MoMC.

As many classes are filled as the slack allows, and a clique *hits* each at most once. A candidate that is
left over needs no branch if taking it forces the clique to miss a class. That class, those that forced it
and the candidate then form a *group*, of which every clique misses one class more than before. Unlike MoMC,
it merges groups that overlap, only propagates units, and keeps no bounds from one node to the next.
"""

from typing import NamedTuple

from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.bits import WORD, flip_bit, has_bit, popcount, trailing_zeros
from .branch_and_bound import Tree, advance, branch_on_uncolored, goes_on, lacks_branches, slack

MOST_FAILURES = 5  # At a node. The candidates after so many seldom do better.
HIT = 1 << 20  # As a class's count of open members.


class Counts:
    classes: int
    queued: int
    work: int


@kernel_state
class Reasoner(NamedTuple):
    tree: Tree
    counts: Counts
    members: Ints  # Class by class.
    starts: Ints  # [class]
    class_of: Ints  # [member]
    groups: Ints  # [class]: named after one of its classes.
    misses: Ints  # [group]: how many of its classes every clique misses.
    colored: Longs  # The members of all classes, as bits.
    # The rest belongs to one candidate's test.
    open: Longs  # The members that may still be taken.
    sizes: Ints  # [class]: its open members.
    spare: Ints  # [group]: how many more classes it may miss for free.
    closer: Ints  # [member]: the class whose forced member closed it, or NONE for the candidate.
    queue: Ints  # Classes with one open member, which must be taken.
    involved: Ints  # [group]: whether the proof in hand uses it.
    traced: Ints  # [class]
    stack: Ints


def new_reasoner(tree: Tree) -> Reasoner:
    size = len(tree.members) + 1
    words = tree.rows.shape[1]
    return Reasoner(
        tree=tree,
        counts=record(Counts),
        members=ints(size),
        starts=ints(size),
        class_of=ints(size),
        groups=ints(size),
        misses=ints(size),
        colored=longs(words),
        open=longs(words),
        sizes=ints(size),
        spare=ints(size),
        closer=ints(size),
        queue=ints(2 * size),
        involved=ints(size),
        traced=ints(size),
        stack=ints(size),
    )


@kernel
def explore_by_reasoning(reasoner: Reasoner, work: int) -> int:
    tree = reasoner.tree
    while work > 0 and goes_on(tree):
        work -= advance(tree)
        if lacks_branches(tree):
            reasoner.counts.work = 0
            _fill_classes(reasoner)
            _absorb_uncolored(reasoner)
            branch_on_uncolored(tree)
            work -= 3 * reasoner.counts.work
    return work


@inline
def _fill_classes(reasoner: Reasoner) -> None:
    tree, words = reasoner.tree, reasoner.tree.cursor.words
    uncolored, available, count, classes = tree.uncolored, tree.available, 0, 0
    for word in range(words):
        uncolored[word] = tree.candidates[tree.cursor.depth, word]
    while classes < slack(tree):
        for word in range(words):
            available[word] = uncolored[word]
        for word in range(words):
            members = available[word]
            while members:
                member = reasoner.members[count] = word * WORD + trailing_zeros(members)
                uncolored[word] ^= members & -members
                members, count = members & members - 1 & ~tree.rows[member, word], count + 1
                reasoner.class_of[member] = classes
                for later in range(word + 1, words):
                    available[later] &= ~tree.rows[member, later]
        if count == reasoner.starts[classes]:
            break
        reasoner.misses[classes] = 0
        reasoner.groups[classes], reasoner.starts[classes + 1] = classes, count
        classes += 1
    for word in range(words):
        reasoner.colored[word] = tree.candidates[tree.cursor.depth, word] ^ uncolored[word]
    reasoner.counts.classes = classes
    reasoner.counts.work += count * (8 + words)


@inline
def _absorb_uncolored(reasoner: Reasoner) -> None:
    tree, failures = reasoner.tree, 0
    for word in range(tree.cursor.words if reasoner.counts.classes > 1 else 0):
        members = tree.uncolored[word]
        while members and failures < MOST_FAILURES:
            member, members = word * WORD + trailing_zeros(members), members & members - 1
            if _forces_a_miss(reasoner, member):
                _form_group(reasoner, member)
                flip_bit(tree.uncolored, member)
            else:
                failures += 1


@inline
def _forces_a_miss(reasoner: Reasoner, member: int) -> bool:
    """Take the member, and each one that this forces. If a group misses too much, trace why."""
    counts, its_class, done = reasoner.counts, NONE, 0
    for word in range(reasoner.tree.cursor.words):
        reasoner.open[word] = reasoner.colored[word]
    counts.queued = 0
    for index in range(counts.classes):
        reasoner.sizes[index] = reasoner.starts[index + 1] - reasoner.starts[index]
        reasoner.spare[index] = reasoner.misses[index]
    for index in range(counts.classes):
        _queue_if_forced(reasoner, index)
    counts.work += 40 + 2 * counts.classes
    while True:
        missed = _take(reasoner, member, its_class)
        if missed != NONE:
            _trace(reasoner, missed)
            return True
        while done < counts.queued and reasoner.sizes[reasoner.queue[done]] != 1:
            done += 1
        if done == counts.queued:
            return False
        its_class, place = reasoner.queue[done], reasoner.starts[reasoner.queue[done]]
        while not has_bit(reasoner.open, reasoner.members[place]):
            place += 1
        member = reasoner.members[place]


@inline
def _take(reasoner: Reasoner, member: int, its_class: int) -> int:
    """Close all that is not joined to the member. Return a class that is one miss too many, or NONE."""
    tree, sizes, spare = reasoner.tree, reasoner.sizes, reasoner.spare
    if its_class != NONE:
        sizes[its_class] = HIT
    for word in range(tree.cursor.words):
        closing = reasoner.open[word] & ~tree.rows[member, word]
        reasoner.open[word] ^= closing
        reasoner.counts.work += 2 + 5 * popcount(closing)
        while closing:
            other, closing = word * WORD + trailing_zeros(closing), closing & closing - 1
            index, reasoner.closer[other] = reasoner.class_of[other], its_class
            sizes[index] -= 1
            if sizes[index] > 1:
                continue
            group = reasoner.groups[index]
            if sizes[index]:
                _queue_if_forced(reasoner, index)
            elif not spare[group]:
                reasoner.open[word] |= closing  # Nothing says yet who closed these.
                return int(index)
            else:
                spare[group] -= 1
                for fellow in range(0 if spare[group] else reasoner.counts.classes):
                    if reasoner.groups[fellow] == group:
                        _queue_if_forced(reasoner, fellow)
    return NONE


@inline
def _queue_if_forced(reasoner: Reasoner, index: int) -> None:
    reasoner.queue[reasoner.counts.queued] = index
    reasoner.counts.queued += reasoner.sizes[index] == 1 and not reasoner.spare[reasoner.groups[index]]


@inline
def _trace(reasoner: Reasoner, first: int) -> None:
    """Mark the groups of the classes that closed this one's members, and so on back to the candidate."""
    traced, stack, classes = reasoner.traced, reasoner.stack, reasoner.counts.classes
    for index in range(classes):
        traced[index] = reasoner.involved[index] = False
    traced[first], stack[0], height = True, first, 1
    while height:
        height -= 1
        index, group = stack[height], reasoner.groups[stack[height]]
        reasoner.involved[group] = True
        for fellow in range(classes if reasoner.misses[group] else 0):
            if reasoner.groups[fellow] == group and not reasoner.sizes[fellow] and not traced[fellow]:
                traced[fellow], stack[height], height = True, fellow, height + 1
        for place in range(reasoner.starts[index], reasoner.starts[index + 1]):
            closer = reasoner.closer[reasoner.members[place]]
            if closer != NONE and not has_bit(reasoner.open, reasoner.members[place]) and not traced[closer]:
                traced[closer], stack[height], height = True, closer, height + 1
        reasoner.counts.work += 30


@inline
def _form_group(reasoner: Reasoner, member: int) -> None:
    own, misses = reasoner.counts.classes, 1
    for index in range(own):
        misses += reasoner.involved[index] * reasoner.misses[index]
        if reasoner.involved[reasoner.groups[index]]:
            reasoner.groups[index] = own
    reasoner.members[reasoner.starts[own]], reasoner.starts[own + 1] = member, reasoner.starts[own] + 1
    reasoner.class_of[member], reasoner.groups[own] = own, own
    reasoner.misses[own] = misses
    flip_bit(reasoner.colored, member)
    reasoner.counts.classes += 1
