"""A square sparse matrix may be a graph or a Jacobian."""

import pytest
import scipy.sparse

import kempe


def full_pattern(*entries):
    return scipy.sparse.csr_array((entries, ([0, 0, 1, 1], [0, 1, 0, 1])))


@pytest.mark.filterwarnings("ignore:.*loop")
@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
@pytest.mark.parametrize("entries", [(0, 0, 0, 0), (1, 0, 0, 1)])
def test_stored_zeros_earn_a_warning_that_names_the_function(layout, entries):
    pattern = full_pattern(*entries).asformat(layout)
    with pytest.warns(kempe.KempeWarning, match=r"stores zeros.*Graph\.from_jacobian"):
        assert kempe.color(pattern, distance=2).value == 1
    assert kempe.color(kempe.Graph.from_jacobian(pattern)).value == 2


def test_a_named_format_or_a_cleared_diagonal_leaves_no_doubt():
    assert kempe.color(full_pattern(0, 0, 0, 0), distance=2, format="matrix").value == 1
    assert kempe.color(full_pattern(0, 1, 1, 0), distance=2).value == 2
