from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Image: TypeAlias = NDArray[np.float64]
_Mask: TypeAlias = NDArray[np.uint8]
_Model: TypeAlias = Mapping[str, Any]

class Problem:
    def __init__(self, data: _Image, model: _Model, missing: _Mask | None) -> None: ...
    @property
    def rows(self) -> int: ...
    @property
    def cols(self) -> int: ...
    @property
    def smooth(self) -> bool: ...
    @property
    def model(self) -> _Model: ...
    def data(self) -> _Image: ...
    def missing(self) -> _Mask: ...
    def energy(self, u: _Image, threads: int) -> float: ...
    def energy_and_gradient(self, u: _Image, threads: int) -> tuple[float, _Image]: ...
    def random_start(self, seed: int) -> _Image: ...

class Solver:
    name: str
    @staticmethod
    def from_table(name: str) -> Solver: ...
    @staticmethod
    def from_file(file: str | PathLike[str]) -> Solver: ...
    @staticmethod
    def from_function(runner: Callable[..., tuple[str, str]], fingerprint: str) -> Solver: ...

class StopRule:
    max_iterations: int
    tolerance: float
    target_energy: float | None
    max_seconds: float
    def __init__(self) -> None: ...

class RestoreOptions:
    def __init__(
        self,
        a: float | None,
        b: float | None,
        epsilon: float | None,
        strength: float,
        solver: str | None,
        threads: int,
    ) -> None: ...

def check_size(rows: int, cols: int) -> None: ...
def read_image(path: str | PathLike[str]) -> _Image: ...
def psnr(a: Sequence[_Image], b: Sequence[_Image]) -> float: ...
def ssim(a: Sequence[_Image], b: Sequence[_Image]) -> float | None: ...
def default_model() -> _Model: ...
def square_problem(level: int, model: _Model) -> Problem: ...
def solve(
    problem: Problem,
    solver: Solver,
    parameters: Mapping[str, float | str],
    start: _Image,
    stop: StopRule,
    threads: int,
    history: bool,
    callback: Callable[[dict[str, Any], _Image], bool] | None,
) -> dict[str, Any]: ...
def set_own_python(python: str | PathLike[str]) -> None: ...
def patience_in_seconds() -> float: ...
def default_threads() -> int: ...
def solver_defaults() -> dict[str, dict[str, float | str]]: ...
def denoise(
    slices: Sequence[Sequence[_Image]],
    no_data: float | None,
    options: RestoreOptions,
    noise: str | None,
    sigma: float | None,
) -> list[list[_Image]]: ...
def inpaint(
    slices: Sequence[Sequence[_Image]],
    no_data: float | None,
    masks: Sequence[_Mask],
    options: RestoreOptions,
) -> list[list[_Image]]: ...
def run(
    file: str | PathLike[str],
    text: str | None,
    out: str | PathLike[str],
    threads: int,
    profile: str,
    overrides: Sequence[str],
    force: bool,
    log: Callable[[str], object] | None,
    solvers: Sequence[Solver],
    jobs: int,
) -> dict[str, Any]: ...
