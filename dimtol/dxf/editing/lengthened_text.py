"""Types values into a drafter's dimension or text.

AutoCAD shows a dimension's stored block, while LibreCAD and QCAD rebuild it from its text, so both are edited.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from dimtol.dxf.editing import dimension_lines
from dimtol.dxf.editing.coded_strings import Written
from dimtol.dxf.editing.edited_record import EMBEDDED_OBJECT, Address, Draft
from dimtol.dxf.editing.edited_text import Piece
from dimtol.dxf.editing.marks import Mark
from dimtol.dxf.editing.style_overrides import KEPT, override
from dimtol.dxf.reading.dimension_text import has_measurement
from dimtol.dxf.reading.measurement import measure
from dimtol.dxf.records import R12
from dimtol.dxf.scene import DIMENSIONS, MULTILEADERS, Placement, Scene
from dimtol.dxf.styles import Styles
from dimtol.dxf.transform import Transform
from dimtol.model.edits import Growth, Insertions, Spot, Values
from dimtol.model.location import Bounds, Location, Point, bounds_of

TEXT_MOVED = 128  # a dimension's flag: its text is not at the default place
DIMENSION_FILL = 69, "1"  # DIMTFILL, set to the colour of the background
_LONGEST_PLAIN_TEXT = 255
_STRETCHED = (3, 5)  # justifications of TEXT that squeeze it between two points
_PROXY_SIZES, _PROXY_DATA = (92, 160), 310
_BRACKET_RADIUS = 4  # at most, in text heights
_SIGN = re.compile(r"[^\0-\x7f⟦⟧]")


class Host:
    def __init__(self, scene: Scene, styles: Styles, record: int) -> None:
        self._scene = scene
        self.entity = Piece(Draft(scene.index, record), styles)
        self.is_dimension = self.entity.draft.kind in DIMENSIONS
        block = scene.dimension_block(self.entity.draft.fields()) if self.is_dimension else []
        texts = (Piece(draft, styles, transform) for draft, transform in self._drafts(block, "TEXT", "MTEXT"))
        self.stored = [piece for piece in texts if piece.lettering.text]
        """The texts in a dimension's block."""
        self._own_block = block[:1]  # lines in nested blocks are those of arrowheads, which all dimensions share
        self.lines = [dimension_lines.Line(*line) for line in self._drafts(self._own_block, "LINE")]
        self._follows_drawn_sign, self.has_drawn_sign_inside = self._drawn_signs()
        self._shown = self.stored or [self.entity]
        self._old = self.box()
        self._home = (0.0, 0.0)
        self._fill = ""

    def box(self) -> Location:
        """Of all that it prints, in its own coordinates."""
        boxes = [piece.lettering.box for piece in self._shown]
        box = boxes[0] if len(boxes) == 1 else max(boxes, key=lambda box: box.text_height).joined(*boxes)
        if self._follows_drawn_sign:
            x, y = box.point(-box.text_height / 2, 0.0)
            return replace(box, x=x, y=y, width=box.width + box.text_height)
        return box

    def lengthen(self, insertions: Insertions) -> Growth | None:
        """Types the values in. None where this entity cannot take them."""
        if not self._takes_text():
            return None
        is_new = self._scene.index.version > R12
        stacks = is_new and not self._follows_drawn_sign and all(piece.is_formatted for piece in self._shown)
        for spot, values in insertions:
            if self.stored and not self._insert_in_block(spot, values, stacks):
                return None
            if not self._insert_in_entity(spot, values, stacks):
                return None
        if not is_new and any(len(piece.draft.text) > _LONGEST_PLAIN_TEXT for piece in (self.entity, *self.stored)):
            return None
        left, bottom, right, top = extent(self._old, self.box())
        if self._follows_drawn_sign:
            self._home = -self._old.width / 2 - left, 0.0
        elif self.is_dimension:
            # A CAD program centres the longer text, and keeps its gap to the dimension line.
            self._home = -(left + right) / 2, dimension_lines.lift(self.lines, self._old, bottom, top)
        (x, y), unit = self._home, self._old.text_height
        box = (left + x) / unit, (bottom + y) / unit, (right + x) / unit, (top + y) / unit
        movable = self._has_text_point() and not self._follows_drawn_sign
        is_whole = len(self._shown) == 1
        takes_mask = is_whole and self._shown[0].takes_mask and not self._follows_drawn_sign
        return Growth(self._shown[0].lettering.text if is_whole else "", box, movable, takes_mask)

    def mask(self) -> None:
        """Of one whose growth `takes_mask`."""
        text = self._shown[0]
        self._fill = override(self.entity.draft, *DIMENSION_FILL) if self.is_dimension and not text.is_masked else KEPT
        text.mask()

    def settle(self, shift: Point) -> None:
        """Moves the lengthened text, by text heights along and across it."""
        unit, draft = self._old.text_height, self.entity.draft
        along, across = shift[0] * unit, shift[1] * unit
        turn = Transform.placing((0.0, 0.0), self._old.rotation)
        for piece in self.stored:
            piece.move(turn.vector((along + self._home[0], across + self._home[1])))
        if self._has_text_point():
            self.entity.move(turn.vector((along, across + self._home[1])))
        if self.is_dimension:
            flags = draft.fields().integer(70)
            if any(shift) and not flags & TEXT_MOVED:
                draft.set(Address(70), str(flags | TEXT_MOVED))
            dimension_lines.refit(self.lines, self._old, self.box(), measure(draft.kind, draft.fields()))
        elif draft.kind in MULTILEADERS:
            _drop_proxy_graphic(draft)

    def marked(self, mark: Mark) -> Iterator[Draft]:
        """The records that changed, each with what it takes to change it back."""
        edited = [(piece.draft, piece.added) for piece in (self.entity, *self.stored)]
        for draft, added in (*edited, *((line.draft, []) for line in self.lines)):
            if (changed := draft.changes) or added:
                own = replace(mark, fill=self._fill) if draft is self.entity.draft else Mark()
                draft.append(replace(own, added=added, changed=changed).tags())
                yield draft

    def drawn_brackets(self) -> Iterator[int]:
        """SolidWorks draws the brackets round the deviations of a class as arcs. These are their records."""
        box, unit = self._old, self._old.text_height
        for draft, transform in self._drafts(self._own_block, "ARC"):
            fields = draft.fields()
            along, across = box.offset(transform.point(fields.point(10)))
            radius = fields.number(40)
            if radius < _BRACKET_RADIUS * unit and abs(along) < box.width / 2 + radius and abs(across) < box.height / 2:
                yield draft.record

    def _has_text_point(self) -> bool:
        return not self.is_dimension or any(self.entity.draft.fields().point(11))

    def _drawn_signs(self) -> tuple[bool, bool]:
        """Whether one stands before the number, and one after it.

        Creo draws Ø, □ and ± as solids outside the block, which neither move with the text nor go with it.
        """
        text = self.entity.lettering.text if self.stored else ""
        stored = _SIGN.findall("".join(piece.lettering.text for piece in self.stored))
        if len(_SIGN.findall(text)) <= len(stored):
            return False, False
        lead = re.split(r"\d", text)[0]
        return bool({*_SIGN.findall(lead)} - {*stored}), bool({*_SIGN.findall(text, len(lead))} - {*stored})

    def _takes_text(self) -> bool:
        fields = self.entity.draft.fields()
        if self.entity.is_formatted:
            return not self.has_drawn_sign_inside and not self.entity.has_columns
        return EMBEDDED_OBJECT not in fields and fields.integer(72) not in _STRETCHED

    def _insert_in_entity(self, spot: Spot, values: Values, stacks: bool) -> bool:
        piece = self.entity
        positions = piece.written.after(spot)
        if not positions and self.is_dimension and has_measurement(piece.draft.text):
            # The class can be the style's suffix, which prints as part of the measurement.
            if not Written(piece.lettering.text, formatted=False).after(spot):
                return False
            if not piece.draft.text:
                piece.draft.set(Address(1), "<>")
            positions = piece.written.after_measurement()
        if positions:
            piece.insert(positions, values, stacks)
        return bool(positions)

    def _insert_in_block(self, spot: Spot, values: Values, stacks: bool) -> bool:
        piece = next((piece for piece in self.stored if piece.written.after(spot)), None)
        if piece is None:
            return False
        old = piece.lettering.box
        piece.insert(piece.written.after(spot), values, stacks)
        if len(self.stored) > 1:
            # The fragment keeps its start and its level, and pushes on those that follow it on its line.
            left, bottom, right, top = extent(old, piece.lettering.box)
            turn = Transform.placing((0.0, 0.0), old.rotation)
            piece.move(turn.vector((-old.width / 2 - left, -(top + bottom) / 2)))
            for other in self.stored:
                box = other.lettering.box
                along, across = old.offset((box.x, box.y))
                if other is not piece and along > 0 and abs(across) < old.height:
                    other.move(turn.vector((right - left - old.width, 0.0)))
        return True

    def _drafts(self, block: Sequence[Placement], *kinds: str) -> Iterator[tuple[Draft, Transform]]:
        for placement in block:
            for record in self._scene.records(placement, kinds):
                yield Draft(self._scene.index, record), placement.transform


def extent(frame: Location, box: Location) -> Bounds:
    """A box as seen from the centre of another, along and across its text."""
    return bounds_of(map(frame.offset, box.corners()))


def _drop_proxy_graphic(draft: Draft) -> None:
    """Viewers that cannot build a multileader show this picture of it, which holds the old text."""
    codes = [code for code, _ in draft.tags()]
    if _PROXY_DATA in codes and codes[(first := codes.index(_PROXY_DATA)) - 1] in _PROXY_SIZES:
        draft.remove(range(first - 1, first + len(list(next(groupby(codes[first:]))[1]))))
