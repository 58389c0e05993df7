"""The best value of each problem, by trying every answer, in exact arithmetic. None if there is no answer."""

import functools
import itertools
import math
from fractions import Fraction

import networkx as nx


def colorings(graph, k, lists=None):
    """Yield the proper colourings with colours below k."""
    vertices = list(graph)

    def extend(colors):
        if len(colors) == len(vertices):
            yield colors
            return
        vertex = vertices[len(colors)]
        taken = {colors.get(other) for other in graph[vertex]}
        for color in (lists or {}).get(vertex, range(k)):
            if color not in taken and color < k:
                yield from extend({**colors, vertex: color})

    return extend({})


def fewest_colors(graph, lists):
    """Only the listed colours differ from each other, so the others need no more than a few names."""
    listed = sorted(set().union(*lists.values()))
    others = [color for color in range(len(listed) + len(graph)) if color not in listed]
    for count in range(len(graph) + 1):
        for named in range(min(count, len(listed)) + 1):
            for chosen in itertools.combinations(listed, named):
                palette = {*chosen, *others[: count - named]}
                narrowed = {vertex: palette.intersection(lists.get(vertex, palette)) for vertex in graph}
                if next(colorings(graph, max(palette, default=0) + 1, narrowed), None) is not None:
                    return count
    return None


def fewest_conflicts(graph, k, lists):
    choices = [[color for color in lists.get(vertex, range(k)) if color < k] for vertex in graph]
    conflicts = (sum(row[u] == row[v] for u, v in graph.edges) for row in itertools.product(*choices))
    return min(conflicts, default=None)


def least_sum(graph):
    lists = {vertex: range(graph.degree[vertex] + 1) for vertex in graph}
    return min(sum(colors.values()) for colors in colorings(graph, len(graph), lists)) + len(graph)


def fewest_edge_colors(edges):
    pairs = itertools.combinations(range(len(edges)), 2)
    line = nx.empty_graph(len(edges))
    line.add_edges_from((a, b) for a, b in pairs if set(edges[a]) & set(edges[b]))
    return fewest_colors(line, {})


def narrowest_band(separations, demands, fixed, allowed):
    """Try every order of the colours that are not fixed, and give each the lowest that fits."""
    pinned = [(vertex, color) for vertex, colors in fixed.items() for color in colors]

    def gap(u, v):
        return max(separations.get((u, v), 0), separations.get((v, u), 0), u == v)

    def fits(vertex, color, placed):
        apart = all(abs(color - taken) >= gap(vertex, other) for other, taken in placed)
        return apart and color in allowed.get(vertex, [color])

    if not all(fits(*pin, pinned[:index]) for index, pin in enumerate(pinned)):
        return None
    if any(len(colors) > demands[vertex] for vertex, colors in fixed.items()):
        return None
    slots = [vertex for vertex in demands for _ in range(demands[vertex] - len(fixed.get(vertex, ())))]
    widths = []
    for order in set(itertools.permutations(slots)):
        placed = list(pinned)
        for vertex in order:
            tried = allowed.get(vertex, [1, *(taken + gap(vertex, other) for other, taken in placed)])
            if not (fitting := [color for color in tried if fits(vertex, color, placed)]):
                break
            placed.append((vertex, min(fitting)))
        else:
            widths.append(max((color for _, color in placed), default=0))
    return min(widths, default=None)


def subsets(graph):
    return (set(chosen) for size in range(len(graph) + 1) for chosen in itertools.combinations(graph, size))


def is_set(problem, graph, chosen):
    if problem == "vertex-cover":
        return all(u in chosen or v in chosen for u, v in graph.edges)
    pairs = itertools.combinations(chosen, 2)
    return all(graph.has_edge(*pair) == (problem == "clique") for pair in pairs)


def best_set(problem, graph, weights):
    sets = (chosen for chosen in subsets(graph) if is_set(problem, graph, chosen))
    return (min if problem == "vertex-cover" else max)(weight_of(chosen, weights) for chosen in sets)


def weight_of(chosen, weights):
    return sum(Fraction(1 if weights is None else weights[vertex]) for vertex in chosen)


def most_edges(graph, k):
    return max(graph.subgraph(chosen).number_of_edges() for chosen in itertools.combinations(graph, k))


def tour_length(matrix, order):
    return sum(Fraction(matrix[a][b]) for a, b in zip(order, [*order[1:], *order[:1]], strict=True))


def shortest_tour(matrix):
    return min(tour_length(matrix, [0, *rest]) for rest in itertools.permutations(range(1, len(matrix))))


def shortest_order(matrix, start, end, closed):
    def lengths():
        for order in itertools.permutations(range(len(matrix))):
            legs = [matrix[a][b] for a, b in itertools.pairwise(order + order[:closed])]
            if start in (None, order[0]) and end in (None, order[-1]) and math.inf not in legs:
                yield sum(map(Fraction, legs))

    return min(lengths(), default=None)


def cheapest_trips(streets, depot, capacity):
    """A street is (from, to, cost, demand, one-way). Those with a demand are served."""
    roads = nx.MultiDiGraph()
    tasks = []
    for tail, head, cost, demand, one_way in streets:
        arcs = [(tail, head)] if one_way else [(tail, head), (head, tail)]
        roads.add_edges_from(arcs, weight=Fraction(cost))
        tasks += [(arcs, Fraction(cost), demand)] * bool(demand)
    far = dict(nx.all_pairs_dijkstra_path_length(roads))

    def rest(place, left, load):
        home = far[place].get(depot, math.inf)
        if not left:
            return home
        options = [home + rest(depot, left, ()) if load else math.inf]
        for task in left:
            arcs, cost, demand = tasks[task]
            # Fractional loads may pass the capacity by what adding them rounds.
            if math.fsum([*load, demand]) <= capacity * (1 + 1e-12 * any(task[2] % 1 for task in tasks)):
                for tail, head in arcs:
                    after = rest(head, left - {task}, (*load, demand))
                    options.append(far[place].get(tail, math.inf) + cost + after)
        return min(options)

    cost = rest(depot, frozenset(range(len(tasks))), ())
    return None if cost == math.inf else cost


def cheapest_fleet(streets, depot, end, capacity, vehicles, max_cost):
    """A street is (from, to, cost, reverse cost, demand). A reverse cost may be None, or -1 for one-way."""
    roads, tasks = nx.MultiDiGraph(), []
    for tail, head, cost, back, demand in streets:
        arcs = [(tail, head, Fraction(cost)), (head, tail, Fraction(cost if back is None else back))]
        roads.add_weighted_edges_from(arcs[: 2 - (back == -1)])
        tasks += [(arcs[: 2 - (back == -1)], demand)] * bool(demand)
    far = dict(nx.all_pairs_dijkstra_path_length(roads))

    def trip(place, left):
        costs = (
            far[place][tail] + cost + trip(head, left - {task})
            for task in left
            for tail, head, cost in tasks[task][0]
            if tail in far[place]
        )
        return min(costs, default=math.inf) if left else far[place].get(end, math.inf)

    @functools.cache
    def plan(left, trips):
        parts = (
            frozenset(part) for size in range(len(left)) for part in itertools.combinations(left, size + 1)
        )
        costs = ((trip(depot, part), part) for part in parts if sum(tasks[at][1] for at in part) <= capacity)
        plans = (cost + plan(left - part, trips - 1) for cost, part in costs if trips and cost <= max_cost)
        return min(plans, default=math.inf) if left else 0

    cost = plan(frozenset(range(len(tasks))), vehicles or len(tasks))
    return None if cost == math.inf else cost


def are_even(colors, k):
    sizes = [list(colors).count(color) for color in range(k)]
    return max(sizes) <= min(sizes) + 1


def lightest_conflicts(size, edges, k, lists, balanced):
    choices = [[color for color in lists.get(vertex, range(k)) if color < k] for vertex in range(size)]
    rows = (row for row in itertools.product(*choices) if not balanced or are_even(row, k))
    return min(
        (sum(Fraction(cost) for u, v, cost in edges if row[u] == row[v]) for row in rows), default=None
    )


def shortfall(separations, plan):
    slots = [(vertex, color) for vertex in sorted(plan) for color in plan[vertex]]
    pairs = itertools.combinations(slots, 2)
    return sum(max(0, separations.get((u, v), 0) - abs(one - other)) for (u, one), (v, other) in pairs)


def least_shortfall(separations, demands, fixed, allowed, k):
    def choices(vertex):
        colors = [color for color in range(1, k + 1) if color in allowed.get(vertex, [color])]
        subsets = itertools.combinations(colors, demands[vertex])
        return [subset for subset in subsets if set(fixed.get(vertex, ())) <= set(subset)]

    plans = (dict(zip(demands, row, strict=True)) for row in itertools.product(*map(choices, demands)))
    return min((shortfall(separations, plan) for plan in plans), default=None)


def penalty(students, slots, penalties, timetable):
    """A slot is (position, seats). None if the timetable breaks a rule."""
    pairs = (pair for exams in students for pair in itertools.combinations(exams, 2))
    gaps = [abs(slots[timetable[one]][0] - slots[timetable[other]][0]) for one, other in pairs]
    sittings = [timetable[exam] for exams in students for exam in exams]
    if 0 in gaps or any(seats and sittings.count(slot) > seats for slot, (_, seats) in enumerate(slots)):
        return None
    return sum(Fraction(penalties[gap - 1]) for gap in gaps if gap <= len(penalties))


def least_penalty(students, slots, penalties, lists):
    exams = sorted(set().union(*students))
    choices = [[slot for slot in range(len(slots)) if slot in lists.get(exam, [slot])] for exam in exams]
    timetables = (dict(zip(exams, row, strict=True)) for row in itertools.product(*choices))
    costs = (penalty(students, slots, penalties, timetable) for timetable in timetables)
    return min((cost for cost in costs if cost is not None), default=None)
