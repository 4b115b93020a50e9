import pytest
from hypothesis import given
from hypothesis import strategies as st

from dimtol.dxf.format_codes import canonical, decode_mtext, decode_typed, text_line, tolerance_rows


@pytest.mark.parametrize(
    ("raw", "shown"),
    [
        (r"25\S0^ -0.2;", "25⟦0^-0.2⟧"),
        (r"43\S0^-0.2;", "43⟦0^-0.2⟧"),
        (r"%%C60{\H0.7x;\S0.010^;}", "Ø60⟦0.010^⟧"),
        (r"287.5{\H0.7x;\S  0^-0.072;}", "287.5⟦0^-0.072⟧"),
        (r"52\SH7/g6;", "52⟦H7/g6⟧"),
        (r"52\SH7^Js6;", "52⟦H7^Js6⟧"),
        (r"1\S1#4;", "1⟦1/4⟧"),
        (r"1\S+1\/64^ -0;", "1⟦+1/64^-0⟧"),
        (r"8\S^;", "8"),
        (r"{\H7.0;30}", "30"),
        (r"\A1;{\C3;\W0.8;1}{\fArial|b0|i0;2.5}", "12.5"),
        (r"1138{\H0.5x;-2}", "1138 -2"),
        (r"\fAIGDT|b0|i0;\H2.5;\ln\fArial;25 h6", "Ø25 h6"),
        (r"{\Fgdt.shx;n}25 n6", "Ø25 n6"),
        (r"{\Famgdtans|c0;\{}", "Ⓔ"),
        (r"{\fSymbol|b0|i0|c2|p18;f}20 f7", "φ20 f7"),
        ("{\\fAIGDT;\uf06e}20", "Ø20"),
        (r"\U+22058.5", "∅8.5"),
        (r"\U+D83D\U+DD27 \U+D83D", "🔧 \ufffd"),
        (r"\M+5A6D530", "φ30"),
        (r"45%%d%%p1%%D %%177 50%%%", "45°±1° ± 50%"),
        (r"40 h6\Xground\P\Pall over^Jtwice", "40 h6\nground\nall over\ntwice"),
        (r"10\~P9^Ia\\b \{c\}", "10 P9  a\\b {c}"),
        (r"\pxqc;\L20\l", "20"),
    ],
)
def test_mtext_codes(raw, shown):
    assert decode_mtext(raw) == shown


def test_the_styles_font_holds_until_another_is_named():
    assert decode_mtext(r"j{\fArial;j}j", "aigdt") == "⌖j⌖"


def test_plain_text_knows_no_mtext_codes():
    line = text_line(r"%%u%%c20\P{a}")
    assert canonical([line]) == r"Ø20\P{a}"
    assert line[0].underlined


def test_tolerance_rows_drop_empty_cells():
    raw = r"{\Fgdt;j}%%v{\Fgdt;n}0.1{\Fgdt;m}%%v%%vA%%vB-C%%v^J%%vD%%v%%v"
    assert tolerance_rows(raw) == (("⌖", "Ø0.1Ⓜ", "A", "B-C"), ("D",))
    assert decode_typed(raw) == "⌖|Ø0.1Ⓜ|A|B-C\nD"


PIECES = [*"\\{};^/#~%xX.-0 ", "\\S", "\\H", "\\f", "\\U+", "\\M+1", "%%", "%%v", "D800", "1e999", "nan", "gdt", "^J"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3)).map("".join))
def test_any_string_decodes_to_text_that_can_be_written(raw):
    assert decode_typed(raw).encode("utf-8").decode("utf-8") == decode_typed(raw)
