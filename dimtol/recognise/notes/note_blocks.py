"""Gathers the texts that belong to one note into rows of cells."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice

from dimtol.model.sheet import Text
from dimtol.notation.notes.note_lexer import meanings_in
from dimtol.notation.notes.note_parser import note_terms
from dimtol.notation.notes.terms import (
    Bound,
    Citation,
    ClassName,
    Mark,
    Term,
    Value,
    Word,
    WrittenGrade,
    is_aside,
    is_payload,
    of_type,
)
from dimtol.recognise.notes.note_cues import has_cue
from dimtol.recognise.notes.note_fragments import Piece, pieces_of
from dimtol.resolve.notes.statement_sorting import FEWEST_ROWS_WITHOUT_HEADING
from dimtol.standards.general_systems import BY_DESIGNATION, EDGE_STANDARDS, ISO_22081

_EDGE_NUMBERS = [name.rpartition(" ")[2] for name in EDGE_STANDARDS]
_SHORTEST_CAPTION = 8  # in bytes, so that three Chinese characters are enough
_MOST_LONE_VALUES = 8  # more are the deviations of exploded dimensions, or a table
_LONGEST_RANGE = 40  # in characters

# Lengths are in text heights.
_ROW_REACH = 12.0  # the cells of a table can be much wider than their texts
_FILL_IN_REACH = 4.0  # from a ± or a standard's name to what was filled in after it
_LINE_REACH = 3.2
_INDENT = 2.0
_LEVEL = 0.6  # between the middles of texts in one row
_HEIGHT_RATIO = 2.2
_FIELD_RATIO = 3.5  # of an attribute to its caption
_MOST_PIECES = 1000  # no note has as many: beyond that, it has run into a table of something else


def blocks(texts: Sequence[Text], wording: Callable[[Text], str]) -> Iterator[list[list[Piece]]]:
    """Each block has its rows from the top down, and each row its pieces from left to right."""
    seeds = [text for text in texts if has_cue(text.text)] + _bare_table_seeds(texts) + _unknown_captions(texts)
    wanted = {_plane(seed) for seed in seeds}
    by_plane: defaultdict[tuple[str, int], list[Text]] = defaultdict(list)
    for text in texts if seeds else ():
        if (plane := _plane(text)) in wanted:
            by_plane[plane].append(text)
    pages = {plane: _Page(pieces_of(found, wording, plane[1])) for plane, found in by_plane.items()}
    has_edges = bool(seeds) and any(number in text.text for text in texts for number in _EDGE_NUMBERS)
    for seed in seeds:
        if members := pages[_plane(seed)].gather(seed):
            yield list(_rows(_without_edge_values(members, has_edges)))


def _bare_table_seeds(texts: Sequence[Text]) -> list[Text]:
    """A table of ranges can have no heading, or one in a language that dimtol does not know."""
    if sum(text.text.count("±") for text in texts) < FEWEST_ROWS_WITHOUT_HEADING:
        return []
    return [text for text in texts if len(text.text) < _LONGEST_RANGE and _is_range(text.text)]


def _unknown_captions(texts: Sequence[Text]) -> list[Text]:
    """Words that dimtol does not know, before or above a ± that stands alone, may be a general tolerance's caption."""
    values = [text.location for text in texts if text.text.startswith("±") and _are_values(note_terms(text.text))]
    captions: list[Text] = []
    for value in values if len(values) <= _MOST_LONE_VALUES else ():
        near = []
        for text in texts:
            along, across = (
                offset / (value.text_height or 1) for offset in value.offset((text.location.x, text.location.y))
            )
            gap = abs(along) - (value.width + text.location.width) / 2 / (value.text_height or 1)
            is_before = along < 0 and abs(across) < _LEVEL and gap < _ROW_REACH
            is_above = _LEVEL < across < _LINE_REACH and gap < 0
            if (is_before or is_above) and text.location.layout == value.layout and text.location is not value:
                near.append(text)
        if all(set(note_terms(text.text)) <= {Word.UNKNOWN, Mark.STOP} for text in near):
            captions += (text for text in near if len(text.text.encode()) >= _SHORTEST_CAPTION)
    return captions


def _are_values(terms: Sequence[Term]) -> bool:
    return bool(terms) and all(isinstance(term, Value) and term.signed for term in terms)


def _without_edge_values(members: Sequence[Piece], has_edges: bool) -> list[Piece]:
    """The cell beside a standard often holds the values for edges to ISO 13715. No label leads up to those."""
    systems = {
        piece: BY_DESIGNATION.get(one.designation) for piece in members for one in of_type(piece.terms, Citation)
    }
    standards = [piece for piece, system in systems.items() if system not in (None, ISO_22081)]
    if not standards or any(of_type(piece.terms, Bound) for piece in members):
        return list(members)

    def is_for_edges(value: Piece) -> bool:
        row = [piece for piece in members if piece is not value and _level(piece, value)]
        if not _are_values(value.terms) or "\n" in value.source.text or any(piece.names_row for piece in row):
            return False
        is_uneven = any(one.upper != -one.lower for one in of_type(value.terms, Value))
        return has_edges or is_uneven or any(piece in standards for piece in row)

    return [piece for piece in members if not is_for_edges(piece)]


def _is_range(text: str) -> bool:
    if not any(map(str.isdigit, text)):
        return "over" in meanings_in(text) and note_terms(text) == (Word.LARGER,)
    return not text.replace(".", "").isdigit() and len(of_type(note_terms(text), Bound)) == 2


def _is_class_tag(tag: str) -> bool:
    return "2768" in tag or bool(meanings_in(tag) & {"tolerance", "general_tolerance", "class"})


def _plane(text: Text) -> tuple[str, int]:
    return text.location.layout, round(text.location.rotation) % 360


class _Page:
    """The texts of one layout that read in one direction."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = sorted(pieces, key=lambda piece: piece.middle)
        self._of_text: defaultdict[Text, list[Piece]] = defaultdict(list)
        for piece in pieces:
            for source in piece.sources:
                self._of_text[source].append(piece)
        self._middles = [piece.middle for piece in self._pieces]
        self._gathered: set[Piece] = set()

    def gather(self, seed: Text) -> list[Piece]:
        """Spreads from the seed over all that can belong to a note. Nothing is gathered twice."""
        members = [piece for piece in self._of_text[seed] if piece not in self._gathered]
        self._gathered.update(members)
        for piece in islice(members, _MOST_PIECES):
            for other in self._linked(piece) if piece.can_belong or seed in piece.sources else ():
                if other not in self._gathered:
                    self._gathered.add(other)
                    members.append(other)
        return members

    def _linked(self, piece: Piece) -> Iterator[Piece]:
        yield from self._of_text[piece.source]
        reach = piece.half_height + (_LINE_REACH + _FIELD_RATIO) * piece.size
        band = self._pieces[
            bisect_left(self._middles, piece.middle - reach) : bisect_right(self._middles, piece.middle + reach)
        ]
        start, end = piece.left - _ROW_REACH * piece.size, piece.right + _ROW_REACH * piece.size
        near = [other for other in band if other.right > start and other.left < end and _alike(piece, other)]
        beside = [other for other in near if other.source is not piece.source and _level(piece, other)]
        left = max((other for other in beside if other.left < piece.left), key=lambda p: p.right, default=None)
        right = min((other for other in beside if other.left >= piece.left), key=lambda p: p.left, default=None)
        # What stands before a value is its label, whatever it says.
        if left and _reads_on(left, piece):
            yield left
        if right and _reads_on(piece, right) and right.can_belong:
            yield right
        yield from (other for other in near if _stacked(piece, other) and other.can_belong)


def _gap(a: Piece, b: Piece) -> float:
    return max(a.left - b.right, b.left - a.right)


def _alike(a: Piece, b: Piece) -> bool:
    small, large = (a, b) if a.size < b.size else (b, a)
    return large.size <= (_FIELD_RATIO if large.source.tag else _HEIGHT_RATIO) * small.size


def _level(a: Piece, b: Piece) -> bool:
    return abs(a.middle - b.middle) < _LEVEL * max(a.size, b.size)


def _stacked(a: Piece, b: Piece) -> bool:
    space = abs(a.middle - b.middle) - a.half_height - b.half_height
    return not _level(a, b) and space < _LINE_REACH * a.size and _gap(a, b) < _INDENT * a.size


def _reads_on(left: Piece, right: Piece) -> bool:
    """Whether two neighbours in a row are read together."""
    first, last = next(iter(right.terms), None), next(reversed(left.terms), None)
    is_close = _gap(left, right) < _FILL_IN_REACH * right.size
    if right.is_number or (isinstance(first, ClassName) and len(first.name) == 1 and first.name.isupper()):
        # A number or a capital in the next cell of a title block is a sheet's number, size or revision.
        if last is Mark.BLANK or isinstance(last, Citation):
            return is_close or (_is_class_tag(right.source.tag) and not right.is_number)
        return not left.is_prose and not isinstance(last, Value)
    if isinstance(last, Value) and right.terms == [Word.SIZE]:
        return False  # the caption of the sheet's size
    if left.is_number:
        return first is None or isinstance(first, Bound | Decimal) or is_payload(first)
    if left.is_prose and not has_cue(left.text):
        return first is not None and (is_payload(first) or (isinstance(first, Bound) and is_close))
    return not right.is_prose or (is_close and last is not None and not is_payload(last))


def _fields(members: Sequence[Piece]) -> dict[Piece, Piece]:
    """A title block's captions `General tolerance`, each with the lone value that is filled in under it."""
    values = [piece for piece in members if len(piece.terms) == 1 and isinstance(piece.terms[0], Value | WrittenGrade)]
    labels = (piece for piece in members if piece.names_row or is_aside(piece.terms))
    if len(values) != 1 or any(_level(label, values[0]) for label in labels):
        return {}
    captions = (piece for piece in members if set(piece.terms) - {Word.SIZE} == {Word.GENERAL, Word.TOLERANCE})
    above = [piece for piece in captions if piece.middle > values[0].middle and _stacked(piece, values[0])]
    return dict.fromkeys(above[:1], values[0])


def _rows(members: Sequence[Piece]) -> Iterator[list[Piece]]:
    fields = _fields(members)
    levels: list[list[Piece]] = []
    for piece in sorted(members, key=lambda piece: -piece.middle):
        if piece in fields.values():
            continue
        if levels and _level(levels[-1][0], piece) and all(other.source is not piece.source for other in levels[-1]):
            levels[-1].append(piece)
        else:
            levels.append([piece])
    for level in levels:
        row: list[Piece] = []
        for piece in sorted(level, key=lambda piece: piece.left):
            if row and not _reads_on(row[-1], piece):
                yield row
                row = []
            row += [piece, fields[piece]] if piece in fields else [piece]
        yield row
