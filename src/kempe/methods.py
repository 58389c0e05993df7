"""The methods and their parameters. Pass one as `method=`; the defaults are its paper's.

A method without parameters is chosen by its name, and its class is not public.

>>> Head(child_steps=8000)
Head(child_steps=8000, cycle=10)
"""

from typing import Literal

from kempe.errors import InputError
from kempe.search.parameters import Method, choice, parameter, real_number, whole_number

__all__ = [
    "Dgls",
    "DlsMc",
    "EvoDiv",
    "Extraction",
    "Head",
    "Hsa",
    "Ils",
    "Lhs",
    "Masc",
    "PartialCol",
    "Rcts",
    "Sbts",
    "SlotTabu",
    "TabuCol",
    "TsDiv",
    "TsInt",
    "TsR",
    "TsVlsn",
    "Weighting",
]


class Auto(Method, name="auto"):
    """A portfolio that gives more time to the methods that make progress."""


class Dsatur(Method, name="dsatur"):
    """Greedy: next is the vertex whose neighbours have the most colours (Brélaz, 1979)."""


class Rlf(Method, name="rlf"):
    """Greedy: builds one large colour class after another (Leighton, 1979)."""


class _TabuSearch(Method):
    tenure_factor: float = parameter(0.6, "tabu steps for each faulty vertex", real_number, 0, 100)
    tenure_spread: int = parameter(10, "fewer than this many more, at random", whole_number, 1, 10_000)


class TabuCol(_TabuSearch, name="tabucol"):
    """Tabu search on conflicting edges (Hertz and de Werra, 1987; tenure of Galinier and Hao, 1999)."""


class PartialCol(_TabuSearch, name="partialcol"):
    """Tabu search on uncoloured vertices (Blöchliger and Zufferey, 2008), with their dynamic tenure."""


class Weighting(Method, name="weighting"):
    """Repairs a random fault at the least weight, and makes the faults it causes weigh more."""

    form: Literal["edge", "vertex", "both"] = choice(
        "both", "what carries the weights: edge, vertex or both in turn", "edge", "vertex", "both"
    )


class Head(Method, name="head"):
    """Memetic search with two individuals and GPX crossover (Moalic and Gondran, 2018)."""

    child_steps: int | None = parameter(None, "tabu steps for each child; unset, it adapts", whole_number, 1)
    cycle: int = parameter(10, "generations between returns of the elite", whole_number, 1)


class Rcts(_TabuSearch, name="rcts"):
    """Tabu search with a reactive tenure, and ties broken by a finer cost (Porumbel's thesis, chapter 2)."""

    evaluation: Literal["degree", "frequency", "conflicts"] = choice(
        "degree",
        "what breaks ties: degree, frequency or conflicts (nothing)",
        "degree",
        "frequency",
        "conflicts",
    )
    plateau_steps: int = parameter(1000, "steps at one cost that lengthen the tenure by 1", whole_number, 1)
    learning_steps: int | None = parameter(
        None, "steps in which frequencies are counted; unset, half the run", whole_number, 1
    )


class _Guided(Method):
    radius: float | None = parameter(None, "a sphere's radius; unset, the paper's", real_number, 0, 1e15)
    tenure_factor: float | None = parameter(None, "for colouring; unset, tabucol's", real_number, 0, 100)
    tenure_spread: int | None = parameter(None, "likewise", whole_number, 1, 10_000)


def refuse_tenure(params: Method) -> None:
    """For a guided search that is not a colouring's."""
    if isinstance(params, _Guided) and (params.tenure_factor, params.tenure_spread) != (None, None):
        raise InputError(f"tenure_factor and tenure_spread of {params.name} only apply to colouring")


class Dgls(_Guided, name="dgls"):
    """Distance-Guided Local Search: several runs inside each good sphere (Porumbel and Hao, 2020)."""

    runs_per_sphere: int = parameter(3, "runs from each centre", whole_number, 1)
    ranking: Literal["spread", "fifo"] | None = choice(
        None, "among equal centres: spread (the most distant first) or fifo", "spread", "fifo"
    )
    max_run_steps: int | None = parameter(None, "against stagnation: a limit on a run", whole_number, 1)
    avoid_near: bool | None = choice(None, "against stagnation: no new centre near the old", True, False)
    repel_after: int | None = parameter(None, "against stagnation: steps before repulsion", whole_number, 1)
    eager: bool = choice(False, "move to a better centre at once", True, False)
    restart_steps: int | None = parameter(
        None, "fruitless steps before a restart; unset, the paper's", whole_number, 1
    )
    queue_size: int = parameter(20, "centres to remember", whole_number, 1, 10**6)


class _Archiving(_Guided):
    threshold: float | None = parameter(
        None, "a lower cost is of high quality; unset, it adapts", real_number
    )
    archive_size: int = parameter(200_000, "spheres to remember", whole_number, 1, 10**6)


class TsDiv(_Archiving, name="ts-div"):
    """Tabu search that remembers spheres and pushes on to new ones (Porumbel's thesis, section 4.2)."""

    restart_steps: int = parameter(40_000_000, "steps between restarts", whole_number, 1)


class TsInt(_Archiving, name="ts-int"):
    """Searches the spheres around good solutions until they are clear (Porumbel's thesis, section 4.3)."""

    first_runs: int = parameter(15, "runs from each centre", whole_number, 1)
    runs_per_exit: int = parameter(10, "further runs for each new exit", whole_number, 1)
    max_run_steps: int = parameter(100_000, "a limit on a run", whole_number, 1)
    start: Literal["ts-div", "tabu", "legal"] = choice(
        "ts-div", "from ts-div's archive, tabu's best, or the legal answer", "ts-div", "tabu", "legal"
    )
    scouting_steps: int = parameter(40_000_000, "steps of ts-div or tabu search before it", whole_number, 1)


class EvoDiv(_Guided, name="evo-div"):
    """Memetic search whose individuals keep their distance, with WIPX (Porumbel's thesis, chapter 5)."""

    population: int = parameter(20, "individuals", whole_number, 2, 200)
    parents: int | None = parameter(None, "of each child; unset, by the size of a class", whole_number, 2, 4)
    child_steps: int = parameter(100_000, "tabu steps for each child", whole_number, 1)
    max_rejections: int = parameter(50, "rejected children before mutation starts", whole_number, 0)
    crossover: Literal["wipx", "basic"] = choice(
        "wipx", "wipx, or basic: the largest class of two parents", "wipx", "basic"
    )
    independent_sets: bool = choice(False, "inherit only classes without conflicts", True, False)
    evaluation: Literal["degree", "conflicts"] = choice(
        "degree", "what breaks the tabu search's ties: degree or conflicts", "degree", "conflicts"
    )


class Exact(Method, name="exact"):
    """A complete search, for a proof. It gives up on an instance that is too large."""


class DlsMc(Method, name="dls-mc"):
    """Grows and swaps a clique, steered by penalties on vertices (Pullan and Hoos, 2006)."""

    penalty_delay: int | None = parameter(
        None, "rounds for a penalty to fade; unset, it adapts", whole_number, 1
    )


class Sbts(Method, name="sbts"):
    """Swap-based tabu search on independent sets (Jin's thesis, chapter 7)."""

    restart_steps: int = parameter(10_000, "swaps between restarts", whole_number, 1)


class CoverWeighting(Method, name="weighting"):
    """Exchanges the vertices of a cover while uncovered edges gain weight (after NuMVC; Cai et al., 2013)."""


class Annealing(Method, name="annealing"):
    """Simulated annealing, in ever longer cycles."""


class SwapTabu(Method, name="tabu"):
    """Tabu search that swaps a vertex of the subgraph for one outside (Porumbel and Hao, 2020)."""


class Masc(Method, name="masc"):
    """Memetic search with a tabu search on Kempe chains and single moves (Jin's thesis, chapter 3)."""

    population: int = parameter(10, "individuals", whole_number, 4, 1000)
    generations: int = parameter(50, "children before a restart", whole_number, 1)
    child_steps: int = parameter(10_000, "tabu steps for each child", whole_number, 1)
    chain_patience: int = parameter(500, "fruitless exchanges before a turn of moves", whole_number, 1)
    move_patience: int = parameter(1000, "fruitless moves before a turn of exchanges", whole_number, 1)
    perturb_after: int = parameter(4000, "fruitless steps before a perturbation", whole_number, 1)


class _DoublePhase(Method):
    population: int = parameter(20, "individuals", whole_number, 4, 1000)
    patience: int = parameter(10, "fruitless moves before a perturbation", whole_number, 1)
    perturbations: int = parameter(10_000, "for each child", whole_number, 1)


class Hsa(_DoublePhase, name="hsa"):
    """Memetic search with two crossovers, through conflicts and back (Jin's thesis, chapter 4)."""


class Extraction(_DoublePhase, name="extraction"):
    """Packs largest independent sets, as EXSCOL does (Wu and Hao, 2012), and leaves the rest to HSA."""

    pool: int = parameter(2000, "sets to choose each packing from", whole_number, 1, 5000)
    residual: int = parameter(200, "vertices that are left to HSA", whole_number, 0)


class Lhs(Method, name="lhs"):
    """Builds a plan in a learnt order, and repairs dead ends by tabu search (Jin's thesis, chapter 5)."""

    patience: int = parameter(10_000, "fruitless steps that end a tabu run", whole_number, 1)
    repair_runs: int = parameter(50, "tabu runs before a repair fails", whole_number, 1)


class _SetTabu(Method):
    delta: float = parameter(10, "half the tabu steps for each faulty colour", real_number, 0, 1000)
    restart_steps: int = parameter(
        300, "steps for each demanded colour before a restart", whole_number, 1, 10**9
    )


class SlotTabu(_SetTabu, name="tabu"):
    """Tabu search that changes one colour of one vertex (Chiarandini, Dumitrescu and Stützle, 2008)."""


class TsR(_SetTabu, name="ts-r"):
    """That tabu search, with the exact reassignment of all the colours of a vertex."""

    starred: bool = choice(False, "if no faulty vertex can be reassigned, take a random one", True, False)


class SlotWeighting(Method, name="weighting"):
    """Tabu search in which the separations that keep breaking weigh more."""


class TsVlsn(Method, name="ts-vlsn"):
    """Tabu search that leaves plateaus by cyclic exchanges (Chiarandini, Dumitrescu and Stützle, 2008)."""

    label_limit: int = parameter(50, "paths of each length that grow; 0 for all", whole_number, 0, 10_000)
    tenure_factor: float = parameter(0.5, "tabu steps for each faulty vertex", real_number, 0, 100)


class Ils(Method, name="ils"):
    """Iterated local search on the order of the streets (Porumbel and Hao, 2020)."""

    reach: int = parameter(100, "places that a street may be carried; 1 in the paper", whole_number, 1, 10**6)
    patience: float = parameter(
        1, "fruitless tries for each street that end a descent", real_number, 0.01, 1e6
    )
    pool: int = parameter(1000, "trips to remember", whole_number, 1, 10**6)
    tolerance: float = parameter(
        0.01, "how much worse, as a share, a local optimum may be to go on from", real_number, 0
    )


class LinKernighan(Method, name="lin-kernighan"):
    """Moves of variable depth, chained by double bridges (Lin and Kernighan, 1973)."""


class Eax(Method, name="eax"):
    """A population of tours, crossed by edge assembly and kept diverse (Nagata and Kobayashi, 2013)."""


class Dynasearch(Method, name="dynasearch"):
    """The best set of independent 2-exchanges, by dynamic programming, iterated (Congram, 2000)."""
