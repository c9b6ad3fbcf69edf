"""Turns what users pass into what the C++ takes, after scikit-image's conventions."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Image: TypeAlias = NDArray[np.float64]

MAX_INT = 2**31 - 1
MAX_THREADS = 1024


def number(name: str, value: object) -> float:
    if not isinstance(value, int | float | np.integer | np.floating):
        raise ValueError(f"{name} is {value!r}; give one number")
    return float(value)


def number_or_none(name: str, value: object) -> float | None:
    return None if value is None else number(name, value)


def whole(name: str, value: int, low: int, high: int = MAX_INT) -> int:
    if not isinstance(value, int | np.integer) or not low <= value <= high:
        raise ValueError(f"{name} is {value!r}; give a whole number from {low} to {high}")
    return int(value)


def thread_count(threads: int) -> int:
    return whole("threads", threads, 1, MAX_THREADS)


def threads_or_all(threads: int | None) -> int:
    return 0 if threads is None else thread_count(threads)


def choice(name: str, value: str, *choices: str) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{name} is {value!r}; give {' or '.join(map(repr, choices))}")
    return value.lower()


def real_array(name: str, values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} has type {array.dtype}; give an array of real numbers")
    return array


def as_image(name: str, values: ArrayLike) -> Image:
    """Contiguous float64, with integers of 8 or 16 bits divided by their type's greatest value.

    Wider integers are counts, which come nowhere near that value, so they keep their scale.
    """
    array = real_array(name, values)
    if array.ndim != 2:
        raise ValueError(f"{name} has shape {array.shape}; give a 2-D array")
    _core.check_size(*array.shape)
    image: Image = np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    if array.dtype.kind in "iu" and array.dtype.itemsize <= 2:
        return np.maximum(image / np.iinfo(array.dtype).max, -1.0)
    return image


def as_channels(name: str, values: ArrayLike, channel_axis: int | None) -> list[Image]:
    array = real_array(name, values)
    if array.ndim != (2 if channel_axis is None else 3):
        raise ValueError(
            f"{name} has shape {array.shape} and channel_axis is {channel_axis}; give a 2-D array, "
            "or a 3-D one with its channel_axis (usually -1)"
        )
    if channel_axis is None:
        return [as_image(name, array)]
    planes = np.moveaxis(array, whole("channel_axis", channel_axis, -3, 2), 0)
    if len(planes) == 0:
        raise ValueError(f"{name} has shape {array.shape}; give at least one channel")
    return [as_image(name, plane) for plane in planes]


def as_mask(values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.uint8]:
    mask = real_array("mask", values)
    if mask.shape != shape:
        raise ValueError(f"mask has shape {mask.shape}; give one of the image's shape, {shape}")
    return np.ascontiguousarray(mask != 0, dtype=np.uint8)


def as_shape(name: str, shape: Any) -> tuple[int, int]:
    if np.shape(shape) != (2,):
        raise ValueError(f"{name} is {shape!r}; give (rows, cols)")
    rows, cols = whole(f"{name}[0]", shape[0], 1), whole(f"{name}[1]", shape[1], 1)
    _core.check_size(rows, cols)
    return rows, cols


def shaped(name: str, values: ArrayLike, shape: tuple[int, int]) -> Image:
    """An image of this shape, from itself or from its rows in one vector."""
    array = real_array(name, values)
    flat = (shape[0] * shape[1],)
    if array.shape not in (shape, flat):
        raise ValueError(f"{name} has shape {array.shape}; give {shape} or {flat}")
    return as_image(name, array.reshape(shape))


def as_kernel(values: ArrayLike) -> Image:
    """Its scale does not matter, so integers are taken as they are."""
    kernel = real_array("kernel", values)
    if kernel.ndim != 2 or kernel.size == 0:
        fault = "is empty" if kernel.size == 0 else f"has shape {kernel.shape}"
        raise ValueError(f"kernel {fault}; give a 2-D array, such as gaussian_kernel(2)")
    return np.ascontiguousarray(kernel, np.float64)


def as_model(a: object, b: object, epsilon: object, tv: str) -> dict[str, float | str]:
    """The fields of the regulariser."""
    return {
        "a": number("a", a),
        "b": number("b", b),
        "epsilon": number("epsilon", epsilon),
        "tv": choice("tv", tv, "smooth", "exact"),
    }
