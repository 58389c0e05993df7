"""The changes that `near` makes in 2 s, beside the fewest that PySAT's RC2 proves on the whole formula."""

import gzip
import itertools
import random
import tempfile
from pathlib import Path

import networkx as nx
from common import in_a_process, path_of, print_header, print_row

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.solving import read_instance
from kempe.problems.timetable.layout import layout_of
from kempe.problems.timetable.parameters import TimetableParameters
from kempe.problems.timetable.solve import TIMETABLE

SECONDS, PEER_SECONDS = 2, 30
GRAPHS = [(200, 0.05, 7, 3), (200, 0.1, 7, 3), (500, 0.02, 6, 5), (1000, 0.01, 6, 10), (1000, 0.1, 26, 5)]
SESSIONS = {
    "hec-s-92": 18,
    "car-s-91": 35,
    "kfu-s-93": 20,
    "uta-s-92": 35,
    "exam_comp_set1": None,
    "exam_comp_set2": None,
}
NEW_CLASHES = 10


def pairs_within_classes(result, count):
    pairs = [pair for members in result.classes() for pair in itertools.combinations(members, 2)]
    return random.Random(0).sample(pairs, count)


def coloring_case(size, density, k, new_edges):
    """Return the call, and the graph, the choices and the earlier colours for the peer."""
    graph = nx.gnp_random_graph(size, density, 0)
    earlier = kempe.color(graph, target=k, time_limit=60)
    graph.add_edges_from(pairs_within_classes(earlier, new_edges))
    choices = [range(earlier.value)] * size
    return (kempe.color, graph, {"near": earlier}), (
        list(graph.edges),
        choices,
        list(earlier.solution.values()),
    )


def session_case(name, slots, folder):
    """Each new clash is one new student. The peer knows nothing of rooms or rules, so it gives a bound."""
    path = path_of(name)
    earlier = kempe.timetable(path, slots, time_limit=5)
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    lines = text.splitlines()
    for student, pair in enumerate(pairs_within_classes(earlier, NEW_CLASHES), 10**6):
        if slots:
            lines.append(" ".join(f"{exam:0>4}" for exam in pair))
        else:
            for exam in pair:
                lines[1 + int(exam)] += f", {student}"
    changed = Path(folder, path.name.removesuffix(".gz"))
    changed.write_text("\n".join(lines))
    session = read_instance(TIMETABLE, changed, TimetableParameters(slots=slots), Hints())
    clashes = layout_of(session).clashes
    edges = [
        edge
        for edge in zip(clashes.tails.tolist(), clashes.graph.heads.tolist(), strict=True)
        if edge[0] < edge[1]
    ]
    choices = [row.nonzero()[0].tolist() for row in session.open_slots()]
    before = [session.slots.names.index(earlier.solution[exam]) for exam in session.exams]
    return (kempe.timetable, changed, {"slots": slots, "near": earlier}), (edges, choices, before)


def by_maxsat(edges, choices, before):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    width = 1 + max(map(max, choices))
    formula = WCNF()
    for item, own in enumerate(choices):
        formula.append([1 + item * width + choice for choice in own])
        formula.append([1 + item * width + before[item]], weight=1)
    for one, other in edges:
        for choice in set(choices[one]).intersection(choices[other]):
            formula.append([-1 - one * width - choice, -1 - other * width - choice])

    def solve():
        with RC2(formula, adapt=True, exhaust=True, minz=True) as solver:
            solver.compute()
            return solver.cost

    return solve


def cases(folder):
    for size, density, k, new_edges in GRAPHS:
        yield (
            f"G({size}, {density}) in {k} colours, {new_edges} new edges",
            coloring_case(size, density, k, new_edges),
        )
    for name, slots in SESSIONS.items():
        yield f"{name}, {NEW_CLASHES} new clashes", session_case(name, slots, folder)


if __name__ == "__main__":
    print_header("Instance", "Changes", "Proven", "Found after", "RC2")
    with tempfile.TemporaryDirectory() as folder:
        for title, ((solve, source, terms), for_peer) in cases(folder):
            result = solve(source, time_limit=SECONDS, **terms)
            peer = in_a_process(PEER_SECONDS, by_maxsat, *for_peer)
            print_row(
                [title, len(result.changes), result.fewest_changes, f"{result.seconds_to_best:.2f} s", peer]
            )
