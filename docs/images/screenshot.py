"""Makes app.png and review.png from the samples. Needs Playwright, and Chromium on PATH."""

import io
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from dimtol.app.server import Server
from dimtol.app.workspace import Workspace

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def save(page: Page, name: str) -> None:
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(HERE / name, optimize=True)


def check(page: Page, button: str, folder: str, title: str) -> None:
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files(sorted((ROOT / folder).glob("*.dxf")))
    page.get_by_label("Name of the review").fill(title)
    page.get_by_role("button", name="Check", exact=True).click()
    page.get_by_role("heading", name=title, exact=True).wait_for(timeout=120_000)


def take_pictures(page: Page, link: str) -> None:
    page.goto(link)
    check(page, "Choose files", "samples", "Bearing unit")
    page.get_by_role("link", name="shaft.dxf").click()
    page.locator(".row[data-key=f2]").get_by_role("button", name="Accept").click()
    page.get_by_label("Why is it acceptable?").fill("The tighter seat is agreed with the customer.")
    page.get_by_label("Checked by").fill("QA")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Whole sheet").click()
    page.locator(".mark[data-key=f1] polygon").click()
    save(page, "review.png")
    page.goto(link)
    check(page, "Next revision", "samples-b", "Bearing unit, revision B")
    page.set_viewport_size({"width": 1100, "height": 660})
    page.goto(link)
    page.locator(".review").first.wait_for()
    page.locator(".folder").evaluate("folder => folder.parentNode.remove()")  # It names a temporary folder.
    page.mouse.move(0, 0)
    save(page, "app.png")


if __name__ == "__main__":
    with TemporaryDirectory() as home, Server(Workspace(Path(home))) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-lcd-text"])
        take_pictures(browser.new_page(viewport={"width": 1400, "height": 820}), server.link)
