"""What a change means, for sizes, frames, notes and findings."""

import pytest
from revisions.sheets import changes, comparison, sheet

from dimtol import resolve_callouts
from dimtol.revisions.meaning import meaning_of

BY_DECIMALS = "UNLESS OTHERWISE SPECIFIED: X.X ±0.2 X.XX ±0.05"


@pytest.mark.parametrize(
    ("old", "new", "meaning"),
    [
        ("Ø30 k6", "Ø30 m6", "shifted up by 0.006"),
        ("Ø30 H8", "Ø30 H7", "tighter: tolerance 0.033 to 0.021"),
        ("Ø30 H7", "Ø30 h7", "shifted down by 0.021; a shaft's class instead of a hole's"),
        ("20 ±0.1", "20 ±0.3", "looser: tolerance 0.2 to 0.6"),
        ("20 ±0.1", "22 ±0.1", "larger by 2"),
        ("20", "20 ±0.05", "tighter: tolerance 0.4 to 0.1; no longer under the general tolerance"),
        ("20", "Ø20", "diameter instead of length"),
        ("20", "(20)", "now a reference size"),
        ("5 min", "6 min", "tighter: lower limit 5 to 6"),
        ("30° ±1°", "30° ±0.5°", "tighter: tolerance 2° to 1°"),
        ("4× Ø8", "6× Ø8", "count 4 to 6"),
        ("Ø8 THRU", "Ø8", "note THRU removed"),
        ("M8-6H", "M10-6H", "another thread"),
        ("M8-6H", "M8-7H", "another thread class"),
        ("Ø30 H7/g6", "Ø30 H7/k6", "shaft shifted up by 0.022; transition fit instead of clearance"),
        ("Ø30 H7 (+0.033/0)", "Ø30 H7", "the numbers beside its class no longer contradict it"),
        ("20 +0.2/0", "20.1 ±0.1", "another nominal size, with the same limits"),
        ("⌖|Ø0.2|A|B", "⌖|Ø0.1|A|C", "tighter: tolerance 0.2 to 0.1; datum A|C instead of A|B"),
        ("⌖|Ø0.2|A|B", "⌖|Ø0.2|B|A", "the datums are in another order"),
        ("⌖|Ø0.2|A", "⌖|Ø0.2Ⓜ|A", "modifier M added"),
        ("∥|0.1|A", "⟂|0.1|A", "perpendicularity instead of parallelism"),
        ("12.5", "12,500", ""),
        ("Ø30 H7", "Ø30 H7 (+0.021/0)", ""),
        ("Ø30 H7", "Ø30 +0.021/0", ""),
        ("20 +0.2/0", "20.2/20.0", ""),
        ("C1", "1×45°", ""),
        ("⏥|0.10", "⏥|0,1", ""),
    ],
)
def test_meanings(old, new, meaning):
    (was,), (now,) = (one.characteristics for one in resolve_callouts([old, new], general="ISO 2768-m", isolated=True))
    assert meaning_of(was, now) == meaning


def test_a_general_note_is_one_change_with_the_sizes_that_it_moves():
    sizes = 20, (30, "<> H7"), 50
    found = comparison(sheet(*sizes), sheet(*sizes, note="ISO 2768-f"))
    assert (found.count, found.characteristics, found.unchanged) == (1, (), 1)
    assert [(one.new.text, one.meaning) for one in found.note.sizes] == [
        ("20", "tighter: tolerance 0.4 to 0.2"),
        ("50", "tighter: tolerance 0.6 to 0.3"),
    ]


@pytest.mark.parametrize(("note", "change"), [("General tolerances: ISO 2768-m", None), (None, "removed")])
def test_a_general_note_goes_by_what_it_lays_down(note, change):
    found = comparison(sheet(20), sheet(20, note=note))
    assert (found.note and found.note.change, found.characteristics) == (change, ())


@pytest.mark.parametrize(("note", "expected"), [("ISO 2768-m", []), (BY_DECIMALS, [("12.5", "12.50")])])
def test_trailing_zeros_count_only_under_a_note_by_decimals(note, expected):
    assert changes(sheet((12.5, "12.5"), note=note), sheet((12.5, "12.50"), note=note)) == expected


def test_written_notes_are_followed_when_the_list_is_renumbered():
    old = ["NOTES:", "1. Harden to 50 HRC.", "2. Black oxide all over."]
    new = ["NOTES:", "1. Remove all burrs.", "2. Harden to 55 HRC.", "3. Black oxide all over."]
    found = comparison(sheet(20, notes=old), sheet(20, notes=new)).requirements
    assert [(one.change, one.item.number, one.meaning) for one in found] == [
        ("changed", 2, "55 instead of 50"),
        ("added", 4, ""),
    ]


def test_a_mistake_that_is_mended_here_and_made_there_is_not_still_open():
    wrong, right = (25, "<> H7 (+0.033/0)"), (25, "<> H7")
    found = comparison(sheet(wrong, 60, right, 70, 80), sheet(right, 60, wrong, 70, 80))
    assert [one.characteristics for one in (*found.mended_findings, *found.new_findings)] == [(1,), (3,)]
    assert found.open_findings == ()


@pytest.mark.parametrize(("text", "untouched"), [("<> H7 (+0.033/0)", True), ("<> H7 (+0.052/0)", False)])
def test_an_open_finding_knows_whether_its_size_was_edited(text, untouched):
    found = comparison(sheet(60, (25, "<> H7 (+0.033/0)")), sheet(60, (25, text), 90))
    assert [(one.new.rule, one.untouched) for one in found.open_findings] == [("class-deviation-mismatch", untouched)]
    assert found.new_findings == found.mended_findings == ()


@pytest.mark.parametrize(("length", "revision", "expected"), [(22, "A", True), (22, "B", False), (20, "A", False)])
def test_a_revision_that_was_not_raised(length, revision, expected):
    assert comparison(sheet(20, revision="A"), sheet(length, revision=revision)).revision_not_raised is expected
