"""Every solver against plain enumeration. `--hypothesis-profile long` tries many more instances."""

import itertools
import math
from fractions import Fraction

import enumeration
import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import random_graphs

import kempe
from kempe.problems.catalogue import solver_of

pytestmark = pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
PRECISION = Fraction(1, 10**12)
MAY_BE_MISSED = {"closed", "vehicles"}
SETS = {
    "clique": kempe.max_clique,
    "independent-set": kempe.max_independent_set,
    "vertex-cover": kempe.min_vertex_cover,
}


def amounts(largest):
    """Return a strategy of strategies, as the numbers of one instance are mostly of one kind."""
    small, huge = st.integers(0, 4), st.integers(0, 4).map(lambda less: largest - less)
    tenths, fractions = st.integers(0, 30).map(lambda count: count / 10), st.floats(0, 100)
    tiny = st.sampled_from([1e-305, 3e-305, 5e-324, 1e-20])
    kinds = [small, huge, tenths, fractions, tiny, st.integers(0, largest)]
    return st.lists(st.sampled_from(kinds), min_size=1, max_size=3).map(st.one_of)


def searches(problem):
    names = [method.name for method in solver_of(problem).methods]
    options = {
        "method": st.just("auto") | st.sampled_from(names),
        "max_steps": st.sampled_from([3000, 0, 30]),
        "seed": st.integers(0, 99),
        "workers": st.sampled_from([1, 1, 2]),
    }
    return st.fixed_dictionaries(options)


def for_some(graph, values):
    return st.dictionaries(st.sampled_from(list(graph)), values, max_size=3) if graph else st.just({})


def held_to(best, solve, instance, options, **terms):
    """Return the result, if there is one, once its claims agree with the best value."""
    try:
        result = solve(instance, **terms, **options)
    except kempe.ImpossibleError:
        assert best is None
        return None
    except kempe.NotFoundError:
        # Only a budget of steps may run out, and only under constraints that a first answer can miss.
        has_seats = any(slot["seats"] for slot in terms.get("slots", ()))
        is_tight = terms.get("fixed") or terms.get("allowed") or terms.keys() & MAY_BE_MISSED or has_seats
        assert "max_steps" in options
        assert is_tight or (solve is kempe.timetable and (best is None or options["max_steps"] < 3000))
        return None
    assert best is not None
    sense = solver_of(result.problem).sense
    exact = best == int(best) and isinstance(result.value, int) and result.problem != "tour"
    # A fractional value is rounded, and its bound may be the value itself.
    doubt = 0 if exact else PRECISION * best + Fraction(5e-324)
    assert sense * Fraction(result.value) >= sense * best - doubt
    if result.bound is not None:
        assert sense * Fraction(result.bound) <= sense * best + doubt
        assert sense * result.bound <= sense * result.value
    if not solver_of(result.problem).wants_zero:
        checked = {name: terms[name] for name in terms if name != "balanced"}
        stored = kempe.Result.from_json(result.to_json())
        assert kempe.verify(instance, stored, format=options.get("format"), **checked).reason is None
    return result


@st.composite
def listed_graphs(draw, max_size):
    graph = draw(random_graphs(max_size))
    fixed = draw(for_some(graph, st.integers(0, 4)))
    allowed = draw(for_some(graph, st.sets(st.integers(0, 4), max_size=3)))
    terms = {
        "fixed": fixed,
        "allowed": allowed,
        "distance": draw(st.sampled_from([1, 1, 2])),
        "balanced": draw(st.booleans()),
    }
    lists = allowed | {vertex: {color} & allowed.get(vertex, {color}) for vertex, color in fixed.items()}
    return graph, terms, nx.power(graph, terms["distance"]), lists


def keeps_to(lists, colors):
    return all(colors[vertex] in lists[vertex] for vertex in lists)


@given(listed_graphs(7), searches("color"))
def test_color(instance, options):
    graph, terms, conflicts, lists = instance
    if result := held_to(enumeration.fewest_colors(conflicts, lists), kempe.color, graph, options, **terms):
        colors = result.solution
        assert keeps_to(lists, colors)
        assert all(colors[u] != colors[v] for u, v in conflicts.edges)
        assert result.value == len(set(colors.values()))


@given(listed_graphs(7), st.integers(1, 3), searches("k-color"))
def test_k_color(instance, k, options):
    graph, terms, conflicts, lists = instance
    best = enumeration.fewest_conflicts(conflicts, k, lists)
    forced = [(u, v) for u, v in conflicts.edges if u in lists and v in lists]
    below_k = {vertex: lists[vertex] & set(range(k)) for vertex in lists}
    if any(len(below_k[u]) == 1 and below_k[u] == below_k[v] for u, v in forced):
        best = None  # Constraints that force a conflict are an error.
    if result := held_to(best, kempe.k_color, graph, options, k=k, **terms):
        colors = result.solution
        assert keeps_to(lists, colors)
        assert set(colors.values()) <= set(range(k))
        assert result.value == sum(colors[u] == colors[v] for u, v in conflicts.edges)


@given(st.data(), listed_graphs(6), st.integers(1, 4), amounts(10**30), searches("k-color"))
def test_weighted_conflicts(data, instance, k, amount, options):
    graph, terms, _, lists = instance
    nx.set_edge_attributes(graph, {edge: data.draw(amount) for edge in graph.edges}, "cost")
    edges = list(graph.edges.data("cost"))
    if any(cost % 1 for *_, cost in edges):
        edges = [(u, v, float(cost)) for u, v, cost in edges]
    options["method"] = data.draw(st.sampled_from(["auto", "annealing", "exact"]))
    terms |= {"distance": 1, "edge_weight": "cost"}
    best = enumeration.lightest_conflicts(len(graph), edges, k, lists, terms["balanced"])
    if result := held_to(best, kempe.k_color, graph, options, k=k, **terms):
        colors = result.solution
        assert keeps_to(lists, colors)
        assert not terms["balanced"] or enumeration.are_even(colors.values(), k)
        paid = sum(Fraction(cost) for u, v, cost in edges if colors[u] == colors[v])
        assert result.value == (paid if isinstance(result.value, int) else float(paid))
        assert kempe.verify(graph, result, k=k, **terms).value == result.value


@given(st.data(), st.integers(1, 4), st.integers(1, 6), searches("k-bandwidth-color"))
def test_k_bandwidth_color(data, size, k, options):
    graph = nx.empty_graph(size)
    pairs = st.sampled_from(list(itertools.combinations_with_replacement(graph, 2)))
    separations = data.draw(st.dictionaries(pairs, st.integers(0, 5) | st.just(10**9)))
    graph.add_weighted_edges_from(((*pair, gap) for pair, gap in separations.items()), "separation")
    demands = {vertex: data.draw(st.integers(0, 3 if size < 3 else 2 - vertex // 2)) for vertex in graph}
    fixed = data.draw(for_some(graph, st.lists(st.integers(1, 5), min_size=1, max_size=1)))
    allowed = data.draw(for_some(graph, st.lists(st.integers(1, 7), min_size=2, max_size=6, unique=True)))
    best = enumeration.least_shortfall(separations, demands, fixed, allowed, k)
    terms = {"k": k, "demands": demands, "fixed": fixed, "allowed": allowed}
    if result := held_to(best, kempe.k_bandwidth_color, graph, options, **terms):
        assert result.value == enumeration.shortfall(separations, result.solution)
        assert enumeration.least_shortfall(separations, demands, result.solution, allowed, k) == result.value
        assert bool(kempe.verify(graph, result, **terms)) == (result.value == 0)
        assert kempe.k_bandwidth_color(graph, **terms, time_limit=100).bound == best


@st.composite
def sessions(draw):
    students = draw(st.lists(st.sets(st.integers(0, 4), min_size=1, max_size=3), min_size=1, max_size=6))
    exams = sorted(set().union(*students))
    return students, draw(for_some(exams, st.sets(st.integers(0, 3), min_size=1, max_size=3)))


@given(st.data(), sessions(), st.sets(st.integers(0, 9), min_size=1, max_size=5), searches("timetable"))
def test_timetable(data, session, positions, options):
    students, lists = session
    slots = [(position, data.draw(st.none() | st.integers(1, 6))) for position in sorted(positions)]
    penalties = data.draw(st.lists(data.draw(amounts(10**18)), max_size=4))
    lists = {exam: {slot % len(slots) for slot in lists[exam]} for exam in lists}
    table = [{"slot": slot, "position": at, "seats": seats} for slot, (at, seats) in enumerate(slots)]
    terms = {"slots": table, "penalties": penalties, "allowed": lists}
    best = enumeration.least_penalty(students, slots, penalties, lists)
    if result := held_to(best, kempe.timetable, students, options, **terms):
        paid = enumeration.penalty(students, slots, penalties, result.solution)
        assert result.value == (paid if isinstance(result.value, int) else float(paid))
        assert keeps_to(lists, result.solution)
    if best is None:
        with pytest.raises(kempe.ImpossibleError):
            kempe.timetable(students, **terms, time_limit=100)
    else:
        assert held_to(best, kempe.timetable, students, {"time_limit": 100, "target": 1e30}, **terms)


@given(sessions(), st.none() | st.integers(2, 6))
def test_timetable_in_the_fewest_slots(session, seats):
    students, lists = session
    costs = (
        enumeration.least_penalty(students, [(at, seats) for at in range(count)], (4, 1), lists)
        for count in range(1, 8)
    )
    count, best = next(((count, cost) for count, cost in enumerate(costs, 1) if cost is not None), (0, None))
    terms = {"seats": seats, "penalties": (4, 1), "allowed": lists}
    if result := held_to(best, kempe.timetable, students, {"time_limit": 100}, **terms):
        assert (max(result.solution.values()) + 1, result.bound, result.optimal) == (count, best, True)


@given(random_graphs(7), searches("sum-color"))
def test_sum_color(graph, options):
    result = held_to(enumeration.least_sum(graph), kempe.sum_color, graph, options)
    assert all(result.solution[u] != result.solution[v] for u, v in graph.edges)
    assert result.value == sum(result.solution.values())


@given(
    st.lists(st.sampled_from(list(itertools.combinations(range(5), 2))), max_size=7), searches("edge-color")
)
def test_edge_color(edges, options):
    result = held_to(enumeration.fewest_edge_colors(edges), kempe.edge_color, nx.MultiGraph(edges), options)
    meetings = [(end, color) for edge, color in result.solution.items() for end in edge[:2]]
    assert len(set(meetings)) == len(meetings) == 2 * len(edges)
    assert result.value == len(set(result.solution.values()))


@given(st.data(), st.integers(1, 4), st.sampled_from([1, 1, 3, 10**9]), searches("bandwidth-color"))
def test_bandwidth_color(data, size, unit, options):
    graph = nx.empty_graph(size)
    if unit > 3:
        options["method"] = "auto"  # Some of the others refuse so wide a band.
    pairs = st.sampled_from(list(itertools.combinations_with_replacement(graph, 2)))
    separations = data.draw(st.dictionaries(pairs, st.integers(0, 4).map(lambda gap: gap * unit)))
    graph.add_weighted_edges_from(((*pair, gap) for pair, gap in separations.items()), "separation")
    demands = {vertex: data.draw(st.integers(0, 3 if size < 3 else 2 - vertex // 2)) for vertex in graph}
    colors = st.builds(lambda step, extra: step * unit + extra, st.integers(0, 8), st.sampled_from([1, 1, 2]))
    fixed = data.draw(for_some(graph, st.lists(colors, min_size=1, max_size=1)))
    allowed = data.draw(for_some(graph, st.lists(colors, min_size=2, max_size=6, unique=True)))
    best = enumeration.narrowest_band(separations, demands, fixed, allowed)
    terms = {"demands": demands, "fixed": fixed, "allowed": allowed}
    if result := held_to(best, kempe.bandwidth_color, graph, options, **terms):
        assert enumeration.narrowest_band(separations, demands, result.solution, allowed) == result.value
        assert all(len(result.solution[vertex]) == demands[vertex] for vertex in graph)
        assert all(set(fixed[vertex]) <= set(result.solution[vertex]) for vertex in fixed)


@pytest.mark.parametrize("problem", SETS)
@given(st.data(), random_graphs(9), st.sampled_from([2**53, 2**62, 10**100]).flatmap(amounts))
def test_sets(problem, data, graph, amount):
    graph.add_edges_from((vertex, vertex) for vertex in data.draw(for_some(graph, st.none())))
    weights = data.draw(st.lists(amount, min_size=len(graph), max_size=len(graph)) | st.none())
    if weights and any(weight % 1 or isinstance(weight, float) for weight in weights):
        weights = list(map(float, weights))
    best = enumeration.best_set(problem, graph, weights)
    result = held_to(best, SETS[problem], graph, data.draw(searches(problem)), weight=weights)
    assert enumeration.is_set(problem, graph, set(result.solution))
    weight = enumeration.weight_of(result.solution, weights)
    assert result.value == (weight if isinstance(result.value, int) else float(weight))
    assert SETS[problem](graph, weight=weights, method="exact", max_steps=10**6).optimal


@pytest.mark.parametrize("problem", SETS)
@given(st.data(), random_graphs(8), amounts(2**62))
def test_sets_with_decided_vertices(problem, data, graph, amount):
    graph.add_edges_from((vertex, vertex) for vertex in data.draw(for_some(graph, st.none())))
    weights = data.draw(st.lists(amount, min_size=len(graph), max_size=len(graph)) | st.none())
    if weights and any(isinstance(weight, float) for weight in weights):
        weights = list(map(float, weights))
    include, exclude = (set(data.draw(for_some(graph, st.none()))) for _ in range(2))
    subsets = (
        set(members) for size in range(len(graph) + 1) for members in itertools.combinations(graph, size)
    )
    fitting = [
        each
        for each in subsets
        if include <= each and not exclude & each and enumeration.is_set(problem, graph, each)
    ]
    values = [enumeration.weight_of(each, weights) for each in fitting]
    best = (min if problem == "vertex-cover" else max)(values, default=None)
    terms = {"weight": weights, "include": include, "exclude": exclude}
    if result := held_to(best, SETS[problem], graph, data.draw(searches(problem)), **terms):
        assert set(result.solution) in fitting
        assert SETS[problem](graph, **terms, initial=result, time_limit=100).optimal


@given(st.data(), random_graphs(9), searches("densest-subgraph"))
def test_densest_subgraph(data, graph, options):
    k = data.draw(st.integers(0, len(graph)))
    result = held_to(enumeration.most_edges(graph, k), kempe.densest_subgraph, graph, options, k=k)
    assert (len(result.solution), graph.subgraph(result.solution).number_of_edges()) == (k, result.value)


@given(st.data(), st.integers(1, 7), amounts(10**12), searches("tour"))
def test_tour_of_a_matrix(data, size, amount, options):
    matrix = [[0] * size for _ in range(size)]
    for a, b in itertools.combinations(range(size), 2):
        matrix[a][b] = matrix[b][a] = data.draw(amount)
    best = enumeration.shortest_tour(matrix)
    result = held_to(best, kempe.tour, matrix, options | {"format": "matrix"})
    assert sorted(result.solution) == list(range(size))
    assert result.value == float(enumeration.tour_length(matrix, result.solution))
    if not np.any(np.array(matrix) % 1):
        assert (result.bound or 0) <= best


@given(st.data(), st.integers(2, 6), amounts(10**12), st.booleans(), searches("tour"))
def test_tour_with_directions_gaps_and_ends(data, size, amount, is_directed, options):
    entry = amount | st.just(math.inf) if data.draw(st.booleans()) else amount
    matrix = [[0] * size for _ in range(size)]
    for a, b in itertools.combinations(range(size), 2):
        matrix[a][b] = data.draw(entry)
        matrix[b][a] = data.draw(entry) if is_directed else matrix[a][b]
    assume(not is_directed or (options["method"] != "dynasearch" and not is_nearly_symmetric(matrix)))
    start, end = (
        data.draw(st.none() | st.just(city)) for city in data.draw(st.permutations(range(size)))[:2]
    )
    terms = {"start": start, "end": end, "closed": data.draw(st.booleans())}
    best = enumeration.shortest_order(matrix, start, end, terms["closed"] and end is None)
    result = held_to(best, kempe.tour, matrix, options | {"format": "matrix"}, **terms)
    if options["max_steps"] > 30 and best is not None:
        assert result.value == pytest.approx(float(best), rel=1e-9, abs=1e-300)


def is_nearly_symmetric(matrix):
    return np.allclose(matrix, np.transpose(matrix), 1e-8, 0)


@given(st.data(), st.integers(1, 7), amounts(10**12), searches("tour"))
def test_tour_of_points(data, size, amount, options):
    points = np.array(data.draw(st.lists(st.tuples(amount, amount), min_size=size, max_size=size)), float)
    matrix = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2)).tolist()
    result = held_to(enumeration.shortest_tour(matrix), kempe.tour, dict(enumerate(points)), options)
    assert result.value == float(enumeration.tour_length(matrix, result.solution))


@given(st.integers(10, 60), st.sampled_from([0, 1, 0.1]), st.sampled_from([1, 2.5, 10**12]), searches("tour"))
def test_a_planted_tour(size, short, long, options):
    rng = np.random.default_rng(options["seed"])
    matrix, order = np.full((size, size), float(long)), rng.permutation(size)
    matrix[order, np.roll(order, 1)] = matrix[tuple(rng.integers(size, size=(2, size // 5)))] = short
    matrix = np.minimum(matrix, matrix.T)
    held_to(size * Fraction(short), kempe.tour, matrix, options)


@given(st.data(), amounts(10**12), st.sampled_from([1, 0.1, 10**11]), searches("route"))
def test_route(data, cost, unit, options):
    nodes, demand = st.integers(0, 3), st.integers(0, 3).map(lambda count: count * unit)
    one_way = st.sampled_from([False, False, False, True])
    streets = [
        *data.draw(st.lists(st.tuples(nodes, nodes, cost, demand, one_way), min_size=1, max_size=4)),
        *data.draw(st.lists(st.tuples(nodes, nodes, cost, st.just(0), one_way), max_size=4)),
    ]
    depot = streets[-1][0]
    capacity = data.draw(st.sampled_from([math.inf, 2 * unit, 3 * unit, 4 * unit, 4 * unit - min(unit, 1)]))
    best = enumeration.cheapest_trips(streets, depot, capacity)
    terms = {"depot": depot, "capacity": capacity}
    if result := held_to(best, kempe.route, streets, options | {"format": "edges"}, **terms):
        assert math.isclose(result.value, sum(trip.cost for trip in result.trips))


@given(st.data(), amounts(10**12), searches("route"))
def test_route_with_a_fleet_a_shift_and_an_end(data, cost, options):
    nodes = st.integers(0, 3)
    street = st.tuples(nodes, nodes, cost, st.none() | st.just(-1) | cost, st.integers(0, 3))
    rows = data.draw(st.lists(street, min_size=1, max_size=5))
    streets = [
        (u, v, {"cost": along, "reverse_cost": back, "demand": demand}) for u, v, along, back, demand in rows
    ]
    terms = {
        "depot": rows[-1][0],
        "end": data.draw(st.sampled_from([row[1] for row in rows])),
        "capacity": data.draw(st.sampled_from([math.inf, 3, 4])),
        "vehicles": data.draw(st.sampled_from([None, 1, 2])) if options["method"] == "auto" else None,
        "max_cost": data.draw(st.sampled_from([math.inf, 3.1415, 7.1415, 101.1415, 4.1415e12])),
    }
    best = enumeration.cheapest_fleet(rows, **terms)
    result = held_to(best, kempe.route, streets, options, **terms)
    if best is not None and options["method"] == "auto" and options["max_steps"]:
        assert result.value == pytest.approx(float(best), rel=1e-9, abs=1e-300)
