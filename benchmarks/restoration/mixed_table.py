"""The table of `denoise` on pictures with more than plain noise."""

from collections.abc import Callable

import cv2
import numpy as np
import photographs
import rivals
from methods import Program, Score, heading, model_alone, row
from photographs import Array, gaussian_noise, middle

Pair = tuple[Array, Array]  # The truth, and what is given.


def with_hot_pixels(scene: Array, seed: int) -> Pair:
    clean = 0.6 * scene
    hot = photographs.random_loss(scene.shape, seed, 0.01)
    return clean, gaussian_noise(clean, 0.04, seed) + hot * (0.25 + scene[::-1] / 8)


def with_speckle(scene: Array, seed: int) -> Pair:
    clean = 0.5 * scene + 0.01
    return clean, clean * np.random.default_rng(seed).gamma(4, 1 / 4, scene.shape)


def as_mosaic(scene: Array, seed: int) -> Pair:
    clean = scene * np.tile([[0.5, 1], [1, 0.6]], (len(scene) // 2, len(scene) // 2))
    return clean, gaussian_noise(clean, 0.04, seed)


def enlarged(scene: Array, seed: int) -> Pair:
    small = middle(scene, 128)
    clean, given = (
        cv2.resize(picture, None, fx=4, fy=4, interpolation=cv2.INTER_CUBIC)
        for picture in (small, gaussian_noise(small, 0.06, seed))
    )
    return clean, given


def on_canvas(scene: Array, seed: int) -> Pair:
    return np.pad(scene, 128), np.pad(gaussian_noise(scene, 0.06, seed), 128)


DAMAGES: dict[str, Callable[[Array, int], Pair]] = {
    "white noise and 1 % hot pixels": with_hot_pixels,
    "speckle of 4 looks": with_speckle,
    "a noisy mosaic": as_mosaic,
    "noisy, then enlarged 4 times": enlarged,
    "noisy, on a black canvas": on_canvas,
}


def mixed_table(program: Program) -> None:
    heading("Other pictures", "input", "elastica", "model alone", "median, best size")
    scenes = [middle(picture, 256) for picture in photographs.grey_photographs()]
    for name, damage in DAMAGES.items():
        pairs = [damage(scene, seed) for seed, scene in enumerate(scenes)]
        cleans, noisy = [clean for clean, _ in pairs], [given for _, given in pairs]
        medians = [Score(cleans, (rivals.median(p, size) for p in noisy)) for size in (3, 5, 7)]
        scores = [
            Score(cleans, noisy),
            Score(cleans, (program("denoise", picture) for picture in noisy)),
            Score(cleans, (model_alone(program, *pair) for pair in pairs)),
            max(medians, key=lambda score: score.psnr),
        ]
        row(name, *(f"{score.psnr:.2f}" for score in scores))
