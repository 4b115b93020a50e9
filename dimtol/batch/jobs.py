"""The work on one drawing. It can run in any process: it reads its file, writes none, and never raises."""

import gc
import hashlib
import os
import traceback
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from dimtol.batch.drawing_files import read_drawing
from dimtol.batch.kept_reading import packed, unpacked
from dimtol.dwg.conversion import is_dwg, to_dxf
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.tags import DamagedRecordError
from dimtol.model.edits import AnnotateOptions
from dimtol.model.errors import DimtolError, DrawingError
from dimtol.model.results import DrawingResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet
from dimtol.pipeline import check_sheet

if TYPE_CHECKING:
    from dimtol.dxf.picture.layouts import Plotter
    from dimtol.model.picture import Picture

_IndexOf = Callable[[bytes], RecordIndex]
_CONVERTED = "its copy is a DXF converted from the DWG: use it for review, never as a new master"


@dataclass(frozen=True, slots=True)
class Job:
    result: DrawingResult
    """What is known so far. A drawing without a checksum is still to be checked."""
    settings: Settings = field(default_factory=Settings)
    copies: Mapping[str, AnnotateOptions] = field(default_factory=dict)
    """By their paths below the output folder. The changes in the first one are reported."""
    pictures: bool = False
    as_drawn: bool = False
    """Read the drawing without what dimtol once added to it."""
    conversion: bytes | None = None
    """From an earlier job on this DWG."""
    keeps_reading: bool = False
    """Hand back what was read, for a later job."""
    reading: bytes | None = None
    """From the job that checked this drawing."""


@dataclass(frozen=True, slots=True)
class Done:
    result: DrawingResult
    files: Mapping[str, bytes] = field(default_factory=dict)
    pictures: tuple["Picture", ...] = ()
    conversion: bytes | None = None
    """The DXF that this job made of a DWG, compressed."""
    reading: bytes | None = None


@contextmanager
def _without_collection() -> Iterator[None]:
    """A drawing is many small objects that live until it is done. Looking for garbage among them only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
def work(job: Job) -> Done:
    result = job.result
    files: dict[str, bytes] = {}
    conversion = None
    try:
        data = read_drawing(result.file)
        digest, converted = hashlib.sha256(data).hexdigest(), is_dwg(data)
        if result.checksum is not None and result.sha256 != digest:
            raise DrawingError("the file changed while dimtol was working on it. Run again.")
        if converted and job.conversion:
            data = zlib.decompress(job.conversion)
        elif converted:
            data = to_dxf(data, job.settings.time_limit)
            conversion = zlib.compress(data, 1)
        if job.reading:
            index, sheet = unpacked(job.reading, data)
        else:
            index = _as_drawn(RecordIndex(data)) if job.as_drawn else RecordIndex(data)
            if result.checksum is None or job.copies:
                sheet = read_sheet(index, job.settings.ignored_layers)
        if result.checksum is None:
            result = replace(
                check_sheet(sheet, job.settings, result.path),
                file=result.file,
                name=result.name,
                fail_on=result.fail_on,
                checksum=zlib.crc32(index.data),
                sha256=digest,
                converted=converted,
            )
        reading = packed(index, sheet, data) if job.keeps_reading else None
        index_of = cache(RecordIndex)  # A copy is split once, to be verified and to be plotted.
        if job.copies:
            result, files = _copies(job, index, sheet, result, data, index_of)
        return _plotted(job, index, Done(result, files, conversion=conversion, reading=reading), data, index_of)
    except Exception as error:
        return Done(failed(result, in_words(error)))


def failed(result: DrawingResult, reason: str) -> DrawingResult:
    """A drawing that was checked keeps its findings."""
    if result.checksum is None:
        return replace(result, error=reason)
    return replace(result, output_errors=(*result.output_errors, reason))


def in_words(error: Exception) -> str:
    if isinstance(error, DimtolError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory. Try again with --jobs 1."
    if os.environ.get("DIMTOL_DEBUG"):
        traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__}: {error}, at {Path(place.filename).name}:{place.lineno}"
    return f"dimtol failed ({cause}). This is a fault in dimtol: please report it."


def _as_drawn(index: RecordIndex) -> RecordIndex:
    from dimtol.dxf.editing.removal import Removal

    stripped = Removal(index).data(with_tables=False)
    return index if stripped is None else RecordIndex(stripped)


def _copies(
    job: Job, index: RecordIndex, sheet: Sheet, result: DrawingResult, unchanged: bytes, index_of: _IndexOf
) -> tuple[DrawingResult, dict[str, bytes]]:
    from dimtol.annotate.annotator import Annotator

    files: dict[str, bytes] = {}
    try:
        annotator = Annotator(index, sheet, result, job.settings, index_of)
        for name, options in job.copies.items():
            annotated = annotator.copy(options, only_plotted=name.endswith(".pdf"))
            if not files:
                notices = (_CONVERTED, *annotated.notices) if result.converted else annotated.notices
                result = replace(result, changes=annotated.changes, notices=notices)
            files[name] = unchanged if annotated.data is None else annotated.data
    except DamagedRecordError as error:
        result = failed(result, f"no copy was written: {error}. Run AUDIT in your CAD program and export again.")
    except Exception as error:
        result = failed(result, f"no copy was written: {in_words(error)}")
    return result, files


def _plotted(job: Job, index: RecordIndex, done: Done, unchanged: bytes, index_of: _IndexOf) -> Done:
    """With the pictures, and with each copy that is named `.pdf` as a PDF. They share what is drawn."""
    has_pdfs = any(name.endswith(".pdf") for name in done.files)
    if not (has_pdfs or job.pictures):
        return done
    from dimtol.dxf.picture.layouts import Plotter

    plotter, first = Plotter(index, index_of), next(iter(done.files.values()), unchanged)
    if has_pdfs:
        from dimtol.report.pdf.drawing_pdf import with_pdfs

        result, files = with_pdfs(done.result, done.files, plotter, unchanged)
        done = replace(done, result=result, files=files)
    if job.pictures:
        done = replace(done, pictures=_pictures(plotter, done.result, None if first is unchanged else first))
    return done


def _pictures(plotter: "Plotter", result: DrawingResult, copy: bytes | None) -> tuple["Picture", ...]:
    return plotter.pictures(result.layouts, copy)
