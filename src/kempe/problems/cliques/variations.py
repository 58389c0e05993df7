"""Cliques, independent sets and covers near an earlier one, and alternatives.

A vertex is at level 1 if it is in the clique or the independent set, or outside the cover.
"""

import functools
import math
from typing import Any

import numpy as np

from kempe.graph.adjacency import complement, induced
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import NONE, Ints, ints
from kempe.search.arithmetic import have_whole_sums
from kempe.search.incumbent import MAXIMISE, MINIMISE
from kempe.search.work import NANOSECOND, Sliced
from kempe.variations.choices.model import Choice, Encoding, adjacent_pairs, free_costs, model_of
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier, Quest
from .bounds.exact import heavier_cliques
from .check import Flags
from .instance import Instance

MOST_CANDIDATES = 2000  # Vertices whose missing edges are listed.
OFFER_EFFORT = 5 * NANOSECOND  # For each vertex and arc.


class SetVariations(ChoiceVariations):
    def __init__(self, instance: Instance, earlier: Earlier | None) -> None:
        self._instance = instance
        self._graph = adjacency_of(instance.graph)
        self._is_cover = instance.problem == "vertex-cover"
        members = set(earlier.solution) if earlier else set()
        self._earlier = (
            np.array([vertex in members for vertex in instance.graph.vertices], bool) if earlier else None
        )
        self._for_all: Encoding | None = None

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        if self._instance.problem == "clique" and self._graph.size > MOST_CANDIDATES:
            return self._among(self._candidates(start))._replace(has_all=False)
        self._for_all = self._for_all or self._among(np.arange(self._graph.size, dtype=np.int32))
        return self._for_all

    def exhaust(self, quest: Quest, known: Any) -> Sliced[bool]:
        is_plain = self._instance.weights is None and self._earlier is None
        can_be_listed = self._instance.problem == "clique" or self._graph.size <= MOST_CANDIDATES
        if is_plain and can_be_listed and (yield from self._offer_maximal_sets(quest, known)):
            return True
        return (yield from super().exhaust(quest, known))

    def _offer_maximal_sets(self, quest: Quest, known: Flags) -> Sliced[bool]:
        """Offer those that are wanted, by the search for cliques. Return whether no other set is wanted."""
        instance, size = self._instance, self._graph.size
        cores = Cores(self._graph if instance.problem == "clique" else complement(self._graph))
        largest = known_size = int(np.count_nonzero(known != self._is_cover))

        def largest_unwanted() -> int:
            sizes = range(known_size, 0, -1)
            return next(
                (own for own in sizes if not quest.wants(size - own if self._is_cover else own, 0)), 0
            )

        def offer(members: Ints) -> None:
            nonlocal largest
            largest = max(largest, len(members))
            quest.offer(np.isin(np.arange(size), cores.original_name[members]) != self._is_cover)

        wants_smaller = largest_unwanted() < known_size - 1 or known_size <= 1
        for effort in heavier_cliques(cores, largest_unwanted, offer, every=True):
            yield effort + OFFER_EFFORT * (size + self._graph.arc_count)
        has_rules = any(
            listed is not None for listed in (instance.include, instance.exclude, instance.forced)
        )
        return not (wants_smaller or has_rules or largest > known_size)

    @functools.cached_property
    def _by_core(self) -> Ints:
        return Cores(self._graph).original_name

    def _candidates(self, start: Flags | None) -> Ints:
        """Return the vertices of the known cliques, those with most neighbours there, and the innermost."""
        is_known = np.zeros(self._graph.size, bool)
        for members in (start, self._earlier, self._instance.include):
            if members is not None:
                is_known[members] = True
        neighbours = np.bincount(
            self._graph.heads[is_known.repeat(self._graph.degrees)], minlength=len(is_known)
        )
        nearest = np.argsort(-neighbours, kind="stable")[: MOST_CANDIDATES // 2]
        is_known[nearest] = is_known[self._by_core[: MOST_CANDIDATES // 2]] = True
        return np.flatnonzero(is_known).astype(np.int32)

    def _among(self, vertices: Ints) -> Encoding:
        instance, size = self._instance, self._graph.size
        graph = induced(self._graph, vertices)
        conflicts = complement(graph) if instance.problem == "clique" else graph
        weights = np.ones(size) if instance.weights is None else np.array(instance.weights, float)
        chosen_level = 0 if self._is_cover else 1
        own_costs = free_costs(size, 2)
        own_costs[:, chosen_level] = weights if self._is_cover else -weights
        for listed in (instance.include, instance.forced):
            if listed is not None:
                own_costs[listed, 1 - chosen_level] = math.inf
        if instance.exclude is not None:
            own_costs[instance.exclude, chosen_level] = math.inf

        def encode(chosen: Flags) -> Ints:
            return np.where(chosen[vertices], chosen_level, 1 - chosen_level).astype(np.int32)

        def decode(choice: Choice) -> Flags:
            chosen = np.zeros(size, bool)
            chosen[vertices] = choice.levels == chosen_level
            return chosen

        model = model_of(
            own_costs[vertices],
            rules=adjacent_pairs(conflicts),
            ruled_from=1,
            earlier_levels=ints(len(vertices), NONE) if self._earlier is None else encode(self._earlier),
        )
        is_whole = have_whole_sums(weights)
        return Encoding(
            model, encode, decode, sense=MINIMISE if self._is_cover else MAXIMISE, is_whole=is_whole
        )
