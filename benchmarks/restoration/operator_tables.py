"""The tables of `deblur` and `zoom`."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
import photographs
import rivals
from methods import Program, Score, cost_of, heading, row, tuned
from photographs import Array, as_bytes, grey_photographs, middle, shake_kernel
from PIL import Image
from scipy import signal

SHAKES = [13, 15, 19, 21, 23, 27]


def shaken(scene: Array, kernel: Array, sigma: float, seed: int) -> tuple[Array, Array]:
    """The truth and the data. As in a photograph, the edge saw light from outside the frame."""
    half = len(kernel) // 2
    data = photographs.gaussian_noise(signal.fftconvolve(scene, kernel, "valid"), sigma, seed)
    return scene[half:-half, half:-half], data


def deblur_table(program: Program) -> None:
    heading("Camera shake", "data", "elastica", "model alone", "Wiener", "Richardson–Lucy", "wins")
    kernels = [shake_kernel(side, 100 + side) for side in SHAKES]
    for sigma in (0.01, 0.03):
        cases = [
            shaken(middle(scene, 255 + len(kernel)), kernel, sigma, seed)
            for seed, (scene, kernel) in enumerate(zip(grey_photographs(), kernels, strict=True))
        ]
        cleans, blurred = [clean for clean, _ in cases], [given for _, given in cases]
        pairs = list(zip(blurred, kernels, strict=True))
        ours = Score(cleans, (program.deblur(*pair) for pair in pairs))
        alone = Score(cleans, (program.deblur(*pair, "--epsilon 1e-4") for pair in pairs))
        others: list[tuple[Callable[..., Array], float]] = [
            (rivals.wiener, 30 * sigma**1.7),
            (rivals.richardson_lucy, 0.2 / sigma),
        ]
        wiener, lucy = (
            Score(
                cleans,
                (
                    tuned([clean], [given], partial(method, kernel=kernel), start).results[0]
                    for clean, (given, kernel) in zip(cleans, pairs, strict=True)
                ),
            )
            for method, start in others
        )
        scores = Score(cleans, blurred), ours, alone, wiener, lucy
        row(f"σ = {sigma}", *(f"{score.psnr:.2f}" for score in scores), ours.wins(wiener, lucy))


def resized(picture: Array, side: int, method: Image.Resampling) -> Array:
    return np.asarray(
        Image.fromarray(picture.astype(np.float32)).resize((side, side), method), float
    )


def zoom_table(program: Program) -> None:
    heading("Shrunk by", "factor", "elastica", "bicubic", "Lanczos", "wins")
    side = 300
    cleans = [middle(picture, side) for picture in grey_photographs()]
    kinds = Image.Resampling
    shrinkers = {"block means": kinds.BOX, "bicubic": kinds.BICUBIC, "Lanczos": kinds.LANCZOS}
    for name, shrinker in shrinkers.items():
        for factor in (2, 4):
            small = [resized(clean, side // factor, shrinker) for clean in cleans]
            ours = Score(cleans, (program(f"zoom --factor {factor}", picture) for picture in small))
            others = [
                Score(cleans, (resized(picture, side, kind) for picture in small))
                for kind in (kinds.BICUBIC, kinds.LANCZOS)
            ]
            row(name, str(factor), *(f"{s.psnr:.2f}" for s in [ours, *others]), ours.wins(*others))


def operator_speed_table(program: Program) -> None:
    heading("Grey, one thread", "megapixels", "seconds", "seconds a megapixel", "bytes a pixel")
    kernel = shake_kernel(25, 1)
    np.save(program.scratch / "kernel.npy", kernel)
    tile = as_bytes(shaken(grey_photographs()[2], kernel, 0.01, 0)[1])
    source, output = program.scratch / "in.tif", program.scratch / "out.tif"
    commands = {
        "`deblur`, 25×25 kernel": (1, ["deblur", "--kernel", str(program.scratch / "kernel.npy")]),
        "`zoom` by 2, of the result": (2, ["zoom", "--factor", "2"]),
    }
    for name, (factor, words) in commands.items():
        for rows, cols in [(1000, 1000), (3000, 4000)]:
            padding = [(0, rows // factor - tile.shape[0]), (0, 4000)]
            Image.fromarray(np.pad(tile, padding, "symmetric")[:, : cols // factor]).save(source)
            runs = [
                cost_of(program.path, *words, source, output, "--threads", "1") for _ in range(3)
            ]
            seconds, pixels = median(seconds for seconds, _ in runs), rows * cols
            cells = seconds, seconds * 1e6 / pixels
            row(
                name,
                f"{pixels / 1e6:.0f}",
                *(f"{cell:.2f}" for cell in cells),
                f"{runs[0][1] * 1e9 / pixels:.0f}",
            )
    picture = np.pad(tile, 1000, "symmetric")[:1000, :1000] / 255
    times = []
    for _ in range(3):
        began = time.perf_counter()
        rivals.richardson_lucy(picture, 30, kernel, margin=0)
        times.append(time.perf_counter() - began)
    row("Richardson–Lucy, 30 iterations", "1", *[f"{median(times):.2f}"] * 2, "")
