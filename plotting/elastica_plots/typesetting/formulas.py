"""The TeX between two dollar signs in a label.

A formula is parsed and written anew, never passed on. So only the commands named here reach LaTeX,
and whatever is accepted can be set by LaTeX, by matplotlib and in HTML alike.
"""

import html
import re
from collections.abc import Iterable
from typing import NamedTuple

from .symbols import COMMANDS, GREEK, RELATIONS, SYMBOLS

_DEEPEST = 5  # Levels of nesting; matplotlib's parser slows down with each.
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_ALIASES = COMMANDS | {
    "%": "%",  # A comment in TeX, so not a symbol.
    "{": "{",
    "}": "}",
    "*": r"\ast",
    "−": "-",
    "~": r"\ ",
    r"\{": r"\lbrace",
    r"\}": r"\rbrace",
    r"\|": r"\Vert",
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\ne": r"\neq",
    r"\lvert": r"\vert",
    r"\rvert": r"\vert",
    r"\lVert": r"\Vert",
    r"\rVert": r"\Vert",
    r"\tfrac": r"\frac",
    r"\dfrac": r"\frac",
    r"\overline": r"\bar",
    r"\widehat": r"\hat",
    r"\widetilde": r"\tilde",
    r"\operatorname": r"\mathrm",
    r"\textrm": r"\text",
}
_IGNORED = (r"\left", r"\right", r"\big", r"\Big", r"\!")  # They only adjust sizes and spaces.
_SPACES = (r"\,", r"\;", r"\ ", r"\quad")
_FUNCTIONS = re.compile(r"\\(min|max|inf|sup|lim|arg|log|ln|exp|sin|cos|tan|det)")
_ACCENTS = {
    r"\bar": "\u0304",
    r"\hat": "\u0302",
    r"\tilde": "\u0303",
    r"\dot": "\u0307",
    r"\vec": "\u20d7",
}
_FONTS = {r"\mathrm": "", r"\text": "", r"\mathsf": "", r"\mathbf": "b", r"\mathit": "i"}


class Formula(NamedTuple):
    tex: str
    html: str  # With the few tags that plotly also reads.
    plain: str


def _sign(tex: str, shown: str, tag: str = "") -> Formula:
    escaped = html.escape(shown, quote=False)
    return Formula(tex, f"<{tag}>{escaped}</{tag}>" if tag else escaped, shown)


def _joined(parts: Iterable[Formula]) -> Formula:
    tex = markup = plain = ""
    for part in parts:
        ends_in_command = re.search(r"\\[a-zA-Z]+$", tex) and part.tex[:1].isalnum()
        tex += " " + part.tex if ends_in_command else part.tex
        markup += part.html
        plain += part.plain
    return Formula(tex, markup, plain)


def _bracketed(part: Formula) -> Formula:
    """For the forms that set a fraction or a root on one line."""
    if len(part.plain) == 1 or part.plain.isdigit():
        return part
    return Formula(part.tex, f"({part.html})", f"({part.plain})")


class _Parser:
    def __init__(self, source: str) -> None:
        tokens = (_ALIASES.get(token, token) for token in _TOKEN.findall(source))
        self._tokens = [token for token in tokens if token not in _IGNORED][::-1]

    def _peek(self) -> str:
        while self._tokens and self._tokens[-1] == " ":
            self._tokens.pop()
        return self._tokens[-1] if self._tokens else ""

    def _take(self) -> str:
        return self._tokens.pop() if self._peek() else ""

    def sequence(self, end: str, depth: int, font: str) -> Formula:
        parts = []
        while True:
            if font == r"\text" and self._tokens[-1:] == [" "]:
                parts.append(_sign(r"\ ", " "))
            if self._peek() == end:
                self._take()
                return _joined(parts)
            parts.append(self._with_scripts(depth, font))

    def _with_scripts(self, depth: int, font: str) -> Formula:
        parts = [_sign("{}", "") if self._peek() in ("_", "^") else self._atom(depth, font)]
        unused = {"_": "sub", "^": "sup"}
        while (mark := next((t for t in self._tokens[::-1] if t != " "), "")) in ("_", "^"):
            if mark not in unused:
                raise ValueError(f"a second {mark}")
            tag = unused.pop(self._take())
            script = self._argument(depth, font)
            markup, plain = f"<{tag}>{script.html}</{tag}>", mark + _bracketed(script).plain
            parts.append(Formula(f"{mark}{{{script.tex}}}", markup, plain))
        return _joined(parts)

    def _argument(self, depth: int, font: str) -> Formula:
        if depth >= _DEEPEST:
            raise ValueError("nested too deeply")
        if self._peek() == "{":
            self._take()
            inner = self.sequence("}", depth + 1, font)
        else:
            inner = self._atom(depth + 1, font)
        if not inner.plain.strip():
            raise ValueError("an empty argument")
        return inner

    def _atom(self, depth: int, font: str) -> Formula:
        if self._peek() == "{":
            inner = self._argument(depth, font)
            return inner._replace(tex=f"{{{inner.tex}}}")
        token = self._take()
        if token in _FONTS or token == r"\mathcal":
            inner = self._argument(depth, token)
            command = r"\mathrm" if token == r"\text" else token
            return inner._replace(tex=f"{command}{{{inner.tex}}}")
        if token in _ACCENTS:
            inner, accent = self._argument(depth, font), _ACCENTS[token]
            markup = re.sub(r"((?:</\w+>)*)$", accent + r"\1", inner.html, count=1)
            return Formula(f"{{{token}{{{inner.tex}}}}}", markup, inner.plain + accent)
        if token == r"\sqrt" and self._peek() != "[":
            inner = _bracketed(self._argument(depth, font))
            return Formula(rf"\sqrt{{{inner.tex}}}", "√" + inner.html, "√" + inner.plain)
        if token == r"\frac":
            over, under = (_bracketed(self._argument(depth, font)) for _ in range(2))
            tex = rf"\frac{{{over.tex}}}{{{under.tex}}}"
            return Formula(tex, f"{over.html}/{under.html}", f"{over.plain}/{under.plain}")
        return _symbol(token, font)


def _symbol(token: str, font: str) -> Formula:
    if font == r"\mathcal" and not re.fullmatch("[A-Z]", token):
        raise ValueError("TeX has only capitals in this font")
    if re.fullmatch("[a-zA-Z]", token):
        return _sign(token, token, _FONTS.get(font, "i"))
    if token in GREEK:
        return _sign(token, GREEK[token], "i" if token.islower() else "")
    if token in RELATIONS or token in ("=", "<", ">"):
        return _sign(token, f" {RELATIONS.get(token, token)} ")
    if token in SYMBOLS:
        return _sign(token, SYMBOLS[token])
    if _FUNCTIONS.fullmatch(token):
        return _sign(token, token[1:] + " ")
    if token in _SPACES:
        return _sign(token, " ")
    if token == "'":
        return _sign(r"{{}^{\prime}}", "′")
    if re.fullmatch(r"[-+0-9.,:;!?/()\[\]]", token):
        return _sign(token, token.replace("-", "−"))
    raise ValueError(f"'{token}' is not known")


def parse_formula(source: str) -> Formula | None:
    """None if it is malformed, or has a command that is not known here."""
    try:
        formula = _Parser(source).sequence("", 0, "")
    except ValueError:
        return None
    return formula if formula.plain.strip() else None
