"""What the pages hold. test_browser.py tests what they do."""

import re
from dataclasses import replace
from html import unescape

from report.pages import CLEAN, FAILED, FAULTY, checked, pictured

from dimtol.model.location import Location
from dimtol.model.picture import Picture
from dimtol.model.requirement import Requirement, RequirementKind, TitleBlock
from dimtol.model.results import BaselineEntry, DrawingResult, Finding, Report
from dimtol.report import html
from dimtol.report.html import Links, drawing_page, index_page, single_page, worst_first
from dimtol.rules import RULES


def words(page):
    body = re.sub(r"<(script|style)[^>]*>.*?</\1>", "", page.decode(), flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def addresses(page):
    return [address for address in re.findall(r'(?:href|src)="([^"#][^"]*)"', page.decode()) if address != "data:,"]


def test_the_worst_drawing_comes_first():
    results = [checked(CLEAN), checked(["30"]), checked(CLEAN), checked(FAULTY), FAILED]
    assert worst_first(results) == [4, 3, 1, 0, 2]


def test_the_index_sums_up_each_drawing():
    stale = (BaselineEntry("old.dxf", "closed-chain", ("250",)),)
    page = index_page(Report((checked(CLEAN), FAILED), stale), ["pages/a #1.html", ""], {"List": "list.csv"})
    text = words(page)
    assert "broken.dxf Not read the file is empty. part.dxf Passed 0 0 0 TOLERANCES ±0.2" in text
    assert "1 of 1" in text
    assert "old.dxf: closed-chain 250" in text
    assert addresses(page) == ["list.csv", "pages/a%20%231.html"]


def test_a_drawing_with_nothing_to_check_has_not_passed():
    assert "empty.dxf No callouts" in words(drawing_page(DrawingResult("empty.dxf"), (), Links()))


def test_a_page_needs_no_other_file_and_no_link_runs_a_script():
    assert addresses(drawing_page(*pictured(FAULTY), Links())) == []
    assert addresses(drawing_page(FAILED, (), Links(next="javascript:x"))) == ["javascript%3Ax"]


def test_a_sheet_that_cannot_be_drawn_keeps_its_tables():
    text = words(drawing_page(checked(FAULTY), [Picture("Model", problem="It is damaged.")], Links()))
    assert "It is damaged." in text
    assert "80 79.7 80.3 linear · ±0.3 · ISO 2768-m" in text
    assert "hole H7 +0.030/0 52.000 52.030" in text


def test_an_angle_keeps_its_minutes():
    assert "29°40' 30°20' angle · ±0°20'" in words(drawing_page(checked(["30° ±0°20'"]), (), Links()))


def test_a_frame_shows_its_tie_and_the_drawing_its_general_tolerances():
    lines = ["note: ISO 2768-mK-E", "datum: A", "Ø10 H11", "frame: ⌖|Ø0.1 Ⓜ|A"]
    result = checked(lines)
    text = words(drawing_page(result, (), Links()))
    assert "virtual size 9.9" in text
    assert "Principle envelope" in text
    assert result.general.geometric[0] in text


def test_every_rule_is_explained_on_the_page_of_its_finding():
    findings = tuple(Finding(name, rule.severity, "message") for name, rule in RULES.items())
    page = drawing_page(DrawingResult("part.dxf", findings=findings), (), Links()).decode()
    assert set(re.findall(r'href="#rule-([^"]+)"', page)) == set(RULES)
    assert re.findall(r'id="rule-([^"]+)"', page) == list(RULES)
    assert page.count("<h4>Bad</h4>") == page.count("<h4>Good</h4>") == len(RULES)


def test_an_accepted_finding_is_shown_with_its_reason():
    result = checked(FAULTY)
    accepted = replace(result, findings=(), accepted=(replace(result.findings[0], reason="agreed with the shop"),))
    assert "class-deviation-mismatch · agreed with the shop" in words(drawing_page(accepted, (), Links()))


def test_control_characters_in_a_name_are_spelled_out():
    assert r"a\u202eb\udcff.dxf" in words(drawing_page(replace(FAILED, path="a\u202eb\udcff.dxf"), (), Links()))


def test_one_page_keeps_the_worst_drawings_pictures_when_not_all_fit(monkeypatch):
    (clean, small), (faulty, large) = pictured(CLEAN), pictured(FAULTY)
    monkeypatch.setattr(html, "_MOST_PICTURES", len(large[0].svg))
    page = single_page(Report((clean, faulty)), [small, large])
    assert (large[0].svg in page.decode(), small[0].svg in page.decode()) == (True, False)
    assert "too large for pictures on one page" in words(page)


def test_an_unsure_size_says_why_and_its_drawing_has_not_passed():
    result = checked(CLEAN)
    unsure = replace(result, characteristics=(replace(result.characteristics[0], doubt='"blorp" is not known'),))
    text = words(drawing_page(unsure, (), Links()))
    assert all(part in text for part in ("Partly read", "1 of 1, 1 unsure", "Unsure", '"blorp" is not known'))
    assert "Passed" not in text.replace("Passed over", "")


def test_no_rule_s_advice_names_a_flag():
    findings = tuple(
        Finding(name, rule.severity, "Settle it with --units, or --time-limit.") for name, rule in RULES.items()
    )
    text = words(drawing_page(DrawingResult("part.dxf", findings=findings), (), Links()))
    assert "Settle it with the setting Units" in text
    assert re.findall(r"--[a-z]+", text) == []


def test_title_block_zones_and_requirements_are_shown():
    texture = Requirement(RequirementKind.TEXTURE, "Ra 0.8", Location(zone="B3"), number=2)
    result = replace(checked(CLEAN), requirements=(texture,), title_block=TitleBlock("BU-7", "Pin", "C"))
    assert "2 Ra 0.8 texture · zone B3" in words(drawing_page(result, (), Links()))
    assert "part.dxf BU-7 · rev. C · Pin" in words(index_page(Report((result,)), [""], {}))


def test_a_converted_drawing_keeps_its_name_and_links_its_outputs():
    outputs = ("annotated/a b.dxf", "inspection/a b.pdf")
    result = replace(checked(CLEAN, "in/a b.dwg"), name="a b.dxf", converted=True, outputs=outputs)
    page = drawing_page(result, (), Links(index="../index.html"))
    assert addresses(page) == ["../index.html", "../annotated/a%20b.dxf", "../inspection/a%20b.pdf"]
    assert "no new master" in words(page)
    index = words(index_page(Report((result,), notices=("2 PDFs are not checked.",)), [""], {}))
    assert "a b.dwg Converted from DWG" in index
    assert "2 PDFs are not checked." in index


def test_a_dwg_that_failed_keeps_its_name():
    result = DrawingResult("in/a.dwg", "the file is empty.", name="a.dxf")
    assert b">a.dwg<" in index_page(Report((result,)), ["pages/a.dxf.html"], {})
