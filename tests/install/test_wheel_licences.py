"""The wheel's licences, on mock folders laid out as Homebrew and the repair tools lay them out."""

import email
import shutil

import pytest
from label_wheel import label_wheel
from licence_table import COMPILED_IN, LIBRARIES
from licence_texts import Package, debian_package, homebrew_package, nanobind_package
from packaging.licenses import canonicalize_license_expression

# For each formula, a library or header, and then the licence files that Homebrew installs.
KEGS = {
    "boost": ["lib/libboost_program_options.dylib"],
    "eigen": ["include/eigen3/Eigen/Core", "COPYING.MPL2"],
    "fmt": ["lib/libfmt.12.0.0.dylib", "LICENSE"],
    "highway": ["lib/libhwy.1.3.0.dylib", "LICENSE"],
    "jpeg-turbo": ["lib/libjpeg.8.3.2.dylib", "LICENSE.md", "share/doc/libjpeg-turbo/README.ijg"],
    "libdeflate": ["lib/libdeflate.0.dylib", "COPYING"],
    "libomp": ["lib/libomp.dylib"],
    "libpng": ["lib/libpng16.16.dylib", "LICENSE"],
    "libtiff": ["lib/libtiff.6.dylib", "LICENSE.md"],
    "nlohmann-json": ["include/nlohmann/json.hpp", "LICENSE.MIT"],
    "webp": ["lib/libwebp.7.1.10.dylib", "COPYING"],
    "xxhash": ["include/xxhash.h", "LICENSE"],
    "xz": ["lib/liblzma.5.dylib", "COPYING"],
    "zstd": ["lib/libzstd.1.5.7.dylib", "LICENSE"],
}


def write(path, text="text"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def any_package(file):
    return Package("package", "somewhere", {"LICENSE": b"text"})


@pytest.fixture
def tree(tmp_path):
    metadata = "Name: a\nLicense-Expression: MIT\nLicense-File: LICENSE\n\nAbout ε.\n"
    write(tmp_path / "tree/a-1.dist-info/METADATA", metadata)
    return tmp_path / "tree"


@pytest.fixture
def from_homebrew(tmp_path, tree):
    """Fills a cellar, bundles its libraries in `tree`, and returns the search for packages."""
    cellar = tmp_path / "Cellar"
    for name, files in KEGS.items():
        for file in [*files, "README.md", "INSTALL_RECEIPT.json"]:
            write(cellar / name / "1.0" / file)
        if files[0].startswith("lib/"):
            write(tree / "a/.dylibs" / files[0].removeprefix("lib/"))
    return lambda file: nanobind_package() if file == "nanobind" else homebrew_package(file, cellar)


def metadata_of(tree):
    return email.message_from_string((tree / "a-1.dist-info/METADATA").read_text("utf-8"))


def bundled_text(tree, file):
    return (tree / "a-1.dist-info/licenses/bundled" / file).read_text("utf-8")


def test_every_formula_gets_a_licence_text(tree, from_homebrew):
    label_wheel(tree, from_homebrew)
    listed = metadata_of(tree).get_all("License-File")
    for name, (_, *licences) in KEGS.items():
        expected = {file.split("/")[-1] for file in licences} or {f"{name}.txt"}
        assert {file.split("/")[-1] for file in listed if f"/{name}/" in file} == expected
    assert "Boost Software License" in bundled_text(tree, "boost/boost.txt")
    assert "LLVM Exceptions" in bundled_text(tree, "libomp/libomp.txt")
    assert "Permission is hereby granted" in bundled_text(tree, "nanobind/LICENSE.robin_map")
    assert "Independent JPEG Group" in bundled_text(tree, "README.txt")
    assert "GPL" not in metadata_of(tree)["License-Expression"]


def test_a_library_without_a_licence_text_stops_the_build(tmp_path, tree, from_homebrew):
    (tmp_path / "Cellar/fmt/1.0/LICENSE").unlink()
    with pytest.raises(SystemExit, match="fmt installed no licence text"):
        label_wheel(tree, from_homebrew)


@pytest.mark.parametrize("file", ["a.libs/libx265-0123abcd.so.199", "a/.dylibs/libx265.215.dylib"])
def test_an_unknown_library_stops_the_build(tree, file):
    write(tree / file)
    with pytest.raises(SystemExit, match=r"libx265.*not accounted for"):
        label_wheel(tree, any_package)


def test_a_gpl_library_shows_in_the_label(tree):
    write(tree / "a.libs/libjbig-0123abcd.so.0")
    label_wheel(tree, any_package)
    label = "MIT AND BSD-2-Clause AND BSD-3-Clause AND GPL-2.0-or-later AND MPL-2.0"
    assert metadata_of(tree).get_all("License-Expression") == [label]
    assert metadata_of(tree).get_payload() == "About ε.\n"
    assert "under the GPL" in bundled_text(tree, "README.txt")


def test_the_table_holds_spdx_identifiers():
    for terms in (LIBRARIES | COMPILED_IN).values():
        for licence in terms.spdx:
            assert canonicalize_license_expression(licence) == licence


@pytest.mark.skipif(not shutil.which("dpkg-query"), reason="needs Debian's packages")
def test_debian_gives_the_shared_text_that_a_copyright_file_names():
    assert {"copyright", "Apache-2.0"} <= set(debian_package("libhwy.so.1").texts)
