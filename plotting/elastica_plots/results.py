"""A results folder, read into experiments, cases and runs."""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .files import Row, read_csv, read_text

FORMAT_VERSION = 1
DIVERGED = 100  # Times the first energy. Momentum can overshoot the start, but by far less.
Array = NDArray[np.float64]
_Key = TypeVar("_Key", bound=Hashable)
_Item = TypeVar("_Item")


class Sample(NamedTuple):
    """What tells apart the cases that repeat one setting."""

    picture: str
    seed: str


class Run(Row):
    """A row of runs.csv, with the run's history and pictures."""

    def __init__(self, row: Row, history: Sequence[Row]) -> None:
        super().__init__(row.cells, row.file)
        self._history = history
        self.solver = self.text("solver")
        self.series = self.text("series") or self.solver
        self.case_label = self.text("case_label") or self.text("case")
        self.status = self.text("status")
        self.sample = Sample(self.text("image"), self.text("seed"))

    @property
    def ran(self) -> bool:
        return self.status not in ("skipped", "failed") and bool(self._history)

    @property
    def settled(self) -> bool:
        """Whether it ended because it no longer moved."""
        return self.status in ("converged", "stalled")

    @property
    def missed(self) -> bool:
        """Whether it had a target, and ended short of it."""
        goal = "target" if self.text("target") else "psnr" if self.text("target_psnr") else ""
        return bool(goal) and self.status != "target" and not self.text(f"iterations_to_{goal}")

    @property
    def finished(self) -> bool:
        """Whether it reached its target or, if it had none, settled."""
        has_target = self.text("target") or self.text("target_psnr")
        return not self.missed if has_target else self.settled

    @property
    def diverged(self) -> bool:
        """Whether it ended far above where it started, or at no finite energy."""
        if not self._history:
            return False
        first, last = (self._history[end].number("energy") for end in (0, -1))
        return not math.isfinite(last) or last > DIVERGED * first > 0

    @property
    def has_long_iterations(self) -> bool:
        """Whether one of its iterations can be several passes over the picture."""
        return self.solver in ("auto", "dg-auto")

    @cached_property
    def data(self) -> Hashable:
        """Equal for runs on the same data, even where the weights or the start differ."""
        if self.text("data_psnr"):
            return self.sample, self.text("data_psnr"), self.text("data_ssim")
        file = self.picture_file("data")
        return hashlib.sha256(file.read_bytes()).digest() if file else self.text("case")

    @property
    def flagged(self) -> bool:
        """Whether it has a tuned value that its trials do not support."""
        return bool(self.text("tuning_flags"))

    @cached_property
    def setting(self) -> str:
        """The case's label without its picture and seed."""
        name = self.text("problem")
        if not self.case_label.startswith(f"{name} ("):
            return self.case_label
        values = f", {self.case_label[len(name) + 2 : -1]}, "
        for key in ("image", "truth", "seed"):
            values = values.replace(f", {key}={self.text(key)}, ", ", ")
        return f"{name} ({values[2:-2]})" if values[2:-2] else name

    def history(self, column: str) -> Array:
        return np.array([row.number(column) for row in self._history], dtype=np.float64)

    def gaps(self) -> Array:
        """(V - V̄)/V̄ at each iteration; where the minimum is 0, V itself."""
        reference = self.number("reference_energy")
        with np.errstate(over="ignore", invalid="ignore"):  # A run can diverge.
            return (self.history("energy") - reference) / (reference or 1.0)

    def errors(self) -> Array:
        """The paper's relative optimality error, (V - V̄)/(V⁰ - V̄)."""
        excess = self.history("energy") - self.number("reference_energy")
        return excess / float(excess[0] or 1.0)

    def image_file(self, ending: str, of: str = "run") -> Path | None:
        """The file images/<run or case><ending>, if it was saved."""
        file = self.file.parent / "images" / Path(self.text(of) + ending).name
        return file if file.is_file() else None

    def picture(self, kind: str = "result", most: int | None = None) -> Array | None:
        """The `result`, `data` or `truth` on 0..1, if it was saved; with `most` pixels a side."""
        file = self.picture_file(kind)
        if file is None:
            return None
        try:
            with Image.open(file) as image:
                factor = math.ceil(max(image.size) / most) if most else 1
                return np.asarray(image.convert("L").reduce(factor), dtype=np.float64) / 255
        except OSError:
            raise ValueError(f"{file} is damaged. Run the config again to restore it.") from None

    def picture_file(self, kind: str = "result") -> Path | None:
        if kind == "result":
            return self.image_file(".png")
        return self.image_file(f"-{kind}.png", of="case")


def grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    """Groups in order of first appearance."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def by_sample(runs: Iterable[Run]) -> dict[Sample, list[Run]]:
    return grouped(runs, lambda run: run.sample)


def by_series(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return grouped(runs, lambda run: run.series)


@dataclass
class Experiment:
    """The results of one config."""

    folder: Path
    manifest: dict[str, Any]
    all_runs: list[Run]

    @property
    def name(self) -> str:
        return str(self.manifest.get("name", self.folder.name))

    @property
    def title(self) -> str:
        return str(self.manifest["config"].get("title") or self.name)

    @property
    def description(self) -> str:
        return str(self.manifest["config"].get("description", ""))

    @property
    def plot_options(self) -> dict[str, Any]:
        return dict(self.manifest["config"].get("plot") or {})

    @cached_property
    def runs(self) -> list[Run]:
        """Those that were neither skipped nor failed."""
        return [run for run in self.all_runs if run.ran]

    @cached_property
    def cases(self) -> list[list[Run]]:
        return list(grouped(self.runs, lambda run: run.text("case")).values())

    @cached_property
    def samples(self) -> list[Sample]:
        return list(dict.fromkeys(run.sample for run in self.runs))

    def optional_csv(self, name: str) -> list[Row]:
        file = self.folder / name
        return read_csv(file) if file.is_file() else []


def _read_manifest(file: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(read_text(file))
    except json.JSONDecodeError as error:
        raise ValueError(f"{file} is not JSON: {error}. Run the config again.") from None
    if not isinstance(manifest, dict) or not isinstance(manifest.get("config"), dict):
        raise ValueError(f"{file} is not a manifest of `elastica run`: it has no 'config'.")
    version = manifest.get("format_version")
    if version != FORMAT_VERSION:
        raise ValueError(
            f"{file} has format_version {version}, and this release reads {FORMAT_VERSION}. "
            "Update elastica."
        )
    return manifest


def read_experiment(folder: Path) -> Experiment:
    manifest = _read_manifest(folder / "manifest.json")
    history = read_csv(folder / "history.csv", ("run", "iteration", "seconds", "energy"))
    histories = grouped(history, lambda row: row.text("run"))
    rows = read_csv(folder / "runs.csv", ("run", "case", "solver", "status"))
    runs = [Run(row, histories.get(row.text("run"), [])) for row in rows]
    return Experiment(folder, manifest, runs)


def read_results(folder: Path) -> list[Experiment]:
    """The experiment in `folder`, or else those in the folders under it, by name."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder. Give the --out folder of `elastica run`.")
    files = list(folder.glob("runs.csv")) or sorted(folder.glob("*/runs.csv"))
    if not files:
        raise ValueError(
            f"{folder} holds no results: no runs.csv is in it or one folder down. "
            "Give the --out folder of `elastica run`."
        )
    return [read_experiment(file.parent) for file in files]
