"""Results and progress in a real Jupyter kernel, and as data frames."""

import csv
import html
import io
import os
import re
import sys

import pytest
from instances import SOLVERS
from jupyter_client.manager import KernelManager

import kempe
from kempe.outputs.answers import write_answer


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    manager = KernelManager(connection_file=str(folder / "kernel.json"), ip="127.0.0.1")
    manager.start_kernel(
        cwd=folder, env={**os.environ, "MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    )
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(120)

    def run(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=300)
        assert reply["content"]["status"] == "ok", reply["content"]
        shown = (each for each in messages if each["msg_type"] not in ("status", "execute_input"))
        return [(each["msg_type"], each["content"]) for each in shown]

    run("import kempe, networkx as nx")
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_progress_is_one_line_that_is_rewritten_and_ends_with_the_answer(cell):
    *outputs, (_, value) = cell(
        "kempe.color(nx.gnp_random_graph(200, 0.5, seed=0), time_limit=1, progress=True).value"
    )
    kinds, texts = zip(*((kind, content["data"]["text/plain"]) for kind, content in outputs), strict=True)
    assert (kinds[0], set(kinds[1:])) == ("display_data", {"update_display_data"})
    assert len({content["transient"]["display_id"] for _, content in outputs}) == 1
    assert any(text.endswith("s left") for text in texts)
    assert re.fullmatch(rf"best {value['data']['text/plain']}   bound \d+   after [\d.]+ s", texts[-1])


def test_an_interrupt_returns_the_best_answer(cell):
    cell("import signal; presses = iter([signal.SIGINT])")
    cell("press = lambda _: [signal.raise_signal(each) for each in presses]")
    outputs = cell("kempe.color(nx.gnp_random_graph(200, 0.5, seed=0), on_improve=press).stopped")
    assert outputs[-1][1]["data"]["text/plain"] == "'interrupt'"


def test_a_quiet_call_shows_nothing(cell):
    assert cell("result = kempe.color([(1, 2)])") == []


def test_a_result_shows_its_first_rows_with_their_labels_escaped(cell):
    label = "<script>alert('$1 & $2')</script>"
    [(_, shown)] = cell(f"kempe.color(nx.path_graph([{label!r}, *range(24)]))")
    page = shown["data"]["text/html"]
    assert ("<script" in page, html.escape(label) in page, page.count("<tr>")) == (False, True, 11)
    assert all(words in page for words in ("value: 2", "bound: 2", "proven optimal", "15 more rows"))


def test_a_frame_and_a_picture_show(cell):
    [(_, table)] = cell("kempe.max_clique([('a', 'b')]).to_frame()")
    assert "<th>vertex</th>" in table["data"]["text/html"]
    if not cell("from matplotlib import pyplot; pyplot.plot([1]);"):
        pytest.skip("this Matplotlib is too old for this Jupyter to show any picture")
    outputs = cell("kempe.plot.coloring(graph := nx.petersen_graph(), kempe.color(graph));")
    assert [("image/png" in content["data"]) for _, content in outputs] == [True]


@pytest.mark.parametrize("problem", SOLVERS)
def test_a_frame_has_the_rows_of_the_csv_file(problem, tmp_path):
    result = SOLVERS[problem](max_steps=3000, workers=1)
    write_answer(tmp_path / "answer.csv", result)
    frame = result.to_frame()
    rows = [list(frame), *(list(map(str, row)) for row in frame.itertuples(index=False))]
    assert rows == list(csv.reader(io.StringIO((tmp_path / "answer.csv").read_text("utf-8-sig"))))
    assert f"<th>{frame.columns[-1]}</th>" in result._repr_html_()


def test_a_frame_keeps_labels_as_they_are():
    for labels in ([1, 2.5, 2**60 + 1], ["=1", (0, 1), 3], [(0, 1), (1, 2), (2, 3)]):
        kept = kempe.color(kempe.Graph(vertices=labels)).to_frame()["vertex"].tolist()
        assert list(map(repr, kept)) == list(map(repr, labels))
    assert list(kempe.color(kempe.Graph()).to_frame()) == ["vertex", "color"]


def test_a_frame_without_pandas_says_what_to_install(monkeypatch):
    result = kempe.color([(1, 2)])
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_frame()
