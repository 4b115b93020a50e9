"""A note with the lines that it was read from, and the note that stands for what was not understood."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from dimtol.model.general import Flaw, GeneralNote, Scheme, Subject
from dimtol.notation.notes.note_lexer import unknown_words
from dimtol.notation.notes.terms import Value, Word
from dimtol.resolve.notes.note_statements import HEADING, Statement

_MOST_WORDS_NAMED = 4


@dataclass(frozen=True, slots=True)
class Found:
    note: GeneralNote
    lines: frozenset[int]
    """Those that it was read from."""
    by_form: bool = False
    """No word shows that it is a note on tolerances, so beside a dimension it would be part of that."""


def not_understood(group: Sequence[Statement], said: Sequence[Statement], lines: Sequence[str]) -> Found:
    """Return the note for statements that are not understood. They have the same footnote, if any."""
    used = with_heading(group, said)
    words = [word for line in sorted({one.line for one in group}) for word in unknown_words(lines[line])]
    named = [f'"{word}"' for word in dict.fromkeys(words)]
    if named and any(Word.UNKNOWN in one.label.words for one in group):
        problem = (
            f"dimtol does not know {', '.join(named[:_MOST_WORDS_NAMED])}{' …' * (len(named) > _MOST_WORDS_NAMED)}"
        )
    elif any(Word.PROPORTIONAL in one.label.words for one in group):
        problem = "Its value grows with the size, which dimtol cannot work out"
    elif any(Word.ZONE in one.label.words for one in group):
        problem = "It is for a place on the part, and dimtol cannot tell which sizes are there"
    else:
        problem = "It cannot be told which values are for which sizes"
    only_angles = all(isinstance(one.payload, Value) and one.payload.angular for one in group)
    doubts = Scheme("", only=frozenset([Subject.ANGLE] * only_angles), footnote=group[0].label.footnote)
    note = GeneralNote(quoted(lines, used), flaw=Flaw.UNREAD, problem=problem, doubts=doubts)
    return Found(note, used, by_form=not any(Word.GENERAL in one.heading or one.label.footnote for one in group))


def with_heading(group: Sequence[Statement], said: Sequence[Statement]) -> frozenset[int]:
    """Return the lines of the statements, and of the nearest heading above them."""
    lines = {statement.line for statement in group}
    for word in HEADING:
        above = [other.line for other in said if word in other.cues and other.line <= group[0].line]
        lines.update(above[-1:] if word in group[0].heading and not group[0].label.footnote else ())
    return frozenset(lines)


def quoted(lines: Sequence[str], used: Iterable[int]) -> str:
    parts = [" ".join(lines[index].split()) for index in sorted(used)]
    return " ".join(part if part.endswith((":", ";", ",")) or part is parts[-1] else f"{part};" for part in parts)
