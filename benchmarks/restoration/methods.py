"""Running a restoration method over photographs, and scoring it with scikit-image's metrics."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from photographs import Array
from rivals import channel_axis
from skimage import metrics


@dataclass
class Program:
    """The elastica program."""

    path: Path
    scratch: Path

    def __call__(self, command: str, *inputs: Array) -> Array:
        files = [self.scratch / f"{index}.npy" for index in range(len(inputs))]
        for file, array in zip(files, inputs, strict=True):
            np.save(file, array)
        output = self.scratch / "output.npy"
        subprocess.run(
            [self.path, *command.split(), *files, output], check=True, stdout=subprocess.DEVNULL
        )
        return np.asarray(np.load(output))

    def deblur(self, picture: Array, kernel: Array, options: str = "") -> Array:
        np.save(self.scratch / "kernel.npy", kernel)
        return self(f"deblur --kernel {self.scratch / 'kernel.npy'} {options}", picture)

    def apart(self, command: str, picture: Array, *mask: Array) -> Array:
        """Red, green and blue as three grey pictures."""
        return np.dstack([self(command, picture[..., k], *mask) for k in range(3)])


def model_alone(program: Program, clean: Array, noisy: Array) -> Array:
    """Giving an epsilon turns off all but the model. This one is near its own choice."""
    variance = np.var(noisy - clean) / (3 if clean.ndim == 3 else 1)
    return program(f"denoise --epsilon {0.007 * variance}", noisy)


def psnr(clean: Array, result: Array) -> float:
    return float(metrics.peak_signal_noise_ratio(clean, np.clip(result, 0, 1), data_range=1))


def ssim(clean: Array, result: Array) -> float:
    return float(
        metrics.structural_similarity(
            clean,
            np.clip(result, 0, 1),
            data_range=1,
            gaussian_weights=True,
            use_sample_covariance=False,
            channel_axis=channel_axis(clean),
        )
    )


class Score:
    """One method's means over a set of photographs."""

    def __init__(self, cleans: Sequence[Array], results: Iterable[Array]) -> None:
        self.cleans = cleans
        self.results = list(results)
        self.psnrs = list(map(psnr, cleans, self.results))
        self.psnr = mean(self.psnrs)

    def quality(self) -> str:
        return f"{self.psnr:.2f} / {mean(map(ssim, self.cleans, self.results)):.3f}"

    def wins(self, *rivals: "Score") -> str:
        """On how many photographs the PSNR is at or above every rival's."""
        count = np.all([np.greater_equal(self.psnrs, rival.psnrs) for rival in rivals], 0).sum()
        return f"{count} of {len(self.psnrs)}"


def climb(clean: Array, method: Callable[..., Array], *start: float) -> Array:
    """The result with the best PSNR, found by changing one parameter at a time by a fifth."""
    steps = [0] * len(start)

    def attempt() -> Array:
        return method(*(value * 1.2**step for value, step in zip(start, steps, strict=True)))

    best = attempt()
    for k in range(len(start)):
        for direction in (1, -1):
            before = steps[k]
            steps[k] += direction
            while psnr(clean, trial := attempt()) > psnr(clean, best):
                best = trial
                steps[k] += direction
            steps[k] -= direction
            if steps[k] != before:
                break
    return best


def tuned(
    cleans: Sequence[Array], inputs: Sequence[Array], method: Callable[..., Array], *start: float
) -> Score:
    """With the parameters that are best for each picture, found with its clean version."""
    pairs = zip(cleans, inputs, strict=True)
    return Score(cleans, (climb(clean, partial(method, given), *start) for clean, given in pairs))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


# A process starts with its parent's peak memory as its own, so a small one stands in between.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e9)
sys.exit(status != 0)
"""


def cost_of(*command: str | Path) -> tuple[float, float]:
    """Seconds, and the peak memory in GB."""
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    # `run` limits the rivals' threads by this variable, which elastica heeds too.
    unlimited = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    output = subprocess.run(
        launch, capture_output=True, text=True, check=True, env=unlimited
    ).stdout
    seconds, gigabytes = map(float, output.split()[-2:])
    return seconds, gigabytes
