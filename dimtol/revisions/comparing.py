"""Holds a checked drawing against its earlier revision."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from dimtol.model.comparison import Comparison, Difference, NoteDifference, Numbered
from dimtol.model.general import GeneralNote, GeneralTolerances
from dimtol.model.numbers import places
from dimtol.model.requirement import Requirement
from dimtol.model.results import DrawingResult
from dimtol.model.size import Size, Source
from dimtol.revisions.content import content_of, evened
from dimtol.revisions.finding_states import finding_states
from dimtol.revisions.matching import match
from dimtol.revisions.meaning import meaning_of
from dimtol.revisions.numbering import highest_number, kept_numbers, numbered_items, renumbered


def compared(old: DrawingResult, new: DrawingResult) -> DrawingResult:
    """Return `new` with the numbers of `old`, and with its `comparison`."""
    olds, fresh = numbered_items(old), numbered_items(new)
    matched = match(olds, fresh)
    numbers = kept_numbers(old, new, matched)
    new = renumbered(new, numbers, highest_number(old))
    by_number = {item.number: item for item in numbered_items(new)}
    pairs = [(olds[a], by_number[numbers[fresh[b].number]]) for a, b in matched.items()]
    successors = {was.number: now.number for was, now in pairs}

    note = _note_difference(old.general, new.general)
    own: list[Difference] = []
    by_note: list[Difference] = []
    for was, now in sorted(pairs, key=lambda pair: pair[1].number):
        if meaning := meaning_of(was, now):
            (by_note if note and _only_by_note(was, now, new.general) else own).append(Difference(was, now, meaning))
    edited = {found.item.number for found in own + by_note}
    survivors = set(successors.values())
    own += [Difference(None, item) for item in by_number.values() if item.number not in survivors]
    own += [Difference(item, None) for a, item in enumerate(olds) if a not in matched]

    states = finding_states(old, new, successors, edited)
    comparison = Comparison(
        old,
        characteristics=tuple(found for found in own if not isinstance(found.item, Requirement)),
        requirements=tuple(found for found in own if isinstance(found.item, Requirement)),
        note=note and replace(note, sizes=tuple(by_note)),
        units=(old.units, new.units) if old.units and new.units and old.units != new.units else None,
        unchanged=len(pairs) - len(edited),
        new_findings=states.new,
        open_findings=states.open,
        mended_findings=states.mended,
        landmarks=tuple((was.location, now.location) for was, now in pairs),
    )
    was_revision, revision = (evened(result.title_block.revision or "") for result in (old, new))
    not_raised = bool(comparison.count and revision and revision == was_revision)
    return replace(new, comparison=replace(comparison, revision_not_raised=not_raised))


def _note_difference(old: GeneralTolerances, new: GeneralTolerances) -> NoteDifference | None:
    gone, come = _lacking(old.notes, new.notes), _lacking(new.notes, old.notes)
    if gone or come:
        return NoteDifference(gone, come)
    if (old.principle, old.profile) != (new.principle, new.profile):
        return NoteDifference(old.notes, new.notes)
    return None


def _lacking(notes: Sequence[GeneralNote], others: Sequence[GeneralNote]) -> tuple[GeneralNote, ...]:
    """Return the notes that say something which none of the others does."""
    said = set(map(_gist, others))
    return tuple(note for note in notes if _gist(note) not in said)


def _gist(note: GeneralNote) -> Hashable:
    """A note that is reworded and lays down the same is no change. One that is not understood goes by its words."""
    if note.scheme is None or note.flaw:
        return frozenset(map(evened, note.text.split()))
    return note.process, note.in_force, replace(note.scheme, name="", rows=()), frozenset(note.scheme.rows)


def _only_by_note(old: Numbered, new: Numbered, general: GeneralTolerances) -> bool:
    if not (isinstance(old, Size) and isinstance(new, Size) and content_of(old) == content_of(new)):
        return False
    if not {old.source, new.source} <= {Source.GENERAL, Source.NONE}:
        return False
    by_decimals = any(row.places is not None for note in general.notes if note.scheme for row in note.scheme.rows)
    return not (by_decimals and old.nominal and new.nominal and places(old.nominal) != places(new.nominal))
