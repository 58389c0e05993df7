"""The methods and their parameters. Pass one as `method=`; the defaults are its paper's.

>>> Head(child_steps=8000)
Head(child_steps=8000, cycle=10)
"""

from typing import Literal

from kempe.search.parameters import Method, one_of, parameter, real_number, whole_number

__all__ = ["Auto", "Dsatur", "Head", "PartialCol", "Rlf", "TabuCol", "Weighting"]


class Auto(Method):
    """A portfolio that gives more time to the methods that make progress."""

    name = "auto"


class Dsatur(Method):
    """Greedy: next is the vertex whose neighbours have the most colours (Brélaz, 1979)."""

    name = "dsatur"


class Rlf(Method):
    """Greedy: builds one large colour class after another (Leighton, 1979)."""

    name = "rlf"


class _TabuSearch(Method):
    tenure_factor: float = parameter(0.6, "tabu steps for each unit of cost", real_number, 0, 100)
    tenure_spread: int = parameter(10, "fewer than this many more, at random", whole_number, 1, 10_000)


class TabuCol(_TabuSearch):
    """Tabu search on conflicting edges (Hertz and de Werra, 1987; tenure of Galinier and Hao, 1999)."""

    name = "tabucol"


class PartialCol(_TabuSearch):
    """Tabu search on uncoloured vertices (Blöchliger and Zufferey, 2008), with their dynamic tenure."""

    name = "partialcol"


class Weighting(Method):
    """Repairs a random fault at the least weight, and makes the faults it causes weigh more."""

    name = "weighting"
    form: Literal["edge", "vertex", "both"] = parameter(
        "both", "what carries the weights: edge, vertex or both in turn", one_of, ("edge", "vertex", "both")
    )


class Head(Method):
    """Memetic search with two individuals and GPX crossover (Moalic and Gondran, 2018)."""

    name = "head"
    child_steps: int | None = parameter(None, "tabu steps for each child; unset, it adapts", whole_number, 1)
    cycle: int = parameter(10, "generations between returns of the elite", whole_number, 1)
