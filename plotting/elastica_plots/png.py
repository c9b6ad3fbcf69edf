"""Figures as PNG files with a palette, which are a quarter of the size and look the same."""

import io

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from .drawing import DOTS_PER_INCH

# Both scales hold the grid's grey, 90 % of white. Steps of 3 in 255 do not show in a picture.
_GREYS_FOR_PICTURES = 81
_GREYS_FOR_TEXT = 21
_COLOURS = 112
_COLOURS_FOR_PALE_LINES = 175  # Their hues are close, and would merge in fewer.


def _with_palette(image: Image.Image, greys: int, colours: int) -> Image.Image:
    """Grey pixels get a scale of their own, since a shared palette would tint them."""
    pixels = np.asarray(image.convert("RGB"))
    red, green, blue = np.moveaxis(pixels, -1, 0)
    step = 255 / (greys - 1)
    indices = np.rint(np.arange(256) / step).astype(np.uint8)[red]
    palette = [int(level * step + 0.5) for level in range(greys) for _ in "rgb"]
    coloured = (red != green) | (green != blue)
    if coloured.any():
        strip = Image.fromarray(pixels[coloured][np.newaxis])
        strip = strip.quantize(colours, Image.Quantize.MAXCOVERAGE)
        indices[coloured] = greys + np.asarray(strip)[0]
        palette += (strip.getpalette() or [])[: 3 * colours]
    packed = Image.fromarray(indices)
    packed.putpalette(palette)
    return packed


def png_bytes(figure: Figure, dots_per_inch: float = DOTS_PER_INCH) -> bytes:
    raw, packed = io.BytesIO(), io.BytesIO()
    figure.savefig(raw, format="png", dpi=dots_per_inch, pil_kwargs={"compress_level": 0})
    figure.set_layout_engine("none")  # The layout is the slow part: keep it for the next format.
    has_pictures = any(axes.images for axes in figure.axes)
    has_pale_lines = any(line.get_alpha() for axes in figure.axes for line in axes.lines)
    greys = _GREYS_FOR_PICTURES if has_pictures else _GREYS_FOR_TEXT
    colours = _COLOURS_FOR_PALE_LINES if has_pale_lines else _COLOURS
    with Image.open(raw) as image:
        _with_palette(image, greys, colours).save(
            packed, format="png", optimize=True, dpi=image.info["dpi"]
        )
    return packed.getvalue()
