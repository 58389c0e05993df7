"""Sparse Jacobians and Hessians from a few products with them."""

import dataclasses
import functools
import reprlib
from typing import Any, Literal, Unpack

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.graph.edges import indexed_edges
from kempe.graph.limits import check_size, require_memory
from kempe.inputs.labelled_graph import Graph
from kempe.inputs.recognition import is_sparse
from kempe.problems.coloring.solve import color
from kempe.problems.star_coloring.solve import star_color
from kempe.search.parameters import one_of
from kempe.search.result import Result
from kempe.search.settings import Options, usual_patience

__all__ = ["Compression", "hessian", "jacobian"]

LIMITS = ("time_limit", "max_steps", "patience", "target")


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Compression:
    """The vectors to multiply a sparse matrix by, and the way back from the products to the matrix.

    Attributes:
        result: The colouring. Its `value` is the number of products, and its `bound` the fewest possible.
    """

    result: Result[dict[Any, int]]
    _pattern: Any  # A CSR matrix.
    _sources: tuple[NDArray[Any], NDArray[Any]]  # The row and the product that hold each of its entries.
    _product_length: int

    @functools.cached_property
    def seeds(self) -> NDArray[np.float64]:
        """A column of zeros and ones for each colour."""
        colors = self.result.to_array()
        require_memory(8 * len(colors) * self.result.value, f"a table of {self.result.value:,} seeds")
        seeds = np.zeros((len(colors), self.result.value))
        seeds[np.arange(len(colors)), colors] = 1
        return seeds

    def recover(self, products: Any) -> scipy.sparse.csr_array:
        """Return the matrix, with a stored entry for each of the pattern's.

        Args:
            products: The matrix times `seeds`, with a column for each seed. For a Jacobian that is grouped
                by rows, its transpose times `seeds`.

        Raises:
            InputError: The products are not numbers, or have the wrong shape.
        """
        table = _numbers(products.toarray() if is_sparse(products) else products, "the products")
        expected = self._product_length, self.result.value
        if table.shape != expected:
            advice = "; transpose them" if table.shape == expected[::-1] else ""
            shape = f"the shape {expected}, with a column for each seed"
            raise InputError(f"the products must have {shape}, not {table.shape}{advice}")
        pattern = self._pattern
        return scipy.sparse.csr_array(
            (table[self._sources], pattern.indices.copy(), pattern.indptr.copy()), pattern.shape
        )

    def __repr__(self) -> str:
        rows, columns = self._pattern.shape
        return f"<Compression of {rows:,} by {columns:,} into {self.result.value:,} products>"


def jacobian(
    pattern: Any, *, by: Literal["columns", "rows"] = "columns", **options: Unpack[Options]
) -> Compression:
    """Group the columns of a sparse Jacobian that share no row, so that one product gives a whole group.

    Args:
        pattern: A sparse matrix, of which every stored entry counts, or a dense one, of which zeros do not.
        by: "rows" groups the rows instead, for reverse mode.
        options: As for `color`. Without any limit, the search ends when it stalls.

    Examples:
        >>> matrix = np.array([[1, 0, 2], [0, 3, 0]])
        >>> compression = jacobian(matrix)
        >>> compression.seeds.shape
        (3, 2)
        >>> compression.recover(matrix @ compression.seeds).toarray().tolist()
        [[1.0, 0.0, 2.0], [0.0, 3.0, 0.0]]
    """
    is_by_rows = one_of("by", by, ("columns", "rows")) == "rows"
    entries = _entries(pattern)
    rows, columns = _positions(entries)
    grouped, others = (rows, columns) if is_by_rows else (columns, rows)
    graph = Graph.from_jacobian(entries.T if is_by_rows else entries)
    result = color(graph, **_limited(options, graph))
    return Compression(result, entries, (others, result.to_array()[grouped]), entries.shape[is_by_rows])


def hessian(pattern: Any, **options: Unpack[Options]) -> Compression:
    """Group the columns of a sparse Hessian by a star colouring, which makes use of its symmetry.

    Args:
        pattern: As for `jacobian`. It is square, and one triangle will do.
        options: As for `star_color`. Without any limit, the search ends when it stalls.

    Examples:
        >>> arrowhead = np.eye(200)
        >>> arrowhead[0] = arrowhead[:, 0] = 1
        >>> hessian(arrowhead).seeds.shape
        (200, 2)
    """
    entries = _entries(pattern)
    size = entries.shape[0]
    if entries.shape != (size, size):
        raise InputError(f"a Hessian must be square, not of shape {entries.shape}; see derivatives.jacobian")
    entries = (entries + entries.T).sorted_indices()
    rows, columns = _positions(entries)
    graph = Graph(indexed_edges(range(size), rows[rows < columns], columns[rows < columns]))
    result = star_color(graph, **_limited(options, graph))
    colors = result.to_array()
    # Both triangles take an entry from the same place: a row in which the other index has its colour alone.
    lower, higher = np.minimum(rows, columns), np.maximum(rows, columns)
    counts = scipy.sparse.csr_array(
        (np.ones(len(rows), np.int32), (rows, colors[columns])), (size, result.value)
    )
    is_alone = counts[lower, colors[higher]] == 1 if len(rows) else np.zeros(0, bool)
    sources = np.where(is_alone, lower, higher), colors[np.where(is_alone, higher, lower)]
    return Compression(result, entries, sources, size)


def _entries(pattern: Any) -> Any:
    """Return a pattern as a CSR matrix that stores True once for each entry."""
    if not is_sparse(pattern):
        pattern = _numbers(pattern, "the pattern")
    if pattern.ndim != 2:
        raise InputError(f"the pattern must be a matrix, not of shape {pattern.shape}")
    check_size(sum(pattern.shape))
    if not is_sparse(pattern):
        return scipy.sparse.csr_array(pattern != 0)
    if pattern.format == "dia":  # Its conversions drop the zeros.
        pattern = scipy.sparse.dia_array((np.ones(pattern.data.shape), pattern.offsets), pattern.shape)
    stored = pattern.tocoo()
    return scipy.sparse.csr_array((np.ones(len(stored.row), bool), (stored.row, stored.col)), pattern.shape)


def _positions(entries: Any) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    rows = np.arange(entries.shape[0], dtype=np.int32).repeat(np.diff(entries.indptr))
    return rows, entries.indices.astype(np.int32)


def _numbers(given: Any, name: str) -> NDArray[Any]:
    try:
        table = np.asarray(given)
    except (RuntimeError, TypeError, ValueError) as error:  # As from a tensor that tracks its gradient.
        raise InputError(f"{name} cannot be read as an array: {error}") from None
    if table.dtype.kind not in "biufc":
        raise InputError(f"{name} must be a matrix of numbers, not {reprlib.repr(given)}")
    return table


def _limited(options: Options, graph: Graph) -> Options:
    if any(options.get(name) is not None for name in LIMITS):
        return options
    return {**options, "patience": usual_patience(len(graph.vertices))}
