"""The files that `kempe landscape` writes."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from kempe import landscape, plot
from kempe.cli.output.overwriting import File, check_apart
from kempe.cli.output.pictures import save_pictures
from kempe.errors import InputError
from kempe.inputs.labelled_graph import Graph
from kempe.outputs.files import check_folder, write_atomically
from kempe.outputs.spreadsheet import as_csv
from kempe.search.parameters import one_of

SUMMARY, DISTANCES = "summary.json", "distances.csv"
PICTURES = ("map-2d", "map-3d", "histogram", "fitness-distance", "spheres")


def check_landscape_files(source: str, folders: Sequence[Path]) -> None:
    """Refuse folders in which a file would replace the input, or another folder's file."""
    names = [SUMMARY, DISTANCES, *(f"{name}.png" for name in PICTURES)]
    outputs = [File("the output", folder / name) for folder in folders for name in names]
    check_apart(outputs, [File("the input", Path(source))])


def map_landscape(
    graph: Graph, problem: str, k: int | None, folders: Sequence[Path], method: str, **sampling: Any
) -> None:
    if (one_of("--problem", problem, ("k-color", "sum-color", "sum-bound")) == "k-color") == (k is None):
        raise InputError("-k is needed for k-color, and for no other --problem")
    for folder in folders:
        check_folder(folder)
    if k is None:
        sample = landscape.sum_optima(graph, bound=problem == "sum-bound", **sampling)
        tree = None
    else:
        tree = landscape.sphere_tree(graph, k, method, seed=sampling["seed"])
        sample = landscape.sample(graph, k, **sampling)
    summary = {
        "solutions": len(sample.costs),
        "best_cost": sample.costs.min(),
        "stress_2d": landscape.embed(sample.distances, 2).stress,
        "stress_3d": landscape.embed(sample.distances, 3).stress,
        "cluster_diameter": landscape.cluster_diameter(sample.distances),
        "fitness_distance_correlation": landscape.fitness_distance_correlation(
            sample.costs, sample.distances
        ),
    }
    columns = ["cost", *(f"to_{number}" for number in range(len(sample.costs)))]
    rows = ([int(cost), *map(int, row)] for cost, row in zip(sample.costs, sample.distances, strict=True))
    distances = as_csv(columns, rows)
    for folder in folders:
        write_atomically(folder / SUMMARY, json.dumps({"format": 1, **summary}, indent=1).encode())
        write_atomically(folder / DISTANCES, distances)
    save_pictures(zip(PICTURES, _pictures(sample, tree), strict=False), folders)
    for name, value in summary.items():
        print(f"{name.replace('_', ' ')}: {'none' if value is None else f'{value:.4g}'}")


def _pictures(sample: landscape.Sample, tree: landscape.Sample | None) -> Iterator[Any]:
    """Yield the axes in the order of `PICTURES`."""
    yield plot.solution_map(sample)
    yield plot.solution_map(sample, dimensions=3)
    yield plot.distance_histogram(sample)
    yield plot.fitness_distance(sample)
    if tree is not None:
        yield plot.solution_map(tree)
