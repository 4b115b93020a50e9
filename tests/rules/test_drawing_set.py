from dataclasses import replace
from functools import cache

import pytest
from drafting import check
from rules.sketches import draw

from dimtol.model.settings import Settings
from dimtol.rules import check_set

FIT, WRONG = "Ø65 H7/r6", "Ø65 +0.059/+0.034"


@cache
def checked(lines):
    return check(draw(lines.split("; "))["example"])


def disagreements(drawings):
    results = [replace(checked(lines), path=path) for path, lines in drawings.items()]
    return [
        (result.path, finding.message)
        for result in check_set(results, [Settings()] * len(results))
        for finding in result.findings
        if finding.rule == "part-disagrees-with-assembly"
    ]


def test_both_drawings_and_both_values_are_named():
    assert disagreements({"a/unit.dxf": f"Ø65 k6; {FIT}", "a/shaft.dxf": f"{WRONG}; {WRONG}"}) == [
        (
            "a/shaft.dxf",
            "Ø65 +0.059/+0.034 on shaft.dxf disagrees with Ø65 H7/r6 on unit.dxf: r6 is +0.060/+0.041 (ISO 286-2).",
        )
    ]


@pytest.mark.parametrize(
    ("assembly", "part", "count"),
    [
        (FIT, "Ø65 k6", 1),
        (FIT, "Ø65 H8", 1),
        (FIT, r"Ø\S65.059^ 65.034;", 1),
        (f"{FIT}; Ø60 k6", "shaft 60: Ø60 +0.010/0", 1),
        ("65 H7/r6", WRONG, 1),
        (FIT, "Ø65 +0.060/+0.041; Ø65 +0.062/+0.043", 1),
        ("Ø90 H9/f9", "Ø90 -0.360/-1.230", 1),
        ("Ø90 H9/f9", "Ø90 -0.036/-1.23", 1),
        ("Ø90 H9/f9", "Ø90 -0.036/-0.923", 1),
        ("Ø90 H9/f9", r"Ø\S89.640^ 88.770;", 1),
        ("Ø90 H9/f9", "90 -0.360/-1.230", 1),
        ("Ø90 H9/f9", "Ø90 f9; Ø90 -0.360/-1.230; Ø90 -0.036/-0.723", 2),
        ("note: Pump assembly; Ø90 f9", "Ø90 -0.360/-1.230", 1),
        ("Ø90 f9", "Ø90 -0.360/-1.230", 1),
        ("Ø90 f9", "Ø90 -0.036/-0.923", 0),
        ("Ø40 H7", "Ø40 +0.25/0", 0),
        ("Ø40 H7/k6", "Ø40 +0.25/0", 1),
        (FIT, "Ø65 +0.0060/+0.0041", 1),
        (FIT, "Ø65 +0.060/+0.045", 0),
        (FIT, "Ø65 +0.030/0; Ø65 +0.3/0", 0),
        ("8 N9/h9", "Ø8 +0.015/+0.006", 0),
        (FIT, "Ø65 r6", 0),
        (FIT, "Ø65 +0.030/0", 0),
        (FIT, "Ø65 +0.055/+0.045", 0),
        (FIT, "note: ISO 2768-f; Ø65", 0),
        (FIT, "Ø65 ±0.2", 0),
        (FIT, "Ø65 -0.50/-0.52", 0),
        (FIT, "65 +0.059/+0.034", 0),
        (FIT, "Ø65 r6; Ø65 f7", 0),
        (FIT, "Ø65 k6; Ø20 k6; Ø32 h6; Ø48 m6", 0),
        (f"{FIT}; Ø60 k6", "Ø60 H7", 0),
        (f"{FIT}; Ø60 k6", "Ø60 +0.030/0", 0),
        ("Ø65 r6", WRONG, 0),
        (FIT, "Ø65 H7/k6", 0),
    ],
)
def test_which_sizes_disagree(assembly, part, count):
    assert len(disagreements({"unit.dxf": assembly, "part.dxf": part})) == count


def test_another_folder_is_another_product():
    assert disagreements({"a/unit.dxf": FIT, "a/b/shaft.dxf": WRONG, "c/shaft.dxf": WRONG}) == []


def test_an_archive_is_parted_by_file_names():
    archive = {f"P{number}-00.dxf": FIT for number in range(200)} | {
        f"Q{number}-01.dxf": WRONG for number in range(200)
    }
    assert [path for path, _ in disagreements(archive | {"P7-01.dxf": WRONG})] == ["P7-01.dxf"]
