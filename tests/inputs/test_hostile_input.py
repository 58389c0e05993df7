"""Damaged and oversized input gets an answer or an `InputError`: never a crash, a hang or a full memory."""

import contextlib
import gzip
import math
import os

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import SAMPLES, binary_dimacs, read
from support import DAMAGE, conflicts, damaged, examples, run_kempe

import kempe
from kempe.inputs import edge_lists as edge_list

FILES = {
    **{name: text.encode() for name, text in SAMPLES.items()},
    "binary": binary_dimacs(nx.petersen_graph()),
    "graph6": nx.to_graph6_bytes(nx.petersen_graph()),
    "sparse6": nx.to_sparse6_bytes(nx.petersen_graph()),
    "csv": b'title\nsource,target,weight\n"a b",c,1\nc,d,2\n',
    "edges": b"# note\n1 2\n2 3\n3 1\n",
    "array": b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
}
ODD_VALUES = st.sampled_from(
    [None, -1, 0, 1, 2, 0.5, 2**31, 2**63, 10**400, math.nan, -math.inf, "1", [], True, 1j]
)


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize("name", FILES)
@examples(150)
@given(damage=DAMAGE, suffix=st.sampled_from(["", ".graph", ".col", ".csv", ".g6", ".net", ".mtx"]))
def test_a_damaged_graph_file(name, damage, suffix):
    with pytest.MonkeyPatch.context() as patch, contextlib.suppress(kempe.InputError):
        patch.setattr(edge_list, "WORTH_COMPILING", 0)
        patch.setattr("kempe.graph.limits.MAX_VERTICES", 10_000)
        vertices, edges = read(damaged(FILES[name], damage), "graph" + suffix)
        assert len(set(vertices)) == len(vertices)
        assert all(len(edge) == 2 and edge <= set(vertices) for edge in edges)


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize(
    "content", [b"vertex,color\n0,0\n1,1\n2,0\n", kempe.color(nx.path_graph(3)).to_json().encode()]
)
@examples(150)
@given(damage=DAMAGE)
def test_a_damaged_answer_file(tmp_path, content, damage):
    (tmp_path / "answer").write_bytes(damaged(content, damage))
    with contextlib.suppress(kempe.InputError):
        verdict = kempe.verify(nx.path_graph(3), tmp_path / "answer", "color")
        assert (
            not verdict or kempe.color(nx.path_graph(3), initial=tmp_path / "answer").value <= verdict.value
        )


@examples(300)
@given(
    st.integers(1, 4) | ODD_VALUES,
    st.dictionaries(
        st.sampled_from(["time_limit", "target", "seed", "method", "format"]), ODD_VALUES, max_size=1
    ),
    st.none() | st.lists(st.integers(0, 3) | ODD_VALUES, min_size=3, max_size=5),
)
def test_odd_arguments(k, options, initial):
    graph = nx.complete_graph(4)
    with contextlib.suppress(kempe.InputError):
        result = kempe.k_color(graph, k, max_steps=100, initial=initial, **options)
        assert result.value == conflicts(graph, result.solution)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the address space")
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"p edge 2000000000 1\ne 1 2\n", "more than the limit"),
        (b"p edge 90000000 1\ne 1 2\n", "GB of memory"),
        (gzip.compress(b"1 2\n" * 2**22, mtime=0) * 300, "unpacks to over"),
        (b'<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]><graphml>&b;</graphml>', "entity"),
    ],
    ids=["header", "memory", "bomb", "entities"],
)
def test_limits_hold_under_a_memory_cap(tmp_path, content, cause):
    import resource

    (tmp_path / "graph").write_bytes(content)
    done = run_kempe(
        "color", tmp_path / "graph", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    )
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
