"""Draws each layout of a drawing, black on white like a plot, and writes it as an SVG picture."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from dimtol.dxf.clipping import polygon
from dimtol.dxf.picture.painter import MOST_POINTS, Drawn, Memory, Painter, joined
from dimtol.dxf.picture.pens import Pen
from dimtol.dxf.picture.picture_parts import Clipped, Figure, Part, Plot, TooLargeError
from dimtol.dxf.picture.svg import to_picture
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import MODEL, Scene
from dimtol.dxf.tags import DamagedRecordError
from dimtol.dxf.transform import Transform
from dimtol.dxf.viewports import read_viewports
from dimtol.model.location import bounds_of, overlap
from dimtol.model.picture import Picture
from dimtol.model.sheet import Viewport

_CLIPPED_TO_A_SHAPE = 0x10000  # a viewport's flag


def draw_pictures(index: RecordIndex, layouts: Sequence[str], copy: bytes | None = None) -> tuple[Picture, ...]:
    return Plotter(index).pictures(layouts, copy)


class Plotter:
    """Draws the layouts of one drawing."""

    def __init__(
        self,
        index: RecordIndex,
        index_of: Callable[[bytes], RecordIndex] = RecordIndex,
        original: "Plotter | None" = None,
    ) -> None:
        """`index_of` splits a copy into its records."""
        self._index, self._index_of = index, index_of
        self._memory: Memory = original._memory if original else Memory()
        self._in_views: dict[Viewport, dict[int, tuple[Part, Part | None]]] = original._in_views if original else {}
        """By its `id`, each part of model space and how a viewport shows it."""
        self._plots: dict[str, Plot] = {}
        self._copies: dict[bytes, Plotter] = {}

    def of_copy(self, data: bytes) -> "Plotter":
        """It draws only what differs, and takes the other parts from this one."""
        if data not in self._copies:
            self._copies[data] = Plotter(self._index_of(data), self._index_of, self)
        return self._copies[data]

    def plot(self, layout: str) -> Plot:
        """Raises on a sheet that cannot be drawn."""
        if layout not in self._plots:
            spaces = (space for space in self._scene.spaces if space.layout == layout)
            records = [record for space in spaces for record in space.records]
            entities = self._painter.entities(records, Pen(layout))
            self._plots[layout] = plot = joined(entities)
            if layout != MODEL:
                self._add_viewports(plot, layout, records, entities)
        return self._plots[layout]

    def pictures(self, layouts: Sequence[str], copy: bytes | None = None) -> tuple[Picture, ...]:
        """One for each layout. No drawing makes this raise: a picture that fails says why."""
        annotated = self.of_copy(copy) if copy else None
        return tuple(self._picture(layout, number, annotated) for number, layout in enumerate(layouts))

    def _picture(self, name: str, number: int, copy: "Plotter | None") -> Picture:
        try:
            return to_picture(name, self.plot(name), f"clip{number}-", copy.plot(name) if copy else None)
        except Exception as error:  # the lists are of use without a picture
            cause = "it holds too many lines" if isinstance(error, TooLargeError) else "the file is damaged or unusual"
            return Picture(name, problem=f"This sheet cannot be drawn: {cause}. Open it in a CAD program.")

    def _add_viewports(self, plot: Plot, layout: str, records: Sequence[int], entities: Sequence[Drawn]) -> None:
        """Under all that is on the paper itself."""
        records = [record for record in records if self._index.types[record] == "VIEWPORT"]
        outlines = dict(self._outlines(records, entities))
        windows, points = [], 0
        for view in read_viewports(self._index, layout, records):
            if not view.turn:
                plot.left_out.append("VIEWPORT")
                continue
            turn, (left, bottom, right, top) = view.turn, view.bounds
            transform = Transform(turn.real, turn.imag, -turn.imag, turn.real, view.origin.real, view.origin.imag)
            if shown := self._shown(view, transform):
                box = Figure.through(polygon([(left, bottom), (right, top)]))
                windows.append(Clipped(outlines.get((left, bottom), box), shown))
                plot.viewports.append((transform, view.bounds))
            if (points := points + sum(len(part.points) for part in shown)) > MOST_POINTS:
                raise TooLargeError
        plot.parts[:0], plot.layers[:0] = windows, [frozenset()] * len(windows)

    def _outlines(self, viewports: Sequence[int], entities: Sequence[Drawn]) -> Iterator[tuple[object, Figure]]:
        """Of the viewports that are no rectangles, by their bottom left corners."""
        for record in viewports:
            with suppress(DamagedRecordError):
                fields = self._index.fields(record)
                handle = fields.get(340, "").strip().upper() if fields.integer(90) & _CLIPPED_TO_A_SHAPE else None
                parts = next((drawn.parts for drawn in entities if drawn.handle == handle), ()) if handle else ()
                if len(parts) == 1 and isinstance(parts[0], Figure):
                    x, y = fields.point(10)
                    yield (x - fields.number(40) / 2, y - fields.number(41) / 2), parts[0]

    def _shown(self, view: Viewport, transform: Transform) -> list[Part]:
        # With PSLTSCALE, dashes are as long on the paper as they are defined, at any scale of the view.
        paper_dashes = self._index.header("$PSLTSCALE") != "0"
        model, known, shown = self.plot(MODEL), self._in_views.setdefault(view, {}), []
        for part, layers in zip(model.parts, model.layers, strict=True):
            if id(part) not in known:
                moved = None
                if not layers & view.frozen and overlap(transform.bounds(bounds_of(part.points)), view.bounds):
                    moved = part.moved(transform)
                    if paper_dashes and isinstance(part, Figure) and isinstance(moved, Figure) and part.dashes:
                        moved = moved._replace(dashes=part.dashes)
                known[id(part)] = part, moved
            if moved := known[id(part)][1]:
                shown.append(moved)
        return shown

    @cached_property
    def _scene(self) -> Scene:
        return Scene(self._index)

    @cached_property
    def _painter(self) -> Painter:
        return Painter(self._scene, self._memory)
