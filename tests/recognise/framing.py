"""Draws frames and datum symbols as lines and texts, the ways that CAD programs and drafters do."""

import cmath
import math
from itertools import pairwise

import shapely
from ezdxf.math import Matrix44

HEIGHT = 3.5
ROW = 2 * HEIGHT
SIGNS = {
    "straightness": "⏤",
    "flatness": "⏥",
    "circularity": "○",
    "cylindricity": "⌭",
    "line_profile": "⌒",
    "surface_profile": "⌓",
    "parallelism": "∥",
    "perpendicularity": "⟂",
    "angularity": "∠",
    "position": "⌖",
    "coaxiality": "◎",
    "symmetry": "⌯",
    "circular_runout": "↗",
    "total_runout": "⌰",
}
FONT_LETTERS = dict(zip("∠⟂⏥⌓○∥⌭↗⌯⌖⌒◎⌰⏤", "abcdefghijkrtu", strict=True))
PENS = ("lines", "polylines", "solids", "hatches")


def polar(length, degrees):
    return cmath.rect(length, math.radians(degrees))


def arc(radius, start=0, end=360, at=0j):
    return [at + polar(radius, start + (end - start) * step / 20) for step in range(21)]


def arrow(tail, tip):
    back = (tail - tip) / abs(tail - tip) * 0.55
    return [[tail, tip], [tip, tip + back * (1 + 0.26j), tip + back * (1 - 0.26j), tip]]


STROKES = {
    "⏤": [[-0.75, 0.75]],
    "⏥": [[-0.75 - 0.43j, 0.25 - 0.43j, 0.75 + 0.43j, -0.25 + 0.43j, -0.75 - 0.43j]],
    "○": [arc(0.7)],
    "⌭": [
        arc(0.48),
        *([polar(side, -30) - polar(0.7, 60), polar(side, -30) + polar(0.7, 60)] for side in (-0.48, 0.48)),
    ],
    "⌒": [arc(0.8, 0, 180, -0.4j)],
    "⌓": [[*arc(0.8, 0, 180, -0.4j), 0.8 - 0.4j]],
    "∥": [[shift - polar(0.75, 60), shift + polar(0.75, 60)] for shift in (-0.3, 0.3)],
    "⟂": [[-0.8 - 0.7j, 0.8 - 0.7j], [-0.7j, 0.7j]],
    "∠": [[0.75 - 0.45j, -0.75 - 0.45j, -0.75 - 0.45j + polar(1.7, 30)]],
    "⌖": [arc(0.5), [-0.75, 0.75], [-0.75j, 0.75j]],
    "◎": [arc(0.75), arc(0.48)],
    "⌯": [[-0.8, 0.8], [-0.5 + 0.3j, 0.5 + 0.3j], [-0.5 - 0.3j, 0.5 - 0.3j]],
    "↗": arrow(-0.6 - 0.6j, 0.6 + 0.6j),
    "⌰": [*arrow(-0.8 - 0.65j, 0.05 + 0.65j), *arrow(-0.05 - 0.65j, 0.8 + 0.65j), [-0.8 - 0.65j, -0.05 - 0.65j]],
    "Ø": [arc(0.42), [polar(-0.62, 60), polar(0.62, 60)]],
    "Ⓜ": [arc(0.7), [-0.3 - 0.35j, -0.3 + 0.35j, -0.15j, 0.3 + 0.35j, 0.3 - 0.35j]],
    "Ⓛ": [arc(0.7), [-0.2 + 0.38j, -0.2 - 0.35j, 0.27 - 0.35j]],
    "⚡": [[-0.7 - 0.6j, -0.3 + 0.6j, 0.1 - 0.2j, 0.3 + 0.6j, 0.7 - 0.6j]],
}
"""In text heights, round the sign's centre. The last is no symbol."""


def xy(point):
    return complex(point).real, complex(point).imag


def add_strokes(layout, lines, at, pen="lines"):
    """`solids` and `hatches` give a filled glyph, as a font that is exported as geometry does."""
    lines = [[xy(at + HEIGHT * point) for point in line] for line in lines]
    if pen == "polylines":
        for line in lines:
            layout.add_lwpolyline(line)
    elif pen == "lines":
        for line in lines:
            for start, end in pairwise(line):
                layout.add_line(start, end)
    else:
        glyph = shapely.MultiLineString(lines).buffer(0.055 * HEIGHT, cap_style="flat", join_style="bevel")
        if pen == "solids":
            for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(glyph)):
                layout.add_solid(triangle.exterior.coords[:3])
        else:
            paths = layout.add_hatch().paths
            for ring in shapely.get_rings(shapely.get_parts(glyph)):
                paths.add_polyline_path(ring.coords)


def add_text(layout, text, at, attachment=5, **attributes):
    return layout.add_mtext(
        text, {"insert": xy(at), "char_height": HEIGHT, "attachment_point": attachment, **attributes}
    )


def add_box(layout, corner, width, height=ROW):
    layout.add_lwpolyline([xy(corner + step) for step in (0, width, width + height * 1j, height * 1j)], close=True)


def add_frame(layout, text, at=0j, pen="sign"):
    """One row with its bottom left corner at `at`. `pen` is `sign`, `font`, or one of `PENS`. Returns its width."""
    symbol, *cells = text.split("|")
    middle = at + HEIGHT * (1 + 1j)
    if pen in PENS:
        add_strokes(layout, STROKES.get(symbol, []), middle, pen)
    else:
        add_text(layout, rf"{{\Fgdt;{FONT_LETTERS[symbol]}}}" if pen == "font" else symbol, middle)
    return add_cells(layout, cells, at, pen)


def add_cells(layout, cells, at, pen="sign", symbol_rows=1):
    """With one of `PENS`, Ø, Ⓜ and Ⓛ are strokes too."""
    if symbol_rows:
        add_box(layout, at - (symbol_rows - 1) * ROW * 1j, ROW, symbol_rows * ROW)
    left = at + ROW
    for cell in cells:
        x = left + HEIGHT * (0.5 + 1j)
        words = cell.replace("Ø", "Ø ").split() if pen in PENS else [cell]
        for word in filter(None, words):
            width = HEIGHT * (1.5 if word in STROKES else 0.85 * len(word))
            if pen in PENS and word in STROKES:
                add_strokes(layout, STROKES[word], x + width / 2, pen)
            else:
                add_text(layout, word, x + width / 2)
            x += width + 0.1 * HEIGHT
        width = max((x - left).real + HEIGHT / 2, ROW)
        add_box(layout, left, width)
        left += width
    return (left - at).real


def add_datum(layout, letter, at=0j, box="square", foot="solid", heading=-90):
    """The letter at `at`, and the stem leaving in the direction of `heading`."""
    add_text(layout, letter, at)
    if box == "square":
        add_box(layout, at - HEIGHT * (1 + 1j), ROW)
    elif box == "circle":
        layout.add_circle(xy(at), HEIGHT)
    if foot is None:
        return
    apex, left, right = (at + point * polar(1, heading) for point in (9, 12 + 1.8j, 12 - 1.8j))
    layout.add_line(xy(at + polar(HEIGHT, heading)), xy(apex))
    if foot == "solid":
        layout.add_solid([xy(apex), xy(left), xy(right)])
    elif foot == "hatch":
        layout.add_hatch().paths.add_polyline_path([xy(apex), xy(left), xy(right)])
    elif foot == "open":
        layout.add_line(xy(apex), xy(left))
        layout.add_line(xy(apex), xy(right))
    elif foot == "bar":
        layout.add_line(xy(apex + polar(3, heading + 90)), xy(apex + polar(3, heading - 90)))
    elif foot == "arrow":
        layout.add_solid([xy(at + point * polar(1, heading)) for point in (9 + 0.5j, 9 - 0.5j, 12)])


def add_tolerance(layout, text, at=0j, **attributes):
    """A TOLERANCE entity whose first row's left edge has its middle at `at`."""
    content = text.replace("|", "%%v").replace("\n", "^J")
    return layout.new_entity("TOLERANCE", {"dimstyle": "ISO", "insert": xy(at), "content": content, **attributes})


def turn(layout, degrees):
    for entity in layout:
        entity.transform(Matrix44.z_rotate(math.radians(degrees)))
