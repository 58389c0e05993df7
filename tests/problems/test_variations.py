"""`near` and `alternatives` against plain enumeration, for the problems that give each item a choice."""

import itertools
import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kempe
from kempe import distances

pytestmark = pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
RUN = {"time_limit": 20, "workers": 1}


class Case:
    """A small instance with all its answers, each as (value, solution, rooms)."""

    sense = 1
    first = None  # What comes before the changes: "faults", "size" or nothing.
    is_partition = False

    def __init__(self, problem, function, source, *arguments, **terms):
        self.problem, self.function, self.source, self.arguments, self.terms = (
            problem,
            function,
            source,
            arguments,
            terms,
        )
        self.answers = []

    def solve(self, **options):
        return self.function(self.source, *self.arguments, **self.terms, **RUN, **options)

    def changes(self, earlier, solution):
        if isinstance(solution, dict):
            return {item for item in solution if earlier.get(item, solution[item]) != solution[item]}
        return (set(earlier) & set(self.source)) ^ set(solution)

    def distance(self, one, other):
        if self.is_partition:
            return distances.partition(one, other)
        return len(self.changes(one, other))

    def flat(self, result):
        return result.solution

    def as_answer(self, earlier):
        return earlier


@st.composite
def graphs(draw, most=5):
    graph = nx.empty_graph(draw(st.integers(1, most)))
    graph.add_edges_from(pair for pair in itertools.combinations(graph, 2) if draw(st.booleans()))
    return graph


def assignments(items, choices):
    return (dict(zip(items, row, strict=True)) for row in itertools.product(*map(choices, items)))


def earlier_choices(draw, items, values):
    """It lacks some items, and names one that is gone."""
    earlier = {item: draw(values) for place, item in enumerate(items) if not place or draw(st.integers(0, 5))}
    return earlier | ({99: draw(values)} if draw(st.booleans()) else {})


def some_lists(draw, items, values):
    lists = st.sets(st.sampled_from(values), min_size=1)
    return draw(st.just({}) | st.dictionaries(st.sampled_from(list(items)), lists, max_size=2))


@st.composite
def colorings(draw):
    graph = draw(graphs())
    lists = some_lists(draw, graph, range(3))
    case = Case("color", kempe.color, graph, allowed=lists)
    case.first, case.is_partition = "size", True
    for colors in assignments(
        graph, lambda vertex: lists.get(vertex, range(len(graph) + 2 + (len(graph) < 5)))
    ):
        if all(colors[u] != colors[v] for u, v in graph.edges):
            case.answers.append((len(set(colors.values())), colors))
    case.earlier = earlier_choices(draw, graph, st.integers(0, 2))
    case.earlier_size = len(set(case.earlier.values()))
    return case


@st.composite
def k_colorings(draw):
    graph, k, is_weighted = draw(graphs(6)), draw(st.integers(1, 3)), draw(st.booleans())
    weights = {edge: draw(st.sampled_from([1, 2, 0.5])) if is_weighted else 1 for edge in graph.edges}
    nx.set_edge_attributes(graph, weights, "weight")
    case = Case("k-color", kempe.k_color, graph, k, edge_weight="weight" if is_weighted and weights else None)
    case.first, case.is_partition = "faults", True
    for colors in assignments(graph, lambda _: range(k)):
        case.answers.append(
            (sum(weight for (u, v), weight in weights.items() if colors[u] == colors[v]), colors)
        )
    case.earlier = earlier_choices(draw, graph, st.integers(0, k))
    return case


@st.composite
def frequency_plans(draw):
    graph, k = draw(graphs(3)), draw(st.sampled_from([None, 3, 4]))
    gaps = {pair: draw(st.integers(1, 2)) for pair in [*graph.edges, *zip(graph, graph, strict=True)]}
    demands = {vertex: draw(st.integers(1, 1 + (vertex == 0))) for vertex in graph}
    source = nx.Graph((*pair, {"separation": gap}) for pair, gap in gaps.items())
    function, arguments = (kempe.k_bandwidth_color, [k]) if k else (kempe.bandwidth_color, [])
    case = Case(
        "k-bandwidth-color" if k else "bandwidth-color", function, source, *arguments, demands=demands
    )
    case.first = "faults" if k else "size"
    channels = range(1, (k or 11) + 1)
    for plan in assignments(
        graph, lambda vertex: map(list, itertools.combinations(channels, demands[vertex]))
    ):
        uses = itertools.combinations([(vertex, channel) for vertex in plan for channel in plan[vertex]], 2)
        shortfall = sum(max(0, gaps.get((u, v), 0) - abs(one - other)) for (u, one), (v, other) in uses)
        if k or not shortfall:
            case.answers.append((shortfall if k else max(map(max, plan.values())), plan))
    earlier = earlier_choices(draw, graph, st.sets(st.integers(1, 4), min_size=1, max_size=2).map(sorted))
    case.earlier = earlier
    case.earlier_size = max(max(earlier[vertex]) for vertex in earlier if vertex in graph)
    return case


@st.composite
def vertex_sets(draw):
    graph, problem = draw(graphs(7)), draw(st.sampled_from(["clique", "independent-set", "vertex-cover"]))
    is_weighted = draw(st.booleans())
    weights = {vertex: draw(st.sampled_from([1, 2, 2.5])) if is_weighted else 1 for vertex in graph}
    include = draw(st.lists(st.sampled_from(list(graph)), max_size=1))
    function = {"c": kempe.max_clique, "i": kempe.max_independent_set, "v": kempe.min_vertex_cover}[
        problem[0]
    ]
    case = Case(problem, function, graph, weight=weights if is_weighted else None, include=include)
    case.sense = 1 if problem == "vertex-cover" else -1
    conflicts = nx.complement(graph) if problem == "clique" else graph
    for size in range(len(graph) + 1):
        for members in map(set, itertools.combinations(graph, size)):
            inside = set(graph) - members if problem == "vertex-cover" else members
            if members >= set(include) and not any(set(edge) <= inside for edge in conflicts.edges):
                case.answers.append((sum(map(weights.get, members)), sorted(members)))
    case.earlier = [0, *draw(st.sets(st.sampled_from([*list(graph)[1:], 99])))]
    return case


def checked_by_verify(case, solutions):
    """Their checks are held against enumeration elsewhere."""
    for solution in solutions:
        verdict = kempe.verify(case.source, case.as_answer(solution), case.problem, **case.terms)
        if verdict:
            case.answers.append((verdict.value, solution))


@st.composite
def groupings(draw):
    people = list("abcde")[: draw(st.integers(2, 5))]
    some_pairs = st.lists(st.sampled_from(list(itertools.combinations(people, 2))), max_size=2, unique=True)
    rounds = draw(st.sampled_from([None, None, 2])) if len(people) < 4 else None
    terms = {
        "groups": draw(st.sampled_from([2, ["x", "y"], {"x": 2, "y": 3}])),
        "together": draw(some_pairs)[:1] or None,
        "apart": draw(some_pairs)[:1] or None,
        "likes": draw(some_pairs) or None,
        "rounds": rounds,
    }
    terms["min_likes"] = draw(st.sampled_from([None, None, 1])) if terms["likes"] else None
    case = Case("group", kempe.group, people, **terms)
    case.is_partition = terms["groups"] == 2 and not rounds
    names = [1, 2] if terms["groups"] == 2 else ["x", "y"]
    choices = [list(own) for own in itertools.product(names, repeat=2)] if rounds else names
    checked_by_verify(case, assignments(people, lambda _: choices))
    case.earlier = earlier_choices(draw, people, st.sampled_from(choices if rounds else [*names, *names, 9]))
    if rounds:
        case.distance = None
    return case


class SessionCase(Case):
    """With rooms, an exam's choice is its slot and then its rooms."""

    def flat(self, result):
        rooms = result.rooms or dict.fromkeys(result.solution, ())
        return {exam: (slot, *sorted(rooms[exam])) for exam, slot in result.solution.items()}

    def as_answer(self, choices):
        solution = {exam: own[0] for exam, own in choices.items()}
        if "rooms" not in self.terms:
            return solution
        return {
            "problem": "timetable",
            "solution": solution,
            "rooms": {exam: own[1:] for exam, own in choices.items()},
        }

    def distance(self, one, other):
        return sum(one[exam][0] != other[exam][0] for exam in one)


@st.composite
def sessions(draw):
    has_rooms = draw(st.booleans())
    exams = list("abcd")[: 3 if has_rooms else 4]
    students = [{exam} for exam in exams] + draw(
        st.lists(st.sets(st.sampled_from(exams), min_size=1, max_size=2), max_size=4)
    )
    slots = ["mon", "tue", "wed"][: 3 - has_rooms]
    terms = {"slots": slots, "penalties": [3, 1]}
    rooms = [()]
    if has_rooms:
        terms["rooms"] = {"hall": draw(st.integers(2, 3)), "gym": 2}
        rooms = [("hall",), ("gym",), ("gym", "hall")]
    else:
        terms["seats"] = draw(st.sampled_from([None, 4, 5]))
    if rule := draw(
        st.sampled_from([None, None, "before", "together", "apart", "alone" if has_rooms else None])
    ):
        terms["rules"] = [("a", rule, None if rule == "alone" else "b")]
    case = SessionCase("timetable", kempe.timetable, dict(enumerate(students)), **terms)
    choices = [(slot, *own) for slot in slots for own in rooms]
    checked_by_verify(case, assignments(exams, lambda _: choices))
    case.earlier = earlier_choices(draw, exams, st.sampled_from([*choices, ("gone", *rooms[0])]))
    return case


@st.composite
def others(draw):
    """The problems that only have alternatives."""
    graph = draw(graphs())
    match draw(st.sampled_from(["sum-color", "edge-color", "densest-subgraph"])):
        case "sum-color":
            case = Case("sum-color", kempe.sum_color, graph)
            proper = (
                colors
                for colors in assignments(graph, lambda _: range(1, len(graph) + 1))
                if all(colors[u] != colors[v] for u, v in graph.edges)
            )
            case.answers = [(sum(colors.values()), colors) for colors in proper]
        case "edge-color":
            graph = nx.Graph(list(graph.edges)[:5] or [(0, 1)])
            case = Case("edge-color", kempe.edge_color, graph)
            meeting = nx.line_graph(graph).edges
            same = {frozenset(edge): edge for edge in graph.edges}
            for colors in assignments(list(graph.edges), lambda _: range(len(graph.edges))):
                if all(
                    colors[same[frozenset(one)]] != colors[same[frozenset(other)]] for one, other in meeting
                ):
                    case.answers.append((len(set(colors.values())), colors))
        case _:
            k = draw(st.integers(1, len(graph)))
            case = Case("densest-subgraph", kempe.densest_subgraph, graph, k)
            case.sense = -1
            case.answers = [
                (graph.subgraph(own).number_of_edges(), list(own)) for own in itertools.combinations(graph, k)
            ]
    case.is_partition = case.problem != "densest-subgraph"
    return case


PLANS = {
    "color": colorings(),
    "k-color": k_colorings(),
    "bandwidth": frequency_plans(),
    "sets": vertex_sets(),
    "group": groupings(),
    "timetable": sessions(),
}


@pytest.mark.parametrize("kind", PLANS)
@given(st.data(), st.none() | st.integers(0, 3))
def test_the_nearest_answer(kind, data, most):
    case = data.draw(PLANS[kind])
    options = {"near": case.as_answer(case.earlier), "max_changes": most}
    scored = [(value, len(case.changes(case.earlier, solution))) for value, solution in case.answers]
    if not scored:
        with pytest.raises(kempe.ImpossibleError):
            case.solve(**options)
        return
    fewest = min(changes for _, changes in scored)
    if most is not None and most < fewest:
        with pytest.raises(kempe.ImpossibleError, match=f"too few: it takes {fewest} change"):
            case.solve(**options)
        return

    def rank(value, changes):
        if most is not None:
            return changes > most, case.sense * value, changes
        tier = {"faults": value, "size": max(value, getattr(case, "earlier_size", 0))}.get(case.first, 0)
        return tier, changes, case.sense * value

    result = case.solve(**options)
    assert result.stopped in ("complete", "optimal")
    assert set(result.changes) == case.changes(case.earlier, case.flat(result))
    assert rank(result.value, len(result.changes)) == min(itertools.starmap(rank, scored))
    assert result.fewest_changes == len(result.changes) if most is None else result.fewest_changes <= fewest
    assert result.bound is None or all(case.sense * result.bound <= case.sense * value for value, _ in scored)
    assert kempe.Result.from_json(result.to_json()) == result


@pytest.mark.parametrize("kind", [*PLANS, "others"])
@given(st.data(), st.sampled_from([0, 0, 0.3]), st.sampled_from([1, 1, 2]))
def test_the_alternatives(kind, data, within, spacing):
    case = data.draw(PLANS.get(kind, others()))
    if not case.answers or case.distance is None:
        return
    result = case.solve(alternatives=10**4, min_distance=spacing, within=within)
    found = [result, *result.alternatives]
    best = min(case.sense * value for value, _ in case.answers)
    wanted = [
        (value, solution)
        for value, solution in case.answers
        if case.sense * value <= best + within * abs(best)
    ]
    assert case.sense * result.value == best
    assert result.stopped in ("complete", "optimal")
    assert [case.sense * each.value for each in found] == sorted(case.sense * each.value for each in found)
    for each in found:
        assert each.optimal == (each.value == result.bound)
        assert any(
            value == each.value and not case.distance(case.flat(each), solution) for value, solution in wanted
        )
    assert all(case.distance(*map(case.flat, pair)) >= spacing for pair in itertools.combinations(found, 2))
    assert all(
        min(case.distance(case.flat(each), solution) for each in found) < spacing for _, solution in wanted
    )
    assert math.isclose(kempe.Result.from_json(result.to_json()).value, result.value)
