"""What the page, the PDF and the LaTeX of a race all show."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from ..tables import Table


@dataclass(frozen=True)
class Exhibit:
    name: str  # Of its file.
    title: str
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Section:
    title: str
    text: str
    tables: dict[str, Table]  # By the names of their files.
    exhibits: Sequence[Exhibit] = ()
    details: dict[str, Table] = field(default_factory=dict)  # By heading; only the page has these.
    gallery: dict[str, bytes] = field(default_factory=dict)  # PNG by label; likewise.


@dataclass(frozen=True)
class Document:
    title: str
    sections: Sequence[Section]

    @property
    def tables(self) -> dict[str, Table]:
        return {name: table for each in self.sections for name, table in each.tables.items()}

    @property
    def exhibits(self) -> list[Exhibit]:
        return [exhibit for each in self.sections for exhibit in each.exhibits]
