"""Runs a solver on a problem."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain, repeat
from math import isfinite, nan
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Image, number, thread_count, whole
from ._outside import OutsideSolver, outside_solver
from ._problem import Problem


@dataclass(frozen=True)
class Record:
    """The state after one iteration; iteration 0 is the start. What was not measured is None."""

    iteration: int
    seconds: float
    energy: float
    gradient_norm: float | None
    step_norm: float | None
    tau: float | None
    psnr: float | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """What `solve` returns.

    Attributes:
        status: target, converged, max_iterations, timeout, stalled, skipped, failed or cancelled.
        message: Why the solver stopped, in words, and whether it replaced the start.
        seconds: Wall time in the solver, without measurements and callbacks.
        work: The cost of the run, counted in gradient evaluations. Unlike `seconds`, it is the
            same every time.
        image: The last iterate, on which `energy` was evaluated.
    """

    status: str
    message: str
    iterations: int
    seconds: float
    energy: float
    work: float
    image: Image = field(repr=False)
    history: list[Record] = field(repr=False)


Callback = Callable[[Record, Image], bool | None]


def solvers() -> dict[str, dict[str, float | str]]:
    """Every solver's name, with its parameters and their defaults."""
    return _core.solver_defaults()


def solve(
    problem: Problem,
    solver: OutsideSolver = "auto",
    *,
    start: ArrayLike | None = None,
    max_iterations: int = 4000,
    tolerance: float | None = None,
    target_energy: float | None = None,
    max_seconds: float | None = None,
    threads: int | None = 1,
    history: bool = True,
    callback: Callback | None = None,
    truth: ArrayLike | None = None,
    **parameters: float | str,
) -> Result:
    """Minimises the problem's energy V, and stops as soon as one of the limits below is met.

    Args:
        problem: What to minimise.
        solver: A name from `solvers()`, your own function `solve(problem, u, report, **keys)`, or
            the path of a solver's file. If it cannot handle the problem, the status is "skipped".
        start: The first iterate; by default the data, or with an operator a quick guess from it.
        max_iterations: Stop after this many.
        tolerance: Stop once an iteration changes V by less than this fraction of V(start).
            The default is 1e-8, or 0 (off) when there is a target. Your own solver may make no
            progress for a while, so it is stopped only after 20 such iterations in a row.
        target_energy: Stop once V is at most this.
        max_seconds: Stop after this time in the solver.
        threads: The number of threads; None uses all cores. Only the speed changes.
        history: Whether to record each iteration.
        callback: Gets a `Record` and a copy of the iterate, at the start and after each
            iteration, with the clock stopped. Returning False cancels the run.
        truth: The clean image, to give each `Record` its `psnr`.
        **parameters: The solver's settings, as in a config. Write `lambda` as `lambda_`.
    """
    stop = _core.StopRule()
    stop.max_iterations = whole("max_iterations", max_iterations, 0)
    if target_energy is not None:
        stop.target_energy = number("target_energy", target_energy)
        stop.tolerance = 0.0
    if tolerance is not None:
        stop.tolerance = number("tolerance", tolerance)
    if max_seconds is not None:
        stop.max_seconds = number("max_seconds", max_seconds)

    clean = None if truth is None else problem._iterate("truth", truth)
    psnrs: list[float] = []

    def observe(record: dict[str, Any], image: Image) -> bool:
        if clean is not None:
            record["psnr"] = _core.psnr([image], [clean]) if isfinite(record["energy"]) else nan
            psnrs.append(record["psnr"])
        answer = None if callback is None else callback(Record(**record), image)
        return answer is None or bool(answer)

    fields = _core.solve(
        problem._native,
        _native_solver(solver),
        {name.removesuffix("_"): _parameter(name, value) for name, value in parameters.items()},
        problem._native.data_as_image() if start is None else problem._iterate("start", start),
        stop,
        _core.default_threads() if threads is None else thread_count(threads),
        bool(history),
        None if callback is None and clean is None else observe,
    )
    fields["history"] = [
        Record(**record, psnr=psnr)
        for record, psnr in zip(fields["history"], chain(psnrs, repeat(None)), strict=False)
    ]
    return Result(**fields)


def _parameter(name: str, value: object) -> float | str:
    return value if isinstance(value, str) else number(name, value)


def _native_solver(solver: OutsideSolver) -> _core.Solver:
    if isinstance(solver, str) and Path(solver).stem == solver:
        return _core.Solver.from_table(solver)
    return outside_solver(solver, stored=False)
