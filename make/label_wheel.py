"""Gives an unpacked wheel the licence texts and the licence label of all that it carries."""

import re
import sys
from collections.abc import Callable
from pathlib import Path

from licence_table import COMPILED_IN, terms_of
from licence_texts import Package


def bundled_libraries(tree: Path) -> list[str]:
    """The files' names, without the hash that auditwheel adds."""
    libraries = [*tree.glob("*.libs/*"), *tree.glob("**/*.dylibs/*")]
    return [re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name) for library in libraries]


def extend_metadata(metadata: Path, licences: set[str], files: list[str]) -> None:
    text = metadata.read_text("utf-8")
    label = re.search(r"^License-Expression: (.*)\n", text, re.MULTILINE)
    if label is None:
        sys.exit(f"error: {metadata} has no License-Expression to extend")
    own = label[1].split(" AND ")
    lines = [f"License-Expression: {' AND '.join(own + sorted(licences - set(own)))}\n"]
    lines += [f"License-File: {file}\n" for file in files]
    metadata.write_text(text[: label.start()] + "".join(lines) + text[label.end() :], "utf-8")


def label_wheel(tree: Path, package_of: Callable[[str], Package]) -> None:
    """Ends the program if a library has no entry in licence_table.py, or no licence text."""
    files = sorted({*bundled_libraries(tree), *COMPILED_IN, "nanobind"})
    terms = {file: terms_of(file) for file in files}

    (info,) = tree.glob("*.dist-info")
    folder = info / "licenses" / "bundled"
    index = [
        "This wheel carries the libraries below. Each line names a file, its licence, the folder",
        "here that holds the licence's text, and where to get the source code.",
        "",
    ]
    for file in files:
        package = package_of(file)
        if not package.texts:
            sys.exit(
                f"error: {package.name} installed no licence text, so {file} cannot be bundled; "
                f"for Homebrew, add the text as make/licences/{package.name}.txt"
            )
        (folder / package.name).mkdir(parents=True, exist_ok=True)
        for name, text in package.texts.items():
            (folder / package.name / name).write_bytes(text)
        index.append(f"{file}; {' AND '.join(terms[file].spdx)}; {package.name}/; {package.origin}")
    index += [f"\n{each.notice}" for each in terms.values() if each.notice]
    (folder / "README.txt").write_text("\n".join(index) + "\n", "utf-8")

    texts = [path.relative_to(folder.parent) for path in folder.rglob("*") if path.is_file()]
    licences = {licence for each in terms.values() for licence in each.spdx}
    extend_metadata(info / "METADATA", licences, sorted(map(str, texts)))
