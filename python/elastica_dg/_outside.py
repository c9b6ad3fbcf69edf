"""Makes solvers of the user's functions and files."""

import functools
import os
import sys
from collections.abc import Mapping
from typing import TypeAlias

from . import _core
from ._arguments import Image
from ._drive import Send, SolverFunction, describe, drive, place_of
from ._fingerprint import fingerprint
from ._watchdog import Hang, Watchdog

OutsideSolver: TypeAlias = SolverFunction | str | os.PathLike[str]

_core.set_own_python(sys.executable or "")


def outside_solver(
    solver: OutsideSolver, name: str | None = None, *, stored: bool = True
) -> _core.Solver:
    """`stored` says whether its runs go to a store, which needs a name and a fingerprint."""
    if isinstance(solver, str | os.PathLike):
        native = _core.Solver.from_file(solver)
    elif callable(solver):
        runner = functools.partial(_run_function, solver, _core.patience_in_seconds())
        native = _core.Solver.from_function(runner, fingerprint(solver) if stored else "")
        native.name = getattr(solver, "__name__", "")
        if stored and name is None and not native.name.isidentifier():
            raise ValueError(f"{solver!r} has no name; give solvers as a dict, {{'mine': ...}}")
    else:
        raise ValueError(f"the solver is {solver!r}; give a function or a file")
    if name is not None:
        native.name = name
    return native


def _run_function(
    function: SolverFunction,
    patience: float,
    problem: _core.Problem,
    start: Image,
    keys: Mapping[str, float | str],
    threads: int,
    send: Send,
) -> tuple[str, str]:
    """The status and its message, unless the stop rule has already given them."""
    try:
        with Watchdog(patience, send) as watchdog:
            drive(function, problem, start, keys, threads, watchdog.send)
    except Hang as hang:
        advice = "if it is only slow, set ELASTICA_PATIENCE to more seconds"
        return "failed", f"{place_of(hang)}the solver hangs; {advice}"
    except NotImplementedError as refusal:
        return "skipped", str(refusal) or "declined the problem"
    except (Exception, SystemExit) as error:
        return "failed", describe(error)
    return "converged", "the solver returned"
