"""Writes the figures, tables and verdicts of a results folder."""

import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .drawing import journal_style, pdf_bytes
from .files import write_file
from .judging.claims import claims_csv, claims_table
from .paper import claims_by_view, read_views
from .png import png_bytes
from .tables import markdown_text
from .view import View


def _experiment_files(view: View) -> Iterator[tuple[str, str | bytes]]:
    yield from view.data_files()
    for name, table in (*view.run_tables(), *view.tables()):
        yield f"{name}.md", table.markdown()
        yield f"{name}.tex", table.latex()
    for figures in (view.pictures(), view.figures(), view.convergence()):
        for name, figure in figures:
            yield f"{name}.png", png_bytes(figure, view.dots_per_inch)
            yield f"{name}.pdf", pdf_bytes(figure)


def _write_experiment(view: View) -> list[Path]:
    with journal_style():
        folder = view.experiment.folder
        return [write_file(folder / name, content) for name, content in _experiment_files(view)]


def _write_folder(folder: Path) -> list[Path]:
    """For another process, which reads the runs again sooner than it could be sent them."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The first reading gave them already.
        (view,) = read_views(folder)
    return _write_experiment(view)


def _write_experiments(views: list[View], jobs: int) -> Iterator[list[Path]]:
    if min(jobs, len(views)) < 2:
        yield from map(_write_experiment, views)
        return
    with ProcessPoolExecutor(min(jobs, len(views))) as pool:
        yield from pool.map(_write_folder, [view.experiment.folder for view in views])


def _write_all(folder: Path, jobs: int) -> Iterator[Path]:
    views = read_views(folder)
    claims = {view: found for view, found in claims_by_view(views).items() if found}
    for files in _write_experiments(views, jobs):
        yield from files
    if claims:
        by_name = {view.experiment.name: found for view, found in claims.items()}
        yield write_file(folder / "claims.csv", claims_csv(by_name))
        tables = (
            f"## {markdown_text(view.experiment.title)}\n\n{claims_table(found).markdown()}"
            for view, found in claims.items()
        )
        yield write_file(folder / "claims.md", "\n".join(tables))


def plot(
    folder: str | os.PathLike[str],
    *,
    on_written: Callable[[Path], object] | None = None,
    jobs: int = 1,
) -> list[Path]:
    """Draws figures (PNG, PDF) and tables (Markdown, LaTeX) beside the CSV they come from.

    `folder` is the `--out` of `elastica run`, or one experiment in it. Verdicts on the paper's
    claims go to `claims.csv` and `claims.md` in it. `jobs` processes share the experiments. Returns
    the files written. Raises ValueError for a folder without readable results.
    """
    written = []
    for file in _write_all(Path(folder), jobs):
        written.append(file)
        if on_written:
            on_written(file)
    return written
