"""Brings masked texts to the front of their layout, and undoes that.

A mask hides only what is drawn before it. CAD programs draw in the order of the handles, unless the layout's block
record has a SORTENTSTABLE in its extension dictionary, which gives entities other handles to sort by.
"""

import re
from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from dimtol.dxf.editing import marks
from dimtol.dxf.editing.edited_record import APPLICATION, Draft, written
from dimtol.dxf.editing.marks import Mark, read_mark
from dimtol.dxf.editing.objects import EXTENSION, GROUP, OWNER, Objects, hexadecimal, owner_of
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.records import RecordIndex

_TABLE, _ENTRY = "SORTENTSTABLE", "ACAD_SORTENTS"
_ENTITY, _SORT_HANDLE = 331, 5
_CLASS = [(0, "CLASS"), (1, _TABLE), (2, "AcDbSortentsTable"), (3, "ObjectDBX Classes"), (90, "0"), (91, "1")]
_CLASS += [(280, "0"), (281, "0")]
_raised: WeakKeyDictionary[RecordIndex, dict[tuple[object, ...], bytes]] = WeakKeyDictionary()
"""A table can list every entity, and is edited once for all copies of a drawing."""


def bring_to_front(splice: Splice, objects: Objects, entities: dict[int, list[str]]) -> None:
    """`entities` holds their handles by the block record of their layout."""
    index = splice.index
    needs_class = "CLASSES" in index.sections and not _classes(index)
    for block, handles in entities.items():
        dictionary = objects.extension(block)
        table = None if dictionary is None else objects.entries(dictionary).get(_ENTRY)
        if table is not None:
            known, key = _raised.setdefault(index, {}), (table, *handles)
            if key not in known:
                known[key] = _raised_in(Draft(index, table), handles, splice.first_free)
            splice.replace(table, known[key])
            continue
        _add_table(splice, block, dictionary, handles, ["class"] if needs_class else [])
        if needs_class:
            splice.insert_raw(index.sections["CLASSES"].stop, written(_CLASS, index))
            needs_class = False


def restore_order(splice: Splice) -> None:
    """A table that a person has put to use since stays."""
    index, objects = splice.index, Objects(splice.index)
    tables = list(index.of_type(_TABLE, "OBJECTS"))
    deleted, made_class = 0, False
    for record in (record for record in tables if marks.NAME.encode() in index.raw(record)):
        table = splice.edit(record)
        mark = read_mark(table.tags()) or Mark()
        table.remove(table.extended_data(marks.NAME))
        for at, entity, rank in reversed(list(_ranks(table))):
            if rank == mark.front and entity in mark.ranks:
                table.set_at(at + 1, mark.ranks[entity])
            elif rank == mark.front:
                table.remove(range(at, at + 2))
        if "table" in mark.made and not any(_ranks(table)):
            _delete_table(splice, objects, table, with_dictionary="dictionary" in mark.made)
            deleted, made_class = deleted + 1, made_class or "class" in mark.made
    for record in _classes(index) if made_class and deleted == len(tables) else ():
        splice.delete(record)


def _raised_in(table: Draft, handles: Iterable[str], first_free: int) -> bytes:
    ranks = {entity: (at, rank) for at, entity, rank in _ranks(table)}
    front = f"{max([first_free, *(hexadecimal(rank) + 1 for _, rank in ranks.values())]):X}"
    old = {handle: ranks[handle][1] for handle in handles if handle in ranks}
    for handle in old:
        table.set_at(ranks[handle][0] + 1, front)
    pairs = [tag for handle in handles if handle not in old for tag in ((_ENTITY, handle), (_SORT_HANDLE, front))]
    table.insert(table.first_of(APPLICATION), pairs)
    table.append(Mark(front=front, ranks=old).tags())
    return bytes(table)


def _add_table(splice: Splice, block: int, dictionary: int | None, handles: Iterable[str], made: list[str]) -> None:
    index, front = splice.index, f"{splice.first_free:X}"
    end, block_handle = index.sections["OBJECTS"].stop, index.fields(block)[5].strip()
    table = splice.new_handle()
    entry = [(3, _ENTRY), (360, table)]
    if dictionary is None:
        owner = splice.insert(
            end, "DICTIONARY", block_handle, [(100, "AcDbDictionary"), (280, "1"), (281, "1"), *entry]
        )
        record = splice.edit(block)
        record.insert(record.first_of(5) + 1, [EXTENSION, (360, owner), (GROUP, "}")])
        made = [*made, "dictionary"]
    else:
        record = splice.edit(dictionary)
        record.insert(record.first_of(APPLICATION), entry)
        owner = record.fields()[5].strip()
    pairs = [tag for handle in handles for tag in ((_ENTITY, handle), (_SORT_HANDLE, front))]
    head = [(0, _TABLE), (5, table), (OWNER, owner), (100, "AcDbSortentsTable"), (OWNER, block_handle)]
    splice.insert_raw(end, written([*head, *pairs, *Mark(front=front, made=[*made, "table"]).tags()], index))


def _delete_table(splice: Splice, objects: Objects, table: Draft, *, with_dictionary: bool) -> None:
    splice.delete(table.record)
    record = objects.record(owner_of(table.tags()))
    if record is None:
        return
    dictionary = splice.edit(record)
    _remove_from(dictionary, (3, _ENTRY), 2)
    block = objects.record(owner_of(dictionary.tags()))
    if with_dictionary and block is not None and 3 not in dictionary.fields():
        splice.delete(record)
        _remove_from(splice.edit(block), EXTENSION, 3)


def _remove_from(draft: Draft, first: tuple[int, str], count: int) -> None:
    if first in (tags := draft.tags()):
        draft.remove(range(tags.index(first), tags.index(first) + count))


def _ranks(table: Draft) -> Iterator[tuple[int, str, str]]:
    """Of each pair: its position, the entity, and the handle that it sorts by."""
    tags = table.tags()
    for at, (code, entity) in enumerate(tags[:-1]):
        if code == _ENTITY and tags[at + 1][0] == _SORT_HANDLE:
            yield at, entity.strip().upper(), tags[at + 1][1]


def _classes(index: RecordIndex) -> list[int]:
    return list(index.search(re.compile(_TABLE.encode()), index.sections.get("CLASSES", range(0))))
