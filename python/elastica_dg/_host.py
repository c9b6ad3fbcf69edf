"""The solver's side of the protocol in docs/outside.md, for a Python file given to `--solver`."""

import json
import sys
from pathlib import Path
from types import ModuleType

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

    def send(self, u: Image, seconds: float, energies: int, gradients: int) -> bool:
        with (self._folder / "u.npy").open("r+b") as file:
            file.seek(_HEADER_BYTES)
            file.write(u.data)
        return self.ask(f"iterate {seconds:.9f} {energies} {gradients}") == "go"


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


def _run(function: SolverFunction, folder: Path, link: _Link) -> None:
    fields = json.loads((folder / "problem.json").read_bytes())
    model = {name: fields[name] for name in _core.default_model()}
    mask = np.load(folder / "mask.npy").astype(np.uint8)
    problem = _core.Problem(np.load(folder / "data.npy"), model, mask if mask.any() else None)
    start = np.load(folder / "u.npy")
    link.ask("ready")
    try:
        drive(function, problem, start, fields["keys"], fields["threads"], link.send)
    except NotImplementedError as refusal:
        link.say("skip " + " ".join(str(refusal).split())[:200])


def main() -> None:
    file, folder = map(Path, sys.argv[1:])
    sys.argv = [str(file)]
    sys.path.insert(0, str(file.parent))
    sys.dont_write_bytecode = True  # It would hide a second edit of a helper within a second.
    link = _Link(folder)
    try:
        while True:
            _run(_load(file), folder, link)
            if link.ask("done") != "again":
                return
    except ModuleNotFoundError as error:
        sys.exit(f"{describe(error)}; install it for {sys.executable}")
    except Exception as error:
        sys.exit(describe(error))
