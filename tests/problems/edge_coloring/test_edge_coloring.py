import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import chromatic_number, examples, random_graphs, run_kempe

import kempe
from kempe.inputs.objects.libraries import edges_of_graph
from kempe.problems.edge_coloring.construction import constructed_colors


def constructed(graph):
    colors = constructed_colors(edges_of_graph(graph), simple=not graph.is_multigraph()).tolist()
    meetings = [(end, color) for edge, color in zip(graph.edges(), colors, strict=True) for end in edge]
    assert len(set(meetings)) == len(meetings)
    assert min(colors, default=0) == 0
    return max(colors, default=-1) + 1 - max((degree for _, degree in graph.degree), default=0)


@examples(300)
@given(random_graphs(30) | st.builds(nx.complete_graph, st.integers(0, 90)))
def test_a_simple_graph_takes_at_most_one_colour_above_its_degree(graph):
    assert constructed(graph) in (0, 1)


@examples(300)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(7, 12)), max_size=80))
def test_a_bipartite_multigraph_takes_exactly_its_degree(edges):
    assert constructed(nx.MultiGraph(edges)) == 0


@given(st.lists(st.permutations(range(5)).map(lambda order: tuple(order[:2])), max_size=9))
def test_multigraphs_against_brute_force(edges):
    meeting = nx.empty_graph(len(edges))
    meeting.add_edges_from((i, j) for i in meeting for j in range(i) if set(edges[i]) & set(edges[j]))
    result = kempe.edge_color(edges, time_limit=600)
    assert (result.value, result.optimal, len(result.solution)) == (
        chromatic_number(meeting),
        True,
        len(edges),
    )
    assert kempe.verify(edges, result)
    assert kempe.Result.from_json(result.to_json()) == result


@pytest.mark.parametrize(
    ("graph", "colors"),
    [
        (nx.petersen_graph(), 4),
        (nx.to_scipy_sparse_array(nx.petersen_graph()), 4),
        (nx.to_dict_of_lists(nx.path_graph(2)), 1),
        (nx.MultiGraph([(0, 1), (0, 1)]), 2),
        (nx.complete_graph(12), 11),
        (nx.complete_graph(13), 13),
        (nx.star_graph(100_000), 100_000),
        (np.ones((5, 5)) - np.eye(5), 5),
    ],
)
def test_known_chromatic_indices(graph, colors):
    result = kempe.edge_color(graph, time_limit=600)
    assert (result.value, result.optimal) == (colors, True)


def test_edges_keep_the_callers_names():
    graph = nx.MultiGraph([("a", "b", "road"), ("a", "b", "rail")])
    assert set(kempe.edge_color(graph).solution) == set(graph.edges)


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ({(1, 2): 0, (3, 2): 0}, "two edges at 2 share a colour"),
        ([[1, 2, 0]], "gives the edge (2, 3) no colour"),
        ([[1, 2, 0], [2, 3, 1], [1, 3, 2]], "more often than the graph has it"),
    ],
)
def test_verify_names_the_fault(answer, reason):
    assert reason in kempe.verify([(1, 2), (2, 3)], answer, "edge-color").reason


@pytest.mark.parametrize("name", ["a.json", "a.csv"])
def test_the_command_writes_rows_that_it_reads_back(tmp_path, name):
    (tmp_path / "g.txt").write_text("a b\na b\nb c\n")
    done = run_kempe("edge-color", "g.txt", "--json", "-o", name, cwd=tmp_path)
    assert '"solution": [["a", "b", 0], ["a", "b", 1], ["b", "c", 2]]' in done.stdout
    assert (
        run_kempe("verify", "g.txt", name, "--problem", "edge-color", cwd=tmp_path).stdout
        == "valid, with value 3\n"
    )
    assert run_kempe("edge-color", "g.txt", "--initial", name, cwd=tmp_path).returncode == 0
