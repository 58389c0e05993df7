"""Sums and bounds beside CP-SAT's, and beside HSA's means in two hours (Jin's thesis, table 4.2)."""

from common import instance, print_header, print_row
from cp_sat import least_sum

import kempe

SECONDS = 10
THESIS = {
    "DSJC125.5": "1,012 (549)",
    "DSJC500.5": "11,063 (2,896)",
    "DSJR500.5": "25,684 (22,974 at best)",
    "homer": "1,152 (1,129)",
    "queen12_12": "947 (936)",
}

if __name__ == "__main__":
    print_header("Graph", "HSA in the thesis", f"CP-SAT, {SECONDS} s", f"Kempe, {SECONDS} s")
    for name, published in THESIS.items():
        result = kempe.sum_color(graph := instance(name), time_limit=SECONDS)
        print_row([name, published, least_sum(graph, SECONDS), f"{result.value:,} ({result.bound:,})"])
