import json
import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.spatial.distance import cdist
from support import conflicts, run_kempe, write_dimacs

import kempe
from kempe import landscape, plot
from kempe.distances import partition
from kempe.methods import TsInt

GRAPH = nx.gnp_random_graph(60, 0.5, seed=0)
GRAPH.add_edge(0, 60)


def test_scaling_recovers_points_in_space_and_reports_what_a_plane_loses():
    points = np.random.default_rng(0).random((30, 3))
    distances = cdist(points, points)
    solid, flat = landscape.embed(distances, 3), landscape.embed(distances, 2)
    assert np.allclose(cdist(solid.points, solid.points), distances)
    lost = np.linalg.norm(distances - cdist(flat.points, flat.points)) / np.linalg.norm(distances)
    assert solid.stress < 1e-6 < flat.stress == pytest.approx(lost)


def test_only_two_humps_give_a_cluster_diameter():
    cloud = np.random.default_rng(0).random((100, 20))
    clusters = cloud + 5 * np.eye(20)[np.arange(100) % 4]
    assert landscape.cluster_diameter(cdist(cloud, cloud)) is None
    assert 2 < landscape.cluster_diameter(cdist(clusters, clusters)) < 3


def test_fitness_distance_correlation():
    places = np.arange(6.0)
    distances = np.abs(places - places[:, None])
    assert landscape.fitness_distance_correlation(places, distances) == pytest.approx(1)
    assert landscape.fitness_distance_correlation([0, 5, 4, 3, 2, 1], distances) == pytest.approx(-1)
    assert landscape.fitness_distance_correlation(np.ones(6), distances) is None


@pytest.mark.parametrize("distances", [[[0, 1], [2, 0]], [1, 2], [], "far", [[0, np.nan], [np.nan, 0]]])
def test_what_is_no_distance_matrix_is_refused(distances):
    with pytest.raises(kempe.InputError):
        landscape.embed(distances)


@pytest.mark.parametrize("method", [None, "dgls", TsInt(scouting_steps=1000)])
def test_a_sample_holds_true_costs_and_distances(method):
    options = {"count": 20, "max_steps": 200_000}
    sample = (
        landscape.sphere_tree(GRAPH, 9, method, **options)
        if method
        else landscape.sample(GRAPH, 9, **options)
    )
    assert sample.costs.tolist() == [conflicts(GRAPH, colors) for colors in sample.solutions]
    assert sample.distances[0].tolist() == [
        partition(sample.solutions[0], colors) for colors in sample.solutions
    ]
    assert np.all(sample.parents < np.arange(len(sample.parents)))
    assert (sample.parents.max() >= 0) == bool(method)


def test_plots_draw_on_the_given_axes():
    result, tree = kempe.color(GRAPH, max_steps=10_000), landscape.sphere_tree(GRAPH, 9, count=10)
    assert plot.convergence(result, Figure().add_subplot()).lines[0].get_ydata()[-1] == result.value
    assert len(plot.solution_map(tree, Figure().add_subplot()).lines) == 9


def test_without_matplotlib_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(kempe.KempeError, match=r"kempe\[plot\]"):
        plot.convergence(kempe.color([(1, 2)]))


def test_the_command_writes_figures_and_pictures(tmp_path):
    graph, folder = write_dimacs(tmp_path / "g.col", GRAPH), tmp_path / "new" / "maps"
    flags = ["-k", 9, "-o", folder, "-o", tmp_path / "copy", "--count", 30, "--steps", 9000]
    assert run_kempe("landscape", graph, *flags).returncode == 0
    assert len(list((tmp_path / "copy").iterdir())) == 7
    assert json.loads((folder / "summary.json").read_text())["solutions"] == 30
    assert len(list(folder.glob("*.png"))) == 5
    assert run_kempe("landscape", graph, "-k", 50, "-o", folder).returncode == 2
