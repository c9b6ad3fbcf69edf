"""The regulariser alone, for other toolboxes' algorithms."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Image, as_image, as_model, number, shaped, thread_count


class Regulariser:
    """The elastica regulariser J(u) = Σ (a + b κ²) G. Call the object to get J(u).

    It takes 2-D arrays of any shape. `Problem` explains the symbols and the weights.
    With b > 0, J is not convex.
    """

    def __init__(
        self,
        *,
        a: float,
        b: float = 0.0,
        epsilon: float = 1e-4,
        tv: Literal["smooth", "exact"] = "smooth",
        threads: int = 1,
    ) -> None:
        self._model = as_model(a, b, epsilon, tv)
        self._threads = thread_count(threads)
        self(np.zeros((1, 1)))  # Refuses bad weights now.

    def __call__(self, u: ArrayLike) -> float:
        return _core.regulariser(self._model, as_image("u", u), self._threads)[0]

    def gradient(self, u: ArrayLike) -> Image:
        """∇J(u). With tv="exact", J is not differentiable; this is the smoothed J's gradient."""
        return _core.regulariser(self._model, as_image("u", u), self._threads)[1]

    def prox(
        self, v: ArrayLike, step: float, *, start: ArrayLike | None = None, tolerance: float = 1e-8
    ) -> Image:
        """A local minimiser u of ½‖u − v‖² + step·J(u).

        Args:
            v: A 2-D array.
            step: 0 or more.
            start: An earlier result. It saves time if v has changed little.
            tolerance: Stop once an iteration lowers the objective by less than this fraction.
        """
        image = as_image("v", v)
        first = None if start is None else shaped("start", start, image.shape)
        return _core.regulariser_prox(
            self._model,
            image,
            number("step", step),
            first,
            number("tolerance", tolerance),
            self._threads,
        )
