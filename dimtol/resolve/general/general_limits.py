"""Gives sizes the limits of the general tolerance."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from dimtol.model.errors import SettingsError
from dimtol.model.general import OWN_NOTE, GeneralLimits, GeneralNote, GeneralSettings, GeneralTolerances
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.resolve.general.notes_in_force import company_table, in_force, tolerances_of
from dimtol.resolve.general.row_lookup import Tables, is_free
from dimtol.standards.general_systems import HRN_CASTINGS

_EXAMPLES = '"ISO 2768-m", "±0.1" or ".X ±0.2 .XX ±0.1"'


@cache
def default_general(settings: GeneralSettings, units: Units) -> GeneralTolerances:
    """What `--general` and the settings lay down for a drawing without a note."""
    text = (settings.default or "").strip() or (HRN_CASTINGS.name if settings.casting else "")
    if not text:
        return GeneralTolerances()
    if table := company_table(text, settings):
        return tolerances_of([GeneralNote(table.name, scheme=table)], ())
    # Most typed callouts come without a default, and need not wait for the reader of notes to load.
    from dimtol.resolve.notes.note_meaning import read_block

    # What is given as the general tolerance needs no heading of its own.
    reading = read_block(["general tolerances", *text.splitlines()], units, settings.casting)
    notes = [_as_default(found.note, text) for found in reading.found]
    for found in reading.found:
        if found.note.flaw and found.note.standard:
            raise SettingsError(f'"{text}" cannot be the general tolerance: {found.note.problem}.')
    if not notes or not all(note.scheme for note in notes):
        raise SettingsError(f'"{text}" is not a general tolerance that dimtol can read. Write it like {_EXAMPLES}.')
    return tolerances_of(in_force(notes, settings.process), reading.principles)


def _as_default(note: GeneralNote, text: str) -> GeneralNote:
    if note.scheme and note.scheme.rows:
        name = note.scheme.name.replace(OWN_NOTE, "the default note")
        return replace(note, text=text, scheme=replace(note.scheme, name=name))
    return note


def apply_general(sizes: Iterable[Size], general: GeneralTolerances, units: Units) -> tuple[Size, ...]:
    if not any(note.in_force for note in general.notes):
        return tuple(sizes)
    tables = Tables(general.notes, units)
    return tuple(_with_general(size, tables) for size in sizes)


def _with_general(size: Size, tables: Tables) -> Size:
    given = tables.look_up(size)
    if not isinstance(given, GeneralLimits):
        return replace(size, origin=given.reason) if given and is_free(size) else size
    if not is_free(size) or size.nominal is None:
        return replace(size, general=given)
    return replace(
        size,
        general=given,
        source=Source.GENERAL,
        lower_limit=size.nominal + given.lower_deviation,
        upper_limit=size.nominal + given.upper_deviation,
        origin=given.origin,
    )
