"""Edits a dimension's overrides of its style. They are pairs between braces in AutoCAD's extended data."""

from dimtol.dxf.editing.edited_record import APPLICATION, Draft

NO_OVERRIDES, NOT_OVERRIDDEN, KEPT = "none", "style", "kept"
"""What a variable was, where that is no value. The last stands for one that was not touched."""
_OPENING, _CLOSING = [(1000, "DSTYLE"), (1002, "{")], (1002, "}")
_INTEGER = 1070


def override(draft: Draft, variable: int, value: str) -> str:
    """Sets an integer variable, and returns what it takes to change it back."""
    pair = [(_INTEGER, str(variable)), (_INTEGER, value)]
    start, at = _find(draft, variable)
    if at is not None:
        old = draft.tags()[at + 1][1]
        draft.set_at(at + 1, value)
        return old
    if start is not None:
        draft.insert(start, pair)
        return NOT_OVERRIDDEN
    if data := draft.extended_data("ACAD"):
        draft.insert(data.start + 1, [*_OPENING, *pair, _CLOSING])
    else:
        draft.append([(APPLICATION, "ACAD"), *_OPENING, *pair, _CLOSING])
    return NO_OVERRIDES


def change_back(draft: Draft, variable: int, value: str, old: str) -> None:
    """Unless a person has given the variable another value since."""
    start, at = _find(draft, variable)
    if old == KEPT or start is None or at is None or draft.tags()[at + 1][1].strip() != value:
        return
    if old not in (NO_OVERRIDES, NOT_OVERRIDDEN):
        draft.set_at(at + 1, old)
        return
    draft.remove(range(at, at + 2))
    if old == NO_OVERRIDES and draft.tags()[start : start + 1] == [_CLOSING]:
        draft.remove(range(start - len(_OPENING), start + 1))
        if len(data := draft.extended_data("ACAD")) == 1:
            draft.remove(data)


def _find(draft: Draft, variable: int) -> tuple[int | None, int | None]:
    """The position of the first pair, and that of the variable's."""
    tags, data = draft.tags(), draft.extended_data("ACAD")
    start = next((at + len(_OPENING) for at in data if tags[at] == _OPENING[0]), None)
    pairs = range(start, data.stop - 1, 2) if start else ()
    return start, next((at for at in pairs if tags[at][0] == _INTEGER and tags[at][1].strip() == str(variable)), None)
