"""The app as a checker uses it."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from report.browsing import accept, approve, browser, expect, finding, needs_chromium, new_browser  # noqa: F401
from running import in_empty_folder, put  # noqa: F401

pytestmark = needs_chromium
ROOT = Path(__file__).parents[2]
CHECKING = 120_000  # milliseconds, on a busy machine


@pytest.fixture
def running_app(new_browser):  # noqa: F811
    @contextmanager
    def running_app():
        """Yields the start page, in a browser that has never seen the app."""
        command = [sys.executable, "-m", "dimtol", "app", "--no-browser", "-o", "reviews", "-j", "1"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                yield new_browser(process.stdout.readline().strip())
            finally:
                process.kill()

    return running_app


def drop(page, selector, *paths):
    """Drags files and folders from the disk, as from the Explorer."""
    box = page.locator(selector).bounding_box()
    data = {"items": [], "files": [str(path.absolute()) for path in paths], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for step in "dragEnter", "dragOver", "drop":
        session.send("Input.dispatchDragEvent", {"type": step, "x": box["x"] + 20, "y": box["y"] + 20, "data": data})


def check(page, button="Check"):
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_url(re.compile("#"), wait_until="commit")
    expect(page.get_by_role("link", name="Reviews")).to_be_visible(timeout=CHECKING)


def test_from_the_first_drop_to_revision_b(running_app, new_browser):  # noqa: F811
    with running_app() as page:
        expect(page.locator(".limits")).to_contain_text("Up to 500 MB")
        drop(page, ".drop-zone", ROOT / "samples")
        expect(page.get_by_label("Default general tolerance")).to_be_focused()
        check(page)
        page.get_by_role("link", name="housing.dxf").click()
        accept(page, "text-geometry-mismatch", "not to scale on purpose")
        accept(page, "hole-shaft-mismatch", "as on the old part")
        approve(page, "for the prototype only")
        page.get_by_role("link", name="All drawings").click()
        expect(page.locator(".signed")).to_have_text("1 of 3 signed off.")
        page.wait_for_function("record.allUnfiled().length === 0")

    (first,) = Path("reviews").iterdir()
    as_file = new_browser(first / "pages/housing.dxf.html")
    expect(as_file.locator(".standing")).to_contain_text("Approved over 2 open errors by QA")

    with running_app() as page:
        expect(page.locator(".review")).to_contain_text(re.compile("samples.*3 drawings.*3 errors"))
        drop(page, ".review", ROOT / "samples-b")
        expect(page.locator("dialog")).to_contain_text("Next revision of samples")
        check(page)
        row = page.locator("tr", has_text="housing.dxf")
        expect(row).to_contain_text(re.compile(r"\d changes"))
        expect(row).to_contain_text("Sign-off lapsed: the drawing has changed")
        row.get_by_role("link", name="housing.dxf").click()
        expect(finding(page, "text-geometry-mismatch")).to_contain_text(re.compile("Accepted by QA.*not to scale"))
        expect(page.locator(".progress")).to_have_text("1 of 3 reviewed · 1 accepted")
        expect(page.locator(".standing")).to_contain_text(re.compile("lapsed.*for the prototype only"))
        page.get_by_role("tab", name="Changes").click()
        expect(page.locator("[data-panel=changes]")).to_contain_text("Ø62 H7")
        with page.expect_download() as download:
            page.locator(".downloads summary").click()
            page.get_by_role("link", name="Annotated copy (DXF)").click()
        assert download.value.suggested_filename == "housing.dxf"


def test_advice_opens_the_setting_and_checks_again(running_app):
    with running_app() as page:
        drop(page, ".drop-zone", put("notes.txt", "no drawing"))
        expect(page.locator("dialog")).to_contain_text("There is no DXF, DWG or ZIP")
        page.get_by_role("button", name="Close").click()
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Choose files").click()
        chooser.value.set_files(put("plate.dxf", ("30", "40")))
        check(page)
        page.get_by_role("link", name="plate.dxf").click()
        page.wait_for_load_state("networkidle")
        finding(page, "no-general-tolerance").get_by_role("link", name="Default general tolerance").click()
        page.get_by_label("Default general tolerance").fill("ISO 2768-q")
        page.get_by_role("button", name="Check again").click()
        expect(page.locator("dialog .problem")).to_contain_text("ISO 2768-q", timeout=CHECKING)
        page.get_by_label("Default general tolerance").fill("ISO 2768-m")
        page.get_by_label("Time limit").fill("900")
        page.get_by_label("view by view").check()
        check(page, "Check again")
        settings = json.loads(next(Path("reviews").glob("*/app.json")).read_text())["settings"]
        assert settings == {"general": "ISO 2768-m", "time_limit": 900, "by_view": True}
        expect(page.locator("tr", has_text="plate.dxf")).to_contain_text(re.compile(r"Passed[\s\d]*ISO 2768-m"))
        page.get_by_role("link", name="plate.dxf").click()
        page.wait_for_load_state("networkidle")
    approve(page)
    expect(page.locator(".saving")).to_contain_text(re.compile("no longer running.*1 decision is only on this page"))
