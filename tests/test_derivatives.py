"""Jacobians and Hessians from their products with the seeds."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import kempe
from kempe.derivatives import hessian, jacobian

QUICK = {"max_steps": 200, "workers": 1}


def random_matrix(rows, columns, density, seed):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < density)


@given(st.integers(0, 12), st.integers(0, 12), st.floats(0, 1), st.integers(0, 99), st.booleans())
def test_a_jacobian_is_recovered_exactly(rows, columns, density, seed, is_by_rows):
    matrix = random_matrix(rows, columns, density, seed)
    compression = jacobian(matrix, by="rows" if is_by_rows else "columns", **QUICK)
    products = (matrix.T if is_by_rows else matrix) @ compression.seeds
    assert np.array_equal(compression.recover(products).toarray(), matrix)
    assert compression.seeds.shape == (rows if is_by_rows else columns, compression.result.value)


@given(
    st.integers(0, 25), st.floats(0, 0.5), st.integers(0, 99), st.sampled_from([np.tril, np.triu, np.asarray])
)
def test_a_hessian_is_recovered_exactly_from_any_triangle(size, density, seed, part):
    half = random_matrix(size, size, density, seed)
    matrix = half + half.T
    compression = hessian(scipy.sparse.coo_array(part(matrix)), **QUICK)
    assert np.array_equal(compression.recover(matrix @ compression.seeds).toarray(), matrix)


def differences(function, point, seeds):
    slopes = [function(point + 1e-5 * seed) - function(point - 1e-5 * seed) for seed in seeds.T]
    return np.column_stack(slopes) / 2e-5


def test_the_derivatives_of_rosenbrocks_function_from_finite_differences():
    point = np.linspace(-1, 1.5, 300)
    true = scipy.optimize.rosen_hess(point)
    for compress in (hessian, jacobian):
        compression = compress(scipy.sparse.diags_array([1.0] * 3, offsets=[-1, 0, 1], shape=true.shape))
        recovered = compression.recover(differences(scipy.optimize.rosen_der, point, compression.seeds))
        assert (compression.result.value, compression.result.optimal) == (3, True)
        assert np.allclose(recovered.toarray(), true, atol=1e-5)


def test_a_hessian_from_inexact_products_is_symmetric():
    half = random_matrix(40, 40, 0.05, 0)
    compression = hessian(half, **QUICK)
    recovered = compression.recover(np.random.default_rng(0).random(compression.seeds.shape)).toarray()
    assert np.array_equal(recovered, recovered.T)


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("compress", [hessian, jacobian])
def test_stored_zeros_count(compress, format):
    matrix = np.arange(9.0).reshape(3, 3)
    matrix += matrix.T + 1
    pattern = scipy.sparse.csr_array(matrix).asformat(format)
    pattern.data[:] = 0
    compression = compress(pattern)
    assert np.array_equal(compression.recover(matrix @ compression.seeds).toarray(), matrix)


def test_products_may_be_sparse_or_complex():
    compression = jacobian(np.eye(3))
    assert compression.recover(scipy.sparse.csr_array(compression.seeds)).trace() == 3
    assert compression.recover(1j * compression.seeds).trace() == 3j


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: jacobian(np.eye(3)).recover(np.ones((1, 3))), r"shape \(3, 1\), .* transpose"),
        (lambda: jacobian(np.eye(3)).recover(np.ones((3, 3))), r"not \(3, 3\)$"),
        (lambda: jacobian(np.eye(3)).recover([["a"]] * 3), "numbers"),
        (lambda: jacobian(np.ones(3)), "must be a matrix"),
        (lambda: jacobian("pattern.mtx"), "numbers"),
        (lambda: jacobian(np.eye(3), by="both"), "columns"),
        (lambda: hessian(np.ones((2, 3))), "square"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(kempe.InputError, match=cause):
        call()


def test_without_a_limit_a_call_ends_when_the_search_stalls():
    half = random_matrix(120, 120, 0.1, 0)
    assert hessian(half).result.stopped == "patience"
    assert hessian(half, time_limit=0.7).result.stopped == "time"
