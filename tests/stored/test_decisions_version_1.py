"""A decisions file as the pages first saved it, with every action. `decisions_v1/` is never written again."""

import json
import shutil
from pathlib import Path

from report.browsing import browser, expect, finding, needs_chromium, new_browser  # noqa: F401

from dimtol import record_decisions, review_drawings

HERE = Path(__file__).parent


def reviewed(folder):
    shutil.copytree(HERE / "decisions_v1", folder)
    review_drawings(HERE / "v1/original.dxf", folder, isolated=True)
    return folder


def test_it_opens_whole(tmp_path):
    stored = json.loads((HERE / "decisions_v1/decisions.json").read_bytes())
    assert record_decisions(reviewed(tmp_path / "review")) == stored


@needs_chromium
def test_its_decisions_still_find_their_finding_and_their_file(tmp_path, new_browser):  # noqa: F811
    page = new_browser(reviewed(tmp_path / "review") / "pages/original.dxf.html")
    expect(finding(page, "class-deviation-mismatch")).to_contain_text("h8 is meant; the Ø gauge is made to it")
    expect(page.locator(".remarks .message")).to_have_text(["Add a chamfer"])
    expect(page.locator(".standing")).to_have_attribute("data-standing", "approve")
