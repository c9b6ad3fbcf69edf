"""The solver's side of docs/reference/protocol.md, for a Python file given to `--solver`."""

import json
import os
import sys
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from . import _core
from ._arguments import Image
from ._drive import SolverFunction, describe, drive

_HEADER_BYTES = 128


class _Link:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._requests = (folder / "requests").open("wb", buffering=0)
        self._answers = (folder / "answers").open("rb")

    def say(self, line: str) -> None:
        self._requests.write(f"{line}\n".encode())

    def ask(self, line: str) -> str:
        self.say(line)
        return self._answers.readline().decode().strip()

    def write(self, name: str, values: Image) -> None:
        with (self._folder / name).open("r+b") as file:
            file.seek(_HEADER_BYTES)
            file.write(values.data)

    def read(self, name: str) -> Image:
        values: Image = np.load(self._folder / name)
        return values

    def send(self, u: Image, seconds: float, energies: int, gradients: int) -> bool:
        self.write("u.npy", u)
        return self.ask(f"iterate {seconds:.9f} {energies} {gradients}") == "go"

    def map(self, request: str, source: str, target: str, values: Image) -> Image:
        self.write(source, values)
        self.ask(request)
        return self.read(target)


def _operator(fields: dict[str, Any], link: _Link) -> _core.Operator | None:
    """Blur and zoom are made again here. Any other operator stays with the harness."""
    if "operator" not in fields:
        return None
    given = fields["operator"]
    shape, data_shape = (fields["rows"], fields["cols"]), (given["data_rows"], given["data_cols"])
    if given["type"] == "blur":
        return _core.Blur(link.read("kernel.npy"), shape, given["boundary"] == "periodic")
    if given["type"] == "zoom":
        return _core.BlockMeans(given["factor"], data_shape)
    apply = partial(link.map, "apply", "x.npy", "y.npy")
    adjoint = partial(link.map, "adjoint", "y.npy", "x.npy")
    return _core.FunctionOperator(apply, adjoint, shape, data_shape, given["squared_norm"])


def _load(file: Path) -> SolverFunction:
    """Afresh for each run, so that none sees another's globals, and never from cached bytecode."""
    module = ModuleType(file.stem)
    module.__file__ = str(file)
    if getattr(sys.modules.get(file.stem, module), "__file__", None) == str(file):
        sys.modules[file.stem] = module
    exec(compile(file.read_bytes(), file, "exec"), module.__dict__)
    function: SolverFunction | None = getattr(module, "solve", None)
    if not callable(function):
        sys.exit(f"{file.name} must define solve(problem, u, report, **keys)")
    return function


def _run(file: Path, folder: Path, link: _Link) -> None:
    fields = json.loads((folder / "problem.json").read_bytes())
    if "operator" in fields:  # An older harness does not know this line, and has no such field.
        link.say("operators")  # `drive` asks the solver in turn.
    function = _load(file)
    model = {name: fields[name] for name in _core.default_model()}
    mask = link.read("mask.npy").astype(np.uint8)
    missing = mask if mask.any() else None
    problem = _core.Problem(link.read("data.npy"), model, missing, _operator(fields, link))
    start = link.read("u.npy")
    link.ask("ready")
    try:
        drive(function, problem, start, fields["keys"], fields["threads"], link.send)
    except NotImplementedError as refusal:
        link.say("skip " + " ".join(str(refusal).split())[:200])


def _declare(function: SolverFunction, link: _Link) -> None:
    """The harness checks the ranges, as it does those of any program."""
    ranges = getattr(function, "tune_ranges", {})
    for key, ends in ranges.items() if isinstance(ranges, dict) else [(ranges, ())]:
        words = [key, *ends] if np.iterable(ends) else [key, ends]
        link.say("range " + " ".join(" ".join(map(str, words)).split())[:200])
    if getattr(function, "own_energy", False):
        link.say("own_energy")


def main() -> None:
    file, folder = map(Path, sys.argv[1:])
    sys.argv = [str(file)]
    sys.path.insert(0, str(file.parent))
    sys.dont_write_bytecode = True  # It would hide a second edit of a helper within a second.
    link = _Link(folder)
    try:
        if os.environ.get("ELASTICA_DECLARE"):
            _declare(_load(file), link)
            return
        while True:
            _run(file, folder, link)
            if link.ask("done") != "again":
                return
    except ModuleNotFoundError as error:
        sys.exit(f"{describe(error)}; install it for {sys.executable}")
    except Exception as error:
        sys.exit(describe(error))
