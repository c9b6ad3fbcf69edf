"""A restored OME-TIFF never sends its reader to the pixels that it was made from."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tifffile
from picture_files import noisy, photograph, tags_of

OWN, OTHER = (f"urn:uuid:{digit * 8}-0000-0000-0000-000000000000" for digit in "ab")
NOISY = noisy(np.stack([photograph()] * 2), 20)


def planes(first, name=None, uuid=OWN):
    link = f"<UUID FileName='{name}'>\n{uuid}\n</UUID>" if name else f"<UUID>{uuid}</UUID>"
    return f'<TiffData FirstZ="{first}" IFD="0" PlaneCount="2">{link}</TiffData>'


def image(content, depth=2):
    return (
        '<Image ID="Image:0" Name="a > b"><Pixels ID="Pixels:0" DimensionOrder="XYZCT" '
        f'Type="uint8" SizeX="64" SizeY="48" SizeZ="{depth}" SizeC="1" SizeT="1" '
        f'PhysicalSizeX="0.2"><Channel ID="Channel:0:0" SamplesPerPixel="1"/>{content}</Pixels>'
        "</Image>"
    )


def write_ome(name, content, uuid=OWN):
    identity = f' UUID="{uuid}"' if uuid else ""
    xml = (
        '<?xml version="1.0"?><!-- <UUID> -->'
        f'<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06"{identity}>{content}</OME>'
    )
    tifffile.imwrite(name, NOISY, description=xml, metadata=None, ome=False)
    return xml


@pytest.mark.parametrize(
    ("name", "uuid"),
    [("in.ome.tif", OWN), ("in.ome.tif", None), ("renamed.ome.tif", OWN), (None, OWN)],
)
def test_a_single_file_loses_its_links_and_keeps_the_rest(elastica, name, uuid):
    write_ome("in.ome.tif", image(planes(0, name)), uuid)
    assert "dropped" not in elastica("denoise in.ome.tif out.ome.tif --sigma 0.08").stderr
    description = tags_of("out.ome.tif")[270]
    assert "urn:uuid" not in description
    assert "FileName" not in description
    pixels = ElementTree.fromstring(description)[0][0]
    assert (pixels.get("PhysicalSizeX"), pixels[1].get("PlaneCount")) == ("0.2", "2")
    with tifffile.TiffFile("out.ome.tif") as file:
        assert file.series[0].kind == "ome"
        np.testing.assert_array_equal(file.asarray(), file.asarray(key=[0, 1]))
        assert (file.asarray() != NOISY).any()


@pytest.mark.parametrize(
    "content",
    [
        image(planes(0, "in.ome.tif") + planes(2, "other.ome.tif", OTHER), 4),
        image(planes(0) + planes(2, uuid=OTHER), 4),
        f'<BinaryOnly MetadataFile="set.companion.ome" UUID="{OTHER}"/>',
    ],
    ids=["by name", "by UUID", "companion"],
)
def test_one_of_a_set_keeps_its_description_only_under_its_name(copy, content):
    xml = write_ome("in.ome.tif", content)
    assert "dropped the OME description of a set" in copy("in.ome.tif", "out.ome.tif")
    assert 270 not in tags_of("out.ome.tif")
    np.testing.assert_array_equal(tifffile.imread("out.ome.tif"), NOISY)
    Path("restored").mkdir()
    for target in ["restored/in.ome.tif", "in.ome.tif"]:
        assert copy("in.ome.tif", target) == ""
        assert tags_of(target)[270] == xml


def test_copies_and_checksums_of_the_old_pixels_are_dropped(copy):
    inside = "<TiffData/><BinData>AAAA</BinData><Plane><HashSHA1>01</HashSHA1></Plane>"
    write_ome("in.ome.tif", image(inside), None)
    assert "old pixels" in copy("in.ome.tif", "out.ome.tif")
    assert "<TiffData/><Plane></Plane>" in tags_of("out.ome.tif")[270]
