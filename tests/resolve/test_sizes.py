from decimal import Decimal

import pytest

from dimtol.model.location import Location
from dimtol.model.numbers import deviations_text
from dimtol.model.sheet import Dimension, DimensionType, Units
from dimtol.resolve.mating_sizes import pair_mating
from dimtol.resolve.size_limits import resolve_sizes

HERE = Location(("2F",), "Model", text_height=3.5)


def one(text, units=Units.MM):
    (size,) = resolve_sizes(text, units)
    return size


def dimensioned(text, kind, measurement, **fields):
    dimension = Dimension(text, HERE, DimensionType(kind), measurement=Decimal(measurement), **fields)
    return resolve_sizes(text, Units.MM, HERE, dimension)


def decimals(words):
    return tuple(None if word == "-" else Decimal(word) for word in words.split())


@pytest.mark.parametrize(
    ("text", "printed"), [("25 p6", "+0.035/+0.022"), ("25 H7", "+0.021/0"), ("25 h7", "0/-0.021")]
)
def test_deviations_print_without_a_signed_zero(text, printed):
    assert deviations_text(one(text).upper_deviation, one(text).lower_deviation) == printed


@pytest.mark.parametrize(
    ("text", "units", "limits"),
    [
        ("25 -0.007/-0.020", Units.MM, "24.980 24.993"),
        ("45°±1°", Units.INCH, "44 46"),
        ("20⟦+0.05^+0.55⟧", Units.MM, "20.05 20.55"),
        ("Ø25 H7 (+0.033/0)", Units.MM, "25 25.021"),
        ('5°±30"', Units.MM, "4.991667 5.008333"),
        ("1.000 H7", Units.INCH, "1 1.000827"),
        ("25.4 mm ±0.254", Units.INCH, "0.99 1.01"),
        ("M10-6g", Units.INCH, "0.383150 0.392441"),
        ("R1/2 ±1/64", Units.INCH, "0.484375 0.515625"),
        ("(40 ±0.1)", Units.MM, "- -"),
    ],
)
def test_limits(text, units, limits):
    assert (one(text, units).lower_limit, one(text, units).upper_limit) == decimals(limits)


@pytest.mark.parametrize("text", ["Ø30 Q7", "Ø20 t6", "60° H7", "M12 H7", "Ø200 H7/N6", "H52H7/S50G6", "0.5 ±IT14/2"])
def test_a_size_whose_class_fails_is_not_free(text):
    size = one(text)
    assert (size.lower_limit, size.upper_limit, size.fit) == (None, None, None)
    assert size.source != "none"
    assert size.origin.startswith("no limits: ")


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("Ø30 H7", "30 30.021"),
        ("Ø30 g6", "29.993 29.980"),
        ("shaft Ø30 ±0.1", "30.1 29.9"),
        ("Ø6.6 +0.2/0 THRU", "6.6 6.8"),
        ("30 ±0.1", "- -"),
    ],
)
def test_maximum_and_least_material_size(text, sizes):
    assert (one(text).maximum_material_size, one(text).least_material_size) == decimals(sizes)


@pytest.mark.parametrize(("text", "name"), [("Ø40 +0.025/0", "H7"), ("Ø25 0/-0.013", "h6"), ("Ø40 +0.03/0", None)])
def test_class_that_written_deviations_equal(text, name):
    assert one(text).equal_class == name


@pytest.mark.parametrize(
    ("text", "kind", "measurement", "expected"),
    [
        ("20", "diameter", 20, [("20", "diameter", True)]),
        ("94?", "angular", 94, [("94", "angle", True)]),
        ("3×Ø20", "linear", 3, [("3", "linear", True), ("Ø20", "diameter", False)]),
        ("3×Ø20", "diameter", 20, [("3× Ø20", "diameter", True)]),
        ("4×Ø8", "linear", 4, [("4× Ø8", "diameter", True)]),
        ("4×M5", "diameter", "4.2", [("4× M5", "thread", True)]),
        ("(4) Ø5", "linear", "4.2", [("4× Ø5", "diameter", True)]),
        ("Ø20×6", "linear", 6, [("Ø20", "diameter", False), ("6", "linear", True)]),
        ("8x45°", "angular", 45, [("8× 45°", "angle", True)]),
        ("2X 45°", "linear", 2, [("2×45°", "chamfer", True)]),
        ("4x20", "linear", 80, [("4× 20", "linear", False)]),
        ("5x10=50", "linear", 50, [("5× 10", "linear", False), ("50", "linear", True)]),
        ("2-10", "linear", 10, [("2× 10", "linear", True)]),
        ("Ø5 ↧12", "linear", 12, [("Ø5", "diameter", False), ("↧12", "linear", True)]),
        ("SLOT 3 WIDTH 12", "linear", 12, [("12", "linear", True)]),
        ("Ø5 x4", "diameter", 5, [("4× Ø5", "diameter", True)]),
        ("Ø20 R3", "diameter", 20, [("Ø20", "diameter", True), ("R3", "radius", False)]),
        ("Ø20 R7", "diameter", 20, [("Ø20 R7", "diameter", True)]),
        ("+12.5", "ordinate", "12.5", [("+12.5", "linear", True)]),
    ],
)
def test_dimension_settles_what_its_text_leaves_open(text, kind, measurement, expected):
    sizes = dimensioned(text, kind, measurement)
    assert [(size.text, size.kind, size.dimension is not None) for size in sizes] == expected


def test_boxed_dimension_is_basic():
    (size,) = dimensioned("40", "linear", 40, basic=True)
    assert (size.text, size.source, size.lower_limit) == ("[40]", "basic", None)


@pytest.mark.parametrize(
    ("upper", "lower", "distance", "clearance"),
    [
        ("hole Ø30 +0.3/+0.1", "shaft Ø30 -0.1/-0.2", 8, "0.2 0.5"),
        ("eixo Ø30 g6", "furo Ø30 H7", 8, "0.007 0.041"),
        ("item 4 Ø30 +0.3/+0.1", "item 7 Ø30 -0.1/-0.2", 8, "0.2 0.5"),
        ("hole Ø30 +0.3/+0.1", "shaft Ø30 -0.1/-0.2", 80, None),
        ("hole Ø30 +0.3/+0.1", "shaft Ø28 -0.1/-0.2", 8, None),
        ("Ø30 H7", "Ø30 g6", 8, None),
        ("① Ø30 ±0.1", "② Ø30 ±0.1", 8, None),
    ],
)
def test_mating_parts_in_two_texts(upper, lower, distance, clearance):
    above = Location(("30",), "Model", y=distance, text_height=3.5)
    sizes = resolve_sizes(lower, Units.MM, HERE) + resolve_sizes(upper, Units.MM, above)
    paired = pair_mating(sizes)
    if clearance is None:
        assert paired == sizes
    else:
        found = [(size.fit.min_clearance, size.fit.max_clearance, size.location.handles) for size in paired]
        assert found == [(*decimals(clearance), ("30", "2F"))]
