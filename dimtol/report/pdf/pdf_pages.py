"""Draws plots as the pages of a PDF, with text that can be searched."""

import io
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain

import numpy as np
from fontTools.pens.recordingPen import RecordingPen  # type: ignore[import-untyped]
from fontTools.svgLib.path import parse_path  # type: ignore[import-untyped]
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfdoc import PDFStream, PDFStreamFilterZCompress
from reportlab.pdfbase.pdfmetrics import getFont, stringWidth
from reportlab.pdfgen.canvas import Canvas

from dimtol.dxf.picture.picture_parts import Figure, Ink, Part, Words
from dimtol.dxf.picture.plot_measures import final_ink, point_array
from dimtol.dxf.picture.signs import SIGNS
from dimtol.dxf.transform import Transform
from dimtol.model.sheet import Units
from dimtol.report.pdf.page_split import Page
from dimtol.report.pdf.paper_size import paper_for
from dimtol.report.pdf.pdf_fonts import WESTERN, font_runs

_STEPS = 200  # to a mm. Whole numbers are quick to write, and small.
_FARTHEST = 10_000 * _STEPS
_FONT_SIZE = 1.4  # for capitals that are 1 high
_SIGN_HEIGHT = 100
_FINEST_DASHES = 0.3 * _STEPS
_PENS = {Ink.THIN: (0.18, 0), Ink.THICK: (0.4, 0), Ink.HATCH: (0.13, 0.4)}
"""Width in mm, and grey."""
_FILLS = {Ink.SOLID: "0 g", Ink.MASK: "1 g"}
_TINT = 0.16
_OPERATORS = {"M": "%d %d m ", "L": "%d %d l ", "C": "%d %d %d %d %d %d c "}
_ESCAPES = str.maketrans({"\\": r"\\", "(": r"\(", ")": r"\)"})
_PEN_OPERATORS = {"moveTo": "m", "lineTo": "l", "curveTo": "c", "closePath": "h", "endPath": ""}
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff]")
_Lines = defaultdict[tuple[Ink, tuple[float, ...]], list[Figure]]
"""By their ink and their dashes."""
Paths = dict[Transform, dict[int, tuple[Sequence[Figure], str]]]
"""What was written for figures, by the `id` of the first. The plots of a drawing's copies share most of it."""

rl_config.useA85 = 0  # It would make the file a quarter larger, and is slow.


class _QuickFlate(PDFStreamFilterZCompress):
    """ReportLab's own level takes three times as long, for a file that is a tenth smaller."""

    def encode(self, text: str) -> bytes:
        return zlib.compress(text.encode(), 2)


def pdf_of(pages: Iterable[tuple[Page, str, str]], units: Units | None, title: str, paths: Paths) -> bytes:
    """Each page comes with its bookmark and its footer. The same pages give the same bytes."""
    stream = io.BytesIO()
    canvas = Canvas(stream, invariant=True, pageCompression=True)
    canvas.setTitle(_UNPRINTABLE.sub(" ", title))
    canvas.setCreator("dimtol")
    canvas.setAuthor("")
    canvas.setSubject("")
    for number, ((parts, box, text_height), name, footer) in enumerate(pages):
        left, bottom, right, top = box
        width, height, scale = paper_for(right - left, top - bottom, text_height, units)
        x, y = (width - (left + right) * scale) / 2, (height - (bottom + top) * scale) / 2
        to_page = Transform(scale * _STEPS, 0, 0, scale * _STEPS, x * _STEPS, y * _STEPS)
        canvas.setPageSize((width * mm, height * mm))
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(_UNPRINTABLE.sub(" ", name), str(number))
        canvas.saveState()
        canvas.scale(mm / _STEPS, mm / _STEPS)
        canvas.addLiteral("1 J 1 j")  # round ends and corners
        canvas.setFont(WESTERN, _FONT_SIZE)
        _Drafter(canvas, to_page, text_height, paths).draw(parts)
        canvas.restoreState()
        canvas.setFont(WESTERN, 7)
        canvas.drawString(2 * mm, 1.5 * mm, footer)
        canvas.showPage()
        page = canvas._doc.Pages[number]  # type: ignore[attr-defined]
        page.Contents = PDFStream(content=page.stream, filters=[_QuickFlate()])
    canvas.save()
    return stream.getvalue()


class _Drafter:
    def __init__(self, canvas: Canvas, to_page: Transform, text_height: float, paths: Paths) -> None:
        self._canvas = canvas
        self._paths = paths.setdefault(to_page, {})
        self._to_page = to_page
        self._text_height = text_height
        self._set_texts: dict[str, tuple[float, str]] = {}

    def draw(self, parts: Sequence[Part]) -> None:
        """All ink is black, so lines of one pen are gathered until a mask comes."""
        canvas = self._canvas
        lines: _Lines = defaultdict(list)
        for part in parts:
            if isinstance(part, Figure):
                if part.ink in _PENS:
                    lines[part.ink, part.dashes].append(part)
                elif path := self._path([part]):
                    if (ink := final_ink(part, self._text_height)) is Ink.MASK:
                        self._stroke(lines)
                    self._fill(path, ink)
            elif isinstance(part, Words):
                self._words(part)
            elif outline := self._path([part.outline]):
                canvas.addLiteral(f"q {outline}W* n")
                self.draw(part.parts)
                canvas.addLiteral("Q")
        self._stroke(lines)

    def _stroke(self, lines: _Lines) -> None:
        for (ink, dashes), figures in lines.items():
            width, grey = _PENS[ink]
            steps = [round(dash * self._to_page.scale) for dash in dashes]
            pattern = " ".join(map(str, steps)) if _FINEST_DASHES < sum(steps) < _FARTHEST else ""
            if path := self._path(figures):
                self._canvas.addLiteral(f"q {width * _STEPS:.0f} w {grey} G [{pattern}] 0 d {path}S Q")
        lines.clear()

    def _fill(self, path: str, ink: Ink) -> None:
        canvas = self._canvas
        if ink in _FILLS:
            canvas.addLiteral(f"q {_FILLS[ink]} {path}f* Q")
            return
        canvas.saveState()
        canvas.setFillAlpha(_TINT)
        canvas.addLiteral(f"0 g {path}f*")
        canvas.restoreState()

    def _path(self, figures: Sequence[Figure]) -> str:
        """A copy's additions come after the drawing's own figures."""
        known, path = self._paths.get(id(figures[0]), ((), ""))
        if figures[: len(known)] != known:
            known, path = (), ""
        if len(known) < len(figures):
            path += self._written(figures[len(known) :])
            self._paths[id(figures[0])] = figures, path
        return path

    def _written(self, figures: Sequence[Figure]) -> str:
        """Without the figures that reach far off the page."""
        scale, _, _, _, left, bottom = self._to_page
        commands = "".join([figure.commands for figure in figures])
        if "Q" in commands:
            return self._written([_with_cubic_curves(figure) for figure in figures])
        if len(figures) == 1:
            numbers = [number for x, y in figures[0].points for number in (x * scale + left, y * scale + bottom)]
            if not numbers or not -_FARTHEST < min(numbers) <= max(numbers) < _FARTHEST:
                return ""
        else:
            with np.errstate(all="ignore"):  # Nested blocks can scale past all bounds.
                points = point_array([figure.points for figure in figures]) * scale + (left, bottom)
            if not (np.abs(points) < _FARTHEST).all():
                return "".join(self._written([figure]) for figure in figures)
            numbers = points.astype(int).ravel().tolist()
        return "".join(map(_OPERATORS.__getitem__, commands)) % tuple(numbers)

    def _words(self, words: Words) -> None:
        xx, xy, yx, yy, x, y = place = words.place.then(self._to_page)
        if abs(x) + abs(y) > _FARTHEST:
            return
        if words.text in SIGNS:
            upright = Transform(1 / _SIGN_HEIGHT, 0, 0, -1 / _SIGN_HEIGHT).then(place)
            matrix = " ".join(f"{value:.3f}" for value in upright)
            self._canvas.addLiteral(f"q {matrix} cm 9 w {_sign_path(words.text)} S Q")
            return
        if words.text not in self._set_texts:
            self._set_texts[words.text] = self._set(_UNPRINTABLE.sub(" ", words.text))
        natural_width, operators = self._set_texts[words.text]
        if natural_width:
            stretch = words.width / natural_width  # The text fills its box, whatever the font.
            matrix = f"{xx * stretch:.4f} {xy * stretch:.4f} {yx:.4f} {yy:.4f} {x:.2f} {y:.2f}"
            self._canvas.addLiteral(f"q BT {matrix} Tm {operators} Q")

    def _set(self, text: str) -> tuple[float, str]:
        """Return its width, and the operators that follow the matrix in its text object."""
        if text.isascii():  # in the page's own font, and several times quicker than through a text object
            return _ascii_width(text), f"({text.translate(_ESCAPES)}) Tj ET"
        runs, written = list(font_runs(text)), self._canvas.beginText()
        for font, run in runs:
            written.setFont(font, _FONT_SIZE)
            written.textOut(run)
        width = sum(stringWidth(run, font, _FONT_SIZE) for font, run in runs)
        return width, written.getCode().partition(" Tm ")[2]


def _ascii_width(text: str) -> float:
    return float(sum(map(getFont(WESTERN).widths.__getitem__, text.encode())) * _FONT_SIZE / 1000)


def _with_cubic_curves(figure: Figure) -> Figure:
    """PDF has no quadratic ones."""
    given = iter(figure.points)
    points: list[tuple[float, float]] = []
    for command in figure.commands:
        if command == "Q":
            (x, y), end = next(given), next(given)
            points += [*(((px + 2 * x) / 3, (py + 2 * y) / 3) for px, py in (points[-1], end)), end]
        else:
            points += [next(given) for _ in range(3 if command == "C" else 1)]
    return figure._replace(commands=figure.commands.replace("Q", "C"), points=points)


@cache
def _sign_path(sign: str) -> str:
    pen = RecordingPen()
    parse_path(SIGNS[sign], pen)
    return " ".join(chain.from_iterable(_operation(name, points) for name, points in pen.value))


def _operation(name: str, points: Sequence[tuple[float, float]]) -> Iterator[str]:
    yield from (f"{x:.1f} {y:.1f}" for x, y in points)
    yield _PEN_OPERATORS[name]
