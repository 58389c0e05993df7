"""All that other problems use of colouring."""

from .bounds.counting import MAX_COMPLEMENTED, class_size_limits, clique_bound
from .bounds.covering.listing import independent_sets
from .bounds.formula import Formula
from .bounds.sat import raise_bound
from .bounds.witnesses import few_uncolorable
from .check import first_conflict
from .goal import FewestColors
from .methods.gpx import gpx
from .methods.tabu.search import TabuSearch
from .portfolio import METHODS, REFERENCE_METHODS, arms
from .reductions.encoding import encode
