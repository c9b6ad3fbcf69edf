"""The licence of each library that a wheel may carry. Any other library stops the build.

To add one, read its copyright file, and name the licences of the code that is in the library.
"""

import re
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Terms:
    spdx: tuple[str, ...]
    notice: str = ""  # What the licence wants said, or a user must know, beside its text.


JBIG_NOTICE = """\
libjbig, with which libtiff reads JBIG compression, is under the GNU GPL, version 2 or later.
That does not limit your use of this wheel. If you pass on the wheel, or a program that contains
it, you must do so under the GPL and with the source code. Version 3 applies, as version 2 does not
agree with the Apache licence of other parts. elastica's own source stays under the MIT licence."""

IJG_NOTICE = "This software is based in part on the work of the Independent JPEG Group."

# A header of each library that is compiled in, and so leaves no file in the wheel.
COMPILED_IN = {
    "eigen3/Eigen/Core": Terms(("MPL-2.0",)),
    "nlohmann/json.hpp": Terms(("MIT",)),
    "xxhash.h": Terms(("BSD-2-Clause",)),
}

LIBRARIES = {
    "libLerc": Terms(("Apache-2.0",)),
    "libboost_container": Terms(("BSL-1.0",)),
    "libboost_program_options": Terms(("BSL-1.0",)),
    "libdeflate": Terms(("MIT",)),
    "libfmt": Terms(("MIT",)),
    "libgomp": Terms(("GPL-3.0-or-later WITH GCC-exception-3.1",)),
    "libhwy": Terms(("Apache-2.0",)),
    "libjbig": Terms(("GPL-2.0-or-later",), JBIG_NOTICE),
    "libjpeg": Terms(("IJG", "BSD-3-Clause", "Zlib"), IJG_NOTICE),
    "liblzma": Terms(("0BSD",)),  # Public domain before 5.6. Only xz's tools are under the GPL.
    "libomp": Terms(("Apache-2.0 WITH LLVM-exception",)),
    "libpng16": Terms(("libpng-2.0",)),
    "libsharpyuv": Terms(("BSD-3-Clause",)),
    "libtiff": Terms(("libtiff",)),
    "libwebp": Terms(("BSD-3-Clause",)),
    "libwebpmux": Terms(("BSD-3-Clause",)),
    "libzstd": Terms(("BSD-3-Clause", "MIT")),  # It offers BSD or the GPL, and we take BSD.
    "nanobind": Terms(("BSD-3-Clause", "MIT")),  # MIT is that of its hash map.
}


def terms_of(file: str) -> Terms:
    """`file` is a header of COMPILED_IN, or a library such as libfmt.so.9 or libfmt.12.dylib."""
    terms = COMPILED_IN.get(file) or LIBRARIES.get(re.split(r"[.-]", file)[0])
    if terms is None:
        sys.exit(
            f"error: the wheel would carry {file}, whose licence is not accounted for; "
            "read its copyright file, and add it to make/licence_table.py"
        )
    return terms
