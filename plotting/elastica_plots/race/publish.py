"""Prints the ranking of a race, and writes its files."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..drawing import journal_style, pdf_bytes
from ..files import write_file
from ..results import Run, grouped, read_experiment
from .page import html_page
from .paper import latex_document
from .pdf import pdf_document
from .standings import Standings, records
from .tables import aligned_text
from .versions import Race, version_1, version_2

_RECORDS_PRINTED = 10


def _failures(runs: Sequence[Run]) -> Iterator[str]:
    for solver, own in grouped(runs, lambda run: run.series).items():
        if failed := [run for run in own if run.status == "failed"]:
            message = failed[0].text("message")
            yield f"{solver} failed in {len(failed)} of {len(own)} runs, first with: {message}"


def _runs_past_the_targets(folder: Path, standings: Standings) -> list[Run]:
    """Those of this race's outside solvers. An earlier race can have left others."""
    solvers = set(standings.from_files) - standings.with_own_energy
    if not solvers or not (folder / "runs.csv").is_file():
        return []
    return [run for run in read_experiment(folder).all_runs if run.series in solvers]


def _write(folder: Path, race: Race, beaten: Sequence[str], failures: Sequence[str]) -> None:
    document, paper = race.document, folder / "paper"
    paper.mkdir(exist_ok=True)
    write_file(folder / "ranking.csv", race.ranking_csv)
    for name, table in document.tables.items():
        write_file(paper / f"{name}.tex", table.latex())
        write_file(paper / f"{name}.md", table.markdown())
    for exhibit in document.exhibits:
        write_file(paper / f"{exhibit.name}.pdf", pdf_bytes(exhibit.figure))
        exhibit.figure.set_layout_engine("none")  # The slow part: keep it for other formats.
    write_file(folder / "race.html", html_page(document, beaten, failures))
    write_file(folder / "race.pdf", pdf_document(document))
    write_file(paper / "race.tex", latex_document(document))


def publish(folder: Path, say: Callable[[str], object] = print) -> bool:
    """Takes the `--out` of `elastica race`, and returns whether no run failed."""
    standings = Standings(read_experiment(folder / "energy"))
    further = _runs_past_the_targets(folder / "records", standings)
    runs = standings.experiment.all_runs + further
    beaten = [str(record) for record in records(runs)]
    with journal_style():
        if standings.is_one_of_two_tracks:
            race = version_2(folder, standings, further)
        else:
            race = version_1(folder, standings)
        failures = list(_failures([*runs, *race.other_runs]))
        for name in race.printed:
            table = race.document.tables[name]
            say(f"\n{textwrap.fill(table.caption, 100)}\n\n{aligned_text(table)}")
        say("")
        for line in (*beaten[:_RECORDS_PRINTED], *failures):
            say(line)
        if len(beaten) > _RECORDS_PRINTED:
            say(f"{len(beaten) - _RECORDS_PRINTED} more stored energies are beaten; see the page.")
        _write(folder, race, beaten, failures)
    paper = folder / "paper"
    say(f"Wrote {folder / 'race.html'} and {folder / 'race.pdf'}; for a paper, see {paper}.")
    return not failures
