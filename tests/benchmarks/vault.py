"""Generates drawings to measure on: plates with a sectioned bore, dimensions, a hole note and a frame.

They are as dense as the densest set of real drawings: 55 lines and 5 loose texts for each dimension.
"""

import io
import math
from pathlib import Path

import ezdxf

PITCH = 200
STYLE = {"dimtxt": 3.5, "dimasz": 2.5, "dimgap": 1, "dimtad": 1, "dimdec": 2, "dimzin": 8, "dimdsep": ord(".")}


def drawing(plates, lines):
    """The bytes of a drawing with seven callouts on each plate, and `lines` further lines."""
    doc = ezdxf.new("R2018", units=ezdxf.units.MM)
    doc.dimstyles.new("ISO", dxfattribs=STYLE)
    space = doc.modelspace()
    space.add_mtext("General tolerances ISO 2768-mK", {"insert": (0, -80), "char_height": 3.5})
    side = math.ceil(math.sqrt(plates))
    for number in range(plates):
        _plate(space, number % side * PITCH, number // side * PITCH, 20 + number % 37 * 0.5)
    space.add_point((0, 0))
    first = int(str(doc.entitydb.handles), 16) + 1000
    stream = io.StringIO()
    doc.write(stream)
    # ezdxf would take minutes over a million lines, so they are written as text.
    head, point, tail = stream.getvalue().rpartition("  0\nPOINT\n")
    head = head.replace(f"$HANDSEED\n  5\n{doc.header['$HANDSEED']}\n", f"$HANDSEED\n  5\n{first + lines:X}\n")
    return (head + "".join(_knurl(lines, first, space.layout_key)) + point + tail).encode()


def write_vault(folder: Path, count, plates=3, lines=1000):
    """`count` drawings, a hundred to a folder."""
    kinds = [drawing(plates + extra, lines) for extra in range(3)]
    for number in range(count):
        path = folder / f"project-{number // 100}" / f"part-{number}.dxf"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(kinds[number % len(kinds)])
    return folder


def _plate(space, x, y, bore):
    for left, right in ((x, x + 30), (x + 30 + bore, x + 100)):
        outline = [(left, y), (right, y), (right, y + 40), (left, y + 40)]
        space.add_lwpolyline(outline, close=True)
        hatch = space.add_hatch()
        hatch.set_pattern_fill("ANSI31")
        hatch.paths.add_polyline_path(outline)
    for start, length, offset, text in (
        (30, bore, -10, "%%c<> H7"),
        (0, 30, -20, "<>"),
        (0, 100, -30, "<> %%p0.1"),
        (30 + bore, 10, -40, r"<>{\H0.7x;\S+0.2^ 0;}"),
    ):
        ends = (x + start, y), (x + start + length, y)
        space.add_linear_dim((x, y + offset), *ends, text=text, dimstyle="ISO").render()
    space.add_mtext("4x %%c6.6 THRU, %%c11 %%p0.1", {"insert": (x + 20, y + 70), "char_height": 3.5})
    space.add_leader([(x + 10, y + 40), (x + 16, y + 68), (x + 19, y + 68)])
    space.new_entity("TOLERANCE", {"insert": (x + 110, y + 20), "content": r"{\Fgdt;c}%%v0.05", "dimstyle": "ISO"})
    _details(space, x, y)


def _details(space, x, y):
    """Teeth on the plate's top, and a parts list beside it, none of whose texts is a size."""
    for number in range(100):
        left = x + number
        space.add_line((left, y + 40), (left + 0.5, y + 42))
        space.add_line((left + 0.5, y + 42), (left + 1, y + 40))
    for row in range(6):
        space.add_line((x + 110, y + 50 + 7 * row), (x + 185, y + 50 + 7 * row))
    for column in (110, 120, 155, 175, 185):
        space.add_line((x + column, y + 50), (x + column, y + 85))
    for row in range(5):
        cells = {
            112: str(row + 1),
            122: f"Screw M{4 + 2 * row}x{10 + x % 70:.0f}",
            157: "S235JR",
            177: str(2 * row + 2),
        }
        for column, text in cells.items():
            space.add_text(text, height=2.5).set_placement((x + column, y + 52 + 7 * row))


def _knurl(count, first_handle, owner):
    side = math.isqrt(count) + 1
    for number in range(count):
        x, y = -100 - number % side * math.pi, number // side * math.e
        yield (
            f"  0\nLINE\n  5\n{first_handle + number:X}\n330\n{owner}\n100\nAcDbEntity\n  8\n0\n100\nAcDbLine\n"
            f" 10\n{x}\n 20\n{y}\n 30\n0.0\n 11\n{x + math.sqrt(2)}\n 21\n{y + math.sqrt(3)}\n 31\n0.0\n"
        )
