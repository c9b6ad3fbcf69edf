"""How wide LaTeX sets a text, in ems of Computer Modern, and where to break it.

Widths are rounded up, so that what fits here fits on the page.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .formulas import Formula
from .text import Bold, latex_character, pieces

_WIDTHS = {
    character: width
    for characters, width in {
        "il.,:;!'`[]|": 0.28,
        " fj-": 0.34,
        "rstI()": 0.4,
        "cezℓ": 0.45,
        '0123456789ago/*$"–': 0.5,
        "bdhknpquvxyJS?": 0.56,
        "BCEFLPTZwαβγδεζηθκλμνξπρστχ": 0.73,
        "ADGHKNOQRUVXY+=<>&@−×±≤≥": 0.79,
        "m%#": 0.84,
        "…⋯∑∏ϖ": 1.4,
    }.items()
    for character in characters
}
_WIDEST = 1.1  # Any other character.
_CODE_POINT = 5.8  # [U+1F600]
_BOLD = 1.17
_MATH_ITALIC = 1.15
_AROUND_OPERATOR = 0.5


class Glyph(NamedTuple):
    """A character or a formula: what cannot be broken."""

    latex: str
    width: float


Line = tuple[Glyph, ...]


def _character(character: str) -> Glyph:
    latex = latex_character(character)
    simpler = character if character in _WIDTHS else unicodedata.normalize("NFKD", character)
    parts = [part for part in simpler if not unicodedata.combining(part)]
    known = sum(_WIDTHS.get(part, _WIDEST) for part in parts)
    return Glyph(latex, known + _CODE_POINT * latex.count("U+"))


def _formula(formula: Formula) -> Glyph:
    letters = sum(_WIDTHS.get(character, _WIDEST) for character in formula.plain)
    spaces = len(re.findall(r"[+−,;:×·±∗]", formula.plain)) + 2 * formula.tex.count(r"\quad")
    return Glyph(f"${formula.tex}$", _MATH_ITALIC * letters + _AROUND_OPERATOR * spaces)


@lru_cache(maxsize=4096, typed=True)
def glyphs(text: str) -> Line:
    found: list[Glyph] = []
    for piece in pieces(text):
        found += [_formula(piece)] if isinstance(piece, Formula) else map(_character, piece)
    scale = _BOLD if isinstance(text, Bold) else 1
    return tuple(Glyph(glyph.latex, scale * glyph.width) for glyph in found)


def width_of(line: Line) -> float:
    return sum(glyph.width for glyph in line)


def words_of(line: Line) -> list[Line]:
    """Each but the first starts with its space. An equals sign stays with both its sides."""
    signs = ["", *(glyph.latex for glyph in line), ""]
    spaces = [
        i for i in range(len(line)) if signs[i + 1] == " " and "=" not in (signs[i], signs[i + 2])
    ]
    return [line[start:end] for start, end in zip([0, *spaces], [*spaces, len(line)], strict=True)]


def wrapped(line: Line, width: float) -> list[Line]:
    """Broken between words, and inside a word only if it is too long for any line."""
    width += 1e-6  # Sums of widths round differently.
    lines: list[Line] = [()]
    for word in words_of(line):
        fits_alone = width_of(word[1:] if lines[-1] else word) <= width
        for part in [word] if fits_alone else [(glyph,) for glyph in word]:
            if lines[-1] and width_of(lines[-1] + part) > width:
                lines.append(part[1:] if part[0].latex == " " else part)
            else:
                lines[-1] += part
    return lines
