from dataclasses import replace
from decimal import Decimal

import pytest
from drafting import add_dimension, check, new_drawing, rules_of

from dimtol.model.drawing import Drawing
from dimtol.model.location import NOWHERE
from dimtol.model.settings import Settings
from dimtol.model.sheet import Dimension, DimensionType, Sheet, Units
from dimtol.resolve.size_limits import resolve_sizes
from dimtol.rules import check_drawing
from dimtol.rules.size_rules import RULES

ONLY_SIZES = Settings(select=frozenset(rule.name for rule in RULES))
SHEET = Sheet(("Model",), (), (), (), (), geometry=None)


def findings(text, units=Units.MM, sheet=None, **of_dimension):
    dimension = Dimension(text, NOWHERE, DimensionType.LINEAR, **of_dimension) if sheet else None
    sizes = resolve_sizes(text, units, dimension=dimension)
    return check_drawing(Drawing(sheet, units, sizes=sizes), ONLY_SIZES)


def brief(found):
    return ", ".join(f"{finding.severity} {finding.rule}" for finding in found)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("25 -0.007/-0.020", ""),
        ("Ø25 H7 (+0.021/0)", ""),
        ("Ø25 H7 (+21/0)", ""),
        ("Ø25 js7 (±0.010)", ""),
        ("Ø25 js7 (±0.0105)", ""),
        ("30 f7 (29.980/29.959)", ""),
        ("Ø25 H7/r6 (H7 +0.021/0; r6 +0.041/+0.028)", ""),
        ("24.98-25.02", ""),
        ("10 P9", ""),
        ("100 h14", ""),
        ("M10-6H", ""),
        ("S50H6", ""),
        ("[40]", ""),
        ("Ø30 Q7", "error unknown-class"),
        ("Ø30 H7/q6", "error unknown-class"),
        ("M10-5g6h", "error unknown-class"),
        ("Ø20 t6", "error class-undefined-at-size"),
        ("0.5 ±IT14/2", "error class-undefined-at-size"),
        ("M10x0.5-6g", "warning class-undefined-at-size"),
        ("Ø25 H7 (+0.020/0)", "error class-deviation-mismatch"),
        ("Ø25 H7 (+0.02/0)", "warning class-deviation-mismatch"),
        ("Ø25 js6 (±0.006)", "warning class-deviation-mismatch"),
        ("30 f7 (29.980/29.950)", "error class-deviation-mismatch"),
        ("Ø25 H7/r6 (⟦H7 +0.021 0^r6 +0.050 +0.034⟧)", "error class-deviation-mismatch"),
        ("Ø25 H7/g6 (+0.041/+0.007)", "warning class-deviation-mismatch"),
        ("20⟦+0.05^+0.55⟧", "error reversed-deviations"),
        ("20⟦-0.1^+0.2⟧", "error reversed-deviations"),
        ("20 -0.1/+0.2", "warning reversed-deviations"),
        ("hole Ø30 +0.3/+0.1\nshaft Ø30 -0.2/-0.1", "error reversed-deviations"),
        ("20 ±0", "error zero-tolerance"),
        ("⟦20.00^20.00⟧", "error zero-tolerance"),
        ("Ø608H7M6", "error fit-order"),
        ("Ø30 h7/g6", "error fit-order"),
        ("Ø25⟦r6^H7⟧ (⟦H7 +0.021 0^r6 +0.041 +0.028⟧)", "error fit-order"),
        ("60° H7", "error class-on-angle"),
        ("H52H7/S50G6", "error telex-size-mismatch"),
        ("40 ±0.1 BSC", "error toleranced-basic"),
        ("⟦6.5^9.5⟧", "warning reversed-limits"),
        ("M12 H7", "warning class-on-thread"),
        ("(Ø30 H7)", "warning toleranced-reference"),
        ("Ø30 zb7", "info non-preferred-class"),
        ("Ø40 G8/k7", "info non-preferred-fit"),
    ],
)
def test_typed_callout(text, expected):
    assert brief(findings(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (".498/.500", ""),
        ("Ø25 mm H7", ""),
        ("Ø1.000 H7", "warning class-in-inch-drawing"),
        ("Ø1.000 H7 (+.0008/0)", "warning class-in-inch-drawing"),
        ("Ø1.000 H7 (+.0010/0)", "error class-deviation-mismatch, warning class-in-inch-drawing"),
    ],
)
def test_in_inches(text, expected):
    assert brief(findings(text, Units.INCH)) == expected


@pytest.mark.parametrize(
    ("text", "of_dimension", "expected"),
    [
        ("S50H6", {}, "warning telex-on-drawing"),
        ("Ø20 L10", {}, "warning unknown-class"),
        ("40 ±0.1", {"basic": True}, "error toleranced-basic"),
        ("[40 ±0.1]", {}, "warning toleranced-basic"),
    ],
)
def test_on_a_sheet(text, of_dimension, expected):
    assert brief(findings(text, sheet=SHEET, **of_dimension)) == expected


@pytest.mark.parametrize(
    ("text", "upper", "lower", "expected"),
    [
        ("20±0.02", "0.015", "-0.015", "warning tolerance-rounded"),
        ("⟦20.02^19.98⟧", "0.015", "-0.015", "warning tolerance-rounded"),
        ("20±0.015", "0.015", "-0.015", ""),
        ("20⟦+0.1^0⟧", "0.10000000000000001", "-1e-09", ""),
        ("⟦20.12^20.02⟧", "0.1", "0", ""),
        ("20±0.5", "0.015", "-0.015", ""),
        ("20°±0°20'", "0.3333333", "-0.3333333", ""),
    ],
)
def test_tolerance_from_the_style(text, upper, lower, expected):
    assert brief(findings(text, sheet=SHEET, stored_deviations=(Decimal(upper), Decimal(lower)))) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ø25 H7 (+0.033/0)", "Ø25 H7 is +0.021/0, but +0.033/0 is written beside it, which is H8 (ISO 286-2)."),
        ("Ø20 t6", "Ø20 t6 has no limits: t exists only over 24 mm; use u6 (ISO 286-1)."),
        ("Ø200 H7/N6", "Ø200 H7/N6 has two hole classes; a fit is hole/shaft, as in H7/n6 (ISO 286-1)."),
        ("Ø52 g6/H7", "Ø52 g6/H7 has the shaft class first; write H7/g6 (ISO 286-1)."),
        (
            "Ø30 H7/g5",
            "H7/g5 is not a preferred fit; the nearest clearance fit that is preferred is H7/g6 (ISO 286-1).",
        ),
    ],
)
def test_message(text, message):
    assert [finding.message for finding in findings(text)] == [message]


@pytest.mark.parametrize(("tolerance", "rule"), [("⟦+0.01^+0.02⟧", "reversed-deviations"), ("±0", "zero-tolerance")])
def test_one_faulty_tolerance_on_many_sizes_is_one_finding(tolerance, rule):
    sizes = tuple(replace(resolve_sizes(f"{number}0{tolerance}", Units.MM)[0], number=number) for number in (1, 2, 3))
    (finding,) = check_drawing(Drawing(sizes=sizes), ONLY_SIZES)
    assert (finding.rule, len(finding.characteristics), "and 2 more" in finding.message) == (rule, 3, True)


def test_one_reversed_fit_is_one_finding_with_or_without_its_deviations():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 25, "%%c<> r6/H7")
    add_dimension(doc.modelspace(), 25, "%%c<> r6 (+0.041/+0.028)/H7 (+0.021/0)", at=(0, 50))
    assert rules_of(check(doc)) == ["fit-order"]
