"""The command `compare`, on files and folders."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from revisions.sheets import sheet
from running import dimtol, in_empty_folder, put  # noqa: F401

from dimtol import compare_drawings

ROOT = Path(__file__).parents[2]


def test_the_json_and_the_exit_status():
    (
        put("a.dxf", sheet((30, "<> k6"), 50, 60)),
        put("b.dxf", sheet((30, "<> m6"), 50, None, None, None, (9, "<>", (90, 90)))),
    )
    outcome = dimtol("compare", "a.dxf", "b.dxf", "--format", "json")
    (drawing,) = outcome.json["drawings"]
    assert (outcome.status, drawing["old"], drawing["new"]) == (1, "a.dxf", "b.dxf")
    assert [(one["change"], (one["new"] or one["old"])["number"]) for one in drawing["characteristic_changes"]] == [
        ("changed", 1),
        ("added", 4),
        ("removed", 3),
    ]
    assert "30 k6 to 30 m6: shifted up by 0.006" in dimtol("compare", "a.dxf", "b.dxf").out
    assert dimtol("compare", "a.dxf", "a.dxf").status == 0


@pytest.mark.parametrize(
    ("old", "new", "paired"),
    [
        ("shaft", "SHAFT", True),
        ("shaft", "parts/shaft", True),
        ("shaft", "shaft_B", True),
        ("shaft_revA", "shaft_revB", True),
        ("shaft Rev. 1", "shaft Rev. 2", True),
        ("ShaftRevA", "ShaftRev02", True),
        ("shaft-v1", "shaft-v2", True),
        ("Welle_Index_a", "Welle_Index_b", True),
        ("shaft (A)", "shaft (B)", True),
        ("4711A", "4711B", True),
        ("bracket-12", "bracket-12-B", True),
        ("BU-101", "BU-102", False),
        ("shaft", "shafts", False),
        ("cover_left", "cover_right", False),
    ],
)
def test_names_that_pair(old, new, paired):
    put(f"old/{old}.dxf", sheet(20)), put(f"new/{new}.dxf", sheet(20))
    assert bool(compare_drawings("old", "new").drawings[0].comparison) is paired


def test_title_blocks_pair_drawings_and_keep_others_apart():
    put("old/draft.dxf", sheet(20, number="P-7")), put("new/final.dxf", sheet(20, number="P-7"))
    put("old/plate-1.dxf", sheet(20, number="P-1")), put("new/plate-2.dxf", sheet(20, number="P-2"))
    outcome = dimtol("compare", "old", "new", "--format", "json")
    assert [(one["old"], one["new"]) for one in outcome.json["drawings"]] == [("old/draft.dxf", "new/final.dxf")]
    assert (outcome.json["only_old"], outcome.json["only_new"]) == (["old/plate-1.dxf"], ["new/plate-2.dxf"])
    assert outcome.status == 1
    assert "Only in the old revision: old/plate-1.dxf" in dimtol("compare", "old", "new").out


def test_an_old_folder_inside_the_new_one():
    put("set/a.dxf", sheet(22)), put("set/old/a.dxf", sheet(20))
    assert [result.comparison.count for result in compare_drawings("set/old", "set").drawings] == [1]


@pytest.mark.parametrize("form", ["text", "json", "html"])
@pytest.mark.parametrize("paths", [("good.dxf", "bad.dxf"), ("bad.dxf", "good.dxf"), ("no.dxf", "good.dxf")])
def test_what_cannot_be_read_never_counts_as_unchanged(paths, form):
    put("good.dxf", sheet(20)), put("bad.dxf", "no drawing")
    outcome = dimtol("compare", *paths, "--format", form)
    (culprit,) = set(paths) - {"good.dxf"}
    assert (outcome.status, culprit in outcome.err, "fault in dimtol" in outcome.err) == (2, True, False)


def test_the_page_shows_a_drawings_text_as_text():
    put("a.dxf", sheet(20)), put("b.dxf", sheet((20, "<> <img src=x>")))
    assert dimtol("compare", "a.dxf", "b.dxf", "-o", "page.html").status == 1
    page = Path("page.html").read_text(encoding="utf-8")
    assert ("&lt;img" in page, "<img" in page) == (True, False)


def test_each_hatch_on_the_page_is_cut_by_its_own_outline():
    dimtol("compare", ROOT / "samples/shaft.dxf", ROOT / "samples-b/shaft.dxf", "-o", "page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    names = re.findall(r'<clipPath id="(.*?)"', page)
    assert len(set(names)) == len(names) > 1
    assert re.findall(r'clip-path="url\(#(.*?)\)', page) == names


def test_the_examples_in_the_manual():
    for folder in ("samples", "samples-b"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("draw"))
    (block,) = re.findall(r"```console\n(.*?)```", (ROOT / "docs" / "revisions.md").read_text("utf-8"), re.DOTALL)
    command, shown = block.removeprefix("$ dimtol ").split("\n", 1)
    printed = dimtol(*shlex.split(command)).out
    assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
