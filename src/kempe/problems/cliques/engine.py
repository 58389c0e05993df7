"""All that other problems use of cliques and independent sets."""

from .bounds.exact import heavier_cliques, leading_clique
from .extraction.one_by_one import by_annealing, one_by_one
from .extraction.packing import by_packings, patiences
from .extraction.pooling import by_coverage
from .extraction.set_search import search_for
from .independent_goal import IndependentGoal
from .scale import Scale
