"""Collects the lines and areas into which ezdxf's drawing add-on breaks the entities."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ezdxf.addons.drawing.properties import Properties, RenderContext
from ezdxf.math import AnyVec, Matrix44, Vec3
from ezdxf.path import Command, Path

from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Plot, TooLargeError
from dimtol.dxf.read_limits import MAX_COORDINATE
from dimtol.dxf.transform import IDENTITY, Transform

MOST_POINTS = 3_000_000  # about 20 MB of SVG, which a browser still pans
_THICK = 0.3  # mm; the narrow lines of ISO 128 are 0.25 at most on usual sheets
_PALE, _WHITE = 0.7, 0.97  # luminances
_COMMANDS: dict[int, str] = {Command.MOVE_TO: "M", Command.LINE_TO: "L", Command.CURVE3_TO: "Q", Command.CURVE4_TO: "C"}


class PlainContext(RenderContext):
    """Looks up no font and no plot style file: the picture is the same on every computer."""

    def add_text_style(self, text_style: object) -> None:
        pass

    def set_current_layout(self, layout, ctb="") -> None:  # type: ignore[no-untyped-def]
        super().set_current_layout(layout, self.plot_styles)
        self.current_layout_properties.set_colors("#ffffff")


class Pipeline:
    """The part of ezdxf's `AbstractPipeline` that `Painter` needs. Dashes and clipping are left to the browser."""

    def __init__(self) -> None:
        self.plot = Plot()
        self.layer = ""
        self._matrix: Matrix44 | None = None
        self._transform = IDENTITY
        self._references: frozenset[str] = frozenset()
        self._points = 0

    @contextmanager
    def inside(self, matrix: Matrix44, layer: str) -> Iterator[None]:
        """For the content of a block."""
        outer = self._matrix, self._transform, self._references
        self._matrix = matrix if self._matrix is None else matrix @ self._matrix
        self._transform = from_above(self._matrix)
        self._references |= {layer.upper()}
        try:
            yield
        finally:
            self._matrix, self._transform, self._references = outer

    @contextmanager
    def clipped(self, outline: Figure) -> Iterator[None]:
        start = len(self.plot.parts)
        yield
        inner = self.plot.parts[start:]
        del self.plot.parts[start:], self.plot.layers[start:]
        self._keep(Clipped(outline.moved(self._transform), inner))

    def add(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self._keep(part if self._transform is IDENTITY else part.moved(self._transform))

    def spend(self, points: int) -> None:
        self._points += points
        if self._points > MOST_POINTS:
            raise TooLargeError

    def draw_point(self, pos: AnyVec, properties: Properties) -> None:
        self._draw("ML", [pos, pos], Ink.THICK)

    def draw_line(self, start: AnyVec, end: AnyVec, properties: Properties) -> None:
        self._stroke("ML", [start, end], properties)

    def draw_path(self, path: Path, properties: Properties) -> None:
        self._stroke(_commands(path), path.control_vertices(), properties)

    def draw_filled_paths(self, paths: Iterable[Path], properties: Properties) -> None:
        loops = [path for path in paths if len(path)]
        vertices = [vertex for loop in loops for vertex in loop.control_vertices()]
        self._draw("".join(map(_commands, loops)), vertices, _fill(properties))

    def draw_filled_polygon(self, points: Iterable[AnyVec], properties: Properties) -> None:
        vertices = list(points)
        self._draw("M" + "L" * (len(vertices) - 1), vertices, _fill(properties))

    def set_config(self, config: object) -> None:
        pass

    def set_draw_entities_callback(self, callback: object) -> None:
        pass

    def _stroke(self, commands: str, vertices: list[AnyVec], properties: Properties) -> None:
        dashes: tuple[float, ...] = ()
        if len(properties.linetype_pattern) > 1:
            scale = abs(properties.linetype_scale) * self._transform.scale
            dashes = tuple(abs(length) * scale for length in properties.linetype_pattern)
        self._draw(commands, vertices, Ink.THICK if properties.lineweight >= _THICK else Ink.THIN, dashes)

    def _draw(self, commands: str, vertices: list[AnyVec], ink: Ink, dashes: tuple[float, ...] = ()) -> None:
        placed = vertices if self._matrix is None else self._matrix.transform_vertices(map(Vec3, vertices))
        self._keep(Figure(commands, [(vertex.x, vertex.y) for vertex in placed], ink, dashes))

    def _keep(self, part: Part) -> None:
        points = part.points
        self.spend(len(points))
        if len(points) > 1 and all(abs(x) + abs(y) < MAX_COORDINATE for x, y in points):  # NaN fails too
            self.plot.parts.append(part)
            self.plot.layers.append(self._references | {self.layer})


def outline_of(paths: Iterable[Path]) -> Figure:
    loops = [path for path in paths if len(path)]
    points = [(vertex.x, vertex.y) for loop in loops for vertex in loop.control_vertices()]
    return Figure("".join(map(_commands, loops)), points)


def from_above(matrix: Matrix44) -> Transform:
    return Transform(matrix.ux.x, matrix.ux.y, matrix.uy.x, matrix.uy.y, matrix.origin.x, matrix.origin.y)


def _commands(path: Path) -> str:
    return "M" + "".join(_COMMANDS[code] for code in path.command_codes())


def _fill(properties: Properties) -> Ink:
    luminance = properties.luminance
    return Ink.WHITE if luminance >= _WHITE else Ink.PALE if luminance >= _PALE else Ink.AREA
