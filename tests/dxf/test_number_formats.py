"""Ways in which a dimension style prints a number that would be misread as it stands."""

import pytest
from drafting import add_dimension, new_drawing, sheet_of

from dimtol.dxf.format_codes import canonical, decode_mtext, text_line


def printed(doc, entity, stored):
    """The dimension as it is read when its block holds `stored`."""
    for text in doc.blocks[entity.dxf.geometry].query("MTEXT"):
        text.text = stored
    return sheet_of(doc).dimensions[0]


TOLERANCED = {"dimtol": 1, "dimtp": 0.1, "dimtm": 0.2}


@pytest.mark.parametrize(
    ("length", "typed", "style", "stored", "expected"),
    [
        (10, "<>", {"dimlunit": 6}, "", "10"),
        (3.62, "<>,5", {}, "4,5", "4,5"),
        (2500, "<>", {"dimlunit": 6}, "2.500", "2500"),
        (2500.5, "<>", {"dimlunit": 6}, "2,500.5", "2500.5"),
        (2.5, "<>", {"dimlunit": 6}, "2.500", "2.500"),
        (1500, "<>", {"dimlunit": 1}, "1.50E+03", "1500"),
        (32, "<>", {**TOLERANCED, "dimpost": "<> H7"}, r"32 H7\S+0.1 H7^ -0.2 H7;", "32 H7⟦+0.1^-0.2⟧"),
        (32, "<>", {**TOLERANCED, "dimtm": 0.1, "dimpost": "<>mm"}, "32mm%%p0.1mm", "32mm±0.1"),
        (12, "<>,008", {**TOLERANCED, "dimtp": 0, "dimtm": 1e-7}, r"12\S0^ -0;,008", "12⟦0^-0,008⟧"),
        (13, r"<>\P<stack size=0.2> <stack size=5>6x", {}, r"13\P6x", "13\n6x"),
    ],
)
def test_lengths(length, typed, style, stored, expected):
    doc = new_drawing()
    dimension = printed(doc, add_dimension(doc.modelspace(), length, typed, **style), stored)
    assert (dimension.text, dimension.rebuilt_text) == (expected, "")


@pytest.mark.parametrize(
    ("unit", "stored", "expected"),
    [(2, "100g", "90°"), (2, "", "90°"), (2, "100g%%p0.5g", "90°±0.45°"), (3, "1.571r", "90.01°"), (0, "90°", "90°")],
)
def test_angles_are_given_in_degrees(unit, stored, expected):
    doc = new_drawing()
    style = doc.modelspace().add_angular_dim_cra((0, 0), 20, 0, 90, 5, dimstyle="ISO", override={"dimaunit": unit})
    style.render()
    assert printed(doc, style.dimension, stored).text == expected


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        (r"20{\L+}0.05", "20±0.05"),
        (r"20\L+\l0.05", "20±0.05"),
        (r"\L20{\H0.7x;+}0.05", "20 +0.05"),
        (r"20 h6{\fAIGDT;É}{\fAIGDT;È}", "20 h6(GX)(GG)"),
        ("20<STACK size=1>+0.1<OVER>-0.2</STACK>", "20⟦+0.1^-0.2⟧"),
        ("a < b > c", "a < b > c"),
    ],
)
def test_signs(raw, expected):
    assert decode_mtext(raw) == expected


def test_an_underlined_plus_in_a_single_line():
    (run,) = line = text_line("20%%u+%%u0.05")
    assert (canonical([line]), run.underlined) == ("20±0.05", False)


@pytest.mark.parametrize(("style", "one_sided"), [({"dimse1": 1, "dimsd1": 1}, True), ({"dimse1": 1}, False)])
def test_a_dimension_with_one_end_switched_off(style, one_sided):
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30, **style)
    assert sheet_of(doc).dimensions[0].one_sided is one_sided
