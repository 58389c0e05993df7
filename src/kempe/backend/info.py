"""What NetworkX reads of the backend at each `import networkx`, so this file imports nothing heavy."""

from typing import Any

SEARCHED = "Searches for as long as `nx.config.backends.kempe` allows."
STARTED = "Starts from NetworkX's answer, and improves it by local search."
NOTES = {
    "greedy_color": f"{STARTED} Declines a strategy of your own.",
    "max_weight_clique": "Warns if the time limit ends the search before the clique is proven heaviest.",
    "max_clique": SEARCHED,
    "large_clique_size": SEARCHED,
    "maximum_independent_set": SEARCHED,
    "min_weighted_vertex_cover": STARTED,
    "traveling_salesman_problem": f"{SEARCHED} Declines a method of your own, and a method's arguments.",
    "christofides": f"{SEARCHED} Declines a `tree`.",
    "greedy_tsp": SEARCHED,
    "asadpour_atsp": SEARCHED,
    "simulated_annealing_tsp": f"{SEARCHED} Declines any other schedule or move than the default.",
    "threshold_accepting_tsp": f"{SEARCHED} Declines any other schedule or move than the default.",
}


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "kempe",
        "project": "kempe",
        "package": "kempe",
        "short_summary": "Local search for colourings, cliques, independent sets, covers and tours.",
        "default_config": {"time_limit": 10.0, "patience": None, "seed": 0, "workers": None},
        "functions": {name: {"additional_docs": note} for name, note in NOTES.items()},
    }
