"""Each table at the edges of its ranges. The values here are typed from the standards' tables, not computed."""

from decimal import Decimal

import pytest

from dimtol.model.callout import Kind, Side
from dimtol.model.general import GeneralLimits, GeneralSettings, Scheme
from dimtol.model.sheet import Units
from dimtol.resolve.general.general_limits import default_general
from dimtol.resolve.general.row_lookup import Feature, deviations_of, limits_under
from dimtol.standards.general_systems import SYSTEMS, form_tolerances, rows_of
from dimtol.standards.table import range_of

LINEAR, RADIUS, CHAMFER, ANGLE = Kind.LINEAR, Kind.RADIUS, Kind.CHAMFER, Kind.ANGLE
STEP = Decimal("0.001")


def given(note, kind, length, side=Side.NEITHER, wall=False):
    (found,) = default_general(GeneralSettings(note), Units.MM).notes
    return limits_under(found.scheme, Feature(kind, length, 0, side, wall), Units.MM)


def deviations(note, kind, length, **feature):
    limits = given(note, kind, length, **feature)
    if not isinstance(limits, GeneralLimits):
        return "none"
    return deviations_of(kind, limits.upper_deviation, limits.lower_deviation).removeprefix("±")


# Each line gives the value under the first edge, then each edge with the value over it. `[` marks a first edge that
# belongs to the range over it.
EDGES = [
    ("ISO 2768-f", LINEAR, {}, "none [0.5 0.05 3 0.05 6 0.1 30 0.15 120 0.2 400 0.3 1000 0.5 2000 none"),
    ("ISO 2768-m", LINEAR, {}, "none [0.5 0.1 6 0.2 30 0.3 120 0.5 400 0.8 1000 1.2 2000 2 4000 none"),
    ("ISO 2768-c", LINEAR, {}, "none [0.5 0.2 3 0.3 6 0.5 30 0.8 120 1.2 400 2 1000 3 2000 4 4000 none"),
    ("ISO 2768-v", LINEAR, {}, "none 3 0.5 6 1 30 1.5 120 2.5 400 4 1000 6 2000 8 4000 none"),
    ("ISO 2768-m", CHAMFER, {}, "none [0.5 0.2 3 0.5 6 1 30 1"),
    ("ISO 2768-c", RADIUS, {"side": Side.OUTER}, "none [0.5 0.4 3 1 6 2"),
    ("ISO 2768-c", RADIUS, {"side": Side.INNER}, "none [0.5 0.2 3 0.3 6 0.5"),
    ("ISO 2768-m", ANGLE, {}, "1° 10 0°30' 50 0°20' 120 0°10' 400 0°5'"),
    ("ISO 2768-c", ANGLE, {}, "1°30' 10 1° 50 0°30' 120 0°15' 400 0°10'"),
    ("GB/T 1804-m", LINEAR, {}, "none [0.5 0.1 6 0.2 30 0.3 120 0.5 400 0.8"),
    ("GB/T 1804-m", CHAMFER, {}, "none [0.5 0.2 3 0.5 6 1 30 2"),
    ("DIN 7168-g", LINEAR, {}, "none [0.5 0.15 3 0.2 6 0.5 30 0.8 120 1.2 400 2 1000 3 2000 4 4000 5 8000 6"),
    ("DIN 7168-sg", LINEAR, {}, "none 3 0.5 6 1 30 1.5 120 2 400 3 1000 4 2000 6 4000 8 8000 10 12000 12 20000 none"),
    ("DIN 7168-m", RADIUS, {}, "none [0.5 0.2 3 0.5 6 1 30 2 120 4 400 none"),
    ("DIN 7168-g", ANGLE, {}, "1°30' 10 0°50' 50 0°25' 120 0°15' 400 0°10'"),
    ("HRN M.A1.410 srednji", LINEAR, {}, "0.1 6 0.2 30 0.3 120 0.5 315 0.8 1000 1.2 2000 2 4000 3 8000 4 12000 5"),
    ("HRN M.A1.410 grubi", CHAMFER, {}, "0.2 3 1 6 2 30 4 120 8 315 none"),
    ("HRN M.A1.410 vrlo grubi", ANGLE, {}, "3° 10 2° 50 1° 120 0°30' 400 none"),
    ("HRN M.A1.420 iron hand", LINEAR, {}, "1.5 18 2.5 50 3 120 3.5 250 4.5 400 6 630 7 1000 8 1600 10 2500 none"),
    ("HRN M.A1.420 iron hand", LINEAR, {"side": Side.OUTER}, "+2/-1 18 +2.0/-1.5 50 +3.0/-1.5 120 +3/-2 250 +4/-3"),
    ("HRN M.A1.420 steel machine", LINEAR, {"side": Side.INNER}, "+2/-3 18 +2/-4 50 +3/-4 120 +4/-6 250 +4/-8"),
    ("HRN M.A1.420 steel hand", LINEAR, {"wall": True}, "2 6 3 10 4 18 5 30 7 50 8 80 9 120 11 180 12 250 none"),
    ("±t2/2", LINEAR, {}, "none [0.5 0.1 6 0.2 30 0.3 120 0.5 315 0.8 1000 1.2 2000 2 3150 3 5000 5 8000 8 10000 none"),
    ("+t2, -t2, ±t2/2", LINEAR, {"side": Side.OUTER}, "none [0.5 0/-0.2 6 0/-0.4 30 0/-0.6"),
    ("H14, h14, ±IT14/2", LINEAR, {}, "none 1 0.125 3 0.15 6 0.18 10 0.215 18 0.26 30 0.31 50 0.37"),
    ("H12, h12, ±IT12/2", Kind.DIAMETER, {"side": Side.INNER}, "+0.1/0 3 +0.12/0 6 +0.15/0"),
    ("H12, h12, ±IT12/2", Kind.DIAMETER, {"side": Side.OUTER}, "0/-0.1 3 0/-0.12 6 0/-0.15"),
    ("ISO 13920-B", LINEAR, {}, "none [2 1 30 2 400 3 1000 4 2000 6 4000 8 8000 10 12000 12 16000 14 20000 16"),
    ("ISO 13920-D", ANGLE, {}, "1°30' 400 1°15' 1000 1°"),
    ("ISO 8062-3 DCTG 10", LINEAR, {}, "1 10 1.1 16 1.2 25 1.3 40 1.4 63 1.6 100 1.8 160 2 250 2.2 400 2.5 630 3"),
    ("ISO 8062 CT13", LINEAR, {}, "none 16 3 25 3.5"),
    ("ISO 8062 CT1", LINEAR, {}, "0.045 10 0.05 16 0.055 25 0.06 40 0.065 63 0.07 100 0.075 160 none"),
]


@pytest.mark.parametrize(("note", "kind", "feature", "line"), EDGES, ids=[f"{note} {kind}" for note, kind, *_ in EDGES])
def test_the_edges_of_the_ranges(note, kind, feature, line):
    words = line.split()
    for under, edge, over in zip(words[::2], words[1::2], words[2::2], strict=False):
        size = Decimal(edge.removeprefix("["))
        found = [deviations(note, kind, length, **feature) for length in (size - STEP, size, size + STEP)]
        assert (edge, found) == (edge, [under, over if edge.startswith("[") else under, over])


@pytest.mark.parametrize(
    ("system", "form_class", "characteristic", "widths"),
    [
        ("ISO 2768", "K", "flatness", {"10": "0.05", "10.1": "0.1", "1000": "0.6", "3000": "0.8", "3001": None}),
        ("ISO 2768", "H", "perpendicularity", {"100": "0.2", "100.1": "0.3", "3000": "0.5"}),
        ("GB/T 1184", "L", "symmetry", {"100": "0.6", "100.1": "1", "1000": "1.5", "1001": "2"}),
        ("ISO 2768", "L", "circular_runout", {"1": "0.5", "9000": "0.5"}),
        ("ISO 13920", "F", "parallelism", {"29": None, "30": "1", "120": "1", "121": "1.5", "20001": "16"}),
    ],
)
def test_the_edges_of_the_geometric_tables(system, form_class, characteristic, widths):
    rows = [row for row, _ in form_tolerances(Scheme("", system, form_class=form_class))[characteristic]]
    found = {length: (row := range_of(rows, Decimal(length))) and row.cells[form_class] for length in widths}
    assert found == widths


@pytest.mark.parametrize("system", SYSTEMS.values(), ids=SYSTEMS)
def test_every_class_has_rows(system):
    assert [name for name in system.size_classes if not rows_of(Scheme("", system.name, name))] == []


def test_an_unconfirmed_value_says_so():
    assert given("DIN 7168-g", LINEAR, Decimal(13000)).origin.endswith("this value is unconfirmed")
    assert given("DIN 7168-m", LINEAR, Decimal(13000)).origin == "DIN 7168-m, over 12000 up to 16000"
