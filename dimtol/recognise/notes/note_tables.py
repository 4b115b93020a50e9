"""Turns a table of tolerances into lines that can be read alone: each value with its row and column heads."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from dimtol.model.general import Subject
from dimtol.model.sheet import Text, Units
from dimtol.notation.notes.note_lexer import meanings_in
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import (
    CELL_BREAK,
    Bound,
    Citation,
    ClassName,
    Mark,
    Places,
    Term,
    Word,
    is_aside,
    is_payload,
    of_type,
)
from dimtol.recognise.notes.note_fragments import Piece
from dimtol.resolve.notes.note_clauses import selectors

_RANGE_WORDS = {"over", "over_after", "from", "and_over", "up_to", "and_under", "under", "under_after"}
_LOST_HEAD = "?"
_WORD_GAP = 1.6
"""In text heights. Texts that are further apart are in different cells."""
_CELL = re.compile(r"\S+(?: \S+)*")
_EMPTY = re.compile(r"[-‐–—―−/]+")


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    sources: tuple[Text, ...]
    left: float = 0.0
    right: float = 0.0

    @property
    def terms(self) -> tuple[Term, ...]:
        return note_terms(self.text)

    @property
    def is_value(self) -> bool:
        return any(is_payload(term) and term is not Mark.BLANK for term in self.terms)

    @property
    def is_number(self) -> bool:
        return len(self.terms) == 1 and isinstance(self.terms[0], Decimal)

    @property
    def is_range_word(self) -> bool:
        """`over` or `up to`, with its numbers in other cells."""
        last = self.text.rpartition(" ")[2]
        # The class A is not the French à.
        if _EMPTY.fullmatch(self.text) or any(map(str.isdigit, self.text)) or (len(last) == 1 and last.isalpha()):
            return False
        if not (meanings_in(self.text) & _RANGE_WORDS or last[-1:] in "<>≤≥≦≧＜＞=~～"):
            return False
        return any(of_type(note_terms(text), Bound) for text in (f"{self.text} 1", f"1 {self.text}"))

    @property
    def is_head(self) -> bool:
        is_kind = any(isinstance(term, ClassName | Units) or term is Word.REST for term in self.terms)
        names_column = is_kind or bool(selectors(self.terms)) or self.is_range_word
        return names_column and not any(map(is_payload, self.terms))


def lines_of(rows: Sequence[Sequence[Piece]]) -> list[Cell]:
    lines: list[Cell] = []
    heads: list[list[Cell]] = []
    under_heads = False
    for row in rows:
        cells = _cells(row)
        if _is_head_row(cells):
            heads = [*(heads if under_heads else ()), _heads(cells)]
            lines += (cell for cell in cells if cell not in heads[-1])
            under_heads = True
            continue
        under_heads = False
        if heads and (values := list(_values(cells, heads))):
            lines += values
            continue
        if any(cell.is_value or cell.is_head for cell in cells):
            heads = []
        line = _plain_line(row)
        lines.append(_joined([lines.pop(), line], " ") if lines and _runs_on(lines[-1], line) else line)
    return lines


def _runs_on(above: Cell, line: Cell) -> bool:
    """Whether a line break parts a standard's issuer from its number."""
    last = above.text.rpartition(" ")[2]
    return bool(last.isupper() and line.text[:3].isdigit() and of_type(note_terms(f"{last} {line.text}")[:1], Citation))


def _plain_line(row: Sequence[Piece]) -> Cell:
    text = row[0].text.replace(CELL_BREAK, " ")
    for before, piece in pairwise(row):
        is_apart = piece.left - before.right > _WORD_GAP * piece.size
        text += (CELL_BREAK if is_apart else " ") + piece.text.replace(CELL_BREAK, " ")
    return Cell(text, tuple(source for piece in row for source in piece.sources))


def _joined(cells: Sequence[Cell], between: str = CELL_BREAK) -> Cell:
    sources = tuple(source for cell in cells for source in cell.sources)
    return Cell(between.join(cell.text for cell in cells), sources, cells[0].left, cells[-1].right)


def _cells(row: Sequence[Piece]) -> list[Cell]:
    """Tabs and runs of blanks part cells too. A lone ± or `over` goes to the numbers after it."""
    cells: list[Cell] = []
    range_word = None
    for cell in (cell for piece in row for cell in _split(piece)):
        if cell.is_number and cells and cells[-1].terms == (Mark.BLANK,):
            cells.append(_joined([cells.pop(), cell], " "))
        elif cell.is_number and range_word:
            cells = [other for other in cells if other is not range_word]
            cells.append(_as_bound(range_word, cell))
        else:
            range_word = cell if cell.is_range_word else range_word if _EMPTY.fullmatch(cell.text) else None
            cells.append(cell)
    return cells


def _as_bound(word: Cell, number: Cell) -> Cell:
    """Japanese and Korean put the word after the number."""
    orders = [
        replace(_joined(pair, " "), left=number.left, right=number.right) for pair in ([word, number], [number, word])
    ]
    return next((cell for cell in orders if of_type(cell.terms, Bound)), orders[0])


def _split(piece: Piece) -> Iterator[Cell]:
    width = (piece.right - piece.left) / max(1, len(piece.text))
    for match in _CELL.finditer(piece.text):
        yield Cell(match[0], piece.sources, piece.left + match.start() * width, piece.left + match.end() * width)


def _heads(cells: Sequence[Cell]) -> list[Cell]:
    """Beside `X.X`, a lone `X` heads the column for whole numbers."""
    has_patterns = any(of_type(cell.terms, Places) for cell in cells)
    return [cell for cell in cells if cell.is_head or (has_patterns and of_type(note_terms(f"{cell.text} ±"), Places))]


def _is_head_row(cells: Sequence[Cell]) -> bool:
    if any(cell.is_number or cell.is_value for cell in cells):
        return False
    if len(cells) > 1 and of_type(_joined(cells, " ").terms, Citation):
        return False  # in fragments
    # A ± by itself is a form's blank, except as the head of the column after `over` and `up to`.
    has_blank = any(Mark.BLANK in cell.terms for cell in cells)
    return sum(cell.is_range_word if has_blank else cell.is_head for cell in cells) > 1


def _values(cells: Sequence[Cell], heads: Sequence[Sequence[Cell]]) -> Iterator[Cell]:
    """A line for each value in a row of a table: the labels to its left, the heads above it, and itself."""
    filled = [cell for cell in cells if cell.is_value or _EMPTY.fullmatch(cell.text)]
    if sum(cell.is_value for cell in cells) == 1 and any(map(_has_own_subject, cells)):
        return
    labels: list[Cell] = []
    after_value = False
    for cell in cells:
        above = [head for row in heads if (head := _head_of(cell, row, filled))]
        range_words = [head for head in above if head.is_range_word]
        if _EMPTY.fullmatch(cell.text) and above:
            continue
        if cell.is_value or (cell.is_number and not range_words and _is_labelled(labels, above)):
            line = _joined([*labels, *(head for head in above if head not in range_words), cell])
            # With no head above it, a value would seem to be for all sizes.
            is_headless = not above and not of_type(cell.terms, Citation) and not selectors(line.terms)
            yield replace(line, text=f"{_LOST_HEAD} {line.text}") if is_headless else line
            after_value = True
        else:
            label = _as_bound(range_words[0], cell) if cell.is_number and range_words else cell
            labels = [label] if after_value else [*labels, label]
            after_value = False


def _is_labelled(labels: Sequence[Cell], above: Sequence[Cell]) -> bool:
    """A number without its ± is a value only where a range or a pattern leads up to it."""
    return any(isinstance(term, Bound | Places) for cell in (*labels, *above) for term in cell.terms)


def _has_own_subject(cell: Cell) -> bool:
    return bool(of_type(cell.terms, Subject) or of_type(cell.terms, Citation)) or is_aside(cell.terms)


def _head_of(cell: Cell, heads: Sequence[Cell], filled: Sequence[Cell]) -> Cell | None:
    # The place of a cell inside a text is a rough estimate, so there the order counts.
    in_one_text = any(len({other.sources[-1] for other in row}) == 1 for row in (heads, filled))
    if in_one_text and len(filled) == len(heads) and not heads[0].is_range_word:
        return next((head for head, other in zip(heads, filled, strict=True) if other is cell), None)
    overlapping = [head for head in heads if head.left < cell.right and cell.left < head.right]
    return min(overlapping, key=lambda head: abs(head.left + head.right - cell.left - cell.right), default=None)
