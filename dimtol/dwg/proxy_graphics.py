"""Makes plain texts and lines of the graphics that a proxy carries, such as a frame of AutoCAD Mechanical."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple


class _Matrix(NamedTuple):
    """A transformation, as seen from above. Points of the plane are complex numbers."""

    x: complex = 1
    y: complex = 1j
    z: complex = 0
    origin: complex = 0

    def vector(self, vector: Any) -> complex:
        return complex(self.x * vector.X + self.y * vector.Y + self.z * vector.Z)

    def point(self, point: Any) -> complex:
        return self.origin + self.vector(point)

    def around(self, inner: Any) -> "_Matrix":
        """With one of ACadSharp's inside it."""
        columns = ([inner.get(f"M{row}{column}") for row in range(3)] for column in range(4))
        x, y, z, origin = (self.x * a + self.y * b + self.z * c for a, b, c in columns)
        return _Matrix(x, y, z, self.origin + origin)

    @property
    def mirrors(self) -> bool:
        return (self.x.conjugate() * self.y).imag < 0


class ProxyPainter:
    def __init__(self, runtime: Any, document: Any) -> None:
        self._runtime = runtime
        self._entities = runtime.ACadSharp.Entities
        self._document = document
        self._styles: dict[tuple[str, str], Any] = {}

    def entities(self, proxy: Any) -> tuple[list[Any], bool]:
        """What it shows, and whether a text is among that."""
        parts: list[Any] = []
        texts: list[str] = []
        matrices = [_Matrix()]
        for graphic in proxy.ProxyGeometries:
            kind = graphic.type_name.rpartition(".Proxy")[2]
            if kind.startswith("PushModelTransform"):
                matrices.append(matrices[-1].around(graphic.TransformationMatrix))
            elif kind == "PopModelTransform":
                matrices = matrices[:-1] or matrices
            elif "Text" not in kind:
                parts += self._line_work(kind, graphic, matrices[-1])
            elif text := (graphic.Text or "").partition("\0")[0].rstrip():
                parts.append(self._text(text, graphic, matrices[-1]))
                texts.append(text)
        # Saved without graphics, a proxy shows a box with the name of its class.
        dxf_class = getattr(proxy, "DxfClass", None)
        names = [name for name in (dxf_class.CppClassName, dxf_class.DxfName) if name] if dxf_class else []
        return parts, bool(texts) and not any(name in text for name in names for text in texts)

    def _text(self, words: str, graphic: Any, matrix: _Matrix) -> Any:
        text = self._entities.TextEntity()
        text.Value = words
        text.InsertPoint = self._xyz(matrix.point(graphic.StartPoint))
        text.Rotation = cmath.phase(matrix.vector(graphic.TextDirection))
        text.Height = abs(graphic.Height * matrix.y) or 1.0
        text.WidthFactor = abs(graphic.WidthFactor) or 1.0
        font = getattr(graphic, "FontDescriptor", graphic)
        if file_name := getattr(font, "FontFilename", "") or getattr(font, "Typeface", ""):
            text.Style = self._style(file_name, graphic.BigFontFilename or "")
        return text

    def _style(self, font: str, big_font: str) -> Any:
        """The font tells a symbol from a letter: in amgdt, `j` is the sign for position."""
        if (font, big_font) not in self._styles:
            styles, name = self._document.TextStyles, f"PROXY_{len(self._styles)}"
            while styles.Contains(name):
                name += "_"
            self._styles[font, big_font] = style = self._runtime.ACadSharp.Tables.TextStyle(name)
            style.Filename, style.BigFontFilename = font.partition("\0")[0], big_font.partition("\0")[0]
            styles.Add(style)
        return self._styles[font, big_font]

    def _line_work(self, kind: str, graphic: Any, matrix: _Matrix) -> Iterator[Any]:
        if kind in ("Polyline", "PolylineWithNormal"):
            yield from self._lines([matrix.point(point) for point in graphic.Points])
        elif kind == "Polygon":
            corners = [matrix.point(point) for point in graphic.Points]
            yield from self._lines(corners + corners[:1])
        elif kind == "LwPolyine" and graphic.Entity:  # as the library spells it
            places = [vertex.Location for vertex in graphic.Entity.Vertices]
            corners = [matrix.origin + matrix.x * place.X + matrix.y * place.Y for place in places]
            yield from self._lines(corners + corners[: graphic.Entity.IsClosed])
        elif kind == "Circle":
            yield from self._round(matrix.point(graphic.Center), graphic.Radius * abs(matrix.x))
        elif kind == "CircularArc":
            start = cmath.phase(matrix.vector(graphic.StartVectorDirection))
            sweep = graphic.SweepAngle * (-1 if matrix.mirrors != (graphic.Normal.Z < 0) else 1)
            yield from self._round(matrix.point(graphic.Center), graphic.Radius * abs(matrix.x), start, sweep)
        elif kind in ("CirclePt3", "CircularArc3Pt"):
            first, middle, last = (matrix.point(graphic.get(f"Point{number}")) for number in (1, 2, 3))
            yield from self._through(first, middle, last, closed=kind == "CirclePt3")

    def _through(self, first: complex, middle: complex, last: complex, *, closed: bool) -> Iterator[Any]:
        a, b = middle - first, last - first
        if not (turn := (a.conjugate() * b).imag):
            return self._lines([first, last])
        centre = first + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * turn)
        start, end = (cmath.phase(point - centre) for point in ((first, last) if turn > 0 else (last, first)))
        return self._round(centre, abs(first - centre), start, math.tau if closed else (end - start) % math.tau)

    def _round(self, centre: complex, radius: float, start: float = 0, sweep: float = math.tau) -> Iterator[Any]:
        if radius > 0:
            whole = abs(sweep) >= math.tau
            curve = self._entities.Circle() if whole else self._entities.Arc()
            curve.Center, curve.Radius = self._xyz(centre), radius
            if not whole:
                curve.StartAngle, curve.EndAngle = sorted((start, start + sweep))
            yield curve

    def _lines(self, points: Sequence[complex]) -> Iterator[Any]:
        for start, end in pairwise(points):
            line = self._entities.Line()
            line.StartPoint, line.EndPoint = self._xyz(start), self._xyz(end)
            yield line

    def _xyz(self, point: complex) -> Any:
        return self._runtime.CSMath.XYZ(point.real, point.imag, 0.0)
