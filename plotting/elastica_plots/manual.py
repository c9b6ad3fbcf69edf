"""Fills the generated parts of the manual: `python -m elastica_plots.manual DIR PAGE...`.

A part lies between the lines `<!-- generated: KEY -->` and `<!-- end -->`. KEY is `tally`,
`verdicts`, `machine`, or an experiment's name, a slash, and one of `claims`, `seconds`,
`sweep_cost` and the names of its tables.
"""

import argparse
import re
import sys
from pathlib import Path

from .files import read_text, write_file
from .judging.claims import claims_table, overview_table, tally
from .paper import claims_by_view, read_views
from .paper.timing import TimingView
from .tables import markdown_text

_PART = re.compile(r"(<!-- generated: (\S+) -->\r?\n).*?(<!-- end -->)", re.DOTALL)
MACHINE_SENTENCE = "Measured on {cpu} ({simd_target}), built with {compiler}."


def generated_parts(folder: Path) -> dict[str, str]:
    views = read_views(folder)
    claims = claims_by_view(views)
    machines = dict.fromkeys(
        MACHINE_SENTENCE.format_map(view.experiment.manifest) for view in views
    )
    all_claims = [each for found in claims.values() for each in found]
    parts = {
        "tally": markdown_text(tally(all_claims)) + "\n",
        "verdicts": overview_table(all_claims).markdown(),
        "machine": markdown_text(" ".join(machines)) + "\n",
    }
    for view in views:
        tables = dict(view.tables(), claims=claims_table(claims[view]))
        if isinstance(view, TimingView):
            tables["seconds"] = view.headline_table()
            parts[f"{view.experiment.name}/sweep_cost"] = markdown_text(view.sweep_cost()) + "\n"
        parts |= {f"{view.experiment.name}/{key}": each.markdown() for key, each in tables.items()}
    return parts


def fill(page: Path, parts: dict[str, str], prefix: str = "") -> None:
    """Leaves the parts whose keys do not begin with `prefix`, so that tools can share a page."""

    def replacement(match: re.Match[str]) -> str:
        if not match[2].startswith(prefix):
            return match[0]
        if match[2] not in parts:
            raise ValueError(f"{page}: the results hold nothing for '{match[2]}'. Run its config.")
        return f"{match[1]}\n{parts[match[2]]}\n{match[3]}"

    write_file(page, _PART.sub(replacement, read_text(page)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("pages", type=Path, nargs="+")
    parser.add_argument("--prefix", default="", help="fill only the keys that begin with this")
    arguments = parser.parse_args()
    try:
        parts = generated_parts(arguments.folder)
        for page in arguments.pages:
            fill(page, parts, arguments.prefix)
    except (ValueError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
