"""Groups characteristics by the view that they belong to, for numbering view by view."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dimtol.geometry.reading_order import reading_order
from dimtol.geometry.views import measured, views
from dimtol.model.frame import Frame
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.size import Size

_TEXTS_IN_A_VIEW = 12  # a view counts as this many text heights high, so that views side by side share a band


class _View(NamedTuple):
    bounds: Bounds
    location: Location
    items: list[Size | Frame]


def by_view(items: Sequence[Size | Frame], layouts: Sequence[str]) -> list[Size | Frame]:
    """Return the items view by view, in their present order within each. What has no dimension joins the nearest."""
    found: list[_View] = []
    own: dict[Location, _View] = {}
    for group in views(measured(item for item in items if isinstance(item, Size))):
        box = bounds_of(point for _, dimension in group for point in (dimension.start, dimension.end))
        middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        place = Location((), group[0].size.location.layout, *middle, text_height=(box[3] - box[1]) / _TEXTS_IN_A_VIEW)
        found.append(_View(box, place, []))
        own |= {item.size.location: found[-1] for item in group}
    apart: list[Size | Frame] = []
    for item in items:
        near = [view for view in found if view.location.layout == item.location.layout]
        view = own.get(item.location) or min(near, key=lambda view: _distance(view.bounds, item.location), default=None)
        (view.items if view else apart).append(item)
    return [item for view in reading_order(found, layouts) for item in view.items] + apart


def _distance(box: Bounds, place: Location) -> float:
    return math.hypot(max(box[0] - place.x, 0, place.x - box[2]), max(box[1] - place.y, 0, place.y - box[3]))
