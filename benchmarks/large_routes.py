"""Whole commands on a grid of 20,200 required streets: the search, maps to read, and documents to write.

It writes its own files, and needs GeoPandas and the extras `excel` and `gis`.
"""

import random
import tempfile
from pathlib import Path

import networkx as nx
from common import compile_kernels, print_header, print_row, run_command, write_apart

SIDE, BLOCK_DEGREES = 101, 0.001
SEARCHES = {
    "Two-way": "two-way.csv",
    "One-way but for the rim": "one-way.csv",
    "Two-way, with turn costs": "two-way.csv --turn-costs u=100,left=10",
}
MAPS = ("map.geojson", "map.gpkg")
DOCUMENTS = ("trips.html", "trips.xlsx", "trips.geojson", "trips.gpx")


def write_table(path, is_one_way):
    rng = random.Random(0)
    rows = ["from,to,cost,demand,oneway,x1,y1,x2,y2"]
    for ends in nx.grid_2d_graph(SIDE, SIDE).edges:
        line = ends[0][ends[0][1] == ends[1][1]]
        (x1, y1), (x2, y2) = ends[:: (-1) ** line]
        street = [x1 * SIDE + y1, x2 * SIDE + y2, rng.randint(50, 150), rng.randint(1, 9)]
        rows.append(",".join(map(str, [*street, is_one_way and 0 < line < SIDE - 1, x1, y1, x2, y2])))
    path.write_text("\n".join(rows))


def write_files(folder):
    import geopandas
    import shapely

    write_table(folder / "two-way.csv", is_one_way=False)
    write_table(folder / "one-way.csv", is_one_way=True)
    streets = geopandas.pd.read_csv(folder / "two-way.csv")
    ends = streets[["x1", "y1", "x2", "y2"]].to_numpy().reshape(-1, 2, 2) * BLOCK_DEGREES
    frame = geopandas.GeoDataFrame(streets[["cost", "demand"]], geometry=shapely.linestrings(ends), crs=4326)
    for name in MAPS:
        frame.to_file(folder / name)


def searches(folder):
    print_header("Streets", "With `--time 0`", "With `--time 5`", "MB", "Cost, below the first", "A step")
    for title, arguments in SEARCHES.items():
        command = f"route {arguments} --depot 5100 --capacity 1000"
        first = run_command(f"{command} --time 0", folder)
        later = run_command(f"{command} --time 5", folder)
        step = (later.answer["seconds"] - first.answer["seconds"]) / later.answer["steps"]
        gain = 1 - later.answer["value"] / first.answer["value"]
        times = f"{first.seconds:.1f} s", f"{later.seconds:.1f} s"
        print_row([title, *times, later.megabytes, f"{gain:.1%}", f"{1e6 * step:.0f} µs"])


def maps_and_documents(folder):
    print_header("Read", "Written", "With `--time 0`", "MB of the file")
    flags = "--depot 0.05,0.05 --capacity 1000 --time 0"
    for name in MAPS:
        print_row([name, "", f"{run_command(f'route {name} {flags}', folder).seconds:.1f} s", ""])
    for name in DOCUMENTS:
        seconds = run_command(f"route {MAPS[0]} {flags} -o {name}", folder).seconds
        print_row([MAPS[0], name, f"{seconds:.1f} s", f"{(folder / name).stat().st_size / 1e6:.1f}"])


if __name__ == "__main__":
    compile_kernels("route")
    with tempfile.TemporaryDirectory() as name:
        write_apart(write_files, Path(name))
        searches(Path(name))
        maps_and_documents(Path(name))
