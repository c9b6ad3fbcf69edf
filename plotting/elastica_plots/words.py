"""Cases, solvers and columns in words: `astronaut, σ = 0.05`, not `denoise (image=astronaut…)`."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from .formats import scientific
from .results import Run

_SOLVERS = {
    "dg": "DG",
    "dg-adapt": "DG-ADAPT",
    "dg-parallel": "Parallel DG",
    "gradient-descent": "Gradient descent",
    "heavy-ball": "Heavy-ball",
    "ipiano": "iPiano",
    "lbfgs": "L-BFGS",
    "halm": "HALM",
}
_SYMBOLS = {"noise.sigma": "σ", "kernel.sigma": "blur σ", "epsilon": "ε", "tau": "τ", "rho": "ρ"}
_SYMBOLS |= {"lambda": "λ", "alpha": "α", "beta": "β", "gamma": "γ", "a": "a", "b": "b"}
_PHRASES = {
    "image": "{}",
    "truth": "truth {}",
    "mask": "mask {}",
    "start": "{} start",
    "ordering": "{} order",
    "seed": "seed {}",
    "fidelity": "{} fidelity",
    "tv": "{} TV",
    "noise.type": "{} noise",
    "kernel.type": "{} blur",
    "kernel.file": "kernel {}",
}
_VALUES = {"l1": "L1", "l2": "L2", "gaussian": "Gaussian"}
_FILE_KEYS = ("image", "truth", "mask", "start", "kernel", "kernel.file")
_HEADINGS = {
    "case_label": "Case",
    "series": "Solver",
    "label": "Solver",
    "image": "Picture",
    "seconds": "Time (s)",
    "seconds_min": "Least time (s)",
    "seconds_max": "Most time (s)",
    "psnr": "PSNR (dB)",
    "ssim": "SSIM",
    "data_psnr": "PSNR of the data (dB)",
    "data_ssim": "SSIM of the data",
    "target_psnr": "Target PSNR (dB)",
    "tv": "TV",
}
_GOALS = {"target": "the target", "psnr": "the target PSNR"}
SAMPLE_KEYS = ("image", "truth", "seed")


class Label(NamedTuple):
    """What `elastica run` writes as `name (key=value, key=value) #2`."""

    name: str
    values: dict[str, str]
    repeat: str = ""


def _parsed(text: str, name: str, run: Run) -> Label:
    match = re.fullmatch(re.escape(name) + r" \((.*)\)( #\d+)?", text, re.DOTALL)
    if not match:
        return Label(text, {})
    # A file's name can hold ", x=" too, so only a column of the run starts a pair.
    keys = "|".join(re.escape(key.removeprefix("solver.")) for key in run.cells)
    before, *pairs = re.split(f"(?:^|, )({keys})=", match[1])
    if before or not pairs:
        return Label(text, {})
    return Label(name, dict(zip(pairs[::2], pairs[1::2], strict=True)), match[2] or "")


def case_label(run: Run) -> Label:
    return _parsed(run.case_label, run.text("problem"), run)


def series_label(run: Run) -> Label:
    label = _parsed(run.series, run.text("label") or run.solver, run)
    unlabelled = label.name == run.solver
    return label._replace(name=_SOLVERS.get(label.name, label.name)) if unlabelled else label


def heading(column: str) -> str:
    """Of a column of runs.csv."""
    measure, to, goal = column.partition("_to_")
    if to:
        return f"{heading(measure)} to {_GOALS.get(goal, goal)}"
    words = re.sub("[._]", " ", column).capitalize()
    return _HEADINGS.get(column) or _SYMBOLS.get(column) or words


def value_text(key: str, value: str) -> str:
    if key in _FILE_KEYS:
        return PurePath(value).stem
    if re.fullmatch(r"0\.000\d+|[\d.]+e[-+]\d+", value) and value.count(".") <= 1:
        return scientific(float(value), 6)
    return _VALUES.get(value, value)


def phrase(key: str, value: str) -> str:
    text = value_text(key, value)
    if key in _PHRASES:
        return _PHRASES[key].format(text)
    return f"{_SYMBOLS.get(key) or re.sub('[._]', ' ', key)} = {text}"


def _distinct(
    runs: Sequence[Run], raw: Callable[[Run], str], say: Callable[[Run], str]
) -> dict[str, str]:
    """Words for each raw label, which stays where two would read the same, as a.png and a.jpg."""
    words = {text: say(run) for text, run in {raw(run): run for run in runs}.items()}
    uses = Counter(words.values())
    return {text: said if uses[said] == 1 else text for text, said in words.items()}


class Names:
    """The words for the runs of one experiment, by their labels in runs.csv."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self._one_problem = len({run.text("problem") for run in runs}) == 1
        self.cases = _distinct(runs, lambda run: run.case_label, self._case)
        self.settings = _distinct(
            runs, lambda run: run.setting, lambda r: self._case(r, SAMPLE_KEYS)
        )
        self.series = _distinct(runs, lambda run: run.series, self._series)

    def case_parts(self, run: Run, without: Sequence[str] = ()) -> list[str]:
        """The problem's name is left out where all cases share it."""
        name, values, repeat = case_label(run)
        parts = [phrase(key, value) for key, value in values.items() if key not in without]
        named = [] if self._one_problem and parts else [name]
        return [*named, *parts, *repeat.split()]

    def _case(self, run: Run, without: Sequence[str] = ()) -> str:
        return ", ".join(self.case_parts(run, without))

    @staticmethod
    def _series(run: Run) -> str:
        name, values, repeat = series_label(run)
        return ", ".join([name, *(phrase(*pair) for pair in values.items())]) + repeat

    def cell(self, run: Run, column: str) -> str:
        """The run's value in a column of runs.csv."""
        text = run.text(column)
        if column in ("label", "solver"):
            return _SOLVERS.get(text, text) if text == run.solver else text
        known = {"case_label": self.cases, "series": self.series}.get(column, {})
        return known.get(text) or (text if column == "problem" else value_text(column, text))
