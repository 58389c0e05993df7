"""Whatever a table comes from, it reads the same."""

import io

import networkx as nx
import pandas as pd
import pytest

from kempe.inputs.files.source import Source
from kempe.inputs.hints import Hints
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.objects.valued_objects import valued_edges_in_object
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.schema import Column
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.text_table import TextTable
from kempe.inputs.valued_edges import valued_edges_in_table, valued_schema

TEXT = "from,to,Length,load\na,b,2.5,1\nb,c,3,\n"
ATTRIBUTED = [("a", "b", {"Length": 2.5, "load": 1}), ("b", "c", {"Length": 3})]
SOURCES = {
    "text": lambda: Sheet(Source("t.csv", TEXT.encode())),
    "frame": lambda: pd.read_csv(io.StringIO(TEXT)),
    "nullable frame": lambda: pd.read_csv(io.StringIO(TEXT)).convert_dtypes(),
    "tuples": lambda: [("a", "b", 2.5, 1), ("b", "c", 3, pd.NA)],
    "attributes": lambda: ATTRIBUTED,
    "graph": lambda: nx.Graph(ATTRIBUTED),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_valued_edges(kind):
    schema = valued_schema([Column(["cost", "length"]), Column(["load"], required=False)], Hints())
    if kind == "text":
        edges, values, *_ = valued_edges_in_table(SOURCES[kind](), schema, Hints())
    else:
        edges, values, *_ = valued_edges_in_object(unwrapped(SOURCES[kind](), Hints()), schema, Hints())
    assert (edges.labels, edges.tails.tolist(), edges.heads.tolist()) == (("a", "b", "c"), [0, 1], [1, 2])
    assert values == [[2.5, 3], [1, None]]


def test_which_columns_could_name_the_rows():
    text = "name,kind,size\nMill,x,1\nFord,x,2\n"
    sheet = Sheet(Source("t.csv", text.encode()))
    for table in (
        TextTable(sheet, sheet.sample[1:], sheet.sample[0].fields),
        frame_table(pd.read_csv(io.StringIO(text))),
    ):
        assert list(map(table.holds_names, range(3))) == [True, False, False]
    assert frame_table(pd.DataFrame({"number": [5, 6]}, dtype=object)).holds_names(0)
