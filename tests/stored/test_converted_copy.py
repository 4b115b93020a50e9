"""A DXF that dimtol made of a DWG, with two losses marked in it. Later releases must still report them."""

from pathlib import Path

from drafting import sheet_of


def test_what_the_conversion_lost_is_still_reported():
    sheet = sheet_of((Path(__file__).parent / "v2-converted" / "converted.dxf").read_bytes())
    assert [text.text for text in sheet.texts] == ["Ø20 H7"]
    assert [what for what, _ in sheet.opaque] == [
        "DWG object of the type ACMFCFRAME",
        "part of the DWG that the converter had to skip",
    ]
