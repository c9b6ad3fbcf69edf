"""Prints the tables on restoring pictures, of which docs/benchmarks.md shows the main ones."""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import cv2
import numpy as np
import photographs
import rivals
from drawings import broken_shapes
from methods import Program, Score, cost_of, heading, model_alone, psnr, row, tuned
from mixed_table import mixed_table
from operator_tables import deblur_table, operator_speed_table, zoom_table
from photographs import Array, as_bytes, colour_photographs, grey_photographs
from PIL import Image
from skimage import data

ROOT = Path(__file__).resolve().parents[2]
MASKS: dict[str, Callable[[tuple[int, ...], int], Array]] = {
    "80 % loss": partial(photographs.random_loss, fraction=0.8),
    "95 % loss": partial(photographs.random_loss, fraction=0.95),
    "scratches": photographs.scratches,
    "text": photographs.text,
    "blocks": photographs.blocks,
}


def with_noise(cleans: list[Array], add: Callable[..., Array], amount: float) -> list[Array]:
    return [add(clean, amount, seed) for seed, clean in enumerate(cleans)]


def with_holes(cleans: list[Array], damage: str) -> list[tuple[Array, Array]]:
    masks = [MASKS[damage](clean.shape, seed) for seed, clean in enumerate(cleans)]
    return [((clean.T * ~mask.T).T, mask) for clean, mask in zip(cleans, masks, strict=True)]


def denoised(program: Program, cleans: list[Array], noisy: list[Array], options: str = "") -> Score:
    return Score(cleans, (program(f"denoise {options}", picture) for picture in noisy))


def by_the_model(program: Program, cleans: list[Array], noisy: list[Array]) -> Score:
    return Score(cleans, map(partial(model_alone, program), cleans, noisy))


def best_means(cleans: list[Array], noisy: list[Array]) -> Score:
    level = 0.7 * 255 * float(np.std(noisy[0] - cleans[0]))
    start = (level,) if cleans[0].ndim == 2 else (0.6 * level, level)
    return tuned(cleans, noisy, rivals.non_local_means, *start)


def gaussian_table(program: Program) -> None:
    heading("White noise", "elastica", "model alone", "Chambolle", "non-local means", "BM3D")
    for kind, levels in [("grey", 10), ("grey", 25), ("grey", 50), ("colour", 25)]:
        sigma = levels / 255
        cleans = colour_photographs() if kind == "colour" else grey_photographs()
        noisy = with_noise(cleans, photographs.gaussian_noise, sigma)
        scores = [
            denoised(program, cleans, noisy),
            by_the_model(program, cleans, noisy),
            tuned(cleans, noisy, rivals.chambolle, 1.4 * sigma**1.25),
            best_means(cleans, noisy),
            Score(cleans, (rivals.block_matching(picture, sigma) for picture in noisy)),
        ]
        row(f"{levels}/255, {kind}", *(score.quality() for score in scores))


def camera_table(program: Program) -> None:
    names = "input", "elastica", "model alone", "best `--sigma`", "non-local means"
    heading("A camera's noise", *names, "worst against `--sigma`", "wins against means")
    scenes = [photographs.middle(picture, 256) for picture in colour_photographs()]
    for name, shoot in photographs.CAMERAS.items():
        pairs = [shoot(scene, seed) for seed, scene in enumerate(scenes)]
        cleans, noisy = [clean for clean, _ in pairs], [given for _, given in pairs]
        ours = denoised(program, cleans, noisy)
        told = tuned(cleans, noisy, lambda given, s: program(f"denoise --sigma {s}", given), 0.045)
        means = best_means(cleans, noisy)
        scores = Score(cleans, noisy), ours, by_the_model(program, cleans, noisy), told, means
        cells = [f"{score.psnr:.2f}" for score in scores]
        row(name, *cells, f"{min(np.subtract(ours.psnrs, told.psnrs)):+.2f}", ours.wins(means))


def photon_row(program: Program, cleans: list[Array], peak: int, read_noise: float) -> None:
    counts = [photographs.photon_counts(peak * c, read_noise, k) for k, c in enumerate(cleans)]
    ours = Score(cleans, (program("denoise", picture) / peak for picture in counts))
    theirs = tuned(
        cleans, counts, lambda given, w: rivals.anscombe_chambolle(given, w, read_noise) / peak, 1
    )
    means = zip(map(np.mean, ours.results), map(np.mean, counts), strict=True)
    drift = max(abs(peak * after / before - 1) for after, before in means)
    pairs = zip(cleans, counts, strict=True)
    alone = Score(cleans, (model_alone(program, peak * c, given) / peak for c, given in pairs))
    cells = [f"{score.psnr:.2f}" for score in (ours, alone, theirs)]
    row(f"{peak}, {read_noise}", *cells, ours.wins(theirs), f"{100 * drift:.2f} %")


def photon_table(program: Program) -> None:
    names = "elastica", "model alone", "Anscombe and TV", "wins", "worst mean"
    heading("Photons: peak, read noise", *names)
    cleans = [photographs.middle(picture, 256) for picture in grey_photographs()]
    for peak, read_noise in [(1, 0), (1, 0.5), (10, 0), (10, 2), (200, 0), (200, 5)]:
        photon_row(program, cleans, peak, read_noise)


def flip_table(program: Program) -> None:
    heading("Wrong pixels in 1 bit", "input", "elastica", "3×3 median")
    pages = {"print": ~photographs.text((400, 600), 0), "horse": data.horse()}
    for name, page in pages.items():
        for rate in (0.005, 0.02, 0.1):
            given = 1.0 * (page ^ photographs.random_loss(page.shape, 0, rate))
            results = given, program("denoise", given), rivals.median(given, 3)
            row(f"{name}, {100 * rate:g} % flipped", *(str(np.sum(r != page)) for r in results))


def clean_table(program: Program) -> None:
    names = "grass", "gravel", "brick", "coins", "chelsea", "coffee", "astronaut"
    heading("No added noise", *names)
    pictures = [getattr(data, name)() / 255 for name in names]
    pairs = [(picture, as_bytes(program("denoise", picture)) / 255) for picture in pictures]
    cells = ["unchanged" if np.array_equal(*pair) else f"{psnr(*pair):.1f}" for pair in pairs]
    row("8-bit result against input", *cells)


def impulse_table(program: Program) -> None:
    heading("Salt and pepper", "elastica", "model alone", "median, best size", "wins")
    for kind, cleans in [("grey", grey_photographs()), ("colour", colour_photographs())]:
        noisy = with_noise(cleans, photographs.impulse_noise, 0.25)
        ours = denoised(program, cleans, noisy)
        medians = [Score(cleans, (rivals.median(p, size) for p in noisy)) for size in (3, 5, 7)]
        best = max(medians, key=lambda score: score.psnr)
        alone = denoised(program, cleans, noisy, "-b 1e-4")
        row(f"25 %, {kind}", ours.quality(), alone.quality(), best.quality(), ours.wins(*medians))


def inpainting_table(program: Program) -> None:
    others: dict[str, Callable[..., Array]] = {
        "biharmonic": rivals.biharmonic,
        "OpenCV Telea": partial(rivals.opencv_inpaint, method=cv2.INPAINT_TELEA),
        "OpenCV NS": partial(rivals.opencv_inpaint, method=cv2.INPAINT_NS),
    }
    heading("Holes, grey", "elastica", "model alone", *others, "wins")
    photos = [photographs.middle(picture, 300) for picture in grey_photographs()]
    rows = [(damage, photos, with_holes(photos, damage)) for damage in MASKS]
    shapes = broken_shapes()
    broken = [(shape * ~hole, hole) for shape, hole in shapes]
    rows.append(("drawn shapes", [shape for shape, _ in shapes], broken))
    for damage, cleans, cases in rows:
        ours = Score(cleans, (program("inpaint", *case) for case in cases))
        alone = Score(cleans, (program("inpaint -b 1e-4", *case) for case in cases))
        theirs = [Score(cleans, (fill(*case) for case in cases)) for fill in others.values()]
        row(damage, *(score.quality() for score in [ours, alone, *theirs]), ours.wins(*theirs))


def colour_table(program: Program) -> None:
    heading("Colour", "elastica", "elastica on R, G and B apart", "wins")
    cleans = colour_photographs()
    gaussian = with_noise(cleans, photographs.gaussian_noise, 25 / 255)
    impulse = with_noise(cleans, photographs.impulse_noise, 0.25)
    cases: list[tuple[str, str, list[tuple[Array, ...]]]] = [
        ("white noise, 25/255", "denoise", [(picture,) for picture in gaussian]),
        ("salt and pepper, 25 %", "denoise", [(picture,) for picture in impulse]),
        ("80 % loss", "inpaint", [*with_holes(cleans, "80 % loss")]),
    ]
    for name, command, inputs in cases:
        together = Score(cleans, (program(command, *case) for case in inputs))
        apart = Score(cleans, (program.apart(command, *case) for case in inputs))
        row(name, together.quality(), apart.quality(), together.wins(apart))


def speed_table(program: Program) -> None:
    heading("4000×3000 in colour", "peak memory", "seconds, one thread", "seconds, all cores")
    large = np.tile(as_bytes(colour_photographs()[2]), (8, 7, 1))[:3000, :4000]
    noises: list[tuple[str, Callable[..., Array], float]] = [
        ("white noise, 25/255", photographs.gaussian_noise, 25 / 255),
        ("salt and pepper, 25 %", photographs.impulse_noise, 0.25),
    ]
    for name, add, amount in noises:
        file = program.scratch / "large.tif"
        bands = [as_bytes(add(band / 255, amount, k)) for k, band in enumerate(np.split(large, 30))]
        Image.fromarray(np.vstack(bands)).save(file)
        command = program.path, "denoise", file, program.scratch / "out.tif"
        one = [cost_of(*command, "--threads", "1") for _ in range(3)]
        every = [cost_of(*command) for _ in range(3)]
        times = [f"{median(seconds for seconds, _ in runs):.1f}" for runs in (one, every)]
        row(name, f"{max(memory for _, memory in one + every):.2f} GB", *times)


def hole_speed_table(program: Program) -> None:
    heading("Holes in 4000×3000 in colour", "seconds, one thread")
    source, mask, output = (program.scratch / name for name in ("in.tif", "mask.png", "out.tif"))
    Image.fromarray(np.tile(as_bytes(colour_photographs()[2]), (8, 7, 1))[:3000, :4000]).save(
        source
    )
    y, x = np.ogrid[:3000, :4000]
    holes = {
        "one pixel": (y == 9) & (x == 9),
        "12 000 single pixels": photographs.random_loss((3000, 4000), 0, 1e-3),
        "a scratch 7 pixels wide, across the picture": np.abs(0.8 * y - 0.6 * x) < 3.5,
        "a disc 400 pixels wide": np.hypot(y - 1500, x - 2000) < 200,
    }
    for name, hole in holes.items():
        Image.fromarray(hole).save(mask)
        command = program.path, "inpaint", source, mask, output, "--threads", "1"
        row(name, f"{median(cost_of(*command)[0] for _ in range(3)):.1f}")


def main() -> None:
    tables = {
        "speed": speed_table,
        "hole-speed": hole_speed_table,
        "operator-speed": operator_speed_table,
        "gaussian": gaussian_table,
        "camera": camera_table,
        "photons": photon_table,
        "speckle": flip_table,
        "mixed": mixed_table,
        "clean": clean_table,
        "impulse": impulse_table,
        "inpainting": inpainting_table,
        "colour": colour_table,
        "deblur": deblur_table,
        "zoom": zoom_table,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/elastica")
    parser.add_argument("--only", nargs="+", choices=tables, default=tables, help="default: all")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"there is no {arguments.program}; run make first")
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only:
            tables[name](Program(arguments.program.resolve(), Path(scratch)))


if __name__ == "__main__":
    main()
