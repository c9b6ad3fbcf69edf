"""What is said and shown of a race, for each version of the suite."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..files import Row
from ..formats import fixed, short
from ..results import Array, Experiment, Run, read_experiment
from . import figures, ranking_tables, tables
from .document import Document, Section
from .quality import Quality
from .same_energy import energy_placings, evaluation_limit, evaluations
from .same_task import Tasks
from .standings import Standings, time_limit
from .task_figures import task_exhibits

OURS = "auto"  # The solver whose ranks are always shown.
_PICTURED = (OURS, "halm")  # One solver of V, and one with a discretisation of its own.


@dataclass(frozen=True)
class Race:
    document: Document
    ranking_csv: str
    printed: Sequence[str]  # The names of the tables for the terminal.
    other_runs: Sequence[Run]  # Those that are not on the cases of energy.json.


def _sentences(*sentences: str | bool) -> str:
    return " ".join(each for each in sentences if isinstance(each, str) and each)


def _machine(experiment: Experiment) -> str:
    manifest = experiment.manifest
    return _sentences(
        f"Each run had one thread of {manifest.get('cpu')} ({manifest.get('simd_target')}), with "
        f"elastica {manifest.get('version')}.",
        manifest["config"].get("timing") == "shared" and "Several cases ran at once.",
        bool(manifest.get("profile"))
        and f"The profile '{manifest['profile']}' left out part of the suite.",
    )


def _method(experiment: Experiment) -> str:
    repetitions = experiment.manifest["config"].get("repetitions", 1)
    return _sentences(
        experiment.description,
        f"A run had {short(time_limit(experiment))} s.",
        f"A time is the median of {repetitions} runs, unless the first used up its limit."
        if repetitions > 1
        else "A time is that of one run.",
    )


def _energy_section(
    standings: Standings, counts: Array, placings: Sequence[Row], looks: figures.Looks, text: str
) -> Section:
    shown = {
        "times": ranking_tables.energy_table(placings),
        "own_energy": ranking_tables.own_energy_table(placings),
        "by_problem": ranking_tables.ratios_table(placings),
    }
    return Section(
        "Same energy",
        _sentences(_method(standings.experiment), text),
        {name: table for name, table in shown.items() if table.rows},
        list(figures.energy_exhibits(standings, counts, looks)),
        {
            "Each case": tables.cases_table(standings),
            "Lowest known energies": tables.energies_table(standings),
        },
    )


def _gallery(quality: Quality) -> dict[str, bytes]:
    """The first picture of the race for quality, before and after each solver."""
    firsts = {each.name: each.runs[0] for each in quality.entrants if each.runs[0].ran}
    files = {}
    for name, run in firsts.items():
        files["The truth"] = run.picture_file("truth")
        files[f"The data: {fixed(run.number('data_psnr'), 2)} dB"] = run.picture_file("data")
        files[f"{name}: {fixed(run.number('psnr'), 2)} dB"] = run.picture_file()
    return {label: file.read_bytes() for label, file in files.items() if file}


def version_1(folder: Path, standings: Standings) -> Race:
    quality = Quality(read_experiment(folder / "quality"))
    runs = quality.experiment.all_runs
    looks = figures.race_looks(standings.experiment.all_runs + runs, standings.from_files)
    counts = evaluations(standings)
    untuned = _sentences(
        bool(standings.from_files)
        and "A solver from a file is not tuned, and has continuation only where its name says so."
    )
    ranking = {"ranking": tables.ranking_table(standings)}
    sections = [
        Section("Ranking", _machine(standings.experiment), ranking),
        _energy_section(standings, counts, energy_placings(standings, counts), looks, untuned),
        Section(
            "Picture quality",
            _method(quality.experiment),
            {"quality": tables.quality_table(quality)},
            [figures.psnr_against_time(quality, looks)],
            gallery=_gallery(quality),
        ),
    ]
    document = Document(standings.experiment.title, sections)
    return Race(document, tables.ranking_csv(standings), ("ranking", "times", "quality"), runs)


def version_2(folder: Path, standings: Standings, counted: Sequence[Run]) -> Race:
    entrants = standings.from_files
    tasks = Tasks(
        read_experiment(folder / "task"),
        [read_experiment(folder / f"task-{name}") for name in entrants],
    )
    looks = figures.race_looks(standings.experiment.all_runs + tasks.all_runs, entrants)
    counts = evaluations(standings, counted)
    placings = tasks.placings() + energy_placings(standings, counts)

    task_tables = ranking_tables.task_tables(placings)
    if yours := [row for row in placings if row.text("series") in entrants and row.text("a")]:
        caption = "What the tuning chose for the solvers from files."
        task_tables["tuned"] = ranking_tables.weights_table(yours, caption)
    summary = _sentences(
        "Solvers are ranked within each family of problems, among those that take it.",
        _machine(standings.experiment),
        bool(entrants and standings.experiment.manifest.get("profile"))
        and "It also gave the solvers from files fewer trials than the built-in ones had.",
    )
    counting = _sentences(
        f"A count of evaluations may go up to {short(evaluation_limit(standings))}.",
        bool(counted) and "For a solver from a file it comes from a run that was not timed.",
    )
    firsts = {"ranking": ranking_tables.firsts_table(placings, [*entrants, OURS])}
    sections = [
        Section("Ranking", summary, firsts),
        Section(
            "Same task",
            _method(tasks.experiment),
            task_tables,
            list(task_exhibits(tasks, looks, [*entrants, *_PICTURED])),
            {"Weights": ranking_tables.weights_table(placings, "Each method's tuned weights.")},
        ),
        _energy_section(standings, counts, placings, looks, counting),
    ]
    document = Document(str(standings.experiment.plot_options.get("suite", "A race")), sections)
    # The summary comes last, where a terminal leaves it in sight.
    printed = [name for name in document.tables if name not in ("ranking", "by_problem")]
    csv = ranking_tables.placings_csv(placings)
    return Race(document, csv, [*printed, "ranking"], tasks.all_runs)
