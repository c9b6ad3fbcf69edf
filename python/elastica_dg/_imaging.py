"""Reading and comparing images, as the program does."""

from os import PathLike

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Image, as_channels


def read_image(path: str | PathLike[str]) -> Image:
    """Reads a picture or a .npy file as a grey image. Integer values are scaled to 0..1."""
    return _core.read_image(path)


def psnr(a: ArrayLike, b: ArrayLike, *, channel_axis: int | None = None) -> float:
    """Peak signal-to-noise ratio in dB for a range of 1; infinite for equal images.

    Samples that are NaN or masked in either image are left out.
    """
    first, second, gaps = _comparable(a, b, channel_axis)
    if gaps.any():
        first, second = ([np.array(planes)[~gaps][np.newaxis]] for planes in (first, second))
    return _core.psnr(first, second)


def ssim(a: ArrayLike, b: ArrayLike, *, channel_axis: int | None = None) -> float:
    """Structural similarity for a range of 1, with an 11×11 Gaussian window of σ = 1.5.

    Windows with a sample that is NaN or masked in either image are left out.
    """
    first, second, gaps = _comparable(a, b, channel_axis)
    each = map(_core.ssim, first, second, gaps.astype(np.uint8))
    values = [value for value in each if value is not None]
    if not values:
        raise ValueError(
            "SSIM needs images of at least 11×11 pixels, the size of its window, "
            "and one window with nothing NaN or masked"
        )
    return sum(values) / len(values)


def _comparable(
    a: ArrayLike, b: ArrayLike, channel_axis: int | None
) -> tuple[list[Image], list[Image], NDArray[np.bool_]]:
    """The channels of both, and where in them either has no data."""
    first, second = as_channels("a", a, channel_axis), as_channels("b", b, channel_axis)
    if np.shape(a) != np.shape(b):
        raise ValueError(f"cannot compare shapes {np.shape(a)} and {np.shape(b)}; they must agree")
    gaps = np.zeros(np.shape(a), np.bool_)
    for image in map(np.asanyarray, (a, b)):
        gaps |= np.ma.getmaskarray(image) | np.isnan(np.asarray(image))
    if gaps.all():
        raise ValueError("every sample is NaN or masked, so there is nothing to compare")
    gaps = gaps[np.newaxis] if channel_axis is None else np.moveaxis(gaps, channel_axis, 0)
    return first, second, np.ascontiguousarray(gaps)
