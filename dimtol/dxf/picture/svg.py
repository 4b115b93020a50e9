"""Writes a plot as SVG: whole numbers, one path for each kind of line, and text that the browser sets."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from html import escape
from itertools import compress, count

import numpy as np

from dimtol.dxf.picture.border import find_border
from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Plot, Words
from dimtol.dxf.picture.plot_changes import Changes, changes
from dimtol.dxf.picture.plot_measures import extents, final_ink, point_array, usual_text_height
from dimtol.dxf.picture.signs import SIGNS
from dimtol.dxf.scene import MODEL
from dimtol.dxf.transform import Transform
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.picture import Picture, Window

# The grid is fine enough to zoom in on text, and coarse enough for the single precision in which browsers draw.
_STEPS_PER_TEXT_HEIGHT = 100
_FEWEST_STEPS, _MOST_STEPS = 20_000, 1_000_000
_FARTHEST = 8 * _MOST_STEPS
_MARGIN = 0.02
_FINEST_DASHES = 1 / 5000  # of the picture
_LINE_WIDTH = 1 / 1800
_HIGHLIGHT_MARGIN = 0.25  # text heights
_CAPITAL = 100  # the height at which text is set, before it is scaled
_FONT = 'font-family="Arial,Helvetica,Liberation Sans,sans-serif" font-size="140" text-rendering="geometricPrecision"'
_POINTS_TAKEN = {"M": 1, "L": 1, "Q": 2, "C": 3}
_FEW_POINTS = 40
_STEPS = {command: command.lower() + " ".join(["%d %d"] * taken) for command, taken in _POINTS_TAKEN.items()}
_NOT_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")
_Pen = tuple[Ink, tuple[float, ...]]
_FILLS = {
    Ink.SOLID: 'fill="currentColor"',
    Ink.TINT: 'fill="currentColor" fill-opacity=".16" stroke="none"',
    Ink.MASK: 'fill="#fff" stroke="none"',
}
_NAMES = {
    "IMAGE": "raster image",
    "OLE2FRAME": "embedded document",
    "INSERT": "external or missing block",
    "VIEWPORT": "3D view",
    "ACAD_PROXY_ENTITY": "proxy object",
}


def to_picture(layout: str, plot: Plot, id_prefix: str, copy: Plot | None = None) -> Picture:
    """`id_prefix` keeps apart the pictures on one page. Of the annotated `copy`, only what differs is written."""
    left_out = ", ".join(f"{number} × {_NAMES.get(kind, kind)}" for kind, number in Counter(plot.left_out).items())
    problem = f"Not in the picture: {left_out}." if left_out else ""
    if not plot.parts:
        return Picture(layout, problem=problem)
    replaced, added = changes(plot.parts, copy.parts) if copy else Changes()
    (left, bottom, right, top), strays = extents([*plot.parts, *added])
    if strays:
        problem = f"{problem} Far off the sheet, and left out of the view: {strays} × line or text.".strip()
    side = max(right - left, top - bottom) or 1.0
    text_height = usual_text_height(plot.parts, side)
    steps = min(max(_STEPS_PER_TEXT_HEIGHT * side / text_height, _FEWEST_STEPS), _MOST_STEPS)
    scale, margin = steps / side, steps * _MARGIN
    to_grid = Transform(scale, 0, 0, -scale, margin - left * scale, margin + top * scale)
    width, height = (math.ceil(length * scale + 2 * margin) for length in (right - left, top - bottom))
    writer = _Writer(to_grid, steps, text_height, id_prefix, replaced)
    body = "".join(writer.elements(plot.parts))
    if added:
        body += f'<g class="added" display="none">{"".join(writer.elements(added, highlighted=True))}</g>'
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"><g class="ink" fill="none" '
        f'fill-rule="evenodd" stroke="currentColor" stroke-width="{steps * _LINE_WIDTH:.0f}" stroke-linecap="round" '
        f'stroke-linejoin="round" {_FONT}>{body}</g></svg>'
    )
    views = (
        Window(MODEL, transform.then(to_grid), bounds_of(map(to_grid.point, (box[:2], box[2:]))))
        for transform, box in plot.viewports
    )
    windows = Window(layout, to_grid), *views
    if border := find_border(plot.parts, text_height):
        border = bounds_of(map(to_grid.point, (border[:2], border[2:])))
    has_copy = bool(added or replaced)
    return Picture(layout, svg, width, height, windows, problem, has_copy, tuple(writer.text_boxes), border)


class _Writer:
    def __init__(
        self, to_grid: Transform, steps: float, text_height: float, id_prefix: str, replaced: Set[int]
    ) -> None:
        self.text_boxes: list[Bounds] = []
        self._replaced = replaced
        self._to_grid = to_grid
        self._steps = steps
        self._text_height = text_height
        self._ids = (f"{id_prefix}{number}" for number in count())

    def elements(self, parts: Sequence[Part], highlighted: bool = False) -> Iterator[str]:
        """All ink is one colour, so the order matters only at a mask."""
        lines: defaultdict[_Pen, list[Figure]] = defaultdict(list)
        texts: list[str] = []
        for part in parts:
            ink = final_ink(part, self._text_height) if isinstance(part, Figure) else None
            if ink is Ink.MASK:
                yield from self._batch(lines, texts)
                lines, texts = defaultdict(list), []
            if id(part) in self._replaced:
                twin = part._replace()  # of another id
                yield f'<g class="replaced">{"".join(self.elements([twin]))}</g>'
            elif isinstance(part, Words):
                texts.append(self._highlight(part) + self._text(part) if highlighted else self._text(part))
            elif isinstance(part, Clipped):
                name = next(self._ids)
                yield f'<clipPath id="{name}"><path clip-rule="evenodd" d="{self._data([part.outline])}"/></clipPath>'
                yield f'<g clip-path="url(#{name})">{"".join(self.elements(part.parts, highlighted))}</g>'
            elif ink in _FILLS:
                yield f'<path class="fill" {_FILLS[ink]} d="{self._data([part], "z")}"/>'
            else:
                lines[part.ink, part.dashes].append(part)
        yield from self._batch(lines, texts)

    def _batch(self, lines: dict[_Pen, list[Figure]], texts: list[str]) -> Iterator[str]:
        yield from (f'<path {self._pen(*pen)} d="{self._data(figures)}"/>' for pen, figures in lines.items())
        if texts:
            yield f'<g fill="currentColor" stroke="none">{"".join(texts)}</g>'

    def _pen(self, ink: Ink, lengths: Sequence[float]) -> str:
        pen = f'class="{ink}"'
        if ink is Ink.THICK:
            pen += f' stroke-width="{2 * self._steps * _LINE_WIDTH:.0f}"'
        elif ink is Ink.HATCH:
            pen += ' stroke-opacity=".5"'
        dashes = [dash * self._to_grid.scale for dash in lengths]
        if self._steps * _FINEST_DASHES < sum(dashes) < _FARTHEST:
            pen += f' stroke-dasharray="{" ".join(f"{dash:.0f}" for dash in dashes)}"'
        return pen

    def _data(self, figures: Sequence[Figure], ending: str = "") -> str:
        """Each point is given from the one before, which takes about half the digits."""
        if len(figures) == 1 and len(figures[0].points) <= _FEW_POINTS:
            return self._short_data(figures[0], ending)
        scale, _, _, _, left, top = self._to_grid
        with np.errstate(all="ignore"):  # Nested blocks can scale past all bounds.
            points = np.rint(point_array([figure.points for figure in figures]) * (scale, -scale) + (left, top))
        is_near = np.abs(points).sum(axis=1) <= _FARTHEST
        if not is_near.all():
            starts = np.cumsum([0, *(len(figure.points) for figure in figures[:-1])])
            return self._data(list(compress(figures, np.logical_and.reduceat(is_near, starts))), ending)
        if not (commands := "".join([figure.commands for figure in figures])):
            return ""
        taken = np.fromiter(map(_POINTS_TAKEN.__getitem__, commands), int)
        points[taken[0] :] -= points[taken.cumsum()[:-1] - 1].repeat(taken[1:], axis=0)
        steps = "".join(map(_STEPS.__getitem__, commands)) % tuple(points.astype(int).ravel().tolist())
        return steps.replace(" -", "-") + ending

    def _short_data(self, figure: Figure, ending: str) -> str:
        """The same as `_data`, where arrays would cost more than they save."""
        scale, _, _, _, left, top = self._to_grid
        points = [(round(left + px * scale), round(top - py * scale)) for px, py in figure.points]
        if max([abs(px) + abs(py) for px, py in points]) > _FARTHEST:
            return ""
        steps, at, x, y = "", 0, 0, 0
        for command in figure.commands:
            taken = points[at : (at := at + _POINTS_TAKEN[command])]
            steps += command.lower() + " ".join([f"{px - x} {py - y}" for px, py in taken])
            x, y = taken[-1]
        return steps.replace(" -", "-") + ending

    def _highlight(self, words: Words) -> str:
        box = Location(x=words.width / 2, y=0.5, width=words.width, height=1.0)
        ground = Figure.through(box.corners(_HIGHLIGHT_MARGIN)).moved(words.place)
        return f'<path class="highlight" fill-opacity=".12" d="{self._data([ground], "z")}"/>'

    def _text(self, words: Words) -> str:
        self.text_boxes.append(words.place.then(self._to_grid).bounds((0.0, 0.0, words.width, 1.0)))
        place = Transform(1 / _CAPITAL, 0, 0, -1 / _CAPITAL).then(words.place).then(self._to_grid)
        axes = " ".join(f"{round(value, 4) + 0:.4g}" for value in place[:4])
        transform = f'transform="matrix({axes} {place.x:.0f} {place.y:.0f})"'
        if words.text in SIGNS:
            sign = f'd="{SIGNS[words.text]}" aria-label="{words.text}"'
            return f'<path {transform} fill="none" stroke="currentColor" stroke-width="9" {sign}/>'
        # The length is fixed so that the text fills its box in whatever font the browser finds.
        length = f'textLength="{words.width * _CAPITAL:.0f}" lengthAdjust="spacingAndGlyphs"'
        return f"<text {transform} {length}>{escape(_NOT_XML.sub(' ', words.text), quote=False)}</text>"
