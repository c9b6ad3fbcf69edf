from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Image: TypeAlias = NDArray[np.float64]
_Mask: TypeAlias = NDArray[np.uint8]

class Model:
    def __init__(self, a: float, b: float, epsilon: float, l1: bool, exact_tv: bool) -> None: ...

class Problem:
    def __init__(self, data: _Image, model: Model, missing: _Mask | None) -> None: ...
    @property
    def rows(self) -> int: ...
    @property
    def cols(self) -> int: ...
    @property
    def smooth(self) -> bool: ...
    def data(self) -> _Image: ...
    def energy(self, u: _Image, threads: int) -> float: ...
    def energy_and_gradient(self, u: _Image, threads: int) -> tuple[float, _Image]: ...
    def random_start(self, seed: int) -> _Image: ...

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
        solver: str,
        threads: int,
    ) -> None: ...

def check_size(rows: int, cols: int) -> None: ...
def read_image(path: str | PathLike[str]) -> _Image: ...
def psnr(a: Sequence[_Image], b: Sequence[_Image]) -> float: ...
def ssim(a: Sequence[_Image], b: Sequence[_Image]) -> float | None: ...
def square_problem(level: int, model: Model) -> Problem: ...
def solve(
    problem: Problem,
    solver: str,
    parameters: Mapping[str, float | str],
    start: _Image,
    stop: StopRule,
    threads: int,
    history: bool,
    callback: Callable[[dict[str, Any], _Image], bool] | None,
) -> dict[str, Any]: ...
def solver_defaults() -> dict[str, dict[str, float | str]]: ...
def denoise(
    channels: Sequence[_Image], options: RestoreOptions, noise: str | None, sigma: float | None
) -> list[_Image]: ...
def inpaint(
    channels: Sequence[_Image], missing: _Mask, options: RestoreOptions
) -> list[_Image]: ...
def run(
    file: str | PathLike[str],
    text: str | None,
    out: str | PathLike[str],
    threads: int,
    profile: str,
    overrides: Sequence[str],
    force: bool,
    log: Callable[[str], object] | None,
) -> dict[str, Any]: ...
