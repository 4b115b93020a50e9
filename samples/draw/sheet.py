"""An A3 sheet with its layers, styles, frame and title block."""

from collections.abc import Sequence
from itertools import pairwise

from ezdxf.document import Drawing
from ezdxf.filemanagement import new

from .view import LEFT, TEXT_HEIGHT, View, rectangle

WIDTH, HEIGHT = 420, 297
FRAME_LEFT, FRAME_BOTTOM, FRAME_RIGHT, FRAME_TOP = 20, 10, 410, 287
BLOCK_CORNER = (FRAME_RIGHT - 180, FRAME_BOTTOM)
BLOCK_HEIGHT = 36

LAYERS = {  # Colour, and line weight in hundredths of a millimetre (ISO 128).
    "Frame": (7, 70),
    "Outline": (7, 50),
    "Thin": (7, 25),
    "Centre": (1, 25),
    "Hatch": (8, 18),
    "Dimensions": (7, 25),
    "Symbols": (7, 25),
    "Text": (7, 25),
}
DIMENSION_STYLE = {
    "dimtxsty": "ISO",
    "dimtxt": TEXT_HEIGHT,
    "dimasz": 3,
    "dimexo": 0,
    "dimexe": 2,
    "dimgap": 1,
    "dimtad": 1,
    "dimtih": 0,
    "dimtoh": 0,
    "dimtofl": 1,
    "dimdec": 2,
    "dimzin": 8,
    "dimdsep": ord("."),
}


def new_sheet(title: str, number: str, kind: str, material: str, general: str, revision: str = "A") -> Drawing:
    document = new("R2010", units=4)
    document.header["$LWDISPLAY"] = 1
    document.header["$LIMMAX"] = (WIDTH, HEIGHT)
    document.set_modelspace_vport(HEIGHT * 1.05, (WIDTH / 2, HEIGHT / 2))
    document.linetypes.add("CENTER", [15.0, 12.0, -1.25, 0.5, -1.25], description="Long dash, dot")
    for name, (colour, weight) in LAYERS.items():
        linetype = "CENTER" if name == "Centre" else "Continuous"
        document.layers.add(name, color=colour, lineweight=weight, linetype=linetype)
    document.styles.add("ISO", font="arial.ttf")
    document.dimstyles.add("ISO", dxfattribs=DIMENSION_STYLE)
    # A TOLERANCE entity's rows are as high as its text and two gaps.
    document.dimstyles.add("ISO frames", dxfattribs=DIMENSION_STYLE | {"dimgap": TEXT_HEIGHT / 2})
    _frame(View(document.modelspace()))
    _title_block(View(document.modelspace(), BLOCK_CORNER), title, number, kind, material, general, revision)
    return document


def parts_list(document: Drawing, parts: Sequence[tuple[str, str, str, str]]) -> None:
    """Above the title block, numbered upward (ISO 7573)."""
    view = View(document.modelspace(), (BLOCK_CORNER[0], BLOCK_CORNER[1] + BLOCK_HEIGHT))
    columns, row_height = (0, 12, 24, 80, 140, 180), 6
    rows = [("Item", "Qty", "Description", "Part number or standard", "Material")]
    rows += [(str(item), *part) for item, part in enumerate(parts, 1)]
    for index, row in enumerate(rows):
        top = (index + 1) * row_height
        view.line((0, top), (columns[-1], top), layer="Thin" if 0 < index < len(parts) else "Outline")
        for x, cell in zip(columns, row, strict=False):
            if cell:
                view.text(cell, (x + 2, top - row_height / 2), 2.5, LEFT)
    for x in columns[:-1]:
        view.line((x, 0), (x, len(rows) * row_height), layer="Thin" if x else "Outline")


def _frame(view: View) -> None:
    """The border and its grid (ISO 5457)."""
    view.line(*rectangle(0, 0, WIDTH, HEIGHT), layer="Thin", closed=True)
    view.line(*rectangle(FRAME_LEFT, FRAME_BOTTOM, FRAME_RIGHT, FRAME_TOP), layer="Frame", closed=True)
    view.line(*rectangle(FRAME_LEFT - 5, FRAME_BOTTOM - 5, FRAME_RIGHT + 5, FRAME_TOP + 5), layer="Thin", closed=True)
    xs = [FRAME_LEFT, *(WIDTH / 2 + 50 * step for step in range(-3, 4)), FRAME_RIGHT]
    ys = [FRAME_TOP, *(HEIGHT / 2 - 50 * step for step in range(-2, 3)), FRAME_BOTTOM]
    for y in (FRAME_BOTTOM - 5, FRAME_TOP):
        for x in xs[1:-1]:
            view.line((x, y), (x, y + 5), layer="Thin")
        for label, (left, right) in zip("12345678", pairwise(xs), strict=True):
            view.text(label, ((left + right) / 2, y + 2.5), 2.5)
    for x in (FRAME_LEFT - 5, FRAME_RIGHT):
        for y_tick in ys[1:-1]:
            view.line((x, y_tick), (x + 5, y_tick), layer="Thin")
        for label, (top, bottom) in zip("ABCDEF", pairwise(ys), strict=True):
            view.text(label, (x + 2.5, (top + bottom) / 2), 2.5)


def _title_block(view: View, title: str, number: str, kind: str, material: str, general: str, revision: str) -> None:
    """After ISO 7200."""
    view.line((0, 0), (0, BLOCK_HEIGHT), (180, BLOCK_HEIGHT), layer="Frame")
    fields = (  # Left, bottom, right, top, caption, value, text height.
        (0, 24, 50, 36, "General tolerances", general, 3.5),
        (50, 24, 125, 36, "Material", material, 3.5),
        (125, 24, 150, 36, "Scale", "1:1", 3.5),
        (150, 24, 180, 36, "Projection", "", 3.5),
        (0, 12, 50, 24, "Document type", kind, 3.5),
        (0, 0, 50, 12, "Dimensions in", "mm", 3.5),
        (50, 0, 125, 24, "Title", title, 7),
        (125, 12, 180, 24, "Drawing number", number, 5),
        (125, 0, 143, 12, "Revision", revision, 3.5),
        (143, 0, 161, 12, "Size", "A3", 3.5),
        (161, 0, 180, 12, "Sheet", "1/1", 3.5),
    )
    for left, bottom, right, top, caption, value, height in fields:
        view.line((left, bottom), (left, top), (right, top), layer="Thin")
        view.text(caption, (left + 1.5, top - 2.2), 1.8, LEFT)
        if value:
            view.text(value, ((left + right) / 2, (bottom + top) / 2 - 1.5), height)
    symbol = view.paper((165, 28.3))  # First-angle projection.
    symbol.line((-8, -1.5), (-8, 1.5), (-2, 3), (-2, -3), layer="Thin", closed=True)
    symbol.circle((4, 0), 3, "Thin")
    symbol.circle((4, 0), 1.5, "Thin")
