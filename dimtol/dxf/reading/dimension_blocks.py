"""Compares a dimension's composed text with the text in its stored block. Neither is enough alone."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from dimtol.dxf.reading.text_entities import Lettering
from dimtol.model.numbers import as_decimal

_NUMBER = re.compile(r"[0-9]*[.,][0-9]+|[0-9]+")
_SIGNED_NUMBER = re.compile(rf"([-+]?)({_NUMBER.pattern})")
_STACK_HALF = re.compile(r"[-+−Ø⌀∅]? *[0-9.,]+[0-9°'\"]*|[A-Za-z]{1,2}[0-9]{1,2}")
_SAME_SIGNS = str.maketrans("⌀∅ø−", "ØØØ-", "⟦⟧^/ \n")
_SIGNS = ("+", "-", "−")
_SMALLER = 0.85  # than the size, as a deviation is
_ALIKE = 0.8  # the ratio of the heights of two halves of a stack
_CLOSEST, _FURTHEST = 0.8, 2.5  # heights from the middle of one half to that of the other
_WIDEST_LIMITS = Decimal("0.8")  # the ratio of a lower limit to its upper one


@dataclass(slots=True)
class _Piece:
    text: str
    left: float
    right: float
    bottom: float
    top: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def absorb(self, other: "_Piece", text: str) -> None:
        self.text = text
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.bottom, self.top = min(self.bottom, other.bottom), max(self.top, other.top)


def block_text(fragments: Sequence[Lettering]) -> str:
    """SolidWorks, Creo and CAXA store fragments out of reading order, with signs apart from numbers."""
    if len(fragments) == 1:
        return fragments[0].text
    pieces = []
    for text, box, _ in fragments:
        x, y = fragments[0].box.offset((box.x, box.y))
        pieces.append(_Piece(text, x - box.width / 2, x + box.width / 2, y - box.height / 2, y + box.height / 2))
    pieces.sort(key=lambda piece: piece.left)
    lines: list[tuple[_Piece, list[_Piece]]] = []
    for piece in sorted(_stacked(_signed(pieces)), key=lambda piece: -piece.height):
        line = next((line for first, line in lines if _is_in_line(piece, first)), None)
        if line is None:
            lines.append((piece, [piece]))
        else:
            line.append(piece)
    return "\n".join(
        " ".join(piece.text for piece in sorted(line, key=lambda piece: piece.left + piece.right))
        for _, line in sorted(lines, key=lambda line: -line[0].top)
    )


def _is_in_line(piece: _Piece, first: _Piece) -> bool:
    """A deviation that has no partner can be raised or lowered by most of its height."""
    reach = piece.height / 2 if piece.text.startswith(_SIGNS) or first.text.startswith(_SIGNS) else 0
    return first.bottom - reach <= piece.middle <= first.top + reach


def printed_text(composed: str, stored: str, in_fragments: bool) -> str:
    """The block is what AutoCAD shows, so its numbers hold. The composed text gives what the block draws as strokes."""
    composed_numbers, stored_numbers = _NUMBER.findall(composed), _NUMBER.findall(stored)
    if not stored_numbers:
        return composed if composed_numbers or not stored else stored
    if in_fragments and composed.replace(" ", "") == stored.replace(" ", ""):
        return composed  # a number is cut where its font changes
    if composed == stored or len(composed_numbers) != len(stored_numbers):
        return stored
    composed_marks, stored_marks = _marks(composed), _marks(stored)
    if stored_marks - composed_marks or (stored_marks == composed_marks and not in_fragments):
        return stored
    if (composed_marks - stored_marks).keys() == {"R"}:  # SolidWorks leaves the R out after a typed prefix
        return stored
    spelling = {as_decimal(number): number for number in stored_numbers}
    if Counter(map(as_decimal, composed_numbers)) == Counter(map(as_decimal, stored_numbers)):
        merged = _NUMBER.sub(lambda number: spelling[as_decimal(number[0])], composed)
    else:
        in_order = iter(stored_numbers)
        merged = _NUMBER.sub(lambda _: next(in_order), composed)
    return stored if _signed_values(stored) - _signed_values(merged) else merged


def lacks_numbers(shown: str, typed: str) -> bool:
    """Whether a number that was typed is not shown."""
    return bool(set(map(as_decimal, _NUMBER.findall(typed))) - set(map(as_decimal, _NUMBER.findall(shown))))


def _marks(text: str) -> Counter[str]:
    return Counter(_NUMBER.sub("", text).translate(_SAME_SIGNS))


def _signed_values(text: str) -> Counter[tuple[str, Decimal]]:
    found = _SIGNED_NUMBER.findall(text.replace("−", "-"))
    return Counter((sign, as_decimal(number)) for sign, number in found if sign and as_decimal(number))


def _signed(pieces: list[_Piece]) -> list[_Piece]:
    """With each lone sign joined to the number that follows it on its line."""
    kept = []
    for at, sign in enumerate(pieces):
        following = (piece for piece in pieces[at + 1 :] if abs(piece.middle - sign.middle) < sign.height / 2)
        number = next(following, None) if sign.text in _SIGNS else None
        if number:
            number.absorb(sign, sign.text + number.text)
        else:
            kept.append(sign)
    return kept


def _stacked(pieces: list[_Piece]) -> list[_Piece]:
    """With each two values that stand one above the other made a stack."""
    halves = sorted((piece for piece in pieces if _STACK_HALF.fullmatch(piece.text)), key=lambda piece: -piece.top)
    others = [piece for piece in pieces if not _STACK_HALF.fullmatch(piece.text)]
    while halves:
        upper = halves.pop(0)
        if lower := next((piece for piece in halves if _is_under(piece, upper) and _pair(upper, piece, pieces)), None):
            halves.remove(lower)
            upper.absorb(lower, f"⟦{upper.text}^{lower.text}⟧")
        others.append(upper)
    return others


def _pair(upper: _Piece, lower: _Piece, pieces: list[_Piece]) -> bool:
    """Whether they are more than two numbers that happen to line up in the lines of a hole note."""
    classes = [half.text.isascii() and half.text[0].isalpha() for half in (upper, lower)]
    if any(classes):
        return all(classes)
    if any(half.text.startswith(_SIGNS) for half in (upper, lower)):
        return True
    least, most = sorted(
        as_decimal(number[0]) if (number := _NUMBER.search(half.text)) else 0 for half in (upper, lower)
    )
    in_lines = any(
        abs(piece.middle - half.middle) < half.height / 4 and half.height > _SMALLER * piece.height
        for piece in pieces
        if piece is not upper and piece is not lower
        for half in (upper, lower)
    )
    return not in_lines or not least or least > _WIDEST_LIMITS * most


def _is_under(lower: _Piece, upper: _Piece) -> bool:
    overlap = min(lower.right, upper.right) - max(lower.left, upper.left)
    narrower = min(lower.right - lower.left, upper.right - upper.left)
    alike = _ALIKE * upper.height < lower.height < upper.height / _ALIKE
    return (
        alike
        and overlap > narrower / 2
        and _CLOSEST * upper.height < upper.middle - lower.middle < _FURTHEST * upper.height
    )
