"""The cheapest perfect matching, by Edmonds' blossoms, in whole numbers of any size.

All alternating trees grow at once. Each vertex's potential rises with time in an outer blossom and falls in
an inner one, and a heap holds the times at which an edge becomes tight or an inner blossom's dual is used
up. An entry may be too early, so it is checked when it is due; none is ever too late.
"""

import heapq
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

OUTER, FREE, INNER = 1, 0, -1  # Each is also the rate at which a potential changes.
Edge = tuple[int, int]  # From a vertex of the blossom that holds it.


class Blossom:
    """A vertex, or an odd cycle of blossoms. Only an outermost one has a rate, a mate and a tree."""

    __slots__ = (
        "children",
        "dual",
        "handle",
        "links",
        "mate",
        "parent",
        "rate",
        "size",
        "tree",
        "up",
        "vertex",
    )

    def __init__(self, vertex: int, children: Sequence["Blossom"] = (), links: Sequence[Edge] = ()) -> None:
        self.vertex, self.children, self.links = vertex, children, links  # A link leads to the next child.
        self.size: int = sum(child.size for child in children) or 1
        self.parent: Blossom | None = None
        self.handle = [self]  # What its vertices know it by. It takes over that of its largest child.
        self.rate = FREE
        self.dual = 0  # As it would have been at time 0, at this rate.
        self.mate: Any = None
        self.up: Any = None  # The edge towards the root of its tree.
        self.tree: list[Blossom] | None = None

    def vertices(self) -> Iterator[int]:
        left = [self]
        while left:
            blossom = left.pop()
            if blossom.children:
                left += blossom.children
            else:
                yield blossom.vertex


def cheapest_matching(size: int, edges: Sequence[tuple[int, int, int]]) -> Iterator[list[int] | None]:
    """Yield None while it works, and at last each vertex's mate. A perfect matching must exist."""
    return _Matching(size, edges).run()


class _Matching:
    def __init__(self, size: int, edges: Sequence[tuple[int, int, int]]) -> None:
        self._leaves = [Blossom(vertex) for vertex in range(size)]
        self._handles = [leaf.handle for leaf in self._leaves]
        self._neighbours: list[list[Edge]] = [[] for _ in range(size)]
        self._potentials = [0] * size  # As at time 0.
        self._rates = [FREE] * size
        self._events: list[tuple[int, int, Any, int, int]] = []
        self._now = 0
        self._ages = itertools.count()
        for a, b, cost in edges:
            self._neighbours[a].append((b, 2 * cost))  # Two trees then meet at a whole time.
            self._neighbours[b].append((a, 2 * cost))
            if not cost and self._leaves[a].mate is None and self._leaves[b].mate is None:
                self._leaves[a].mate, self._leaves[b].mate = (a, b), (b, a)

    def run(self) -> Iterator[list[int] | None]:
        roots = [leaf for leaf in self._leaves if leaf.mate is None]
        for root in roots:
            self._join([], root, OUTER, None)
        pairs_left = len(roots) // 2
        for count in itertools.count():
            if not pairs_left:
                break
            self._now, _, subject, other, cost = heapq.heappop(self._events)
            if isinstance(subject, Blossom):
                self._expand_if_due(subject)
            elif self._use_if_tight(subject, other, cost):
                pairs_left -= 1
            if count % 1000 == 999:
                yield None
        yield self._mates()

    def _top(self, vertex: int) -> Blossom:
        return self._handles[vertex][0]

    def _use_if_tight(self, a: int, b: int, cost: int) -> bool:
        """Grow, shrink or augment along a tight edge. Return whether that matched two more vertices."""
        rates = self._rates
        rate = rates[a] + rates[b]
        if rate <= 0 or self._handles[a] is self._handles[b]:
            return False
        due = (cost - self._potentials[a] - self._potentials[b]) // rate
        if due > self._now:
            heapq.heappush(self._events, (due, next(self._ages), a, b, cost))
        elif rate == 1:
            outer, free = (a, b) if rates[a] else (b, a)
            self._grow(outer, free)
        elif self._top(a).tree is self._top(b).tree:
            self._shrink(a, b)
        else:
            self._augment(a, b)
            return True
        return False

    def _join(self, tree: list[Blossom] | None, blossom: Blossom, rate: int, up: Edge | None) -> None:
        blossom.tree, blossom.up = tree, up
        if tree is not None:
            tree.append(blossom)
        self._set_own_rate(blossom, rate)
        self._set_rates(blossom, rate)
        if rate == INNER and blossom.children:
            heapq.heappush(self._events, (blossom.dual, next(self._ages), blossom, 0, 0))

    def _set_own_rate(self, blossom: Blossom, rate: int) -> None:
        blossom.dual += (blossom.rate - rate) * self._now
        blossom.rate = rate

    def _set_rates(self, blossom: Blossom, rate: int) -> None:
        """Set the rate of each vertex in a blossom.

        Where a potential now rises faster, its edges may become tight sooner.
        """
        rates, potentials, handles = self._rates, self._potentials, self._handles
        for vertex in blossom.vertices():
            rise = rate - rates[vertex]
            rates[vertex] = rate
            potentials[vertex] -= rise * self._now
            if rise <= 0:
                continue
            for other, cost in self._neighbours[vertex]:
                joint = rate + rates[other]
                if joint > 0 and handles[other] is not handles[vertex]:
                    due = (cost - potentials[vertex] - potentials[other]) // joint
                    heapq.heappush(self._events, (due, next(self._ages), vertex, other, cost))

    def _grow(self, outer: int, free: int) -> None:
        tree = self._top(outer).tree
        inner = self._top(free)
        self._join(tree, inner, INNER, (free, outer))
        self._join(tree, self._top(inner.mate[1]), OUTER, inner.mate[::-1])

    def _augment(self, a: int, b: int) -> None:
        trees = [self._top(a).tree, self._top(b).tree]
        for edge in ((a, b), (b, a)):
            while (outer := self._top(edge[0])).mate is not None:
                inner = self._top(outer.mate[1])
                outer.mate, inner.mate, edge = edge, inner.up, inner.up[::-1]
            outer.mate = edge
        for tree in trees:
            for blossom in tree or ():
                if blossom.tree is tree:
                    self._join(None, blossom, FREE, None)

    def _shrink(self, a: int, b: int) -> None:
        down, up = self._paths_to_a_fork(self._top(a), self._top(b))
        fork = down[-1]
        children = down[::-1] + up[:-1]
        links = [*(each.up[::-1] for each in down[-2::-1]), (a, b), *(each.up for each in up[:-1])]
        blossom = Blossom(a, children, links)
        largest = max(children, key=lambda child: child.size)
        blossom.mate, blossom.up, blossom.tree = fork.mate, fork.up, fork.tree
        assert blossom.tree is not None
        blossom.tree.append(blossom)
        blossom.handle, largest.handle[0] = largest.handle, blossom
        self._set_own_rate(blossom, OUTER)
        for child in children:
            if child is not largest:
                self._hand_over(child, blossom.handle)
        for child in children:
            if child.rate == INNER:
                self._set_rates(child, OUTER)
            self._set_own_rate(child, FREE)
            child.parent = blossom
            child.tree = None

    def _paths_to_a_fork(self, *ends: Blossom) -> list[list[Blossom]]:
        """Return the paths from two blossoms of a tree up to their lowest common ancestor."""
        paths = [[end] for end in ends]
        seen = set(ends)
        for path in itertools.cycle(paths):
            if path[-1].up is not None:
                fork = self._top(path[-1].up[1])
                path.append(fork)
                if fork in seen:
                    break
                seen.add(fork)
        return [path[: path.index(fork) + 1] for path in paths]

    def _hand_over(self, blossom: Blossom, handle: list[Blossom]) -> None:
        for vertex in blossom.vertices():
            self._handles[vertex] = handle

    def _expand_if_due(self, blossom: Blossom) -> None:
        """Expand an inner blossom if its dual is used up.

        The even way round its cycle, from where the tree enters to where it leaves, stays in the tree.
        """
        if blossom.rate != INNER or blossom.dual != self._now:
            return
        entry = self._child_with(blossom, blossom.up[0])
        children, links = self._open(blossom)
        for child in children:
            child.handle[0] = child
            child.parent = None
            if child.handle is not blossom.handle:
                self._hand_over(child, child.handle)
        last = children.index(entry)
        if last % 2:
            children = [children[0], *children[:0:-1]]
            links = [link[::-1] for link in links[::-1]]
            last = len(children) - last
        tree = blossom.tree
        blossom.tree = None
        blossom.rate = FREE
        for place, child in enumerate(children):
            if place > last:
                self._join(None, child, FREE, None)
            else:
                rate = OUTER if place % 2 else INNER
                up = links[place] if place < last else blossom.up
                self._join(tree, child, rate, up)

    def _child_with(self, blossom: Blossom, vertex: int) -> Blossom:
        child: Any = self._leaves[vertex]
        while child.parent is not blossom:
            child = child.parent
        found: Blossom = child
        return found

    def _open(self, blossom: Blossom) -> tuple[list[Blossom], list[Edge]]:
        """Match the children, and return their cycle from the one that takes over the blossom's mate."""
        first = blossom.children.index(self._child_with(blossom, blossom.mate[0]))
        children = [*blossom.children[first:], *blossom.children[:first]]
        links = [*blossom.links[first:], *blossom.links[:first]]
        children[0].mate = blossom.mate
        for place in range(1, len(children), 2):
            children[place].mate, children[place + 1].mate = links[place], links[place][::-1]
        return children, links

    def _mates(self) -> list[int]:
        left = list({id(handle): handle[0] for handle in self._handles}.values())
        while left:
            blossom = left.pop()
            if blossom.children:
                children, _ = self._open(blossom)
                left += children
        return [leaf.mate[1] for leaf in self._leaves]
