"""The installed wheel's label must be valid SPDX, and cover each library that it carries."""

import importlib.metadata

from packaging.licenses import canonicalize_license_expression

installed = importlib.metadata.distribution("elastica_dg")
label = installed.metadata["License-Expression"]
assert canonicalize_license_expression(label) == label
for file in installed.metadata.get_all("License-File"):
    assert installed.read_text(f"licenses/{file}"), file

index = installed.read_text("licenses/bundled/README.txt").split("\n\n")[1]
for line in index.splitlines():
    assert set(line.split("; ")[1].split(" AND ")) <= set(label.split(" AND ")), line
has_jbig = any(file.name.startswith("libjbig-") for file in installed.files)
assert has_jbig == ("GPL-2.0-or-later" in label)
print(f"The wheel is labelled {label}")
