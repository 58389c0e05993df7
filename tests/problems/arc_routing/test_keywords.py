"""How `serve`, `two_way`, depots and the rules for turns are read, and what messages call streets."""

import math

import networkx as nx
import pandas
import pytest
from map_files import BLOCK, at, collection, line, network_of
from support import run_kempe

import kempe
from kempe.inputs.hints import Hints

IGNORING = Hints(ignore="*")
MAP = collection(*BLOCK)
TABLE = pandas.DataFrame(
    {"from": [*"abc"], "to": [*"bcd"], "cost": 1, "class": ["A", "B", "B"], "zone": [1, 1, 2]}
)
PATH = [("a", "b", 1), ("b", "c", 1), ("c", "d", 1, 1, True)]


def served(source, serve):
    return [street.row for street in network_of(source, depot="a", serve=serve, hints=IGNORING)[0].tasks]


def test_serve_chooses_rows_of_any_source(tmp_path):
    graph = nx.from_pandas_edgelist(TABLE, "from", "to", True)
    nx.write_graphml(graph, tmp_path / "a.graphml")
    TABLE.to_csv(tmp_path / "a.csv", index=False)
    for source in (TABLE, graph, tmp_path / "a.graphml", tmp_path / "a.csv"):
        assert served(source, {"Class": "b"}) == [1, 2]
        assert served(source, ["class=A,B", "zone=1"]) == served(source, {"zone": {1.0}}) == [0, 1]


def test_serve_looks_into_lists_and_keeps_to_the_demands():
    assert served(TABLE.assign(zone=[[1, 2], 1, 3]), {"zone": 2}) == [0]
    assert served(TABLE.assign(demand=[1, 0, 1]), {"class": "B"}) == [2]
    assert served(TABLE.assign(zone=["x, y", "x", "y"]), "zone=x, y") == [0]


@pytest.mark.parametrize(
    ("serve", "cause"),
    [
        ({"kind": "A"}, "no column 'kind', only 'from', 'to', 'cost', 'class' and 'zone'"),
        ({"class": ["A", "C"]}, "no street has the class 'C', only 'B' and 'A'"),
        ({"class": "A", "zone": 2}, "leaves no street"),
        ({"class": []}, "at least one value"),
        (["A"], "takes a column and its values"),
    ],
)
def test_a_wrong_choice(serve, cause):
    with pytest.raises(kempe.InputError, match=cause):
        served(TABLE, serve)


def test_two_way_opens_one_way_streets():
    assert kempe.route([("a", "b", 2, 1, True)], depot="a", two_way=True).value == 4
    assert kempe.route(nx.DiGraph([("a", "b", {"cost": 2})]), depot="b", two_way=True).value == 4
    assert (
        kempe.route(nx.Graph([("a", "b", {"cost": 2, "oneway": True})]), depot="b", two_way=True).value == 4
    )


def test_two_way_makes_one_street_of_opposite_arcs():
    arcs = [("a", "b", 2, 1, True), ("b", "a", 3, 1, True)]
    [street] = network_of(arcs, depot="a", two_way=True)[0].streets
    assert (street.cost, street.back_cost, street.one_way) == (2, 3, False)


def test_two_way_keeps_two_carriageways():
    halves = collection(*(line((0, 0), (9, y), (20, 0), oneway=y // 5) for y in (5, -5)))
    graph = nx.MultiDiGraph([(*ends, {"cost": 1, "oneway": True, "name": ends}) for ends in ("ab", "ba")])
    for source, depot in ((halves, at(0, 0)), (graph, "a")):
        assert sorted(street.key for street in network_of(source, depot=depot, two_way=True)[0].streets) == [
            0,
            1,
        ]


def test_a_position_becomes_the_nearest_junction():
    network, _ = network_of(MAP, depots=["{},{}".format(*at(103, -4)), at(100, 1), at(0, 0)], end=at(0, 90))
    assert (len(network.depots), network.place(network.end)[:39]) == (
        2,
        "the junction of Back Lane and West Road",
    )
    assert network.notes[0].endswith("High Street and Mill Lane (-1.4985439,52.0000000), 5.0 m away")


def test_a_junction_that_is_cut_off_is_passed_over():
    grid = [line(*((50 * x, 50 * y)[::way] for x in range(6))) for y in range(6) for way in (1, -1)]
    network, _ = network_of(collection(*grid, line((-20, 0), (-20, 9))), depot=at(-20, 0))
    assert network.notes[0].endswith("20 m away")


def test_a_label_wins_over_a_position():
    graph = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(graph, 1, "cost")
    nx.set_node_attributes(graph, {node: (-node[0] / 1000, -node[1] / 1000) for node in graph}, "pos")
    for depot, label, notes in (((1, 1), (1, 1), 0), ((-0.0009, 0.0), (1, 0), 1)):
        network, _ = network_of(graph, depot=depot)
        assert (network.labels[network.depot], len(network.notes)) == (label, notes)


@pytest.mark.parametrize(
    ("source", "keywords", "cause"),
    [
        (MAP, {"depot": at(0, 5100)}, "is 5,000 m from the nearest street; give it as LON,LAT"),
        (MAP, {"depot": "52,-1.5"}, r"swapped\? The longitude comes first: -1.5,52"),
        (MAP, {"depot": (430_000, 230_000)}, "is not in degrees"),
        (MAP, {"depot": "yard"}, "no node 'yard'; on a map, give a position"),
        (PATH, {"depot": "1.5,52"}, "a position needs streets with coordinates"),
        (PATH, {"depot": "a", "depots": ["b"]}, "not both"),
        (PATH, {"depots": "ab"}, "must list at least one"),
        (PATH, {"depot": "a", "turn_costs": {"left": 1}}, "needs coordinates, and 'a' has none"),
        (PATH, {"depot": "a", "turn_costs": {"back": 1}}, "no turn 'back'"),
        (PATH, {"depot": "a", "turn_costs": ["u=-1"]}, "turn_costs: u must be"),
        (PATH, {"depot": "a", "turn_costs": ["u=1", "u=2"]}, "two different values"),
        (PATH, {"depot": "a", "banned_turns": [("a", "c", "d")]}, "no street joins 'a' and 'c'"),
        (PATH, {"depot": "a", "banned_turns": [("a", "b", "z")]}, "there is no node 'z'"),
        (MAP, {"banned_turns": [("West Road", None, "East Road")]}, "do not meet"),
        (MAP, {"banned_turns": [("West Rd", None, "East Road")]}, "no street called 'West Rd'"),
        (MAP, {"banned_turns": [("High Street", None, "High Street")]}, "give one as via"),
        (
            MAP,
            {"banned_turns": [("High Street", at(200, 0), "Mill Lane")]},
            "100 m from the nearest junction",
        ),
        (MAP, {"banned_turns": [(at(200, 100), at(0, 0), "West Road")]}, "on no street that ends at"),
    ],
)
def test_a_wrong_keyword_is_explained(source, keywords, cause):
    with pytest.raises(kempe.InputError, match=cause):
        network_of(source, **keywords)


def test_turn_costs():
    assert network_of(PATH, depot="a", turn_costs={"u": 0})[0].turns is None
    rules = network_of(PATH, depot="a", turn_costs="U-turn=inf")[0].turns
    assert (rules.costs, rules.headings) == ((math.inf, 0, 0), None)
    rules = network_of(MAP, turn_costs=["left=2.5,right=1"])[0].turns
    assert (rules.costs, rules.headings.shape) == ((0, 2.5, 1), (7, 2))


def test_banned_turns_in_any_table(saved):
    frame = pandas.DataFrame({"to": ["c", "b"], "via": ["b", "c"], "from": ["a", "d"]})
    for table in (frame, saved(frame.to_csv(index=False)), [("a", "b", "c")]):
        assert network_of(PATH, depot="a", banned_turns=table)[0].turns.banned == ((0, 1, 2),)


@pytest.mark.parametrize(
    ("row", "turns"),
    [
        (
            ("high street", None, "Mill Lane"),
            [[(0, 0), (100, 0), (100, 100)], [(200, 0), (100, 0), (100, 100)]],
        ),
        ((at(160, 3), at(95, 5), "Mill Lane"), [[(200, 0), (100, 0), (100, 100)]]),
        (("West Road", at(0, 0), "West Road"), [[(0, 100), (0, 0), (0, 100)]]),
    ],
)
def test_banned_turns_on_a_map(row, turns):
    network, _ = network_of(MAP, banned_turns=[row])
    labels = [["{:.7f},{:.7f}".format(*at(*point)) for point in turn] for turn in turns]
    assert [[network.labels[node] for node in turn] for turn in network.turns.banned] == labels


def test_repeated_depots_reach_verify(saved):
    streets, answer = saved("from,to,cost\na,b,1\n"), saved("[]", "a.json")
    done = run_kempe("verify", streets, answer, "--problem", "route", "--depot", "z", "--depot", "a")
    assert "the depot: there is no node 'z'" in done.stderr


def test_messages_name_streets():
    with pytest.raises(
        kempe.ImpossibleError, match=r"Mill Lane from High Street to Back Lane \(near -1.4985"
    ):
        kempe.route(MAP, depot=at(0, 0), serve={"name": "Mill Lane"}, demand="length", capacity=50)
    table = TABLE[["from", "to", "cost"]].assign(name=["High Street", "Mill Lane", None], demand=[1, 2, 1])
    with pytest.raises(kempe.ImpossibleError, match="Mill Lane from High Street to 'c' has a demand"):
        kempe.route(table, depot="a", capacity=1)
