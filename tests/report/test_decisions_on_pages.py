"""Deciding and signing off on pages that are opened as files."""

import json
import re
import shutil
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest
from report.browsing import (  # noqa: F401
    accept,
    answer,
    approve,
    browser,
    expect,
    finding,
    from_menu,
    needs_chromium,
    new_browser,
    saved_file,
)
from report.pages import FAULTY
from running import in_empty_folder, put  # noqa: F401

from dimtol import check_drawings, record_decisions, review_drawings
from dimtol.batch import run

pytestmark = needs_chromium
STORED = Path(__file__).parents[1] / "stored"
PAGE = Path("review/pages/part.dxf.html")
ERROR, WARNING = "class-deviation-mismatch", "looser-than-general"


@pytest.fixture
def visit(new_browser):  # noqa: F811
    return new_browser


@pytest.fixture
def page(visit):
    put("in/part.dxf", tuple(FAULTY)), put("in/clean.dxf")
    review_drawings("in", "review")
    return visit(PAGE)


def load(page, path):
    with page.expect_file_chooser() as chooser:
        from_menu(page, "Load decisions")
    chooser.value.set_files(path)


def test_approving_needs_a_name_and_over_an_open_error_a_reason(page):
    approve(page, name=" ")
    expect(page.locator(".sign-off .problem")).to_have_text("Enter your name first.")
    approve(page)
    expect(page.locator(".sign-off .problem")).to_contain_text("1 open error, give a reason")
    expect(page.locator(".standing")).to_have_text("Not signed off")
    approve(page, "prototype only", "<b>QA</b>")
    page.get_by_role("link", name="All drawings").click()
    expect(page.locator("tr", has_text="part")).to_contain_text("Approved over 1 open error by <b>QA</b> on 2")
    expect(page.locator(".signed")).to_have_text("1 of 2 signed off.")
    page.get_by_label("Not signed off").check()
    expect(page.locator("td.name:visible")).to_have_text(["clean.dxf"])


def test_accepting_needs_a_reason_and_reopening_undoes_the_approval(page):
    accept(page, ERROR, " ")
    expect(page.locator("dialog .problem")).to_have_text("Give a reason.")
    answer(page, "agreed with the shop")
    approve(page)
    expect(page.locator(".standing")).to_contain_text("Approved by QA")
    finding(page, ERROR).get_by_role("button", name="Reopen").click()
    expect(page.locator(".standing")).to_contain_text("lapsed: an error was reopened")


def test_a_saved_file_gives_another_browser_the_whole_record(page, visit):
    accept(page, ERROR, "agreed with the shop")
    finding(page, WARNING).get_by_role("button", name="Ask for a change").click()
    answer(page, "use the general tolerance")
    page.get_by_role("button", name="Whole sheet").click()
    page.get_by_role("button", name="Pin a remark").click()
    page.locator(".mark[data-key=c4] polygon").click()
    answer(page, "is a chamfer missing?")
    approve(page)
    expect(page.locator(".saving")).to_contain_text("4 decisions are only in this browser")
    file = saved_file(page, "Save decisions", Path())
    expect(page.locator(".saving")).to_be_hidden()
    sign_off = record_decisions(".")["decisions"][-1]
    assert (sign_off["by"], sign_off["sha256"]) == ("QA", sha256(Path("in/part.dxf").read_bytes()).hexdigest())

    other = visit(PAGE)
    load(other, file)
    expect(other.locator(".progress")).to_have_text("2 of 2 reviewed · 1 accepted · 1 to change · 1 remark")
    ring, text = (other.locator(part).bounding_box() for part in (".mark.remark circle", ".mark[data-key=c4] polygon"))
    for start, size in ("x", "width"), ("y", "height"):
        assert ring[start] + ring[size] / 2 == pytest.approx(text[start] + text[size] / 2, abs=2)

    shutil.move(file, "review")
    review_drawings("in", "review")
    third = visit(PAGE)
    expect(third.locator(".standing")).to_contain_text("Approved by QA")
    expect(finding(third, WARNING)).to_contain_text(re.compile("Change asked for by QA on .*: use the general"))
    third.get_by_role("button", name="Withdraw").click()
    expect(third.locator(".mark.remark")).to_have_count(0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"version": 2, "decisions": []}', "Update dimtol"), ("[]", "not a decisions file"), ("{", "JSON")],
)
def test_a_wrong_file_is_not_loaded(page, text, cause):
    load(page, put("wrong.json", text))
    expect(page.locator("dialog")).to_contain_text(re.compile(f"Nothing was loaded.*wrong.json.*{cause}"))


def test_accepted_findings_become_a_baseline(page):
    accept(page, WARNING, "raw casting")
    baseline = saved_file(page, "as a baseline", Path("in"))
    (result,) = check_drawings("in/part.dxf", baseline=baseline).drawings
    assert [(found.rule, found.reason) for found in result.accepted] == [(WARNING, "raw casting")]


def test_what_only_the_browser_holds_outlasts_a_changed_drawing(page):
    accept(page, ERROR, "agreed with the shop")
    approve(page)
    put("in/part.dxf", (*FAULTY, "12"))
    review_drawings("in", "review")
    page.reload()
    expect(finding(page, ERROR)).to_contain_text("agreed with the shop (earlier revision)")
    expect(page.locator(".standing")).to_contain_text("lapsed: the drawing has changed")


def test_a_new_finding_on_the_same_file_needs_a_new_approval(page):
    review_drawings("in", "review", ignore=WARNING)
    page.reload()
    approve(page, "prototype only")
    review_drawings("in", "review")
    page.reload()
    expect(page.locator(".standing")).to_contain_text("lapsed: there are new findings")


def test_of_two_like_findings_only_the_accepted_one_is_accepted(visit):
    review_drawings(put("part.dxf", ("note: ISO 2768-m", "Ø25 H7 +0.033/0", "Ø25 H7 +0.033/0")), "review")
    page = visit(PAGE)
    finding(page, ERROR).last.get_by_role("button", name="Accept").click()
    answer(page, "agreed with the shop")
    expect(page.locator(".verdict:visible")).to_have_count(1)
    expect(finding(page, ERROR).last).to_contain_text("agreed with the shop")


@pytest.fixture
def signed_in_version_1(visit):
    """A folder that dimtol 0.1 wrote, in a browser that holds what its page stored."""
    shutil.copytree(STORED / "pages_v1", "review")
    shutil.copy(STORED / "v1/original.dxf", ".")
    page = visit(Path("review/index.html"))
    stored = {"ticks": ["f1"], "checker": "QA", "remark": "seen", "decision": "approved", "date": "2025-03-14"}
    page.evaluate("value => localStorage.setItem('dimtol.1.a051363fcef39241feb0', value)", json.dumps(stored))
    page.reload()
    expect(page.locator(".decision")).to_have_text("Approved by QA on 2025-03-14: seen")
    return page


def reword(monkeypatch):
    """As a later dimtol may. The key of version 1 holds the messages."""

    def reworded(results, settings):
        return [replace(one, findings=tuple(replace(f, message="reworded") for f in one.findings)) for one in results]

    monkeypatch.setattr(run, "check_set", reworded)


def test_a_sign_off_of_version_1_is_kept_though_messages_are_reworded(signed_in_version_1, monkeypatch):
    page = signed_in_version_1
    reword(monkeypatch)
    for _ in range(2):
        review_drawings("original.dxf", "review")
    page.reload()
    expect(page.locator(".decision")).to_have_text("Approved by QA on 2025-03-14: seen1 of 1 reviewed")
    saved_file(page, "Save decisions", Path("review"))
    assert [entry["action"] for entry in record_decisions("review")["decisions"]] == ["tick", "approve"]


def test_a_sign_off_of_version_1_lapses_with_a_changed_file(signed_in_version_1):
    put("original.dxf", tuple(FAULTY))
    review_drawings("original.dxf", "review")
    signed_in_version_1.reload()
    expect(signed_in_version_1.locator(".decision")).to_contain_text("lapsed: the drawing has changed. Approved by QA")


@pytest.mark.parametrize("is_changed", [False, True])
def test_a_sign_off_of_version_1_follows_to_the_next_revision(signed_in_version_1, monkeypatch, is_changed):
    reword(monkeypatch)
    if is_changed:
        put("original.dxf", tuple(FAULTY))
    review_drawings("original.dxf", "next", previous="review")
    signed_in_version_1.goto(Path("next/index.html").absolute().as_uri())
    start = "Sign-off lapsed: the drawing has changed. " * is_changed
    expect(signed_in_version_1.locator(".decision")).to_have_text(re.compile(f"^{start}Approved by QA"))


def test_a_sign_off_of_version_1_that_matches_no_drawing_is_still_listed(signed_in_version_1, monkeypatch):
    reword(monkeypatch)
    review_drawings("original.dxf", "elsewhere")
    signed_in_version_1.goto(Path("elsewhere/index.html").absolute().as_uri())
    expect(signed_in_version_1.locator(".unmatched li")).to_have_text("Approved by QA on 2025-03-14: seen")
