"""The restored pictures side by side, after the truth and the data that they come from."""

import math
import warnings
from collections.abc import Iterator, Sequence

from . import drawing
from .convergence import MAX_PAGES, NamedFigures, page_name
from .figure_options import figure_options
from .formats import fixed
from .measures import SCORE_DECIMALS
from .pictures import Block, Tile, block_height, picture_blocks
from .results import Experiment, Run, grouped
from .words import Names

_NARROWEST_PICTURE = 0.78  # Inches: its scores fit under it, and six fit across `article`.
_MOST_COLUMNS = 6
_PAGE_SHAPE = 1.4  # The most height over width that leaves room for a caption.
_MOST_PIXELS = 1024  # A side. Print shows no more, even in the detail.


def _scores(run: Run, prefix: str = "") -> str:
    psnr, ssim = (fixed(run.number(prefix + key), places) for key, places in SCORE_DECIMALS.items())
    return "\n".join(filter(None, (psnr and f"{psnr} dB", ssim and f"SSIM {ssim}")))


def _sets_of_data(experiment: Experiment) -> list[list[Run]]:
    """Further seeds would show the same again."""
    runs = [run for run in experiment.runs if run.picture_file()]
    seeds = {(r.setting, r.sample.picture): r.sample.seed for r in reversed(runs)}
    first = (run for run in runs if run.sample.seed == seeds[run.setting, run.sample.picture])
    return list(grouped(first, lambda run: run.data).values())


def _blocks(runs: Sequence[Run], names: Names, columns: int, width: float) -> Iterator[Block]:
    """One for each page that the runs fill. Its heading says what they share."""
    first = runs[0]
    parts = [names.case_parts(run, without=["seed"]) for run in runs]
    shared = [part for part in parts[0] if all(part in own for own in parts)]
    one_solver = len({run.series for run in runs}) == 1
    inputs = [
        Tile(first.picture("truth", _MOST_PIXELS), "Original"),
        Tile(first.picture("data", _MOST_PIXELS), "Data", _scores(first, "data_")),
    ]
    inputs = [tile for tile in inputs if tile.picture is not None]
    block = Block(inputs, ", ".join(shared))
    for run, own in zip(runs, parts, strict=True):
        words = [part for part in own if part not in shared]
        if not (one_solver and words):
            words.append(names.series[run.series])
        scores = "diverged" if run.diverged else _scores(run)
        tile = Tile(run.picture(most=_MOST_PIXELS), ", ".join(words), scores)
        longer = block._replace(tiles=[*block.tiles, tile])
        starts_row = len(block.tiles) > len(inputs) and len(block.tiles) % columns == 0
        if starts_row and block_height(longer, columns, width) > _PAGE_SHAPE * width:
            yield block
            longer = block._replace(tiles=[*inputs, tile])
        block = longer
    yield block


def picture_figures(experiment: Experiment) -> NamedFigures:
    if not (sets := _sets_of_data(experiment)):
        return
    options, names = figure_options(experiment)["pictures"], Names(experiment.all_runs)
    width = options.width or drawing.PAGE_WIDTH
    count = max(len(r) + sum(bool(r[0].picture_file(k)) for k in ("truth", "data")) for r in sets)
    most = min(int(width / _NARROWEST_PICTURE), _MOST_COLUMNS)
    columns = options.columns or max(math.ceil(count / math.ceil(count / most)), min(most, 3))

    def pages() -> Iterator[list[Block]]:
        page: list[Block] = []
        for block in (block for runs in sets for block in _blocks(runs, names, columns, width)):
            height = sum(block_height(each, columns, width) for each in (*page, block))
            if page and height > _PAGE_SHAPE * width:
                yield page
                page = []
            page.append(block)
        yield page

    for number, page in enumerate(pages()):
        if number == MAX_PAGES:
            message = f"only {MAX_PAGES} pages of pictures are drawn; the folder images has all."
            warnings.warn(f"{experiment.folder}: {message}", stacklevel=1)
            return
        figure = picture_blocks(page, columns, width, options.title, options.detail)
        yield page_name("pictures", number), figure
