"""The lines, areas and texts that a picture is made of, in a layout's coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from dimtol.dxf.transform import IDENTITY, Transform
from dimtol.model.location import Bounds, Point


class TooLargeError(Exception):
    """No browser would show the picture."""


class Ink(StrEnum):
    THIN = "thin"
    THICK = "thick"
    HATCH = "hatch"
    SOLID = "solid"
    AREA = "area"
    """Solid where it is as small as an arrow head or a letter, else a tint that text shows through."""
    PALE = "pale"
    """An area that can be the ground of a text, and so is solid only where no text fits on it."""
    WHITE = "white"
    """A mask, or on a black screen an arrow head."""
    TINT = "tint"
    MASK = "mask"


class Figure(NamedTuple):
    commands: str
    """SVG's `M`, `L`, `Q` and `C`, which take 1, 1, 2 and 3 of the points."""
    points: Sequence[Point]
    ink: Ink = Ink.THIN
    dashes: tuple[float, ...] = ()

    @classmethod
    def through(cls, points: Sequence[Point], ink: Ink = Ink.THIN) -> "Figure":
        return cls("M" + "L" * (len(points) - 1), points, ink)

    def moved(self, transform: Transform) -> "Figure":
        xx, xy, yx, yy, dx, dy = transform
        points = [(x * xx + y * yx + dx, x * xy + y * yy + dy) for x, y in self.points]
        return Figure(
            self.commands, points, self.ink, self.dashes and tuple(it * transform.scale for it in self.dashes)
        )


class Words(NamedTuple):
    text: str
    width: float
    """In capital heights."""
    place: Transform
    """Of the text set one capital height high, from the left end of its baseline."""

    @property
    def points(self) -> Sequence[Point]:
        xx, xy, yx, yy, x, y = self.place
        end_x, end_y = x + xx * self.width, y + xy * self.width
        return (x, y), (x + yx, y + yy), (end_x, end_y), (end_x + yx, end_y + yy)

    def moved(self, transform: Transform) -> "Words":
        return Words(self.text, self.width, self.place.then(transform))


class Clipped(NamedTuple):
    """A hatch, a clipped block or a viewport."""

    outline: Figure
    parts: Sequence["Part"]

    @property
    def points(self) -> Sequence[Point]:
        return self.outline.points

    def moved(self, transform: Transform) -> "Clipped":
        return Clipped(self.outline.moved(transform), [part.moved(transform) for part in self.parts])


Part = Figure | Words | Clipped


@dataclass
class Plot:
    parts: list[Part] = field(default_factory=list)
    layers: list[frozenset[str]] = field(default_factory=list)
    """Of each part, with those of the references round it: a viewport can freeze any of them."""
    viewports: list[tuple[Transform, Bounds]] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """The type of each entity that could not be drawn."""

    def add(self, parts: Sequence[Part], layer: str) -> None:
        self.parts += parts
        self.layers += [frozenset([layer])] * len(parts)

    def insert(self, block: "Plot", transform: Transform, layer: str) -> None:
        """Adds a block's plot, as a reference on this layer shows it."""
        self.parts += block.parts if transform is IDENTITY else (part.moved(transform) for part in block.parts)
        wider = {layers: layers | {layer} for layers in set(block.layers)}
        self.layers += map(wider.__getitem__, block.layers)
        self.left_out += block.left_out
