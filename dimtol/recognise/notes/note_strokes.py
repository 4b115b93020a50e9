"""Adds to a note what is drawn into it as strokes: the signs of a range, and the ring round a class."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Surroundings, View
from dimtol.model.numbers import as_decimal
from dimtol.model.sheet import Sheet, Text
from dimtol.notation.notes.terms import ClassName
from dimtol.recognise.notes.note_fragments import Piece
from dimtol.recognise.notes.sign_shapes import comparison_signs, is_ringed
from dimtol.resolve.notes.tick_boxes import boxed

_NUMBER = r"\d+(?:[.,]\d+)?"
_GAPPED = re.compile(rf"({_NUMBER})\s+([XxLl])\s+({_NUMBER})[\s:]*(?:±.*)?")
_REACH = 3.0  # in text heights: a text's width is an estimate


class NoteStrokes:
    def __init__(self, sheet: Sheet, linework: Linework) -> None:
        self._sheet = sheet
        self._linework = linework

    def with_signs(self, text: Text) -> str:
        """Creo draws those of `150 > X ≥ 50` over blanks. They matter only to a size on the edge of the range."""
        found = _GAPPED.fullmatch(text.text)
        if not found or self._printed.isdisjoint(ends := (as_decimal(found[1]), as_decimal(found[3]))):
            return text.text
        box = replace(text.location, width=text.location.width + 2 * _REACH * text.location.text_height)
        view = View(self._surroundings, box)
        signs = comparison_signs(view, view.box(box))
        if len(signs) != 2 or not set(signs) <= set(">≥" if ends[0] > ends[1] else "<≤"):
            return text.text
        return f"{found[1]} {signs[0]} {found[2]} {signs[1]} {text.text[found.start(3) :]}"

    def with_ring(self, block: Sequence[Sequence[Piece]]) -> list[list[Piece]] | None:
        """Where just one of several classes has a ring round it, the block as if that one were ticked."""
        classes = [piece for row in block for piece in row if _is_class(piece)]
        if len(classes) < 2:
            return None
        ringed = [piece for piece in classes if is_ringed(View(self._surroundings, piece.source.location))]
        if len(ringed) != 1:
            return None
        marked = {piece: replace(piece, text=boxed(piece.text, ticked=piece in ringed)) for piece in classes}
        return [[marked.get(piece, piece) for piece in row] for row in block]

    @cached_property
    def _printed(self) -> set[Decimal]:
        return {as_decimal(found) for size in self._sheet.dimensions for found in re.findall(_NUMBER, size.text)}

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self._sheet, self._linework)


def _is_class(piece: Piece) -> bool:
    is_whole_text = len(piece.sources) == 1 and "\n" not in piece.source.text
    return is_whole_text and bool(piece.terms) and all(isinstance(term, ClassName) for term in piece.terms)
