"""Small drawings for the tests of revisions."""

from drafting import add_dimension, add_note, check, new_drawing, saved

from dimtol.revisions.comparing import compared

STEP = 20


def sheet(*dimensions, note="ISO 2768-m", first_handle=0x1000, revision=None, number=None, notes=()):
    """Return a drawing's bytes. A dimension is a length, or a length with its text and place; None leaves a gap."""
    doc = new_drawing()
    doc.entitydb.handles.reset(f"{first_handle:X}")
    space = doc.modelspace()
    for row, dimension in enumerate(dimensions):
        if dimension is not None:
            length, text, at = (*dimension, None)[:3] if isinstance(dimension, tuple) else (dimension, "<>", None)
            add_dimension(space, length, text, at or (0, -STEP * row))
    if note:
        add_note(space, note, (0, -400))
    for row, text in enumerate(notes):
        add_note(space, text, (-300, -300 - 7 * row))
    if revision or number:
        fields = {"DRAWING NO.": number or "P-1", "REVISION": revision or "A", "SCALE": "1:1", "TITLE": "Plate"}
        for row, (caption, value) in enumerate(fields.items()):
            add_note(space, f"{caption}: {value}", (300, -380 - 8 * row))
    return saved(doc)


def comparison(old, new):
    return compared(check(old), check(new)).comparison


def changes(old, new):
    """Return the old and the new text of each changed, added or removed characteristic."""
    found = comparison(old, new).characteristics
    return [(one.old and one.old.text, one.new and one.new.text) for one in found]
