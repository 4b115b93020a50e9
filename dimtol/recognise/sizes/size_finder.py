"""Finds the sizes on a sheet, in its dimensions and its loose texts."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import partial

from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Surroundings
from dimtol.model.drawing import Unread
from dimtol.model.errors import NotationError
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Sheet, Text, Units
from dimtol.model.size import Size
from dimtol.recognise.frames.frame_finder import boxed_sizes
from dimtol.recognise.ledger import Ledger
from dimtol.recognise.sizes.exploded_ordinates import Number, find_ordinates
from dimtol.recognise.sizes.fragment_joining import Candidate, dimension_in, is_tolerance, join_fragments, lone
from dimtol.recognise.sizes.pointers import Pointers, led_by
from dimtol.recognise.sizes.size_evidence import (
    Needs,
    could_be_size,
    is_bare,
    like_dimensions,
    needs,
    needs_when_unread,
)
from dimtol.recognise.sizes.text_neighbours import gap_between, is_level, neighbours, same_height
from dimtol.resolve.mating_sizes import pair_mating
from dimtol.resolve.size_limits import resolve_sizes

_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"\d*[.,]\d+|\d+")
_ORDINATE = re.compile(r"-?(?:\d{0,6}[.,])?\d{1,6}")
_SMALL_NUMBER = re.compile(r"\d?[.,]\d+|[1-5]")
_COUNT = re.compile(r"\d+ ?[xX×-] ?\D?")
# In a table drawing, L1 and ØD2 stand for the sizes in its table. R2, C1, G1, M3 and t2 are sizes.
_VARIABLE = re.compile(r"Ø? ?(?:[ABDEFHKPWXYZabdefhw][1-4]|[Ll][1-9])")
# In text heights.
_SIGN_GAP = (0.7, 3.0)  # between a size and its tolerance, where the sign between them is no text
_STRAY_REACH = 2.5  # within which a deviation that has joined nothing is still meant for a size
_OVER_BLANK = 2.0  # within which a text stands in for a dimension's own


def read_sizes(
    sheet: Sheet, linework: Linework, units: Units, taken: Set[Text]
) -> tuple[tuple[Size, ...], tuple[Unread, ...]]:
    """Every size, and what looks like one and cannot be read. `taken` are the texts that are something else."""
    surroundings = Surroundings(sheet, linework)
    candidates = _candidates(sheet, surroundings, taken)
    reader = _Reader(sheet, surroundings, units, [found for found in candidates if not dimension_in(found)])
    for candidate in candidates:
        if dimension := dimension_in(candidate):
            reader.read_dimension(candidate, dimension)
        else:
            reader.read_loose(candidate)
    for text in boxed_sizes(sheet):
        reader.read(f"[{text.text}]", text.location)
    reader.report_strays()
    return pair_mating(reader.sizes), tuple(reader.unread)


def find_sizes(
    sheet: Sheet, linework: Linework, units: Units, ledger: Ledger
) -> tuple[tuple[Size, ...], tuple[Unread, ...]]:
    """Return every size, and what looks like one and cannot be read. Each text that is looked at enters the ledger."""
    sizes, unread = read_sizes(sheet, linework, units, ledger.taken)
    found: list[Size | Unread] = [*sizes, *unread]
    handles = {handle for item in found for handle in item.location.handles}
    written: list[Text | Dimension] = [*sheet.texts, *sheet.dimensions]
    ledger.take((item for item in written if handles.issuperset(item.location.handles)), "part of a size")
    return sizes, unread


def _candidates(sheet: Sheet, surroundings: Surroundings, taken: Set[Text]) -> list[Candidate]:
    texts = list(_once(text for text in sheet.texts if text not in taken))
    dimensions = [dimension for dimension in sheet.dimensions if _DIGIT.search(dimension.text + dimension.rebuilt_text)]
    loose = _with_drawn_signs([text for text in texts if not text.in_table], surroundings)
    cells = [lone(text) for text in texts if text.in_table and _DIGIT.search(text.text)]
    joined = join_fragments([*dimensions, *loose])
    return [*(found for found in joined if dimension_in(found) or _DIGIT.search(found.text)), *cells]


def _once(texts: Iterable[Text]) -> Iterator[Text]:
    """A text that was pasted over itself prints as one."""
    seen = set()
    for text in texts:
        place = text.location
        key = text.text, place.layout, round(place.x, 4), round(place.y, 4), round(place.rotation)
        if key not in seen:
            seen.add(key)
            yield text


def _with_drawn_signs(texts: list[Text], surroundings: Surroundings) -> list[Text]:
    """With ± before each tolerance that has it as line work."""
    numbers = [text for text in texts if _NUMBER.fullmatch(text.text)]
    small = [text for text in numbers if _SMALL_NUMBER.fullmatch(text.text)]
    signed = {}
    for index, other in neighbours(
        [text.location for text in small], [text.location for text in numbers], _SIGN_GAP[1]
    ):
        tolerance, size = small[index], numbers[other].location
        follows = is_level(size, tolerance.location) and gap_between(size, tolerance.location) > _SIGN_GAP[0]
        if follows and (place := Pointers(tolerance.location, surroundings).with_plus_minus()):
            signed[tolerance] = replace(tolerance, text=f"±{tolerance.text}", location=place)
    return [signed.get(text, text) for text in texts]


def _place(candidate: Candidate) -> Location:
    """With the handles of the dimension, or else of the text that holds the size's number, first."""
    if len(candidate.parts) == 1:
        return candidate.location
    numbers = [part for part in candidate.parts if _DIGIT.search(part.text) and not _COUNT.fullmatch(part.text)]
    main = dimension_in(candidate) or (numbers or candidate.parts)[0]
    return main.location.joined(*(part.location for part in candidate.parts if part is not main))


def _is_variable(text: str, dimension: Dimension) -> bool:
    return bool(_VARIABLE.fullmatch(text)) and round(dimension.measurement or 0) != int(text[-1])


def _number(candidate: Candidate) -> Number:
    text = candidate.text.replace(",", ".")
    return Number(float(text), 10.0 ** -len(text.partition(".")[2]), candidate.location)


def _distance(place: Location, size: Size) -> float:
    return math.hypot(*place.offset((size.location.x, size.location.y)))


class _Reader:
    def __init__(self, sheet: Sheet, surroundings: Surroundings, units: Units, loose: Sequence[Candidate]) -> None:
        self.surroundings = surroundings
        self.units = units
        self.sizes: list[Size] = []
        self.unread: list[Unread] = []
        self.strays: list[Candidate] = []
        self.possible = {found for found in loose if is_bare(found.text) or could_be_size(found.text)}
        places = [found.location for found in loose if found in self.possible]
        self.led = led_by(sheet.leaders, places)
        # Drafters blank a dimension's text and write their own over it.
        blank = [dimension.location for dimension in sheet.dimensions if not dimension.text]
        self.over_blank = {places[index] for index, _ in neighbours(places, blank, _OVER_BLANK)}
        self.like_dimensions = like_dimensions(self.possible, sheet.dimensions)
        numbers = [found for found in loose if _ORDINATE.fullmatch(found.text)]
        lettered = like_dimensions(numbers, sheet.dimensions)
        self.ordinates = set(find_ordinates((_number(n) for n in numbers if n in lettered), surroundings.linework))

    def read(self, text: str, place: Location, dimension: Dimension | None = None) -> None:
        try:
            self.sizes += resolve_sizes(text, self.units, place, dimension)
        except NotationError as error:
            self.unread.append(Unread(error.text, error.reason, place, error.position))

    def read_dimension(self, candidate: Candidate, dimension: Dimension) -> None:
        if dimension.rebuilt_text:
            reason = f'the dimension is typed as "{dimension.rebuilt_text}", and programs differ in which they show'
            self.unread.append(Unread(dimension.text, reason, dimension.location))
        elif not _is_variable(candidate.text, dimension):
            self.read(candidate.text, _place(candidate), dimension)

    def read_loose(self, candidate: Candidate) -> None:
        text = candidate.text
        if candidate.location in self.ordinates:
            self.read(text, _place(candidate))
        elif is_tolerance(text):
            self.strays.append(candidate)
        elif candidate in self.possible:
            pointers = Pointers(candidate.location, self.surroundings)
            if not is_bare(text):
                self._read_worded(candidate, pointers)
            elif self._has(Needs.DIMENSION_LINE, candidate, pointers):
                self._read_bare(text, _place(candidate), pointers)

    def _read_bare(self, text: str, place: Location, pointers: Pointers) -> None:
        if pointers.on_dimension_arc:
            self.unread.append(Unread(text, "it stands on an arc, but has neither ° nor ⌒ as text", place))
        else:
            self.read(f"[{text}]" if pointers.boxed else text, place)

    def _read_worded(self, candidate: Candidate, pointers: Pointers) -> None:
        text, place = candidate.text, _place(candidate)
        try:
            sizes = resolve_sizes(text, self.units, place)
        except NotationError as error:
            if self._has(needs_when_unread(text), candidate, pointers):
                self.unread.append(Unread(error.text, error.reason, place, error.position))
        else:
            if self._has(needs(text, sizes, len(candidate.parts) == 1), candidate, pointers):
                self.sizes += sizes

    def _has(self, needed: Needs | None, candidate: Candidate, pointers: Pointers) -> bool:
        """Line work is costly to decode, so it is asked last."""
        if needed is Needs.NOTHING:
            return True
        if needed is None or any(isinstance(part, Text) and part.in_table for part in candidate.parts):
            return False
        if candidate.location in self.over_blank:
            return True
        if needed is Needs.DIMENSION_LINE:
            return candidate in self.like_dimensions and pointers.on_dimension_line
        if candidate.location in self.led or (needed is Needs.OPEN_SPACE and not pointers.in_row):
            return True
        return pointers.on_leader or pointers.on_dimension_line

    def report_strays(self) -> None:
        """A deviation that stands by a size and has joined none leaves that size's limits in doubt."""
        near = neighbours(
            [size.location for size in self.sizes], [stray.location for stray in self.strays], _STRAY_REACH
        )
        closest: dict[Candidate, Size] = {}
        for index, other in near:
            size, stray = self.sizes[index], self.strays[other]
            closest[stray] = min(closest.get(stray, size), size, key=partial(_distance, stray.location))
        for stray, size in closest.items():
            # A negative number in a size's own lettering is an ordinate.
            if not (stray.text[0] == "-" and same_height(stray.location, size.location)):
                reason = f"it stands near {size.text} but not in line with it; move it right behind its size"
                handles = (*stray.location.handles, *size.location.handles)
                self.unread.append(Unread(stray.text, reason, replace(stray.location, handles=handles)))
