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
    """Removes noise from an image. Any setting left as None is chosen from the image.

    Args:
        image: A 2-D array, or one with the further axes that `channel_axis` and `stack_axis` name.
            Integers of 8 or 16 bits are scaled to 0..1; wider ones keep their scale.
        noise: The kind of noise.
        sigma: The standard deviation of Gaussian noise, on the scale of the result.
        strength: Multiplies the automatic weights a and b. Above 1 smooths more.
        a: The weight on the length of the level lines.
        b: The weight on their squared curvature. With 0, the model is total variation.
        epsilon: The smoothing of the gradient's norm.
        solver: One of the names that `solvers()` lists.
        threads: The number of threads; None uses all cores. Only the speed changes.
        channel_axis: The axis of colour. Three channels are taken as red, green and blue.
        stack_axis: The axis of slices. Each is restored alone, with one estimate of the noise.
        no_data: The value in `image` that marks samples with no data. Such samples are left as
            they are, and do not affect the others. NaNs and masked samples are treated the same.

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
    """Fills in the pixels where `mask` is non-zero, and leaves the others as they are.

    The mask is 2-D; a stack may have one for each slice, along its `stack_axis`. Without a mask,
    the samples that hold no data are filled. The other arguments are those of `denoise`.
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
    """Undoes a known blur, and removes noise. The noise is estimated unless you give `sigma`.

    The kernel is the blurred image of a point, as for `Blur`; see also `gaussian_kernel`,
    `disc_kernel` and `motion_kernel`. The other arguments are those of `denoise`.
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
    """Enlarges an image. Each pixel becomes factor × factor pixels with the same mean.

    The other arguments are those of `denoise`.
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
