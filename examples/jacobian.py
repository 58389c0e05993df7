"""A sparse Jacobian from one product for each group of columns. Give a file name to save a picture."""

import sys

import numpy as np
import scipy.sparse

import kempe

jacobian = scipy.sparse.random_array(
    (40, 60), density=0.05, random_state=np.random.default_rng(0), format="coo"
)
groups = kempe.color(kempe.Graph.from_jacobian(jacobian)).to_array()

# In practice each column of this costs one finite difference, or one pass of automatic differentiation.
compressed = jacobian @ np.eye(groups.max() + 1)[groups]

# No two columns of a group share a row, so each entry stands alone in the product.
values = compressed[jacobian.row, groups[jacobian.col]]
recovered = scipy.sparse.coo_array((values, (jacobian.row, jacobian.col)), shape=jacobian.shape)
if (recovered != jacobian).nnz == 0:
    print(f"{jacobian.shape[1]} columns recovered exactly from {compressed.shape[1]} products")

if sys.argv[1:]:
    from matplotlib import pyplot

    figure, (whole, narrow) = pyplot.subplots(1, 2, width_ratios=[60, 8], sharey=True, layout="constrained")
    for ax, columns, title in (
        (whole, jacobian.col, "Jacobian"),
        (narrow, groups[jacobian.col], "groups"),
    ):
        ax.scatter(columns, -jacobian.row, c=groups[jacobian.col], cmap="tab10", vmin=0, vmax=10, marker="s")
        ax.set(title=title, xticks=[], yticks=[])
    figure.savefig(sys.argv[1], dpi=80)
