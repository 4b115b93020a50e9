"""Keeps a list that someone has typed into, or a PDF that they have written on, from being overwritten."""

import csv
import io
import os
import re
import zipfile
from itertools import count
from pathlib import Path

from dimtol.files import shown_path
from dimtol.model.errors import OutputError
from dimtol.report.inspection import FOR_THE_INSPECTOR, HEADS

_NEVER_LISTS = (".json", ".html", ".xml", ".dxf")
_AS_WRITTEN = re.compile(rb"<dcterms:modified[^>]*>2000-01-01T00:00:00Z<")
_TYPED_COLUMNS = [HEADS.index(head) for head in ("Designator", *FOR_THE_INSPECTOR)]
_TELLING_HEADS = (FOR_THE_INSPECTOR[0], "Upper limit")
"""A list is known by either, since an inspector may put a serial number over the results."""
_PDF_END = re.compile(rb"startxref\s+\d+\s+%%EOF")
_YEAR_OF_ZIP_ENTRIES = 1980  # as XlsxWriter dates them


def keep_typed_results(path: Path) -> str | None:
    """Move a file that may hold typed results to a name of its own, and return the notice that says so."""
    try:
        if path.suffix.lower() in _NEVER_LISTS or not path.is_file() or not _was_edited(path.read_bytes()):
            return None
        label = "kept" if path.suffix.lower() == ".pdf" else "with results"
        names = (path.with_stem(f"{path.stem} ({label}{f' {n}' * (n > 1)})") for n in count(1))
        kept = path.rename(next(name for name in names if not os.path.lexists(name)))
    except OSError as error:
        cause = error.strerror or error
        raise OutputError(f"{path}: may hold typed results, and is left as it is: {cause}. Close it first.") from error
    name = shown_path(Path(kept.name))
    return f'{shown_path(path)} was edited, so it is kept as "{name}". The new one holds no results.'


def _was_edited(data: bytes) -> bool:
    if data.startswith((b"PK", b"\xd0\xcf")):  # a workbook, or one with a password
        return not _is_workbook_as_written(data)
    if data.startswith(b"%PDF"):
        # A viewer adds its comments after the first end, or writes the whole file anew.
        return b"/Creator (dimtol)" not in data or b"/Annots" in data or len(_PDF_END.findall(data)) != 1
    text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig", "replace")
    return any(head in text for head in _TELLING_HEADS) and _is_edited_csv(text)


def _is_edited_csv(text: str) -> bool:
    try:
        heads, *rows = csv.reader(io.StringIO(text, newline=""))
    except csv.Error:
        return True
    is_blank = (len(row) == len(HEADS) and not any(row[column] for column in _TYPED_COLUMNS) for row in rows)
    return tuple(heads) != HEADS or not all(is_blank)


def _is_workbook_as_written(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as book:
            dated = all(part.date_time[0] == _YEAR_OF_ZIP_ENTRIES for part in book.infolist())
            return dated and bool(_AS_WRITTEN.search(book.read("docProps/core.xml")))
    except (zipfile.BadZipFile, KeyError):
        return False
