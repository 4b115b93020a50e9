"""Deletes what a deleted entity owned, and the pointers to it."""

from collections.abc import Set
from contextlib import suppress

from dimtol.dxf.editing.edited_record import Draft
from dimtol.dxf.editing.objects import GROUP, POINTERS, Objects, hexadecimal, pointing_to
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.tags import DamagedRecordError

_LISTS = {"GROUP": (340, 1), "SORTENTSTABLE": (331, 2), "IDBUFFER": (330, 1)}
"""Objects that list entities: the group code of a member, and the number of its tags."""


def unlink_deleted(splice: Splice) -> None:
    objects = Objects(splice.index)
    for record in splice.deleted:
        with suppress(DamagedRecordError):
            for _, owned in objects.owned(record):
                splice.delete(owned)
    gone, deleted = set(splice.freed), set(splice.deleted)
    for record in pointing_to(splice.index, gone):
        if record not in deleted:
            with suppress(DamagedRecordError):
                _unlink(splice.edit(record), gone)


def _unlink(draft: Draft, gone: Set[int]) -> None:
    """A member leaves its list, and a reactor its group. Any other pointer becomes null."""
    tags = draft.tags()
    member, length = _LISTS.get(draft.kind, (None, 0))
    for at in reversed(range(len(tags))):
        code, value = tags[at]
        if code in POINTERS and hexadecimal(value) in gone:
            group = next((name for code, name in reversed(tags[:at]) if code == GROUP), "")
            if group.strip() == "{ACAD_REACTORS":
                draft.remove(range(at, at + 1))
            elif code == member:
                draft.remove(range(at, at + length))
            else:
                draft.set_at(at, "0")
