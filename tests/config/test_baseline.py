import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from running import CLEAN, DOUBTFUL, WRONG, dimtol, in_empty_folder, put  # noqa: F401

MISMATCH = "class-deviation-mismatch"


@pytest.fixture(autouse=True)
def accepted(in_empty_folder):  # noqa: F811
    put("dimtol.toml", 'baseline = "qa/accepted.json"')
    put("v/a.dxf", WRONG), put("v/b.dxf", DOUBTFUL)
    assert dimtol("check", "v", "--update-baseline", "--reason", "Concession 12").status == 0


def check(*args):
    return dimtol("check", *args, "--format", "json")


def entries():
    return json.loads(Path("qa/accepted.json").read_bytes())["accepted"]


def reasons():
    return [(entry["drawing"], entry["reason"]) for entry in entries()]


def test_accepted_findings_are_set_apart_with_their_reason():
    outcome = check("v", "--fail-on", "info")
    assert (outcome.status, outcome.json["stale"]) == (0, [])
    assert [(found["rule"], found["reason"]) for found in outcome.json["drawings"][0]["accepted"]] == [
        (MISMATCH, "Concession 12")
    ]
    assert "2 findings accepted" in dimtol("check", "v").out
    assert len(ElementTree.fromstring(dimtol("check", "v", "--format", "junit").data).findall(".//skipped")) == 2


def test_handles_places_wording_and_the_working_folder_play_no_part(monkeypatch):
    before = check("v").json["drawings"][0]["accepted"][0]["handles"]
    put("v/a.dxf", ("12 ±0.05", *reversed(WRONG)))
    edited = [entry | {"message": "other words", "drawing": entry["drawing"].replace("/", "\\")} for entry in entries()]
    put("qa/accepted.json", json.dumps({"version": 1, "accepted": edited}).encode("utf-16"))
    monkeypatch.chdir("v")
    outcome = check(".")
    assert (outcome.status, outcome.json["stale"]) == (0, [])
    assert outcome.json["drawings"][0]["accepted"][0]["handles"] != before


@pytest.mark.parametrize("lines", [(*WRONG, WRONG[-1]), (*WRONG, "Ø40 H7 (+0.039/0)"), (*CLEAN, "Ø25 H7 (+0.052/0)")])
def test_one_more_or_another_mistake_is_not_accepted(lines):
    put("v/a.dxf", lines)
    assert check("v").rules["v/a.dxf"] == [MISMATCH]


def test_the_same_mistake_in_another_drawing_is_not_accepted():
    put("v/c.dxf", WRONG)
    assert check("v").rules["v/c.dxf"] == [MISMATCH]


def test_a_mended_or_deleted_drawing_leaves_a_stale_entry_until_the_update():
    put("v/a.dxf")
    Path("v/b.dxf").unlink()
    assert [entry["drawing"] for entry in check("v").json["stale"]] == ["../v/a.dxf", "../v/b.dxf"]
    outcome = dimtol("check", "v")
    assert (outcome.status, outcome.err.count("stale: ")) == (0, 2)
    dimtol("check", "v", "--update-baseline")
    assert entries() == []


@pytest.mark.parametrize("args", ["v/b.dxf", "v --ignore sizes", "v --select general"])
def test_what_was_not_checked_is_neither_stale_nor_dropped(args):
    before = entries()
    assert check(*args.split()).json["stale"] == []
    dimtol("check", *args.split(), "--update-baseline")
    assert entries() == before


def test_a_drawing_that_cannot_be_read_keeps_its_entries():
    before = entries()
    put("v/a.dxf", b"")
    assert check("v", "--update-baseline").json["stale"] == []
    assert entries() == before


def test_an_update_keeps_the_reasons():
    put("v/a.dxf", (*WRONG, "Ø40 H7 (+0.039/0)"))
    dimtol("check", "v", "--update-baseline", "--reason", "New")
    assert reasons() == [("../v/a.dxf", "Concession 12"), ("../v/a.dxf", "New"), ("../v/b.dxf", "Concession 12")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"version": 1,\n "accepted": [}', "line 2"),
        ('{"version": 2}', "Update dimtol"),
        ('{"schema": 1, "drawings": []}', "not a baseline"),
        ('{"version": 1, "accepted": [{"rule": "fit-order"}]}', 'entry 1 needs a "drawing"'),
        ('{"version": 1, "accepted": [{"drawing": "a", "rule": "b", "raeson": ""}]}', 'Did you mean "reason"?'),
    ],
)
def test_a_damaged_baseline_is_explained_and_not_overwritten(content, message):
    path = put("qa/accepted.json", content)
    outcome = dimtol("check", "v", "--update-baseline")
    assert (outcome.status, path.read_text(encoding="utf-8")) == (2, content)
    assert "accepted.json" in outcome.err
    assert message in outcome.err


def test_a_baseline_must_exist_and_be_named():
    assert "no such baseline" in dimtol("check", "v", "--baseline", "typo.json").err
    assert "has no baseline" in dimtol("check", "v", "--isolated", "--update-baseline").err


def test_a_path_in_another_letter_case_is_the_same_drawing():
    put("qa/accepted.json", Path("qa/accepted.json").read_text("utf-8").replace("v/a.dxf", "V/A.DXF"))
    outcome = check("v")
    assert (outcome.status, outcome.json["stale"]) == (0, [])


def test_two_files_that_differ_only_in_case_share_no_entry():
    if put("v/A.dxf", WRONG).samefile("v/a.dxf"):
        pytest.skip("this file system ignores letter case")
    assert check("v").rules == {"v/A.dxf": [MISMATCH], "v/a.dxf": [], "v/b.dxf": []}


def test_a_baseline_from_before_counts_went_to_every_size_of_a_hole():
    put("a.dxf", ("4x Ø6.6 ⌴Ø11",))
    (finding,) = dimtol("check", "a.dxf", "--format", "json", "--isolated").json["drawings"][0]["findings"]
    first, second = (place["text"] for place in finding["locations"])
    assert second.startswith("4×")
    entry = {"drawing": "a.dxf", "rule": finding["rule"], "subjects": [first, "Ø11"], "reason": "Agreed"}
    put("old.json", json.dumps({"version": 1, "accepted": [entry]}))
    report = dimtol("check", "a.dxf", "--baseline", "old.json", "--format", "json", "--isolated").json
    assert (report["drawings"][0]["findings"], report["stale"]) == ([], [])
