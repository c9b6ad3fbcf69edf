"""Draws the masks and the shapes of the suite's tasks."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Plane = NDArray[np.float64]
Region = NDArray[np.bool_]

_DARK, _LIGHT = 0.15, 0.85
_SAMPLES = 4  # A pixel is the mean of this many points a side, so that edges are not stairs.
_SCRATCHES = 14
_GAP = 20  # Pixels. Wider than any stroke is thick, so that TV would rather cut the stroke.
_GAP_CENTRES = (96, 160)  # Both lie in the middle half, which the tuning sees.
_STROKE = 7  # Half of a stroke's thickness.


def _strokes(distance: Plane, period: float) -> Region:
    return np.abs(distance % period - period / 2) < _STROKE


# Each takes the offsets from the picture's centre, in pixels.
_SHAPES: dict[str, Callable[[Plane, Plane], Region]] = {
    "slopes": lambda x, y: _strokes(y - 0.2 * x, 56),
    "arcs": lambda x, y: _strokes(np.hypot(x + 20, y - 190), 52),
    "bars": lambda x, y: _strokes(y, 64) & (np.abs(x) < 105),
    "rings": lambda x, y: _strokes(np.hypot(x, y) + 10, 44) & (np.abs(np.hypot(x, y) - 78) < 44),
    "waves": lambda x, y: _strokes(y - 14 * np.sin(x / 30), 64),
    "ellipses": lambda x, y: np.hypot(x / 100, (np.abs(y + 0.15 * x) - 55) / 32) < 1,
}


def _points(size: int, samples: int = 1) -> tuple[Plane, Plane]:
    along = (np.arange(size * samples) + 0.5) / samples - size / 2
    x, y = np.meshgrid(along, along)
    return x, y


def _shape(name: str, size: int) -> Plane:
    inside = _SHAPES[name](*_points(size, _SAMPLES))
    covered: Plane = inside.reshape(size, _SAMPLES, size, _SAMPLES).mean(axis=(1, 3))
    return _DARK + (_LIGHT - _DARK) * covered


def _gaps(size: int) -> Region:
    columns = np.tile(np.arange(size) + 0.5, (size, 1))
    missing: Region = np.any([np.abs(columns - each) < _GAP / 2 for each in _GAP_CENTRES], axis=0)
    return missing


def _scratches(size: int) -> Region:
    """Gently curved lines, 2 to 6 pixels wide."""
    random = np.random.RandomState(0)  # Its stream is frozen across NumPy's releases.
    x, y = _points(size)
    missing = np.zeros((size, size), dtype=bool)
    for _ in range(_SCRATCHES):
        angle, offset, bend, middle, width = random.uniform(
            [0, -0.4 * size, -0.5 / size, -size / 4, 2],
            [np.pi, 0.4 * size, 0.5 / size, size / 4, 6],
        )
        along = x * np.cos(angle) + y * np.sin(angle) - middle
        across = y * np.cos(angle) - x * np.sin(angle) - offset - bend * along**2
        missing |= (np.abs(across) < width / 2) & (np.abs(along) < 0.35 * size)
    return missing


def draw(folder: Path, size: int) -> None:
    folder.mkdir(exist_ok=True)
    for name in _SHAPES:
        grey = np.round(255 * _shape(name, size)).astype(np.uint8)
        Image.fromarray(grey).save(folder / f"{name}.png", optimize=True)
    for name, missing in {"gaps": _gaps(size), "scratches": _scratches(size)}.items():
        Image.fromarray(missing).save(folder / f"{name}_mask.png", optimize=True)
