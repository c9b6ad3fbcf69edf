"""Tomography from 24 views, with an operator of your own: here a SciPy sparse matrix."""

import numpy as np
from scipy import sparse

import elastica_dg as dg


def projections(side: int, views: int) -> sparse.csr_array:
    """Parallel beams. Each pixel falls on the two nearest detector cells of each view."""
    cells = int(1.5 * side)
    y, x = (axis.ravel() - (side - 1) / 2 for axis in np.indices((side, side)))
    pixels = np.tile(np.arange(side * side), 2)
    blocks = []
    for angle in np.arange(views) * np.pi / views:
        cell, share = np.divmod(x * np.cos(angle) + y * np.sin(angle) + (cells - 1) / 2, 1)
        entries = np.r_[1 - share, share], (np.r_[cell, cell + 1].astype(int), pixels)
        blocks.append(sparse.csr_array(entries, shape=(cells, side * side)))
    return sparse.vstack(blocks, "csr")


truth = dg.read_image(dg.resource_path("data/mri.png")).reshape(128, 2, 128, 2).mean((1, 3))
K = projections(128, views=24)
sinogram = K @ truth.ravel() + np.random.default_rng(1).normal(0, 0.5, K.shape[0])

scores = {}
for name, a, b in [("TV", 4, 0), ("elastica", 1, 2)]:  # The best of a grid on data/camera.png.
    problem = dg.Problem(sinogram, operator=K, shape=truth.shape, a=a, b=b, epsilon=1e-3)
    scores[name] = dg.psnr(dg.solve(problem, tolerance=1e-7).image, truth)
    print(f"{name}: {scores[name]:.2f} dB")
