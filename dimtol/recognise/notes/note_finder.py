"""Finds the general tolerance notes on a sheet."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from dimtol.geometry.stroke_index import Linework
from dimtol.model.frame import Frame
from dimtol.model.general import Flaw, GeneralNote, GeneralSettings, GeneralTolerances
from dimtol.model.location import Location
from dimtol.model.sheet import Sheet, Text, Units
from dimtol.notation.notes.terms import note_terms
from dimtol.notation.notes.words import Word
from dimtol.recognise.notes.drawn_signs import NoteStrokes
from dimtol.recognise.notes.note_blocks import blocks
from dimtol.recognise.notes.note_tables import lines_of
from dimtol.resolve.general.general_limits import default_general
from dimtol.resolve.general.notes_in_force import company_table, gives_lengths, in_force, is_for_sizes, tolerances_of
from dimtol.resolve.notes.note_meaning import read_block
from dimtol.standards.general_systems import ISO_22081

_PROFILE_REACH = 8.0
"""In text heights: how far from the note of ISO 22081 its frame can stand."""


def find_notes(
    sheet: Sheet, linework: Linework, frames: Sequence[Frame], units: Units, settings: GeneralSettings
) -> tuple[GeneralTolerances, frozenset[Text]]:
    """The general tolerances, and the texts that they were read from."""
    notes: list[GeneralNote] = []
    principles: set[str] = set()
    taken: set[Text] = set()
    strokes = NoteStrokes(sheet, linework)
    for block in blocks(sheet.texts, strokes.with_signs):
        lines = lines_of(block)
        reading = read_block([line.text for line in lines], units, settings.casting)
        if any(found.note.flaw is Flaw.NO_CLASS for found in reading.found) and (ticked := strokes.with_ring(block)):
            taken.update(source for index in reading.spent for source in lines[index].sources)
            lines = lines_of(ticked)
            reading = read_block([line.text for line in lines], units, settings.casting)
        principles |= reading.principles
        taken.update(source for index in reading.spent for source in lines[index].sources)
        for found in reading.found:
            sources = [source for index in sorted(found.lines) for source in lines[index].sources]
            notes.append(replace(found.note, location=_joined(source.location for source in sources)))
    for text in sheet.texts if settings.tables else ():
        if table := company_table(text.text, settings):
            notes = [note for note in notes if note.scheme or text.location.handles[0] not in note.location.handles]
            notes.append(GeneralNote(table.name, text.location, scheme=table))
            taken.add(text)
    if len(notes) == 1 and _is_footnote(notes[0], sheet):
        notes = [replace(notes[0], scheme=None, flaw=Flaw.UNREAD, problem="It may be only for the sizes marked *")]
    return _with_profile(_decided(_once_each(notes), principles, units, settings), frames), frozenset(taken)


def _is_footnote(note: GeneralNote, sheet: Sheet) -> bool:
    """Where no size is starred, the star is a bullet."""
    if note.standard or not note.text.startswith("*") or Word.GENERAL in note_terms(note.text):
        return False
    return any(size.text.startswith("*") or size.text.endswith(("*", "*)")) for size in sheet.dimensions)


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
    notes = [note for note in notes if note.flaw is not Flaw.BLANK and not _is_settled(note, notes)]
    # The default may fill in a class, but it never stands in for a note that could not be read.
    if not any(is_for_sizes(note) and note.flaw not in (Flaw.NO_CLASS, Flaw.NO_VALUES) for note in notes):
        default = default_general(settings, units)
        notes += default.notes
        principles = principles or {default.principle or ""} - {""}
    return replace(tolerances_of(in_force(notes, settings.process), principles), blank_form=blank)


def _is_settled(note: GeneralNote, notes: Sequence[GeneralNote]) -> bool:
    """A bare mention of a standard, a printed copy of its table or a heading adds nothing to the note that is whole."""
    if note.scheme or (note.standard and note.flaw is not Flaw.NO_CLASS):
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
        if (distance := _distance(note.location, frame.location)) < _PROFILE_REACH * note.location.text_height
    ]
    if not beside:
        return general
    frame = min(beside, key=lambda pair: pair[0])[1]
    sentence = f"Surface profile of every feature without a tolerance of its own: {frame.text} ({ISO_22081.name})."
    return replace(general, profile=frame.tolerance, geometric=(*general.geometric, sentence))


def _distance(a: Location, b: Location) -> float:
    (a_left, a_bottom, a_right, a_top), (b_left, b_bottom, b_right, b_top) = a.bounds(), b.bounds()
    return math.hypot(max(0, a_left - b_right, b_left - a_right), max(0, a_bottom - b_top, b_bottom - a_top))
