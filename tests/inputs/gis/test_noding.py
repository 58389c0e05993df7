"""Where lines join, how long they are, and what is said of the gaps."""

import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from map_files import BLOCK, at, collection, feature, line, network_of, text_of
from support import run_kempe

import kempe
from kempe.outputs.answers import write_answer


def lengths(*features, **keywords):
    network, _ = network_of(collection(*features), **keywords)
    return sorted(round(street.cost, 1) for street in network.streets)


def test_lines_join_at_a_vertex_in_their_middle():
    assert lengths(*BLOCK) == [100] * 7
    assert kempe.route(collection(*BLOCK), depot=at(0, 0)).value == pytest.approx(800, abs=0.01)


def test_lines_that_only_cross_do_not_join():
    network, report = network_of(collection(line((0, 0), (100, 0)), line((50, -50), (50, 50))))
    assert len(network.streets) == 2
    assert "in 2 pieces" in report


@pytest.mark.parametrize(("gap", "pieces"), [(0.9, "1 piece"), (1.1, "2 pieces")])
def test_ends_join_within_a_metre(gap, pieces):
    assert pieces in network_of(collection(line((0, 0), (100, 0)), line((100 + gap, 0), (200, 0))))[1]


def test_a_street_of_tiny_lines_does_not_shrink():
    steps = [line((x / 2, 0), (x / 2 + 0.5, 0)) for x in range(20)]
    assert kempe.route(collection(*steps), depot=at(0, 0)).value == pytest.approx(20, abs=0.05)


def test_a_ring_and_a_line_that_touches_itself():
    assert lengths(line((0, 0), (30, 0), (30, 40), (0, 0.5))) == [119.6]
    assert lengths(line((0, 0), (10, 0), (40, 0), (40, 40), (10, 0))) == [10, 120]


def test_parts_heights_and_repeated_points():
    parts = [
        [(*at(0, 0), 5), (*at(0, 0), 5), (*at(30, 0), 90)],
        [at(30, 0), at(30, 10)],
        [at(0, 0), at(0, 20)],
    ]
    assert lengths(feature("MultiLineString", parts)) == [10, 20, 30]


def test_amounts_are_shared_out_by_length():
    streets = collection(line((0, 0), (30, 0), (100, 0), cost=10, demand=50), line((30, 0), (30, 9), cost=1))
    network, _ = network_of(streets)
    amounts = sorted((round(street.cost, 3), round(street.demand, 3)) for street in network.streets)
    assert amounts == [(1, 0), (3, 15), (7, 35)]


def test_the_measured_length_may_be_the_demand():
    network, _ = network_of(collection(*BLOCK), demand="length")
    assert [street.demand for street in network.streets] == [100] * 7
    with pytest.raises(kempe.InputError, match="no column 'salt' for demand, only name, highway and the"):
        network_of(collection(*BLOCK), demand="salt")


def test_a_missing_cost_names_its_feature():
    streets = collection(line((0, 0), (9, 0), cost=1), line((9, 0), (20, 0), name="Mill Lane"))
    with pytest.raises(kempe.InputError, match=r"feature 2 \(Mill Lane\): it has no cost"):
        network_of(streets)


def test_one_way_streets_keep_the_direction_of_their_lines():
    ring = [line((0, 0), (9, 0), oneway="yes"), line((0, 9), (9, 0), oneway=-1)]
    ring.append(line((0, 9), (0, 0), junction="roundabout", highway="primary"))
    network, _ = network_of(collection(*ring))
    assert all(street.one_way for street in network.streets)
    assert sorted(street.tail for street in network.streets) == [0, 1, 2]


def test_the_arcs_that_osmnx_exports_are_paired():
    points = (0, 0), (30, 5), (60, 0)
    marks = {"osmid": 7, "oneway": False}
    assert lengths(line(*points, reversed=False, **marks), line(*points[::-1], reversed=True, **marks)) == [
        60.8
    ]


POINTS = st.tuples(st.integers(0, 3), st.integers(0, 3)).map(lambda point: (50 * point[0], 50 * point[1]))


@pytest.mark.filterwarnings("ignore:.*both directions")
@given(st.lists(st.lists(POINTS, min_size=2, max_size=5, unique=True), min_size=1, max_size=6), st.randoms())
def test_cutting_keeps_every_step_and_forgets_the_order(lines, shuffler):
    features = [line(*points) for points in lines]
    network, _ = network_of(collection(*features))
    drawn = [
        step for own in network.atlas.drawing().lines for step in itertools.pairwise(own.round(5).tolist())
    ]
    given = [[[round(x, 5) for x in at(*point)] for point in points] for points in lines]
    assert sorted(drawn) == sorted(step for points in given for step in itertools.pairwise(points))
    shuffler.shuffle(features)
    again, _ = network_of(collection(*features))
    assert again.labels == network.labels
    assert [street[:3] for street in again.streets] == [street[:3] for street in network.streets]


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.xlsx"])
def test_an_answer_outlives_an_edit_of_the_map(tmp_path, name):
    keywords = {"depot": at(0, 0), "serve": {"highway": ["primary", "residential"]}}
    write_answer(tmp_path / name, kempe.route(collection(*BLOCK), max_steps=0, **keywords))
    edited = [line((-50, 0), (0, 0), highway="service"), *random.Random(1).sample(BLOCK, 5)]
    assert kempe.verify(collection(*edited), tmp_path / name, "route", **keywords).value == pytest.approx(600)


SHORT_OF_BACK_LANE = line((150, 103), (150, 200), name="New Close", highway="residential")


def test_a_gap_is_named_in_the_report_and_in_the_error(saved):
    path = saved(text_of(*BLOCK, SHORT_OF_BACK_LANE))
    gap = "at -1.49782,52.00093, New Close is 3.0 m from Back Lane, which cuts off 1 street"
    assert f"in 2 pieces\ngap: {gap}" in network_of(path)[1]
    with pytest.raises(kempe.ImpossibleError, match=rf"New Close \(near .* cannot be reached.*{gap}"):
        kempe.route(path, depot=at(0, 0))
    with pytest.warns(kempe.KempeWarning, match=f"or left: New Close .*2 pieces: {gap}"):
        kempe.route(path, depot=at(0, 0), skip_unreachable=True)


def test_a_gap_that_cuts_off_nothing_to_serve_is_only_reported(saved):
    path = saved(text_of(*BLOCK, SHORT_OF_BACK_LANE))
    done = run_kempe(
        "route", path, "--depot", "-1.5,52", "--serve", "highway=primary", "--strict", "--steps", 0
    )
    assert done.returncode == 0
    assert "gap: at" in done.stdout
