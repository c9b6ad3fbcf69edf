"""Denoising, inpainting, deblurring and zooming, with no parameters to choose."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import as_kernel, number, number_or_none, threads_or_all, whole
from ._stack import Stack


def denoise(
    image: ArrayLike,
    *,
    noise: Literal["gaussian", "impulse", "poisson", "speckle"] | None = None,
    sigma: float | None = None,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str | None = None,
    threads: int | None = None,
    channel_axis: int | None = None,
    stack_axis: int | None = None,
    no_data: float | None = None,
) -> NDArray[np.floating[Any]]:
    """Removes noise and impulses. What is left as None is chosen from the image.

    Args:
        image: 2-D, but for the axes named below. Integers of 8 or 16 bits are scaled to 0..1
            by their type; wider ones keep their scale.
        noise: The kind of noise.
        sigma: The deviation of Gaussian noise, on the scale of the result.
        strength: Multiplies the weights that are chosen; above 1 smooths more.
        a: The weight of length.
        b: The weight of squared curvature.
        epsilon: The smoothing of the gradient's norm.
        solver: A name out of `solvers()`.
        threads: None is one for each core. Changes the time, never the result.
        channel_axis: The axis of colour. Three channels are taken as red, green and blue.
        stack_axis: The axis of slices. Each is restored alone, with one estimate of the noise.
        no_data: The value, as `image` stores it, of samples that hold no data. They stay and
            affect no other, as do NaNs and what a masked array hides.

    Returns:
        A new array of the same shape: float32 for float16 and float32 input, else float64.
    """
    stack = Stack(image, channel_axis, stack_axis)
    restored = _core.denoise(
        stack.slices,
        stack.scaled(no_data),
        _options(a, b, epsilon, strength, solver, threads),
        None if noise is None else str(noise),
        number_or_none("sigma", sigma),
    )
    return stack.shaped_alike(restored)


def inpaint(
    image: ArrayLike,
    mask: ArrayLike | None = None,
    *,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str | None = None,
    threads: int | None = None,
    channel_axis: int | None = None,
    stack_axis: int | None = None,
    no_data: float | None = None,
) -> NDArray[np.floating[Any]]:
    """Fills the pixels where `mask` is non-zero, whatever they hold; the others stay.

    The mask is 2-D; a stack may have one for each slice, along its `stack_axis`. Without a mask,
    the samples that hold no data are filled. The rest is as in `denoise`.
    """
    stack = Stack(image, channel_axis, stack_axis)
    restored = _core.inpaint(
        stack.slices,
        stack.scaled(no_data),
        [] if mask is None else stack.masks(mask),
        _options(a, b, epsilon, strength, solver, threads),
    )
    return stack.shaped_alike(restored)


def deblur(
    image: ArrayLike,
    kernel: ArrayLike,
    *,
    sigma: float | None = None,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str | None = None,
    threads: int | None = None,
    channel_axis: int | None = None,
    stack_axis: int | None = None,
    no_data: float | None = None,
) -> NDArray[np.floating[Any]]:
    """Undoes a known blur, and removes the noise, whose deviation `sigma` is otherwise estimated.

    The kernel is the blurred image of a point, as for `Blur`; see also `gaussian_kernel`,
    `disc_kernel` and `motion_kernel`. The rest is as in `denoise`.
    """
    stack = Stack(image, channel_axis, stack_axis)
    options = _options(a, b, epsilon, strength, solver, threads)
    noise = number_or_none("sigma", sigma)
    return stack.shaped_alike(
        _core.deblur(stack.slices, stack.scaled(no_data), as_kernel(kernel), options, noise)
    )


def zoom(
    image: ArrayLike,
    factor: int,
    *,
    strength: float = 1.0,
    a: float | None = None,
    b: float | None = None,
    epsilon: float | None = None,
    solver: str | None = None,
    threads: int | None = None,
    channel_axis: int | None = None,
    stack_axis: int | None = None,
    no_data: float | None = None,
) -> NDArray[np.floating[Any]]:
    """Makes each pixel a block of factor × factor pixels with the same mean.

    The rest is as in `denoise`.
    """
    stack = Stack(image, channel_axis, stack_axis)
    options = _options(a, b, epsilon, strength, solver, threads)
    return stack.shaped_alike(
        _core.zoom(stack.slices, stack.scaled(no_data), whole("factor", factor, 1), options)
    )


def _options(
    a: object, b: object, epsilon: object, strength: object, solver: object, threads: int | None
) -> _core.RestoreOptions:
    return _core.RestoreOptions(
        number_or_none("a", a),
        number_or_none("b", b),
        number_or_none("epsilon", epsilon),
        number("strength", strength),
        None if solver is None else str(solver),
        threads_or_all(threads),
    )
