"""Splits texts into the lines of a note, and joins the lines that a program wrote in fragments."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from dimtol.geometry.axis import Axis
from dimtol.model.general import Process, Subject
from dimtol.model.sheet import Text, Units
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import (
    Bound,
    Mark,
    Places,
    Term,
    Value,
    Word,
    is_aside,
    is_payload,
    of_type,
)
from dimtol.recognise.notes.note_cues import has_cue
from dimtol.resolve.notes.note_clauses import selectors
from dimtol.resolve.notes.tick_boxes import has_box

_NUMERATOR = re.compile(r"(^|±) ?([IJ][TТ]( ?1\d)?|t ?[1-4])$")
_TWO_CELLS = re.compile(r"[\d°'\"]\n[\d±<>≤≥]")
_ONE_NUMBER = re.compile(r"\d\n[.,]\d*$|\d[.,]\n\d+$")
_LONGEST_CELL = 50  # in characters
# In text heights.
_WIDEST_SPACE = 1.1
_BASELINE = 0.3


@dataclass(frozen=True, eq=False)
class Piece:
    """One line of a text, or a run of fragments, in axes that follow its reading direction."""

    text: str
    sources: tuple[Text, ...]
    left: float
    right: float
    middle: float
    half_height: float

    @property
    def source(self) -> Text:
        return self.sources[0]

    @property
    def size(self) -> float:
        return self.source.location.text_height

    @cached_property
    def terms(self) -> list[Term]:
        return [term for term in note_terms(self.text) if term not in (Mark.COMMA, Mark.STOP, Mark.CELL)]

    @cached_property
    def is_prose(self) -> bool:
        """It says more than a table's cell would, or it is a size."""
        is_size = any(
            (isinstance(a, Decimal) and is_payload(b)) or (a is Subject.DIAMETER and isinstance(b, Decimal))
            for a, b in pairwise(self.terms)
        )
        return Word.UNKNOWN in self.terms or is_aside(self.terms) or is_size

    @property
    def is_number(self) -> bool:
        return bool(self.terms) and all(isinstance(term, Decimal) for term in self.terms)

    @property
    def names_row(self) -> bool:
        """Or a column."""
        return bool(selectors(self.terms))

    @cached_property
    def can_belong(self) -> bool:
        is_row = bool(of_type(self.terms, Places) or of_type(self.terms, Bound)) and bool(of_type(self.terms, Value))
        is_caption = bool(of_type(self.terms, Process)) and Word.UNKNOWN not in self.terms
        return not self.is_prose or is_row or is_caption or has_cue(self.text) or has_box(self.text)


def pieces_of(texts: Iterable[Text], wording: Callable[[Text], str], rotation: float) -> list[Piece]:
    """Of texts that read in one direction."""
    axis = Axis.of(rotation)
    pieces: list[Piece] = []
    fragments: list[Piece] = []
    for text in texts:
        is_whole = "\n" in text.text or text.tag or text.in_table
        (pieces if is_whole else fragments).extend(_lines(text, wording(text), axis))
    alike: defaultdict[tuple[tuple[str, ...], str], list[Piece]] = defaultdict(list)
    for piece in _with_fractions(fragments):
        alike[piece.source.location.handles[1:], f"{piece.size:.2g}"].append(piece)
    lines = (line for group in alike.values() for line in _baselines(group))
    return pieces + [piece for line in lines for piece in _runs(line)]


def _with_fractions(pieces: list[Piece]) -> list[Piece]:
    """Russian notes set `IT14` over `2`. Some programs write `IT`, `14` and `2` as texts, and draw the slash."""
    for grade in [piece for piece in pieces if _NUMERATOR.search(piece.text)]:
        parts = [grade]
        if not grade.text[-1].isdigit():
            parts += [piece for piece in pieces if piece.text.isdigit() and _is_raised_after(piece, grade)][:1]
        top = parts[-1]
        under = (
            piece for piece in pieces if piece.text == "2" and _BASELINE < (top.middle - piece.middle) / top.size < 2.5
        )
        reach = top.right + _WIDEST_SPACE * top.size
        if half := next((piece for piece in under if grade.left < piece.right and piece.left < reach), None):
            text, parts = "".join(part.text for part in parts), [*parts, half]
            middle = grade.middle if top is not grade else (grade.middle + half.middle) / 2
            sources, right = tuple(part.source for part in parts), max(top.right, half.right)
            whole = replace(grade, text=f"{text}/2", sources=sources, middle=middle, right=right)
            pieces = [whole, *(piece for piece in pieces if piece not in parts)]
    return pieces


def _is_raised_after(piece: Piece, before: Piece) -> bool:
    is_next = before.left < piece.left < before.right + _WIDEST_SPACE * before.size
    return is_next and -_BASELINE < (piece.middle - before.middle) / before.size < 1.5


def _baselines(pieces: Iterable[Piece]) -> list[list[Piece]]:
    lines: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.middle):
        if not lines or piece.middle - lines[-1][0].middle > _BASELINE * piece.size:
            lines.append([])
        lines[-1].append(piece)
    return lines


def _runs(line: Iterable[Piece]) -> Iterator[Piece]:
    """SolidWorks and converters write a note as a text for each word or sign."""
    run, *rest = sorted(line, key=lambda piece: piece.left)
    for before, piece in pairwise([run, *rest]):
        seam = f"{run.text[-2:]}\n{piece.text}"
        # Widths are estimates, so fragments can seem to overlap.
        touches = (before.left + before.right) / 2 < piece.left < before.right + _WIDEST_SPACE * piece.size
        if touches and not (_TWO_CELLS.search(seam) or _are_two_cells(before, piece)):
            text = ("" if _ONE_NUMBER.search(seam) else " ").join((run.text, piece.text))
            run = replace(run, text=text, sources=run.sources + piece.sources, right=piece.right)
        else:
            yield run
            run = piece
    yield run


def _are_two_cells(before: Piece, piece: Piece) -> bool:
    """The heads of two columns, or a table's last head and the caption in the next cell of the title block."""
    is_range = len(of_type(before.terms, Bound)) == 2
    return (before.names_row and piece.names_row) or (is_range and piece.is_prose)


def _lines(text: Text, wording: str, axis: Axis) -> Iterator[Piece]:
    """A text has one box, so the place of each line is an estimate."""
    box = text.location
    left, middle = axis.along((box.x, box.y)) - box.width / 2, axis.across((box.x, box.y))
    lines = wording.split("\n")
    if len(lines) == 1 or _is_one_cell(lines):
        yield Piece(" ".join(lines), (text,), left, left + box.width, middle, box.height / 2)
        return
    pitch = max(box.height - box.text_height, box.text_height) / (len(lines) - 1)
    longest = max(1, *map(len, lines))
    for index, line in enumerate(lines):
        if line.strip():
            level = middle + pitch * ((len(lines) - 1) / 2 - index)
            yield Piece(line, (text,), left, left + box.width * len(line) / longest, level, box.text_height / 2)


def _is_one_cell(lines: Sequence[str]) -> bool:
    """A range that is set on several lines, as `over 6` above `up to 30`."""
    joined = " ".join(lines)
    if len(joined) > _LONGEST_CELL or "±" in joined:
        return False
    terms = [term for term in note_terms(joined) if not isinstance(term, Units)]
    return [isinstance(term, Bound) and term.is_upper for term in terms] == [False, True]
