"""Callouts as drafters of many countries word them: what is read, what is unsure, and what is kept whole."""

from decimal import Decimal

import pytest

from dimtol.model.errors import NotationError
from dimtol.model.sheet import Units
from dimtol.notation.sizes.designations import DesignationError
from dimtol.notation.sizes.size_parser import designation_in, parse_sizes
from dimtol.resolve.size_limits import resolve_sizes

SURE = """
Kanten gebrochen max. 0,3                  | 0,3 max
Mindestwandstärke 2,5                      | 2,5 min
M6 Gewindetiefe min. 12                    | M6; ↧12 min
Sicherungsringnut 1,3 H13                  | 1,3 H13
4 Langlöcher 9x20                          | 4× 9; 4× 20
20 +2 Zehntel                              | 20 +0.2 mm/0
profondeur mini 8                          | ↧8 min
25 plus ou moins 0,1                       | 25 ±0,1
3 trous à 120° sur Ø60                     | 3× 120°; Ø60
n°2 smussi 1x45°                           | 2× 1×45°
M12 passo 1,5 6H                           | M12×1,5-6H
Ø40 rettificato h6                         | Ø40 h6
como máximo 0,5                            | 0,5 max
rebaixo Ø14 x 8 prof.                      | Ø14; ↧8
Ø24 - 4 stuks                              | 4× Ø24
kilspår 8x4                                | 8; 4
rozwiercić do Ø10                          | Ø10
0,2 až 0,4                                 | 0,2~0,4
največ 0,6                                 | 0,6 max
најмање 12                                 | 12 min
M8 adâncime 16                             | M8; ↧16
2 ile 3 arası                              | 2~3
Ø 13 * 6 отв.                              | 6× Ø13
d-8x36H7/e8x40H12/a11x7D9/f8               | 36 H7/e8; 40 H12/a11; 7 D9/f8
не більше 0,5                              | 0,5 max
6-Φ9通孔 锪平Φ18                           | 6× Ø9; 6× Ø18
10以上12以下                               | 10~12
4-5.5ｷﾘ                                    | 4× Ø5.5
장공 9x20                                  | 9; 20
0.5 (MAX)                                  | 0.5 max
Ø8 MIN DEPTH 12                            | Ø8; ↧12 min
Ø12 MIN ↧5                                 | Ø12 min; ↧5
Ø6 (x4)                                    | 4× Ø6
Ø int. 20                                  | Ø20
36 oberes Abmaß +0,2 unteres Abmaß 0       | 36 +0,2/0
3 NOS Ø10                                  | 3× Ø10
25 BOTH ENDS                               | 25
25 - 2 ENDS                                | 2× 25
Ø24 x 4 HOLES                              | 4× Ø24
Ø3.4 THRU ⌴ Ø6.5 ↧3 TYP 4 PLCS             | 4× Ø3.4; 4× Ø6.5; 4× ↧3
4X Ø6.8 ↧20 M8 ↧16 ON Ø50 PCD              | 4× Ø6.8; 4× ↧20; 4× M8; 4× ↧16; Ø50
Ø100 ⌴Ø30                                  | Ø100; Ø30
1x45° ±0.2                                 | 1 ±0.2×45°
5/16-18 X .75 DP                           | 5/16-18; ↧.75
7/16"-20 threads                           | 7/16"-20
3/4" THREAD                                | 3/4" THREAD
12-28 TAP                                  | 12-28
.75-10 THD                                 | .75-10
5/16 X 18 TAP                              | 5/16 X 18
3/8-16 X 1/2 THREAD                        | 3/8-16; 1/2
M12 - 6 H                                  | M12-6H
M20 [6g]                                   | M20-6g
Ø6 ↧10 H7                                  | Ø6 H7; ↧10
Ø11 ↧7 H13                                 | Ø11; ↧7 H13
HOLE 7x15                                  | 7; 15
Ø120-6 穴                                  | 6× Ø120
Lmin=80                                    | 80 min
Rmin 4                                     | R4 min
30 ±3/10 mm                                | 30 ±0.3
30 ±15 ㎛                                  | 30 ±15 µm
R1 ±0.2 ALLOWED                            | R1 ±0.2
62_Outline                                 | 62
30 INC. PAINT                              | 30
30 ±0.2 GAGE LENGTH                        | 30 ±0.2
8 MINI USB                                 | 8
20'den az                                  | 20 max
Ø4 unter 30°                               | Ø4; 30°
18 W/PCB                                   | 18
M8 DIN 13-6H                               | M8-6H
M8 CLASS 6H                                | M8-6H
Ø30 ISO 286 H7                             | Ø30 H7
Ø25 H7 (GX)                                | Ø25 H7
Ø25 (GG) ±0.1                              | Ø25 ±0.1
Ø32 H7⟦+0.025 H7^0 H7⟧                     | Ø32 H7 (+0.025/0)
⟦35.1^34.8⟧ mm                             | 35.1/34.8 mm
Ø46+0.4^-0.7                               | Ø46 +0.4/-0.7
12 - 0.1 DEEP                              | ↧12 0/-0.1
100-2+0.25                                 | 100 -2/+0.25
4-M6▽10                                    | 4× M6; 4× ↧10
8XM3X5                                     | 8× M3; 8× ↧5
4*C60                                      | 4× C60
t8                                         | 8
50W x 100L                                 | 50; 100
60,5 M6 tapped hole                        | 60,5; M6
Ø5 M6                                      | Ø5; M6
10≤L≤12                                    | 10~12
"""


@pytest.mark.parametrize(
    ("text", "expected"), [tuple(map(str.strip, row.split("|"))) for row in SURE.strip().splitlines()]
)
def test_a_wording_is_read_without_doubt(text, expected):
    callouts = parse_sizes(text)
    assert ("; ".join(callout.text for callout in callouts), callouts[0].doubt) == (expected, "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("R0,5 daugiausia", "daugiausia"),
        ("R0,8 zulässig", "zulässig"),
        ("60 WITHOUT TOLERANCE", "TOLERANCE"),
        ("60 ISO 2768-c", "ISO 2768-c"),
        ("Ø.375 BEARING FIT", "FIT"),
        ("30 POL", "POL"),
        ("sotto 16", "sotto"),
        ("FROM 16", "FROM"),
        ("16 OVER", "OVER"),
        ("Ø8 THRU 15", "15"),
        ("Ø44 GRIND 0.02-0.05", "0.02-0.05"),
        ("Ø44 Übermaß", "Übermaß"),
        ("Ø25 S235JR", "S235JR"),
        ("30 ±0.1/g6", "g6"),
        ("25 FROM REF FACE", "REF"),
        ("3 TAPPED M6", "3"),
        ("Ø.250 PRESS FIT", "PRESS FIT"),
        ("~120", "~"),
        ("25 aprox.", "aprox."),
        ("Ø20 KNURL h6", "h6"),
        ("Ø72 l0", "l0"),
        ("25 ±5 k", "k"),
        ("Ø5 (SEE 4)", "4"),
    ],
)
def test_what_is_not_understood_is_named(text, doubt):
    assert {callout.doubt for callout in parse_sizes(text)} == {doubt}


def test_the_measured_size_is_kept_beside_a_number_that_is_not_understood():
    (callout,) = parse_sizes("2 lỗ R10", measured=Decimal(10))
    assert (callout.text, callout.doubt) == ("R10", "2")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("25-2+0.5", ("25 -2/+0.5", "25× 2 +0.5/0")),
        ("4-2.5", ("4 0/-2.5", "4× 2.5")),
        ("Ø10-20", ("the range Ø10-20", "Ø10 with ↧20")),
        ("60,5 M6", ("60,5 M6", "60,5 with M6")),
        ("stępić do R0,5", ("R0,5 max", "R0,5")),
        ("FLAT 6x20", ("6× 20", "6 with 20")),
    ],
)
def test_two_readings_that_nothing_decides_are_both_named(text, readings):
    with pytest.raises(NotationError) as caught:
        parse_sizes(text)
    assert sorted(caught.value.reason.removeprefix("this could be ").split(", or ")) == sorted(readings)


@pytest.mark.parametrize("text", ["chaflán de 3 a 45°", "60 +12/10", "2'400 ±1", "Ø5.5 SEAT 10 x 5"])
def test_a_text_that_reads_well_in_two_ways_is_refused(text):
    with pytest.raises(NotationError, match="could be"):
        parse_sizes(text)


@pytest.mark.parametrize(
    "text",
    [
        "A 10x8x50",
        "DIN 509 - F 0,8 x 0,3",
        "E0,4x0,2",
        "中心孔B2.5/8",
        "96 DP DIAMOND KNURL",
        "W 40x2x30x18x8f DIN 5480",
        "Рифление сетчатое 1,0 ГОСТ 21474-75",
        "8x7x40 DIN 6885",
    ],
)
def test_a_designation_is_kept_whole(text):
    assert designation_in(text) == text
    with pytest.raises(DesignationError):
        parse_sizes(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Ø20 h6 DIN 332-A2.5", "DIN 332-A2.5"), ("ISO 2768-m", ""), ("Nut 8x4 DIN 6885", ""), ("25 ±", "")],
)
def test_the_designation_that_a_text_holds(text, expected):
    assert designation_in(text) == expected


@pytest.mark.parametrize("text", ["1.250 RC3", "Helicoil M8x12", "M8-6H STI", '1/2" G', ".375 STOCK"])
def test_no_number_of_these_is_left_to_the_general_tolerance(text):
    for size in resolve_sizes(text, Units.MM):
        is_free = size.source == "none" and not size.callout.toleranced and not size.thread
        assert (size.lower_limit, size.upper_limit, is_free) == (None, None, False)


@pytest.mark.parametrize(("text", "mark"), [("80*", "*"), ("Ø80** ±0.1", "**"), ("*80", "*"), ("4*Ø8", "")])
def test_a_starred_size_keeps_its_mark(text, mark):
    assert [callout.footnote for callout in parse_sizes(text)] == [mark]
