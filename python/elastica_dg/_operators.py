"""Forward operators K, which map an image to its data: blur, zoom, or one of SciPy or PyLops."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Image, as_kernel, as_shape, choice, number, shaped, whole


class Operator:
    """A linear map from an image to data. It is what `Problem.operator` gives.

    `apply` and `adjoint` take a 2-D array or a flattened one, and return the same form.
    """

    _native: _core.Operator
    _threads = 1  # Inside an outside solver it is the run's.

    @property
    def image_shape(self) -> tuple[int, int]:
        return self._native.image_shape

    @property
    def data_shape(self) -> tuple[int, int]:
        return self._native.data_shape

    def apply(self, u: ArrayLike) -> Image:
        """Ku: the data that the image u would give."""
        y = self._native.apply(shaped("u", u, self.image_shape), self._threads)
        return y.ravel() if np.ndim(u) == 1 else y

    def adjoint(self, y: ArrayLike) -> Image:
        """Kᵀy: the transpose of K, applied to data y."""
        u = self._native.adjoint(shaped("y", y, self.data_shape), self._threads)
        return u.ravel() if np.ndim(y) == 1 else u


class Blur(Operator):
    """Convolution, as by `scipy.ndimage.convolve` with the kernel scaled to sum to 1.

    Args:
        kernel: A 2-D array, centred at index size // 2.
        shape: The (rows, cols) of the image, which the blurred data shares.
        boundary: What lies outside the image: its mirror image ("reflect"), or its opposite side
            ("periodic").
    """

    _native: _core.Blur

    def __init__(
        self,
        kernel: ArrayLike,
        shape: tuple[int, int],
        boundary: Literal["reflect", "periodic"] = "reflect",
    ) -> None:
        periodic = choice("boundary", boundary, "reflect", "periodic") == "periodic"
        self._native = _core.Blur(as_kernel(kernel), as_shape("shape", shape), periodic)

    def __reduce__(self) -> tuple[Any, ...]:
        return Blur, (self.kernel, self.image_shape, self.boundary)

    @property
    def kernel(self) -> Image:
        return self._native.kernel()

    @property
    def boundary(self) -> Literal["reflect", "periodic"]:
        return "periodic" if self._native.periodic else "reflect"


class Zoom(Operator):
    """Shrinks an image of `shape` by averaging blocks of factor × factor pixels."""

    _native: _core.BlockMeans

    def __init__(self, factor: int, shape: tuple[int, int]) -> None:
        factor = whole("factor", factor, 1)
        rows, cols = as_shape("shape", shape)
        if rows % factor or cols % factor:
            raise ValueError(f"shape is {shape}; give the large image's, in multiples of {factor}")
        self._native = _core.BlockMeans(factor, (rows // factor, cols // factor))

    def __reduce__(self) -> tuple[Any, ...]:
        return Zoom, (self.factor, self.image_shape)

    @property
    def factor(self) -> int:
        return self._native.factor


def gaussian_kernel(sigma: float) -> Image:
    """A Gaussian with this standard deviation in pixels, cut off at 4 sigma."""
    return _core.gaussian_kernel(number("sigma", sigma))


def disc_kernel(radius: float) -> Image:
    """The blur of a lens that is out of focus."""
    return _core.disc_kernel(number("radius", radius))


def motion_kernel(length: float, angle: float = 0.0) -> Image:
    """A straight line of this many pixels, at `angle` degrees anticlockwise from the horizontal."""
    return _core.motion_kernel(number("length", length), number("angle", angle))


def wrapped(native: _core.Operator, threads: int) -> Operator:
    kinds: dict[type, type[Operator]] = {_core.Blur: Blur, _core.BlockMeans: Zoom}
    operator: Operator = object.__new__(kinds.get(type(native), Operator))
    operator._native = native
    operator._threads = threads
    return operator


def native_operator(operator: Any, shape: Any, data_shape: tuple[int, int]) -> _core.Operator:
    """Ours as it is; any other as functions that call it on flat vectors."""
    if isinstance(operator, Operator):
        if shape is not None and as_shape("shape", shape) != operator.image_shape:
            raise ValueError(f"shape is {shape}, but the operator takes {operator.image_shape}")
        return operator._native
    apply, adjoint = _products(operator)
    if shape is None and np.shape(getattr(operator, "dims", ())) != (2,):
        raise ValueError("shape is missing; with this operator, give the image's (rows, cols)")
    rows, cols = as_shape("shape", operator.dims if shape is None else shape)
    wanted = (data_shape[0] * data_shape[1], rows * cols)
    if tuple(operator.shape) != wanted:
        raise ValueError(
            f"the operator has shape {tuple(map(int, operator.shape))}; for {wanted[0]} data "
            f"and an image of shape {(rows, cols)}, it must be {wanted}"
        )
    if np.shape(getattr(operator, "dims", ())) == (2,) and tuple(operator.dims) != (rows, cols):
        raise ValueError(f"shape is {shape}, but the operator takes {operator.dims}")
    return _core.FunctionOperator(
        _on_images("the operator", apply, data_shape),
        _on_images("the operator's adjoint", adjoint, (rows, cols)),
        (rows, cols),
        data_shape,
        None,
    )


def _products(operator: Any) -> tuple[Callable[[Image], Any], Callable[[Image], Any]]:
    if len(getattr(operator, "shape", ())) == 2:
        if hasattr(operator, "matvec") and hasattr(operator, "rmatvec"):
            return operator.matvec, operator.rmatvec
        if hasattr(operator, "T"):
            matrix = operator.tocsr() if hasattr(operator, "tocsr") else np.asarray(operator)
            return matrix.dot, matrix.T.dot
    raise ValueError(
        f"operator is a {type(operator).__name__}; give a Blur, a Zoom, a matrix, or a "
        "LinearOperator of SciPy or PyLops"
    )


def _on_images(
    name: str, product: Callable[[Image], Any], shape: tuple[int, int]
) -> Callable[[Image], Image]:
    def call(values: Image) -> Image:
        try:
            result = np.asarray(product(values.ravel()))
        except NotImplementedError as error:
            raise ValueError(f"{name} is not defined; give both matvec and rmatvec") from error
        if result.dtype.kind == "c":
            raise ValueError(f"{name} is complex; make its real and imaginary parts separate data")
        if result.size != shape[0] * shape[1]:
            raise ValueError(f"{name} gave {result.size} values; expected {shape[0] * shape[1]}")
        return np.ascontiguousarray(result, np.float64).reshape(shape)

    return call
