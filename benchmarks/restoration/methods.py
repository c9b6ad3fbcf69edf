"""Running a restoration method over photographs, and scoring it with scikit-image's metrics."""

import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import cv2
import numpy as np
from photographs import Array, as_bytes
from skimage import metrics, restoration

Timed = tuple[Array, float]


def channel_axis(picture: Array) -> int | None:
    return 2 if picture.ndim == 3 else None


def timed(method: Callable[..., Array], *arguments: object) -> Timed:
    began = time.perf_counter()
    return method(*arguments), time.perf_counter() - began


@dataclass
class Program:
    """The elastica program on one thread. Its time includes starting, reading and writing."""

    path: Path
    scratch: Path

    def __call__(self, command: str, *inputs: Array) -> Timed:
        files = [self.scratch / f"{index}.npy" for index in range(len(inputs))]
        for file, array in zip(files, inputs, strict=True):
            np.save(file, array)
        output = self.scratch / "output.npy"
        began = time.perf_counter()
        subprocess.run(
            [self.path, *command.split(), *files, output, "--threads", "1"],
            check=True,
            stdout=subprocess.DEVNULL,
        )
        seconds = time.perf_counter() - began
        return np.load(output), seconds

    def apart(self, command: str, picture: Array, *mask: Array) -> Timed:
        """Red, green and blue as three grey pictures."""
        runs = [self(command, picture[..., k], *mask) for k in range(3)]
        return np.dstack([channel for channel, _ in runs]), sum(seconds for _, seconds in runs)


def chambolle(noisy: Array, weight: float) -> Array:
    axis = channel_axis(noisy)
    return np.asarray(restoration.denoise_tv_chambolle(noisy, weight, channel_axis=axis))


def median(noisy: Array, size: int) -> Array:
    return np.asarray(cv2.medianBlur(as_bytes(noisy), size) / 255)


def biharmonic(damaged: Array, mask: Array) -> Array:
    axis = channel_axis(damaged)
    return np.asarray(restoration.inpaint_biharmonic(damaged, mask, channel_axis=axis))


def opencv_inpaint(damaged: Array, mask: Array, method: int) -> Array:
    radius = 3
    return np.asarray(cv2.inpaint(as_bytes(damaged), mask.astype(np.uint8), radius, method) / 255)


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

    def __init__(self, cleans: Sequence[Array], runs: Iterable[Timed]) -> None:
        self.cleans = cleans
        self.results, seconds = zip(*runs, strict=True)
        self.psnrs = list(map(psnr, cleans, self.results))
        self.psnr = mean(self.psnrs)
        self.milliseconds = 1000 * mean(seconds)

    def quality(self) -> str:
        return f"{self.psnr:.2f} / {mean(map(ssim, self.cleans, self.results)):.3f}"

    def wins(self, *rivals: "Score") -> str:
        """On how many photographs the PSNR is at or above every rival's."""
        count = np.all([np.greater_equal(self.psnrs, rival.psnrs) for rival in rivals], 0).sum()
        return f"{count} of {len(self.psnrs)}"


def best_chambolle(cleans: Sequence[Array], noisy: Sequence[Array], sigma: float) -> Score:
    """At the weight with the best mean PSNR, found by climbing in steps of 10 %."""

    def score(weight: float) -> Score:
        return Score(cleans, (timed(chambolle, picture, weight) for picture in noisy))

    weight = 1.4 * sigma**1.25
    best = score(weight)
    for factor in (1.1, 1 / 1.1):
        start = best
        while (trial := score(weight * factor)).psnr > best.psnr:
            best, weight = trial, weight * factor
        if best is not start:
            break
    return best
