"""Reads the viewports of paper spaces: which part of model space each one shows, and which layers it leaves out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import DamagedRecordError, Fields
from dimtol.model.sheet import Viewport

_SWITCHED_OFF = 0x20000
_UPRIGHT = 1e-6  # the slope up to which a view is from above
_FROZEN_LAYER = (331, 341)  # R2000 has the second


def read_viewports(index: RecordIndex, layout: str, records: Sequence[int]) -> Iterator[Viewport]:
    """Yield those that are switched on. The first record of a layout is the paper itself, and is left out."""
    layers: dict[str, str] = {}
    for place, record in enumerate(records):
        with suppress(DamagedRecordError):
            tags = index.tags(record)
            fields = Fields.of(tags)
            # The number is 0 in every layout but the active one. R12 has the view in extended data only.
            is_paper = fields.integer(69) == 1 or (not place and not fields.integer(69))
            if is_paper or fields.integer(90) & _SWITCHED_OFF or min(map(fields.number, (40, 41, 45))) <= 0:
                continue
            handles = [value.strip().upper() for code, value in tags if code in _FROZEN_LAYER]
            if handles and not layers:
                layers = _layer_names(index)
            yield _viewport(layout, fields, frozenset(layers[handle] for handle in handles if handle in layers))


def _layer_names(index: RecordIndex) -> dict[str, str]:
    table: Mapping[str, int] = index.table("LAYER")
    return {index.fields(record).get(5, "").strip().upper(): name for name, record in table.items() if name}


def _viewport(layout: str, fields: Fields, frozen: frozenset[str]) -> Viewport:
    (x, y), width, height = fields.point(10), fields.number(40), fields.number(41)
    scale, twist = height / fields.number(45), math.radians(fields.number(51))
    # The view's centre is given from its target, along the paper's axes.
    turn = complex(math.cos(twist), math.sin(twist)) * scale
    origin = complex(x, y) - complex(*fields.point(12)) * scale - complex(*fields.point(17)) * turn
    is_plan = math.hypot(*fields.point(16)) < _UPRIGHT * fields.number(36, 1)
    bounds = x - width / 2, y - height / 2, x + width / 2, y + height / 2
    return Viewport(layout, bounds, origin, turn if is_plan else 0j, frozen)
