"""Reads where Inventor's own DWG places its blocks.

Each view and annotation is a `*I` block, placed by an ACIDBLOCKREFERENCE. No library decodes that, but cadkit gives its
bits, and they begin as those of an INSERT do. One that does not come out as a plain reference to one block is left out,
and so gets reported.
"""

import math
import struct
from collections.abc import Collection
from contextlib import suppress
from typing import Any, NamedTuple

import cadkit

from dimtol.dxf.reading.lost_entities import INVENTOR

_R2010, _R2013 = b"AC1024", b"AC1027"
_TRUE_COLOUR, _COLOUR_BOOK, _TRANSPARENCY = 0x8000, 0x4000, 0x2000
_SOFT_POINTER, _HARD_POINTER = "0100", "0101"


class Reference(NamedTuple):
    block: int
    """The handle of its record."""
    point: complex
    scale: tuple[float, float]
    rotation: float
    viewport: int | None
    """Of a view. All views lie on one spot of model space, and each is shown by its own viewport alone."""


def read_references(dwg: bytes, blocks: Collection[int]) -> dict[int, Reference]:
    """By their handles. `blocks` are the handles that they may refer to."""
    references: dict[int, Reference] = {}
    if dwg[:6] < _R2010:
        return references
    with suppress(cadkit.CadkitError):
        entities = [entity for layout in cadkit.read(dwg, keep_raw=True).models for entity in layout["entities"]]
        viewports = {entity["id"] for entity in entities if entity["kind"]["type"] == "viewport"}
        for entity in entities:
            if entity["kind"].get("type_name") == f"dwg.{INVENTOR}":
                with suppress(ValueError):
                    references[entity["id"]] = read_reference(bytes(entity["raw"]["bytes"]), dwg[:6], blocks, viewports)
    return references


def on_paper(view: Reference, viewport: Any) -> Reference:
    """The view where its viewport, one of ACadSharp's, shows it. Raises ValueError."""
    direction = viewport.ViewDirection
    if direction.X or direction.Y or direction.Z <= 0 or viewport.TwistAngle or viewport.ViewHeight <= 0:
        raise ValueError("not a plain view from above")
    centre, middle, target = (complex(p.X, p.Y) for p in (viewport.Center, viewport.ViewCenter, viewport.ViewTarget))
    zoom = viewport.Height / viewport.ViewHeight
    scale = view.scale[0] * zoom, view.scale[1] * zoom
    return view._replace(point=centre + (view.point - target - middle) * zoom, scale=scale)


def read_reference(raw: bytes, version: bytes, blocks: Collection[int], viewports: Collection[int]) -> Reference:
    """Raises ValueError."""
    bits = _Bits(raw)
    _pass_common_data(bits, version)
    x, y, _ = bits.double(), bits.double(), bits.double()
    form = bits.take(2)
    x_scale = 1.0 if form & 1 else bits.raw_double()
    y_scale, _ = (x_scale, x_scale) if form & 2 else (bits.double_like(x_scale), bits.double_like(x_scale))
    rotation, normal = bits.double(), (bits.double(), bits.double(), bits.double())
    has_attributes = bits.take(1)
    pointed_at = bits.pointers(_HARD_POINTER).intersection(blocks)
    shown_by = bits.pointers(_SOFT_POINTER).intersection(viewports)
    usable = all(map(math.isfinite, (x, y, rotation, x_scale, y_scale))) and x_scale and y_scale
    if normal != (0, 0, 1) or has_attributes or len(pointed_at) != 1 or len(shown_by) > 1 or not usable:
        raise ValueError("not a plain reference to one block")
    return Reference(pointed_at.pop(), complex(x, y), (x_scale, y_scale), rotation, next(iter(shown_by), None))


def _pass_common_data(bits: "_Bits", version: bytes) -> None:
    bits.take(8 if bits.take(2) < 2 else 16)  # type
    bits.handle()
    while size := bits.short():  # extended data
        bits.handle()
        bits.raw(size)
    if bits.take(1):  # graphics
        bits.raw(bits.little(bits.take(3)))
    bits.take(2)  # space
    bits.long()  # reactors
    bits.take(2 if version >= _R2013 else 1)  # has a dictionary, has solid data
    colour = bits.short()
    if colour & _TRUE_COLOUR and not colour & _COLOUR_BOOK:
        bits.long()
    if colour & _TRANSPARENCY:
        bits.long()
    bits.double()  # line type scale
    bits.take(2 + 2 + 2 + 8 + 3)  # line type, plot style, material, shadow, visual styles
    bits.short()  # invisible
    bits.take(8)  # line weight


class _Bits:
    """The packed numbers of a DWG object: two bits say how a number is stored, or that it is a usual one."""

    def __init__(self, data: bytes) -> None:
        self._bits = "".join(f"{byte:08b}" for byte in data)
        self._at = 0

    def take(self, count: int) -> int:
        self._at += count
        if self._at > len(self._bits):
            raise ValueError("past the end")
        return int(self._bits[self._at - count : self._at] or "0", 2)

    def raw(self, size: int) -> bytes:
        return self.take(8 * size).to_bytes(size)

    def little(self, size: int) -> int:
        return int.from_bytes(self.raw(size), "little")

    def short(self) -> int:
        form = self.take(2)
        return 256 if form == 3 else self.little(2 - form)

    def long(self) -> int:
        return self.little((4, 1, 0, 0)[self.take(2)])

    def raw_double(self) -> float:
        return float(struct.unpack("<d", self.raw(8))[0])

    def double(self) -> float:
        form = self.take(2)
        return float(form == 1) if form else self.raw_double()

    def double_like(self, default: float) -> float:
        """Only the bytes that differ from the default are stored."""
        form, usual = self.take(2), struct.pack("<d", default)
        if form == 3:
            return self.raw_double()
        middle = self.raw(2) if form == 2 else usual[4:6]
        return float(struct.unpack("<d", (self.raw(4) if form else usual[:4]) + middle + usual[6:])[0])

    def handle(self) -> int:
        return self.take(8 * (self.take(8) & 0xF))

    def pointers(self, code: str) -> set[int]:
        """All that the rest could be pointing at. Where its handles begin is not among the bits."""
        rest, found = self._bits[self._at :], set()
        for start in range(len(rest) - 8):
            size = 8 * int(rest[start + 4 : start + 8], 2)
            value = rest[start + 8 : start + 8 + size]
            if rest.startswith(code, start) and len(value) == size and "1" in value[:8]:
                found.add(int(value, 2))
        return found
