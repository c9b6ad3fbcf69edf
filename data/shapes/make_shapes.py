"""Draws the shapes of this folder, and the mask that hides their middle."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

SIZE = 64
HOLE = 20  # Twice a bar's width, so that TV prefers to leave the bar broken.
DARK, LIGHT = 0.1, 0.9
FINE = 8  # Each pixel is the mean of FINE² points, so slanted edges are smooth.


def shapes() -> dict[str, NDArray[np.bool_]]:
    along = (np.arange(SIZE * FINE) + 0.5) / FINE - SIZE / 2
    x, y = np.meshgrid(along, -along)

    def above_line(degrees: float) -> NDArray[np.float64]:
        angle = np.radians(degrees)
        return np.asarray(y * np.cos(angle) - x * np.sin(angle))

    bars = {f"bar_{angle}": np.abs(above_line(angle)) < HOLE / 4 for angle in (0, 30, 45, 135)}
    return bars | {"edge": above_line(30) < 0, "disc": np.hypot(x + 8, y + 8) < 16}


def main() -> None:
    folder = Path(__file__).parent
    for name, inside in shapes().items():
        share = inside.reshape(SIZE, FINE, SIZE, FINE).mean(axis=(1, 3))
        grey = np.rint(255 * (DARK + (LIGHT - DARK) * share)).astype(np.uint8)
        Image.fromarray(grey).save(folder / f"{name}.png", optimize=True)
    mask = np.pad(np.full((HOLE, HOLE), 255, np.uint8), (SIZE - HOLE) // 2)
    Image.fromarray(mask).save(folder / "hole.png", optimize=True)


if __name__ == "__main__":
    main()
