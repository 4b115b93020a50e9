"""Finds the general tolerance notes on a sheet."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from dimtol.geometry.stroke_index import Linework
from dimtol.model.frame import Frame
from dimtol.model.general import EVERY_SIZE, Area, Flaw, GeneralNote, GeneralSettings, GeneralTolerances
from dimtol.model.location import NOWHERE, Location
from dimtol.model.sheet import Sheet, Text, Units
from dimtol.recognise.notes.note_blocks import blocks
from dimtol.recognise.notes.note_look_alikes import gap_between, is_for_one_feature, lone_tolerances
from dimtol.recognise.notes.note_strokes import NoteStrokes
from dimtol.recognise.notes.note_tables import Cell, lines_of
from dimtol.recognise.notes.sheet_borders import pages_of
from dimtol.resolve.general.general_limits import default_general
from dimtol.resolve.general.notes_in_force import company_table, gives_lengths, in_force, is_for_sizes, tolerances_of
from dimtol.resolve.notes.note_meaning import SUSPECTED, Reading, read_block
from dimtol.standards.general_systems import ISO_22081

_MARKED = re.compile(r"[\d°)⟧] ?(\*+)(?:$|[^\w*])|^(\*+)[ØR]?\d[\d.,]*$")
_MOST_BLANKS = 4  # in a callout
_PROFILE_REACH = 8.0
"""In text heights: how far from the note of ISO 22081 its frame can stand."""


def find_notes(
    sheet: Sheet, linework: Linework, frames: Sequence[Frame], units: Units, settings: GeneralSettings
) -> tuple[GeneralTolerances, frozenset[Text]]:
    """The general tolerances, and the texts that they were read from."""
    notes: list[GeneralNote] = []
    principles: set[str] = set()
    taken: set[Text] = set()
    footnotes = _footnotes(sheet)

    def read(lines: Sequence[Cell]) -> Reading:
        texts = [line.sources[-1] for line in lines]
        return read_block([line.text for line in lines], units, settings.casting, texts, footnotes)

    strokes = NoteStrokes(sheet, linework)
    for block in blocks(sheet.texts, strokes.with_signs):
        lines = lines_of(block)
        reading = read(lines)
        if any(found.note.flaw is Flaw.NO_CLASS for found in reading.found) and (ticked := strokes.with_ring(block)):
            taken.update(source for index in reading.spent for source in lines[index].sources)
            lines = lines_of(ticked)
            reading = read(lines)
        principles |= reading.principles
        spent = set(reading.spent)
        for found in reading.found:
            sources = [source for index in sorted(found.lines) for source in lines[index].sources]
            scope = found.note.scheme or found.note.doubts
            is_idle = bool(found.note.doubts and scope and scope.footnote and scope.footnote not in footnotes)
            if is_idle or (found.by_form and is_for_one_feature(sources, sheet, understood=not found.note.flaw)):
                spent -= found.lines
            else:
                notes.append(replace(found.note, location=_joined(source.location for source in sources)))
        taken.update(source for index in spent for source in lines[index].sources)
    for text in sheet.texts if settings.tables else ():
        if table := company_table(text.text, settings):
            notes = [note for note in notes if note.scheme or text.location.handles[0] not in note.location.handles]
            notes.append(GeneralNote(table.name, text.location, scheme=table))
            taken.add(text)
    if default_general(settings, units).notes:
        lone = lone_tolerances([text for text in sheet.texts if text not in taken], sheet)
        notes += (
            GeneralNote(one.text, one.location, flaw=Flaw.SUSPECT, problem=SUSPECTED, doubts=EVERY_SIZE) for one in lone
        )

    def decided(found: Iterable[GeneralNote]) -> GeneralTolerances:
        return _with_profile(_decided(_once_each(found), principles, units, settings), frames)

    general = decided(notes)
    if sheets := tuple(
        (areas, replace(decided(own), elsewhere=any(map(gives_lengths, notes))))
        for areas, own in _by_sheet(notes, sheet)
    ):
        held = [note for _, own in sheets for note in own.notes]
        listed = _once_each([*held, *(note for note in general.notes if all(note.text != one.text for one in held))])
        general = replace(general, notes=tuple(listed), by_side=any(own.by_side for _, own in sheets), sheets=sheets)
    return general, frozenset(taken)


def _by_sheet(notes: Sequence[GeneralNote], sheet: Sheet) -> list[tuple[tuple[Area, ...], list[GeneralNote]]]:
    """The areas of the sheets that have the same notes, with those notes. Nothing where all have the same."""
    pages = pages_of(sheet) if sheet.dimensions and any(map(_is_for_one_part, notes)) else []
    own = {page: [note for note in notes if page.holds(note.location)] for page in pages}
    shared = [note for note in notes if not any(page.holds(note.location) for page in pages)]
    # A note outside the borders is for all sheets, unless sheets have their own: then it is left over from one.
    if any(is_for_sizes(note) and _is_for_one_part(note) for held in own.values() for note in held):
        shared = [note for note in shared if not gives_lengths(note)]
    alike: dict[frozenset[GeneralNote], tuple[list[Area], list[GeneralNote]]] = {}
    for page in pages:
        held = own[page] + shared
        if not any(is_for_sizes(note) and _is_for_one_part(note) for note in own[page]):
            held += (note for first in pages if first is not page and page.continues(first) for note in own[first])
        areas, found = alike.setdefault(frozenset(replace(note, location=NOWHERE) for note in held), ([], []))
        areas += page.areas
        found += held
    return [(tuple(areas), found) for areas, found in alike.values()] if len(alike) > 1 else []


def _is_for_one_part(note: GeneralNote) -> bool:
    """A footnote is kept to the sizes with its mark, and an empty form says nothing."""
    return note.flaw not in (Flaw.BLANK, Flaw.SUSPECT) and not (
        note.scheme and note.scheme.footnote and note.scheme.exemption
    )


def _footnotes(sheet: Sheet) -> set[str]:
    """The marks that sizes have. Where none has one, a star before a note is a bullet."""
    printed = (item.text for items in (sheet.dimensions, sheet.texts) for item in items if "*" in item.text)
    return {"".join(mark) for text in printed if text.count(" ") < _MOST_BLANKS for mark in _MARKED.findall(text)}


def _joined(locations: Iterable[Location]) -> Location:
    first, *others = dict.fromkeys(locations)
    return first.joined(*others) if others else first


def _once_each(notes: Iterable[GeneralNote]) -> Iterator[GeneralNote]:
    """Each sheet of a drawing repeats the title block."""
    same: dict[GeneralNote, list[Location]] = {}
    for note in notes:
        same.setdefault(replace(note, location=Location()), []).append(note.location)
    for note, locations in same.items():
        handles = tuple(dict.fromkeys(handle for location in locations for handle in location.handles))
        yield replace(note, location=replace(locations[0], handles=handles))


def _decided(
    found: Iterable[GeneralNote], principles: set[str], units: Units, settings: GeneralSettings
) -> GeneralTolerances:
    notes = list(found)
    blank = next((note for note in notes if note.flaw is Flaw.BLANK), None)
    suspects = [note for note in notes if note.flaw is Flaw.SUSPECT]
    notes = [note for note in notes if note.flaw not in (Flaw.BLANK, Flaw.SUSPECT) and not _is_settled(note, notes)]
    # The default may fill in a class, but it never stands in for a note that could not be read.
    default = default_general(settings, units)
    has_room = bool(default.notes) and all(_leaves_room(note, default) for note in notes)
    if has_room and suspects:
        notes += suspects
    elif has_room:
        notes += default.notes
        principles = principles or {default.principle or ""} - {""}
    return replace(tolerances_of(in_force(notes, settings.process), principles), blank_form=blank)


def _leaves_room(note: GeneralNote, default: GeneralTolerances) -> bool:
    if note.flaw is not Flaw.NO_CLASS:
        return not is_for_sizes(note)
    return not is_for_sizes(note) or any(
        given.standard and note.standard in ("", given.standard) for given in default.notes
    )


def _is_settled(note: GeneralNote, notes: Sequence[GeneralNote]) -> bool:
    """A bare mention of a standard, a printed copy of its table or a heading adds nothing to the note that is whole."""
    if note.flaw not in (Flaw.NO_CLASS, Flaw.NO_VALUES):
        return False
    return any(gives_lengths(other) and (not note.standard or other.standard in ("", note.standard)) for other in notes)


def _is_iso_22081(note: GeneralNote) -> bool:
    return note.standard == ISO_22081.name


def _with_profile(general: GeneralTolerances, frames: Sequence[Frame]) -> GeneralTolerances:
    """ISO 22081 gives its geometric tolerance as a frame beside the note."""
    beside = [
        (distance, frame)
        for note in filter(_is_iso_22081, general.notes)
        for frame in frames
        if frame.characteristic == "surface_profile" and frame.location.layout == note.location.layout
        if (distance := gap_between(note.location, frame.location)) < _PROFILE_REACH * note.location.text_height
    ]
    if not beside:
        return general
    frame = min(beside, key=lambda pair: pair[0])[1]
    sentence = f"Surface profile of every feature without a tolerance of its own: {frame.text} ({ISO_22081.name})."
    return replace(general, profile=frame.tolerance, geometric=(*general.geometric, sentence))
