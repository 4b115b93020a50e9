"""Holds each dimension's value against what is drawn."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import cache, cached_property
from typing import NamedTuple

from dimtol.geometry.axis import distance_to
from dimtol.geometry.drafting_conventions import has_true_centre, is_broken, is_half_drawn, spans
from dimtol.geometry.views import Measured, measured_entities, usual_scale, view_scales, views
from dimtol.model.callout import Kind
from dimtol.model.location import Point
from dimtol.model.numbers import MM_PER_INCH, places
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, Sheet, StrokeIndex
from dimtol.model.size import Size, Source
from dimtol.notation.words import glossary

_EXACT = 0.0005  # of the size: closer than this, the geometry was meant to be the value
_NEAR_LIMITS = 0.01  # of the size: limits without a nominal size can lie this far from it
_LINE_WIDTH = 0.05  # text heights: what the eye cannot tell apart on the paper
_BY_EYE = 0.1  # of the size: the most that drawing by eye excuses
_ANGLE_BY_EYE = 0.5  # degrees
_SHORTENED = 1.05  # a view is not broken to save less than this
_POINT_DECIMALS = 4
_CLEARLY_SHORTENED = 1.5
_FORESHORTENED_RADIUS = 1.5

_SCALE_LABEL = re.compile(r"(?<![\d.,:])(\d{1,4}(?:[.,]\d)?) ?[:：] ?(\d{1,4}(?:[.,]\d)?)(?![\d:])")
_NUMBER = re.compile(r"\d{0,9}[.,]?\d{1,9}")
_PRODUCT = re.compile(rf"({_NUMBER.pattern}) ?[x×хXХ*@] ?\(?({_NUMBER.pattern})(?![\d.,]* ?°)")


class Cause(Enum):
    TYPED = auto()
    ROUNDED = auto()
    """The value is the geometry, rounded so far that the geometry is outside the size's own limits."""
    ROUNDED_FREE = auto()
    """The same, with limits from the general tolerance."""


class Mismatch(NamedTuple):
    size: Size
    geometry: float
    """What is drawn, at the view's scale."""
    cause: Cause


def find_mismatches(sizes: Sequence[Size], sheet: Sheet, linework: StrokeIndex) -> Iterator[Mismatch]:
    items = measured_entities(sizes)
    suspects = {item.dimension for item in items if _is_comparable(item) and not _supports(item, _factor(item))}
    if not suspects:
        return
    sheet_scales = view_scales(items)
    labels = cache(lambda: _labelled_scales(sheet))
    for members in views(items):
        view = _View(members)
        for item in (item for item in members if item.dimension in suspects):
            scale, scales = _factor(item), view.scales
            if item.dimension.typed and item.is_length:
                known = scales or [*sheet_scales, scale]
                labelled = [known[0] * factor for factor in labels()]
                if len(scales) > 1 and view.pins(item):
                    known, labelled = scales[:1], []
                scale = _nearest_scale(item, known if scales else [*known, *labelled])
                # A view with nothing else to go by may be a detail at any usual scale.
                usual = None if scales else usual_scale(item.written / (item.drawn * known[0]))
                tried = (scale, *labelled, known[0] * (usual or 1.0))
                if any(_supports(item, each) for each in tried):
                    continue
                if any(_is_convention(item, each, view, linework) for each in {scale, known[0]}):
                    continue
            if mismatch := _mismatch(item, scale):
                yield mismatch


class _View:
    def __init__(self, items: Sequence[Measured]) -> None:
        self._items = items
        self._true_ones: dict[float, list[Dimension]] = {}

    @cached_property
    def scales(self) -> list[float]:
        return view_scales(self._items)

    def true_ones(self, scale: float) -> list[Dimension]:
        if scale not in self._true_ones:
            lengths = (item for item in self._items if item.is_length and item.written)
            self._true_ones[scale] = [item.dimension for item in lengths if _supports(item, scale)]
        return self._true_ones[scale]

    def pins(self, item: Measured) -> bool:
        """Whether it shares a point with a dimension at the main scale, and so is in no detail with its own."""
        is_main = len(self.true_ones(self.scales[0])) > len(self.true_ones(self.scales[1]))
        return is_main and not self._main_points.isdisjoint(_points(item.dimension))

    @cached_property
    def _main_points(self) -> set[Point]:
        return {point for dimension in self.true_ones(self.scales[0]) for point in _points(dimension)}


def _points(dimension: Dimension) -> list[Point]:
    return [(round(x, _POINT_DECIMALS), round(y, _POINT_DECIMALS)) for x, y in (dimension.start, dimension.end)]


def _factor(item: Measured) -> float:
    return float(item.dimension.scale)


def _nearest_scale(item: Measured, known: Sequence[float]) -> float:
    """Building plans give metres and centimetres side by side, with no unit."""

    def error(scale: float) -> float:
        return abs(math.log(scale * item.drawn / item.written))

    other_units = [scale * factor for scale in known for factor in (100, 0.01) if error(scale * factor) < 1]
    return min([*known, *other_units], key=error)


def _is_comparable(item: Measured) -> bool:
    size, dimension = item
    is_angle = size.kind is Kind.ANGLE and dimension.type is DimensionType.ANGULAR
    is_marked = dimension.underlined or (dimension.typed and (dimension.one_sided or _says_not_to_scale(dimension)))
    return (is_angle or item.is_length) and bool(item.written) and not is_marked


def _says_not_to_scale(dimension: Dimension) -> bool:
    return any("not_to_scale" in word.meanings for word in glossary("geometry").scan(dimension.text))


def is_product(dimension: Dimension) -> bool:
    """Whether the text is a pitch and a count, as in `15×4`."""
    return bool(_PRODUCT.search(dimension.text))


def _supports(item: Measured, scale: float) -> bool:
    """Whether the geometry, at that scale, is the value as closely as the value and its limits ask."""
    size, written = item.size, item.written
    geometry = item.drawn * scale
    if abs(geometry - written) <= _EXACT * written:
        return True
    limits = _limits(item)
    if size.source is Source.LIMITS and limits:
        return distance_to(limits, geometry) <= _NEAR_LIMITS * written
    if limits and size.source is not Source.GENERAL:
        # A drawing shows the nominal size or some size within the limits. Hundredths are always rounded.
        decimals = places(size.callout.nominal or Decimal(0))
        slack = max(_EXACT * written, _half_step(item) if decimals >= 2 else 0.0)
        return distance_to((min(limits[0], written), max(limits[1], written)), geometry) <= slack
    by_eye = _ANGLE_BY_EYE
    if item.is_length:
        by_eye = min(_BY_EYE * written, _LINE_WIDTH * item.dimension.location.text_height * scale)
    if abs(geometry - written) <= by_eye:
        return True
    return distance_to(limits, geometry) <= _EXACT * written if limits else _is_rounded(item, geometry)


def _limits(item: Measured) -> tuple[float, float] | None:
    """In the unit that the value is written in, and without an ordinate's sign."""
    size = item.size
    if size.fit:
        zones = (size.fit.hole, size.fit.shaft)
        return float(min(zone.lower_limit for zone in zones)), float(max(zone.upper_limit for zone in zones))
    if size.lower_limit is None and size.upper_limit is None:
        return None
    factor = float(size.callout.nominal / size.nominal) if size.callout.nominal and size.nominal else 1.0
    lower = 0.0 if size.lower_limit is None else abs(float(size.lower_limit)) * factor
    upper = float("inf") if size.upper_limit is None else abs(float(size.upper_limit)) * factor
    return min(lower, upper), max(lower, upper)


def _half_step(item: Measured) -> float:
    """Half of the last place. A value that ends in .5 may be rounded to halves."""
    nominal = item.size.callout.nominal or Decimal(0)
    if item.size.callout.fraction:
        return 1 / 32
    return 0.25 if str(nominal).endswith(".5") else 0.5 * 10.0 ** -places(nominal)


def _is_rounded(item: Measured, geometry: float) -> bool:
    return abs(geometry - item.written) <= _half_step(item) * (1 + 1e-9)


def _mismatch(item: Measured, scale: float) -> Mismatch | None:
    size, geometry = item.size, item.drawn * scale
    if _is_rounded(item, geometry):
        return Mismatch(size, geometry, Cause.ROUNDED_FREE if size.source is Source.GENERAL else Cause.ROUNDED)
    # A measured value that is far from the points was measured elsewhere: in a model, or through a viewport.
    if not item.dimension.typed or (size.kind is Kind.ANGLE and _is_other_sector(item)):
        return None
    return Mismatch(size, geometry, Cause.TYPED)


def _is_other_sector(item: Measured) -> bool:
    """The same two legs give these angles too, and a cone's half angle is often typed as the whole."""
    drawn = item.drawn
    return any(_supports(item, angle / drawn) for angle in (180 - drawn, 360 - drawn, 2 * drawn, drawn / 2))


def _is_convention(item: Measured, scale: float, view: _View, linework: StrokeIndex) -> bool:
    """Whether the value rightly differs from the distance between the dimension's points."""
    size, dimension = item
    factors = [float(MM_PER_INCH), 1 / float(MM_PER_INCH)]
    if size.kind is Kind.DIAMETER:
        factors.append(2.0)
    if size.kind is Kind.RADIUS:
        factors.append(0.5)
    if size.count > 1:  # A pitch, typed on the length of the whole row.
        factors += [1 / size.count, 1 / (size.count - 1)]
    if any(_supports(item, scale * factor) for factor in factors) or _is_named(item, scale):
        return True
    longer = item.written / (item.drawn * scale)
    if size.kind is Kind.RADIUS:
        return longer > _FORESHORTENED_RADIUS and not has_true_centre(dimension, linework)
    if dimension.type not in STRAIGHT or longer < _SHORTENED:
        return False
    if is_half_drawn(dimension, item.written / scale, linework):
        return True
    if not is_broken(dimension, linework):
        return False
    # Curves that look like break lines are common, but a break shortens every dimension across it.
    return longer >= _CLEARLY_SHORTENED or not any(spans(other, dimension) for other in view.true_ones(scale))


def _is_named(item: Measured, scale: float) -> bool:
    """Whether the length is another number of the text, as in `Ø8×20` on a depth, or a row of pitches: `15×4`."""
    geometry, text = item.drawn * scale, item.dimension.text.replace(",", ".")
    lengths = list(map(float, _NUMBER.findall(text)))
    for first, second in (map(float, pair) for pair in _PRODUCT.findall(text)):
        lengths += first * second, (first - 1) * second, first * (second - 1)
    return any(abs(length - geometry) <= _EXACT * geometry for length in lengths)


def _labelled_scales(sheet: Sheet) -> set[float]:
    """The factors between the scales that the sheet names, as in `A-A (2:1)`."""
    pairs = {pair for text in sheet.texts for pair in _SCALE_LABEL.findall(text.text) if "1" in pair}
    numbers = [[float(number.replace(",", ".")) for number in pair] for pair in pairs]
    scales = {1.0} | {true / drawn for drawn, true in numbers if drawn and true and usual_scale(true / drawn)}
    return {one / other for one in scales for other in scales}
