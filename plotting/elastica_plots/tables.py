"""A table of text, and its Markdown, HTML and LaTeX forms."""

from collections.abc import Iterator

from markupsafe import Markup

from .typesetting.grid import Grid, split_at_point
from .typesetting.latex_table import latex_table
from .typesetting.text import Bold, html_text, latex_text, markdown_text

__all__ = ["Bold", "Table", "latex_text", "markdown_text"]

_LONGEST_DECIMALS = (
    8  # Characters. In HTML, a longer end is not digits alone, and has no set width.
)


def _markdown_cell(cell: str) -> str:
    return f"**{markdown_text(cell)}**" if isinstance(cell, Bold) else markdown_text(cell)


class Table(Grid):
    def markdown(self) -> str:
        """Markdown has no spanning cells: a group's heading stands over its first column."""
        columns = range(len(self.header))
        lines = [[_markdown_cell(cell) for cell in row] for row in (self.header, *self.rows)]
        if any(self.groups):
            firsts = {span[0]: markdown_text(group) for group, span in self.spans(columns)}
            lines.insert(0, [firsts.get(column, "") for column in columns])
        lines.insert(1, ["---" if column < self.text_columns else "---:" for column in columns])
        grid = "".join(f"| {' | '.join(line)} |\n" for line in lines)
        return f"{grid}\n{markdown_text(self.caption)}\n" if self.caption else grid

    def latex(self) -> str:
        """`table` environments that need no package, and fit the pages of `article`."""
        return latex_table(self)

    def _html_column(self, index: int) -> Iterator[str]:
        cells = [row[index] for row in self.rows]
        ends = [parts[1] if (parts := split_at_point(cell)) else None for cell in cells]
        longest = max((len(end) for end in ends if end), default=0)
        for cell, end in zip(cells, ends, strict=True):
            text = html_text(cell)
            if isinstance(cell, Bold):
                text = Markup('<b data-text="{}">{}</b>').format(cell, text)
            if index < self.text_columns:
                yield f"<td>{text}</td>"
                continue
            aligned = end is not None and len(end) < longest <= _LONGEST_DECIMALS
            # A point is about half as wide as a digit.
            space = longest - len(end or "") - 0.5 * ("." not in (end or ""))
            padding = f'<span style="margin-left: {space}ch"></span>' if aligned else ""
            yield f'<td class="number">{text}{padding}</td>'

    def html(self) -> Markup:
        """The `table` element and its caption."""
        columns = range(len(self.header))
        groups = (
            f'<th class="{"group" if group else "blank"}" colspan="{len(span)}">'
            f"{html_text(group)}</th>"
            for group, span in self.spans(columns)
        )
        names = (
            ("<th>" if i < self.text_columns else '<th class="number">') + f"{html_text(name)}</th>"
            for i, name in enumerate(self.header)
        )
        head, body = (
            "\n".join(f"<tr>{''.join(row)}</tr>" for row in rows)
            for rows in (
                [groups, names] if any(self.groups) else [names],
                zip(*map(self._html_column, columns), strict=True),
            )
        )
        table = f"<table><thead>{head}</thead>\n<tbody>{body}</tbody></table>"
        caption = f'<p class="note">{html_text(self.caption)}</p>'
        return Markup(f'<div class="scroll">{table}</div>\n{caption}')

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.header)) if any(row[i] for row in self.rows)] or [0]
        return Table(
            self.caption,
            [self.header[i] for i in kept],
            [[row[i] for i in kept] for row in self.rows],
            sum(i < self.text_columns for i in kept),
            [self.groups[i] for i in kept if self.groups],
        )
