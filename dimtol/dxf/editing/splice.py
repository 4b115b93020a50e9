"""Puts edited and new records into a file's own bytes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from dimtol.dxf.editing.edited_record import Draft, written
from dimtol.dxf.editing.objects import handles_of, hexadecimal
from dimtol.dxf.records import R12, RecordIndex
from dimtol.dxf.tags import Fields, Tag

_ENTRY_CLASSES = {"APPID": "AcDbRegAppTableRecord", "LAYER": "AcDbLayerTableRecord"}
_LAYER_DEFAULTS = (370, 390, 347)  # line weight, plot style and material: AutoCAD refuses a layer with no plot style
_SUBCLASS, _OWNER = 100, 330


class Splice:
    def __init__(self, index: RecordIndex) -> None:
        self.index = index
        self._replaced: dict[int, bytes] = {}
        self._before: defaultdict[int, list[bytes]] = defaultdict(list)
        self._issued = 0
        self._drafts: dict[int, Draft] = {}
        self.freed: list[int] = []
        """The handles of the deleted records."""

    def __bool__(self) -> bool:
        return bool(self._replaced or self._before or self._drafts)

    def __bytes__(self) -> bytes:
        index = self.index
        for record, draft in self._drafts.items():
            self._replaced[record] = bytes(draft)
        parts, position = [], 0
        if (span := index.header_span("$HANDSEED")) and (seed := self._new_seed()):
            parts, position = [index.data[: span[0]], b"%X" % seed], span[1]
        for record in sorted({*self._replaced, *self._before}):
            start, end = index.span(record)
            parts += [index.data[position:start], *self._before.get(record, ())]
            parts.append(self._replaced.get(record, index.data[start:end]))
            position = end
        return b"".join([*parts, index.data[position:]])

    @property
    def deleted(self) -> list[int]:
        return [record for record, data in self._replaced.items() if not data]

    def replace(self, record: int, data: bytes) -> None:
        if data != self.index.raw(record):
            self._replaced[record] = data

    def edit(self, record: int) -> Draft:
        """A draft whose changes go into the file, on top of those made so far."""
        if record not in self._drafts:
            self._drafts[record] = Draft(self.index, record, self._replaced.get(record))
        return self._drafts[record]

    def delete(self, record: int) -> None:
        self._replaced[record] = b""
        self._drafts.pop(record, None)
        if handle := hexadecimal(self.index.fields(record).get(5, "")):
            self.freed.append(handle)

    def new_handle(self) -> str:
        """Empty in a file without handles."""
        if not self.first_free:
            return ""
        self._issued += 1
        return f"{self.first_free + self._issued - 1:X}"

    def insert_raw(self, before: int, data: bytes) -> None:
        self._before[before].append(data)

    def insert(self, before: int, kind: str, owner: str, tags: Iterable[Tag], name: Sequence[Tag] = ()) -> str:
        """A new record, in the form of the file's version. Returns its handle, if the file has handles."""
        handle = self.new_handle()
        head = [(0, kind), *name, *([(5, handle)] if handle else []), *([(_OWNER, owner)] if owner else [])]
        is_old = self.index.version <= R12
        kept = (tag for tag in (*head, *tags) if not (is_old and tag[0] in (_SUBCLASS, _OWNER)))
        self._before[before].append(written(kept, self.index))
        return handle

    def register(self, application: str, layers: Sequence[str]) -> None:
        """Adds the table entries that are missing, with their tables and the section for them."""
        index = self.index
        wanted = {"LAYER": layers, "APPID": [application]}
        if "TABLES" in index.sections:
            for table, names in wanted.items():
                self._add_entries(table, names, index.sections["TABLES"].stop)
            return
        following = (index.sections.get("BLOCKS") or index.sections["ENTITIES"]).start - 1
        self._before[following].append(written([(0, "SECTION"), (2, "TABLES")], index))
        for table, names in wanted.items():
            self._add_entries(table, names, following)
        self._before[following].append(written([(0, "ENDSEC")], index))

    def unregister(self, table: str, names: Iterable[str]) -> None:
        """Deletes table entries, and a table or a section that held nothing else."""
        index, entries = self.index, self.index.table(table)
        records = [entries[name] for name in names if name in entries]
        for record in records:
            self.delete(record)
        if records and (span := self._table(table)) and len(span) == len(records):
            self.delete(span.start - 1)
            self.delete(span.stop)
        section = index.sections.get("TABLES")
        if section and all(self._replaced.get(record) == b"" for record in section):
            self.delete(section.start - 1)
            self.delete(section.stop)

    def _add_entries(self, table: str, names: Sequence[str], end_of_tables: int) -> None:
        index, entries = self.index, self.index.table(table)
        names = [name for name in names if name not in entries]
        if not names:
            return
        span = self._table(table)
        if span is None:
            head = [(_SUBCLASS, "AcDbSymbolTable"), (70, str(len(names)))]
            end, owner = end_of_tables, self.insert(end_of_tables, "TABLE", "0", head, [(2, table)])
        else:
            end, owner = span.stop, index.fields(span.start - 1).get(5, "").strip()
        usual = index.fields(entries["0"]) if "0" in entries else Fields()
        look = [(62, "7"), (6, usual.get(6, "CONTINUOUS")), *((c, usual[c]) for c in _LAYER_DEFAULTS if c in usual)]
        for name in names:
            classes = [(_SUBCLASS, "AcDbSymbolTableRecord"), (_SUBCLASS, _ENTRY_CLASSES[table])]
            self.insert(end, table, owner, [*classes, (2, name), (70, "0"), *(look if table == "LAYER" else [])])
        if span is None:
            self._before[end].append(written([(0, "ENDTAB")], index))

    def _table(self, name: str) -> range | None:
        """The records of its entries."""
        index = self.index
        for record in index.of_type("TABLE", "TABLES"):
            if index.fields(record).get(2, "").strip().upper() == name:
                end = record + 1
                while index.types[end] not in ("ENDTAB", "TABLE", "ENDSEC"):
                    end += 1
                return range(record + 1, end)
        return None

    @cached_property
    def first_free(self) -> int:
        """0 for a file without handles. `$HANDSEED` is not trusted: some programs write a constant."""
        highest = max(handles_of(self.index), default=0)
        return highest and max(highest + 1, self._seed)

    @cached_property
    def _seed(self) -> int:
        return hexadecimal(self.index.header("$HANDSEED"))

    def _new_seed(self) -> int:
        """0 to leave it. It is lowered again where the last handles to be issued are deleted."""
        if self._issued:
            return self.first_free + self._issued
        freed, seed = set(self.freed), self._seed
        while seed - 1 in freed:
            seed -= 1
        return seed if seed != self._seed else 0
