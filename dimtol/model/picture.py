"""A layout as a picture, and where on it things stand."""

from dataclasses import dataclass

from dimtol.model.location import Bounds, Location, Point

Matrix = tuple[float, float, float, float, float, float]
"""In SVG's order: the x axis, the y axis, the origin."""


@dataclass(frozen=True, slots=True)
class Window:
    """How a layout's coordinates map to the picture."""

    layout: str
    matrix: Matrix
    bounds: Bounds | None = None
    """What a viewport shows, in the picture's coordinates."""

    def point(self, point: Point) -> Point:
        xx, xy, yx, yy, x, y = self.matrix
        return point[0] * xx + point[1] * yx + x, point[0] * xy + point[1] * yy + y

    def shows(self, location: Location) -> bool:
        x, y = self.point((location.x, location.y))
        left, top, right, bottom = self.bounds or (x, y, x, y)
        return location.layout == self.layout and left <= x <= right and top <= y <= bottom


@dataclass(frozen=True, slots=True)
class Picture:
    layout: str
    svg: str = ""
    """One `svg` element, with the drawing's text escaped. Empty where the layout is empty or cannot be drawn."""
    width: int = 0
    height: int = 0
    windows: tuple[Window, ...] = ()
    """The layout itself, then model space as each viewport shows it."""
    problem: str = ""
    """Why there is no picture, or what it lacks."""
    has_copy: bool = False
    """`svg` also holds the annotated copy: groups of the classes `replaced` and `added`, the latter hidden."""
    text_boxes: tuple[Bounds, ...] = ()
    """Upright boxes round the texts of the drawing and its copy, in the picture's coordinates."""
    border: Bounds | None = None
    """The sheet's border, in the picture's coordinates."""

    def window(self, location: Location) -> Window | None:
        return next((window for window in self.windows if window.shows(location)), None)
