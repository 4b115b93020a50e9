"""The fits table, general tolerances, balloons and the mark-up."""

from dataclasses import replace

import pytest
import shapely
from annotating import annotate, opened, overlaps, own_texts, printed, sound_copy, with_dimension
from drafting import add_dimension, add_note, check, new_drawing, saved, sheet_of

from dimtol.annotate.annotator import annotate_drawing
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import AnnotateOptions, Style
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.results import Finding, Severity
from dimtol.model.settings import Settings

EVERYTHING = {"fits_table": True, "general": True, "balloons": True, "markup": True}


def sheet(version="R2018", paper=False):
    doc = new_drawing(version)
    layout = doc.paperspace() if paper else doc.modelspace()
    for corners in ([(0, 0), (420, 0), (420, 297), (0, 297)], [(240, 0), (420, 0), (420, 40), (240, 40)]):
        layout.add_polyline2d(corners, close=True)
    layout.add_line((240, 20), (420, 20))
    layout.add_text("ISO 2768-m", height=3.5, dxfattribs={"insert": (250, 10)})
    add_dimension(layout, 60, "%%c<> H7/g6", (50, 240))
    add_dimension(layout, 45, "<>", (50, 200))
    add_dimension(layout, 80, "<> h9 (0/-0.046)", (50, 160))
    return doc


@pytest.mark.parametrize(("version", "paper"), [("R12", False), ("R2000", False), ("R2018", True), ("R12", True)])
def test_everything_at_once(version, paper):
    doc = sheet(version, paper)
    copy = sound_copy(doc, **EVERYTHING)
    assert overlaps(copy) == 0
    assert check(copy).callouts_found == check(doc).callouts_found
    layout = opened(copy).paperspace() if paper else opened(copy).modelspace()
    layers = {entity.dxf.layer for entity in layout}
    assert layers == {"0", "DIMTOL_FITS", "DIMTOL_GENERAL", "DIMTOL_BALLOONS", "DIMTOL_MARKUP"}


def test_fits_table_stands_by_the_title_block():
    copy = sound_copy(sheet(), fits_table=True)
    assert own_texts(copy, "FITS") == [
        *("Size", "Class", "Upper", "Lower", "Max", "Min"),
        *("Ø60", "H7", "+0.030", "0", "60.030", "60.000"),
        *("Ø60", "g6", "-0.010", "-0.029", "59.990", "59.971"),
        *("80", "h9", "0", "-0.074", "80.000", "79.926"),
    ]
    assert all(280 < cell.location.x < 420 and 40 < cell.location.y < 90 for cell in sheet_of(copy).own_texts)


@pytest.mark.parametrize(("width", "is_inside"), [(110, True), (50, False)])
def test_fits_table_on_a_narrow_sheet_is_smaller_or_stands_outside_with_a_notice(width, is_inside):
    doc = new_drawing()
    doc.modelspace().add_lwpolyline([(0, 0), (width, 0), (width, 100), (0, 100)], close=True)
    add_dimension(doc.modelspace(), 30, "<> H7", (10, 60))
    annotated = annotate(doc, fits_table=True)
    assert {cell.location.x < width for cell in sheet_of(annotated.data).own_texts} == {is_inside}
    assert bool(annotated.notices) != is_inside


def test_general_tolerance_beside_free_sizes():
    doc = sheet()
    add_note(doc.modelspace(), "R0.2", (200, 100))
    assert own_texts(sound_copy(doc, general=True), "GENERAL") == ["(±0.3)"]


def test_general_tolerances_of_one_note_name_their_sizes():
    doc = sheet()
    add_note(doc.modelspace(), "%%c35, 5 deep", (200, 100))
    assert sorted(own_texts(sound_copy(doc, general=True), "GENERAL")) == ["(±0.3)", "5 (±0.1)", "Ø35 (±0.3)"]


def test_balloons_have_the_numbers_of_the_list():
    doc = sheet()
    balloons = sheet_of(sound_copy(doc, balloons=True)).own_texts
    levels = {str(size.number): size.location.y for size in check(doc).characteristics}
    assert {balloon.text: balloon.location.y for balloon in balloons} == pytest.approx(levels, abs=12)


def test_cloud_has_the_number_and_the_colour_of_its_finding():
    doc = sheet()
    finding = check(doc).findings[0]
    layout = opened(sound_copy(doc, markup=True)).modelspace()
    number, cloud = layout.query("*[layer=='DIMTOL_MARKUP']")[:2]
    assert (finding.severity, number.dxf.text, number.dxf.color, cloud.dxf.color) == ("error", "1", 1, 1)
    xs, ys = zip(*cloud.vertices(), strict=True)
    left, bottom, right, top = finding.locations[0].bounds()
    assert min(xs) < left < right < max(xs)
    assert min(ys) < bottom < top < max(ys)


def test_only_the_markup_goes_when_it_is_not_asked_for_again():
    copy = annotate(sound_copy(sheet(), **EVERYTHING)).data
    assert {text.layer for text in sheet_of(copy).own_texts} == {"DIMTOL_FITS", "DIMTOL_GENERAL", "DIMTOL_BALLOONS"}


def test_style_table_changes_no_dimension():
    doc = sheet()
    copy = sound_copy(doc, style=Style.TABLE)
    assert (printed(copy), {text.layer for text in sheet_of(copy).own_texts}) == (printed(saved(doc)), {"DIMTOL_FITS"})


def test_requirements_are_ballooned_with_their_own_numbers():
    doc = sheet()
    texture = Requirement(RequirementKind.TEXTURE, "Ra 0.8", sheet_of(doc).texts[0].location, 120)
    copy = annotated_with(doc, lambda result: replace(result, requirements=(texture,)), balloons=True).data
    assert (own_texts(copy, "BALLOONS"), overlaps(copy)) == (["1", "2", "3", "120"], 0)


def test_balloons_cover_no_text_in_a_crowd():
    doc = new_drawing()
    for place in range(64):
        add_note(doc.modelspace(), f"%%c{10 + place} %%p0.1", (27 * (place % 8), 6 * (place // 8)))
    copy = annotate(doc, balloons=True).data
    drawn = sheet_of(copy)
    texts = shapely.union_all([shapely.Polygon(text.location.corners()) for text in drawn.texts])
    circles = [shapely.Point(it.dxf.center.vec2).buffer(it.dxf.radius) for it in opened(copy).query("CIRCLE")]
    assert len(circles) == len(check(doc).characteristics) > 0
    assert not any(circle.intersects(texts) for circle in circles)


def test_balloons_only_for_inspected_dimensions_stay_so():
    doc = sheet()
    doc.appids.add("ACAD_DSTYLE_DIMINSPECT")
    doc.modelspace().query("DIMENSION")[1].set_xdata(
        "ACAD_DSTYLE_DIMINSPECT", [(1070, 393), (1070, 1), (1070, 394), (1070, 33)]
    )
    copy = sound_copy(doc, inspection_only=True)
    assert (own_texts(copy, "BALLOONS"), annotate(copy).data) == (["2"], None)
    assert len(own_texts(annotate(copy, balloons=True).data, "BALLOONS")) == 3


def annotated_with(doc, change, **options):
    index = RecordIndex(saved(doc))
    return annotate_drawing(index, read_sheet(index), change(check(doc)), Settings(), AnnotateOptions(**options))


def test_copy_of_a_dwg_says_so_until_it_is_stripped():
    doc = with_dimension("<>")
    annotated = annotated_with(doc, lambda result: replace(result, converted=True))
    (notice,) = sheet_of(annotated.data).own_texts
    assert (annotated.changes, notice.text[:18], notice.location.y < 0) == ((), "Converted from DWG", True)
    assert own_texts(annotate(annotated.data, balloons=True).data, "NOTICE") == [notice.text]
    assert b"\nDIMTOL" not in annotate(annotated.data, remove=True).data


def test_unsure_sizes_get_no_values():
    def doubted(result):
        return replace(result, characteristics=tuple(replace(it, doubt="a word") for it in result.characteristics))

    annotated = annotated_with(sheet(), doubted, general=True, fits_table=True)
    assert annotated.data is None
    assert "Ø60 H7/g6 gets no deviations: dimtol is not sure of it: a word" in annotated.notices


@pytest.mark.parametrize("is_accepted", [False, True])
def test_class_of_the_wrong_side_gets_a_note_unless_that_is_accepted(is_accepted):
    finding = Finding("hole-shaft-mismatch", Severity.WARNING, "", characteristics=(1,))
    listed = {"accepted" if is_accepted else "findings": (finding,)}
    annotated = annotated_with(with_dimension("<> H7"), lambda result: replace(result, **listed), fits_table=True)
    assert (annotated.data is None, "hole-shaft-mismatch" in "".join(annotated.notices)) == (not is_accepted,) * 2


def test_balloon_stays_on_the_sheet():
    doc = new_drawing()
    layout = doc.modelspace()
    layout.add_lwpolyline([(0, 0), (420, 0), (420, 297), (0, 297)], close=True)
    add_note(layout, "%%c30 %%p0.1", (1, 100))
    for y in (82, 88, 94, 106, 112, 118):
        add_note(layout, "A LONG LINE OF OTHER WORDS", (1, y))
    add_note(layout, "AND OF STILL MORE", (28, 100))
    assert (
        min(
            circle.dxf.center.x - circle.dxf.radius
            for circle in opened(annotate(doc, balloons=True).data).query("CIRCLE")
        )
        > 0
    )


def test_notice_of_a_conversion_stands_on_the_sheet_that_is_drawn_on():
    copy = annotated_with(sheet(paper=True), lambda result: replace(result, converted=True)).data
    assert [text.location.layout for text in sheet_of(copy).own_texts if "DWG" in text.text] == ["Layout1"]
