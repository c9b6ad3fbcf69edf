"""What a config's `plot.figures` sets for each figure: titles, axis ranges and size."""

import difflib
import json
import math
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from .results import Experiment

Range = tuple[float | None, float | None]  # None leaves that end to the data.

_INCHES = (2, 40)  # Smaller leaves no room for the axes; larger is probably in other units.
_LOG_RANGE = (1e-100, 1e100)  # Matplotlib overflows on a much longer axis.
_MOST_COLUMNS = 12
_AGAIN = "Correct the config and run it again, which reuses the stored runs."

_SIZE = ("title", "width", "height")
_CURVES = (*_SIZE, "panel_titles", "columns", "x_label", "y_label", "x_range", "y_range")
_KEYS = {
    "pictures": ("title", "width", "columns", "detail"),
    "convergence_iterations": _CURVES,
    "convergence_seconds": _CURVES,
    "convergence_work": _CURVES,
    "convergence_psnr": _CURVES,
    "performance_profile": (*_SIZE, "x_range"),
    "statistics": _SIZE,
    "all": (*_SIZE, "panel_titles"),  # The others mean something else in each figure.
}


@dataclass(frozen=True)
class FigureOptions:
    title: str = ""
    width: float | None = None
    height: float | None = None
    panel_titles: tuple[str, ...] = ()
    columns: int | None = None
    x_label: str = ""
    y_label: str = ""
    x_range: Range = (None, None)
    y_range: Range = (None, None)
    detail: tuple[float, float] | None = None


def _is_number(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _is_pair(value: object, is_item: Callable[[object], bool]) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(map(is_item, value))


def _is_range(value: Any) -> bool:
    if not _is_pair(value, lambda end: end is None or _is_number(end, *_LOG_RANGE)):
        return False
    return bool((value[0] or 0) < (value[1] or math.inf))


_Rule = tuple[Callable[[Any], bool], str]
_TEXT: _Rule = (lambda value: isinstance(value, str), "text")
_LENGTH: _Rule = (lambda v: _is_number(v, *_INCHES), "inches, from {} to {}".format(*_INCHES))
_RANGE: _Rule = (_is_range, "[low, high], both above 0 and low below high; either may be null")
_RULES: dict[str, _Rule] = {
    "title": _TEXT,
    "x_label": _TEXT,
    "y_label": _TEXT,
    "width": _LENGTH,
    "height": _LENGTH,
    "x_range": _RANGE,
    "y_range": _RANGE,
    "panel_titles": (
        lambda value: isinstance(value, list) and all(isinstance(each, str) for each in value),
        "a list of texts, one for each case",
    ),
    "columns": (
        lambda value: isinstance(value, int) and _is_number(value, 1, _MOST_COLUMNS),
        f"a whole number from 1 to {_MOST_COLUMNS}",
    ),
    "detail": (
        lambda value: _is_pair(value, lambda each: _is_number(each, 0, 1)),
        "its centre [x, y], as fractions from 0 to 1 of the picture's width and height",
    ),
}


def _nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    return next(iter(difflib.get_close_matches(word.lower(), list(known), 1, cutoff)), None)


def _place(experiment: Experiment) -> str:
    return f"{experiment.folder / 'manifest.json'}: the config's plot"


def _known_items(given: object, known: Iterable[str], place: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise ValueError(f"{place} must be an object with keys from {', '.join(known)}. {_AGAIN}")
    for key in given:
        if key.lower() not in known:
            near = _nearest(key, known)
            hint = f"Did you mean '{near}'? " if near else ""
            raise ValueError(
                f"{place} has no key '{key}'. {hint}It takes {', '.join(known)}. {_AGAIN}"
            )
    return {key.lower(): value for key, value in given.items()}


def _checked(figure: str, given: object, place: str) -> dict[str, Any]:
    options = _known_items(given, _KEYS[figure], place)
    for key, value in options.items():
        is_valid, wanted = _RULES[key]
        if not is_valid(value):
            raise ValueError(f"{place}.{key} is {json.dumps(value):.60}. Give {wanted}. {_AGAIN}")
    return {key: tuple(v) if isinstance(v, list) else v for key, v in options.items()}


def figure_options(experiment: Experiment) -> dict[str, FigureOptions]:
    """By the name of the figure. Raises ValueError for a bad key or value."""
    place = f"{_place(experiment)}.figures"
    given = {key.lower(): value for key, value in experiment.plot_options.items()}.get("figures")
    figures = _known_items(given, _KEYS, place) if isinstance(given, dict) else {}
    own = {name: _checked(name, options, f"{place}.{name}") for name, options in figures.items()}
    cases = len({run.text("case") for run in experiment.all_runs})
    for name, options in own.items():
        if (count := len(options.get("panel_titles", range(cases)))) != cases:
            problem = f"{place}.{name}.panel_titles has {count} titles, for {cases} cases"
            raise ValueError(f"{problem}. {_AGAIN}")
    return {name: FigureOptions(**own.get("all", {}) | own.get(name, {})) for name in _KEYS}


def warn_of_stray_keys(experiment: Experiment) -> None:
    """Outside `figures`, `plot` may hold anything, so a likely slip there is no error."""
    places = {key: f"figures.FIGURE.{key}" for key in _RULES}
    places |= {name: f"figures.{name}" for name in _KEYS} | {"figures": "figures", "type": "type"}
    places |= {"size": "figures.FIGURE.width", "xlim": places["x_range"], "ylim": places["y_range"]}
    for key, value in experiment.plot_options.items():
        if key in ("type", "pictured") or (key.lower() == "figures" and isinstance(value, dict)):
            continue
        if near := _nearest(key, places, cutoff=0.75):
            cure = (
                "It must be an object."
                if key == "figures"
                else f"Did you mean plot.{places[near]}?"
            )
            warnings.warn(f"{_place(experiment)}.{key} is ignored. {cure}", stacklevel=1)
