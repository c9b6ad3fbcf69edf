"""The photographs that restoration is judged on, and the damage done to them."""

import io
from collections.abc import Callable
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from skimage import color, data

Array = NDArray[Any]


def colour_photographs() -> list[Array]:
    """From scikit-image's own data. No constant was fitted on them."""
    pictures = [data.astronaut(), data.chelsea(), data.coffee(), data.rocket()]
    return [picture / 255 for picture in [*pictures, data.stereo_motorcycle()[0]]]


def grey_photographs() -> list[Array]:
    """The same in 8-bit grey, and the coins."""
    lumas = [np.round(255 * color.rgb2gray(picture)) for picture in colour_photographs()]
    return [picture / 255 for picture in [*lumas, data.coins()]]


def middle(picture: Array, side: int) -> Array:
    top, left = (picture.shape[0] - side) // 2, (picture.shape[1] - side) // 2
    return picture[top : top + side, left : left + side].copy()


def gaussian_noise(clean: Array, sigma: float, seed: int) -> Array:
    return np.asarray(np.random.default_rng(seed).normal(clean, sigma))


def as_bytes(picture: Array) -> Array:
    return np.asarray(np.round(255 * np.clip(picture, 0, 1)), np.uint8)


def compressed(picture: Array, quality: int) -> Array:
    file = io.BytesIO()
    Image.fromarray(as_bytes(picture)).save(file, "JPEG", quality=quality)
    return np.asarray(np.asarray(Image.open(file)) / 255)


def photographed(scene: Array, electrons: float | None, seed: int) -> Array:
    """Through a Bayer sensor that holds `electrons` at white, or one with no noise."""
    light = scene**2.2
    raw = light[..., 1].copy()
    raw[::2, ::2], raw[1::2, 1::2] = light[::2, ::2, 0], light[1::2, 1::2, 2]
    if electrons:
        raw = photon_counts(raw * electrons, 0.5, seed) / electrons
    developed = cv2.cvtColor((raw.clip(0, 1) * 65535).astype(np.uint16), cv2.COLOR_BayerBG2RGB)
    return np.asarray(as_bytes((developed / 65535) ** (1 / 2.2)) / 255)


def blurred(picture: Array, radius: float) -> Array:
    return np.asarray(ndimage.gaussian_filter(picture, radius, axes=(0, 1)))


def sharpened(picture: Array) -> Array:
    return np.asarray(as_bytes(2 * picture - blurred(picture, 1)) / 255)


def grain(clean: Array, sigma: float, radius: float, seed: int) -> Array:
    """Blurred noise, as a camera's own noise reduction leaves it."""
    noise = blurred(gaussian_noise(0 * clean, 1, seed), radius)
    return np.asarray(as_bytes(clean + sigma * noise / noise.std()) / 255)


def photon_counts(light: Array, read_noise: float, seed: int) -> Array:
    random = np.random.default_rng(seed)
    return np.asarray(random.normal(random.poisson(light), read_noise))


# From a scene and a seed, what a camera gives without noise and with it.
CAMERAS: dict[str, Callable[[Array, int], tuple[Array, Array]]] = {
    "demosaiced, 120 electrons": lambda scene, seed: (
        photographed(scene, None, 0),
        photographed(scene, 120, seed),
    ),
    "demosaiced, 300, sharpened": lambda scene, seed: (
        sharpened(photographed(scene, None, 0)),
        sharpened(photographed(scene, 300, seed)),
    ),
    "demosaiced, 200, JPEG 85": lambda scene, seed: (
        photographed(scene, None, 0),
        compressed(photographed(scene, 200, seed), 85),
    ),
    "white 20/255, JPEG 60": lambda scene, seed: (
        scene,
        compressed(gaussian_noise(scene, 20 / 255, seed), 60),
    ),
    "white 10/255, JPEG 85": lambda scene, seed: (
        scene,
        compressed(gaussian_noise(scene, 10 / 255, seed), 85),
    ),
    "grain, 8/255": lambda scene, seed: (scene, grain(scene, 8 / 255, 0.9, seed)),
}


def impulse_noise(clean: Array, fraction: float, seed: int) -> Array:
    draws = np.random.default_rng(seed).random(clean.shape)
    return np.where(draws < fraction, draws < fraction / 2, clean)


def random_loss(shape: tuple[int, ...], seed: int, fraction: float) -> Array:
    return np.random.default_rng(seed).random(shape[:2]) < fraction


def scratches(shape: tuple[int, ...], seed: int) -> Array:
    """Twenty straight lines, 2 to 7 pixels wide."""
    random = np.random.default_rng(seed)
    mask = Image.new("1", (shape[1], shape[0]))
    for _ in range(20):
        ends = random.random(4) * np.tile(mask.size, 2)
        ImageDraw.Draw(mask).line(ends.tolist(), fill=1, width=int(random.integers(2, 8)))
    return np.asarray(mask.convert("L")) > 0


def blocks(shape: tuple[int, ...], seed: int) -> Array:
    """Squares of 16 pixels, one somewhere in each cell of 48."""
    random = np.random.default_rng(seed)
    mask = np.zeros(shape[:2], bool)
    for cell in np.ndindex(shape[0] // 48, shape[1] // 48):
        top, left = 48 * np.array(cell) + random.integers(4, 29, 2)
        mask[top : top + 16, left : left + 16] = True
    return mask


def text(shape: tuple[int, ...], seed: int) -> Array:
    """Lines of bold 26-pixel letters over the whole picture."""
    mask = Image.new("1", (shape[1], shape[0]))
    font = ImageFont.load_default(26)
    words = "Level lines bend as little as they can. " * 4
    for line, top in enumerate(range(4, shape[0], 40)):
        start = (7 * line + seed) % 40
        ImageDraw.Draw(mask).text((4, top), words[start:], fill=1, font=font, stroke_width=1)
    return np.asarray(mask.convert("L")) > 0


def shake_kernel(side: int, seed: int) -> Array:
    """The path of a shaking camera: a smooth random walk that just fits the kernel."""
    random = np.random.default_rng(seed)
    velocities = [random.normal(size=2)]
    for _ in range(400):
        velocities.append(0.97 * velocities[-1] + 0.25 * random.normal(size=2))
    path = np.cumsum(velocities, axis=0)
    path -= (path.max(0) + path.min(0)) / 2
    path = path * (side - 1) / 2 / np.abs(path).max() + side // 2
    down, across = (np.maximum(1 - np.abs(axis[:, None] - np.arange(side)), 0) for axis in path.T)
    return np.asarray(down.T @ across / len(path))
