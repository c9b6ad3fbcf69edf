"""Prints the tables of docs/restoring.md, and redraws its pictures."""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cv2
import numpy as np
import photographs
from methods import Program, Score, best_chambolle, biharmonic, median, opencv_inpaint, timed
from photographs import Array, as_bytes, colour_photographs, grey_photographs
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
MASKS: dict[str, Callable[[tuple[int, ...], int], Array]] = {
    "80 % loss": partial(photographs.random_loss, fraction=0.8),
    "95 % loss": partial(photographs.random_loss, fraction=0.95),
    "scratches": photographs.scratches,
    "text": photographs.text,
}


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def milliseconds(*scores: Score) -> str:
    return " / ".join(f"{score.milliseconds:.0f}" for score in scores)


def with_noise(cleans: list[Array], add: Callable[..., Array], amount: float) -> list[Array]:
    return [add(clean, amount, seed) for seed, clean in enumerate(cleans)]


def with_holes(cleans: list[Array], damage: str) -> list[tuple[Array, Array]]:
    masks = [MASKS[damage](clean.shape, seed) for seed, clean in enumerate(cleans)]
    return [((clean.T * ~mask.T).T, mask) for clean, mask in zip(cleans, masks, strict=True)]


def gaussian_table(program: Program) -> None:
    heading("Gaussian noise", "elastica", "model alone", "Chambolle", "wins", "ms: ours / theirs")
    cases = [("grey", levels) for levels in (10, 20, 30, 40, 50)]
    for kind, levels in [*cases, ("8-bit grey", 50), ("colour", 25)]:
        cleans = colour_photographs() if kind == "colour" else grey_photographs()
        noisy = with_noise(cleans, photographs.gaussian_noise, levels / 255)
        if kind == "8-bit grey":
            noisy = [as_bytes(picture) / 255 for picture in noisy]
        ours = Score(cleans, (program("denoise", picture) for picture in noisy))
        # Giving the default epsilon (that of the brightness) turns the finishing steps off.
        epsilon = 0.007 * (levels / 255) ** 2 / (3 if kind == "colour" else 1)
        command = f"denoise --epsilon {epsilon}"
        alone = Score(cleans, (program(command, picture) for picture in noisy))
        theirs = best_chambolle(cleans, noisy, levels / 255)
        qualities = [score.quality() for score in (ours, alone, theirs)]
        row(f"{levels}/255, {kind}", *qualities, ours.wins(theirs), milliseconds(ours, theirs))


def impulse_table(program: Program) -> None:
    heading("Impulse noise", "elastica", "median, best size", "wins", "ms: ours / theirs")
    for kind, cleans in [("grey", grey_photographs()), ("colour", colour_photographs())]:
        noisy = with_noise(cleans, photographs.impulse_noise, 0.25)
        ours = Score(cleans, (program("denoise", picture) for picture in noisy))
        medians = [
            Score(cleans, (timed(median, picture, size) for picture in noisy)) for size in (3, 5, 7)
        ]
        best = max(medians, key=lambda score: score.psnr)
        cells = ours.quality(), best.quality(), ours.wins(*medians), milliseconds(ours, best)
        row(f"25 %, {kind}", *cells)


def inpainting_table(program: Program) -> None:
    rivals: dict[str, Callable[..., Array]] = {
        "biharmonic": biharmonic,
        "OpenCV Telea": partial(opencv_inpaint, method=cv2.INPAINT_TELEA),
        "OpenCV NS": partial(opencv_inpaint, method=cv2.INPAINT_NS),
    }
    heading("Holes, grey", "elastica", "model alone", *rivals, "wins", "ms, in that order")
    cleans = [photographs.middle(picture, 300) for picture in grey_photographs()]
    for damage in MASKS:
        cases = with_holes(cleans, damage)
        ours = Score(cleans, (program("inpaint", *case) for case in cases))
        alone = Score(cleans, (program("inpaint -b 1e-4", *case) for case in cases))
        theirs = [Score(cleans, (timed(fill, *case) for case in cases)) for fill in rivals.values()]
        qualities = [score.quality() for score in [ours, alone, *theirs]]
        row(damage, *qualities, ours.wins(*theirs), milliseconds(ours, alone, *theirs))


def colour_table(program: Program) -> None:
    heading("Colour", "elastica", "elastica on R, G and B apart", "wins")
    cleans = colour_photographs()
    gaussian = with_noise(cleans, photographs.gaussian_noise, 25 / 255)
    impulse = with_noise(cleans, photographs.impulse_noise, 0.25)
    cases: list[tuple[str, str, list[tuple[Array, ...]]]] = [
        ("Gaussian noise, 25/255", "denoise", [(picture,) for picture in gaussian]),
        ("impulse noise, 25 %", "denoise", [(picture,) for picture in impulse]),
        ("80 % loss", "inpaint", [*with_holes(cleans, "80 % loss")]),
    ]
    for name, command, inputs in cases:
        together = Score(cleans, (program(command, *case) for case in inputs))
        apart = Score(cleans, (program.apart(command, *case) for case in inputs))
        row(name, together.quality(), apart.quality(), together.wins(apart))


def memory_table(program: Program) -> None:
    heading("Denoising 4000×3000 in colour", "peak memory", "seconds, all cores")
    large = np.tile(as_bytes(colour_photographs()[2]), (8, 7, 1))[:3000, :4000]
    noises: list[tuple[str, Callable[..., Array], float]] = [
        ("Gaussian noise, 25/255", photographs.gaussian_noise, 25 / 255),
        ("impulse noise, 25 %", photographs.impulse_noise, 0.25),
    ]
    for name, add, amount in noises:
        file = str(program.scratch / "large.tif")
        bands = [as_bytes(add(band / 255, amount, k)) for k, band in enumerate(np.split(large, 30))]
        Image.fromarray(np.vstack(bands)).save(file)
        command = [str(program.path), "denoise", file, file, "--threads", str(os.cpu_count())]
        began = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"elastica failed on the large picture with {name}")
        row(name, f"{usage.ru_maxrss * 1024 / 1e9:.2f} GB", f"{time.perf_counter() - began:.1f}")


def draw_pictures(program: Program) -> None:
    """Damaged pictures in the upper row, restored ones in the lower."""
    astronaut, cat, coffee, *_ = colour_photographs()
    cases: list[tuple[str, tuple[Array, ...], tuple[int, int]]] = [
        ("denoise", (photographs.gaussian_noise(astronaut, 25 / 255, 0),), (20, 125)),
        ("denoise", (photographs.impulse_noise(cat, 0.25, 0),), (60, 130)),
        ("inpaint", with_holes([astronaut], "80 % loss")[0], (20, 125)),
        ("inpaint", with_holes([coffee], "text")[0], (110, 230)),
    ]
    side = 200
    columns = []
    for command, inputs, (top, left) in cases:
        pair = inputs[0], program(command, *inputs)[0]
        columns.append(np.vstack([each[top : top + side, left : left + side] for each in pair]))
    (ROOT / "docs/images").mkdir(exist_ok=True)
    sheet = Image.fromarray(as_bytes(np.hstack(columns)))
    sheet.save(ROOT / "docs/images/restoring.jpg", quality=88, subsampling=0)


def main() -> None:
    # Memory comes first: Linux counts this script's own peak towards its child's.
    tables = {
        "memory": memory_table,
        "gaussian": gaussian_table,
        "impulse": impulse_table,
        "inpainting": inpainting_table,
        "colour": colour_table,
    }
    parts = {**tables, "pictures": draw_pictures}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/elastica")
    parser.add_argument("--only", nargs="+", choices=parts, default=tables, help="default: tables")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"there is no {arguments.program}; run make first")
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only:
            parts[name](Program(arguments.program.resolve(), Path(scratch)))


if __name__ == "__main__":
    main()
