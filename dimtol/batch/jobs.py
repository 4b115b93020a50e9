"""The work on one drawing. It can run in any process: it reads its file, writes none, and never raises."""

import gc
import os
import traceback
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex, open_drawing
from dimtol.dxf.tags import DamagedRecordError
from dimtol.model.edits import AnnotateOptions
from dimtol.model.errors import DimtolError, DrawingError
from dimtol.model.results import DrawingResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet
from dimtol.pipeline import check_sheet

if TYPE_CHECKING:
    from dimtol.model.picture import Picture


@dataclass(frozen=True, slots=True)
class Job:
    result: DrawingResult
    """What is known so far. A drawing without a checksum is still to be checked."""
    settings: Settings = field(default_factory=Settings)
    copies: Mapping[str, AnnotateOptions] = field(default_factory=dict)
    """By their paths below the output folder. The changes in the first one are reported."""
    pictures: bool = False


@dataclass(frozen=True, slots=True)
class Done:
    result: DrawingResult
    files: Mapping[str, bytes] = field(default_factory=dict)
    pictures: tuple["Picture", ...] = ()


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
    try:
        index = open_drawing(result.file)
        checksum = zlib.crc32(index.data)
        if result.checksum not in (None, checksum):
            raise DrawingError("the file changed while dimtol was working on it. Run again.")
        if result.checksum is None or job.copies:
            sheet = read_sheet(index, job.settings.ignored_layers)
        if result.checksum is None:
            checked = check_sheet(sheet, job.settings, result.path)
            result = replace(checked, file=result.file, checksum=checksum, name=result.name, fail_on=result.fail_on)
        if job.copies:
            result, files = _copies(job, index, sheet, result)
        return Done(result, files, _pictures(index, result) if job.pictures else ())
    except Exception as error:
        return Done(failed(result, in_words(error)), files)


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


def _copies(
    job: Job, index: RecordIndex, sheet: Sheet, result: DrawingResult
) -> tuple[DrawingResult, dict[str, bytes]]:
    from dimtol.annotate.annotator import annotate_drawing

    files: dict[str, bytes] = {}
    try:
        for name, options in job.copies.items():
            annotated = annotate_drawing(index, sheet, result, job.settings, options)
            if not files:
                result = replace(result, changes=annotated.changes, notices=annotated.notices)
            files[name] = result.file.read_bytes() if annotated.data is None else annotated.data
    except DamagedRecordError as error:
        result = failed(result, f"no copy was written: {error}. Run AUDIT in your CAD program and export again.")
    except Exception as error:
        result = failed(result, f"no copy was written: {in_words(error)}")
    return result, files


def _pictures(index: RecordIndex, result: DrawingResult) -> tuple["Picture", ...]:
    from dimtol.dxf.picture.layouts import draw_pictures

    return draw_pictures(index, result.layouts)
