"""One small instance of each problem. The stored samples belong to these, so they must never change."""

import functools

import kempe

# Dense enough that no short run proves anything.
EDGES = [(u, v) for u in range(40) for v in range(u) if (u * u * v + 7 * v * v + u) % 11 < 5]
NAMED = [(f"é{u}", f"é{v}") for u, v in EDGES]
WEIGHTS = {vertex: 1 + vertex % 4 / 2 for vertex in range(40)}

SOLVERS = {
    "color": functools.partial(kempe.color, NAMED, fixed={"é3": 2}, allowed={"é1": [0, 3]}),
    "k-color": functools.partial(kempe.k_color, EDGES, 4),
    "edge-color": functools.partial(kempe.edge_color, [*EDGES[:30], *EDGES[:3]]),
    "sum-color": functools.partial(kempe.sum_color, [((0, u), (0, v)) for u, v in EDGES]),
    "star-color": functools.partial(kempe.star_color, NAMED),
    "bandwidth-color": functools.partial(
        kempe.bandwidth_color, [(u, v, 1 + (u + v) % 4) for u, v in EDGES], demands={1: 2}, fixed={2: 5}
    ),
    "clique": functools.partial(kempe.max_clique, EDGES, weight=WEIGHTS),
    "independent-set": functools.partial(kempe.max_independent_set, NAMED),
    "vertex-cover": functools.partial(kempe.min_vertex_cover, EDGES),
    "densest-subgraph": functools.partial(kempe.densest_subgraph, EDGES, 12),
    "route": functools.partial(
        kempe.route, [(u, v, 1.5 + u % 7, (u + v) % 3) for u, v in EDGES[:60]], depot=1, capacity=9
    ),
    "tour": functools.partial(kempe.tour, {f"c{i}": (i * i % 37, i * 11 % 29) for i in range(40)}),
    "k-bandwidth-color": functools.partial(
        kempe.k_bandwidth_color, [(u, v, 1 + (u + v) % 4) for u, v in EDGES], 9, demands={1: 2}, fixed={2: 5}
    ),
    "group": functools.partial(
        kempe.group,
        [
            {"name": f"é{person}", "skill": person * person % 17, "side": "ab"[person % 3 % 2]}
            for person in range(40)
        ],
        ["red", "green", "blue", "grey", "pink"],
        together=[["é0", "é9"]],
        apart=[["é1", "é2", "é3"]],
        likes=NAMED[::4],
        dislikes=[(u, v, 2.5) for u, v in NAMED[1::9]],
        balance=["skill", "side"],
        fixed={"é3": "blue"},
    ),
    "timetable": functools.partial(
        kempe.timetable,
        {student: [f"é{student * step % 41}" for step in (1, 7, 18)] for student in range(1, 30)}
        | dict(enumerate(NAMED[::3], 30)),
        [f"day {day}" for day in range(10)],
        seats=60,
        fixed={"é3": "day 2"},
    ),
}
