"""The rule on general tolerance notes that are not understood."""

from collections.abc import Iterator

from dimtol.model.drawing import Drawing
from dimtol.model.results import Severity
from dimtol.resolve.general.general_limits import is_doubted
from dimtol.resolve.general.notes_in_force import excerpt
from dimtol.rules.rule import Problem, rule

_MOST_NAMED = 3


@rule(Severity.WARNING)
def unread_note(drawing: Drawing) -> Iterator[Problem]:
    """A text looks like a note on tolerances, and is not understood in whole or in part.

    The sizes whose limits it could change get none, not even from `--general`. Read the note yourself. If dimtol
    names a word that it does not know, add that under `[words.notes]` in dimtol.toml.

    Bad:
        note: ISO 2768-m up to the shoulder
        45

    Good:
        note: ISO 2768-m
        45
    """
    notes = [note for note in drawing.general.notes if note.doubts]
    unsure = (size for size in drawing.sizes if size.doubt)
    sizes = [size for size in unsure if any(is_doubted(size, note) for note in drawing.general.at(size.location).notes)]
    if not notes:
        if sizes:
            named = ", ".join(dict.fromkeys(f"{size.text} {size.note}" for size in sizes[:_MOST_NAMED]))
            yield Problem(f"The general note may have a value of its own for {named}. Take the limits from it.", *sizes)
        return
    said = " ".join(f'The note "{excerpt(note)}" is not understood. {note.problem}.' for note in notes[:_MOST_NAMED])
    if len(notes) > _MOST_NAMED:
        said += f" Nor are {len(notes) - _MOST_NAMED} more."
    if sizes:
        said += f" {len(sizes)} {'size gets' if len(sizes) == 1 else 'sizes get'} no limits."
    if any(note.problem.startswith("dimtol does not know") for note in notes):
        said += " Words can be added under [words.notes] in dimtol.toml."
    yield Problem(said, *notes, *sizes)


RULES = (unread_note,)
