"""The tables that any experiment gets: its runs, and the pivot that its config asked for."""

from collections.abc import Iterator, Sequence
from typing import Any

from .files import Row
from .formats import positional
from .measures import bold_note, formatted, is_spent, with_best_in_bold
from .results import Experiment, Run, grouped
from .tables import Table
from .words import Names, heading, phrase

NamedTables = Iterator[tuple[str, Table]]

# The columns of runs.csv that the list of runs shows, with their group and heading.
_COLUMNS = {
    "iterations": ("", "Iterations"),
    "seconds": ("", "Time (s)"),
    "work": ("", "Work"),
    "psnr": ("Quality", "PSNR (dB)"),
    "ssim": ("Quality", "SSIM"),
    "energy": ("Energy", "V"),
    "gap": ("Energy", "Gap"),
    "energy_evaluations": ("Evaluations", "Energy"),
    "gradient_evaluations": ("Evaluations", "Gradient"),
    "prox_evaluations": ("Evaluations", "Prox"),
}
_MOST_ACROSS = 6  # More solvers than this do not fit across a page, and become rows.
_NAMING_COLUMNS = ("case_label", "series", "label", "solver", "problem", "case", "run")


def _status(text: str) -> str:
    return text.replace("max_iterations", "iteration limit")


def _spread(run: Run) -> str:
    if not (run.number("repetitions") > 1 and run.text("seconds")):
        return ""
    return " to ".join(positional(run.number(f"seconds_{end}")) for end in ("min", "max"))


def runs_table(experiment: Experiment) -> Table:
    runs, names = experiment.all_runs, Names(experiment.all_runs)
    statuses = [_status(r.status) if r.ran else f"{r.status}: {r.text('message')}" for r in runs]
    columns = {
        ("", "Case"): [names.cases[run.case_label] for run in runs],
        ("", "Solver"): [names.series[run.series] for run in runs],
        ("", "Status"): statuses,
        ("", "Tuning flags"): [run.text("tuning_flags") for run in runs],
    }
    text_columns = len(columns)
    for measure, place in _COLUMNS.items():
        cells = formatted(measure, [run.number(measure) for run in runs])
        columns[place] = with_best_in_bold(measure, cells, [[run] for run in runs])
        if measure == "seconds":
            columns["", "Range (s)"] = [_spread(run) for run in runs]
    rows = list(zip(*columns.values(), strict=True))
    caption = (
        f"{experiment.title}: all runs. The time is the median of any repetitions. "
        f"Work is the cost of all evaluations, in gradients.{bold_note(rows, runs, [*_COLUMNS])}"
    )
    groups, header = zip(*columns, strict=True)
    return Table(caption, header, rows, text_columns, groups).without_empty_columns()


def _keys(table: dict[str, Any], key: str, default: str) -> list[str]:
    given = {name.lower(): value for name, value in table.items()}.get(key, default)
    return [given] if isinstance(given, str) else list(given)


class _Pivot:
    """table.csv, with the runs behind each of its cells."""

    def __init__(self, experiment: Experiment, lines: list[Row]) -> None:
        self._lines, self._names = lines, Names(experiment.all_runs)
        self._spelling = {
            name.lower(): name for run in experiment.all_runs[:1] for name in run.cells
        }
        table = experiment.manifest["config"].get("table") or {}
        self.row_keys = [self.column(key) for key in _keys(table, "rows", "case_label")]
        self.column_keys = [self.column(key) for key in _keys(table, "columns", "series")]
        self._by_row = grouped(experiment.all_runs, lambda r: tuple(map(r.text, self.row_keys)))
        self._by_group = grouped(experiment.all_runs, self._group_of)
        self._key_headers = list(lines[0].cells)[: len(self.row_keys)]
        self.headers = list(lines[0].cells)[len(self.row_keys) :]

    def column(self, key: str) -> str:
        """A config may spell it in any letter case."""
        return self._spelling.get(key.lower(), key)

    def _group_of(self, run: Run) -> str:
        return ", ".join(map(run.text, self.column_keys))

    def _runs(self, line: Row) -> list[Run]:
        return self._by_row.get(tuple(map(line.text, self._key_headers)), [])

    def split(self, header: str) -> tuple[str, str]:
        """A column's group, and its measure."""
        group, _, measure = header.removeprefix("'").rpartition(": ")
        return group, self.column(measure)

    def row_names(self, line: Row) -> list[str]:
        if runs := self._runs(line):
            return [self._names.cell(runs[0], key) for key in self.row_keys]
        return [line.text(header) for header in self._key_headers]

    def group_name(self, group: str) -> str:
        if group not in self._by_group:
            return group
        run = self._by_group[group][0]
        return ", ".join(
            self._names.cell(run, key) if key in _NAMING_COLUMNS else phrase(key, run.text(key))
            for key in self.column_keys
            if run.text(key)
        )

    def _texts(self, header: str, measure: str) -> list[str]:
        try:
            return formatted(measure, [line.number(header) for line in self._lines])
        except ValueError:  # A column of text.
            return [_status(line.text(header)) for line in self._lines]

    def columns(self, measure: str, headers: Sequence[str]) -> dict[str, list[str]]:
        """All the columns of one measure, which compete with each other."""
        cells, runs = [], []
        for header in headers:
            group = self.split(header)[0]
            for line, text in zip(self._lines, self._texts(header, measure), strict=True):
                own = [run for run in self._runs(line) if self._group_of(run) == group]
                missed = text and is_spent(measure) and any(run.missed for run in own)
                failed = not text and any(run.status == "failed" for run in own)
                cells.append(f"({text})" if missed else "failed" if failed else text)
                runs.append(own)
        cells, count = with_best_in_bold(measure, cells, runs), len(self._lines)
        return {header: cells[i * count : (i + 1) * count] for i, header in enumerate(headers)}


def pivot_tables(experiment: Experiment) -> NamedTables:
    """table.csv, if there is one, in words and with its numbers rounded."""
    if not (lines := experiment.optional_csv("table.csv")):
        return
    pivot = _Pivot(experiment, lines)
    by_measure = grouped(pivot.headers, lambda header: pivot.split(header)[1])
    cells: dict[tuple[str, str], list[str]] = {}
    for measure, headers in by_measure.items():
        cells |= {pivot.split(h): column for h, column in pivot.columns(measure, headers).items()}
    groups = list(dict.fromkeys(group for group, _ in cells))
    header = [heading(key) for key in pivot.row_keys]
    keys = len(header)
    if len(groups) <= _MOST_ACROSS:
        # A measure's columns stand together, so that a split leaves them on one page.
        rows = [
            [*pivot.row_names(line), *(column[index] for column in cells.values())]
            for index, line in enumerate(lines)
        ]
        above = [heading(measure) for _, measure in cells]
        below = [pivot.group_name(group) for group, _ in cells]
        if len(groups) == 1:
            above, below = below, above
        header, above = header + below, [""] * keys + above
    else:
        rows = [
            [*pivot.row_names(line), pivot.group_name(group), *own]
            for index, line in enumerate(lines)
            for group in groups
            if any(own := [cells[group, measure][index] for measure in by_measure])
        ]
        header += [", ".join(map(heading, pivot.column_keys)), *map(heading, by_measure)]
        keys, above = keys + 1, []

    caption = experiment.title.rstrip(".") + "." + bold_note(rows, experiment.runs, [*by_measure])
    if any(map(is_spent, by_measure)) and any(run.missed for run in experiment.runs):
        caption += " A cost in brackets is that of a run that missed the target."
    yield "table", Table(caption, header, rows, keys, above).without_empty_columns()
