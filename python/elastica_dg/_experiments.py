"""Runs configs and draws their results, as `elastica run`, `plot` and `report` do."""

import csv
import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arguments import MAX_THREADS, threads_or_all, whole
from ._outside import OutsideSolver, outside_solver

Cell = int | float | str | None

# A user's label may look like a number.
_TEXT_COLUMNS = {"label", "series", "problem", "case_label", "image", "start", "image_hash"}


@dataclass(frozen=True)
class Experiment:
    """The results of a config.

    Attributes:
        folder: Holds runs.csv, history.csv, manifest.json and images/.
        computed: How many solver runs this call made. That includes repetitions, tuning trials
            and the long runs that find reference energies.
        reused: How many such runs were stored by an earlier call, and not made again.
        failed: How many rows of runs.csv have the status "failed".
        summary: A short table, to print.
        runs: A dict for each row of runs.csv. A value that does not apply is None.
    """

    name: str
    folder: Path
    computed: int
    reused: int
    failed: int
    summary: str = field(repr=False)
    runs: list[dict[str, Any]] = field(repr=False)

    def history(self) -> list[dict[str, Any]]:
        """Reads the rows of history.csv, with `psnr` where the truth is known."""
        return _read_rows(self.folder / "history.csv")


def run(
    config: str | os.PathLike[str] | Mapping[str, Any],
    *,
    out: str | os.PathLike[str] = "out",
    threads: int | None = None,
    profile: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    force: bool = False,
    log: Callable[[str], object] | None = None,
    solvers: Iterable[OutsideSolver] | Mapping[str, OutsideSolver] = (),
    jobs: int | None = None,
) -> Experiment:
    """Runs the experiment that a config describes, and writes its results to `out`/<name>/.

    Finished runs are stored, so a second call computes only what is missing.

    Args:
        config: A JSON file, or a dict. A dict's paths are relative to the working folder, and its
            default name is "experiment".
        out: The folder of results.
        threads: Threads for each run, unless the config sets them. None uses all cores.
        profile: One of the config's `profiles`.
        overrides: Keys of the config to change, such as {"stop.max_iterations": 50}.
        force: Compute everything again.
        log: Is called with a line of text for each finished run; try `print`.
        solvers: Your own solvers, as functions or files. In a config, the `type` of such a solver
            is the function's name, the file's stem, or its key if you pass a dict. A solver that
            the config does not list runs on every problem.
        jobs: How many runs may go side by side. Runs that are timed alone still go one at a time.
    """
    file, text = (
        (Path("experiment.json"), _to_json(config))
        if isinstance(config, Mapping)
        else (Path(config), None)
    )
    settings = [f"{key}={_to_json(value)}" for key, value in (overrides or {}).items()]
    fields = _core.run(
        file,
        text,
        out,
        threads_or_all(threads),
        profile or "",
        settings,
        bool(force),
        log,
        _outside_solvers(solvers),
        0 if jobs is None else whole("jobs", jobs, 1, MAX_THREADS),
    )
    return Experiment(**fields, runs=_read_rows(fields["folder"] / "runs.csv"))


def plot(folder: str | os.PathLike[str]) -> list[Path]:
    """Draws the figures and tables of one experiment, or of all in a folder. Returns the files."""
    import elastica_plots  # Matplotlib takes a second to load.

    return elastica_plots.plot(Path(folder))


def report(folder: str | os.PathLike[str]) -> Path:
    """Writes one self-contained HTML page of a folder of results, and returns its path."""
    import elastica_plots

    return elastica_plots.report(Path(folder))


def resource_path(name: str) -> Path:
    """The path of a packaged file, such as "data/camera.png" or "configs/paper/table1_l2.json"."""
    root = Path(_core.__file__).parent / "share" / "elastica"
    if not (root / name).exists():
        raise ValueError(f"{name!r} is not shipped with elastica_dg; look in {root}")
    return root / name


def _outside_solvers(
    solvers: Iterable[OutsideSolver] | Mapping[str, OutsideSolver],
) -> list[_core.Solver]:
    if isinstance(solvers, Mapping):
        return [outside_solver(solver, str(name)) for name, solver in solvers.items()]
    if isinstance(solvers, str | os.PathLike) or callable(solvers):
        return [outside_solver(solvers)]
    return [outside_solver(solver) for solver in solvers]


def _to_json(value: object) -> str:
    def plain(item: object) -> object:
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        if isinstance(item, np.ndarray | np.generic):
            return item.tolist()
        if isinstance(item, Mapping):
            return dict(item)
        raise ValueError(f"a config cannot hold {item!r}; give numbers, text, lists and dicts")

    return json.dumps(value, default=plain, allow_nan=False)


def _read_rows(path: Path) -> list[dict[str, Cell]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [
            {key: _cell(key, text) for key, text in row.items()} for row in csv.DictReader(file)
        ]


def _cell(column: str, text: str) -> Cell:
    if not text:
        return None
    if column not in _TEXT_COLUMNS:
        for number in (int, float):
            try:
                return number(text)
            except ValueError:
                continue
    return text.removeprefix("'")  # The quote keeps spreadsheets from running a formula.
