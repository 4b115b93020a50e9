import tomllib

import pytest
from drafting import check
from rules.sketches import draw

from dimtol.config.general_settings import general_settings
from dimtol.model.errors import SettingsError
from dimtol.model.general import GeneralSettings, Process

TABLES = """
[tables."WN 100"]
linear = [{ up_to = 6, tolerance = 0.1 }, { up_to = 30, tolerance = 0.25 }, { tolerance = 0.4 }]
edges = [{ tolerance = 0.5 }]
angles = [{ tolerance = 2 }]

[tables."WN 100-f"]
units = "inch"
linear = [{ up_to = 1, tolerance = 0.01 }]
"""


def settings(text):
    return general_settings(tomllib.loads(text))


def test_the_keys():
    text = 'default = "ISO 2768-m"\nprocess = "welding"\ncasting = { metal = "iron", moulding = "hand" }'
    assert settings(text) == GeneralSettings("ISO 2768-m", Process.WELDING, "iron hand")
    assert settings("") == GeneralSettings()


@pytest.mark.parametrize(
    ("default", "note", "expected"),
    [
        ("", "General tolerances per wn100", {"6": 0.1, "6.1": 0.25, "900": 0.4, "R2": 0.5, "30°": 2}),
        ("", "WN 100 - f", {"25": 0.254, "26": None}),
        ("", "WN 1000", {"6": None}),
        ('default = "WN 100"', "DEBURR", {"6": 0.1}),
        ('default = "WN 100"', "ISO 2768-c", {"6": 0.3}),
    ],
)
def test_a_company_table_holds_where_it_is_cited(default, note, expected):
    result = check(draw([f"note: {note}", *expected])["example"], general=settings(default + TABLES))
    found = {size.text: size.upper_limit and float(size.upper_limit - size.nominal) for size in result.characteristics}
    assert found == expected
    assert [note.problem for note in result.general.notes if note.problem] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('defualt = "x"', 'Did you mean "default"'),
        ("default = 3", "must be a note in quotes"),
        ('process = "weld"', 'Did you mean "welding"'),
        ('casting = "iron"', "general.casting must be a table with metal, moulding"),
        ('casting = { metal = "iron" }', "general.casting.moulding is missing"),
        ("tables.A = { linear = [{ tolerance = 1 }] }", "3 characters or more"),
        ("tables.WN1 = {}", "needs rows"),
        ("tables.WN1 = { linear = 0.1 }", "must be a list of rows"),
        ("tables.WN1 = { linear = [{ upto = 6, tolerance = 1 }] }", 'Did you mean "up_to"'),
        ("tables.WN1 = { linear = [{ tolerance = 1 }, { tolerance = 2 }] }", "row 1: up_to must be a number"),
        ("tables.WN1 = { linear = [{ tolerance = -1 }] }", "tolerance must be a number above zero"),
        ("tables.WN1 = { linear = [{ tolerance = nan }] }", "tolerance must be a number above zero"),
        ("tables.WN1 = { linear = [{ up_to = 6, tolerance = 1 }, { up_to = 3, tolerance = 2 }] }", "row 2: up_to"),
    ],
)
def test_a_wrong_setting_is_explained(text, message):
    with pytest.raises(SettingsError, match=message):
        settings(text)
