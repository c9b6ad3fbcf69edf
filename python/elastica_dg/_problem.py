"""Energies that any optimiser can minimise."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    Image,
    as_image,
    as_mask,
    as_model,
    choice,
    number,
    real_array,
    shaped,
    thread_count,
    whole,
)
from ._operators import Operator, native_operator, wrapped


class Problem:
    """The elastica energy V of an image u, for given data.

        V(u) = Σ |Ku − data|^p + Σ (a + b κ²) G

    The first sum runs over the known data, and the second over all pixels. κ is the curvature of
    the level line through a pixel, and G = sqrt(|∇u|² + epsilon) is the smoothed gradient norm.

    A problem keeps its own copy of the data and never changes, so threads may share one.

    Args:
        data: A 2-D image; with an operator, also a vector. Integers are scaled to 0..1.
        a: The weight on the length of the level lines.
        b: The weight on their squared curvature. With 0, the model is total variation (TV).
        epsilon: The smoothing of the gradient's norm.
        fidelity: "l2" for p = 2, "l1" for p = 1.
        tv: "exact" drops epsilon from the term a·G.
        mask: Non-zero where data is missing, for inpainting.
        operator: K, which is otherwise the identity: a `Blur`, a `Zoom`, a sparse or dense matrix,
            or a `LinearOperator` of SciPy or PyLops. The last two kinds act on `u.ravel()`.
        shape: The (rows, cols) of u, if the operator does not know them.
    """

    _threads = 1  # Inside an outside solver it is the run's.
    _given_operator: Any = None  # To pickle.
    _flat_data = False

    def __init__(
        self,
        data: ArrayLike,
        *,
        a: float,
        b: float = 0.0,
        epsilon: float = 1e-4,
        fidelity: Literal["l2", "l1"] = "l2",
        tv: Literal["smooth", "exact"] = "smooth",
        mask: ArrayLike | None = None,
        operator: Any = None,
        shape: tuple[int, int] | None = None,
    ) -> None:
        self._given_operator = operator
        self._flat_data = operator is not None and np.ndim(data) == 1
        if self._flat_data:
            rows = operator.data_shape if isinstance(operator, Operator) else (1, np.size(data))
            data = shaped("data", data, rows)
            if mask is not None and np.shape(mask) == (data.size,):
                mask = np.reshape(mask, rows)
        image = as_image("data", data)
        if operator is None and shape is not None and tuple(shape) != image.shape:
            raise ValueError(f"shape is {shape} but the data's is {image.shape}; give an operator")
        model = as_model(a, b, epsilon, tv) | {"fidelity": choice("fidelity", fidelity, "l2", "l1")}
        missing = None if mask is None else as_mask(mask, image.shape)
        forward = None if operator is None else native_operator(operator, shape, image.shape)
        self._native = _core.Problem(image, model, missing, forward)

    @classmethod
    def square(cls, level: int, *, a: float, epsilon: float = 1e-4) -> "Problem":
        """A test problem: fill a hole in the middle of a black square of 2^level pixels a side.

        Its minimum energy is known to be a·sqrt(epsilon).
        """
        model = {"a": number("a", a), "epsilon": number("epsilon", epsilon)}
        problem = cls.__new__(cls)
        problem._native = _core.square_problem(whole("level", level, 0), model)
        return problem

    def __getstate__(self) -> dict[str, Any]:
        native = self._native
        state = {"data": native.data(), "model": native.model, "missing": native.missing()}
        operator = self.operator if self._given_operator is None else self._given_operator
        return state | {"operator": operator, "shape": self.shape, "flat": self._flat_data}

    def __setstate__(self, state: dict[str, Any]) -> None:
        model = state["model"]
        if isinstance(model, tuple):  # Pickled by release 0.2.
            a, b, epsilon, l1, exact, spacing = model
            model = {"a": a, "b": b, "epsilon": epsilon, "spacing": spacing}
            model |= {"fidelity": "l1" if l1 else "l2", "tv": "exact" if exact else "smooth"}
        missing = state["missing"] if state["missing"].size else None
        operator = self._given_operator = state.get("operator")
        self._flat_data = state.get("flat", False)
        forward = None
        if operator is not None:
            forward = native_operator(operator, state["shape"], state["data"].shape)
        self._native = _core.Problem(state["data"], model, missing, forward)

    @property
    def shape(self) -> tuple[int, int]:
        """The (rows, cols) of the unknown image u."""
        return self._native.rows, self._native.cols

    @property
    def data(self) -> Image:
        """A copy of the data, zero where it is missing."""
        data = self._native.data()
        return data.ravel() if self._flat_data else data

    @property
    def mask(self) -> NDArray[np.bool_]:
        """True where the data is missing; all False for denoising."""
        missing = self._native.missing()
        shape = self.data.shape
        return missing.reshape(shape) != 0 if missing.size else np.zeros(shape, bool)

    @property
    def operator(self) -> Operator | None:
        """K, with `apply` and `adjoint`; None for the identity."""
        forward = self._native.forward
        return None if forward is None else wrapped(forward, self._threads)

    @property
    def squared_norm(self) -> float:
        """‖K‖², or a little more. Twice this is a Lipschitz bound on the L2 term's gradient."""
        return self._native.data_curvature / 2

    @property
    def a(self) -> float:
        return float(self._native.model["a"])

    @property
    def b(self) -> float:
        return float(self._native.model["b"])

    @property
    def epsilon(self) -> float:
        return float(self._native.model["epsilon"])

    @property
    def fidelity(self) -> Literal["l2", "l1"]:
        return "l1" if self._native.model["fidelity"] == "l1" else "l2"

    @property
    def tv(self) -> Literal["smooth", "exact"]:
        return "exact" if self._native.model["tv"] == "exact" else "smooth"

    @property
    def spacing(self) -> float:
        """The distance between pixels: 1, except in `Problem.square`."""
        return float(self._native.model["spacing"])

    @property
    def smooth(self) -> bool:
        """Whether V is differentiable everywhere: L2 fidelity and no exact TV term."""
        return self._native.smooth

    def random_start(self, seed: int = 1) -> Image:
        """The data, with random values on [0, 1) in its holes, or everywhere if it has no mask."""
        return self._native.random_start(whole("seed", seed, 0, 2**64 - 1))

    def energy(self, u: ArrayLike, *, threads: int | None = None) -> float:
        """V(u), for an image of the problem's shape or a flattened one."""
        return self._native.energy(self._iterate("u", u), self._count(threads))

    def gradient(self, u: ArrayLike, *, threads: int | None = None) -> Image:
        """∇V(u), in the shape of `u`. Where V is not differentiable, it is smoothed slightly."""
        return self.energy_and_gradient(u, threads=threads)[1]

    def energy_and_gradient(
        self, u: ArrayLike, *, threads: int | None = None
    ) -> tuple[float, Image]:
        """V(u) and ∇V(u) together, as `scipy.optimize.minimize` takes them with `jac=True`."""
        array = real_array("u", u)
        energy, gradient = self._native.energy_and_gradient(
            self._iterate("u", array), self._count(threads)
        )
        return energy, gradient.reshape(array.shape)

    def _count(self, threads: int | None) -> int:
        return self._threads if threads is None else thread_count(threads)

    def _iterate(self, name: str, values: ArrayLike) -> Image:
        return shaped(name, values, self.shape)
