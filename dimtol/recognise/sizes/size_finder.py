"""Finds the sizes on a sheet, in its dimensions and its loose texts, and enters every text in the ledger."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.drawing import FitRow, PassedOver, Unread
from dimtol.model.errors import NotationError
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement
from dimtol.model.sheet import Dimension, Sheet, Text, Units
from dimtol.model.size import Size
from dimtol.recognise.frames.frame_finder import boxed_sizes
from dimtol.recognise.ledger import Ledger, has_digit
from dimtol.recognise.parts_lists import find_parts_lists
from dimtol.recognise.sizes.drawn_signs import with_drawn_signs
from dimtol.recognise.sizes.exploded_dimensions import with_dimensions
from dimtol.recognise.sizes.fits_tables import TableRow, find_fit_rows
from dimtol.recognise.sizes.fragment_joining import Candidate, dimension_in, join_fragments, lone, place_of
from dimtol.recognise.sizes.frame_counts import with_frame_counts
from dimtol.recognise.sizes.look_alikes import Reason
from dimtol.recognise.sizes.loose_texts import judge_loose
from dimtol.recognise.sizes.text_neighbours import neighbours, same_height
from dimtol.resolve.mating_sizes import pair_mating
from dimtol.resolve.size_limits import resolve_sizes

# In a table drawing, L1 and ØD2 stand for the sizes in its table. R2, C1, G1, M3 and t2 are sizes.
_VARIABLE = re.compile(r"Ø? ?(?:[ABDEFHKPWXYZabdefhw][1-4]|[Ll][1-9])")
_SIGNS_OF_A_VALUE = frozenset("Ø±°□+-×() \n")
_STRAY_REACH = 2.5  # text heights within which a deviation that has joined nothing is still meant for a size


@dataclass(slots=True)
class SizesFound:
    sizes: list[Size] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    """What looks like a size, or is pointed at, and cannot be read."""
    fit_rows: list[FitRow] = field(default_factory=list)
    notes: list[Requirement] = field(default_factory=list)
    """Texts at leaders that ask for something other than a size."""


def read_sizes(
    sheet: Sheet, surroundings: Surroundings, units: Units, ledger: Ledger, frames: Sequence[Frame] = ()
) -> SizesFound:
    """Read the texts that the ledger has not given to another reader."""
    listed = {text for found in find_parts_lists(sheet.texts) for text in found.texts}
    for text in listed - ledger.taken:
        ledger.pass_over([text], PassedOver(text.text, Reason.PARTS_LIST.value, text.location))
    taken = ledger.taken | listed
    originals = _once_each(text for text in sheet.texts if text not in taken)
    for text, signed in with_drawn_signs([text for text in originals if not text.in_table], surroundings).items():
        originals[signed] = originals.pop(text)
    candidates = _candidates(sheet.dimensions, list(originals))
    reader = _Reader(units, ledger, originals)
    for candidate in candidates:
        if dimension := dimension_in(candidate):
            reader.read_dimension(candidate, dimension)
    for text in boxed_sizes(sheet):
        reader.read(f"[{text.text}]", text.location)
    loose = [
        found for found in candidates if not dimension_in(found) and any(has_digit(part.text) for part in found.parts)
    ]
    rows = find_fit_rows(loose, surroundings, units)
    in_rows = {cell for row in rows for cell in row.cells}
    verdicts = judge_loose([found for found in loose if found not in in_rows], sheet, surroundings, units, frames)
    reader.enter(with_dimensions(verdicts, units))
    reader.enter_rows(rows)
    reader.found.sizes = list(pair_mating(with_frame_counts(reader.found.sizes, frames)))
    return reader.found


def _once_each(texts: Iterable[Text]) -> dict[Text, list[Text]]:
    """A text that was pasted over itself prints as one. Return the first of each, with all that it stands for."""
    same: dict[tuple[object, ...], list[Text]] = {}
    for text in texts:
        place = text.location
        key = text.text, place.layout, round(place.x, 4), round(place.y, 4), round(place.rotation)
        same.setdefault(key, []).append(text)
    return {copies[0]: copies for copies in same.values()}


def _candidates(dimensions: Sequence[Dimension], texts: Sequence[Text]) -> list[Candidate]:
    printing = [each for each in dimensions if has_digit(each.text + each.rebuilt_text) or _lacks_value(each.text)]
    joined = join_fragments([*printing, *(text for text in texts if not text.in_table)])
    return [*joined, *(lone(text) for text in texts if text.in_table)]


def _lacks_value(text: str) -> bool:
    return bool(text.strip("()- \n")) and _SIGNS_OF_A_VALUE.issuperset(text.upper().replace("⌀", "Ø").replace("∅", "Ø"))


def _distance(place: Location, size: Size) -> float:
    return math.hypot(*place.offset((size.location.x, size.location.y)))


class _Reader:
    def __init__(self, units: Units, ledger: Ledger, originals: Mapping[Text, list[Text]]) -> None:
        self.found = SizesFound()
        self._units, self._ledger, self._originals = units, ledger, originals

    def read(self, text: str, place: Location, dimension: Dimension | None = None) -> None:
        try:
            self.found.sizes += resolve_sizes(text, self._units, place, dimension)
        except NotationError as error:
            self.found.unread.append(Unread(error.text, error.reason, place, error.position))

    def read_dimension(self, candidate: Candidate, dimension: Dimension) -> None:
        text = candidate.text
        if _VARIABLE.fullmatch(text) and round(dimension.measurement or 0) != int(text[-1]):
            self._pass_over(candidate, Reason.VARIABLE)
            return
        self._take(candidate)
        if dimension.rebuilt_text:
            reason = f'the dimension is typed as "{dimension.rebuilt_text}", and programs differ in which they show'
            self.found.unread.append(Unread(dimension.text, reason, dimension.location))
        elif has_digit(text):
            self.read(text, place_of(candidate), dimension)
        else:
            self.found.unread.append(Unread(text, "the dimension prints a sign and no value", place_of(candidate)))

    def enter(self, verdicts: Mapping[Candidate, Sequence[Size] | Unread | Requirement | Reason]) -> None:
        for candidate, verdict in verdicts.items():
            if isinstance(verdict, Reason):
                continue
            self._take(candidate)
            if isinstance(verdict, Unread):
                self.found.unread.append(verdict)
            elif isinstance(verdict, Requirement):
                self.found.notes.append(verdict)
            else:
                self.found.sizes += verdict
        reported = set(self._report_strays([found for found, why in verdicts.items() if why is Reason.LONE_DEVIATION]))
        for candidate, verdict in verdicts.items():
            if candidate in reported:
                self._take(candidate)
            elif isinstance(verdict, Reason):
                self._pass_over(candidate, verdict)

    def enter_rows(self, rows: Iterable[TableRow]) -> None:
        """A row whose class no dimension gives is the only place that asks for it, and so is a size after all."""
        given = {(member.nominal, *member.classes[:1]) for size in self.found.sizes for member in size.callout.members}
        for row, cells, _ in rows:
            key = row.size.callout.nominal, row.size.callout.classes[0]
            self.found.fit_rows.append(replace(row, is_size=key not in given))
            if key not in given:
                given.add(key)
                self.found.sizes.append(row.size)
            for cell in cells:
                self._take(cell, "table of fits")

    def _report_strays(self, strays: Sequence[Candidate]) -> Iterator[Candidate]:
        """A deviation that stands by a size and has joined none leaves that size's limits in doubt."""
        sizes = self.found.sizes
        closest: dict[Candidate, Size] = {}
        for index, other in neighbours([size.location for size in sizes], [s.location for s in strays], _STRAY_REACH):
            size, stray = sizes[index], strays[other]
            closest[stray] = min(closest.get(stray, size), size, key=partial(_distance, stray.location))
        for stray, size in closest.items():
            # A negative number in a size's own lettering is an ordinate.
            if not (stray.text[0] == "-" and same_height(stray.location, size.location)):
                reason = f"it stands near {size.text} but not in line with it; move it right behind its size"
                handles = (*stray.location.handles, *size.location.handles)
                self.found.unread.append(Unread(stray.text, reason, replace(stray.location, handles=handles)))
                yield stray

    def _take(self, candidate: Candidate, what: str = "repeats a callout") -> None:
        self._ledger.take(self._sources(candidate), what)

    def _pass_over(self, candidate: Candidate, reason: Reason) -> None:
        sources = self._sources(candidate)
        handles = tuple(dict.fromkeys(handle for source in sources for handle in source.location.handles))
        text = sources[0].text if len(candidate.parts) == 1 else candidate.text
        self._ledger.pass_over(sources, PassedOver(text, reason.value, replace(candidate.location, handles=handles)))

    def _sources(self, candidate: Candidate) -> list[Text | Dimension]:
        return [
            each for part in candidate.parts for each in (self._originals[part] if isinstance(part, Text) else [part])
        ]
