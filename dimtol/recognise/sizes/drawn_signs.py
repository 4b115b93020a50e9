"""Reads the signs that an export has drawn as lines beside a text: Creo's ±, and SolidWorks' Ø, ⌴, ⌵ and ↧.

Lengths are in text heights.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.sheet import Shape, Stroke, Text
from dimtol.recognise.sizes.text_neighbours import gap_between, is_level, neighbours
from dimtol.recognise.sizes.vicinity import ON_LINE, Vicinity

_FRAGMENT_REACH = 4.0  # from a text to the one before or over it, with a sign between them
_LEAST_GAP = 0.7  # that a sign needs
_SIGN_ROOM = 3.0  # for a sign and the blank after it
_SIGN_HEIGHT = 0.95  # above and below the middle of the text
_OVERLAP = 0.4  # by which a text's start can be misjudged
_SMALLEST_SIGN = 0.4
_DEGREE_RADII = (0.05, 0.3)
_LARGEST_TOLERANCE = 5
# A sign's corners in a grid of three by three, as column and row from the bottom left.
_PLUS_MINUS = {(0, 0), (2, 0), (0, 1), (2, 1), (1, 2)}
_COUNTERSINK = {(0, 2), (1, 0), (2, 2)}
_COUNTERBORE = {(0, 2), (0, 0), (2, 0), (2, 2)}
_DEPTH = {(0, 2), (1, 2), (2, 2), (1, 0)}


def with_drawn_signs(texts: Sequence[Text], surroundings: Surroundings) -> dict[Text, Text]:
    """Return a copy with its signs, for each fragment of a callout that has any."""
    numbers = [text for text in texts if _value(text) is not None]
    small = [text for text in numbers if (_value(text) or 0) <= _LARGEST_TOLERANCE]
    wanted: dict[Text, str] = {}
    for text, size in _pairs(small, numbers):
        if is_level(size.location, text.location) and gap_between(size.location, text.location) > _LEAST_GAP:
            wanted[text] = "±"
    in_blocks = [text for text in texts if len(text.location.handles) > 1]
    holes = [text for text in in_blocks if text.text[:1] in "Ø.,0123456789"]
    for text, other in _pairs(holes, in_blocks):
        if text is not other and text.location.handles[-1] == other.location.handles[-1]:
            wanted[text] = "±Ø⌴⌵↧" if "±" in wanted.get(text, "") else "Ø⌴⌵↧"
    signed = {text: with_signs_before(text, signs, surroundings) for text, signs in wanted.items()}
    return {text: copy for text, copy in signed.items() if copy is not text}


def with_signs_before(text: Text, signs: str, surroundings: Surroundings) -> Text:
    vicinity = Vicinity(text.location, surroundings)
    strokes = _last_figure(vicinity)
    sign = _sign(strokes, vicinity) if strokes else ""
    if not sign or sign not in signs:
        return text
    left = min(vicinity.local(point).real for stroke in strokes for point in stroke.points)
    between = surroundings.texts.near(text.location.layout, vicinity.bounds((left - vicinity.half_width) / 2, 0, 1))
    centres = (vicinity.local((other.location.x, other.location.y)) for other in between)
    if any(left < centre.real < -vicinity.half_width and abs(centre.imag) < _OVERLAP for centre in centres):
        return text
    x, y = vicinity.on_sheet(left)
    place = text.location.joined(replace(text.location, x=x, y=y, width=0.0))
    signed = replace(text, text=sign + text.text, location=place)
    return with_signs_before(signed, "⌴⌵", surroundings) if sign == "Ø" else signed


def has_degree_sign(vicinity: Vicinity) -> bool:
    """Tell whether a small circle follows the text, level with its top."""
    return any(
        _DEGREE_RADII[0] < stroke.radius / vicinity.height < _DEGREE_RADII[1]
        and abs(vicinity.local(stroke.centre) - complex(vicinity.half_width + 0.3, 0.4)) < 0.6
        for stroke in vicinity.strokes
        if stroke.shape is Shape.CIRCLE and stroke.centre
    )


def _value(text: Text) -> float | None:
    digits = text.text.replace(",", ".")
    return float(digits) if digits.replace(".", "", 1).isdecimal() else None


def _pairs(these: Sequence[Text], those: Sequence[Text]) -> Iterator[tuple[Text, Text]]:
    near = neighbours([text.location for text in these], [text.location for text in those], _FRAGMENT_REACH)
    return ((these[this], those[that]) for this, that in near)


def _last_figure(vicinity: Vicinity) -> list[Stroke]:
    """Return the strokes right before the text that overlap each other. A drawn ° can stand before those."""
    start = -vicinity.half_width
    spans = []
    for stroke in vicinity.strokes_at(start - _SIGN_ROOM / 2, _SIGN_ROOM / 2, _SIGN_HEIGHT):
        points = list(map(vicinity.local, stroke.points))
        if all(start - _SIGN_ROOM < p.real < start + _OVERLAP and abs(p.imag) < _SIGN_HEIGHT for p in points):
            spans.append((max(point.real for point in points), min(point.real for point in points), stroke))
    figure: list[Stroke] = []
    left = start + _OVERLAP
    for right, own_left, stroke in sorted(spans, key=lambda span: -span[0]):
        if figure and right < left - ON_LINE:
            break
        figure.append(stroke)
        left = min(left, own_left)
    return figure


def _sign(strokes: Sequence[Stroke], vicinity: Vicinity) -> str:
    """Go by where the corners lie, so that bars of any thickness pass."""
    corners = [vicinity.local(point) for stroke in strokes for point in stroke.points]
    left, bottom = min(point.real for point in corners), min(point.imag for point in corners)
    width, height = max(point.real for point in corners) - left, max(point.imag for point in corners) - bottom
    if min(width, height) < _SMALLEST_SIGN:
        return ""
    if centres := [vicinity.local(stroke.centre) for stroke in strokes if stroke.centre]:
        slashes = vicinity.segments(stroke for stroke in strokes if not stroke.centre)
        is_slashed = len(slashes) == 1 and slashes[0].distance(centres[0]) < 2 * ON_LINE
        return "Ø" if is_slashed and (slashes[0].direction ** 2).imag > 0.5 else ""

    def cell(point: complex) -> tuple[int, int]:
        return min(2, int(3 * (point.real - left) / width)), min(2, int(4 * (point.imag - bottom) / height + 1) // 2)

    cells = set(map(cell, corners))
    has_lid = any(cell(line.start)[1] == cell(line.end)[1] == 2 for line in vicinity.segments(strokes))
    if cells - {(1, 0), (1, 1)} == _PLUS_MINUS:
        return "±"
    if has_lid:
        return "↧" if cells >= _DEPTH and len(corners) > len(_DEPTH) else ""
    return "⌵" if cells == _COUNTERSINK else "⌴" if cells == _COUNTERBORE else ""
