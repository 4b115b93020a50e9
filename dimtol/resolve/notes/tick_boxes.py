"""Finds the ticked choice in a form that offers several classes or notes."""

import re
from collections.abc import Sequence

from dimtol.notation.notes.terms import CELL_BREAK

_TICKED = r"[☒☑✓✔✗✘■▣●◉]|\[ ?[xX] ?\]"
_EMPTY = r"[☐□◻○◯]|\[ *\]"
_BOX = re.compile(f"({_TICKED}|{_EMPTY})")


def has_box(text: str) -> bool:
    return bool(_BOX.search(text))


def boxed(choice: str, ticked: bool) -> str:
    return f"{'☒' if ticked else '☐'} {choice}"


def only_ticked(lines: Sequence[str]) -> Sequence[str]:
    """The lines without the choices whose box is empty. Where no box is ticked, the tick may be a drawn one."""
    whole = "\n".join(lines)
    if not (re.search(_TICKED, whole) and re.search(_EMPTY, whole)):
        return [_BOX.sub(" ", line) if re.search("[☐☑☒]", line) else line for line in lines]
    return [_chosen(line) for line in lines]


def _chosen(line: str) -> str:
    first, *rest = _BOX.split(line)
    boxes, choices = rest[::2], rest[1::2]
    if choices and not choices[-1].strip():
        # Each box follows its choice, and the first choice follows the form's caption.
        caption, _, choice = first.rstrip().rpartition(" " if len(boxes) > 1 else CELL_BREAK)
        first, choices = caption, [choice, *choices[:-1]]
    ticked = (choice.strip() for box, choice in zip(boxes, choices, strict=True) if re.fullmatch(_TICKED, box))
    return CELL_BREAK.join(filter(None, (first, *ticked)))
