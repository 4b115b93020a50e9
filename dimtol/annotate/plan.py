"""The edits for one sheet, as they are planned one after the other."""

import weakref
from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial

from dimtol.annotate import placement
from dimtol.annotate.added_values import decimal_mark, label_names
from dimtol.annotate.annotated_drawing import Reading
from dimtol.annotate.callout_lines import callout_lines
from dimtol.annotate.through_viewports import clutter_through_viewports
from dimtol.dxf.editing.writer import Writer
from dimtol.geometry.free_space import DrawnLine, Overlay, Space
from dimtol.model.edits import Caption, Figure, Layer, Lengthening, Outline, Values
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Text
from dimtol.model.size import Size

Printed = Dimension | Text
_USUAL_HEIGHT = 3.5  # on a layout without text


class Plan:
    def __init__(self, reading: Reading, edited: Container[str] = (), *, masks: bool = False) -> None:
        """`edited` holds the keys of the figures that a person has made their own."""
        self.reading = reading
        self.sheet = sheet = reading.sheet
        self.writer = Writer(reading.index)
        self.masks = masks and self.writer.can_mask
        self.lengthenings: list[Lengthening] = []
        self.figures: list[Figure] = []
        self.values: dict[Size, Values] = {}
        self.notices: list[str] = []
        self.copies: defaultdict[str, list[Printed]] = defaultdict(list)
        """Each entity wherever it shows, by its own handle: one in a block shows with every reference to that."""
        printed: list[Printed] = [*sheet.dimensions, *sheet.texts]
        for item in printed:
            self.copies[item.location.handles[0]].append(item)
        self._edited = edited
        self._sizes_at = Counter(size.location for size in reading.sizes)
        self._spaces: dict[str, Space] = {}
        self._untouched: dict[str, Space] = {}
        """Shared with the plan's forks."""
        self._grown: dict[tuple[str, ...], Location] = {}
        self._labelled: dict[Location, Location] = {}
        self._keys: Counter[str] = Counter()

    @property
    def edits(self) -> list[Lengthening | Figure]:
        return [*self.lengthenings, *self.figures]

    @cached_property
    def decimal_mark(self) -> str:
        """As the dimensions print it; else as their styles would, if that is a comma; else as other sizes do."""
        sizes = self.reading.sizes
        if mark := decimal_mark([size for size in sizes if size.dimension and not size.thread]):
            return mark
        styles = Counter(self.writer.decimal_mark(item.location.handles[0]) for item in self.sheet.dimensions)
        return "," if styles[","] and styles[","] >= styles["."] else decimal_mark(sizes) or "."

    def fork(self) -> "Plan":
        """A copy to which more figures can be added."""
        other = copy(self)
        other.figures, other.notices, other._keys = [*self.figures], [*self.notices], self._keys.copy()
        other._spaces = {layout: space.fork(other._seen_through(layout)) for layout, space in self._spaces.items()}
        return other

    def space(self, layout: str) -> Space:
        if layout not in self._spaces:
            self._spaces[layout] = self._new_space(layout)
        return self._spaces[layout]

    def _new_space(self, layout: str) -> Space:
        if layout not in self._untouched:
            like = self.sheet.dimensions[0].location.handles[0] if self.sheet.dimensions else ""
            lines = callout_lines(self.sheet, layout, self.writer.drawn, self.usual_lettering(layout).text_height)
            self._untouched[layout] = Space(self.sheet, layout, lines, self.writer.look(like).stretch)
        return self._untouched[layout].fork(self._seen_through(layout))

    def _seen_through(self, layout: str) -> Overlay:
        # Were the spaces to hold their plan, only a search for garbage could free the drawing.
        space = partial(Plan.space, weakref.proxy(self))
        return partial(clutter_through_viewports, layout, self.sheet.viewports, space)

    def usual_lettering(self, layout: str) -> Location:
        """That of the layout's sizes and frames, or else of its texts."""
        listed = [item.location for item in self.reading.result.characteristics if item.location.layout == layout]
        printed = (item.location for copies in self.copies.values() for item in copies)
        places = listed or [place for place in printed if place.layout == layout]
        return usual_lettering(places) if places else Location(layout=layout, text_height=_USUAL_HEIGHT)

    def add(self, figure: Figure, box: Location, leader: Sequence[Outline]) -> None:
        """With the box that it takes, and the leader that later ones keep clear of."""
        self.space(box.layout).take(box)
        if leader:
            self.space(box.layout).draw([DrawnLine(line.points) for line in leader])
        self.figures.append(figure)

    def pieces(self, location: Location) -> list[Printed]:
        """The dimensions and texts that something was read from."""
        found = (item for handle in location.handles for item in self.copies.get(handle, ()))
        return [item for item in found if set(item.location.handles) <= set(location.handles)]

    def grow(self, old: Location, new: Location) -> None:
        self.space(new.layout).take(new)
        self._grown[old.handles] = new

    def now(self, location: Location) -> Location:
        """Where something is once its text has grown, with a label that stands right behind it."""
        if location in self._labelled:
            return self._labelled[location]
        pieces = [item.location for item in self.pieces(location)]
        if not any(piece.handles in self._grown for piece in pieces):
            return location
        first, *others = (self._grown.get(piece.handles, piece) for piece in pieces)
        return replace(first.joined(*others), handles=location.handles)

    def key(self, kind: str, location: Location) -> str | None:
        """A name for a new figure that is the same in every run. None where a person has edited that figure."""
        name = f"{kind} {name_of(location)}".strip()
        self._keys[name] += 1
        key = f"{name} ({self._keys[name]})" if self._keys[name] > 1 else name
        return None if key in self._edited else key

    def label(self, layer: Layer, size: Size, values: Values, scale: float = 1.0) -> None:
        """Values as a text of their own."""
        about = size.location
        if key := self.key(layer.name.lower(), about):
            caption, leader = self._placed(size, values, scale * about.text_height)
            figure = Figure(key, summary_of(size, values), about, layer, (caption, *leader), about.handles[0])
            self.add(figure, caption.box, leader)

    def _placed(self, size: Size, values: Values, unit: float) -> tuple[Caption, list[Outline]]:
        """A label says the more about its size, the easier it could be taken for another's."""
        about = size.location
        anchor, space, look = self.now(about), self.space(about.layout), self.writer.look(about.handles[0])
        short, full = label_names(size, values)
        right_behind, close_by = (full, full) if self._sizes_at[about] > 1 else ("", short)
        if box := placement.behind(anchor, look.box(right_behind, unit, values), space):
            self._labelled[about] = anchor.joined(box)
            return Caption(right_behind, box, values), []
        if not size.dimension and (box := placement.in_row(anchor, look.box(full, unit, values), space)):
            return Caption(full, box, values), []
        box, masked, _ = placement.beside(anchor, look.box(close_by, unit, values), space, masks=self.masks)
        if not placement.leader(anchor, box):
            return Caption(close_by, box, values, masked=masked), []
        box, masked, _ = placement.beside(anchor, look.box(full, unit, values), space, masks=self.masks)
        return Caption(full, box, values, masked=masked), placement.leader(anchor, box)


def summary_of(size: Size, values: Values) -> str:
    return f"{size.text}: {values.line}"


def name_of(location: Location) -> str:
    """Its handles. In a file without any they count records, which dimtol adds to; then its place."""
    name = " ".join(location.handles[:2])
    return f"{location.x:.3f},{location.y:.3f}" if "#" in name else name


def usual_lettering(locations: Sequence[Location]) -> Location:
    """The one of median text height."""
    return sorted(locations, key=lambda location: location.text_height)[len(locations) // 2]
