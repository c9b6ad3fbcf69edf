"""Draws the pictures of the README and the guides with elastica_dg: `make manual-pictures`.

photographs/ holds 300×300 colour crops of three pictures that data/README.md credits.
"""

import argparse
import json
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.font_manager import findfont
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

import elastica_dg as dg

Array = NDArray[Any]
Panel = tuple[str, Array]

HERE = Path(__file__).parent
DATA = HERE.parents[1] / "data"
FONT = ImageFont.truetype(findfont("DejaVu Sans"), 14)
CAPTION_HEIGHT = 26
MARGIN = 6


def save_sheet(name: str, rows: Sequence[Sequence[Panel]], scale: int = 1) -> None:
    """Square panels of one size, each under its caption."""
    side = scale * len(rows[0][0][1])
    across, down = side + MARGIN, side + CAPTION_HEIGHT
    sheet = Image.new("RGB", (across * len(rows[0]) - MARGIN, down * len(rows)), "white")
    for row, panels in enumerate(rows):
        for column, (caption, values) in enumerate(panels):
            left, top = column * across, row * down + CAPTION_HEIGHT
            panel = Image.fromarray(np.rint(255 * np.clip(values, 0, 1)).astype(np.uint8))
            sheet.paste(panel.resize((side, side), Image.Resampling.NEAREST), (left, top))
            ImageDraw.Draw(sheet).text((left + side / 2, top - 7), caption, "black", FONT, "ms")
    sheet.save(HERE / name, quality=82, optimize=True)


def photograph(name: str) -> Array:
    return np.asarray(Image.open(HERE / "photographs" / f"{name}.jpg"), dtype=np.float64) / 255


def with_noise(clean: Array, sigma: float) -> Array:
    return np.asarray(clean + np.random.default_rng(1).normal(0, sigma, clean.shape))


def lost_pixels(side: int, share: float) -> Array:
    return np.random.default_rng(1).random((side, side)) < share


def lettering(side: int) -> Array:
    mask = Image.new("1", (side, side))
    words = "Level lines bend as little as they can. " * 2
    for line, top in enumerate(range(2, side, 33)):
        ImageDraw.Draw(mask).text(
            (2, top), words[11 * line % 40 :], 1, FONT.font_variant(size=25), stroke_width=1
        )
    return np.asarray(mask)


def readme() -> None:
    holes = lost_pixels(300, 0.8)
    damaged = photograph("astronaut") * ~holes[..., None]
    filled = dg.inpaint(damaged, holes, channel_axis=-1)
    letters = lettering(300)
    written = np.where(letters[..., None], 1.0, photograph("cat"))
    erased = dg.inpaint(written, letters, channel_axis=-1)
    before = [("80 % of the pixels lost", damaged), ("Covered by text", written)]
    after = [("After elastica inpaint", each) for each in (filled, erased)]
    save_sheet("inpainting.jpg", [[before[0], after[0], before[1], after[1]]])


def restoring() -> None:
    cat, coffee, astronaut = map(photograph, ("cat", "coffee", "astronaut"))
    noisy = np.clip(with_noise(cat, 0.1), 0, 1)
    kernel = dg.motion_kernel(15, 30)
    blur = dg.Blur(kernel, coffee.shape[:2])
    shaken = with_noise(np.dstack([blur.apply(coffee[..., k]) for k in range(3)]), 0.005)
    small = astronaut.reshape(100, 3, 100, 3, 3).mean(axis=(1, 3))
    before = [
        ("Gaussian noise", noisy),
        ("Motion blur", shaken),
        ("A small picture", small.repeat(3, axis=0).repeat(3, axis=1)),
    ]
    after = [
        ("After denoise", dg.denoise(noisy, channel_axis=-1)),
        ("After deblur", dg.deblur(shaken, kernel, channel_axis=-1)),
        ("After zoom by 3", dg.zoom(small, 3, channel_axis=-1)),
    ]
    rows = [[(name, each[15:275, 20:280]) for name, each in row] for row in (before, after)]
    save_sheet("restoring.jpg", rows)


def weights() -> None:
    noisy = with_noise(dg.read_image(DATA / "camera.png")[80:190, 190:300], 0.1)

    def solved(caption: str, a: float, b: float = 0, epsilon: float = 1e-4) -> Panel:
        return caption, dg.solve(dg.Problem(noisy, a=a, b=b, epsilon=epsilon)).image

    by_a = [("The data", noisy), *(solved(f"a = {a}, b = 0", a) for a in (0.05, 0.15, 0.6))]
    others = [
        *(solved(f"a = 0.15, b = {b}", 0.15, b) for b in (0.05, 1)),
        *(solved(f"a = 0.6, b = 0, ε = {each}", 0.6, epsilon=each) for each in (0.01, 0.1)),
    ]
    save_sheet("weights.jpg", [by_a, others], scale=2)


def against_tv() -> None:
    def row(truth: Array, holes: Array, a: float, b: float) -> list[Panel]:
        def filled(b: float) -> Array:
            problem = dg.Problem(truth * ~holes, mask=holes, a=a, b=b)
            return dg.solve(problem, "lbfgs", start=problem.random_start(1), tolerance=1e-12).image

        return [
            ("The data", np.where(holes, 0.5, truth)),
            ("TV", filled(0)),
            ("Elastica", filled(b)),
        ]

    def enlarged(panels: list[Panel]) -> list[Panel]:
        return [(name, each.repeat(4, axis=0).repeat(4, axis=1)) for name, each in panels]

    gap = dg.read_image(DATA / "shapes/hole.png") > 0
    level, slanted = (dg.read_image(DATA / f"shapes/bar_{angle}.png") for angle in (0, 30))
    flower = dg.read_image(DATA / "flower.png")[90:346, 180:436]
    rows = [
        row(flower, lost_pixels(256, 0.95), 1e-4, 1e-3),
        enlarged(row(level, gap, 1e-4, 3e-3)),
        enlarged(row(slanted, gap, 1e-4, 3e-3)),
    ]
    save_sheet("against_tv.jpg", rows)


def step() -> None:
    """V along the first pixel of a sweep, and the step that the `dg` solver takes there."""
    data = np.full((8, 8), 0.5)
    data[0, 0] = 0.2
    problem = dg.Problem(data, a=0.13, b=0.02)
    tau = 0.3
    taken = dg.solve(problem, "dg", tau=tau, max_iterations=1).image[0, 0] - data[0, 0]

    def change(beta: float) -> float:
        moved = data.copy()
        moved[0, 0] += beta
        return problem.energy(moved) - problem.energy(data)

    betas = np.linspace(-0.4 * taken, 3.5 * taken, 200)
    figure, axes = plt.subplots(figsize=(6, 3), layout="constrained")
    axes.axhline(0, color="0.8", linewidth=1)
    axes.plot(betas, list(map(change, betas)), color="#0072B2", label="the change of V")
    axes.plot(betas, -(betas**2) / tau, "--", color="#D55E00", label="−β²/τ")
    axes.plot(taken, change(taken), "ko", label="the step that DG takes")
    axes.set(xlabel="β, the move of one pixel", ylim=(2.5 * change(taken), -1.5 * change(taken)))
    axes.legend(frameon=False, loc="upper center")
    figure.savefig(HERE / "step.png", dpi=100)


def convergence() -> None:
    """The plot that the tutorial's own config gives."""
    tutorial = (HERE.parent / "guides/tutorial.md").read_text(encoding="utf-8")
    config = json.loads(re.findall(r"```json\n(.*?)```", tutorial, re.DOTALL)[0])
    config["problem"]["image"] = str(DATA / "camera.png")
    with tempfile.TemporaryDirectory() as out:
        folder = dg.run(config | {"name": "first"}, out=out).folder
        dg.plot(folder)
        Image.open(folder / "convergence_iterations.png").save(HERE / "convergence.png")


def main() -> None:
    drawings = readme, restoring, weights, against_tv, step, convergence
    pictures = {each.__name__: each for each in drawings}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=pictures, default=pictures)
    for name in parser.parse_args().only:
        pictures[name]()


if __name__ == "__main__":
    main()
