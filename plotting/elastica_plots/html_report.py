"""One self-contained HTML page of a results folder."""

import base64
import itertools
import json
import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from .convergence import NamedFigures
from .curves import comparable, gap_curve
from .drawing import journal_style
from .files import write_file
from .formats import fixed
from .judging.claims import Claim, claims_table, overview_table
from .palette import Look, series_looks
from .paper import claims_by_view, read_views
from .png import png_bytes
from .results import Experiment, Run
from .summary import runs_table
from .typesetting.text import html_text, plain_text
from .view import PaperView, View
from .words import Names

_PICTURE_BYTES = 20_000_000  # For one experiment, so that the page stays quick to open.
_X_AXES = {"seconds": "seconds", "work": "work", "iterations": "iteration"}
_PROVENANCE = {
    "created": "Created",
    "version": "Version",
    "commit": "Commit",
    "profile": "Profile",
    "compiler": "Compiler",
    "flags": "Flags",
    "cpu": "CPU",
    "simd_target": "SIMD target",
    "threads": "Threads",
}


def _data_url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _urls(figures: NamedFigures) -> dict[str, str]:
    return {name: _data_url(png_bytes(figure)) for name, figure in figures}


def _points(values: Iterable[float]) -> list[float | None]:
    return [float(f"{value:.5g}") if 0 < value < math.inf else None for value in values]


def _case(runs: list[Run], names: Names, looks: dict[str, Look]) -> dict[str, Any]:
    gaps = {run: gap_curve(run) for run in runs}
    curves: list[dict[str, Any]] = [
        {
            "name": html_text(names.series[run.series]),  # Plotly reads tags in names.
            "colour": looks[run.series].colour,
            "dash": ",".join(f"{2 * n}px" for n in looks[run.series].dashes) or "solid",
            "gap": _points(gaps[run].values),
        }
        for run in runs
    ]
    for axis, column in _X_AXES.items():
        drawn = comparable(runs, column)
        for run, curve in zip(runs, curves, strict=True):
            curve[axis] = _points(run.history(column)[1:]) if run in drawn else None
    inside = [gap for curve in gaps.values() for gap in _points(curve.in_range) if gap]
    limited = inside and any(curve.leaves_range for curve in gaps.values())
    return {
        "label": names.cases[runs[0].case_label],
        "curves": curves,
        "range": [math.log10(min(inside) / 2), math.log10(max(inside) * 2)] if limited else None,
    }


def _pictures(experiment: Experiment, names: Names) -> dict[str, Any]:
    """Before and after pairs, as indices into a list in which each file stands once."""
    files: dict[Path, int] = {}
    pairs: list[dict[str, Any]] = []
    size = left_out = 0
    for run in experiment.runs:
        before, after = run.picture_file("data"), run.picture_file()
        if not (before and after):
            continue
        size += sum(file.stat().st_size for file in (before, after) if file not in files)
        if size > _PICTURE_BYTES and pairs:
            left_out += 1
            continue
        psnr = fixed(run.number("psnr"), 2)
        label = f"{names.cases[run.case_label]}: {names.series[run.series]}"
        pairs.append(
            {
                "label": label + (f" ({psnr} dB)" if psnr else ""),
                "before": files.setdefault(before, len(files)),
                "after": files.setdefault(after, len(files)),
            }
        )
    urls = [_data_url(file.read_bytes()) for file in files]
    return {"pairs": pairs, "urls": urls, "left_out": left_out}


def _section(view: View, claims: list[Claim]) -> dict[str, Any]:
    experiment, manifest = view.experiment, view.experiment.manifest
    looks = series_looks(experiment.runs)
    with_curves = manifest["config"].get("history") != "none"
    provenance = {label: manifest[key] for key, label in _PROVENANCE.items() if manifest.get(key)}
    inputs = {each["path"]: f"xxh128 {each['xxh128']}" for each in manifest.get("inputs", [])}
    names = Names(experiment.all_runs)
    cases = [
        _case(runs, names, looks)
        for runs in experiment.cases
        if with_curves and any((run.gaps()[1:] > 0).any() for run in runs)
    ]
    curves = [curve for case in cases for curve in case["curves"]]
    is_paper = isinstance(view, PaperView)
    return {
        "is_paper": is_paper,
        "restored": _urls(itertools.islice(view.pictures(), 1)),
        "overview": _urls(itertools.islice(view.convergence(), 0 if is_paper else 1)),
        "axes": [axis for axis in _X_AXES if any(curve[axis] for curve in curves)],
        "title": experiment.title,
        "description": experiment.description,
        "profile": manifest.get("profile"),
        "claims": claims,
        "claims_table": claims_table(claims),
        "figures": _urls(view.figures()),
        "tables": [table for _, table in view.tables()],
        "runs": runs_table(experiment),
        "cases": cases,
        "pictures": _pictures(experiment, names),
        "provenance": provenance | inputs,
        "config": json.dumps(manifest["config"], indent=2, ensure_ascii=False),
    }


def report(folder: str | os.PathLike[str], out: str | os.PathLike[str] | None = None) -> Path:
    """Writes the results in `folder` as one HTML page that works offline, and returns its path.

    `folder` is the `--out` of `elastica run`, or one experiment in it. `out` defaults to
    `folder/report.html`. Raises ValueError for a folder without readable results.
    """
    with journal_style():
        sections = [_section(*each) for each in claims_by_view(read_views(Path(folder))).items()]
    claims = [claim for section in sections for claim in section["claims"]]
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("elastica_plots"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {"label": html_text, "plain": plain_text}
    page = templates.get_template("report.html").render(
        name=Path(folder).resolve().name,
        sections=sections,
        overview=overview_table(claims) if claims else None,
        plotly=Markup(get_plotlyjs()),
    )
    return write_file(Path(out) if out else Path(folder) / "report.html", page)
