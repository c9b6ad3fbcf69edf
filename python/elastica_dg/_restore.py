"""Denoising and inpainting with no parameters to choose."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Image, as_channels, as_mask, number, number_or_none, threads_or_all


def denoise(
    image: ArrayLike,
    *,
    noise: Literal["gaussian", "impulse"] | None = None,
    sigma: float | None = None,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str = "dg-auto",
    threads: int | None = None,
    channel_axis: int | None = None,
) -> NDArray[np.floating[Any]]:
    """Removes Gaussian or impulse noise. What is left as None is chosen from the image.

    Args:
        image: 2-D, or 3-D with `channel_axis`. Integers are scaled to 0..1 by their type.
        noise: The kind of noise.
        sigma: The deviation of Gaussian noise, on the scale of the result.
        strength: Multiplies the weights that are chosen; above 1 smooths more.
        a: The weight of length.
        b: The weight of squared curvature.
        epsilon: The smoothing of the gradient's norm.
        solver: A name out of `solvers()`.
        threads: None is one for each core. Changes the time, never the result.
        channel_axis: The axis of colour. Three channels are taken as red, green and blue.

    Returns:
        A new array of the same shape: float32 for float16 and float32 input, else float64.
    """
    array = np.asarray(image)
    options = _options(a, b, epsilon, strength, solver, threads)
    channels = _core.denoise(
        as_channels("image", array, channel_axis),
        options,
        None if noise is None else str(noise),
        number_or_none("sigma", sigma),
    )
    return _shaped_like(array, channels, channel_axis)


def inpaint(
    image: ArrayLike,
    mask: ArrayLike,
    *,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str = "dg-auto",
    threads: int | None = None,
    channel_axis: int | None = None,
) -> NDArray[np.floating[Any]]:
    """Fills the pixels where the 2-D `mask` is non-zero, whatever they hold; the others stay.

    The other arguments and the result are as in `denoise`.
    """
    array = np.asarray(image)
    options = _options(a, b, epsilon, strength, solver, threads)
    known = as_channels("image", array, channel_axis)
    channels = _core.inpaint(known, as_mask(mask, known[0].shape), options)
    return _shaped_like(array, channels, channel_axis)


def _options(
    a: object, b: object, epsilon: object, strength: object, solver: object, threads: int | None
) -> _core.RestoreOptions:
    return _core.RestoreOptions(
        number_or_none("a", a),
        number_or_none("b", b),
        number_or_none("epsilon", epsilon),
        number("strength", strength),
        str(solver),
        threads_or_all(threads),
    )


def _shaped_like(
    original: NDArray[Any], channels: list[Image], channel_axis: int | None
) -> NDArray[np.floating[Any]]:
    result = channels[0] if channel_axis is None else np.stack(channels, axis=channel_axis)
    if original.dtype.kind == "f" and original.dtype.itemsize <= 4:
        return result.astype(np.float32)
    return result
