"""The clusters of good colourings, and a tree of spheres, for the docs. Needs the extra `plot`."""

from pathlib import Path

from common import instance
from matplotlib import pyplot

from kempe import landscape, plot

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"

graph = instance("DSJC250.5")
samples = [landscape.sample(graph, 28, seed=seed) for seed in range(3)]
print("Cluster diameters:", [landscape.cluster_diameter(sample.distances) for sample in samples])

figure, (left, right) = pyplot.subplots(1, 2, figsize=(11, 4.2), layout="constrained")
plot.solution_map(samples[0], left)
plot.distance_histogram(samples[0], right)
figure.savefig(PICTURES / "clusters.png", dpi=80)
plot.solution_map(landscape.sphere_tree(graph, 28, count=60)).figure.savefig(PICTURES / "spheres.png", dpi=80)
