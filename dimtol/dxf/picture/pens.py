"""Works out how an entity is drawn: whether it shows, its line weight, its dashes and the ink of its areas."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ezdxf import colors

from dimtol.dxf.picture.picture_parts import Ink
from dimtol.dxf.scene import Placement, Scene
from dimtol.dxf.styles import OWN_LAYERS
from dimtol.dxf.tags import DamagedRecordError, Fields, number

_LAYER, _LINE_TYPE, _SCALE, _INVISIBLE, _COLOUR, _WEIGHT, _TRUE_COLOUR = _CODES = 8, 6, 48, 60, 62, 370, 420
_COLOUR_BY_BLOCK, _COLOUR_BY_LAYER, _FOREGROUND = 0, 256, 7
_WEIGHT_BY_LAYER, _WEIGHT_BY_BLOCK = -1, -2
_THICK = 30  # hundredths of a mm; the narrow lines of ISO 128 are 0.25 mm at most on usual sheets
_PALE, _WHITE = 0.7, 0.97  # luminances


class Pen(NamedTuple):
    layout: str
    layer: str = "0"
    """In capitals."""
    shows: bool = True
    line: Ink = Ink.THIN
    area: Ink = Ink.AREA
    pattern: tuple[float, ...] = ()
    """Of its line type, before any scale."""
    dashes: tuple[float, ...] = ()
    text_height: float = 1.0
    """For a text that has none, as in the dimension blocks of some converters."""


class Pens:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._index = scene, scene.index
        self._layers, self._line_types = scene.index.table("LAYER"), scene.index.table("LTYPE")
        self._scale = Fields({_SCALE: scene.index.header("$LTSCALE") or "1"}).cosmetic(_SCALE, 1.0)
        self._known: dict[tuple[object, ...], Pen] = {}

    def of(self, fields: Fields, block: Pen) -> Pen:
        """`block` is the pen of the reference that the entity is in, or a plain one."""
        key = block, *map(fields.get, _CODES)
        if (pen := self._known.get(key)) is None:
            pen = self._known[key] = self._resolved(fields, block)
        return pen

    def _resolved(self, fields: Fields, block: Pen) -> Pen:
        placement = Placement((), block.layout, layer=block.layer)
        name = placement.layer_of(fields).upper()
        layer = self._index.fields(self._layers[name]) if name in self._layers else Fields()
        weight = fields.integer(_WEIGHT, _WEIGHT_BY_LAYER)
        is_thick = (layer.integer(_WEIGHT) if weight == _WEIGHT_BY_LAYER else weight) >= _THICK
        line = block.line if weight == _WEIGHT_BY_BLOCK else Ink.THICK if is_thick else Ink.THIN
        colour = _COLOUR_BY_LAYER + 1 if _TRUE_COLOUR in fields else fields.integer(_COLOUR, _COLOUR_BY_LAYER)
        area = block.area if colour == _COLOUR_BY_BLOCK else _area(layer if colour == _COLOUR_BY_LAYER else fields)
        kind = fields.get(_LINE_TYPE, "BYLAYER").upper()
        pattern = block.pattern
        if kind != "BYBLOCK":
            pattern = self._pattern(layer.get(_LINE_TYPE, "").upper() if kind == "BYLAYER" else kind)
        dashes = tuple(length * self._scale * fields.cosmetic(_SCALE, 1.0) for length in pattern)
        shows = name in OWN_LAYERS or self._scene.shows(fields, placement)
        return Pen(block.layout, name, shows, line, area, pattern, dashes, block.text_height)

    def _pattern(self, line_type: str) -> tuple[float, ...]:
        with suppress(KeyError, DamagedRecordError):
            lengths = [number(value) for code, value in self._index.tags(self._line_types[line_type]) if code == 49]
            return dashes_and_gaps(lengths) if min(lengths, default=0) < 0 else ()
        return ()


def dashes_and_gaps(items: Iterable[float]) -> tuple[float, ...]:
    """DXF gives a gap as a negative length; SVG wants dashes and gaps in turn."""
    lengths = [0.0]
    for item in items:
        if (item < 0) == (len(lengths) % 2 == 0):
            lengths[-1] += abs(item)
        else:
            lengths.append(abs(item))
    return (*lengths, 0.0) if len(lengths) % 2 else tuple(lengths)


def _area(coloured: Fields) -> Ink:
    index = abs(coloured.integer(_COLOUR, _FOREGROUND))
    if _TRUE_COLOUR in coloured:
        luminance = colors.int2rgb(coloured.integer(_TRUE_COLOUR)).luminance
    else:
        luminance = colors.aci2rgb(index).luminance if index != _FOREGROUND and 0 < index < _COLOUR_BY_LAYER else 0.0
    return Ink.WHITE if luminance >= _WHITE else Ink.PALE if luminance >= _PALE else Ink.AREA
