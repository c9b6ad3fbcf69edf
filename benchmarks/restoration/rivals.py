"""The methods that restoration is compared with. Their results are kept, as some are slow."""

import hashlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path

import cv2
import numpy as np
from photographs import Array, as_bytes
from skimage import restoration

# Inside the environment's folder, which `run` empties when the rivals' versions change.
KEPT = Path(__file__).resolve().parents[2] / "build/restoration-venv/results"


def kept(method: Callable[..., Array]) -> Callable[..., Array]:
    @wraps(method)
    def recall(*arguments: Array | float) -> Array:
        key = hashlib.sha256()
        for argument in map(np.asarray, arguments):
            key.update(f"{argument.shape}{argument.dtype}".encode() + argument.tobytes())
        file = KEPT / f"{method.__name__}-{key.hexdigest()[:24]}.npy"
        if not file.exists():
            KEPT.mkdir(parents=True, exist_ok=True)
            partial = file.with_suffix(".part.npy")
            np.save(partial, method(*arguments).astype(np.float32))
            partial.rename(file)
        return np.asarray(np.load(file), float)

    return recall


def channel_axis(picture: Array) -> int | None:
    return 2 if picture.ndim == 3 else None


@kept
def block_matching(noisy: Array, sigma: float) -> Array:
    """BM3D, told the true deviation. It is a yardstick only: its licence is not ours."""
    import bm3d  # Slow to load.

    profile = bm3d.BM3DProfile()
    profile.num_threads = 1
    return np.asarray((bm3d.bm3d_rgb if noisy.ndim == 3 else bm3d.bm3d)(noisy, sigma, profile))


@kept
def non_local_means(noisy: Array, strength: float, colour_strength: float = 0) -> Array:
    if noisy.ndim == 2:
        return np.asarray(cv2.fastNlMeansDenoising(as_bytes(noisy), None, strength) / 255)
    blue_first = as_bytes(noisy[..., ::-1])
    result = cv2.fastNlMeansDenoisingColored(blue_first, None, strength, colour_strength)
    return np.asarray(result[..., ::-1] / 255)


@kept
def chambolle(noisy: Array, weight: float) -> Array:
    axis = channel_axis(noisy)
    return np.asarray(restoration.denoise_tv_chambolle(noisy, weight, channel_axis=axis))


def anscombe_chambolle(counts: Array, weight: float, read_noise: float) -> Array:
    """With the generalised transform, and Mäkitalo and Foi's closed unbiased inverse."""
    stable = 2 * np.sqrt(np.maximum(counts + 3 / 8 + read_noise**2, 0))
    d = np.maximum(chambolle(stable, weight), 2 * np.sqrt(3 / 8))
    root = np.sqrt(3 / 2)
    mean = d**2 / 4 + root / (4 * d) - 11 / (8 * d**2) + 5 * root / (8 * d**3) - 1 / 8
    return np.asarray(np.maximum(mean - read_noise**2, 0))


def median(noisy: Array, size: int) -> Array:
    return np.asarray(cv2.medianBlur(as_bytes(noisy), size) / 255)


@kept
def biharmonic(damaged: Array, mask: Array) -> Array:
    axis = channel_axis(damaged)
    return np.asarray(restoration.inpaint_biharmonic(damaged, mask, channel_axis=axis))


def opencv_inpaint(damaged: Array, mask: Array, method: int) -> Array:
    radius = 3
    return np.asarray(cv2.inpaint(as_bytes(damaged), mask.astype(np.uint8), radius, method) / 255)


def _mirrored(deconvolve: Callable[[Array], Array], blurred: Array, margin: int) -> Array:
    """Both deconvolutions ring at the edges, so they get a mirrored margin."""
    rows, cols = blurred.shape
    result = deconvolve(np.pad(blurred, margin, "symmetric"))
    return np.asarray(result[margin : margin + rows, margin : margin + cols])


def wiener(blurred: Array, balance: float, kernel: Array) -> Array:
    return _mirrored(lambda padded: restoration.wiener(padded, kernel, balance), blurred, 64)


def richardson_lucy(blurred: Array, iterations: float, kernel: Array, margin: int = 64) -> Array:
    count = max(round(iterations), 1)
    return _mirrored(
        lambda padded: restoration.richardson_lucy(padded.clip(0), kernel, count), blurred, margin
    )
