"""Finds the frames that are drawn as lines and texts, and spells out what is in their cells."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from dimtol.geometry.surroundings import GAP, Surroundings, View, centre, holds
from dimtol.model.location import Bounds, Location, Point
from dimtol.model.sheet import Text
from dimtol.notation.frame_cells import UNKNOWN, Reference, Zone, cell_or_none, circled, even, split_datums, symbol_of
from dimtol.recognise.frames.drawn_cells import Row, Sign, find_row, joined, signs_in, span
from dimtol.recognise.frames.frame_stacks import stacked
from dimtol.recognise.frames.symbol_matching import RING, characteristic_sign, mark_sign
from dimtol.resolve.frames.frame_rows import LARGEST_USUAL
from dimtol.standards.frame_characteristics import BY_SIGN

# These only choose the texts that are worth a look at the line work.
_VALUE = re.compile(
    r"(?:S? ?[Ø?n] ?)?(?P<sign>[-+±])?(?P<number>[0-9]{0,2}[.,][0-9]{1,4}|[0-9]{1,2})"
    r"(?:(?:mm)?(?:[ (\[?Ⓐ-Ⓩ]|[MLPUC]|[ml]$|/[0-9Ø□ ]).{0,24})?|0[.,]\w{1,4}"
)
_NO_VALUE = re.compile(r"[a-z]{3}|[A-Z]{4}|[\u3000-\u9fff:'%]|^[0-9]+ ?[xX×]|^[0-9]+ ?/ ?[0-9]{1,2}(?![0-9])")
_NEIGHBOUR = re.compile(r"[A-ZА-Я](?:-[A-ZА-Я])?|[^\w\s]|[Ⓐ-Ⓩ]")
_FIGURE = re.compile(r"[A-Z]?[1-9][0-9][0-9.,]*")
_WORD = re.compile(r"[^\W\d_]{3}|[\u3000-\u9fff]")
_LAST_MODIFIER = re.compile(r"[MLSPFTUE](?=[ 0-9.,]*$)")
_LONGEST_TEXT = 60
_MOST_CELLS = 6  # a symbol, a value, its cap and three datums
# In text heights.
_NEIGHBOUR_REACH, _COLUMN_REACH, _LEVEL = 4.0, 6.0, 0.05
# In row heights.
_NARROWEST_SYMBOL_CELL, _WIDEST_SYMBOL_CELL = 0.55, 2.0
_WIDEST_DATUM_CELL, _HIGHEST_CELL = 5.0, 1.5


class _Piece(NamedTuple):
    """One line of a text."""

    text: str
    box: Bounds
    source: Text


@dataclass(frozen=True, slots=True, eq=False)
class DrawnRow:
    cells: tuple[str, ...]
    location: Location
    texts: frozenset[Text]
    composite: bool
    """It is a lower row beside a symbol that spans several."""
    in_table: bool
    """The row goes on beyond the frame's cells."""
    neighbours: tuple[tuple[Point, bool], ...]
    """The centre of each cell above and below it that has a text, and whether that is words."""

    @property
    def stands_anywhere(self) -> bool:
        """Tables have signs and numbers too, but no datums after them."""
        datums = [cell_or_none(cell) for cell in self.cells[2:]]
        return self.cells[0] != UNKNOWN and bool(datums) and all(isinstance(cell, Reference) for cell in datums)

    @property
    def is_odd(self) -> bool:
        """A form tolerance takes no datum, so in a table the sign is a key to its rows, as in a list of drills."""
        return _datum_rule(self.cells[0]) == "forbidden" and len(self.cells) > 2


def find_drawn_rows(texts: Sequence[Text], surroundings: Surroundings, thorough: bool) -> list[DrawnRow]:
    """The unlikely texts are looked at if `thorough`, or once a frame is found."""
    likely, unlikely = _seeds(texts, surroundings)
    seen: set[Text] = set()
    rows = list(_rows(likely, surroundings, seen))
    if rows or thorough:
        rows += _rows(unlikely, surroundings, seen)
    return [row for stack in stacked(rows) for row in _outside_tables(stack)]


def _seeds(texts: Sequence[Text], surroundings: Surroundings) -> tuple[list[Text], list[Text]]:
    """The texts that could be a frame's value or symbol. Item numbers, zones and a table's figures are unlikely."""
    likely, unlikely, signs = [], [], []
    for text in texts:
        if text.in_table or len(text.text) > _LONGEST_TEXT:
            continue
        plain = even(text.text).partition("\n")[0]
        if plain in BY_SIGN and symbol_of(plain) == plain:
            signs.append(text)
        elif (value := _VALUE.fullmatch(plain)) and not _NO_VALUE.search(plain):
            is_usual = not value["sign"] and float((value["number"] or "0").replace(",", ".")) <= LARGEST_USUAL
            view = View(surroundings, text.location)
            if _has_neighbour(view) or (is_usual and not plain.isdigit() and not _is_among_figures(view)):
                likely.append(text)
            elif is_usual:
                unlikely.append(text)
    return likely + signs, unlikely


def _has_neighbour(view: View) -> bool:
    return any(
        _NEIGHBOUR.fullmatch(other.text) for other in view.texts((-_NEIGHBOUR_REACH, -GAP, _NEIGHBOUR_REACH, GAP))
    )


def _is_among_figures(view: View) -> bool:
    """Exactly level with it and as high, on its left, stands a number that is no tolerance: they are a table's row."""
    own = view.origin
    return any(
        _FIGURE.fullmatch(other.text)
        and other.location.handles[1:] == own.handles[1:]
        and math.isclose(other.location.text_height, own.text_height)
        and abs(own.offset((other.location.x, other.location.y))[1]) < _LEVEL * own.text_height
        for other in view.texts((-_COLUMN_REACH, -GAP, view.box(own)[0], GAP))
    )


def _rows(seeds: list[Text], surroundings: Surroundings, seen: set[Text]) -> Iterator[DrawnRow]:
    for seed in seeds:
        if seed in seen:
            continue
        for origin in _lines(seed):
            view = View(surroundings, origin)
            row = find_row(view)
            if row and (found := _RowReader(view, row).read(from_symbol=bool(symbol_of(seed.text)))):
                seen |= found.texts
                yield found


def _lines(text: Text) -> list[Location]:
    """Where each line of a text is: one text can fill a column of a frame."""
    box, count = text.location, text.text.count("\n") + 1
    if count == 1:
        return [box]
    pitch = (box.height - box.text_height) / (count - 1)
    centres = (box.point(0, ((count - 1) / 2 - number) * pitch) for number in range(count))
    return [
        Location(box.handles, box.layout, *at, box.width, box.text_height, box.rotation, box.text_height)
        for at in centres
    ]


def _outside_tables(stack: list[DrawnRow]) -> list[DrawnRow]:
    def is_foreign(point: Point) -> bool:
        offsets = ((row.location, row.location.offset(point)) for row in stack)
        return not any(abs(x) <= box.width / 2 and abs(y) <= box.height / 2 for box, (x, y) in offsets)

    # One box can stand on a frame: a datum's, or a basic dimension's.
    foreign = [has_words for row in stack for point, has_words in row.neighbours if is_foreign(point)]
    in_table = len(foreign) > 1 or any(foreign) or any(row.in_table for row in stack)
    if not in_table:
        return stack
    return [] if any(row.is_odd for row in stack) else [row for row in stack if row.stands_anywhere]


def _datum_rule(sign: str) -> str:
    return BY_SIGN[sign].datum if sign in BY_SIGN else ""


class _RowReader:
    def __init__(self, view: View, row: Row) -> None:
        self.view = view
        self.row = row
        own = row.cells[row.own]
        self.bottom, self.top = own[1], own[3]
        self.pieces = [
            _Piece(even(line), view.box(location), text)
            for text in view.texts(span([*row.cells, *row.neighbours]))
            for line, location in zip(text.text.split("\n"), _lines(text), strict=True)
        ]

    def read(self, from_symbol: bool) -> DrawnRow | None:
        """A mirrored frame runs from right to left."""
        cells, own = self.row.cells, self.row.own
        ways = [(cells, own + from_symbol), (cells[::-1], len(cells) - 1 - own + from_symbol)]
        unknown = None
        for way, value in ways:
            found = self._read(way[:value], way[value:]) if 0 < value < len(way) else None
            if found and found.cells[0] != UNKNOWN:
                return found
            unknown = unknown or found
        return unknown

    def _read(self, before: list[Bounds], after: list[Bounds]) -> DrawnRow | None:
        first = before[-1]
        # A line of the symbol, or one that crosses the frame, can halve the cell.
        if len(before) == 2 and self._width(span(before)) < _WIDEST_SYMBOL_CELL and not self._pieces(before[0]):
            before = [first := span(before)]
        if not _NARROWEST_SYMBOL_CELL < self._width(first) < _WIDEST_SYMBOL_CELL:
            return None
        cells = [after[0], *takewhile(self._can_follow, after[1 : _MOST_CELLS - 1])]
        numbers = sum(isinstance(cell_or_none(piece.text), Zone) for cell in cells[1:] for piece in self._pieces(cell))
        in_table = numbers > 1 or any(map(self._pieces, (*before[:-1], *after[len(cells) :])))
        symbol, blocks = self._symbol(first)
        if symbol is None or (symbol == UNKNOWN and in_table):
            return None
        spelled = self._spelled(cells)
        if not spelled or not _is_frame(symbol, "".join(piece.text for piece in self._pieces(first)), spelled):
            return None
        if len(spelled) == 1 and _datum_rule(symbol) == "required" and self._has_stray_letter(first, cells[-1]):
            spelled.append(UNKNOWN)
        own = (*cells, first)
        texts = dict.fromkeys(piece.source for cell in own for piece in self.pieces if holds(cell, centre(piece.box)))
        left, _, right, _ = span(own)
        handles = (*(handle for text in texts for handle in text.location.handles), *blocks)
        return DrawnRow(
            (symbol, *spelled),
            self.view.location((left, self.bottom, right, self.top), handles),
            frozenset(texts),
            first[3] > self.top + self._height / 2,
            in_table,
            tuple(self._neighbour(cell) for cell in self.row.neighbours if self._pieces(cell)),
        )

    def _can_follow(self, cell: Bounds) -> bool:
        """Whether the cell can be a datum's, readable or not."""
        written = " ".join(piece.text for piece in self._pieces(cell))
        is_words = _WORD.search(written) and not cell_or_none(written)
        # Rows on each other can share one tall cell for their datum.
        fits = cell[3] - cell[1] < _HIGHEST_CELL * self._height or isinstance(cell_or_none(written), Reference)
        return fits and self._width(cell) < _WIDEST_DATUM_CELL and not is_words and not symbol_of(written)

    def _has_stray_letter(self, first: Bounds, last: Bounds) -> bool:
        """Right after the row, where a datum's cell would be if its lines were whole."""
        left = last[2] if last[0] > first[0] else last[0] - self._height
        middle = (self.bottom + self.top) / 2
        texts = self.view.texts((left, middle, left + self._height, middle))
        return any(isinstance(cell_or_none(text.text), Reference) for text in texts)

    @property
    def _height(self) -> float:
        return self.top - self.bottom

    def _width(self, cell: Bounds) -> float:
        return (cell[2] - cell[0]) / self._height

    def _pieces(self, cell: Bounds) -> list[_Piece]:
        """A text that lies twice on the same spot counts once."""
        inside = (piece for piece in self.pieces if holds(cell, centre(piece.box)))
        return list({(piece.text, round(piece.box[0] * 4)): piece for piece in inside}.values())

    def _neighbour(self, cell: Bounds) -> tuple[Point, bool]:
        box = self.view.location(cell)
        return (box.x, box.y), any(_WORD.search(piece.text) for piece in self._pieces(cell))

    def _symbol(self, cell: Bounds) -> tuple[str | None, tuple[str, ...]]:
        """The sign, and the blocks that it is drawn in. None where the cell holds something that is no symbol."""
        written = "".join(piece.text for piece in self._pieces(cell))
        if written:
            # A small letter is a symbol whose font is not known.
            is_sign = len(written) == 1 and not (written.isdigit() or written.isupper() or written in "□±#№=")
            return symbol_of(written) or (UNKNOWN if is_sign and not _WORD.search(written) else None), ()
        signs = signs_in(self.view, cell)
        if not signs:
            return UNKNOWN, ()
        whole = joined(signs)
        return characteristic_sign(whole.ink) or UNKNOWN, whole.handles

    def _spelled(self, cells: list[Bounds]) -> list[str]:
        texts = [_spell(self._pieces(cell), signs_in(self.view, cell)) for cell in cells]
        spelled: list[str] = []
        for index, text in enumerate(texts):
            # One text, spaced out, can run on over cells that have none of their own.
            runs_on = "" in texts[max(index - 1, 0) : index + 2] and " " in text
            spelled += split_datums(text) if runs_on else filter(None, [text])
        return spelled


def _spell(pieces: list[_Piece], signs: list[Sign]) -> str:
    """A cell's texts and drawn signs as one text."""
    parts = {piece.box: piece.text for piece in pieces}
    for sign in signs:
        name = mark_sign(sign.ink)
        x = centre(sign.box)[0]
        under = [piece for piece in pieces if piece.box[0] < sign.box[2] and sign.box[0] < piece.box[2]]
        letter = min(under, key=lambda piece: abs(centre(piece.box)[0] - x), default=None)
        if name == RING and letter and _LAST_MODIFIER.search(parts[letter.box]):
            parts[letter.box] = _LAST_MODIFIER.sub(lambda found: circled(found[0]), parts[letter.box])
        elif name and name != RING:
            # Texts are placed by estimate, so the edge that is away from them decides the order.
            edge = sign.box[0] if name == "Ø" else sign.box[2]
            parts[edge, 0, edge, 0] = name if name == "Ø" else circled(name)
        elif name == RING or not any(holds(piece.box, (x, centre(piece.box)[1])) for piece in pieces):
            parts[sign.box] = UNKNOWN
    ordered = [parts[box] for box in sorted(parts, key=centre)]
    # Some programs write a number or a common datum in fragments.
    whole = "".join(ordered)
    return whole if len(ordered) > 1 and all(map(_is_fragment, ordered)) else " ".join(ordered)


def _is_fragment(text: str) -> bool:
    return not text.strip("0123456789.,Ø")


def _is_frame(symbol: str, written: str, cells: list[str]) -> bool:
    """The less sure the symbol, the more must the cells after it look like a frame's."""
    zone, *datums = map(cell_or_none, cells)
    if written and not written.strip("-"):
        # A dash is also a table's blank, and a drawing's first revision.
        return isinstance(zone, Zone) and zone.value < 1 and not datums
    if symbol != UNKNOWN:
        return ":" not in cells[0]  # a slope or a scale
    if not isinstance(zone, Zone) or not all(isinstance(cell, Reference) for cell in datums):
        return False
    return zone.value < 1 or (zone.value <= LARGEST_USUAL and bool(datums or zone.modifiers))
