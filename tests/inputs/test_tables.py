"""Edge lists and matrices as people save them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from samples import read
from support import edge_set

import kempe
from kempe.inputs.cities import read_cities
from kempe.inputs.files.source import Source
from kempe.inputs.hints import Hints
from kempe.inputs.tables.scanner import Layout, scan_edges
from kempe.inputs.tables.sheet import Sheet
from kempe.outputs.answers import write_answer

CITIES = edge_set([("São Paulo", "Köln"), ("Köln", "Oslo")])
PATH = edge_set([(1, 2), (2, 3)])


@pytest.mark.parametrize(
    "content",
    [
        "São Paulo,Köln\nKöln,Oslo",
        "source,target\nSão Paulo,Köln\nKöln,Oslo\n",
        "Weight;TO;From\n1,5;Köln;São Paulo\n;;\n2,5;Oslo;Köln\n",
        "sep=;\nSão Paulo;Köln;1,5\nKöln;Oslo;2,5\n",
        'Routes, 2024\n\nid,"Source Node",Target Node,note\n1, "São Paulo" ,Köln,"a,\n# b"\n2,Köln,Oslo,\n',
        "city\tneighbour\tdistance\nSão Paulo\tKöln\t1\nKöln\tOslo\t2\n",
        '# routes\n"São Paulo" Köln\nKöln   Oslo # short\n',
        ",node1,node2\n0,São Paulo,Köln\n1,Köln,Oslo\n",
        ",São Paulo,Köln,Oslo\nOslo,,1\nSão Paulo,0,1,0\nKöln,1,0,1\n",
        "São Paulo;Köln;Oslo\n0;0,5;0\n0,5;0;2\n0;2;0\n",
    ],
)
def test_untidy_tables_with_text_labels(content):
    assert read(content)[1] == CITIES


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3",
        "1, 2\n2, 3\n",
        "1\t2\n2 3\n",
        "#a comment\n% another\n1 2\n#3 1\n\n2 3\n",
        "1 2 {}\n2 3 {'weight': 1, 'kind': 'a'}\n",
        "1 2 0,5\n2 3 1,5\n",
        "first,second\n1,2\n2,3\n",
        "My graph\nfirst,second\n1,2\n2,3\n",
        "The edges of my graph\nfrom to\n1 2\n2 3\n",
        ",1,2\n,2,3\n",
        "v,weight,u\n2,9,1\n3,9,2\n",
    ],
)
def test_untidy_tables_with_numbers(content):
    assert read(content) == ([1, 2, 3], PATH)


@pytest.mark.parametrize(
    ("content", "vertices"),
    [
        ("1 2", [1, 2]),
        ("a b\na c\nb c\n", ["a", "b", "c"]),
        ("007 7\n7 8\n", ["007", "7", "8"]),
        ("a#x a#y\n", ["a#x", "a#y"]),
        ("#tag,b\nb,c\n", ["#tag", "b", "c"]),
        ("NA,null\nnull,1e3\n", ["NA", "null", "1e3"]),
        ("node1,node2\nnode2,node3\n", ["node1", "node2", "node3"]),
        ("source target\nsource a\n", ["source", "target", "a"]),
        ("0 1 0\n1 0 0\n0 0 0\n", [0, 1, 2]),
    ],
)
def test_labels_stay_as_written(content, vertices):
    assert read(content)[0] == vertices


def test_a_code_page_is_assumed_aloud_or_named():
    with pytest.warns(kempe.KempeWarning, match="encoding="):
        assert read("São Paulo,Köln\nKöln,Oslo".encode("cp1252"))[1] == CITIES
    assert read("Омск Уфа".encode("cp1251"), encoding="cp1251")[0] == ["Омск", "Уфа"]


@pytest.mark.parametrize(
    ("content", "option", "hints", "edges"),
    [
        ("who,whom\nann,bob\n", "header=True", {"header": True}, [("ann", "bob")]),
        ("a,b\nc,d\n", "header=False", {"header": False}, ["ab", "cd"]),
        ("0 1\n2 0\n", "format=", {"format": "edges"}, [(0, 1), (0, 2)]),
        ("year,one,other\n2000,1,2\n2001,2,3\n", "columns=", {"columns": ["one", "other"]}, PATH),
        ("1 2\n2 3 4 5\n", "columns=", {"columns": [1, 2]}, PATH),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(content, option, hints, edges):
    with pytest.raises(kempe.InputError, match=option):
        read(content)
    assert read(content, **hints)[1] == edge_set(edges)


@pytest.mark.parametrize(
    "content",
    [
        '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n',
        "node1,node2,node3\n0,1,0\n1,0,1\n0,1,0\n",
        "0,1,2\n0,1,0\n1,0,1\n0,1,0\n",
        "exam1,exam2,start,end\nA,B,9,10\nB,C,11,12\n",
        "# id,source,target\n1,a,b\n2,b,c\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n',
        ",0,1\n0,5,6\n1,6,7\n2,7,6\n",
        "source,target\nC#,F#\n# 1,C#\n",
        "a -> b\nb -> c\n",
        "a b 0,5\nb c 1,5\n",
        "1: 2\n2: 1 3\n3: 2\n",
    ],
)
def test_other_programs_ways_to_write_a_path(content):
    vertices, edges = read(content)
    assert (len(vertices), len(edges)) == (3, 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("vertex,weight\n1,1,5\n2,2,5\n", "line 2: expected the columns"),
        ('vertex,weight\n1,"1,200"\n2,900\n', "thousands or a fraction"),
        ("exam,year,students\n1,2024,5\n2,2024,6\n", "call the columns"),
        ("1,heavy\n2,3\n", "'heavy' is not a number"),
    ],
)
def test_a_doubtful_side_file_is_refused(tmp_path, content, cause):
    (tmp_path / "w.csv").write_text(content)
    with pytest.raises(kempe.InputError, match=cause):
        kempe.max_clique([(1, 2)], weight=tmp_path / "w.csv")


@pytest.mark.parametrize(
    "content", [",exam,students\n0,2,7\n1,1,5\n", ",0\n1,5\n2,7\n", "Id,Label,Weight\n1,a,5\n2,b,7\n"]
)
def test_side_files_from_other_programs(tmp_path, content):
    (tmp_path / "w.csv").write_text(content)
    assert kempe.max_independent_set([(1, 2)], weight=tmp_path / "w.csv").value == 7


def test_a_vertex_set_is_one_row_or_one_column(tmp_path):
    (tmp_path / "row.csv").write_text("1,2,3\n")
    (tmp_path / "mask.csv").write_text("vertex,chosen\n1,0\n2,0\n3,0\n")
    assert "not joined" in kempe.verify(PATH, tmp_path / "row.csv", "clique").reason
    with pytest.raises(kempe.InputError, match="one vertex a line"):
        kempe.verify(PATH, tmp_path / "mask.csv", "vertex-cover")


@pytest.mark.parametrize(
    "content", ["source,target\n1,2.0\n2,3.0\n", "gene1 gene2\nA B\nB C\n", "Zo\u00eb a\nZoe\u0308 b\n"]
)
def test_a_likely_mistake_earns_a_warning(content):
    with pytest.warns(kempe.KempeWarning):
        read(content)


def test_a_first_line_that_may_hold_counts_is_questioned():
    with pytest.warns(kempe.KempeWarning, match="header=True"):
        read("4 3\n1 2\n2 3\n3 4\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("source,target\n1,2\nsource,target\n3,4\n", "header"),
        ("source,target\n1,2\n#N/A,3\n2,3\n", "line 3: a vertex is a spreadsheet's error"),
        ("a,b,c,d\nb,c\nc,d\n", "adjacency-list"),
        ("[[1, 2], [2, 3]]", "JSON"),
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "put it in quotes"),
        ("1 2\n3\n", "line 2: an edge needs two vertices"),
        ("source,target,weight\na,,5\n", "line 2: an edge needs two vertices"),
        ("source,target\na,b\nDoe, J,c\n", "line 3: 3 fields"),
        ('source,target\na,b\nc,"d\n', "line 3: a field is wrongly quoted"),
        ("0,1,0,1,0\n1,0,1,0,0\n0,1,0,0,1\n", "not a square matrix"),
    ],
)
def test_a_damaged_table_is_refused(content, cause):
    with pytest.raises(kempe.InputError, match=cause):
        read(content)


FIELDS = st.sampled_from(
    ["1", "22", "007", "é", "long label", "long labels", '"q"', '"a,b"', "#", "", " x", '"']
)


@given(st.lists(st.lists(FIELDS, min_size=2, max_size=3), max_size=4), st.sampled_from(", \t"))
@example([[f"vertex-{i}", f"{i * 7 % 20_000}"] for i in range(20_000)], ",")
def test_the_compiled_reader_agrees_with_the_csv_module_or_gives_up(rows, delimiter):
    table = Sheet(Source("", f"a{delimiter}b\n".encode()), delimiter)
    table.text = Source("", "\n".join(map(delimiter.join, [["a", "b"], *rows])).encode())
    edges, _ = scan_edges(table, Layout(1, (0, 1), (0, 3), False), 3) or (None, None)
    is_plain = all(
        field not in ('"a,b"', "#", "", " x", '"') and " " not in field for row in rows for field in row
    )
    assert edges is not None or not is_plain
    if edges is not None:
        fast = [(edges.labels[u], edges.labels[v]) for u, v in zip(edges.tails, edges.heads, strict=True)]
        assert fast == [tuple(fields[:2]) for _, fields in table.rows()]


@pytest.mark.parametrize("footer", ["", "Total,,6\n", "from,to,cost\nc,d,4\n"])
def test_a_long_table_of_values_reads_as_a_short_one_does(saved, monkeypatch, footer):
    path = saved("from,to,cost\na,b,1\nb,c,5\n" + footer)
    short = kempe.route(path, depot="a")
    monkeypatch.setattr("kempe.inputs.tables.text_table.WORTH_SCANNING", 0)
    assert kempe.route(path, depot="a").trips == short.trips


@pytest.mark.parametrize("labelled", [False, True])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_large_matrix_reads_as_a_small_one_does(saved, labelled, delimiter):
    distances = np.random.default_rng(0).integers(1, 99, (250, 250)) / 4
    frame = pd.DataFrame(distances, *[[f"c{city}" for city in range(250)]] * 2)
    text = frame.to_csv(sep=delimiter, header=labelled, index=labelled)
    cities = [read_cities(saved(text + note), Hints()) for note in ("", "\nThat is all\n")]
    np.fill_diagonal(distances, 0)
    assert cities[0].labels == cities[1].labels == (tuple(frame) if labelled else range(250))
    assert all(np.array_equal(each.numbers, distances) for each in cities)


def test_labels_stay_text_in_a_spreadsheet_and_are_read_back(tmp_path):
    labels = [
        "=1+1",
        "'=1+1",
        "+a",
        "-5",
        -6,
        "@x",
        " =y",
        "# z",
        "a;b",
        'q"r',
        "two\nlines",
        "é",
        (1, 2),
        "007",
    ]
    graph = nx.path_graph(labels)
    write_answer(tmp_path / "a.csv", kempe.color(graph))
    assert (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[1].startswith('"\'=1+1",')
    assert kempe.verify(graph, tmp_path / "a.csv") == kempe.Verdict(2)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.json").write_text("old")
    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(kempe.InputError, match="No space left"):
        write_answer(tmp_path / "a.json", kempe.color([(1, 2)]))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
