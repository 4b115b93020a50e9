"""Puts a block reference in the place of each entity that ACadSharp's writer drops.

It shows what the entity showed, or refers to an empty block whose name tells the reader to report it.
"""

import math
import re
from functools import cached_property
from pathlib import Path
from typing import Any

from acadsharp.native import NativeError

from dimtol.dwg.inventor import Reference, on_paper, read_references
from dimtol.dwg.proxy_graphics import ProxyPainter
from dimtol.dxf.reading.lost_entities import INVENTOR, MARKER, PROXY, SKIPPED

_HOLDS_NO_TEXT = re.compile(
    r"3DSOLID|BODY|REGION|\w*SURFACE|MESH|HELIX|LIGHT|SUN|SECTION(OBJECT)?|SHAPE|SEQEND|VERTEX|VIEWPORT|WIPEOUT|POINT"
    r"|LINE|ARC|CIRCLE|ELLIPSE|SPLINE|(LW)?POLYLINE|HATCH|MPOLYGON|ACMPARTREF"
)
_LONGEST_KIND = 100
_REFERENCE_HANDLE = re.compile(rb"(\nINSERT\r?\n  5\r?\n)(\w+)")


class StandIns:
    def __init__(self, runtime: Any, document: Any, dwg: Path) -> None:
        self.handles: dict[int, int] = {}
        """Of each stand-in, and of the entity that it stands for."""
        self._runtime = runtime
        self._document = document
        self._dwg = dwg
        self._painter = ProxyPainter(runtime, document)

    def add(self, owner: Any, entity: Any) -> None:
        kind = _kind(entity)
        if _HOLDS_NO_TEXT.fullmatch(kind):
            return
        try:
            owner, reference = self._inventors(owner, entity) if kind == INVENTOR else (owner, self._table(entity))
            reference = reference or self._proxy(entity, kind)
        except (ValueError, NativeError):
            reference = self._loss(kind)
        reference.Layer, reference.Color, reference.IsInvisible = entity.Layer, entity.Color, entity.IsInvisible
        owner.Entities.Add(reference)
        self.handles[reference.Handle] = entity.Handle

    def add_skipped(self) -> None:
        """On a layer of its own, as layer 0 may be frozen."""
        reference = self._loss(SKIPPED)
        reference.Layer = self._runtime.ACadSharp.Tables.Layer("NOT_CONVERTED")
        self._document.Entities.Add(reference)
        self.handles[reference.Handle] = reference.Handle

    def with_own_handles(self, dxf: bytes) -> bytes:
        """The library lets no handle be set."""
        handles = {b"%X" % new: b"%X" % own for new, own in self.handles.items()}
        return _REFERENCE_HANDLE.sub(lambda match: match[1] + handles.get(match[2], match[2]), dxf)

    def _table(self, entity: Any) -> Any:
        if not entity.type_name.endswith(".TableEntity") or not entity.Block or not entity.Block.Entities.Count:
            return None
        reference = self._insert(entity.Block)
        reference.InsertPoint = entity.InsertPoint
        reference.Rotation = math.atan2(entity.HorizontalDirection.Y, entity.HorizontalDirection.X)
        return reference

    def _inventors(self, owner: Any, entity: Any) -> tuple[Any, Any]:
        """The block that it goes into, and the reference. A view moves to its sheet, beside its dimensions."""
        if not (found := self._inventors_references.get(entity.Handle)):
            return owner, None
        if found.viewport and owner.Handle == self._document.ModelSpace.Handle:
            if not (viewport := self._viewports.get(found.viewport)):
                return owner, None
            owner, found = viewport.Owner, on_paper(found, viewport)
        reference = self._insert(self._inventors_blocks[found.block])
        reference.InsertPoint = self._runtime.CSMath.XYZ(found.point.real, found.point.imag, 0.0)
        reference.XScale, reference.YScale, reference.Rotation = *found.scale, found.rotation
        return owner, reference

    @cached_property
    def _viewports(self) -> dict[int, Any]:
        return {viewport.Handle: viewport for block in self._document.BlockRecords for viewport in block.Viewports}

    @cached_property
    def _inventors_blocks(self) -> dict[int, Any]:
        return {block.Handle: block for block in self._document.BlockRecords if block.Name.upper().startswith("*I")}

    @cached_property
    def _inventors_references(self) -> dict[int, Reference]:
        return read_references(self._dwg.read_bytes(), self._inventors_blocks.keys())

    def _proxy(self, entity: Any, kind: str) -> Any:
        """Its graphics. Where they hold no text, its text may be missing or drawn as strokes."""
        parts, has_text = self._painter.entities(entity)
        if not parts:
            return self._loss(kind)
        block = self._runtime.ACadSharp.Tables.BlockRecord(f"PROXY_{entity.Handle:X}")
        while self._document.BlockRecords.Contains(block.Name):
            block.Name += "_"
        self._document.BlockRecords.Add(block)
        for part in parts if has_text else [*parts, self._loss(kind)]:
            block.Entities.Add(part)
        return self._insert(block)

    def _loss(self, kind: str) -> Any:
        name, blocks = MARKER + re.sub(r"[^A-Z0-9_]", "_", kind)[:_LONGEST_KIND], self._document.BlockRecords
        if not blocks.Contains(name):
            blocks.Add(self._runtime.ACadSharp.Tables.BlockRecord(name))
        return self._insert(blocks[name])

    def _insert(self, block: Any) -> Any:
        reference = self._runtime.ACadSharp.Entities.Insert(block)
        reference.Attributes.Clear()  # The library fills in defaults, which are not on the sheet.
        return reference


def _kind(entity: Any) -> str:
    """Its type in DXF. For a proxy, that of the object which it stands for."""
    dxf_class = getattr(entity, "DxfClass", None)
    return str((dxf_class and dxf_class.DxfName) or entity.ObjectName or PROXY).upper()
