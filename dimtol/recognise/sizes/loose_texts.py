"""Judges each loose text by what it says, by what points at it, and by the rest of the sheet."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.drawing import Unread
from dimtol.model.errors import NotationError
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.sheet import Sheet, Text, Units
from dimtol.notation.sizes.size_parser import designation_in
from dimtol.notation.words import glossary
from dimtol.recognise.ledger import has_digit
from dimtol.recognise.other_trades import CHAINAGE, shows_other_trade
from dimtol.recognise.sizes import enclosures, size_evidence
from dimtol.recognise.sizes.drawn_signs import has_degree_sign
from dimtol.recognise.sizes.exploded_ordinates import find_ordinates
from dimtol.recognise.sizes.fragment_joining import Candidate, is_tolerance, place_of
from dimtol.recognise.sizes.leader_ends import led_by
from dimtol.recognise.sizes.look_alikes import (
    Reason,
    among_labels,
    item_runs,
    label_runs,
    look_alike,
    names_bought_part,
)
from dimtol.recognise.sizes.pointers import DimensionLine, Pointers
from dimtol.recognise.sizes.size_evidence import Needs
from dimtol.recognise.sizes.terminators import Form
from dimtol.recognise.sizes.text_neighbours import neighbours
from dimtol.recognise.sizes.verdicts import Read, Verdict, as_requirement, not_understood, reconsidered
from dimtol.resolve.size_limits import resolve_sizes

# In text heights.
_OVER_BLANK = 2.0  # within which a text stands in for a dimension's own
_WIDEST_WELD_SIGN = 4.0  # a double fillet and the fork after it look like two arrowheads
_TEXTURE_LEG = 3.0  # a leader is longer than the leg of a surface texture's symbol
_AT_FRAME = 1.5  # within which a text shares a frame's leader

_WORDS_OF_A_NOTE = 3
_LONGEST_WELD_TEXT = 14
_NEVER_ASKED = (Reason.CHAINAGE, Reason.DATE, Reason.LEVEL, Reason.VIEW)  # of the part, even at a leader


def judge_loose(
    loose: Sequence[Candidate], sheet: Sheet, surroundings: Surroundings, units: Units, frames: Sequence[Frame]
) -> dict[Candidate, Verdict]:
    judge = _Judge(loose, sheet, surroundings, units, frames)
    return reconsidered({candidate: judge.verdict(candidate) for candidate in loose}, len(sheet.dimensions))


class _Judge:
    """Line work is costly to decode, so it is asked last."""

    def __init__(
        self,
        loose: Sequence[Candidate],
        sheet: Sheet,
        surroundings: Surroundings,
        units: Units,
        frames: Sequence[Frame],
    ) -> None:
        self._loose, self._sheet, self._surroundings, self._units = loose, sheet, surroundings, units
        self._labels = set(label_runs(loose))
        self._items = set(item_runs(loose, sheet.dimensions))
        self._among_labels = set(among_labels(loose))
        self._led = led_by(sheet, loose)
        self._at_frames = _near(loose, [frame.location for frame in frames], _AT_FRAME)
        # Drafters blank a dimension's text and write their own over it.
        self._over_blank = _near(loose, [each.location for each in sheet.dimensions if not each.text], _OVER_BLANK)
        self._like_dimensions = size_evidence.like_dimensions(loose, sheet.dimensions)
        self._has_frames = bool(frames)

    @cached_property
    def _is_other_trade(self) -> bool:
        texts = {item.text for items in (self._sheet.dimensions, self._loose) for item in items}
        return not self._has_frames and shows_other_trade(self._sheet, sum(map(_shows_machining, texts)))

    @cached_property
    def _ordinates(self) -> set[Candidate]:
        """The distances under a road's long section are to scale as well."""
        numbers = [found for found in self._loose if found in self._like_dimensions and found not in self._items]
        return set() if self._is_other_trade else set(find_ordinates(numbers, self._surroundings))

    def verdict(self, found: Candidate) -> Verdict:
        text, pointers = found.text, Pointers(found.location, self._surroundings)
        if not has_digit(text):
            return Reason.TYPED_FRAME
        if found in self._labels:
            return Reason.LABEL
        if found in self._items:
            return Reason.ITEM
        if found in self._ordinates:
            return self._parsed(text, found, pointers)
        if size_evidence.is_bare(text) and text.strip(".,0"):
            return self._bare(found, pointers)
        reason = look_alike(text)
        if self._is_other_trade and not _shows_machining(text):
            return reason or (Reason.CHAINAGE if CHAINAGE.search(text) else Reason.OTHER_TRADE)
        if size_evidence.is_bare(text) and found not in self._over_blank:
            return Reason.LONE_NUMBER
        if reason not in (Reason.CHAINAGE, Reason.LEVEL) and is_tolerance(text):
            if found in self._among_labels:
                return Reason.LABEL
            if _in_table_entity(found) or (enclosures.has_row_mates(pointers) and enclosures.is_in_cell(pointers)):
                return Reason.TABLE
            return not_understood(found) if self._is_pointed(found, pointers, surely=True) else Reason.LONE_DEVIATION
        reason = reason or (Reason.NOTE if size_evidence.is_prose(text) else None)
        if reason is None:
            return self._worded(found, pointers)
        return reason if reason in _NEVER_ASKED else self._known(found, pointers, reason)

    def _bare(self, found: Candidate, pointers: Pointers) -> Verdict:
        text = found.text
        if _in_table_entity(found):
            return Reason.TABLE
        if found in self._over_blank:
            return self._parsed(text, found, pointers)
        if text.isdecimal() and enclosures.is_in_balloon(pointers):
            return Reason.ITEM
        if found in self._led and enclosures.is_in_weld_symbol(pointers):
            return Reason.WELD
        if (line := self._dimension_line(found, pointers)) and line.curved and not has_degree_sign(pointers):
            return Unread(text, "it stands on an arc, but has neither ° nor ⌒ as text", place_of(found))
        if line:
            text += "°" * line.curved
            return self._parsed(f"[{text}]" if enclosures.is_boxed(pointers) else text, found, pointers, line)
        if enclosures.is_in_weld_symbol(pointers):
            return Reason.WELD
        is_led = (
            found in self._led
            or bool(pointers.tips)
            or (pointers.on_shelf(_TEXTURE_LEG) and not enclosures.is_in_row(pointers))
        )
        if is_led and text.strip("()").isdecimal():
            return Reason.ITEM
        if is_led and not self._is_other_trade:
            return not_understood(found)
        return Reason.TABLE if enclosures.is_in_row(pointers) else Reason.LONE_NUMBER

    def _dimension_line(self, found: Candidate, pointers: Pointers) -> DimensionLine | None:
        """Arrowheads on extension lines are proof. Anything less can be chance, and needs the right lettering."""
        line, is_alike = pointers.dimension_line, found in self._like_dimensions
        if line is None:
            is_small = found.text.isdecimal() and len(found.text) == 1
            line = None if is_small or found in self._led else pointers.half_dimension_line
            return line if line and pointers.is_on_extension_line(line.ends[0]) else None
        arrows = [end for end in line.ends if end.form is Form.ARROW]
        if len(arrows) == 2 and all(line.curved or pointers.crossing(end.at, end.direction) for end in arrows):
            return line
        is_short = line.course.length < _WIDEST_WELD_SIGN
        return None if not is_alike or line.hangs or (is_short and enclosures.is_in_weld_symbol(pointers)) else line

    def _worded(self, found: Candidate, pointers: Pointers) -> Verdict:
        text = found.text
        if _may_be_weld_text(text) and found in self._led and enclosures.is_in_weld_symbol(pointers):
            return Reason.WELD
        is_pointed = self._is_pointed(found, pointers, surely=True)
        if not (is_pointed or size_evidence.has_sign_of_size(text) or self._is_pointed(found, pointers)):
            return self._unpointed(found, pointers, Reason.NAME)
        line = self._dimension_line(found, pointers) if is_pointed else None
        if not line and found in self._among_labels and not pointers.shows_round_or_bevel():
            return Reason.LABEL
        if not line and _may_be_weld_text(text) and enclosures.is_in_weld_symbol(pointers):
            return Reason.WELD
        read = self._parsed(text, found, pointers)
        if isinstance(read, Unread) and not size_evidence.looks_toleranced(text) and _is_designation(found, pointers):
            return as_requirement(found)
        if isinstance(read, Unread):
            needed = size_evidence.needs_when_unread(text)
        else:
            needed = size_evidence.needs(text, read.sizes, len(found.parts) == 1)
        is_sure = isinstance(read, Read) and all(size.sure for size in read.sizes)
        if names_bought_part(text) and not (is_pointed and (is_sure or size_evidence.looks_toleranced(text))):
            return as_requirement(found) if is_pointed else Reason.BOUGHT_PART
        if isinstance(read, Read) and self._has(needed, found, pointers):
            is_unpointed = needed is Needs.OPEN_SPACE and not is_pointed and not read.sizes[0].callout.toleranced
            return read._replace(line=line, is_unpointed=is_unpointed)
        if isinstance(read, Unread) and size_evidence.looks_toleranced(text) and self._has(needed, found, pointers):
            return read
        if not is_pointed:
            return self._unpointed(found, pointers, Reason.UNPOINTED if is_sure else Reason.NAME)
        if size_evidence.word_count(text) > _WORDS_OF_A_NOTE and not size_evidence.has_sign_of_size(text):
            return as_requirement(found)
        return read if isinstance(read, Unread) and size_evidence.has_sign_of_size(text) else not_understood(found)

    def _known(self, found: Candidate, pointers: Pointers, reason: Reason) -> Verdict:
        """What a leader points at is asked of the part, even where it is no size. So is a designation anywhere."""
        may_have_sizes = reason in (Reason.STANDARD, Reason.NOTE)
        if not self._is_pointed(found, pointers, surely=True):
            return as_requirement(found) if may_have_sizes and _is_designation(found, pointers) else reason
        read = self._parsed(found.text, found, pointers)
        if isinstance(read, Read) and reason is not Reason.BOUGHT_PART:
            # The 58 of `3 ±0.1 WIDE, 58 HRC` stays in the note; that of `58±2 HRC` passes for a size.
            own = [size for size in read.sizes if may_have_sizes or has_digit(size.note)]
            if any(size.sure or size.callout.toleranced for size in own):
                return read._replace(line=self._dimension_line(found, pointers))
        is_lost = may_have_sizes and size_evidence.looks_toleranced(found.text) and not designation_in(found.text)
        return not_understood(found) if is_lost else as_requirement(found)

    def _parsed(
        self, text: str, found: Candidate, pointers: Pointers, line: DimensionLine | None = None
    ) -> Read | Unread:
        place = place_of(found)
        try:
            return Read(resolve_sizes(text, self._units, place), pointers, line)
        except NotationError as error:
            return Unread(error.text, error.reason, place, error.position)

    def _is_pointed(self, found: Candidate, pointers: Pointers, *, surely: bool = False) -> bool:
        """Unless it must be sure, a shelf under a further line and a frame's leader count too."""
        if _in_table_entity(found):
            return False
        if found in self._led or found in self._over_blank:
            return True
        if not size_evidence.may_be_callout(found.text) and enclosures.is_in_ruled_row(pointers):
            return False
        if pointers.tips or self._dimension_line(found, pointers):
            return True
        if surely:  # A leader into a face has a dot or nothing for an arrowhead.
            return pointers.on_shelf() and not enclosures.is_in_row(pointers)
        return found in self._at_frames or pointers.on_shelf()

    def _has(self, needed: Needs, found: Candidate, pointers: Pointers) -> bool:
        if needed is Needs.NOTHING:
            return True
        if _in_table_entity(found):
            return False
        if needed is Needs.DIMENSION_LINE:
            return found in self._over_blank or self._dimension_line(found, pointers) is not None
        if needed is Needs.POINTER or self._is_pointed(found, pointers):
            return self._is_pointed(found, pointers)
        is_plate = size_evidence.is_thickness(found.text) and not enclosures.has_row_mates(pointers)
        return is_plate or not enclosures.is_in_row(pointers)

    def _unpointed(self, found: Candidate, pointers: Pointers, reason: Reason) -> Verdict:
        if _in_table_entity(found) or enclosures.is_in_row(pointers):
            return Reason.TABLE
        if _is_designation(found, pointers):
            return as_requirement(found)
        return Reason.NOTE if size_evidence.word_count(found.text) > _WORDS_OF_A_NOTE else reason


def _near(loose: Sequence[Candidate], places: Iterable[Location], reach: float) -> set[Candidate]:
    return {loose[index] for index, _ in neighbours([found.location for found in loose], list(places), reach)}


def _is_designation(found: Candidate, pointers: Pointers) -> bool:
    """Of an undercut, a centre hole or the like. In a table it is one of many data."""
    is_named = any(word.meanings & {"designation", "standard"} for word in glossary("sizes").scan(found.text))
    is_in_table = _in_table_entity(found) or (is_named and enclosures.is_in_row(pointers) and not pointers.tips)
    return is_named and not is_in_table and bool(designation_in(found.text))


def _shows_machining(text: str) -> bool:
    is_exact = size_evidence.looks_toleranced(text) or text.endswith(("x45°", "×45°"))
    return is_exact and not look_alike(text) and not CHAINAGE.search(text)


def _in_table_entity(found: Candidate) -> bool:
    return any(isinstance(part, Text) and part.in_table for part in found.parts)


def _may_be_weld_text(text: str) -> bool:
    """`45°`, `a5`, `z6`, `3×50 (100)`."""
    rest = text[1:] if text[0] in "azsk" else text
    return (
        len(text) <= _LONGEST_WELD_TEXT
        and "45°" not in text[2:]
        and all(sign in "0123456789.,°xX×-/() " for sign in rest)
    )
