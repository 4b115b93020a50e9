"""Where something stands on a sheet."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from dimtol.model.quick_values import quickly_built

Point = tuple[float, float]
Bounds = tuple[float, float, float, float]
"""Least x, least y, greatest x, greatest y."""


@quickly_built
@dataclass(frozen=True, slots=True)
class Location:
    """The entities that something was read from, and the box that it fills, in its layout's coordinates."""

    handles: tuple[str, ...] = ()
    """The entity first; then, for an entity in a block, each enclosing INSERT from the inside out."""
    layout: str = ""
    x: float = 0.0
    """With `y`, the centre of the box."""
    y: float = 0.0
    width: float = 0.0
    """Along the reading direction."""
    height: float = 0.0
    rotation: float = 0.0
    """Of the reading direction, in degrees anticlockwise."""
    text_height: float = 0.0
    """Of the capital letters."""
    zone: str | None = field(default=None, compare=False)
    """Of the sheet's border, such as `B3`. Only a finished result has it."""

    @property
    def placed(self) -> bool:
        """Not so for a typed callout, nor for an object that cannot be read, of which only the layout is known."""
        return bool(self.layout and (self.x or self.y or self.width or self.height))

    def point(self, along: float, across: float) -> Point:
        """The point that lies `along` the reading direction and `across` it (upward) from the centre."""
        cos, sin = math.cos(math.radians(self.rotation)), math.sin(math.radians(self.rotation))
        return self.x + along * cos - across * sin, self.y + along * sin + across * cos

    def offset(self, point: Point) -> Point:
        """The reverse of `point`."""
        cos, sin = math.cos(math.radians(self.rotation)), math.sin(math.radians(self.rotation))
        dx, dy = point[0] - self.x, point[1] - self.y
        return dx * cos + dy * sin, dy * cos - dx * sin

    def corners(self, margin: float = 0.0) -> tuple[Point, Point, Point, Point]:
        """Anticlockwise from the bottom left, as the text is read."""
        w, h = self.width / 2 + margin, self.height / 2 + margin
        x, y, cos, sin = self.x, self.y, math.cos(math.radians(self.rotation)), math.sin(math.radians(self.rotation))
        return (
            (x - w * cos + h * sin, y - w * sin - h * cos),
            (x + w * cos + h * sin, y + w * sin - h * cos),
            (x + w * cos - h * sin, y + w * sin + h * cos),
            (x - w * cos - h * sin, y - w * sin + h * cos),
        )

    def bounds(self, margin: float = 0.0) -> Bounds:
        if self.rotation:
            return bounds_of(self.corners(margin))
        w, h = self.width / 2 + margin, self.height / 2 + margin
        return self.x - w, self.y - h, self.x + w, self.y + h

    def joined(self, *others: "Location") -> "Location":
        """One box round this and the others, in this one's direction, with every handle."""
        everything = (self, *others)
        along, across = zip(*(self.offset(corner) for part in everything for corner in part.corners()), strict=True)
        x, y = self.point((min(along) + max(along)) / 2, (min(across) + max(across)) / 2)
        handles = tuple(dict.fromkeys(handle for part in everything for handle in part.handles))
        width, height = max(along) - min(along), max(across) - min(across)
        return Location(handles, self.layout, x, y, width, height, self.rotation, self.text_height)


NOWHERE = Location()
"""For a typed callout, which stands on no sheet."""


def bounds_of(points: Iterable[Point], margin: float = 0.0) -> Bounds:
    """Return the box round the points. That of no points meets nothing."""
    # On the few points that most figures have, a loop is quicker than min and max.
    left = bottom = math.inf
    right = top = -math.inf
    for x, y in points:
        left, right = x if x < left else left, x if x > right else right
        bottom, top = y if y < bottom else bottom, y if y > top else top
    return left - margin, bottom - margin, right + margin, top + margin


def overlap(a: Bounds, b: Bounds) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]
