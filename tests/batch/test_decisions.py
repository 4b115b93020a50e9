"""A review folder's decisions: written whole, kept by later reviews, and carried to the next revision."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from running import WRONG, dimtol, in_empty_folder, put, tree  # noqa: F401

from dimtol import DimtolError, files, record_decisions, review_drawings
from dimtol.report.record import DECISIONS_BLOCK, finding_references, read_block

FILE = Path("review/decisions.json")


@pytest.fixture
def result(in_empty_folder):  # noqa: F811
    return review_drawings(put("a/pin-revA.dxf", (*WRONG, "45 ±0.5")), "review").drawings[0]


def entry(result, name, action="remark", **more):
    common = {"drawing": result.name, "sha256": result.sha256, "by": "QA", "at": "2025-03-14T09:30:00Z"}
    return {"id": name, "action": action, "text": "why", **common, **more}


def log(*entries):
    return {"version": 1, "decisions": list(entries)}


def shown(page):
    return [each["id"] for each in read_block(Path(page).read_bytes(), DECISIONS_BLOCK)["decisions"]]


def test_a_decision_reaches_the_file_and_the_pages_and_a_second_review_keeps_it(result):
    decisions = log(entry(result, "one", text="</script>\\1 \ud800"))
    assert record_decisions("review", decisions) == record_decisions("review", decisions) == decisions
    for _ in range(2):
        assert json.loads(FILE.read_bytes()) == decisions
        assert shown("review/index.html") == shown("review/pages/pin-revA.dxf.html") == ["one"]
        review_drawings("a", "review")


def test_saved_files_in_the_folder_are_merged(result):
    record_decisions("review", log(entry(result, "late", at="2025-03-14T09:45:00Z")))
    put("review/decisions (1).json", json.dumps(log(entry(result, "early", at="2025-03-14T10:30:00+01:00"))))
    review_drawings("a", "review")
    assert [each["id"] for each in json.loads(FILE.read_bytes())["decisions"]] == ["early", "late"]


def test_checkers_who_decide_at_once_lose_nothing(result):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda name: record_decisions("review", log(entry(result, name))), "abcdefgh"))
    assert sorted(shown("review/index.html")) == list("abcdefgh")


def test_a_write_that_fails_leaves_the_file_as_it_was(result, monkeypatch):
    def half_written(path, chunks):
        path.write_bytes(b"{")
        raise OSError(28, "No space left on device")

    record_decisions("review", log(entry(result, "one")))
    before = tree("review")
    monkeypatch.setattr(files, "_write", half_written)
    with pytest.raises(DimtolError, match=r"decisions\.json: cannot be written"):
        record_decisions("review", log(entry(result, "two")))
    assert tree("review") == before


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"action": "approve", "by": " "}, "needs a name"),
        ({"action": "approve", "open_errors": 1, "text": ""}, "needs a reason"),
        ({"action": "accept"}, '"finding"'),
        ({"action": "aprove"}, 'Did you mean "approve"'),
        ({"at": "yesterday"}, "must be a time"),
        ({"pin": {"layout": "Model", "x": "1", "y": 2}}, '"x" in "pin"'),
    ],
)
def test_a_wrong_entry_is_refused(result, wrong, cause):
    with pytest.raises(DimtolError, match=cause):
        record_decisions("review", log(entry(result, "one"), entry(result, "two", **wrong)))
    assert not FILE.exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"version": 1, "decisions": [', "line 1"), ('{"version": 2, "decisions": []}', "Update dimtol")],
)
def test_a_file_that_cannot_be_read_stops_the_review_and_stays(result, text, cause):
    put(FILE, text)
    before = tree("review")
    outcome = dimtol("review", "a", "-o", "review")
    assert (outcome.status, tree("review")) == (2, before)
    assert "decisions.json" in outcome.err
    assert cause in outcome.err


@pytest.mark.parametrize("folder", ["next", "review"])
def test_decisions_follow_a_renamed_revision_and_lapse_where_their_size_was_edited(result, folder):
    accepted = [entry(result, about["rule"], "accept", finding=about) for about in finding_references(result.findings)]
    record_decisions("review", log(*accepted, entry(result, "signed", "approve")))
    review_drawings(put("b/pin-revB.dxf", (*WRONG, "45 ±0.6")), folder, previous="review")
    carried = record_decisions(folder)["decisions"]
    assert {each["id"]: each.get("lapsed", False) for each in carried} == {
        "class-deviation-mismatch": False,
        "looser-than-general": True,
        "signed": False,  # It lapses by its checksum.
    }
    assert shown(f"{folder}/pages/pin-revB.dxf.html") == [each["id"] for each in carried]
