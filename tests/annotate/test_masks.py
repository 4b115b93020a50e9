"""Clear paper, masks and the draw order."""

import pytest
from annotating import annotate, block_texts, listed, opened, own_texts, printed, sound_copy, with_dimension
from drafting import add_dimension, add_note, new_drawing, saved, sheet_of

from dimtol.dxf.picture.layouts import Plotter
from dimtol.dxf.picture.picture_parts import Figure, Ink, Words
from dimtol.dxf.records import RecordIndex


def ruled(doc, layout=None):
    """Upright lines that leave no clear paper near a dimension at the origin."""
    for x in range(-100, 200, 12):
        (doc.modelspace() if layout is None else layout).add_line((x, -60), (x, 80))
    return doc


def is_masked(text):
    return text.dxftype() == "MTEXT" and text.dxf.get("bg_fill") == 3


def drawn_last(data):
    """The inks after the last line that the drafter drew."""
    parts = Plotter(RecordIndex(data)).plot("Model").parts
    last = max(at for at, part in enumerate(parts) if part.points[-1][1] == 80)
    return [part.ink if isinstance(part, Figure) else Words for part in parts[last + 1 :]]


def test_dimension_on_lines_gets_a_mask_and_comes_to_the_front():
    copy = sound_copy(ruled(with_dimension("<> H7", 80)))
    layout = opened(copy).modelspace()
    dimension = layout[0]
    assert (dimension.override().get("dimtfill"), is_masked(block_texts(dimension)[0])) == (1, True)
    ((handle, rank),) = layout.get_redraw_order()
    assert handle == dimension.dxf.handle
    assert int(rank, 16) > max(int(entity.dxf.handle, 16) for entity in layout)
    assert drawn_last(copy).index(Ink.MASK) < drawn_last(copy).index(Words)


@pytest.mark.parametrize("ranked", [[], [0], [3]])
@pytest.mark.parametrize("override", [{}, {"dimtfill": 0}, {"dimtfill": 2}, {"dimdec": 2}])
def test_the_drafters_order_and_overrides_come_back(ranked, override):
    doc = ruled(with_dimension("<> H7", 80, **override))
    layout = doc.modelspace()
    layout.set_redraw_order({layout[at].dxf.handle: "FFFF" for at in ranked})
    assert Ink.MASK in drawn_last(sound_copy(doc))


def test_dictionary_and_class_of_the_draw_order():
    doc = ruled(with_dimension("<> H7", 80))
    doc.modelspace().get_extension_dict().add_xrecord("OTHER")
    index = RecordIndex(saved(doc))
    entry = next((index.raw(at) for at in index.sections["CLASSES"] if b"SORTENTSTABLE" in index.raw(at)), b"")
    copy = opened(sound_copy(index.data.replace(entry, b"")))
    assert sorted(copy.modelspace().get_extension_dict().keys()) == ["ACAD_SORTENTS", "OTHER"]
    assert copy.classes.get("SORTENTSTABLE")


def test_draw_order_that_a_person_set_since_stays():
    doc = opened(sound_copy(ruled(with_dimension("<> H7", 80))))
    layout = doc.modelspace()
    layout.get_sortents_table().append(layout[1].dxf.handle, "1")
    restored = opened(annotate(saved(doc), remove=True).data).modelspace()
    assert list(restored.get_redraw_order()) == [(layout[1].dxf.handle, "1")]
    assert not restored[0].override().get("dimtfill")


def test_no_mask_on_clear_paper():
    assert b"ACAD_SORTENTS" not in sound_copy(with_dimension("<> H7", 80))


@pytest.mark.parametrize(("version", "options"), [("R2018", {"mask": False}), ("R2000", {}), ("R12", {})])
def test_without_masks_the_values_go_to_clear_paper(version, options):
    copy = sound_copy(ruled(with_dimension("<> H7", 80, version)), **options)
    (label,) = sheet_of(copy).own_texts
    assert label.location.bounds()[1] > 80 or label.location.bounds()[3] < -60
    assert not any(map(is_masked, opened(copy).modelspace()))


def test_no_mask_takes_an_earlier_mask_off():
    original = saved(ruled(with_dimension("<> H7", 80)))
    copy = annotate(sound_copy(original), mask=False).data
    assert (b"ACAD_SORTENTS" in copy, annotate(copy, remove=True).data) == (False, original)


def test_text_that_takes_no_mask_gets_a_masked_label():
    doc = new_drawing()
    doc.modelspace().add_text("%%c30 H7", height=3.5)
    copy = sound_copy(ruled(doc))
    assert (printed(copy), is_masked(opened(copy).query("MTEXT")[0])) == (["Ø30 H7"], True)


def test_mask_hides_no_arrowhead():
    doc = ruled(with_dimension("<> H7", 80))
    doc.modelspace().add_solid([(52, 13), (55, 13.5), (55, 12.5)])
    assert sheet_of(sound_copy(doc)).dimensions[0].location.bounds()[2] < 52


def test_text_does_not_move_from_clear_paper_onto_hatching():
    doc = with_dimension("<> H7", 20)
    for left, right in ((-200, 0), (20, 200)):
        area = doc.modelspace().add_hatch()
        area.set_pattern_fill("ANSI31")
        area.paths.add_polyline_path([(left, -90), (right, -90), (right, 90), (left, 90)])
    copy = sound_copy(doc)
    assert (printed(copy), len(own_texts(copy, "LABELS"))) == (["20 H7"], 1)


def test_general_tolerance_keeps_off_the_dimensions_own_lines():
    doc = with_dimension("<>", 12)
    add_note(doc.modelspace(), "ISO 2768-m")
    (label,) = sheet_of(sound_copy(doc, general=True, mask=False)).own_texts
    left, bottom, right, top = label.location.bounds()
    for line in doc.modelspace()[0].get_geometry_block().query("LINE"):
        (x0, x1), (y0, y1) = (sorted(pair) for pair in zip(line.dxf.start.vec2, line.dxf.end.vec2, strict=True))
        assert x1 < left or x0 > right or y1 < bottom or y0 > top


def test_lines_that_a_viewport_shows_count_on_paper():
    doc = ruled(new_drawing())
    doc.paperspace().add_viewport((50, 10), (400, 200), (50, 10), 200).dxf.id = 2
    add_dimension(doc.paperspace(), 80, "<> H7")
    annotated = annotate(doc)
    assert listed(annotated) == ["added 80 H7: +0.030/0"]
    assert opened(annotated.data).paperspace().query("DIMENSION")[0].override().get("dimtfill") == 1


def test_a_drafters_coloured_fill_stays():
    doc = ruled(with_dimension("<> H7", 80, dimtfill=2, dimtfillclr=2))
    layout = opened(sound_copy(doc)).modelspace()
    assert (layout[0].override().get("dimtfill"), len(list(layout.get_redraw_order()))) == (2, 1)


def test_text_that_blanks_push_aside_gets_no_mask():
    doc = new_drawing()
    add_note(doc.modelspace(), "          %%c30 H7", (0, 0))
    assert printed(sound_copy(ruled(doc))) == ["Ø30 H7"]
