"""Drawn shapes with a piece hidden. No constant was fitted on them."""

import numpy as np
from photographs import Array

SIDE = 96
SAMPLES = 4  # Along each side of a pixel, for smooth edges.


def broken_shapes() -> list[tuple[Array, Array]]:
    """Pairs of a clean picture and its hole."""
    y, x = (np.indices((SAMPLES * SIDE,) * 2) + 0.5) / SAMPLES - SIDE / 2
    radius = np.hypot(x, y)
    shapes_and_holes = [
        (abs(y - 0.2 * x) < 4, np.maximum(abs(x), abs(y)) < 14),  # A bar.
        (abs(x + 0.7 * y) < 9, radius < 20),  # A thick bar.
        (x > 0.55 * y, radius < 18),  # An edge.
        (np.hypot(x / 40, (y - 20) / 24) < 1, radius < 13),  # An ellipse.
        (abs(np.hypot(x + 15, y + 15) - 24) < 3, radius < 11),  # A ring.
        ((x + 0.4 * y) % 14 < 6, abs(y) < 6),  # Stripes.
    ]
    return [
        (0.15 + 0.7 * coverage(shape), coverage(hole) > 0.5) for shape, hole in shapes_and_holes
    ]


def coverage(inside: Array) -> Array:
    return np.asarray(inside.reshape(SIDE, SAMPLES, SIDE, SAMPLES).mean((1, 3)))
