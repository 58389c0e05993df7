"""Workbooks are read as a person reads them, and written so that text stays text."""

import contextlib
import sys
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from support import DAMAGE, damaged, edge_set, run_kempe

import kempe
from kempe.outputs.answers import check_answer_path, write_answer

TRIANGLE = [["source", "target"], [1, 2], [2, 3], [3, 1]]


def write_workbook(path, **sheets):
    if path.suffix == ".ods":
        with pd.ExcelWriter(path) as writer:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
        return path
    book = xlwt.Workbook() if path.suffix == ".xls" else openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if path.suffix == ".xls" else book.create_sheet(name)
        for line, row in enumerate(rows):
            if path.suffix == ".xlsx":
                sheet.append(row)
            for place, cell in enumerate(row if path.suffix == ".xls" else ()):
                sheet.write(line, place, cell)
    book.save(path)
    return path


@pytest.fixture(params=[".xlsx", ".xls", ".ods"])
def workbook(request, tmp_path):
    return lambda **sheets: write_workbook(tmp_path / f"book{request.param}", **sheets)


def shifted(rows):
    """Put a title above the table, and empty rows and columns around and inside it."""
    spread = [[None, row[0], None, *row[1:]] for row in rows]
    return [["Plan for spring"], [], *spread[:2], [], *spread[2:]]


def test_an_untidy_edge_list(workbook):
    graph = kempe.read_graph(workbook(Edges=shifted([["From", "To"], [1, "2"], [2.0, " 3 "], ["3", 1]])))
    assert (graph.vertices, graph.edge_count) == ((1, 2, 3), 3)


def test_labels_are_what_the_cells_show(workbook):
    rows = [["source", "target"], ["0042", 6.006], [123456789012, "a, b"]]
    assert kempe.read_graph(workbook(Edges=rows)).vertices == ("0042", "6.006", "123456789012", "a, b")


def test_every_problem_reads_one(workbook):
    matrix = shifted([[None, "a", "b", "c"], ["a", 0, 2, "4"], ["b", 2, 0, 3], ["c", 4, 3, 0]])
    streets = shifted([["from", "to", "cost", "oneway"], [1, 2, 1.125, False], [2, 3, "1 000,5", "no"]])
    cities = shifted([["city", "x", "y"], [101, 0, 0], [102, "3", 4]])
    book = workbook(Matrix=matrix, Streets=streets, Cities=cities)
    assert kempe.color(book, sheet="matrix").value == 3
    assert kempe.bandwidth_color(book, sheet=1, max_steps=1000).value == 6
    assert kempe.tour(book, sheet="Matrix").value == 9
    assert kempe.route(book, sheet="Streets", depot=1).value == 2 * 1001.625
    assert kempe.tour(book, sheet="3").solution == [101, 102]


def test_columns_are_numbered_as_they_stand(workbook):
    book = workbook(Edges=[[None, 1, 2, 9], [None, 2, 3, 9]])
    assert edge_set(kempe.read_graph(book, columns=[2, 3]).edges()) == edge_set([(1, 2), (2, 3)])


def test_the_choice_of_a_sheet(workbook):
    book = workbook(Blank=[], Old=TRIANGLE[:3], New=TRIANGLE)
    with pytest.warns(kempe.KempeWarning, match="nothing reads sheet 'New'.*'Old' is read.*sheet="):
        assert kempe.color(book).value == 2
    with pytest.raises(kempe.InputError, match="no sheet 'Newer', only 'Blank', 'Old' and 'New'"):
        kempe.color(book, sheet="Newer")


def test_a_side_table_is_found_by_its_columns(workbook):
    weights, fixed = [["vertex", "weight"], [1, 1], ["002", 5], [3, "2"]], [["vertex", "colour"], [3, 7]]
    book = workbook(Edges=TRIANGLE, Weights=shifted(weights), Fixed=fixed)
    assert kempe.max_independent_set(book, sheet="Edges", weight=book).solution == [2]
    assert kempe.color(book, sheet="Edges", fixed=book).solution[3] == 7


def test_a_fault_names_its_cell(workbook):
    with pytest.raises(kempe.InputError, match="sheet 'S', cell E6: a cost must be a number"):
        kempe.route(workbook(S=shifted([["from", "to", "cost"], [1, 2, 3], [2, 3, "far"]])), depot=1)


@pytest.mark.parametrize(("cell", "shown"), [("#N/A", "#N/A"), ("=1+1", "#UNCALCULATED")])
def test_a_formula_without_a_value_is_not_an_empty_cell(tmp_path, cell, shown):
    rows = [["from", "to", "cost", "demand"], [1, 2, 3, 1], [2, 3, 3, cell]]
    with pytest.raises(kempe.InputError, match=f"cell D3: .*{shown}"):
        kempe.route(write_workbook(tmp_path / "a.xlsx", S=rows), depot=1)


def test_a_workbook_past_the_limits_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(130 << 20))
    with pytest.raises(kempe.InputError, match="unpacks to over 128 MB"):
        kempe.color(tmp_path / "a.xlsx")
    book = openpyxl.Workbook()
    book.active["XFD1048576"] = 1
    for _ in range(2):
        book.save(tmp_path / "b.xlsx")
        with pytest.raises(kempe.InputError, match="limit"):
            kempe.color(tmp_path / "b.xlsx")
        book.active["A1"] = 1


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return write_workbook(tmp_path_factory.mktemp("sample") / "a.xlsx", Edges=TRIANGLE)


@given(damage=DAMAGE)
def test_damage_is_bad_input_or_harmless(sample, damage):
    (path := sample.with_stem("damaged")).write_bytes(damaged(sample.read_bytes(), damage))
    with contextlib.suppress(kempe.InputError, kempe.KempeWarning):
        edges = kempe.read_graph(path).edge_count
        # Damage may leave nothing but a few letters, which can be a graph in another format.
        assert edges in (0, 3) or path.read_bytes().isascii()


def test_without_the_extra_the_error_says_what_to_install(sample, monkeypatch):
    for library in ("python_calamine", "xlsxwriter"):
        monkeypatch.setitem(sys.modules, library, None)
    for use in (kempe.color, check_answer_path):
        with pytest.raises(kempe.InputError, match=r"kempe\[excel\]"):
            use(sample)


def test_written_text_stays_text(tmp_path):
    labels = ["0042", "=A1", "'=A1", "{=A1}", "http://a.example", "<r>x</r>", "two\nlines", 7, 10**17 + 1]
    graph = nx.path_graph(labels)
    write_answer(tmp_path / "a.xlsx", kempe.color(graph))
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]
    assert [cell.value for cell in cells] == ["vertex", *labels[:-1], str(labels[-1])]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert kempe.verify(graph, tmp_path / "a.xlsx") == kempe.Verdict(2)


def test_the_command_reads_and_writes_workbooks(tmp_path):
    book = write_workbook(tmp_path / "a.xlsx", Notes=[["None"]], Edges=TRIANGLE)
    done = run_kempe("color", book, "--sheet", "Edges", "-o", tmp_path / "b.xlsx", "-q")
    assert done.stdout.startswith(
        "read workbook, sheet 'Edges', columns source and target: 3 vertices, 3 edges\n"
    )
    assert run_kempe("verify", book, tmp_path / "b.xlsx", "--sheet", "2").stdout == "valid, with value 3\n"


def test_a_cell_that_is_merged_downwards_holds_for_each_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["student", "exam"], ["Al", "art"], [None, "law"], [None, "maths"]):
        book.active.append(row)
    book.active.merge_cells("A2:A4")
    book.save(tmp_path / "a.xlsx")
    assert kempe.color(tmp_path / "a.xlsx", format="groups").value == 3


def test_an_empty_column_that_has_a_meaning(workbook):
    ring = [[1, 2, 3, None, "yes"], [2, 1, 4, None, "yes"], [1, 2, 1, None, "yes"]]
    assert kempe.route(workbook(S=ring), depot=1, max_steps=1000).value == 12
    with pytest.raises(kempe.InputError, match="triangle"):
        kempe.tour(workbook(S=[[None, 1, 2, 3], [None, None, 4, 5], [None, None, None, 6]]), format="matrix")


def test_a_side_table_is_found_by_its_sheets_name(workbook):
    book = workbook(Edges=TRIANGLE, Weights=[["exam", "students"], [1, 1], [2, 5], [3, 2]])
    assert kempe.max_independent_set(book, sheet="Edges", weight=book).value == 5
