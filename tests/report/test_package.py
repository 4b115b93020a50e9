"""The first-article workbook and the PDFs."""

import io
import shutil
import subprocess
from pathlib import Path

import pytest
from drafting import add_dimension, add_note, new_drawing, saved
from openpyxl import load_workbook
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText
from running import CLEAN, dimtol, in_empty_folder, put  # noqa: F401

from dimtol.model.sheet import Units
from dimtol.report.pdf import pdf_fonts
from dimtol.report.pdf.paper_size import paper_for

PART = ("note: ISO 2768-m", "2× Ø10 H7", "frame: ⌖|Ø0.1 Ⓜ|A", "datum: A", "M8", "25 ±", "note: Ra 1.6")


def rows(path):
    return list(load_workbook(path).active.iter_rows(min_row=6, values_only=True))


def type_result(path, cell="H6", value=10.01):
    book = load_workbook(path)
    book.active[cell] = value
    book.save(path)


def test_a_row_for_each_place_then_the_requirements_then_what_was_not_read():
    assert dimtol("list", put("a.dxf", PART), "--package", "out").status == 0
    found = rows("out/a.xlsx")
    assert [row[0] for row in found[:-1]] == ["1.1", "1.2", "2.1", "2.2", "3", "4"]
    assert [row[4:7] for row in (found[0], found[5])] == [(10, 10.015, "mm"), (None, 1.6, "µm Ra")]
    assert found[-1][3].startswith('Not listed: Cannot read "25 ±"')


def test_a_row_names_an_error_in_its_callout():
    dimtol("list", put("a.dxf", ("Ø30 k6 +0.018/+0.002", "Ø20 k6")), "--package", "out")
    assert {row[3][:3]: "DRAWING ERROR" in row[3] for row in rows("out/a.xlsx")} == {"Ø30": True, "Ø20": False}


def test_the_zero_of_ordinates_has_no_row():
    doc = new_drawing()
    for x in (0, 25):
        doc.modelspace().add_ordinate_x_dim((x, 0), (0, 20), dimstyle="ISO").render()
    dimtol("list", put("a.dxf", saved(doc)), "--package", "out")
    assert [row[3].split()[0] for row in rows("out/a.xlsx")] == ["25"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice to work out formulas")
def test_the_verdicts(tmp_path):
    dimtol("list", put("a.dxf", PART), "--package", "out")
    typed = {"H6": 10.015, "H7": 10.016, "H8": 0.11, "H9": 0.2, "H10": " nok", "H11": "1,5"}
    for cell, value in typed.items():
        type_result("out/a.xlsx", cell, value)
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/office", "--headless", "--convert-to", "xlsx"]
    subprocess.run([*command, "out/a.xlsx"], check=True, capture_output=True, timeout=300)
    verdicts = [cell.value for cell in load_workbook("a.xlsx", data_only=True).active["I"][5:]]
    assert verdicts == ["PASS", "FAIL", "CHECK", "FAIL", "FAIL", "CHECK", None]


@pytest.mark.parametrize("name", ["inspection/a.xlsx", "characteristics.xlsx"])
def test_a_second_review_keeps_typed_results_and_says_so(name):
    path = Path("out", name)
    for _ in range(2):
        assert "edited" not in dimtol("review", put("a.dxf"), "-o", "out").err
    for kept in (" (with results)", " (with results 2)"):
        type_result(path)
        typed = path.read_bytes()
        assert "was edited" in dimtol("review", "a.dxf", "-o", "out").err
        assert path.with_stem(path.stem + kept).read_bytes() == typed != path.read_bytes()


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.rstrip() + "scratch\r\n",
        lambda text: text.replace(",", ";"),
        lambda text: text.replace("Result 1", "Serial 7"),
    ],
)
def test_list_keeps_an_edited_csv(edit):
    for _ in range(2):
        assert "edited" not in dimtol("list", put("a.dxf"), "-o", "a.csv").err
    typed = put("a.csv", edit(Path("a.csv").read_bytes().decode())).read_bytes()
    assert "was edited" in dimtol("list", "a.dxf", "-o", "a.csv").err
    assert Path("a (with results).csv").read_bytes() == typed


@pytest.mark.parametrize("is_own", [True, False])
def test_a_pdf_with_comments_or_from_elsewhere_is_kept(is_own):
    for _ in range(2):
        assert "edited" not in dimtol("list", put("a.dxf"), "--package", ".").err
    pdf = PdfWriter("a.pdf") if is_own else PdfWriter()
    pdf.add_blank_page(100, 100)
    if is_own:
        pdf.add_annotation(0, FreeText(text="10.02", rect=(0, 0, 50, 20)))
    pdf.write("a.pdf")
    before = Path("a.pdf").read_bytes()
    assert "a (kept).pdf" in dimtol("list", "a.dxf", "--package", ".").err
    assert Path("a (kept).pdf").read_bytes() == before


def add_sheet(space, left, width, height, name):
    for inset in (0, 10):
        (x, y), (right, top) = (left + inset, inset), (left + width - inset, height - inset)
        space.add_lwpolyline([(x, y), (right, y), (right, top), (x, top)], close=True)
    add_note(space, name, (left + 50, 20))
    add_dimension(space, 30, "<> H7", at=(left + 100, 100))


def plotted(doc):
    """Returns each page's size in mm, and its text."""
    dimtol("list", put("a.dxf", saved(doc)), "--package", "out")
    pages = PdfReader("out/a.pdf").pages
    return [([round(float(side) / 72 * 25.4) for side in page.mediabox[2:]], page.extract_text()) for page in pages]


@pytest.mark.parametrize("gap", [0, 300])
def test_each_sheet_in_model_space_has_a_page_and_no_text_is_left_out(gap):
    doc = new_drawing()
    add_sheet(doc.modelspace(), 0, 420, 297, "Shaft")
    add_sheet(doc.modelspace(), 420 + gap, 210, 297, "Cover")
    add_note(doc.modelspace(), "Spare", (0, 900))
    doc.modelspace().add_circle((-5000, 0), 20)
    sizes, texts = zip(*plotted(doc), strict=True)
    assert sizes == ([420, 297], [210, 297], [297, 210])
    assert [text.split()[0] for text in texts] == ["Shaft", "Cover", "Spare"]
    assert "Stray lines" in texts[0]


def test_a_line_that_runs_far_off_does_not_shrink_the_sheet():
    doc = new_drawing()
    add_sheet(doc.modelspace(), 0, 420, 297, "Shaft")
    doc.modelspace().add_line((100, 100), (1e6, 100))
    assert [size for size, _ in plotted(doc)] == [[420, 297]]


def test_a_layout_that_was_never_set_up_has_no_page():
    doc = new_drawing()
    add_sheet(doc.modelspace(), 0, 420, 297, "Shaft")
    doc.layout().add_viewport((100, 100), (200, 150), (200, 150), 9000).dxf.id = 2
    assert [size for size, _ in plotted(doc)] == [[420, 297]]


@pytest.mark.parametrize("with_fonts", [True, False])
def test_the_pdf_has_the_sheets_size_its_balloons_and_its_scripts(with_fonts, monkeypatch):
    doc = new_drawing()
    doc.modelspace().add_lwpolyline([(0, 0), (420, 0), (420, 297), (0, 297)], close=True)
    add_dimension(doc.modelspace(), 30, "<> H7", at=(100, 100))
    add_note(doc.modelspace(), "Корпус 齿轮", (200, 50))
    if not with_fonts:
        monkeypatch.setattr(pdf_fonts, "_installed", lambda name: None)
    monkeypatch.setattr(pdf_fonts, "_font_for", pdf_fonts._font_for.__wrapped__)
    assert dimtol("review", put("a.dxf", saved(doc)), "-o", "out", "-j", "1", "--time-limit", "0").status == 0
    ballooned, annotated = (PdfReader(f"out/{folder}/a.pdf").pages[0] for folder in ("inspection", "annotated"))
    assert [round(float(side) / 72 * 25.4) for side in ballooned.mediabox[2:]] == [420, 297]
    assert all(word in annotated.extract_text() for word in ("+0.021", "Корпус", "齿轮"))
    assert ["1" in page.extract_text().split() for page in (ballooned, annotated)] == [True, False]
    assert not ballooned.images


def test_the_same_drawing_gives_the_same_bytes():
    for folder in "ab":
        dimtol("list", put("a.dxf", CLEAN), "--package", folder)
    assert Path("a/a.pdf").read_bytes() == Path("b/a.pdf").read_bytes()
    assert len(PdfReader(io.BytesIO(Path("a/a.pdf").read_bytes())).pages) == 1


@pytest.mark.parametrize(
    ("size", "lettering", "units", "paper"),
    [
        ((390, 277), 3.5, Units.MM, (420, 297, 1)),
        ((20, 60), 2.5, Units.MM, (210, 297, 1)),
        ((16.5, 10.5), 0.12, Units.INCH, (431.8, 279.4, 25.4)),
        ((8400, 5940), 60, Units.MM, (420, 297, 281 / 5940)),
        ((1682, 1188), 7, Units.MM, (841, 594, 578 / 1188)),
        ((700, 100), 3.5, Units.MM, (716, 116, 1)),
    ],
)
def test_paper(size, lettering, units, paper):
    assert paper_for(*size, lettering, units) == pytest.approx(paper)


def test_the_ballooned_plot_is_the_same_after_another_plot_of_its_drawing():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 80, "<> H7")
    doc.modelspace().add_lwpolyline([(-100, -80), (180, -80), (180, 110), (-100, 110)], close=True)
    put("a.dxf", saved(doc))
    dimtol("list", "a.dxf", "--package", "alone")
    dimtol("review", "a.dxf", "-o", "review")
    assert Path("review/inspection/a.pdf").read_bytes() == Path("alone/a.pdf").read_bytes()
    assert Path("review/annotated/a.pdf").read_bytes() != Path("alone/a.pdf").read_bytes()
