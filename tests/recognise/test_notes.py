"""The wordings of general tolerance notes, each as one text."""

import pickle
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dimtol.model.drawing import Drawing
from dimtol.model.general import Flaw, GeneralSettings, Process
from dimtol.model.location import Location
from dimtol.model.sheet import Sheet, Text, Units
from dimtol.notation.notes.note_parser import note_terms
from dimtol.recognise.notes.note_finder import find_notes
from dimtol.resolve.general.general_limits import apply_general
from dimtol.resolve.notes.note_meaning import read_block
from dimtol.resolve.size_limits import resolve_sizes


def note_at(text, index):
    """A text far from the others."""
    height = 3.5 * (1 + 5 / 3 * text.count("\n"))
    return Text(text, Location((f"A{index}",), "Model", 0, 500 * index, 100, height, 0, 3.5))


def checked(*notes, sizes=("45",), **settings):
    sheet = Sheet(("Model",), tuple(note_at(text, index) for index, text in enumerate(notes)), (), (), (), None)
    general, _ = find_notes(sheet, None, (), Units.MM, GeneralSettings(**settings))
    free = [size for text in sizes for size in resolve_sizes(text, Units.MM)]
    return Drawing(general=general, sizes=apply_general(free, general, Units.MM))


def plus(result):
    """Each size's upper deviation."""
    return [None if size.upper_limit is None else float(size.upper_limit - size.nominal) for size in result.sizes]


CITATIONS = {
    "ISO 2768-m": "ISO 2768-m",
    "ISO2768mK": "ISO 2768-mK",
    "ISO 2768 – mk": "ISO 2768-mK",
    "ISO 2768 M K": "ISO 2768-mK",
    "ISO-2768-M": "ISO 2768-m",
    "iso 2768 (mH)": "iso 2768-mH",
    "ISO 2768-m/K": "ISO 2768-mK",
    "ISO 2768-m-K": "ISO 2768-mK",
    "ISO 2768-1:1989 m": "ISO 2768-m",
    "ISO 2768-1/-2 mK": "ISO 2768-mK",
    "ISO 2768-1 & 2 mK": "ISO 2768-mK",
    "ISO 2768-m (medium)": "ISO 2768-m",
    "ISO 2768 PART 1 CLASS M": "ISO 2768-m",
    "ISO 2768-m TO APPLY IN ALL CASES": "ISO 2768-m",
    "GENERAL TOLERANCES TO BS EN 22768-1 MEDIUM": "BS EN 22768-m",
    "Medium tolerances according to ISO 2768": "ISO 2768-m",
    "General tolerances: IS 2102-m": "IS 2102-m",
    "KS B ISO 2768-m": "KS B ISO 2768-m",
    "Allgemeintoleranzen DIN ISO 2768 - m": "DIN ISO 2768-m",
    "Allgemeintoleranz nach\nDIN ISO\n2768-mK": "DIN ISO 2768-mK",
    "Freimaßtoleranzen DIN ISO 2768 T1 mittel": "DIN ISO 2768-m",
    "DIN ISO 2768-1:1991-06\nToleranzklasse m": "DIN ISO 2768-m",
    "Zul. Abw. DIN 7168 mittel": "DIN 7168-m",
    "Tolérances générales : NF EN 22768 moyen": "NF EN 22768-m",
    "Tolerâncias gerais conforme ABNT NBR ISO 2768 classe média": "ABNT NBR ISO 2768-m",
    "Общие допуски по ГОСТ 30893.1 - т.": "ГОСТ 30893.1-m",
    "Общие допуски по ГОСТ 30893.2-2002-мК": "ГОСТ 30893.2-mK",
    "未注尺寸公差按GB/T 1804-2000-m。": "GB/T 1804-m",
    "4、未标尺寸公差GB/T1804-M2008；": "GB/T 1804-m",
    "未注线性尺寸公差应符合GB/T1804—2000中的m级": "GB/T 1804-m",
    "未注公差按ＧＢ／Ｔ１８０４－ｍ": "GB/T 1804-m",
    "未注公差按GB1804-92中等级": "GB 1804-m",
    "普通公差 JIS B 0419-mH": "JIS B 0419-mH",
    "指示なき公差はJIS B0405 中級とする": "JIS B 0405-m",
    "Tolerancije slobodnih mjera: srednji HRN M.A1.410": "HRN M.A1.410-m",
    "Splošne tolerance SIST ISO 2768-mK": "SIST ISO 2768-mK",
    "Толеранције слободних мера SRPS ISO 2768 средњи": "SRPS ISO 2768-m",
    "NOTES:\n1. BREAK EDGES 0.2 ±0.1\n2. FINE BLAST\n3. TOLERANCES: ISO 2768-m\n4. Ra 3.2": "ISO 2768-m",
}


@pytest.mark.parametrize(("written", "name"), CITATIONS.items())
def test_a_cited_class_is_read(written, name):
    result = checked(written)
    assert [(note.text, note.problem) for note in result.general.notes] == [(name, "")]
    assert plus(result) == [0.3]


SOLIDWORKS = """UNLESS OTHERWISE SPECIFIED:
DIMENSIONS ARE IN INCHES
TOLERANCES:
FRACTIONAL ±{}
ANGULAR: MACH ±{} BEND ±{}
TWO PLACE DECIMAL ±{}
THREE PLACE DECIMAL ±{}
INTERPRET GEOMETRIC
TOLERANCING PER:"""

OWN = [
    ("TOLERANCES ARE +/- 0.5mm UNLESS OTHERWISE NOTED.", {"45": 0.5, "R3": 0.5, "30°": None}),
    ("ALL DIMENSIONS ±0.2", {"45": 0.2}),
    ("TOL. ±0.1", {"45": 0.1}),
    ("General tolerance: ±0.1 mm / ±0.5°", {"45": 0.1, "30°": 0.5}),
    ("TOLERANCES: ±0.1 LINEAR, ±1° ANGULAR", {"45": 0.1, "30°": 1}),
    ("UNLESS OTHERWISE STATED\nLINEAR DIMENSIONS ±0.2\nANGULAR DIMENSIONS ±0.5", {"45": 0.2, "30°": 0.5}),
    ("TOLERANCES:\nLINEAR: ±0.1\nRADIUS DIMENSIONS: ±0.4\nFLATNESS ±0.02", {"45": 0.1, "R3": 0.4}),
    ("Maße ohne Toleranzangabe ±0,2\nWinkeltoleranz ±0°30'", {"45": 0.2, "30°": 0.5}),
    ("Cotes non tolérancées : ±0,2", {"45": 0.2}),
    ("Tolerâncias não indicadas: ±0,5", {"45": 0.5}),
    ("Неуказанные предельные отклонения размеров ±0,2 мм.", {"45": 0.2}),
    ("未注圆角R2，未注尺寸公差±0.1", {"45": 0.1, "R3": 0.1}),
    ("指示なき公差は±0.1とする。", {"45": 0.1}),
    ("Netolerirane mjere ±0,2", {"45": 0.2}),
    ("Tolerance prostih mer ±0,2", {"45": 0.2}),
    (".X ±0.2 .XX ±0.1", {"4.5": 0.2, "4.50": 0.1, "4.500": None, "45": None}),
    ("X ±1\nX.X ±0.2\nX.XX = ±0.05", {"45": 1, "4.5": 0.2, "4.50": 0.05}),
    ("X.±0.5 X,X±0,2 X,XX±0,1", {"45": 0.5, "4.5": 0.2, "4.50": 0.1}),
    ("0 ±0.5\n0.0 ±0.2\n0.00 ±0.05", {"45": 0.5, "4.5": 0.2, "4.50": 0.05}),
    ("TOLERANCES\n1 PL ±0.2  2 PL ±0.1\nANGLES ±1/2°", {"4.5": 0.2, "4.50": 0.1, "30°": 0.5}),
    ("TOLERANCE\nWHOLE NUMBERS ±1\n1 DECIMAL PLACE ±0.2", {"45": 1, "4.5": 0.2}),
    ("TOLERANCES\n.X .1\n.XX .01", {"4.5": 0.1, "4.50": 0.01}),
    ("TOLERANCES\nX.X [X.XX] ±0.25 [.01]", {"4.5": 0.25, "4.50": None}),
    ("TOLERANCES\nINCH:\n.XX ±.01\nMETRIC:\n.XX ±0.1", {"4.50": 0.1}),
    ("TOLERANCES\n.X ±0.2\nX° ±1°\nX.X° ±0.5°\n.XX ±0.1", {"4.5": 0.2, "4.50": 0.1, "30°": 1, "30.5°": 0.5}),
    ("TOLERANCES\n.XX ±0.1\nHOLE POSITION .XX ±0.02 .X ±0.05", {"4.50": 0.1, "4.5": None}),
    ("TOLERANCES\n.X ±0.2\nHOLES +0.1/-0", {"Ø4.5 THRU": 0.1, "Ø4.5": 0.2, "4.5": 0.2}),
    (
        "GENERAL TOLERANCE\n[LENGTH] D.DD+/-0.1, D.D+/-0.15\n[DIAMETER] D.DD+/-0.05, D.D+/-0.1\n[ANGLE] A.A+/-1.0",
        {"4.5": 0.15, "Ø4.5": 0.1, "R4.5": 0.15, "30.5°": 1},
    ),
    (
        SOLIDWORKS.format("1/64", ".5°", "2°", ".01", ".005"),
        {"1 1/2": 1 / 64, "1.50": 0.01, "1.500": 0.005, "1.5": None, "30°": 0.5},
    ),
    (SOLIDWORKS.format("", "", "", "", ".005"), {"1.50": None, "1.500": 0.005}),
    ("TOLERANCES ON\nFRACTIONS DECIMALS ANGLES\n±1/64 ±.005 ±1°", {"1 1/2": 1 / 64, "1.50": 0.005, "30°": 1}),
    ("Toleranzen\nbis 6 ±0,1\nüber 6 bis 30 ±0,2", {"6": 0.1, "6.1": 0.2, "30": 0.2, "31": None}),
    ("Tolerances: up to 6 ±0.1, up to 30 ±0.2, over 30 ±0.5", {"6": 0.1, "30": 0.2, "31": 0.5}),
    ("TOLERANCE ±0.2 UP TO 100, ±0.5 OVER 100", {"100": 0.2, "101": 0.5}),
    ("Tolerance\n0.5~6 ±0.1\n>6~30 ±0.2\n30< L ≤120 ±0.3\n120~ ±0.5", {"0.4": None, "6": 0.1, "120": 0.3, "121": 0.5}),
    ("TOLERANCE\n150 > X ≥ 50: ±0.1\n50 > X ≥ 20: ±0.075\n20mm BELOW: ±0.05", {"19": 0.05, "50": 0.1, "150": None}),
    ("普通公差\n6以下 ±0.1\n6を超え30以下 ±0.2\n30を超え ±0.3", {"6": 0.1, "30": 0.2, "31": 0.3}),
    ("Tolerâncias\nde 0,5 a 6 ±0,1\nacima de 6 até 30 ±0,2", {"6": 0.1, "30": 0.2}),
    ("TOLERANCE\n0 < X <= 6 ±0.1\n6 < X <= 30 ±0.2\nX > 30 ±0.3", {"6": 0.1, "30": 0.2, "31": 0.3}),
    ("Tolerance\nup to 1,000 ±1\nover 1 000 up to 2 000 ±2", {"1000": 1, "1001": 2}),
    ("TOLERANCES UNLESS NOTED: FABRICATED ±1 MACHINED ±0.1 CAST ±2", {"45": 0.1}),
    ("TOLERANCE\n1 PLC ± -\n2 PLC ±0.13 [.005]", {"4.5": None, "4.50": 0.13}),
    ("DIMENSIONS IN MM, DO NOT SCALE, TOLERANCE ±0.1", {"45": 0.1}),
    ("未注长度尺寸允许偏差±0.5mm。", {"45": 0.5}),
    ("未注角度公差按GB/T1804-c；未注线性尺寸公差按GB/T1804-m", {"45": 0.3}),
    ("Неуказанные предельные отклонения по 14 квалитету", {"50": 0.31}),
    ("HRN M.A1.420 sivi lijev, ručno", {"50": 2.5}),
    ("MATERIAL: AL 6061\nTOLERANCE: ±0.1\nØ ±0.05", {"45": 0.1, "Ø8": 0.05}),
    ("HRN M.A1.420, tolerances ±2", {"45": 2}),
    ("Допуски\nдо 6 ±0,1\nсв. 6 до 30 ±0,2", {"6": 0.1, "30": 0.2}),
    ("Неуказанные предельные отклонения размеров: Н14, h14, ±JT14/2.", {"50": 0.31}),
    ("H12; h12; ±⟦IT12/2⟧", {"50": 0.125}),
    ("отверстий +t2, валов −t2, остальных ±t2/2 по ГОСТ 25670-83", {"350": 0.8}),
    ("Общие допуски по ГОСТ 30893.1: H14, h14, ±t2/2", {"350": 0.5}),
    ("3.未标注尺寸偏差处为IT12", {"50": 0.125}),
    ("General tolerances js13", {"50": 0.195}),
    ("未注公差尺寸按GB1804-79 IT14级", {"50": 0.31}),
    ("General tolerances ISO 22081\nLinear sizes: ±0.1\nAngular sizes: ±0.5°", {"Ø45": 0.1, "R3": None, "30°": 0.5}),
    ("Casting tolerance CT10", {"50": 1.4}),
    ("UNSPECIFIED RADII ±0.2", {"45": None, "R3": 0.2}),
    ("未注圆角尺寸公差±0.2", {"45": None, "R3": 0.2}),
    ("TOLERANCE ±0.02 ON BORE", {"45": None, "Ø8 THRU": 0.02}),
    ("ISO 2768-m\nANGLES ±2°", {"45": 0.3, "30°": 2}),
]


@pytest.mark.parametrize(("written", "expected"), OWN, ids=[written[:40] for written, _ in OWN])
def test_a_drawings_own_values_are_read(written, expected):
    result = checked(written, sizes=expected)
    assert dict(zip(expected, plus(result), strict=True)) == expected
    assert [note.problem for note in result.general.notes if note.problem] == []


@pytest.mark.parametrize(
    "text",
    [
        "UNLESS OTHERWISE SPECIFIED ALL FILLETS R0.5 ±0.1",
        "未注圆角半径为R1.5；未注倒角为C1.5",
        "UNLESS OTHERWISE SPECIFIED BREAK EDGES 0.2 ±0.1",
        "HOLE POSITION TOLERANCE ±0.1 UNLESS OTHERWISE SPECIFIED",
        "WEIGHT TOLERANCE ±5%",
        "TOLERANCE ±5%",
        "单个齿距极限偏差 ±0.017",
        "中心距及偏差 150±0.027",
        "THICKNESS 3, TOL ±0.1",
        "UNLESS OTHERWISE SPECIFIED INTERPRET GEOMETRIC TOLERANCING PER:",
        "4X Ø8 REAM\nTOL ±0.01",
        "Gear tolerance IT7",
        "Edges ISO 13715\nTolerances of form: ISO 1101\nLimits: ISO 286-2",
        "Nut DIN 1804 M20",
        "ANY",
    ],
)
def test_other_notes_give_no_limits(text):
    result = checked(text)
    assert result.general.notes == ()
    assert plus(result) == [None]


@pytest.mark.parametrize(
    ("text", "flaw"),
    [
        ("ISO 2768", Flaw.NO_CLASS),
        ("ISO 2768 A4", Flaw.NO_CLASS),
        ("ISO 2768 - SEE TABLE", Flaw.NO_CLASS),
        ("ISO 2768-f/m/c", Flaw.NO_CLASS),
        ("HRN M.A1.420", Flaw.NO_CLASS),
        ("ISO 2768-g", Flaw.WRONG_CLASS),
        ("ISO 2768 - xy", Flaw.WRONG_CLASS),
        ("ISO 2768-fm", Flaw.WRONG_CLASS),
        ("ISO 13920-m", Flaw.WRONG_CLASS),
        ("ISO 8062-3 DCTG 17", Flaw.WRONG_CLASS),
        ("DIN 7168-c", Flaw.DOUBTFUL_CLASS),
        ("General tolerances DIN 16742 TG6", Flaw.UNREAD),
        ("General tolerances per WN 100", Flaw.UNREAD),
        ("FLANGE TOLERANCE ±0.02", Flaw.UNREAD),
        ("General tolerance 0.1", Flaw.UNREAD),
        ("General tolerances: ask the customer", Flaw.NO_VALUES),
        ("General tolerances ±IT14", Flaw.UNREAD),
        ("TOLERANCES\n±0.1\n±0.2", Flaw.UNREAD),
        ("TOLERANCES\nXX ±.01\nXXX ±.005", Flaw.UNREAD),
        ("TOLERANCES\n0-30 ±0.1\n20-100 ±0.2", Flaw.UNREAD),
    ],
)
def test_a_note_that_cannot_be_used_is_listed_and_gives_no_limits(text, flaw):
    result = checked(text)
    assert [(note.flaw, note.in_force) for note in result.general.notes] == [(flaw, False)]
    assert plus(result) == [None]


def in_force(result):
    return [note.text for note in result.general.notes if note.in_force]


@pytest.mark.parametrize(
    "notes",
    [
        ["ISO 13920-B", "ISO 2768-m"],
        ["Welded parts ISO 2768-c", "Machined parts ISO 2768-m"],
        ["ISO 2768-c for sheet metal, ISO 2768-m for machining"],
        ["Caldeiraria: ISO 2768 c\nUsinagem: ISO 2768-m"],
        ["Schweißteile:\nISO 2768-c\nSpanende Bearbeitung:\nISO 2768-m"],
        ["ISO 2768-c", "Machining: ISO 2768-m"],
        ["铸件 ISO 8062-CT10；机加工 ISO 2768-m"],
    ],
)
def test_the_note_for_machining_is_in_force(notes):
    result = checked(*notes)
    assert (in_force(result), len(result.general.notes), plus(result)) == (["ISO 2768-m"], 2, [0.3])


def test_settings_choose_another_process():
    result = checked("ISO 13920-B", "ISO 2768-m", process=Process.WELDING)
    assert (in_force(result), plus(result)) == (["ISO 13920-B"], [2])


def test_the_only_note_holds_whatever_its_process():
    assert plus(checked("EN ISO 13920-BE")) == [2]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("ISO 2768-f", 0.15),
        ("SEE PARTS LIST", 0.8),
        ("ISO 2768", 0.8),
        ("GB/T 1184-K", 0.8),
        (SOLIDWORKS.format(*[""] * 5), 0.8),
        ("General tolerances DIN 16742", None),
        ("ISO 2768-g", None),
    ],
)
def test_the_default_serves_only_where_the_drawing_says_nothing_else(note, expected):
    assert plus(checked(note, default="ISO 2768-c")) == [expected]


def test_a_repeated_note_is_one_note():
    result = checked("ISO 2768-m", "ISO 2768-m", "see ISO 2768")
    assert [(note.text, len(note.location.handles)) for note in result.general.notes] == [("ISO 2768-m", 2)]


@pytest.mark.parametrize(
    ("note", "principle"),
    [
        ("ISO 2768-mK", None),
        ("ISO 2768-m e ISO 13920-B", None),
        ("Tolerierung ISO 8015", "independency"),
        ("ISO 2768-mK-E", "envelope"),
        ("ISO 8015\nSize ISO 14405 Ⓔ", "envelope"),
        ("INTERPRET PER ASME Y14.5M-1994", "envelope"),
        ("ISO 8015\nENVELOPE DIMENSIONS", "independency"),
    ],
)
def test_the_principle(note, principle):
    assert checked(note).general.principle == principle


def test_the_geometric_tolerances_are_stated():
    assert checked("ISO 2768-mK").general.geometric == (
        "Straightness and flatness by the longer side, in mm: 0.05 up to 10, 0.1 over 10 up to 30, "
        "0.2 over 30 up to 100, 0.4 over 100 up to 300, 0.6 over 300 up to 1000, 0.8 over 1000 up to 3000 "
        "(ISO 2768-mK).",
        "Perpendicularity by the shorter side, in mm: 0.4 up to 100, 0.6 over 100 up to 300, 0.8 over 300 up to 1000, "
        "1 over 1000 up to 3000 (ISO 2768-mK).",
        "Symmetry by the shorter feature, in mm: 0.6 up to 100, 0.6 over 100 up to 300, 0.8 over 300 up to 1000, "
        "1 over 1000 up to 3000 (ISO 2768-mK).",
        "Circular run-out, in mm: 0.2 (ISO 2768-mK).",
        "Circularity: the diameter's tolerance, and at most 0.2 mm (ISO 2768-mK).",
        "Parallelism: the size's tolerance or the flatness, whichever is larger (ISO 2768-mK).",
    )
    assert checked("ISO 2768-m").general.geometric == ()


def test_a_result_does_not_carry_the_standards_tables():
    general = checked("ISO 2768-m").general
    assert pickle.loads(pickle.dumps(general)) == general
    assert len(pickle.dumps(general)) < 1000


FRAGMENTS = [
    *[
        "ISO",
        "2768",
        "GB/T",
        "DIN",
        "M.A1.410",
        "-",
        "-m",
        "mK",
        "E",
        ":",
        "/",
        "(",
        ")",
        "±",
        "+",
        "0",
        "0.1",
        ".005",
        "1/64",
        "30",
        "6",
        "°",
        "'",
        '"',
        "mm",
        "%",
        ".XX",
        "X",
        "X.X",
        "0.00",
        "TWO",
        "PLACE",
        "PL",
    ],
    *[
        "over",
        "to",
        "bis",
        "above",
        "以下",
        "<",
        "≤",
        "≥",
        "~",
        "L",
        "IT14",
        "/2",
        "H14",
        "h14",
        "t2",
        "class",
        "DCTG",
        ",",
        ";",
        ".",
        "[",
        "]",
        "tolerances",
        "unless",
        "angles",
        "min",
        "in",
    ],
    *(" ", " ", " ", " ", "\t"),
]


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join))
def test_any_line_parses(line):
    assert isinstance(note_terms(line), tuple)


@given(st.lists(st.lists(st.sampled_from(FRAGMENTS), max_size=8).map(" ".join), max_size=4))
def test_each_note_found_is_usable_or_says_why_not(lines):
    for found in read_block(lines, Units.MM, "").found:
        assert found.note.scheme or found.note.problem
        assert all(
            row.upper >= Decimal(0) >= row.lower for row in (found.note.scheme.rows if found.note.scheme else ())
        )
