"""Where a sheet opens, and where its pins stand."""

from itertools import combinations

from drafting import add_dimension, add_note, check, new_drawing, saved

from dimtol.dxf.picture.layouts import draw_pictures
from dimtol.dxf.records import RecordIndex
from dimtol.model.location import bounds_of, overlap
from dimtol.report.overlay import marked_pictures


def marked(doc):
    result = check(doc)
    return marked_pictures(result, draw_pictures(RecordIndex(saved(doc)), result.layouts))[0]


def rectangle(space, left, bottom, right, top):
    space.add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)], close=True)


def with_a_sketch_aside():
    doc = new_drawing()
    space = doc.modelspace()
    rectangle(space, 0, 0, 420, 297)
    for row in range(3):
        add_dimension(space, 50 + row, at=(100, 100 + 30 * row))
    add_dimension(space, 70, at=(900, 100))
    return doc


def width_in_millimetres(sheet):
    return (sheet.view[2] - sheet.view[0]) / sheet.picture.windows[0].matrix[0]


def test_a_sheet_with_a_title_block_opens_on_its_border():
    doc = with_a_sketch_aside()
    for at, word in enumerate(["Shaft", "Steel", "Drawn", "Sheet"]):
        add_note(doc.modelspace(), word, at=(260 + 35 * at, 15))
    sheet = marked(doc)
    assert 420 < width_in_millimetres(sheet) < 450
    assert sheet.outside == 1


def test_so_does_one_with_a_frame_and_an_empty_title_block():
    doc = with_a_sketch_aside()
    rectangle(doc.modelspace(), 20, 10, 410, 287)
    assert 420 < width_in_millimetres(marked(doc)) < 450


def test_a_plain_rectangle_may_be_a_plate_and_is_no_border():
    assert not marked(with_a_sketch_aside()).is_cropped


def test_pins_among_crowded_texts_cover_no_text_and_no_other_pin():
    doc = new_drawing()
    add_dimension(doc.modelspace(), 800, at=(-300, -200))
    for row in range(8):
        for column in range(8):
            add_dimension(doc.modelspace(), 12, at=(12 * column, 9 * row))
    sheet = marked(doc)
    pins = [mark.pin for mark in sheet.marks if mark.pin]
    assert [mark.key for mark in sheet.marks if mark.key.startswith("c") and not mark.pin] == []
    centres = [
        [foot + outward * pin.radius for foot, outward in zip(pin.foot, pin.outward, strict=True)] for pin in pins
    ]
    boxes = [bounds_of([centre], pin.radius) for centre, pin in zip(centres, pins, strict=True)]
    assert len(sheet.picture.text_boxes) == 65
    assert not any(overlap(box, text) for box in boxes for text in sheet.picture.text_boxes)
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))
