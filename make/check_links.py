"""Checks that each relative link in the given Markdown files leads to a file, and to a heading.

Any other file is searched for paths of the manual's pages, as comments and messages have them.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

FENCED = re.compile(r"^ *```.*?^ *```", re.DOTALL | re.MULTILINE)
LINK = re.compile(r"(?<!\\)\]\(([^)\s]+)\)")
PAGE = re.compile(r"(?<![\w/.])docs/[\w/-]+\.md(?:#[\w-]+)?")


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives to the headings."""
    names: set[str] = set()
    text = FENCED.sub("", page.read_text(encoding="utf-8"))
    for heading in re.findall(r"^#+ (.*)", text, re.MULTILINE):
        words = LINK.sub("", heading).strip().lower()
        name = first = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        repeats = 0
        while name in names:
            repeats += 1
            name = f"{first}-{repeats}"
        names.add(name)
    return names


def faults(file: Path) -> Iterator[str]:
    text = file.read_text(encoding="utf-8")
    if file.suffix == ".md":
        folder, links = file.parent, LINK.findall(re.sub(r"`[^`\n]*`", "", FENCED.sub("", text)))
    else:
        folder, links = Path(), PAGE.findall(text)
    for link in links:
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = folder / path if path else file
        if not target.exists():
            yield f"{file}: {link}: there is no such file"
        elif anchor and target.suffix == ".md" and anchor not in anchors(target):
            yield f"{file}: {link}: there is no such heading"


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or None)
