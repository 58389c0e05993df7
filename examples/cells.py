"""Channels for a network of hexagonal cells. Give a file name to save a picture."""

import itertools
import math
import sys

import networkx as nx

import kempe

RINGS = 2
SEPARATION = {
    0: 5,
    1: 2,
    2: 1,
}  # By the steps between two cells: the nearer, the further apart their channels.


def steps(a, b):
    return max(abs(a[0] - b[0]), abs(a[1] - b[1]), abs(sum(a) - sum(b)))


cells = [
    cell for cell in itertools.product(range(-RINGS, RINGS + 1), repeat=2) if steps(cell, (0, 0)) <= RINGS
]
network = nx.Graph()
network.add_nodes_from(
    (cell, {"demand": 4 - steps(cell, (0, 0))}) for cell in cells
)  # The centre is busiest.
for a, b in itertools.combinations_with_replacement(cells, 2):
    network.add_edge(a, b, separation=SEPARATION.get(steps(a, b), 0))

plan = kempe.bandwidth_color(network, fixed={(0, 0): 1}, time_limit=2)
print(f"{plan.value} channels, and at least {plan.bound} are needed; the centre has {plan.solution[0, 0]}")

if sys.argv[1:]:
    from matplotlib import patches, pyplot

    ax = pyplot.figure(figsize=(5, 4.5), layout="constrained").add_subplot(aspect="equal")
    for (q, r), channels in plan.solution.items():
        centre = math.sqrt(3) * (q + r / 2), 1.5 * r
        shade = pyplot.cm.YlGnBu(0.6 * channels[0] / plan.value)
        ax.add_patch(patches.RegularPolygon(centre, 6, radius=1, facecolor=shade, edgecolor="0.4"))
        ax.text(*centre, "\n".join(map(str, channels)), ha="center", va="center", fontsize=9)
    ax.autoscale()
    ax.set_axis_off()
    ax.figure.savefig(sys.argv[1], dpi=80)
