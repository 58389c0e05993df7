"""Bitset branch and bound for a heavy clique, with a colouring bound (after San Segundo's BBMC).

The recursion is an explicit stack, so the search can stop after any node and go on later. It works on
subproblems: first the dense front of a graph in smallest-last order, then each later vertex with its
earlier neighbours, of which there are few.
"""

from typing import NamedTuple

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros, words_for


class Cursor:
    depth: int  # NONE between subproblems.
    root: int  # The vertex that all of this subproblem's cliques hold; NONE for the dense front.
    next_root: int
    end_root: int
    words: int  # The length of this subproblem's bit rows.
    to_beat: int  # Only heavier cliques are sought.
    found: int  # The size of the clique in `clique`, until the caller resets it.


@kernel_state
class Tree(NamedTuple):
    graph: Adjacency
    weights: Longs
    cursor: Cursor
    front: int  # How many vertices the first subproblem has.
    members: Ints  # The subproblem's vertices. Bit rows and branches index into this.
    member_weights: Longs
    place: Ints  # One more than each vertex's index in `members`, while the rows are built.
    rows: Longs  # [member, word]
    candidates: Longs  # [depth, word]: the members joined to all that are chosen above that depth.
    branches: Ints  # The candidates to try at each depth, one depth after another; last first.
    bounds: Longs  # Beside `branches`: the most that this and the earlier branches can add.
    branches_end: Longs  # [depth + 1]
    chosen: Ints  # [depth]
    weight_above: Longs  # [depth]: of the root and the members chosen above that depth.
    uncolored: Longs  # Scratch rows for the colouring.
    available: Longs
    clique: Ints


def new_tree(graph: Adjacency, weights: Longs, width: int, depths: int, front: int = 0) -> Tree:
    """Return the state of a search that has not begun.

    No subproblem may have more members than the width, and no clique more vertices than the depths.
    """
    depths += 2
    words = words_for(width)
    branch_room = sum(range(width, max(width - depths, 0), -1)) + 1  # Each depth has a candidate fewer.
    cursor = record(Cursor)
    cursor.depth = NONE
    cursor.end_root = graph.size
    return Tree(
        graph=graph,
        weights=weights,
        cursor=cursor,
        front=front,
        members=ints(width),
        member_weights=longs(width),
        place=ints(graph.size),
        rows=longs((width, words)),
        candidates=longs((depths, words)),
        branches=ints(branch_room),
        bounds=longs(branch_room),
        branches_end=longs(depths + 2),
        chosen=ints(depths),
        weight_above=longs(depths),
        uncolored=longs(words),
        available=longs(words),
        clique=ints(depths),
    )


@kernel
def explore(tree: Tree, work: int) -> int:
    """Read about `work` words, or find a clique, or finish. Return the work left over."""
    while work > 0 and goes_on(tree):
        work -= advance(tree)
        if lacks_branches(tree):
            work -= _color_candidates(tree)
    return work


@inline
def goes_on(tree: Tree) -> bool:
    cursor = tree.cursor
    return not cursor.found and (cursor.depth != NONE or cursor.next_root < cursor.end_root)


@inline
def advance(tree: Tree) -> int:
    return _open_subproblem(tree) if tree.cursor.depth == NONE else _branch(tree)


@inline
def lacks_branches(tree: Tree) -> bool:
    return tree.cursor.depth != NONE and tree.branches_end[tree.cursor.depth + 1] == NONE


@inline
def slack(tree: Tree) -> int:
    """Return how much the candidates may add without making a heavier clique."""
    return int(tree.cursor.to_beat - tree.weight_above[tree.cursor.depth])


@inline
def branch_on_uncolored(tree: Tree) -> None:
    depth, end, any_candidates = tree.cursor.depth, tree.branches_end[tree.cursor.depth], 0
    for word in range(tree.cursor.words):
        members, any_candidates = tree.uncolored[word], any_candidates | tree.candidates[depth, word]
        while members:
            tree.branches[end], tree.bounds[end] = word * WORD + trailing_zeros(members), HUGE
            members, end = members & members - 1, end + 1
    tree.branches_end[depth + 1] = end
    if not any_candidates:
        _record_if_heavier(tree)


@inline
def _open_subproblem(tree: Tree) -> int:
    cursor, count = tree.cursor, 0
    if cursor.next_root < tree.front:
        cursor.root, cursor.next_root, count = NONE, tree.front, tree.front
        for vertex in range(count):
            tree.members[vertex] = vertex
    else:
        cursor.root, cursor.next_root = cursor.next_root, cursor.next_root + 1
        for neighbour in neighbours(tree.graph, cursor.root):
            if neighbour > cursor.root:
                break
            tree.members[count] = neighbour
            count += 1
    total = tree.weight_above[0] = 0 if cursor.root == NONE else tree.weights[cursor.root]
    for index in range(count):
        tree.member_weights[index] = tree.weights[tree.members[index]]
        total += tree.member_weights[index]
    if total <= cursor.to_beat:
        return count + 1
    cursor.depth = 0
    cursor.words = (count + WORD - 1) >> 6
    tree.branches_end[1] = NONE
    return _build_rows(tree, count)


@inline
def _build_rows(tree: Tree, count: int) -> int:
    work = count
    for word in range(tree.cursor.words):
        tree.candidates[0, word] = 0
    for index in range(count):
        vertex = tree.members[index]
        for word in range(tree.cursor.words):
            tree.rows[index, word] = 0
        for neighbour in neighbours(tree.graph, vertex):
            if neighbour > vertex:
                break
            if tree.place[neighbour]:
                flip_bit(tree.rows[index], tree.place[neighbour] - 1)
                flip_bit(tree.rows[tree.place[neighbour] - 1], index)
            work += 2
        tree.place[vertex] = index + 1
        flip_bit(tree.candidates[0], index)
    for index in range(count):
        tree.place[tree.members[index]] = 0
    return work


@inline
def _branch(tree: Tree) -> int:
    """Choose the next branch at this depth, or go back up if none can lead to a heavier clique."""
    cursor = tree.cursor
    depth, weight = cursor.depth, tree.weight_above[cursor.depth]
    last = tree.branches_end[depth + 1] - 1
    if last < tree.branches_end[depth] or weight + tree.bounds[last] <= cursor.to_beat:
        cursor.depth -= 1
        return 1
    member = tree.chosen[depth] = tree.branches[last]
    tree.branches_end[depth + 1], tree.branches_end[depth + 2] = last, NONE
    tree.weight_above[depth + 1] = weight + tree.member_weights[member]
    flip_bit(tree.candidates[depth], member)
    for word in range(cursor.words):
        tree.candidates[depth + 1, word] = tree.candidates[depth, word] & tree.rows[member, word]
    cursor.depth += 1
    return 8 + cursor.words


@inline
def _color_candidates(tree: Tree) -> int:
    """List as branches the candidates that matter, given that a clique has one vertex of each colour."""
    cursor, uncolored, available = tree.cursor, tree.uncolored, tree.available
    depth = cursor.depth
    words = cursor.words
    weight = tree.weight_above[cursor.depth]
    for word in range(words):
        uncolored[word] = tree.candidates[depth, word]
    end, bound, first_word, work = tree.branches_end[depth], 0, 0, 0
    while first_word < words:
        if not uncolored[first_word]:
            first_word += 1
            continue
        earlier_colors = bound
        for word in range(first_word, words):
            available[word] = uncolored[word]
        for word in range(first_word, words):
            while available[word]:
                member = word * WORD + trailing_zeros(available[word])
                flip_bit(uncolored, member)
                flip_bit(available, member)
                for later in range(word, words):
                    available[later] &= ~tree.rows[member, later]
                bound = max(bound, earlier_colors + tree.member_weights[member])
                tree.branches[end], tree.bounds[end] = member, bound
                end += weight + bound > cursor.to_beat
                work += 6 + words - word
    tree.branches_end[depth + 1] = end
    if not work:
        _record_if_heavier(tree)
    return work


@inline
def _record_if_heavier(tree: Tree) -> None:
    cursor = tree.cursor
    if slack(tree) < 0:
        cursor.to_beat, cursor.found = tree.weight_above[cursor.depth], cursor.depth + (cursor.root != NONE)
        tree.clique[cursor.depth] = cursor.root
        for depth in range(cursor.depth):
            tree.clique[depth] = tree.members[tree.chosen[depth]]
