"""No copy of the old picture survives in the metadata."""

import base64
import io
import struct
from pathlib import Path

import pytest
import tifffile
from picture_files import photograph, random_picture, tags_of
from PIL import Image, PngImagePlugin


def preview(kind="JPEG"):
    file = io.BytesIO()
    Image.fromarray(photograph()).save(file, kind)
    return file.getvalue()


CODED = base64.b64encode(preview()).decode()
KEPT = "<xmp:Rating>4</xmp:Rating><!-- <xmp:Thumbnails> --><dc:title>Qk</dc:title>"
DEPTH_SCHEMA = ' xmlns:d="http://ns.google.com/photos/1.0/depthmap/"'
XMP_SEGMENT = b"http://ns.adobe.com/xap/1.0/\0"


def xmp(attributes="", elements=""):
    description = f"<rdf:Description{DEPTH_SCHEMA} {attributes}>{elements}{KEPT}</rdf:Description>"
    return f"<x:xmpmeta><rdf:RDF>{description}</rdf:RDF></x:xmpmeta>".encode()


def save_with_xmp(name, packet):
    text = PngImagePlugin.PngInfo()
    text.add_itxt("XML:com.adobe.xmp", packet.decode(), zip=True)
    random_picture().save(name, xmp=packet, pnginfo=text, tiffinfo={700: packet})


def save_with_segments(name, *segments):
    random_picture().save(name)
    added = b"".join(
        struct.pack(">BBH", 0xFF, 0xE0 + app, len(content) + 2) + content
        for app, content in segments
    )
    Path(name).write_bytes(b"\xff\xd8" + added + Path(name).read_bytes()[2:])


def xmp_of(name):
    with Image.open(name) as picture:
        return picture.info["xmp"]


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize(
    "packet",
    [
        xmp("", f"<xmp:Thumbnails><rdf:li><g:image>{CODED}</g:image></rdf:li></xmp:Thumbnails>"),
        xmp("", f"<xap:Thumbnails><rdf:li xapGImg:image='{CODED}'/></xap:Thumbnails>"),
        xmp(f'GImage:Data="{CODED}"'),
        xmp('d:Data="AAAA"'),
        xmp("", f"<any:Name>\n {CODED[:76]}&#xA;{CODED[76:]}</any:Name>"),
        xmp(f'any:Name = "{base64.b64encode(preview("PNG")).decode()}"'),
    ],
    ids=["element", "attribute", "GImage", "GDepth", "unknown JPEG", "unknown PNG"],
)
def test_pictures_are_cut_out_of_xmp(copy, suffix, packet):
    save_with_xmp(f"in.{suffix}", packet)
    assert "in the XMP" in copy(f"in.{suffix}", f"out.{suffix}")
    assert xmp_of(f"out.{suffix}") == xmp()


def extension(packet):
    head = b"http://ns.adobe.com/xmp/extension/\0" + b"A" * 32
    return [
        (1, head + struct.pack(">II", len(packet), at) + packet[at : at + 50])
        for at in reversed(range(0, len(packet), 50))
    ]


def test_extended_xmp_goes_if_it_holds_a_picture(copy, refusal):
    main = xmp(f'xmpNote:HasExtendedXMP="{"A" * 32}"')
    save_with_segments("in.jpg", (1, XMP_SEGMENT + main), *extension(xmp(f'd:Data="{CODED}"')))
    assert "the extended XMP" in copy("in.jpg", "out.jpg")
    assert b"xmp/extension" not in Path("out.jpg").read_bytes()
    assert xmp_of("out.jpg") == xmp()
    assert "would destroy the depth map" in refusal("in.jpg", "in.jpg")

    save_with_segments("in.jpg", (1, XMP_SEGMENT + main), *extension(xmp()))
    assert copy("in.jpg", "out.jpg") == ""
    assert all(content in Path("out.jpg").read_bytes() for _, content in extension(xmp()))


def test_a_preview_in_a_makers_segments(copy):
    save_with_segments("in.jpg", (3, b"Maker" + preview()[:500]), (3, preview()[500:]), (5, b"own"))
    assert "APP3" in copy("in.jpg", "out.jpg")
    with Image.open("out.jpg") as written:
        assert written.applist[1:] == [("APP5", b"own")]


def test_a_preview_in_a_makers_note_or_a_private_tag_is_blanked(copy):
    note, blanked = (b"before" + part + b"after" for part in (preview(), bytes(len(preview()))))
    exif = Image.Exif()
    exif[34665] = {37500: note}
    random_picture().save("in.jpg", exif=exif)
    assert "the preview" in copy("in.jpg", "out.jpg")
    with Image.open("out.jpg") as written:
        assert written.getexif().get_ifd(34665)[37500] == blanked
    tifffile.imwrite("in.tif", photograph(), extratags=[(65001, "B", 0, note, True)])
    assert "the preview" in copy("in.tif", "out.tif")
    assert tags_of("out.tif")[65001] == blanked


def test_a_preview_that_is_cut_short_takes_no_other_tag_with_it(copy):
    exif = Image.Exif()
    exif[34665] = {37500: preview()[:-20], 42036: "A lens"}
    random_picture().save("in.jpg", exif=exif)
    copy("in.jpg", "out.jpg")
    with Image.open("out.jpg") as written:
        assert written.getexif().get_ifd(34665) == {
            37500: bytes(len(preview()) - 20),
            42036: "A lens",
        }


def test_an_uncompressed_thumbnail_in_exif_is_blanked(copy):
    file = io.BytesIO()
    tifffile.imwrite(file, [photograph(8, 8) * 0, photograph(8, 8)])
    random_picture().save("in.jpg", exif=b"Exif\0\0" + file.getvalue())
    assert "the thumbnail" in copy("in.jpg", "out.jpg")
    assert photograph(8, 8).tobytes() not in Path("out.jpg").read_bytes()


def test_xmp_in_a_pngs_raw_profile(copy):
    packet = xmp(f'xmpGImg:image="{CODED}"')
    text = PngImagePlugin.PngInfo()
    text.add_text("Raw profile type xmp", f"\nxmp\n{len(packet):8}\n{packet.hex()}\n", zip=True)
    random_picture().save("in.png", pnginfo=text)
    assert "the preview" in copy("in.png", "out.png")
    with Image.open("out.png") as written:
        name, size, digits = written.text["Raw profile type xmp"].split(maxsplit=2)
    assert (name, int(size)) == ("xmp", len(packet))
    assert bytes.fromhex(digits).replace(b" ", b"") == xmp().replace(b" ", b"")
