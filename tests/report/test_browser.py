"""The pages in a real browser, opened as files."""

import re
from dataclasses import replace

import pytest
from drafting import add_dimension, check, new_drawing, saved
from report.browsing import answer, browser, expect, finding, needs_chromium, new_browser  # noqa: F401
from report.pages import CLEAN, FAILED, FAULTY, pictured
from running import put

from dimtol import review_drawings
from dimtol.dxf.picture.layouts import draw_pictures
from dimtol.dxf.records import RecordIndex
from dimtol.model.drawing import PassedOver
from dimtol.model.results import Report
from dimtol.report.html import Links, drawing_page, index_page, single_page

pytestmark = needs_chromium
FINDINGS = ".findings .row:visible"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    results, pictures = zip(pictured(CLEAN, "clean.dxf"), pictured(FAULTY, "faulty #1.dxf"), (FAILED, ()), strict=True)
    names = ["clean.html", "faulty #1.html", "broken.html"]
    for name, result, drawn in zip(names, results, pictures, strict=True):
        (folder / name).write_bytes(drawing_page(result, drawn, Links(index="index.html", next="clean.html")))
    (folder / "index.html").write_bytes(index_page(Report(results), names, {}))
    (folder / "single.html").write_bytes(single_page(Report(results), pictures))
    return folder


@pytest.fixture
def visit(new_browser, folder):  # noqa: F811
    return lambda name, **options: new_browser(folder / name, **options)


@pytest.fixture
def show(visit, folder):
    """Opens the page of a result and its pictures."""

    def show(result, pictures):
        (folder / "shown.html").write_bytes(drawing_page(result, pictures, Links()))
        return visit("shown.html")

    return show


@pytest.fixture
def page(visit):
    return visit("faulty #1.html")


def box(page, selector):
    return page.locator(selector).first.bounding_box()


def holds(outer, inner):
    return all(
        outer[start] <= inner[start] + inner[size] / 2 <= outer[start] + outer[size]
        for start, size in (("x", "width"), ("y", "height"))
    )


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_click_on_a_finding_brings_its_text_into_view(page):
    text = ".ink text:text-is('45 ±0.5')"
    before = box(page, text)
    page.locator(FINDINGS, has_text="looser-than-general").locator(".message").click()
    assert box(page, text)["height"] > max(12, before["height"])
    assert holds(box(page, ".sheet"), box(page, text))
    assert holds(box(page, ".mark.selected polygon"), box(page, text))


def test_a_click_on_the_picture_selects_its_row(page):
    page.locator(".mark[data-key=c4] polygon").click()
    expect(page.locator(".row[aria-current]")).to_contain_text("80")
    expect(page.locator(".row[aria-current]")).to_be_in_viewport()
    expect(page.locator(".mark.selected .pin")).to_have_text("4")
    page.locator(".search").fill("H7")
    page.locator("[data-show=f1]").click()
    expect(page.locator(".row[aria-current]")).to_contain_text("class-deviation-mismatch")


def test_dragging_pans_and_the_wheel_zooms_about_the_pointer(page):
    mark = ".mark[data-key=c3] polygon"
    home = box(page, mark)
    x, y = round(home["x"]), round(home["y"] + home["height"] / 2)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y + 30, steps=3)
    page.mouse.up()
    assert box(page, mark)["x"] == pytest.approx(home["x"] + 60, abs=1)
    expect(page.locator(".row[aria-current]")).to_have_count(0)
    scale = page.locator(".sheet").get_attribute("style")
    page.mouse.wheel(0, -150)
    expect(page.locator(".sheet")).not_to_have_attribute("style", scale)
    assert box(page, mark)["width"] == pytest.approx(home["width"] * 1.5, rel=0.1)
    assert box(page, mark)["x"] == pytest.approx(home["x"] + 60, abs=2)
    page.get_by_role("button", name="Whole sheet").click()
    assert box(page, mark) == pytest.approx(home)


def test_filters_narrow_the_list_and_the_marks(page):
    page.locator(".toggle.error").click()
    expect(page.locator(FINDINGS)).to_have_text([re.compile("class-deviation-mismatch")])
    expect(page.locator(".mark.finding:visible")).to_have_count(1)
    page.locator(".rule-filter").select_option("looser-than-general")
    expect(page.get_by_text("No finding matches")).to_be_visible()
    page.locator(".toggle.error").click()
    expect(page.locator(FINDINGS)).to_have_text([re.compile("45 ±0.5")])


def test_search_forgives_the_keyboard(page):
    press(page, "c", "/")
    page.keyboard.type("+-0,5")
    expect(page.locator(".characteristics .row:visible")).to_have_text([re.compile("45 ±0.5")])
    press(page, "Escape")
    expect(page.locator(".characteristics .row:visible")).to_have_count(4)


def test_the_keyboard_does_a_whole_review(page):
    press(page, "j", "ArrowDown", "k", "x")
    expect(page.locator(".row[data-key=f1]")).to_be_focused()
    expect(page.locator(".row[data-key=f1] .tick")).to_be_checked()
    before = box(page, ".mark.selected polygon")
    press(page, "Shift+ArrowRight")
    assert box(page, ".mark.selected polygon")["x"] == pytest.approx(before["x"] - 80, abs=1)
    press(page, "+")
    assert box(page, ".mark.selected polygon")["width"] > before["width"] * 1.4
    press(page, "e")
    expect(page.locator("dialog")).to_contain_text("class-deviation-mismatch")
    press(page, "Escape", "n")
    expect(page.locator("h1")).to_have_text("clean.dxf")


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("30k6", ["Ø30 k6", "Ø30 H7/k6"]),
        ("ø30", ["Ø30 k6", "Ø30 H7/k6"]),
        ("Ø 30,5", ["Ø30.5"]),
        ("⌀30 h7/k6", ["Ø30 H7/k6"]),
        ("(30", []),
    ],
)
def test_search_finds_a_size_and_not_its_look_alikes(show, query, found):
    page = show(*pictured(["note: ISO 2768-m", "Ø30 k6", "Ø130 k6", "Ø30 H7/k6", "Ø300", "Ø30.5", "30", "Ø45"]))
    press(page, "c")
    page.locator(".search").fill(query)
    expect(page.locator(".characteristics .row:visible .requirement b")).to_have_text(found)


def test_findings_of_one_rule_fold_and_can_be_accepted_together(show):
    result, pictures = pictured(["note: ISO 2768-m", "Ø25 H7 +0.033/0", "45 ±0.5"])
    error, warning = result.findings
    warnings = (replace(warning, number=number, subjects=(f"4{number} ±0.5",)) for number in range(2, 7))
    page = show(replace(result, findings=(error, *warnings)), pictures)
    expect(page.locator(FINDINGS)).to_have_count(1)
    expect(page.locator(".group > summary")).to_contain_text("5 findings")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(FINDINGS)).to_have_count(6)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator(FINDINGS)).to_have_count(1)
    page.locator(".mark[data-key=f2] polygon").click()
    expect(page.locator(".row[data-key=f2]")).to_be_visible()
    page.get_by_role("button", name="Accept all").click()
    answer(page, "raw casting")
    expect(page.locator(".progress")).to_have_text("5 of 6 reviewed · 5 accepted")


def test_a_chain_is_one_entry_and_is_accepted_as_one(show):
    result, pictures = pictured(FAULTY)
    rules = enumerate(["chain-exceeds-tolerance", "closed-chain"], 1)
    page = show(
        replace(result, findings=tuple(replace(result.findings[1], rule=rule, number=at) for at, rule in rules)),
        pictures,
    )
    expect(page.locator(FINDINGS)).to_have_text([re.compile(r"chain-exceeds-tolerance\s*· closed-chain")])
    expect(page.locator(".mark.finding")).to_have_count(1)
    press(page, "j", "a")
    answer(page, "adjusted in assembly")
    expect(page.locator(".progress")).to_have_text("1 of 1 reviewed · 1 accepted")
    expect(page.locator(".history li")).to_have_count(2)


def test_advice_leads_to_the_setting(show):
    page = show(*pictured(["30", "40"]))
    finding(page, "no-general-tolerance").get_by_role("link", name="Default general tolerance").click()
    expect(page.locator("dialog")).to_contain_text("Holds for a drawing that states none")


def test_passed_over_texts_show_on_the_sheet_with_their_reasons(show):
    result, pictures = pictured(CLEAN)
    passed = PassedOver("14", "item number", result.characteristics[0].location)
    page = show(replace(result, passed_over=(passed,)), pictures)
    expect(page.locator(".mark.passed")).to_be_hidden()
    page.get_by_role("button", name="1 text").click()
    expect(page.locator(".mark.passed")).to_be_visible()
    expect(page.locator("[data-panel=passed]")).to_contain_text(re.compile(r"item number\s+14"))


def test_the_picture_switches_to_the_annotated_copy(new_browser, tmp_path):  # noqa: F811
    review_drawings(put(tmp_path / "part.dxf"), tmp_path / "review")
    page = new_browser(tmp_path / "review/pages/part.dxf.html")
    added = page.locator(".ink text:visible", has_text="0.021")
    expect(added).to_have_count(0)
    page.get_by_role("button", name="Annotated").click()
    expect(added).to_have_count(1)
    expect(page.locator(".ink text:visible", has_text="Ø30")).to_have_count(1)


def test_a_sheet_opens_on_its_border(show):
    result, (picture,) = pictured(FAULTY)
    page = show(result, [replace(picture, border=(0, 0, picture.width, picture.height / 3))])
    texts = page.locator(".ink text")
    expect(texts.filter(has_text="80")).not_to_be_in_viewport()
    page.get_by_role("button", name="Show all").click()
    for text in texts.all():
        expect(text).to_be_in_viewport()


def test_the_index_filters_and_opens_a_drawing(visit):
    page = visit("index.html")
    names = page.locator("td.name:visible")
    expect(names).to_have_text(["broken.dxf", "faulty #1.dxf", "clean.dxf"])
    page.locator(".tile[data-status=clean]").click()
    expect(names).to_have_text(["clean.dxf"])
    page.locator(".tile[data-status=clean]").click()
    page.locator(".rule-filter").select_option("looser-than-general")
    page.locator("td:visible .pill").click()
    expect(page.locator("h1")).to_have_text("faulty #1.dxf")


def test_one_file_holds_the_whole_set(visit):
    page = visit("single.html")
    press(page, "j", "Enter")
    expect(page.locator(".failure")).to_contain_text("the file is empty.")
    press(page, "n")
    page.locator("a.rule").first.click()
    expect(page.locator("dialog")).to_contain_text("Good")
    press(page, "Escape", "i")
    expect(page.locator("h1:visible")).to_have_text("Tolerance review")
    page.go_back()
    expect(page.locator(".sheet")).to_be_visible()


def test_a_row_on_another_layout_opens_that_layout(visit, folder):
    doc = new_drawing()
    for length in (30, 40):
        add_dimension(doc.modelspace(), length, at=(0, length))
    add_dimension(doc.paperspace(), 55)
    result = check(doc)
    pictures = draw_pictures(RecordIndex(saved(doc)), result.layouts)
    (folder / "layouts.html").write_bytes(drawing_page(result, pictures, Links()))
    page = visit("layouts.html")
    press(page, "c", "j", "j", "j")
    expect(page.locator(".layouts [aria-pressed=true]")).to_have_text("Layout1")
    expect(page.locator(".ink text:visible")).to_have_text(["55"])


def test_print_has_the_whole_sheet_and_every_row(page):
    (picture,) = pictured(FAULTY)[1]
    page.locator(".toggle.error").click()
    press(page, "j")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator(".marks")).to_have_attribute("viewBox", f"0 0 {picture.width} {picture.height}")
    rows = page.locator(":is(.findings, .characteristics) .row")
    expect(rows.filter(visible=True)).to_have_count(rows.count())
    expect(page.locator(".signature")).to_be_visible()
    expect(page.locator(".search")).to_be_hidden()


def test_without_scripts_everything_is_on_one_page(visit):
    page = visit("faulty #1.html", java_script_enabled=False)
    for part in (".sheet", ".findings", ".characteristics .diagram", "#rule-looser-than-general"):
        expect(page.locator(part)).to_be_visible()


def test_markup_in_a_drawing_or_its_name_stays_text(visit, folder):
    markup = "\"'></text></svg></template><script>alert(1)<\\/script><img src=x onerror=alert(2)>"
    result, pictures = pictured([f"Ø25 H7 +0.033/0 {markup}", f"note: ISO 2768-m {markup}"], markup)
    findings = tuple(
        replace(finding, message=f"⟦{markup}^⌖⟧", subjects=(markup, markup)) for finding in result.findings
    )
    report = Report((replace(result, findings=findings), replace(FAILED, error=markup)))
    (folder / "markup.html").write_bytes(single_page(report, [pictures, ()]))
    page = visit("markup.html")
    page.get_by_role("link", name=markup).click()
    expect(page.locator(".message").first).to_contain_text(markup)
    expect(page.locator(".ink text", has_text="onerror")).to_have_count(2)
    expect(page.locator("img")).to_have_count(0)
