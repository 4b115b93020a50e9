"""The Changes tab and the side-by-side page, in a real browser."""

import pytest
from report.browsing import browser, expect, needs_chromium, new_browser  # noqa: F401
from revisions.sheets import sheet
from running import put

from dimtol import review_drawings

pytestmark = needs_chromium
SIDES = ("x", "width"), ("y", "height")


@pytest.fixture(scope="module")
def review(tmp_path_factory):
    folder = tmp_path_factory.mktemp("revisions")
    review_drawings(put(folder / "a.dxf", sheet(20, (30, "<> k6"), 40, 60)), folder / "review")
    put(folder / "a.dxf", sheet(20, (30, "<> m6"), None, 60, (15, "<>", (150, 90))))
    review_drawings(folder / "a.dxf", folder / "review", previous=folder / "review")
    return folder / "review"


def test_from_the_index_to_the_changes(new_browser, review):  # noqa: F811
    page = new_browser(review / "index.html")
    expect(page.locator("tbody tr")).to_contain_text("3 changes")
    page.get_by_role("link", name="a.dxf").click()
    page.get_by_role("tab", name="Changes").click()
    expect(page.locator(".change .state")).to_have_text(["changed", "removed", "added"])
    page.get_by_role("link", name="Side by side").click()
    expect(page.locator(".viewer").first.locator(".mark.is-removed:not(.absent)")).to_have_count(1)


def test_both_sheets_move_together(new_browser, review):  # noqa: F811
    page = new_browser(review / "pages/a.dxf.changes.html")

    def places():
        """Of the changed size, from the corner of each pane."""
        boxes = [(pane.bounding_box(), pane.locator("[data-key=d1] polygon").bounding_box()) for pane in panes]
        return [[mark[axis] + mark[side] / 2 - pane[axis] for axis, side in SIDES] for pane, mark in boxes]

    panes = page.locator(".sheet").all()
    page.locator(".row[data-key=d1]").click()
    before = places()
    page.mouse.move(150, 300), page.mouse.down(), page.mouse.move(210, 340), page.mouse.up()
    old, new = places()
    assert old == pytest.approx([before[0][0] + 60, before[0][1] + 40], abs=2)
    assert new == pytest.approx(old, abs=3)
