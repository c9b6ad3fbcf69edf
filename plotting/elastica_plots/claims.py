"""A claim of the paper with our verdict, and the forms in which claims are shown."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from .files import csv_text
from .tables import Bold, Table

Verdict = Literal["holds", "fails", "inconclusive"]


@dataclass(frozen=True)
class Claim:
    statement: str
    published: str
    ours: str
    verdict: Verdict
    rule: str


def decide(holds: bool, fails: bool) -> Verdict:
    """Inconclusive unless exactly one is true. A comparison with NaN is false, and so is safe."""
    if holds == fails:
        return "inconclusive"
    return "holds" if holds else "fails"


def claims_csv(claims: dict[str, list[Claim]]) -> str:
    """`claims` is by the name of the experiment."""
    rows = (
        (name, claim.statement, claim.published, claim.ours, claim.verdict, claim.rule)
        for name, group in claims.items()
        for claim in group
    )
    return csv_text(("experiment", "claim", "published", "ours", "verdict", "rule"), rows)


def claims_table(claims: Sequence[Claim]) -> Table:
    rules = " ".join(dict.fromkeys(claim.rule for claim in claims))
    rows = [(c.statement, c.published, c.ours, Bold(c.verdict)) for c in claims]
    return Table(rules, ("Claim", "Published", "Ours", "Verdict"), rows, text_columns=4)


def tally_table(claims: dict[str, list[Claim]]) -> Table:
    """How many claims got each verdict; `claims` is by the title of the experiment."""

    def counts(group: Sequence[Claim]) -> list[str]:
        tally = Counter(claim.verdict for claim in group)
        return [str(tally[verdict]) for verdict in get_args(Verdict)]

    rows = [[title, *counts(group)] for title, group in claims.items() if group]
    total = counts([claim for group in claims.values() for claim in group])
    rows.append([Bold(cell) for cell in ("All", *total)])
    return Table("", ("Claims on", "Hold", "Fail", "Inconclusive"), rows)
