"""A label in each output. `$…$` is mathematics if it is a formula; all else stays text."""

import html
import re
import textwrap
import unicodedata

from markupsafe import Markup

from .formulas import Formula, parse_formula
from .symbols import COMMANDS, LATIN_FORMS

# Pandoc's rule, which leaves "$5 and $6" alone: no space inside the signs, and no digit after them.
# A formula cannot be broken across lines, so its length is limited.
_DOLLARS = re.compile(r"(?<![\\$])\$(?!\s)([^$]{1,120})(?<![\s\\])\$(?![\d$])")

_LATEX = (
    {character: f"${command}$" for character, command in COMMANDS.items()}
    | LATIN_FORMS
    | {character: "\\" + character for character in "&%$#_{}"}
    | {character: f"${character}$" for character in "<>|"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        # At the start of a row, these two would be options of the \\ before them.
        "[": "{[}",
        "*": "{*}",
        "§": r"\S{}",
        "−": "$-$",
        "√": r"$\surd$",
        "°": r"$^\circ$",
        "…": r"\dots{}",
        "⁄": "/",
        "–": "--{}",
        "—": "---{}",
        "‘": "`{}",
        "’": "'{}",
        "“": "``{}",
        "”": "''{}",
        "ß": r"\ss{}",
        "ı": r"\i{}",
    }
    | {
        letter: f"\\{name}{{}}"
        for letter, name in zip("øØłŁæÆœŒ", (*"oOlL", "ae", "AE", "oe", "OE"), strict=True)
    }
)
_LATEX_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
# A letter of another script is set if the document can set it, and else shown by its number.
_IF_AVAILABLE = (
    r"{\ifnum0\ifdefined\Umathcode1\fi\ifcsname u8:\detokenize{%s}\endcsname1\fi>0 %s\else%s\fi}"
)
_FIRST_OTHER_SCRIPT = "\u0370"
# While a label is wrapped, these stand for a formula. `pieces` removes any others.
_FORMULA_START, _FORMULA_REST = "\ue000", "\ue001"


class Bold(str):
    """A cell to be set in bold."""


def pieces(text: str) -> list[str | Formula]:
    """The text on one line and without control characters, as its formulas and what is between."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Co", "Cs"))
    found: list[str | Formula] = []
    done = 0
    for match in _DOLLARS.finditer(text):
        if formula := parse_formula(match[1]):
            found += [text[done : match.start()], formula]
            done = match.end()
    return [*found, text[done:]]


def latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _LATEX_ACCENTS:
        return f"\\{_LATEX_ACCENTS[parts[1]]}{{{parts[0]}}}"
    if (simpler := unicodedata.normalize("NFKC", character)) != character:
        form = unicodedata.decomposition(character).split()[0]
        script = {"<super>": r"$^{\mbox{\tiny %s}}$", "<sub>": r"$_{\mbox{\tiny %s}}$"}
        return script.get(form, "%s") % "".join(map(latex_character, simpler))
    number = f"{{[}}U+{ord(character):04X}]"
    if character.isalpha() and character >= _FIRST_OTHER_SCRIPT:
        return _IF_AVAILABLE % (character, character, number)
    return number


def latex_text(text: str) -> str:
    return "".join(
        f"${piece.tex}$" if isinstance(piece, Formula) else "".join(map(latex_character, piece))
        for piece in pieces(text)
    )


def markdown_text(text: str) -> str:
    return "".join(
        # The spaces keep a viewer that knows no mathematics from finding a tag or a link.
        "$" + re.sub(r"([<\]])(?=.)", r"\1 ", piece.tex) + "$"
        if isinstance(piece, Formula)
        else re.sub(r"([\\`*_\[\]<>|&$~])", r"\\\1", piece)
        for piece in pieces(text)
    )


def html_text(text: str) -> Markup:
    """Also for plotly, which knows no entity for quotation marks; so not for an attribute."""
    parts = (
        p.html if isinstance(p, Formula) else html.escape(p, quote=False) for p in pieces(text)
    )
    return Markup("".join(parts))


def plain_text(text: str) -> str:
    """For where there can be no markup, as in a menu."""
    return "".join(piece.plain if isinstance(piece, Formula) else piece for piece in pieces(text))


def figure_text(text: str, width: int, most_lines: int = 4) -> str:
    """For matplotlib, in lines of `width` characters."""
    parts = pieces(text)
    formulas = (f"${part.tex}$" for part in parts if isinstance(part, Formula))
    masked = "".join(
        _FORMULA_START.ljust(len(part.plain), _FORMULA_REST) if isinstance(part, Formula) else part
        for part in parts
    )
    masked = masked.replace(" = ", "\xa0=\xa0")  # A key stays with its value.
    wrapped = textwrap.fill(masked, width, max_lines=most_lines, placeholder="…")
    wrapped = wrapped.replace("\xa0", " ").replace("$", r"\$").replace(_FORMULA_REST, "")
    return re.sub(_FORMULA_START, lambda _: next(formulas), wrapped)
