"""Other libraries' colours and time, and Kempe's time to match them. Needs the extra `peers`."""

from statistics import median

import gcol
import igraph
import networkx as nx
import rustworkx
from common import instance, print_header, print_row, timed

import kempe

NAMES = ("DSJC250.5", "DSJC1000.5", "le450_15c", "r1000.5")
GCOL_ITERATIONS = 3000


def peers(graph: nx.Graph) -> dict[str, tuple[int, float]]:
    """Run each library's DSATUR, and GCol's tabu search. Converting the graph is not timed."""
    rust, fast = rustworkx.networkx_converter(graph), igraph.Graph.from_networkx(graph)
    saturation = rustworkx.ColoringStrategy.Saturation
    calls = {
        "NetworkX": lambda: nx.greedy_color(graph, "DSATUR").values(),
        "rustworkx": lambda: rustworkx.graph_greedy_color(rust, strategy=saturation).values(),
        "igraph": lambda: fast.vertex_coloring_greedy("dsatur"),
        "GCol": lambda: gcol.node_coloring(graph, opt_alg=2, it_limit=GCOL_ITERATIONS).values(),
    }
    outcomes = {name: timed(call) for name, call in calls.items()}
    return {name: (len(set(colors)), seconds) for name, (colors, seconds) in outcomes.items()}


def main() -> None:
    print_header("Graph", "NetworkX", "rustworkx", "igraph", "GCol", "Kempe in 10 s")
    for name in NAMES:
        graph = instance(name)
        ours, cells = kempe.color(graph), []
        for colors, seconds in peers(nx.Graph(graph.edges())).values():
            match = median(timed(kempe.color, graph, target=colors, seed=seed)[1] for seed in range(3))
            cells.append(f"{colors} in {seconds:.3f} s ({match:.3f} s)")
        print_row([name, *cells, ours.value])


if __name__ == "__main__":
    main()
