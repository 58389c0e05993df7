"""Matrix Market files. SciPy's reader refuses the one-% banner, and its errors name no line."""

import numpy as np

from kempe.formats.numbered_pairs import NumberedPairs
from kempe.formats.source import Source
from kempe.graph.edges import Edges


def read_matrix_market(text: Source) -> Edges:
    """Every listed entry is an edge, even a zero. In the `array` layout, every nonzero is."""
    banner = text.content[:200].lstrip().partition(b"\n")[0].decode(errors="replace").lower().split()
    pairs = NumberedPairs(text)
    pairs.expect_pairs = "array" not in banner
    lines = (line.split() for line in pairs.other_lines() if not line.startswith(("%", "#")))
    shape = next(lines, None)
    if shape is None or len(shape) != 2 + pairs.expect_pairs:
        raise pairs.fault("expected the line 'ROWS COLUMNS ENTRIES'")
    pairs.declare_vertices(shape[0])
    if pairs.number(shape[1], "the number of columns") != pairs.vertex_count:
        raise pairs.fault(f"an adjacency matrix must be square, not {shape[0]} by {shape[1]}")
    if not pairs.expect_pairs:
        return _from_array(pairs, [_is_nonzero(pairs, words) for words in lines], banner[-1])
    declared = pairs.number(shape[2], "the number of entries")
    for words in lines:
        pairs.add(words)
    if pairs.count < declared:
        raise text.fault(f"it declares {declared:,} entries, but ends after {pairs.count:,}")
    if pairs.count > declared:
        text.warn_of_edge_count(declared, pairs.count)
    return pairs.edges()


def _is_nonzero(pairs: NumberedPairs, words: list[str]) -> bool:
    try:
        return sum(abs(float(word)) for word in words) != 0
    except ValueError:
        raise pairs.fault(f"expected a number, not {' '.join(words)[:40]!r}") from None


def _from_array(pairs: NumberedPairs, nonzero: list[bool], symmetry: str) -> Edges:
    size, skew = pairs.vertex_count, int(symmetry == "skew-symmetric")
    whole = symmetry not in ("symmetric", "hermitian", "skew-symmetric")
    expected = size * size if whole else size * (size + 1) // 2 - skew * size
    if len(nonzero) != expected:
        raise pairs.text.fault(f"it should have {expected:,} entries, but has {len(nonzero):,}")
    ends = np.array(np.divmod(np.arange(expected), size) if whole else np.triu_indices(size, skew), np.int32)
    tails, heads = ends[:, np.array(nonzero, np.bool_)]
    return pairs.edges()._replace(tails=tails.copy(), heads=heads.copy())
