"""What the pictures of answers hold."""

import io
import itertools
import math

import igraph
import networkx as nx
import numpy as np
import pytest
from instances import SOLVERS
from matplotlib.figure import Figure

import kempe
from kempe import plot

PICTURES = {
    **dict.fromkeys(("color", "k-color", "sum-color", "star-color"), plot.coloring),
    **dict.fromkeys(("clique", "independent-set", "vertex-cover", "densest-subgraph"), plot.vertex_set),
    **dict.fromkeys(("bandwidth-color", "k-bandwidth-color"), plot.channels),
    "edge-color": plot.edge_coloring,
    "timetable": plot.timetable,
    "tour": plot.tour,
    "group": lambda _, result, ax: plot.groups(result, ax),
    "route": lambda streets, result, ax: plot.trips(result, ax, streets=streets),
}
CORNERS = {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0, 3)}


def drawn(picture, *arguments, **keywords):
    ax = picture(*arguments, Figure(layout="constrained").add_subplot(), **keywords)
    ax.figure.savefig(io.BytesIO())
    return ax


def dots(ax):
    scattered = (each for each in ax.collections if type(each).__name__ == "PathCollection")
    return [each.get_offsets().tolist() for each in scattered]


def texts(ax):
    return [each.get_text() for each in ax.texts]


@pytest.mark.parametrize("problem", SOLVERS)
def test_every_problem_has_a_picture_with_its_value(problem):
    result = SOLVERS[problem](max_steps=3000, workers=1)
    title = drawn(PICTURES[problem], SOLVERS[problem].args[0], result).get_title()
    assert float(title.split(": ")[1].split()[0].replace(",", "")) == pytest.approx(result.value)


@pytest.mark.parametrize("size", [0, 1, 2, 100, 3000])
@pytest.mark.parametrize(
    "solve", ["color", "edge_color", "max_clique", "max_independent_set", "bandwidth_color"]
)
def test_graphs_of_any_size_are_drawn_with_few_labels(solve, size):
    graph = nx.gnm_random_graph(size, size, seed=1)
    result = getattr(kempe, solve)(graph, max_steps=100, workers=1)
    ax = drawn(PICTURES[result.problem], graph, result)
    assert len(ax.texts) <= 80
    assert f": {result.value:,}" in ax.get_title()


@pytest.mark.parametrize("cities", [{}, {"a": (1, 1)}, {"a": (1, 1), "b": (1, 1)}, [[0.0]]])
def test_tours_without_a_choice_are_drawn(cities):
    assert "length: 0" in drawn(plot.tour, cities, kempe.tour(cities)).get_title()


def square(**attributes):
    graph = nx.cycle_graph(CORNERS)
    for name, values in attributes.items():
        nx.set_node_attributes(graph, dict(zip(CORNERS, values, strict=True)), name)
    return graph


XS, YS = zip(*CORNERS.values(), strict=True)


@pytest.mark.parametrize(
    ("graph", "write"),
    [
        (square(pos=CORNERS.values()), None),
        (square(Longitude=XS, Latitude=YS), None),
        (igraph.Graph([(0, 1), (1, 2), (2, 3)], vertex_attrs={"x": XS, "y": YS}), None),
        (square(x=XS, y=YS), nx.write_graphml),
        (square(x=XS, y=YS), nx.write_pajek),
        (square(pos=CORNERS.values()), nx.write_gml),
        (square(graphics=[{"x": x, "y": y} for x, y in CORNERS.values()]), nx.write_gml),
    ],
)
@pytest.mark.filterwarnings("ignore:Node attribute")
def test_the_inputs_coordinates_are_used(graph, write, tmp_path):
    if write:
        write(graph, graph := tmp_path / "graph")
    classes = dots(drawn(plot.coloring, graph, kempe.color(graph)))
    assert sorted(classes) == [[[0, 0], [4, 3]], [[4, 0], [0, 3]]]


def test_coordinates_that_are_partial_or_all_alike_are_not_used():
    partial = square()
    partial.nodes["a"]["pos"] = (9, 9)
    for graph in (partial, square(x=[0] * 4, y=[0] * 4)):
        points = np.vstack(dots(drawn(plot.coloring, graph, kempe.color(graph))))
        assert np.hypot(*points.T) == pytest.approx(1)


def test_the_chosen_stand_out_from_the_rest():
    graph = square(pos=CORNERS.values())
    result = kempe.max_independent_set(graph, include=["b"])
    assert dots(drawn(plot.vertex_set, graph, result)) == [[[0, 0], [4, 3]], [[4, 0], [0, 3]]]


def test_a_conflict_shows_its_cost():
    dislikes = [("a", "b", 75), ("b", "c", 25), ("c", "a", 95)]
    ax = drawn(plot.coloring, dislikes, kempe.k_color(dislikes, 2, edge_weight=True), edge_weight=True)
    assert {"25", "75", "95"} & set(texts(ax)) == {"25"}


def test_channels_that_are_too_close_are_joined():
    masts = [("a", "b", 5), ("b", "c", 1)]
    ax = drawn(plot.channels, masts, kempe.k_bandwidth_color(masts, 3, fixed={"a": 1}), k=3)
    assert ax.lines[0].get_xydata()[1:3].tolist() == [[1, 0], [3, 1]]


@pytest.mark.parametrize(
    ("terms", "legs"), [({}, 4), ({"closed": False}, 3), ({"start": "a", "end": "c"}, 3)]
)
def test_a_path_is_not_drawn_closed_even_without_its_terms(terms, legs):
    line = drawn(plot.tour, CORNERS, kempe.tour(CORNERS, **terms)).lines[0]
    assert np.isfinite(line.get_xdata()).sum() == 2 * legs


def test_a_tour_round_the_date_line_does_not_cross_the_map():
    islands = {"a": (-17, 178), "b": (-14, -172), "c": (-21, -175)}
    ax = drawn(plot.tour, islands, kempe.tour(islands, format="lat-lon"), format="lat-lon")
    assert np.ptp(ax.get_xlim()) < 20


def test_cities_without_coordinates_are_placed_by_their_distances(saved):
    matrix = np.array([[math.dist(a, b) for a in CORNERS.values()] for b in CORNERS.values()], int)
    [points] = dots(drawn(plot.tour, matrix, kempe.tour(matrix, format="matrix"), format="matrix"))
    sides = sorted(itertools.starmap(math.dist, itertools.pairwise([*points, points[0]])))
    assert sides[-1] / sides[0] == pytest.approx(4 / 3, 0.01)
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"
    file = saved(head + "1 2 3\nDISPLAY_DATA_SECTION\n1 5 5\n2 6 5\n3 5 9\nEOF\n")
    assert sorted(*dots(drawn(plot.tour, file, kempe.tour(file)))) == [[5, 5], [5, 9], [6, 5]]


def test_labels_are_plain_short_and_apart():
    graph = nx.path_graph([r"$\broken{$", "line\nbreak", "long " * 99, *(f"vertex {n}" for n in range(30))])
    positions = {node: (place % 6, place // 6 / 9) for place, node in enumerate(graph)}
    ax = drawn(plot.vertex_set, graph, kempe.max_independent_set(graph), positions=positions)
    assert {r"$\broken{$", r"line\nbreak", "long long l…g long long "} <= set(texts(ax))
    boxes = [each.get_window_extent().padded(-1) for each in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_small_exam_is_named_too():
    takes = {student: ["mathematics"] for student in range(99)} | {99: ["ancient philosophy", "mathematics"]}
    assert "ancient philosophy (1)" in texts(drawn(plot.timetable, takes, kempe.timetable(takes, 2)))


def test_a_plain_mapping_is_still_a_colouring():
    assert len(dots(drawn(plot.coloring, [("a", "b")], {"a": 0, "b": 1}))) == 2


@pytest.mark.parametrize(
    ("picture", "keywords", "cause"),
    [
        (plot.tour, {}, "for answers to tour, not to clique"),
        (plot.vertex_set, {"colour": 1}, "a keyword of the picture"),
        (plot.vertex_set, {"positions": {1: (0, 0)}}, "vertex 2 has no position"),
    ],
)
def test_wrong_arguments_are_named(picture, keywords, cause):
    with pytest.raises(kempe.InputError, match=cause):
        drawn(picture, [(1, 2)], kempe.max_clique([(1, 2)]), **keywords)


def test_a_small_plane_is_not_taken_for_degrees():
    cities = [(10, 80), (10.5, 80), (10.5, 80.5), (10, 80.5)]
    assert drawn(plot.tour, cities, kempe.tour(cities)).get_aspect() == 1


def test_slots_are_guessed_from_the_answer_alone():
    takes, terms = {"s": ["a", "b"]}, {"allowed": {"a": [900, 1100]}}
    result = kempe.timetable(takes, [900, 1100, 1400], **terms)
    ax = drawn(plot.timetable, takes, result, **terms)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["900", "1400"]
