"""From a block's or an entity's own coordinates to the layout's, seen from above."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from dimtol.dxf.tags import Fields
from dimtol.model.location import Bounds, Location, Point


class Transform(NamedTuple):
    xx: float = 1.0
    xy: float = 0.0
    yx: float = 0.0
    yy: float = 1.0
    x: float = 0.0
    y: float = 0.0

    @classmethod
    def placing(cls, at: Point, degrees: float = 0.0, x_scale: float = 1.0, y_scale: float = 1.0) -> "Transform":
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        return cls(cos * x_scale, sin * x_scale, -sin * y_scale, cos * y_scale, *at)

    def vector(self, vector: Point) -> Point:
        return vector[0] * self.xx + vector[1] * self.yx, vector[0] * self.xy + vector[1] * self.yy

    def local_vector(self, vector: Point) -> Point:
        """The reverse of `vector`."""
        (x, y), area = vector, self.xx * self.yy - self.xy * self.yx or 1.0
        return (x * self.yy - y * self.yx) / area, (y * self.xx - x * self.xy) / area

    def point(self, point: Point) -> Point:
        return point[0] * self.xx + point[1] * self.yx + self.x, point[0] * self.xy + point[1] * self.yy + self.y

    def points(self, points: Iterable[Point]) -> list[Point]:
        if self is IDENTITY:
            return list(points)
        xx, xy, yx, yy, left, bottom = self
        return [(x * xx + y * yx + left, x * xy + y * yy + bottom) for x, y in points]

    def bounds(self, box: Bounds) -> Bounds:
        """Round the box where it comes to lie."""
        (left, bottom, right, top), (xx, xy, yx, yy, x, y) = box, self
        across, up = (right - left) / 2, (top - bottom) / 2
        x, y = x + (left + across) * xx + (bottom + up) * yx, y + (left + across) * xy + (bottom + up) * yy
        wide, high = abs(xx) * across + abs(yx) * up, abs(xy) * across + abs(yy) * up
        return x - wide, y - high, x + wide, y + high

    def direction(self, degrees: float) -> float:
        return angle_of(self.vector((math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))))

    def then(self, outer: "Transform") -> "Transform":
        if outer is IDENTITY:
            return self
        (xx, xy, yx, yy, x, y), (a, b, c, d, left, bottom) = self, outer
        return Transform(
            xx * a + xy * c,
            xx * b + xy * d,
            yx * a + yy * c,
            yx * b + yy * d,
            x * a + y * c + left,
            x * b + y * d + bottom,
        )

    @property
    def scale(self) -> float:
        return math.sqrt(abs(self.xx * self.yy - self.xy * self.yx))

    def location(self, box: Location, handles: tuple[str, ...], layout: str) -> Location:
        """A mirrored box keeps its top, so that an upper deviation stays above the lower one."""
        if self is IDENTITY:
            return Location(handles, layout, box.x, box.y, box.width, box.height, box.rotation, box.text_height)
        cos, sin = math.cos(math.radians(box.rotation)), math.sin(math.radians(box.rotation))
        along, up = self.vector((cos, sin)), self.vector((-sin, cos))
        wider, higher = math.hypot(*along), math.hypot(*up)
        size = box.width * wider, box.height * higher, angle_of((up[1], -up[0])), box.text_height * higher
        return Location(handles, layout, *self.point((box.x, box.y)), *size)


IDENTITY = Transform()


def heading(start: Point, end: Point) -> float:
    return angle_of((end[0] - start[0], end[1] - start[1]))


def angle_of(vector: Point) -> float:
    """From 0 up to 360 degrees."""
    degrees = math.degrees(math.atan2(vector[1], vector[0]))
    return (degrees if degrees.is_integer() else round(degrees, 9)) % 360


def object_plane(fields: Fields) -> Transform:
    """The object coordinate system of an entity, by DXF's arbitrary axis algorithm. Mirroring turns it over."""
    if 230 not in fields:
        return IDENTITY
    x, y, z = fields.number(210), fields.number(220), fields.number(230)
    length = math.hypot(x, y, z)
    if math.hypot(x, y) <= 1e-9 * length:
        return IDENTITY if z >= 0 else Transform(xx=-1.0)
    x, y, z = x / length, y / length, z / length
    axis = (z, 0.0, -x) if max(abs(x), abs(y)) < 1 / 64 else (-y, x, 0.0)
    ax, ay, az = (part / math.hypot(*axis) for part in axis)
    return Transform(ax, ay, y * az - z * ay, z * ax - x * az)
