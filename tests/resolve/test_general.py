"""What a general tolerance gives each kind of size, and what it says about it."""

import re
import tomllib
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from dimtol.config.general_settings import general_settings
from dimtol.model.callout import Side
from dimtol.model.errors import SettingsError
from dimtol.model.general import GeneralSettings, GeneralTolerances
from dimtol.model.sheet import Units
from dimtol.model.size import Source
from dimtol.resolve.general.general_limits import apply_general, default_general
from dimtol.resolve.size_limits import resolve_sizes

M = "ISO 2768-m"
GOST = "H14, h14, ±IT14/2"


def resolved(text, note, units=Units.MM, **known):
    size = replace(resolve_sizes(text, units)[0], **known)
    return apply_general([size], default_general(GeneralSettings(note), units), units)[0]


@pytest.mark.parametrize(
    ("text", "note", "known", "limits", "origin"),
    [
        ("45", M, {}, "44.7 45.3", "ISO 2768-m, over 30 up to 120"),
        ("-45", M, {}, "-45.3 -44.7", "ISO 2768-m, over 30 up to 120"),
        ("2x45°", M, {}, "1.8 2.2", "ISO 2768-m, chamfers, from 0.5 up to 3"),
        ("R5", M, {}, "4.5 5.5", "ISO 2768-m, outer radii, over 3 up to 6; assumed to be an outer radius"),
        ("R5", M, {"drawn_side": Side.INNER}, "4.9 5.1", "ISO 2768-m, over 3 up to 6"),
        (
            "30°",
            M,
            {"shorter_leg": Decimal(60)},
            "29.666667 30.333333",
            "ISO 2768-m, angles, shorter leg over 50 up to 120",
        ),
        (
            "50",
            GOST,
            {},
            "49.69 50.31",
            f"{GOST}, other sizes, over 30 up to 50; assumed to be neither inner nor outer",
        ),
        ("Ø50", GOST, {"drawn_side": Side.INNER}, "50 50.62", f"{GOST}, inner sizes, over 30 up to 50"),
        ("Ø50 THRU", GOST, {}, "50 50.62", f"{GOST}, inner sizes, over 30 up to 50"),
        ("50", GOST, {"drawn_side": Side.OUTER}, "49.38 50", f"{GOST}, outer sizes, over 30 up to 50"),
        ("R50", GOST, {"drawn_side": Side.OUTER}, "49.69 50.31", f"{GOST}, other sizes, over 30 up to 50"),
        ("50", "IT12", {}, "49.875 50.125", "IT12, over 30 up to 50; assumed to lie evenly about the size"),
        ("8 WALL", "HRN M.A1.420 iron hand", {}, "6 10", None),
        ("12.50", ".X ±0.2 .XX ±0.1", {}, "12.4 12.6", "the default note, 2 decimal places"),
        ("45", "±0.1", {}, "44.9 45.1", "the default note, all sizes"),
        (
            "6",
            "0-6 ±0.1; 6-30 ±0.2",
            {},
            "5.9 6.1",
            "the default note, up to 6; on the edge between two rows, and the lower one was assumed",
        ),
    ],
)
def test_a_free_size_gets_its_limits_and_their_origin(text, note, known, limits, origin):
    size = resolved(text, note, **known)
    assert (size.source, [size.lower_limit, size.upper_limit]) == (Source.GENERAL, list(map(Decimal, limits.split())))
    assert size.origin == (origin or "HRN M.A1.420 iron hand, walls, over 6 up to 10")


def test_a_metric_table_on_an_inch_drawing():
    size = resolved("2.000", M, Units.INCH)
    assert (size.upper_limit, size.origin) == (Decimal("2.011811"), "ISO 2768-m, over 30 up to 120 mm: ±0.3 mm")


@pytest.mark.parametrize(
    ("text", "note", "origin"),
    [
        ("30°", M, "ISO 2768-m gives ±1° to ±0°5' by the shorter leg, whose length cannot be told"),
        ("0.3", M, "ISO 2768-m covers sizes from 0.5 up to 4000 mm"),
        ("30°", GOST, f"{GOST} gives nothing for angles"),
        ("12", ".X ±0.2", "the default note has no row for whole numbers"),
        ("6.5", "0-6 ±0.1; 7-30 ±0.2", "the default note has a gap between its rows for sizes"),
        ("45", "ISO 2768-m; ISO 2768-f", "the general tolerance notes contradict each other"),
    ],
)
def test_a_size_left_without_limits_says_why(text, note, origin):
    size = resolved(text, note)
    assert (size.source, size.lower_limit, size.origin) == (Source.NONE, None, origin)


@pytest.mark.parametrize("text", ["(45)", "[45]", "M10", "0"])
def test_no_general_tolerance_applies(text):
    assert resolved(text, M) == resolved(text, None)


@pytest.mark.parametrize("text", ["45 ±0.1", "Ø45 H7", "45 min", "Ø45 I7"])
def test_a_toleranced_size_keeps_its_own_limits(text):
    size = resolved(text, M)
    assert replace(size, general=None) == resolved(text, None)
    assert size.general.upper_deviation == Decimal("0.3")


def test_no_default():
    assert default_general(GeneralSettings(), Units.MM) == GeneralTolerances()


def test_the_casting_setting_is_a_default_by_itself():
    general = default_general(GeneralSettings(casting="steel hand"), Units.MM)
    assert ([note.text for note in general.notes], general.by_side) == (["HRN M.A1.420 steel hand"], True)


@pytest.mark.parametrize(
    ("note", "message"),
    [
        ("medium", "is not a general tolerance that dimtol can read"),
        ("0.1", "is not a general tolerance that dimtol can read"),
        ("ISO 8015", "is not a general tolerance that dimtol can read"),
        ("ISO 2768", "is cited with no class; it has f, m, c, v"),
        ("ISO 2768-x", "has no class x"),
        ("DIN 16742", "dimtol has no table for DIN 16742"),
    ],
)
def test_a_default_that_is_no_note(note, message):
    with pytest.raises(SettingsError, match=message):
        default_general(GeneralSettings(note), Units.MM)


MANUAL = (Path(__file__).parents[2] / "docs" / "general-tolerances.md").read_text(encoding="utf-8")
WORDINGS = re.findall(r"^\| `(.+)` \| `(.+)` \| (\S+) to (\S+) \|$", MANUAL, re.MULTILINE)


def test_the_manuals_wordings():
    found = [(size.lower_limit, size.upper_limit) for size in (resolved(text, note) for note, text, *_ in WORDINGS)]
    assert found == [(Decimal(lower), Decimal(upper)) for *_, lower, upper in WORDINGS] != []


def test_the_manuals_settings():
    table = tomllib.loads(re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1])["general"]
    assert [scheme.name for scheme in general_settings(table).tables] == ["WN 100"]
