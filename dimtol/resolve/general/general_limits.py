"""Gives sizes the limits of the general tolerance."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from dimtol.model.errors import SettingsError
from dimtol.model.general import OWN_NOTE, GeneralLimits, GeneralNote, GeneralSettings, GeneralTolerances
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.notation.words import cached_by_words
from dimtol.resolve.general.named_sizes import subjects_named
from dimtol.resolve.general.notes_in_force import company_table, excerpt, in_force, tolerances_of
from dimtol.resolve.general.ranked_notes import Tables, is_meant
from dimtol.resolve.general.row_lookup import is_free
from dimtol.standards.general_systems import HRN_CASTINGS

_EXAMPLES = '"ISO 2768-m", "±0.1" or ".X ±0.2 .XX ±0.1"'


@cached_by_words
def default_general(settings: GeneralSettings, units: Units) -> GeneralTolerances:
    """What `--general` and the settings lay down for a drawing without a note."""
    text = (settings.default or "").strip() or (HRN_CASTINGS.name if settings.casting else "")
    if not text:
        return GeneralTolerances()
    if table := company_table(text, settings):
        return tolerances_of([GeneralNote(table.name, scheme=table)], ())
    # Most typed callouts come without a default, and need not wait for the reader of notes to load.
    from dimtol.resolve.notes.note_meaning import read_block

    reading = read_block(text.splitlines(), units, settings.casting, headed=True)
    notes = [_as_default(found.note, text) for found in reading.found]
    for found in reading.found:
        if found.note.flaw and found.note.standard:
            raise SettingsError(f'"{text}" cannot be the general tolerance: {found.note.problem}.')
    if not notes or not all(note.scheme for note in notes):
        why = "".join(f" ({note.problem})" for note in notes[-1:] if note.problem.startswith("dimtol"))
        raise SettingsError(
            f'"{text}" is not a general tolerance that dimtol can read{why}. Write it like {_EXAMPLES}.'
        )
    return tolerances_of(in_force(notes, settings.process), reading.principles)


def _as_default(note: GeneralNote, text: str) -> GeneralNote:
    if note.scheme and note.scheme.rows:
        name = note.scheme.name.replace(OWN_NOTE, "the default note")
        return replace(note, text=text, scheme=replace(note.scheme, name=name))
    return note


def apply_general(sizes: Iterable[Size], general: GeneralTolerances, units: Units) -> tuple[Size, ...]:
    if not any(note.in_force or note.doubts for note in general.notes):
        return tuple(sizes)
    tables = {id(own): Tables(own.notes, units) for own in (general, *(own for _, own in general.sheets))}
    placed = ((size, general.at(size.location)) for size in sizes)
    return tuple(_with_general(size, own.notes, tables[id(own)]) for size, own in placed)


def is_doubted(size: Size, note: GeneralNote) -> bool:
    """Return whether a note that is not understood could change the limits of a size."""
    is_set_apart = note.in_force and note.set_apart and size.note and note.set_apart & subjects_named(size.note)
    return bool((is_set_apart or (note.doubts and is_meant(note.doubts, size))) and is_free(size))


def _with_general(size: Size, notes: Sequence[GeneralNote], tables: Tables) -> Size:
    if size.doubt or size.callout.stock:
        return size
    exempting = [note.scheme for note in notes if note.in_force and note.scheme and note.scheme.exemption]
    # A footnote goes before every note for all sizes, whether that is understood or not.
    own = [note for note in notes if (scope := note.scheme or note.doubts) and scope.footnote and is_meant(scope, size)]
    if unread := next((note for note in own or notes if is_doubted(size, note)), None):
        why = "is not understood" if unread.doubts else "may have a value of its own for this size"
        return replace(size, doubt=f'the note "{excerpt(unread)}" {why}', origin="")
    for scheme in exempting if is_free(size) else ():
        if is_meant(scheme, size) and (scheme.footnote or not own):
            return replace(size, source=Source(str(scheme.exemption)), origin=scheme.name)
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
