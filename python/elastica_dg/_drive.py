"""Calls a user's `solve(problem, u, report, **keys)`, in this process or in the host of a file."""

import functools
import inspect
import keyword
import time
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Image
from ._problem import Problem

SolverFunction: TypeAlias = Callable[..., Any]

# The type of the `report` that a solver is given.
Report: TypeAlias = Callable[[ArrayLike], bool]

# Gets an iterate with its seconds, energies and gradients, and says whether to go on.
Send: TypeAlias = Callable[[Image, float, int, int], bool]


class _RunOver(BaseException):
    """Unwinds a solver that reports again after False, even past `except Exception`."""


class _CountedProblem(Problem):
    _energies = 0
    _gradients = 0

    def __init__(self, native: _core.Problem, threads: int) -> None:
        self._native = native
        self._threads = threads

    def energy(self, u: ArrayLike, *, threads: int | None = None) -> float:
        self._energies += 1
        return super().energy(u, threads=threads)

    def energy_and_gradient(
        self, u: ArrayLike, *, threads: int | None = None
    ) -> tuple[float, Image]:
        self._gradients += 1
        return super().energy_and_gradient(u, threads=threads)


class _Reporter:
    def __init__(self, problem: _CountedProblem, send: Send) -> None:
        self.going = True
        self._problem = problem
        self._send = send
        self._last: Image | None = None
        self._resumed = time.perf_counter()

    def report(self, u: ArrayLike) -> bool:
        """Ends an iteration, with the clock stopped. False means that it is time to return."""
        seconds = time.perf_counter() - self._resumed
        if not self.going:
            raise _RunOver
        problem = self._problem
        self._last = self._checked("reported", u)
        self.going = False  # It stays so if a callback raises.
        self.going = self._send(self._last, seconds, problem._energies, problem._gradients)
        problem._energies = problem._gradients = 0
        self._resumed = time.perf_counter()
        return self.going

    def finish(self, returned: ArrayLike | None) -> None:
        """What the solver returns is one more iterate, if it is new."""
        if not self.going or returned is None:
            return
        if self._last is not None and not getattr(returned, "shape", ()):
            return  # An energy, say, or SciPy's OptimizeResult.
        image = self._checked("returned", returned)
        if self._last is None or not np.array_equal(image, self._last):
            self.report(image)

    def _checked(self, verb: str, u: ArrayLike) -> Image:
        if isinstance(u, tuple):
            raise ValueError(f"the solver {verb} a tuple; give the iterate alone")
        array = np.asarray(u)
        rows, cols = self._problem.shape
        if array.dtype.kind != "f":
            kind = f"an array of {array.dtype}" if array.ndim else f"a {type(u).__name__}"
            raise ValueError(f"the solver {verb} {kind}; give an array of floats")
        if array.shape not in ((rows, cols), (rows * cols,)):
            raise ValueError(
                f"the solver {verb} shape {array.shape}; give {(rows, cols)} or {(rows * cols,)}"
            )
        if not np.isfinite(array).all():
            raise ValueError(f"the solver {verb} an iterate with NaN or infinity in it")
        return np.array(array.reshape(rows, cols), np.float64, order="C")


def drive(
    function: SolverFunction,
    native: _core.Problem,
    start: Image,
    keys: Mapping[str, float | str],
    threads: int,
    send: Send,
) -> None:
    """Carries out one run. What the solver raises is passed on."""
    if native.forward is not None and not takes_operators(function):
        raise NotImplementedError(
            "takes no forward operator; if it does, set takes_operators = True on the function"
        )
    problem = _CountedProblem(native, threads)
    arguments = {_argument_name(function, key): _plain(value) for key, value in keys.items()}
    reporter = _Reporter(problem, send)
    try:
        reporter.finish(function(problem, start, reporter.report, **arguments))
    except _RunOver:
        pass
    finally:
        reporter.going = False


def takes_operators(function: SolverFunction) -> bool:
    while isinstance(function, functools.partial) and not hasattr(function, "takes_operators"):
        function = function.func
    return getattr(function, "takes_operators", False) is True


def describe(error: BaseException) -> str:
    """The error and its place, in one line."""
    text = f"{place_of(error)}{type(error).__name__}: {error}"
    return " ".join(text.split()).encode(errors="replace").decode()[:500]


def place_of(error: BaseException) -> str:
    """The outermost and innermost lines outside this package that led to the error."""
    package = Path(__file__).parent
    places = [
        f"{Path(frame.filename).name}, line {frame.lineno}: "
        for frame in traceback.extract_tb(error.__traceback__)
        if Path(frame.filename).parent != package
    ]
    return "".join(places if len(places) <= 2 else [places[0], places[-1]])


def _argument_name(function: SolverFunction, key: str) -> str:
    if keyword.iskeyword(key) and f"{key}_" in inspect.signature(function).parameters:
        return f"{key}_"
    return key


def _plain(value: float | str) -> float | str:
    """Whole numbers are ints, so that `range` takes them."""
    whole = isinstance(value, float) and value.is_integer() and abs(value) <= 2**53
    return int(value) if whole else value
