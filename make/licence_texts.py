"""Finds the licence texts of an installed library: Debian's, Homebrew's or nanobind's."""

import importlib.metadata
import re
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

# Homebrew keeps a licence only if it is at the top of the sources and has a plain name. Boost's is
# LICENSE_1_0.txt, and some versions of libomp's formula move the sources into a subfolder.
OUR_COPIES = Path(__file__).with_name("licences")


@dataclass(frozen=True)
class Package:
    name: str
    origin: str
    texts: dict[str, bytes]  # By the name of the file.


def read_all(paths: Iterable[Path]) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in paths}


def is_licence(path: Path) -> bool:
    names = ("LICEN", "COPYING", "COPYRIGHT", "NOTICE", "README.IJG")
    return path.is_file() and path.name.upper().startswith(names)


def dpkg_query(*arguments: str) -> str:
    return subprocess.check_output(["dpkg-query", *arguments], text=True).strip()


def debian_package(file: str) -> Package:
    name = dpkg_query("--search", f"*/{file}").split(": ")[0]
    source = dpkg_query("--show", "-f", "${source:Package} ${source:Version}", name)
    name = name.split(":")[0]
    texts = read_all(filter(is_licence, Path("/usr/share/doc", name).glob("*")))
    # A copyright file only names the licences that many packages share.
    notice = texts.get("copyright", b"").decode()
    shared = map(Path, re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notice))
    texts |= read_all(filter(Path.exists, shared))
    return Package(name, f"the source package {source}", texts)


def homebrew_package(file: str, cellar: Path) -> Package:
    found = [*cellar.glob(f"*/*/lib/{file}"), *cellar.glob(f"*/*/include/{file}")]
    if not found:
        sys.exit(f"error: no Homebrew formula has {file}, so its licence is unknown")
    name, version = found[0].relative_to(cellar).parts[:2]
    keg = cellar / name / version
    texts = read_all(filter(is_licence, [*keg.glob("share/doc/*/*"), *keg.iterdir()]))
    texts = texts or read_all(OUR_COPIES.glob(f"{name}.txt"))
    return Package(name, f"the Homebrew formula {name} {version}", texts)


def nanobind_package() -> Package:
    installed = importlib.metadata.distribution("nanobind")
    files = [Path(file.locate()) for file in installed.files or []]
    texts = read_all(filter(is_licence, files))
    # Its hash map has a licence of its own, which is installed only as a header's first comment.
    header = next(file for file in files if file.name == "robin_map.h").read_bytes()
    texts["LICENSE.robin_map"] = header[: header.index(b"*/")] + b"*/\n"
    return Package("nanobind", f"PyPI, {installed.version}", texts)
