"""Chooses the paper and the scale at which a layout is plotted. Lengths on paper are in mm."""

from typing import NamedTuple

from dimtol.model.numbers import MM_PER_INCH
from dimtol.model.sheet import Units

_INCH = float(MM_PER_INCH)
_ISO = ((297, 210), (420, 297), (594, 420), (841, 594), (1189, 841))
_ANSI = tuple((long * _INCH, short * _INCH) for long, short in ((11, 8.5), (17, 11), (22, 17), (34, 22), (44, 34)))
_LEGIBLE = (1.2, 8)  # the height of lettering on a sheet that is drawn at its own size
_USUAL_LETTERING = 3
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
    """A layout keeps its own size, unless its lettering shows that it is drawn to another scale."""
    long, short = max(width, height) or 1, min(width, height)
    own = (_INCH, 1) if units is Units.INCH else (1, _INCH)
    legible = (scale for scale in own if _LEGIBLE[0] <= text_height * scale <= _LEGIBLE[1])
    scale = min(next(legible, _USUAL_LETTERING / text_height), _LONGEST_SIDE / long)
    long, short = long * scale, short * scale
    smallest, *others = (*_ANSI, *_ISO) if units is Units.INCH else (*_ISO, *_ANSI)
    snug = (sheet for sheet in others if sheet[0] - long < _WIDEST_MARGINS and sheet[1] - short < _WIDEST_MARGINS)
    holding = (sheet for sheet in (smallest, *snug) if long <= sheet[0] + _OVERHANG and short <= sheet[1] + _OVERHANG)
    long, short = next(holding, (long + 2 * _MARGIN, short + 2 * _MARGIN))
    return Paper(long, short, scale) if width >= height else Paper(short, long, scale)
