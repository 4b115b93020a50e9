"""Chromium for the tests of the pages and the app, and what a checker does in it."""

import shutil

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need Playwright")
expect = playwright.expect
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="the browser tests need Chromium on PATH")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def new_browser(browser):
    """Opens a file or a link with empty storage. No test may cause a script error, a pop-up or a request elsewhere."""
    faults, contexts = [], []

    def new_browser(place, **options):
        is_app = isinstance(place, str)
        contexts.append(browser.new_context(offline=not is_app, viewport={"width": 1280, "height": 800}, **options))
        page = contexts[-1].new_page()

        def requested(request):
            if not (request.url.startswith(place) if is_app else request.is_navigation_request()):
                faults.append(request.url)

        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", requested)
        page.goto(place if is_app else place.absolute().as_uri())
        return page

    yield new_browser
    for context in contexts:
        context.close()
    assert faults == []


def finding(page, rule):
    return page.locator(f".findings .row[data-rule~={rule}]")


def answer(page, text, name="QA"):
    """Fills in the dialog that asks for a reason, a comment or a remark."""
    page.locator("dialog input").first.fill(text)
    page.get_by_label("Checked by").fill(name)
    page.locator("dialog .primary").click()


def accept(page, rule, reason):
    finding(page, rule).get_by_role("button", name="Accept").click()
    answer(page, reason)


def approve(page, reason="", name="QA"):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Remark or reason").fill(reason)
    page.get_by_role("button", name="Approve").click()


def from_menu(page, item):
    page.locator("summary:visible", has_text="Decisions").click()
    page.get_by_role("button", name=item).click()


def saved_file(page, item, folder):
    with page.expect_download() as download:
        from_menu(page, item)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path
