"""Later runs: refreshing, correcting and removing, after a person or a CAD program has been at the copy."""

import pytest
from annotating import annotate, block_texts, hemmed_in, listed, opened, own_texts, printed, sound_copy, with_dimension
from drafting import add_dimension, add_note, check, new_drawing, rules_of, saved, sheet_of

from dimtol.model.edits import Style


def rebuilt(copy, length=None, retype=lambda text: text):
    """As a CAD program saves it: the block is made anew, and the dimension keeps its extended data."""
    doc = opened(copy)
    dimension = doc.modelspace().query("DIMENSION")[0]
    dimension.dxf.text = retype(dimension.dxf.text)
    if length:
        dimension.dxf.defpoint3 = (length, 0)
    old_block = dimension.dxf.geometry
    dimension.render()
    doc.blocks.delete_block(old_block, safe=False)
    return saved(doc)


def test_copy_that_was_only_saved_again_needs_no_change():
    assert annotate(rebuilt(sound_copy(with_dimension("<> H7", 80)))).data is None


@pytest.mark.parametrize("text", ["<> H7", "<> H7/g6"])
def test_stale_values_are_reported_and_refreshed(text):
    stale = rebuilt(sound_copy(with_dimension(text, 80)), length=100)
    assert "class-deviation-mismatch" in rules_of(check(stale))
    fresh = annotate(stale)
    assert [change.action for change in fresh.changes] == ["refreshed"]
    assert "+0.035" in printed(fresh.data)[0]
    assert b"0.030" not in fresh.data.partition(b"BLOCKS")[2]
    assert annotate(fresh.data).data is None


def test_values_are_known_after_an_editor_respelled_their_codes():
    def respell(text):
        return text.replace(r"{\H0.7x;", r"\H0.7x;").replace(";})", r";\H1.4286x;) THRU")

    copy = rebuilt(sound_copy(with_dimension("%%c<> H7", 80)), retype=respell)
    assert printed(annotate(copy, remove=True).data) == ["Ø80 H7 THRU"]


def test_values_go_with_their_class():
    copy = rebuilt(sound_copy(with_dimension("<> H7", 80)), retype=lambda text: text.replace(" H7", ""))
    annotated = annotate(copy)
    assert (printed(annotated.data), listed(annotated)) == (["80"], ["removed 80 H7: +0.030/0"])


def test_values_that_a_person_edited_are_theirs():
    copy = rebuilt(sound_copy(with_dimension("<> H7", 80)), retype=lambda text: text.replace("0.030", "0.025"))
    assert annotate(copy).data is None
    assert "wrong numbers" in annotate(copy).notices[-1]
    assert printed(annotate(copy, remove=True).data) == ["80 H7 (⟦+0.025^0⟧)"]
    assert printed(annotate(copy, correct=True).data) == ["80 H7 (⟦+0.030^0⟧)"]


def test_another_style_replaces_the_values():
    copy = annotate(sound_copy(with_dimension("<> H7")), style=Style.LINE).data
    assert printed(copy) == ["30 H7 (+0.021/0)"]


@pytest.mark.parametrize(
    "text",
    [
        r"<> H7 ({\H0.7x;\S+0.033^ 0;})",
        r"<> H7{\H0.7x;\S+0.033^ 0;}",
        "<> H7 +0.033/0",
        "<> H7 (30.033/30.000)",
        "<> H7 %%p0.1",
    ],
)
def test_wrong_numbers_are_replaced_only_on_request(text):
    doc = with_dimension(text)
    assert annotate(doc).data is None
    assert "--correct" in annotate(doc).notices[0]
    copy = sound_copy(doc, restores=False, correct=True)
    assert printed(copy) == ["30 H7 (⟦+0.021^0⟧)"]
    assert opened(copy).modelspace()[0].dxf.text == r"<> H7 ({\H0.7x;\S+0.021^  0;})"
    (change,) = annotate(doc, correct=True).changes
    assert change.action == "corrected"
    assert change.text.endswith(": +0.021/0")
    assert annotate(copy).data is None


def test_wrong_tolerance_of_the_style_is_switched_off():
    doc = with_dimension("<> (H7)", dimtol=1, dimtp=0.033, dimtm=0, dimtdec=3)
    dimension = doc.modelspace()[0]
    block_texts(dimension)[0].text = r"30{\H0.7x;\S+0.033^ 0;} (H7)"
    copy = sound_copy(doc, restores=False, correct=True)
    assert printed(copy) == ["30 (H7) (⟦+0.021^0⟧)"]
    assert opened(copy).modelspace()[0].override().get("dimtol") == 0


def test_wrong_numbers_in_a_text_of_their_own():
    doc = new_drawing()
    add_note(doc.modelspace(), "%%c30 H7", (0, 0))
    add_note(doc.modelspace(), r"\S+0.033^ 0;", (19, -1), height=2.5)
    assert printed(sound_copy(doc, restores=False, correct=True)) == ["Ø30 H7 (⟦+0.021^0⟧)"]


def in_fragments(doc, *fragments):
    """As SolidWorks and Creo store a dimension's text."""
    dimension = doc.modelspace()[0]
    block = dimension.get_geometry_block()
    block.delete_entity(block_texts(dimension)[0])
    for text, at in fragments:
        add_note(block, text, at)
    return block


def test_brackets_that_are_drawn_as_arcs_go_with_the_wrong_numbers():
    doc = with_dimension("<> H7", 80, dimtol=1, dimtp=0.046, dimtm=0, dimtdec=3)
    block = in_fragments(doc, ("80", (22, 11)), ("H7", (30, 11)), ("+0.046", (40, 16)), ("0", (43, 11)))
    block.add_arc((49, 15), 10, 153, 207), block.add_arc((47, 15), 10, 333, 27)
    copy = sound_copy(doc, restores=False, correct=True)
    assert printed(copy) == ["80 H7 (⟦+0.030^0⟧)"]
    assert not opened(copy).modelspace()[0].get_geometry_block().query("ARC")


def test_numbers_behind_a_drawn_sign_are_not_erased():
    doc = with_dimension("<> H7 %%p0.1", 80)
    in_fragments(doc, ("80 H7", (25, 11)), ("0.1", (44, 11)))
    annotated = annotate(doc, correct=True)
    assert annotated.data is None
    assert "correct them in your CAD program" in annotated.notices[0]


def changed(copy, edit):
    doc = opened(copy)
    edit(doc.modelspace())
    return saved(doc)


@pytest.mark.parametrize("version", ["R2018", "R12"])
def test_stale_label_and_table_are_reported_and_refreshed(version):
    copy = sound_copy(hemmed_in(version), fits_table=True)
    stale = changed(copy, lambda layout: layout[1].dxf.set("text", "%%c40 H7"))
    assert rules_of(check(stale)).count("stale-annotation") == 2
    fresh = annotate(stale).data
    assert "stale-annotation" not in rules_of(check(fresh))
    assert "+0.025" in own_texts(fresh, "FITS")


def test_edited_label_stays_and_is_reported():
    def edit(layout):
        layout[-1].text = layout[-1].text.replace("0.021", "0.025")

    copy = changed(sound_copy(hemmed_in()), edit)
    assert "stale-annotation" in rules_of(check(copy))
    assert (annotate(copy).data, annotate(copy, remove=True).data) == (None, None)


def test_moved_label_stays_where_it_was_put():
    moved = changed(sound_copy(hemmed_in()), lambda layout: layout[-1].translate(0, 30, 0))
    assert annotate(moved).data is None
    before, after = (sheet_of(data).own_texts[0].location for data in (moved, annotate(moved, balloons=True).data))
    assert (after.x, after.y) == pytest.approx((before.x, before.y))


def test_a_persons_entity_on_a_dimtol_layer_stays():
    copy = changed(sound_copy(hemmed_in()), lambda layout: layout.add_circle((0, 50), 5, {"layer": "DIMTOL_LABELS"}))
    doc = opened(annotate(copy, remove=True).data)
    assert [entity.dxftype() for entity in doc.modelspace()] == ["TEXT"] * 3 + ["CIRCLE"]
    assert "DIMTOL_LABELS" in doc.layers


def test_figures_are_not_doubled_after_the_extended_data_was_lost():
    copy = changed(sound_copy(hemmed_in()), lambda layout: layout[-1].discard_xdata("DIMTOL"))
    assert len(own_texts(annotate(copy).data, "LABELS")) == 1


def test_picture_that_disagrees_with_the_text_is_left_alone():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 30, "30 H7").dxf.text = "35 H7"
    assert annotate(doc).data is None


def table_of_fits(*rows):
    doc = new_drawing()
    layout = doc.modelspace()
    for level, row in enumerate(rows):
        for x, cell in zip((2, 62, 122), row, strict=True):
            add_note(layout, cell, (x, -10 * level + 3))
    for level in range(-1, len(rows)):
        layout.add_line((0, -10 * level), (180, -10 * level))
    for x in (0, 60, 120, 180):
        layout.add_line((x, 10), (x, 10 - 10 * len(rows)))
    return doc


@pytest.mark.parametrize("dimensions", [0, 1])
def test_wrong_cells_of_a_drawn_table_of_fits_are_corrected(dimensions):
    doc = table_of_fits(("%%c28 h6", "0", r"\H3.5;-0,025"), ("%%c30 H7", "+0,021", "0"))
    if dimensions:
        add_dimension(doc.modelspace(), 28, "%%c<> h6 (0/-0.013)", (0, 50))
    assert annotate(doc).data is None
    annotated = annotate(doc, correct=True)
    assert printed(annotated.data)[dimensions:] == ["Ø28 h6", "0", "-0,013", "Ø30 H7", "+0,021", "0"]
    assert [change.action for change in annotated.changes] == ["corrected"]
    assert "class-deviation-mismatch" not in rules_of(check(annotated.data))
