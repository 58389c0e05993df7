"""Which generators each sum colouring method runs, and `auto`'s portfolio of them."""

from functools import partial

from kempe import methods
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from .bounds.clique_cover import annealed_covers
from .bounds.counting import prove_by_class_size, prove_by_clique, prove_by_hsa
from .bounds.exhaustive import exhaust
from .goal import LeastSum
from .methods.elite import Elite
from .methods.extraction import extraction
from .methods.few_colors import use_few_colors
from .methods.from_sets import SetBuilder, new_extractors
from .methods.hsa import hsa
from .methods.masc import masc
from .methods.memetic import Breeder

METHODS = (methods.Auto, methods.Masc, methods.Hsa, methods.Extraction)
SMALL = 30  # Vertices.


def arms(goal: LeastSum, method: Method) -> list[Arm]:
    covers = proof("cliques", partial(annealed_covers, goal), prior=0.05, assured=0.02)
    proofs = [
        proof("class size", lambda _: prove_by_class_size(goal), prior=0.05),
        proof("clique", lambda _: prove_by_clique(goal), prior=0.01),
    ]
    match method:
        case methods.Masc():
            return [Arm(method.name, partial(masc, goal, method)), covers, *proofs]
        case methods.Extraction():
            return [Arm(method.name, partial(extraction, goal, method)), covers, *proofs]
        case methods.Hsa():
            bound = Arm(
                "hsa's bound", partial(prove_by_hsa, goal, method), assured=0.1, prior=0.1, single=True
            )
            return [Arm(method.name, partial(hsa, goal, method)), bound, *proofs]
    return _auto(goal)


def _auto(goal: LeastSum) -> list[Arm]:
    """Return `auto`'s portfolio, in which most of the time is shared out in advance.

    Sums improve in many small steps, which would earn the quickest search all the time.
    """
    graph = goal.graph
    elite = Elite(goal)
    head_start = 0.1 if graph.size <= SMALL else 0.0
    breeder, few_colors = partial(Breeder, goal, elite), partial(use_few_colors, goal, elite)
    builder = partial(SetBuilder, goal, elite, new_extractors())
    return [
        proof("cliques", lambda rng: waning(annealed_covers(goal, rng)), prior=0.1, assured=0.04),
        Arm("short runs", lambda rng: breeder(rng).breed(growth=0.003), assured=0.07),
        Arm("long runs", lambda rng: breeder(rng).breed(growth=0.15), assured=0.1),
        Arm("few colours", lambda rng: waning(few_colors(rng)), prior=0.2, assured=0.07, single=True),
        proof("class size", lambda _: waning(prove_by_class_size(goal)), prior=0.1, assured=0.04),
        proof("exhaustive", lambda _: waning(exhaust(goal), patience=1), head_start=head_start),
        Arm("sets", lambda rng: builder(rng).build(), prior=0.3, assured=0.58),
    ]
