"""Keeps an inspection list that someone has typed into from being overwritten."""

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

_NEVER_LISTS = (".json", ".html", ".xml")
_AS_WRITTEN = re.compile(rb"<dcterms:modified[^>]*>2000-01-01T00:00:00Z<")
_TYPED_COLUMNS = [HEADS.index(head) for head in ("Designator", *FOR_THE_INSPECTOR)]
_YEAR_OF_ZIP_ENTRIES = 1980  # as XlsxWriter dates them


def keep_typed_results(path: Path) -> str | None:
    """Move a list that may hold typed results to a name of its own, and return the notice that says so."""
    try:
        if not (path.suffix.lower() not in _NEVER_LISTS and path.is_file() and _was_edited(path.read_bytes())):
            return None
        names = (path.with_stem(f"{path.stem} (with results{f' {n}' * (n > 1)})") for n in count(1))
        kept = path.rename(next(name for name in names if not os.path.lexists(name)))
    except OSError as error:
        cause = error.strerror or error
        raise OutputError(
            f"{path}: may hold typed results, and is left as it is: {cause}. Close it in Excel."
        ) from error
    return f'{shown_path(path)} was edited, so it is kept as "{shown_path(Path(kept.name))}". The new list is empty.'


def _was_edited(data: bytes) -> bool:
    if data.startswith((b"PK", b"\xd0\xcf")):  # a workbook, or one with a password
        return not _is_workbook_as_written(data)
    text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig", "replace")
    if FOR_THE_INSPECTOR[0] not in text:
        return False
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
