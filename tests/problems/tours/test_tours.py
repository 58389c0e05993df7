import contextlib
import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DAMAGE, INSTANCES, damaged, examples, needs_instances, run_kempe

import kempe
from kempe.inputs.formats.tsplib import TRIANGLES
from kempe.problems.tours.goal import ShortestTour
from kempe.problems.tours.instance import Visits
from kempe.problems.tours.methods import lin_kernighan
from kempe.problems.tours.methods.chain import new_chain
from kempe.problems.tours.methods.dynasearch import best_exchanges
from kempe.problems.tours.methods.near import near_cities
from kempe.problems.tours.methods.population import Population
from kempe.problems.tours.space import space_of
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget, finish

POINTS = "NAME: p\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n"
POINTS += "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\nEOF\n"
MATRIX = np.array([[0, 5, 3, 4], [5, 0, 4, 3], [3, 4, 0, 5], [4, 3, 5, 0]])


def points(most, fewest=0):
    """Few distinct places, so that cities coincide and lie on lines."""
    return st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=fewest, max_size=most).map(
        lambda rows: np.array(rows, float).reshape(-1, 2)
    )


def random_matrix(size, seed):
    upper = np.triu(np.random.default_rng(seed).integers(50, size=(size, size)), 1)
    return (upper + upper.T).astype(float)


def length(matrix, order):
    return sum(matrix[a, b] for a, b in zip(order, np.roll(order, 1), strict=True))


@pytest.mark.parametrize("method", ["auto", "dynasearch"])
@given(points(7) | st.builds(random_matrix, st.integers(4, 7), st.integers(0, 999)))
def test_value_and_bound_against_brute_force(method, numbers):
    is_matrix = numbers.shape[1] > 2
    matrix = numbers if is_matrix else np.linalg.norm(numbers[:, None] - numbers, axis=2)
    best = min(length(matrix, order) for order in itertools.permutations(range(len(matrix))))
    result = kempe.tour(
        numbers, format="matrix" if is_matrix else "coordinates", method=method, max_steps=2000, workers=1
    )
    assert result.value == pytest.approx(best) == length(matrix, result.solution)
    assert result.bound is None or result.bound <= best + 1e-9


@given(st.integers(4, 10), st.integers(0, 999))
def test_dynasearch_finds_the_best_independent_exchanges(size, seed):
    matrix = random_matrix(size, seed)

    def paths(path, start):
        yield path
        for i, j in itertools.combinations(range(start, size), 2):
            yield from paths([*path[: i + 1], *path[j:i:-1], *path[j + 1 :]], j + 1)

    space = space_of(Visits(range(size), "EXPLICIT", matrix))
    order = finish(best_exchanges(space, np.arange(size, dtype=np.int32), StepBudget(None)))
    assert length(matrix, order) == min(length(matrix, path) for path in paths(list(range(size)), 0))


@st.composite
def goals(draw):
    """Round trips and paths, through points or by asymmetric distances of which some are forbidden."""
    numbers, metric = draw(points(60, 5)), "EXACT"
    size = len(numbers)
    if draw(st.booleans()):
        rng = np.random.default_rng(draw(st.integers(0, 999)))
        numbers, metric = rng.choice([*range(20), math.inf], (size, size)) * 1.0, "EXPLICIT"
        np.fill_diagonal(numbers, 0)
    ends = draw(st.sampled_from([(), (None, None, True), (2, None, True), (None, 1, True), (3, 0, True)]))
    goal = ShortestTour(Visits(range(size), metric, numbers, *ends), Incumbent.private(), StepBudget(None))
    goal.offer(np.arange(goal.space.size, dtype=np.int32))
    return goal


@given(goals())
def test_lin_kernighan_keeps_its_length(goal):
    chain = new_chain(goal, near_cities(goal.space), goal.best, np.random.default_rng(0))
    for _ in range(5):
        lin_kernighan.take_steps(chain, True, 97)
        assert np.array_equal(chain.ring.place[chain.ring.order], range(goal.space.size))
        assert chain.progress.length == pytest.approx(goal.offer(chain.ring.order), abs=1e-9)


@given(goals())
def test_crossings_keep_whole_tours_and_their_lengths(goal):
    rng = np.random.default_rng(0)
    founders = [rng.permutation(goal.space.size).astype(np.int32) for _ in range(6)]
    population = Population(goal, near_cities(goal.space), founders, [rng])
    for _ in range(8):
        before = population.lengths.copy()
        finish(*population.generation(rng))
        population.report()
        assert np.all(population.lengths <= before)
        assert goal.length <= population.lengths.min() + 1e-9
        assert sorted(goal.best) == list(range(goal.space.size))


@pytest.mark.parametrize("layout", ["FULL_MATRIX", *TRIANGLES])
def test_each_layout_of_a_matrix(tmp_path, layout):
    matrix = random_matrix(5, 0).astype(int)
    cells = [(i, j) if "COL" not in layout else (j, i) for i in range(5) for j in range(5)]
    kept = [
        cell for cell in cells if {1: "UPPER", -1: "LOWER", 0: "DIAG"}[np.sign(cell[1] - cell[0])] in layout
    ]
    numbers = " ".join(str(matrix[cell]) for cell in kept or cells)
    header = (
        f"DIMENSION : 5\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n"
    )
    (tmp_path / "m.tsp").write_text(header + numbers)
    for order in itertools.islice(itertools.permutations(range(5)), 12):
        assert kempe.verify(tmp_path / "m.tsp", [city + 1 for city in order], "tour").value == length(
            matrix, order
        )


def test_every_source_gives_the_same_length(tmp_path):
    files = {
        "p.tsp": POINTS,
        "named.csv": "Stops\nY;note;City;X\n0;;a;0\n4,0;n;b;3\n0;;c;3\n4;;d;0\n",
        "bare.txt": "0 0\n3 4\n3 0\n0 4\n",
        "labelled.txt": "a 0 0\nb 3 4\nc 3 0\nd 0 4\n",
        "matrix.csv": pd.DataFrame(MATRIX, list("abcd"), list("abcd")).to_csv(),
        "numbered.csv": pd.DataFrame(MATRIX).to_csv(),
        "floats.csv": pd.DataFrame(MATRIX * 1.0).to_csv(header=False, index=False),
        "topped.csv": pd.DataFrame(MATRIX, columns=list("wxyz")).to_csv(index=False),
        "triangle.csv": ",w,x,y,z\nW\nX,5\nY,3,4\nZ,4,3,5\n",
        "plain.csv": pd.DataFrame(MATRIX).to_csv(header=False, index=False),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    frame = pd.DataFrame({"name": list("abcd"), "x": [0, 3, 3, 0], "y": [0, 4, 0, 4]})
    sources = [
        *(tmp_path / name for name in files),
        MATRIX,
        frame,
        [(0, 0, 0), (0, 3, 4), (0, 3, 0), (0, 0, 4)],
    ]
    assert {(result.value, result.optimal) for result in map(kempe.tour, sources)} == {(14, True)}
    assert kempe.tour(frame).solution in (list("acbd"), list("adbc"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NODE_", "FIXED_EDGES_SECTION\n1 2\n-1\nNODE_", "line 5: FIXED_EDGES_SECTION is not supported"),
        ("TYPE: TSP", "TYPE: CVRP", "TYPE CVRP is not supported"),
        ("EUC_2D", "XRAY1", "XRAY1 is not supported"),
        (": 4", ": 2000000000", "should hold 6,000,000,000 numbers"),
        ("4 0 4", "3 0 4", "a whole number of its own"),
        ("3 4", "3 nan", "city 2 has a number"),
    ],
)
def test_a_file_is_refused_by_its_cause(tmp_path, old, new, message):
    (tmp_path / "p.tsp").write_text(POINTS.replace(old, new))
    with pytest.raises(kempe.InputError, match=message):
        kempe.tour(tmp_path / "p.tsp")


@pytest.mark.parametrize(
    ("cities", "message"),
    [
        (np.triu(MATRIX), "on one side of the diagonal are 0"),
        (-MATRIX, "not from 0"),
        ([(1, 0, 0), (2, 3, 0), (3, 3, 4)], "number the cities"),
        ([(101, 0, 0), (205, 3, 0), (307, 3, 4)], "number the cities"),
        (pd.DataFrame({"east": [5], "north": [1], "height": [3]}), "needs the columns x and y"),
        (MATRIX[:3, :3], "coordinates or distances"),
        ([[1], [2, 3]], "expected"),
        ({"a": (0, math.inf)}, "city 'a'"),
    ],
)
def test_an_object_is_refused_by_its_cause(cities, message):
    with pytest.raises(kempe.InputError, match=message):
        kempe.tour(cities)


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize(
    "content", [POINTS.encode(), b"city,x,y\na,0,0\nb,1,2\nc,2,5\nd,3,3\n", b",a,b\na,0,2\nb,2,0\n"]
)
@examples(150)
@given(damage=DAMAGE)
def test_a_damaged_file(tmp_path, content, damage):
    (tmp_path / "cities").write_bytes(damaged(content, damage))
    with contextlib.suppress(kempe.InputError):
        assert kempe.verify(tmp_path / "cities", kempe.tour(tmp_path / "cities", max_steps=50, workers=1))


def test_commands(tmp_path):
    assert "length: 14" in run_kempe("tour", "-", "-o", tmp_path / "a.csv", input=POINTS).stdout
    assert run_kempe("verify", "-", tmp_path / "a.csv", "--problem", "tour", input=POINTS).returncode == 0
    assert "does not visit 3" in kempe.verify(MATRIX, [0, 1, 2], "tour").reason


@needs_instances
@pytest.mark.parametrize(
    ("name", "optimum"), [("att48", 10628), ("gr666", 294358), ("pr1002", 259045), ("gr120", 6942)]
)
def test_the_published_tours_have_their_lengths(name, optimum):
    order = INSTANCES / "tsp" / f"{name}.opt.tour"
    assert kempe.tour(INSTANCES / "tsp" / f"{name}.tsp", initial=order, max_steps=0).value == optimum


CAPITALS = {"Paris": (48.8566, 2.3522), "London": (51.5074, -0.1278)}


def test_degrees_are_measured_along_great_circles(tmp_path):
    assert kempe.tour(CAPITALS, format="lat-lon").value == pytest.approx(2 * 343.6, abs=0.2)
    path = tmp_path / "equator.csv"
    path.write_text("Longitude,name,Latitude\n179,a,0\n0,b,0\n-179,c,0\n90,d,0\n-90,e,0\n")
    for source in (path, pd.read_csv(path)):
        result = kempe.tour(source, max_steps=1000)
        assert result.value == pytest.approx(2 * math.pi * 6371.0088)
        assert kempe.verify(source, result)


def test_a_tour_on_the_globe_is_a_shortest_one():
    degrees = np.random.default_rng(0).uniform((-90, -180), (90, 180), (8, 2))
    latitudes, longitudes = np.radians(degrees).T[:, :, None]
    across = np.cos(latitudes) * np.cos(latitudes.T) * np.sin((longitudes - longitudes.T) / 2) ** 2
    matrix = 2 * 6371.0088 * np.arcsin(np.sqrt(np.sin((latitudes - latitudes.T) / 2) ** 2 + across))
    shortest = min(length(matrix, (0, *order)) for order in itertools.permutations(range(1, 8)))
    assert kempe.tour(degrees, format="lat-lon", max_steps=1000).value == pytest.approx(shortest)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"Sydney": (151.2, -33.9)}, "'Sydney': 151.2, -33.9 is not a latitude"),
        ([(1, 2, 3)], "are not lat-lon"),
        (pd.DataFrame({"x": [1], "y": [2]}), "which of x and y"),
    ],
)
def test_what_cannot_be_degrees_is_refused(source, cause):
    with pytest.raises(kempe.InputError, match=cause):
        kempe.tour(source, format="lat-lon")
