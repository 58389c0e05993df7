"""What a release promised: its public surface, and all that its users stored."""

import json
import math
import pickle
import shutil

import pytest
from instances import EDGES, SOLVERS
from support import ROOT, run_kempe
from surface import surface

import kempe

STORED = ROOT / "tests" / "stored"
# Defaults that were corrected to their papers'. They change how a method searches, not what a call means.
RETUNED = {
    ("kempe.methods.Rcts", "learning_steps"),
    ("kempe.methods.TsDiv", "archive_size"),
    ("kempe.methods.TsInt", "archive_size"),
    ("kempe.methods.TsInt", "scouting_steps"),
}


@pytest.mark.parametrize("release", sorted(STORED.glob("surface-*.json")), ids=lambda path: path.stem)
def test_a_released_surface_stands(release):
    now = surface()
    for name, released in json.loads(release.read_text()).items():
        assert name in now
        for key, entry in released.items():
            is_retuned = (name, key) in RETUNED and now[name][key][:-1] == entry[:-1] and now[name][key][-1]
            if name.startswith("kempe ") and key in ("-o", "--output", "--depot"):
                entry[1] = True  # It has become repeatable.
            assert is_retuned or now[name].get(key) == entry, (name, key)
        added = (entry for key, entry in now[name].items() if key not in released)
        assert all(entry[-1] is not None or entry[0] == "VAR_KEYWORD" for entry in added), (
            f"{name} needs more than it did"
        )


def test_pickled_results_load():
    results = pickle.loads((STORED / "results.pickle").read_bytes())
    assert len(results) == 11
    for problem, result in results.items():
        assert kempe.Result.from_json(result.to_json()) == result
        assert SOLVERS[problem](initial=result, max_steps=0).value == result.value


def test_a_checkpoint_that_names_its_version_and_keeps_islands_resumes(tmp_path):
    path = shutil.copy(STORED / "islands.checkpoint", tmp_path / "run")
    stored = json.loads(path.read_text().splitlines()[1])
    assert kempe.k_color(EDGES, 4, checkpoint=path, max_steps=0).value == stored["result"]["value"]
    assert json.loads(path.read_text().splitlines()[1])["pool"] == stored["pool"]
    assert stored["pool"].keys() == {"head", "head@1"}


def test_a_checkpoint_of_a_cover_with_loops_resumes(tmp_path):
    path = shutil.copy(STORED / "loops.checkpoint", tmp_path / "run")
    assert kempe.min_vertex_cover([(7, 7), *EDGES], checkpoint=path, max_steps=0).optimal


@pytest.mark.parametrize(
    "command",
    [
        "k-color graph.col -k 2",
        "clique graph.col --weighted",
        "bandwidth-color streets.csv --separation cost --demands demands.csv",
        "route streets.csv --depot a --capacity 5 --cost cost",
    ],
)
def test_an_experiment_with_terms_knows_its_stored_rows(tmp_path, command):
    folder = shutil.copytree(STORED / "experiment", tmp_path / "experiment")
    done = run_kempe("bench", *command.split(), "--seeds", 1, "--steps", 10, "-o", "rows.csv", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert (folder / "rows.csv").read_bytes() == (STORED / "experiment" / "rows.csv").read_bytes()


def test_a_checkpoint_with_weighted_conflicts_resumes(tmp_path):
    path = shutil.copy(STORED / "weighted.checkpoint", tmp_path / "run")
    stored = json.loads(path.read_text().splitlines()[1])["result"]
    edges = [(u, v, (u + v) % 5 + 0.5) for u, v in EDGES]
    resumed = kempe.k_color(edges, 4, edge_weight=True, balanced=True, checkpoint=path, max_steps=0)
    assert (resumed.value, resumed.bound) == (stored["value"], stored["bound"])


def test_checkpoints_with_a_fleet_and_with_a_path_resume(tmp_path):
    for name in ("fleet", "path"):
        shutil.copy(STORED / f"{name}.checkpoint", tmp_path)
    streets = [
        (1, 2, {"cost": 3, "reverse_cost": 5}),
        (2, 3, {"cost": 4}),
        (3, 1, {"cost": 6}),
        (7, 8, {"cost": 1}),
    ]
    terms = {"depot": 1, "end": 3, "vehicles": 2, "max_cost": 20, "skip_unreachable": True}
    with pytest.warns(kempe.KempeWarning, match="left out"):
        fleet = kempe.route(streets, checkpoint=tmp_path / "fleet.checkpoint", max_steps=0, **terms)
    assert (fleet.value, fleet.optimal, fleet.skipped) == (13, True, ((7, 8),))
    matrix = [[(3 * a + 7 * b) % 11 or math.inf for b in range(7)] for a in range(7)]
    assert kempe.tour(
        matrix, start=2, closed=False, checkpoint=tmp_path / "path.checkpoint", max_steps=0
    ).optimal


def test_a_checkpoint_with_depots_and_turns_resumes(tmp_path):
    path = shutil.copy(STORED / "turns.checkpoint", tmp_path / "run")
    terms = {
        "depots": [(-1.8389, 52.1022), (-1.8582, 52.0998)],
        "turn_costs": {"u": 200, "left": 10},
        "banned_turns": [("High Street", None, "Forge Lane")],
    }
    stored = json.loads(path.read_text().splitlines()[1])["result"]
    resumed = kempe.route(STORED / "town.geojson", checkpoint=path, max_steps=0, **terms)
    assert resumed.value == pytest.approx(stored["value"], rel=1e-12)


def test_a_revision_with_alternatives_opens_whole(tmp_path):
    stored = kempe.Result.from_json((STORED / "revision.json").read_text())
    assert (len(stored.changes), len(stored.alternatives)) == (9, 2)
    path = shutil.copy(STORED / "revision.checkpoint", tmp_path / "run")
    options = {
        "near": [vertex % 7 for vertex in range(40)],
        "max_changes": 9,
        "alternatives": 2,
        "within": 0.3,
    }
    resumed = kempe.k_color(EDGES, 7, checkpoint=path, max_steps=0, **options)
    for now, then in zip((resumed, *resumed.alternatives), (stored, *stored.alternatives), strict=True):
        assert (now.solution, now.moves) == (then.solution, then.moves)
    assert kempe.k_color(EDGES, 7, initial=STORED / "revision.csv", max_steps=0).value <= stored.value
