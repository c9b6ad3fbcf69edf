"""A claim of the paper with our verdict, and the forms in which claims are shown."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..files import csv_text
from ..formats import significant
from ..results import grouped
from ..tables import Bold, Table
from .verdicts import RULE, Finding, Verdict, least_favourable

_COLUMNS = ("experiment", "claim", "published", "ours", "verdict", "rule", "section", "rival")
_COLUMNS_OF_EVIDENCE = ("measure", "samples", "wins", "ties", "losses", "figure", "evidence")


def _listed(conditions: Sequence[str]) -> str:
    """Says once what several begin with: "in iterations, and at ε = 1e-6, 1e-7"."""
    endings = grouped((name.rpartition(" ") for name in conditions), lambda parts: parts[0])
    return ", and ".join(
        f"{start} {', '.join(p[2] for p in own)}".strip() for start, own in endings.items()
    )


@dataclass(frozen=True)
class Claim:
    """One statement of the paper, judged against one rival, in the paper's own measure."""

    section: str
    statement: str
    figure: str  # What is compared, in a few words.
    published: str
    finding: Finding
    rule: str
    measure: str
    rival: str = ""
    # What the same rule gives under other conditions, which are named as in "in iterations".
    evidence: Mapping[str, Finding] = field(default_factory=dict)
    show: Callable[[float], str] = significant
    general_rule: str = RULE

    @property
    def key(self) -> tuple[str, ...]:
        return self.statement, self.rival

    @property
    def ours(self) -> str:
        return self.finding.text(self.show)

    @property
    def verdict(self) -> Verdict:
        return self.finding.verdict

    @property
    def all_evidence(self) -> str:
        parts = [
            f"{each.verdict} {name}" + f" ({each.figure()})" * bool(each.figure())
            for name, each in self.evidence.items()
        ]
        return "; ".join(parts)

    @property
    def differing_evidence(self) -> str:
        """The conditions under which the verdict would be another."""
        names = grouped(self.evidence, lambda name: self.evidence[name].verdict)
        others = [verdict for verdict in ("holds", "mixed", "fails") if verdict != self.verdict]
        return "; ".join(f"{v} {_listed(own)}" for v, own in names.items() if v in others)


def _csv_row(claim: Claim) -> tuple[str | float, ...]:
    rule = f"{claim.rule} {claim.general_rule}".strip()
    return (
        *(claim.statement, claim.published, claim.ours, claim.verdict, rule),
        *(claim.section, claim.rival, claim.measure),
        *(sum(claim.finding.counts), *claim.finding.counts, claim.figure, claim.all_evidence),
    )


def claims_csv(claims: dict[str, list[Claim]]) -> str:
    """`claims` is by the name of the experiment."""
    rows = ((name, *_csv_row(claim)) for name, group in claims.items() for claim in group)
    return csv_text(_COLUMNS + _COLUMNS_OF_EVIDENCE, rows)


def claims_table(claims: Sequence[Claim]) -> Table:
    rules = dict.fromkeys([*(c.rule for c in claims), *(c.general_rule for c in claims)])
    header = ("§", "Claim", "Figure", "Published", "Ours", "Verdict", "Other evidence")
    rows = [
        (c.section, c.statement, c.figure, c.published, c.ours, Bold(c.verdict), c.all_evidence)
        for c in claims
    ]
    return Table(" ".join(rules), header, rows, len(header)).without_empty_columns()


def _by_statement(claims: Sequence[Claim]) -> list[list[Claim]]:
    """In the paper's order; each list has a claim for each rival."""
    ordered = sorted(claims, key=lambda claim: claim.section)
    return list(grouped(ordered, lambda claim: claim.statement).values())


def _for_each_rival(claims: Sequence[Claim], text: Callable[[Claim], str]) -> str:
    texts = {claim.rival: text(claim) for claim in claims}
    if len(set(texts.values())) == 1:
        return texts.popitem()[1]
    return ". ".join(f"Against {rival}: {own}" for rival, own in texts.items() if own)


def _beside_the_paper(claim: Claim) -> str:
    finding = claim.finding
    if finding.verdict == "not tested":
        return finding.remark
    ours = f"{finding.figure(claim.show)} {finding.condition}".strip()
    return f"{claim.figure}: {ours} (paper: {claim.published})"


def overview_table(claims: Sequence[Claim]) -> Table:
    rows = [
        (
            group[0].statement,
            Bold(_for_each_rival(group, lambda claim: claim.verdict)),
            "; ".join(map(_beside_the_paper, group)),
            _for_each_rival(group, lambda claim: claim.differing_evidence),
        )
        for group in _by_statement(claims)
    ]
    header = ("Claim", "Verdict", "Median over the pictures", "Under other conditions")
    return Table("", header, rows, len(header))


def tally(claims: Sequence[Claim]) -> str:
    """A claim against several rivals counts once, by its least favourable verdict."""
    counts = Counter(least_favourable(c.verdict for c in group) for group in _by_statement(claims))
    words: dict[Verdict, tuple[str, str]] = {
        "holds": ("holds", "hold"),
        "fails": ("fails", "fail"),
        "mixed": ("depends on the picture", "depend on the picture"),
        "not tested": ("could not be tested", "could not be tested"),
    }
    parts = [f"{counts[v]} {forms[counts[v] > 1]}" for v, forms in words.items() if counts[v]]
    listed = " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
    return f"Of the paper's {sum(counts[v] for v in words)} claims, {listed}."
