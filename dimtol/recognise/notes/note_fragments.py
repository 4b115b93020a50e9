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
from dimtol.model.sheet import Text
from dimtol.notation.normalise import normalise
from dimtol.notation.notes.terms import Bound, Mark, Term, Value, note_terms
from dimtol.notation.notes.words import Places, Word
from dimtol.resolve.notes.note_statements import is_about_something, is_payload, of_type
from dimtol.resolve.notes.tick_boxes import has_box

_CUE = re.compile(
    r"toll?er|tolér|\btols?\b|unless|allgemein|freima|abweich|допус|откл|толер|odst[uo]p|одступ|desvio|afastam"
    r"|all dim|alle ma[sß]|toutes les [cd]|todas as [cdm]|все разм|[sv]{2}e (?:mj?ere|kote|dim)|所有尺寸|\b2768"
    r"|公差|偏差|許容|许容|공차|[.,][x×#]+(?![a-z\d])|[.,]0+ ?[=:]? ?±|(?:place|one|two) dec"
    r"|[IJ][TТ] ?1\d ?(?:/|$)|±\s*t ?[1-4]|DCTG"
    r"|(?:^|[a-zа-я][-\s/_]*)(?:2?2768|1804|1184|716[78]|13920|8062|22081|30893|25670|2102|04(?:05|19)|8015|4249|0024|14405)"
    r"|A1\.? ?4[12]0|Y ?14\.5",
    re.IGNORECASE,
)
"""Every note but a bare table holds one of these. It spares all other texts the parser."""
_PROSE = {Word.UNKNOWN, Word.OTHER_SUBJECT}
_CAPTION = re.compile(r"\(|(?:for|für|pour|para|для|za) ", re.IGNORECASE)
_NUMERATOR = re.compile(r"[IJ][TТ] ?1\d|t ?[1-4]")
_TWO_CELLS = re.compile(r"[\d°'\"]\n[\d±<>≤≥]")
_ONE_NUMBER = re.compile(r"\d\n[.,]\d*$|\d[.,]\n\d+$")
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
        return [term for term in note_terms(self.text) if term not in (Word.FILLER, Mark.COMMA, Mark.STOP)]

    @cached_property
    def is_prose(self) -> bool:
        """It says more than a table's cell would, or it is a size."""
        is_size = any(
            (isinstance(a, Decimal) and is_payload(b)) or (a is Subject.DIAMETER and isinstance(b, Decimal))
            for a, b in pairwise(self.terms)
        )
        return bool(_PROSE.intersection(of_type(self.terms, Word))) or is_size

    @property
    def is_number(self) -> bool:
        return bool(self.terms) and all(isinstance(term, Decimal) for term in self.terms)

    @property
    def names_row(self) -> bool:
        """Or a column."""
        return is_about_something(self.terms)

    @cached_property
    def can_belong(self) -> bool:
        is_row = bool(of_type(self.terms, Places) or of_type(self.terms, Bound)) and bool(of_type(self.terms, Value))
        is_caption = bool(of_type(self.terms, Process) and _CAPTION.match(self.text))
        return not self.is_prose or is_row or is_caption or has_cue(self.text) or has_box(self.text)


def has_cue(text: str) -> bool:
    return bool(_CUE.search(text if text.isascii() and "+" not in text else normalise(text)))


def pieces_of(texts: Iterable[Text], wording: Callable[[Text], str], rotation: float) -> list[Piece]:
    """Of texts that read in one direction."""
    axis = Axis.of(rotation)
    pieces: list[Piece] = []
    alike: defaultdict[tuple[tuple[str, ...], str], list[Piece]] = defaultdict(list)
    for text in texts:
        own = _lines(text, wording(text), axis)
        if "\n" in text.text or text.tag or text.in_table:
            pieces += own
        else:
            alike[text.location.handles[1:], f"{text.location.text_height:.2g}"] += own
    lines = (line for group in alike.values() for line in _baselines(_with_fractions(group)))
    return pieces + [piece for line in lines for piece in _runs(line)]


def _with_fractions(pieces: list[Piece]) -> list[Piece]:
    """Russian notes set `IT14` over `2`, and some programs write the two as texts of their own."""
    for grade in [piece for piece in pieces if _NUMERATOR.fullmatch(piece.text)]:
        under = (piece for piece in pieces if piece.text == "2" and 0 < grade.middle - piece.middle < 2.5 * grade.size)
        if half := next((piece for piece in under if grade.left < piece.right and piece.left < grade.right), None):
            middle, sources = (grade.middle + half.middle) / 2, grade.sources + half.sources
            whole = replace(grade, text=f"{grade.text}/2", sources=sources, middle=middle)
            pieces = [whole, *(piece for piece in pieces if piece not in (grade, half))]
    return pieces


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
        if touches and not (_TWO_CELLS.search(seam) or (before.names_row and piece.names_row)):
            text = ("" if _ONE_NUMBER.search(seam) else " ").join((run.text, piece.text))
            run = replace(run, text=text, sources=run.sources + piece.sources, right=piece.right)
        else:
            yield run
            run = piece
    yield run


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


_ONE_CELL = re.compile(r"[^\d±]{0,12}\d[\d.,]*[^\d±]{1,22}\d[\d.,]*[^\d±]{0,4}")


def _is_one_cell(lines: Sequence[str]) -> bool:
    """A range that is set on several lines, as `over 6` above `up to 30`."""
    joined = " ".join(lines)
    if not _ONE_CELL.fullmatch(joined):
        return False
    terms = [term for term in note_terms(joined) if term is not Word.FILLER]
    return [isinstance(term, Bound) and term.is_upper for term in terms] == [False, True]
