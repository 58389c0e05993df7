"""`near` and `alternatives` on instances too large to enumerate, and with the other options."""

import functools
import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import kempe
from kempe import distances
from kempe.distances.spaced import SpacedArchive

SEEDED = {"max_steps": 20_000, "workers": 1}


@functools.cache
def changed_graph():
    """Return a graph with three new edges inside the classes of its earlier colouring, and that."""
    graph = nx.gnp_random_graph(200, 0.05, 0)
    earlier = kempe.color(graph, target=6, workers=1)
    graph.add_edges_from(members[:2] for members in earlier.classes()[:3])
    return graph, earlier


def test_a_few_new_edges_take_a_few_changes_which_are_proven_to_be_the_fewest():
    graph, earlier = changed_graph()
    result = kempe.color(graph, near=earlier, workers=1)
    assert result.stopped == "complete"
    assert result.value == earlier.value
    assert 3 <= len(result.changes) == result.fewest_changes < 10
    assert [(move.before, move.after) for move in result.moves] == [
        (earlier.solution[vertex], result.solution[vertex]) for vertex in result.changes
    ]
    assert kempe.verify(graph, result)


def test_an_answer_that_still_holds_is_returned_as_it_is_with_its_names():
    colors = {vertex: 10 * (vertex % 3) + 5 for vertex in range(3000)}
    result = kempe.color(nx.path_graph(3000), near=colors)
    assert (result.solution, result.changes, result.value, result.bound) == (colors, [], 3, 2)
    assert not result.optimal


def test_a_colouring_takes_a_further_colour_only_if_it_must():
    result = kempe.color(nx.cycle_graph(101), near=[vertex % 2 for vertex in range(101)])
    assert (result.value, len(result.changes), result.optimal) == (3, 1, True)


def test_a_run_repeats():
    graph, earlier = changed_graph()
    for options in ({"near": earlier, "max_changes": 30}, {"alternatives": 2, "within": 0.3}):
        one, other = (
            kempe.sum_color(graph, **options, **SEEDED)
            if "near" not in options
            else kempe.color(graph, **options, **SEEDED)
            for _ in range(2)
        )
        assert [each.solution for each in (one, *one.alternatives)] == [
            each.solution for each in (other, *other.alternatives)
        ]


def test_only_answers_within_the_limit_are_announced():
    graph, earlier = changed_graph()
    seen = []
    kempe.color(graph, near=earlier, max_changes=3, on_improve=seen.append, **SEEDED)
    assert seen
    assert all(len(result.changes) <= 3 for result in seen)


def test_new_pupils_go_where_they_even_out_the_classes():
    rng = random.Random(0)
    pupils = {"name": [f"p{number}" for number in range(60)], "mark": [rng.randrange(100) for _ in range(60)]}
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame(pupils)
    earlier = kempe.group(table[:54], 3, balance="mark", **SEEDED)
    result = kempe.group(table, 3, balance="mark", near=earlier, **SEEDED)
    placings = set(itertools.permutations([1, 1, 2, 2, 3, 3]))
    plans = (earlier.solution | dict(zip(pupils["name"][54:], own, strict=True)) for own in placings)
    best = min(kempe.verify(table, plan, "group", groups=3, balance="mark").value for plan in plans)
    assert (result.changes, result.value) == ([], best)


def test_a_balanced_colouring_stays_balanced():
    earlier = [vertex % 3 for vertex in range(30)]
    result = kempe.color(nx.Graph([*nx.cycle_graph(30).edges, (0, 3)]), near=earlier, balanced=True, **SEEDED)
    assert list(map(len, result.classes())) == [10, 10, 10]
    assert len(result.changes) <= 6


def test_both_largest_cliques_of_a_large_graph_are_found():
    graph = nx.gnm_random_graph(3000, 9000, 0)
    planted = [range(10), range(2000, 2010)]
    graph.add_edges_from(pair for members in planted for pair in itertools.combinations(members, 2))
    result = kempe.max_clique(graph, alternatives=1, within=0)
    assert sorted(sorted(each.solution) for each in (result, *result.alternatives)) == list(
        map(list, planted)
    )


def test_the_petersen_graph_has_twenty_colourings():
    with pytest.warns(kempe.KempeWarning, match="found 19 of 50 .* no other answer"):
        result = kempe.color(nx.petersen_graph(), alternatives=50, min_distance=1, within=0, time_limit=1e6)
    assert all(each.optimal for each in result.alternatives)


def test_alternatives_differ_in_a_tenth_of_the_items():
    graph, _ = changed_graph()
    result = kempe.sum_color(graph, alternatives=3, max_steps=200_000, workers=1)
    answers = [result, *result.alternatives]
    assert len(answers) == 4
    assert (
        min(distances.partition(a.solution, b.solution) for a, b in itertools.combinations(answers, 2)) >= 20
    )
    assert all(kempe.verify(graph, each) and each.value <= 1.05 * result.value for each in answers)


def test_the_alternatives_of_a_revision_keep_to_its_changes():
    graph, earlier = changed_graph()
    result = kempe.color(
        graph, near=earlier, max_changes=12, alternatives=2, min_distance=4, within=0.5, **SEEDED
    )
    assert len(result.alternatives) == 2
    for each in result.alternatives:
        assert each.changes == [
            vertex for vertex in graph if each.solution[vertex] != earlier.solution[vertex]
        ]
        assert len(each.changes) <= 12


def test_a_checkpoint_keeps_the_revision_and_knows_its_earlier_answer(tmp_path):
    graph, earlier = changed_graph()
    first = kempe.color(graph, near=earlier, checkpoint=tmp_path / "run", **SEEDED)
    resumed = kempe.color(graph, near=earlier, checkpoint=tmp_path / "run", max_steps=0)
    assert resumed.solution == first.solution
    for other in ({}, {"near": earlier, "max_changes": 9}, {"near": first}):
        with pytest.raises(kempe.InputError, match="another instance"):
            kempe.color(graph, checkpoint=tmp_path / "run", **other, **SEEDED)


def test_a_checkpoint_keeps_the_alternatives_through_a_run_without_them(tmp_path):
    graph, _ = changed_graph()
    solve = functools.partial(kempe.sum_color, graph, checkpoint=tmp_path / "run", workers=1)
    first = solve(alternatives=2, max_steps=20_000)
    assert solve(max_steps=0).alternatives == ()
    resumed = solve(alternatives=2, max_steps=0)
    assert [each.solution for each in resumed.alternatives] == [each.solution for each in first.alternatives]


def test_islands_revise_and_give_alternatives():
    graph, earlier = changed_graph()
    with ThreadPoolExecutor(2) as executor:
        revised = kempe.color(graph, near=earlier, executor=executor, time_limit=60)
        choice = kempe.sum_color(graph, alternatives=2, executor=executor, max_steps=40_000)
    assert (revised.stopped, revised.fewest_changes) == ("complete", len(revised.changes))
    assert len(choice.alternatives) == 2


@pytest.mark.parametrize(
    ("solve", "options", "cause"),
    [
        (kempe.color, {"max_changes": 1}, "max_changes needs near"),
        (kempe.color, {"within": 0.1}, "within needs alternatives"),
        (kempe.color, {"alternatives": 1, "min_distance": 0}, "min_distance"),
        (kempe.color, {"near": [0, 1], "method": "dsatur"}, "must be auto"),
        (kempe.color, {"near": {"x": 0}}, "nothing that exists"),
        (kempe.sum_color, {"near": [1, 2]}, "does not take near"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(solve, options, cause):
    with pytest.raises(kempe.InputError, match=cause):
        solve([(0, 1)], **options)


def test_only_a_new_best_answer_takes_the_places_of_several():
    archive = SpacedArchive(3, lambda one, other: abs(one - other), least_distance=2, within=0.5)
    offers = [(10, 0), (12, 10), (16, 20), (13, 12), (11, 11), (11, 13), (9, 11.5)]
    assert [archive.offer(*offer) for offer in offers] == [True, True, False, True, False, True, True]
    assert archive.members == [(9, 11.5), (10, 0)]


def test_an_answer_that_a_departed_member_kept_out_is_taken():
    streets = [("n1", "n0", 1, 1), ("n2", "n1", 8, 1), ("n3", "n1", 6, 1), ("n4", "n1", 4, 2)]
    with pytest.warns(kempe.KempeWarning, match="no other answer"):
        result = kempe.route(
            streets, depot="n0", capacity=6, alternatives=6, min_distance=2, within=1, workers=1
        )
    assert [each.value for each in (result, *result.alternatives)] == [38, 40, 40, 40, 44]


def test_named_slots_and_groups_do_not_fit_numbered_ones():
    with pytest.raises(kempe.InputError, match=r"such as 'Mon'.* name them with slots="):
        kempe.timetable({"Ada": ["art", "law"]}, near={"art": "Mon", "law": "Tue"})
    with pytest.raises(kempe.InputError, match=r"such as 'Rose'.* name them with groups="):
        kempe.group(["Ada", "Bo"], size=1, near={"Ada": "Rose", "Bo": "Lily"})


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.filterwarnings("ignore:found")
def test_all_largest_cliques_of_a_graph_are_listed(seed):
    graph = nx.gnp_random_graph(90, 0.45, seed)
    cliques = sorted(map(sorted, nx.find_cliques(graph)))
    largest = [clique for clique in cliques if len(clique) == max(map(len, cliques))]
    options = {"alternatives": 1000, "min_distance": 1, "within": 0, "time_limit": 1e6}
    for result in (
        kempe.max_clique(graph, **options),
        kempe.max_independent_set(nx.complement(graph), **options),
    ):
        assert sorted(sorted(each.solution) for each in (result, *result.alternatives)) == largest


def test_an_empty_graph_has_one_answer():
    for solve in (kempe.color, kempe.star_color, kempe.max_clique):
        with pytest.warns(kempe.KempeWarning, match="no other answer"):
            assert solve(nx.Graph(), alternatives=1).alternatives == ()


def test_a_better_answer_among_the_alternatives_becomes_the_best_and_is_announced():
    graph = nx.gnp_random_graph(100, 0.3, seed=1)
    seen = []
    options = {"alternatives": 1, "min_distance": 2, "max_steps": 20_000, "workers": 1, "seed": 0}
    result = kempe.sum_color(graph, on_improve=seen.append, **options)
    assert len(seen[-1].alternatives) == 1
    assert seen[-1].value == result.value == result.history[-1].value <= result.alternatives[0].value
