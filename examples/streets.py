"""Gritting trips for a small town. Give a file name to save a picture."""

import math
import random
import sys

import networkx as nx

import kempe

rng = random.Random(1)
town = nx.grid_2d_graph(9, 6)
corners = {(x, y): (x + rng.uniform(-0.2, 0.2), y + rng.uniform(-0.2, 0.2)) for x, y in town}
for u, v, street in town.edges(data=True):
    street["length"] = 100 * math.dist(corners[u], corners[v])
    street["demand"] = street["length"] if rng.random() < 0.6 else 0  # The metres to grit.

plan = kempe.route(town, depot=(4, 2), capacity=1500, time_limit=1)
for number, trip in enumerate(plan.trips, 1):
    print(f"trip {number}: grits {trip.load:.0f} m and drives {trip.cost:.0f} m")
if sys.argv[1:]:
    kempe.plot.trips(plan, streets=town, positions=corners).figure.savefig(sys.argv[1], dpi=80)
