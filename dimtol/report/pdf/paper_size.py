"""Chooses the paper and the scale at which a layout is plotted. Lengths on paper are in mm."""

from collections.abc import Sequence
from typing import NamedTuple

from dimtol.model.numbers import MM_PER_INCH
from dimtol.model.sheet import Units

_INCH = float(MM_PER_INCH)
_ISO = ((297, 210), (420, 297), (594, 420), (841, 594), (1189, 841))
_ANSI = tuple((long * _INCH, short * _INCH) for long, short in ((11, 8.5), (17, 11), (22, 17), (34, 22), (44, 34)))
_LEGIBLE = (1.2, 8)  # the height of lettering on a sheet that is drawn at its own size
_USUAL_LETTERING = 2.5
_LONGEST_SIDE = 5000  # PDF readers stop at 200 inches
_OVERHANG = 1  # of a border line over the edge of its sheet
_WIDEST_MARGINS = 65  # together: a sheet that leaves more is not the one that the drawing was made for
_MARGIN = 8


class Paper(NamedTuple):
    width: float
    height: float
    scale: float
    """Of one drawing unit."""


def paper_for(width: float, height: float, text_height: float, units: Units | None) -> Paper:
    """A layout keeps its own size, unless it is larger than any paper or its lettering shows another scale."""
    long, short = max(width, height) or 1, min(width, height)
    usual, other = (_ANSI, _ISO) if units is Units.INCH else (_ISO, _ANSI)
    own = (_INCH, 1) if units is Units.INCH else (1, _INCH)
    scale = next((scale for scale in own if _LEGIBLE[0] <= text_height * scale <= _LEGIBLE[1]), None)
    if scale and long * scale <= _ISO[-1][0] + _OVERHANG:
        paper = _own_size(long, short, scale, (*usual, *other))
    else:
        paper = _fitted(long, short, text_height, usual)
    return paper if width >= height else Paper(paper.height, paper.width, paper.scale)


def _own_size(long: float, short: float, scale: float, sheets: Sequence[tuple[float, float]]) -> Paper:
    """The standard sheet that it was drawn for, the smallest one for a sketch, or else a page cut to measure."""
    for sheet in sheets:
        margins = sheet[0] - long * scale, sheet[1] - short * scale
        if min(margins) >= -_OVERHANG and (sheet is sheets[0] or max(margins) < _WIDEST_MARGINS):
            return Paper(*sheet, scale)
    return _to_measure(long, short, scale)


def _fitted(long: float, short: float, text_height: float, sheets: Sequence[tuple[float, float]]) -> Paper:
    """The smallest standard sheet on which the lettering is of a usual height."""
    for sheet in sheets:
        scale = min((sheet[0] - 2 * _MARGIN) / long, (sheet[1] - 2 * _MARGIN) / (short or long))
        if text_height * scale >= (_LEGIBLE[0] if sheet is sheets[-1] else _USUAL_LETTERING):
            return Paper(*sheet, min(scale, _LEGIBLE[1] / text_height))
    return _to_measure(long, short, min(_USUAL_LETTERING / text_height, _LONGEST_SIDE / long))


def _to_measure(long: float, short: float, scale: float) -> Paper:
    return Paper(long * scale + 2 * _MARGIN, short * scale + 2 * _MARGIN, scale)
