"""A race as a LaTeX document of all its tables and figures."""

from ..tables import latex_text
from .document import Document, Exhibit


def _figure(exhibit: Exhibit) -> list[str]:
    return [
        r"\begin{figure}[htbp]",
        r"\centering",
        rf"\includegraphics[width=\linewidth]{{{exhibit.name}.pdf}}",
        rf"\caption{{{latex_text(f'{exhibit.title}. {exhibit.caption}')}}}",
        r"\end{figure}",
    ]


def latex_document(document: Document) -> str:
    """Takes the tables and the figures from the files of their names."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[margin=2cm]{geometry}",
        r"\usepackage{graphicx}",
        r"\begin{document}",
        rf"\section*{{{latex_text(document.title)}}}",
        r"\suppressfloats[t]",
    ]
    # The text comes first, as there is too little of it to keep the floats in their sections.
    for section in document.sections:
        lines += [rf"\paragraph{{{latex_text(section.title)}.}}", latex_text(section.text)]
    for section in document.sections:
        lines += [rf"\input{{{name}}}" for name in section.tables]
        lines += [line for exhibit in section.exhibits for line in _figure(exhibit)]
    return "\n".join([*lines, r"\end{document}", ""])
