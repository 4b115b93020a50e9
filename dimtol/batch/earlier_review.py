"""Reads a review folder as the earlier revision: the numbers from its `report.json`, the drawings from its copies."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from dimtol.batch.inputs import ANNOTATED, INDEX, MARKED_UP, REPORT, Search
from dimtol.config.values import check_version
from dimtol.files import absolute_path, read_text, shown_path
from dimtol.model.errors import SettingsError
from dimtol.model.results import DrawingResult, Finding, Severity
from dimtol.model.settings import Settings
from dimtol.model.size import Size
from dimtol.report.json_values import SCHEMA_VERSION
from dimtol.revisions.stored_numbers import Entry, agrees_with, stored_result, with_stored_numbers
from dimtol.typed_callouts import resolve_typed

_CARRIED_KEYS = ("path", "characteristics", "requirements", "title_block", "last_number")
_CORRECTED = "class-deviation-mismatch"
"""The finding that `--correct` takes out of a copy."""
_CLOCK_SLACK = 120  # seconds by which a copy may be younger than its report, as after copying the folder


@dataclass(frozen=True, slots=True)
class StoredDrawing:
    entry: Entry
    listed: DrawingResult
    """What the entry says."""
    copy: Path | None
    doubtful: bool
    """The copy may be of another revision than the entry: it was not written, or it was saved again since."""

    @property
    def unchecked(self) -> DrawingResult:
        return replace(self.listed, path=shown_path(self.copy), file=self.copy.absolute()) if self.copy else self.listed

    @property
    def carried(self) -> Entry:
        """What a later report must hold to keep the numbers."""
        return {"name": self.listed.name} | {key: self.entry[key] for key in _CARRIED_KEYS if key in self.entry}

    def restored(self, checked: DrawingResult, settings: Settings) -> DrawingResult:
        """Return the checked copy as the drawing was reviewed, or else only what the entry says."""
        if checked.checksum is None:
            return self.listed
        result = with_stored_numbers(checked, self.listed, revised=False)
        if self.doubtful and not agrees_with(result, self.listed):
            return self.listed
        with suppress(LookupError, TypeError, ValueError):
            for finding in (*self.entry.get("findings", ()), *self.entry.get("accepted", ())):
                if finding["rule"] == _CORRECTED:
                    result = self._uncorrected(result, finding, settings)
        return result

    def _uncorrected(self, result: DrawingResult, finding: Entry, settings: Settings) -> DrawingResult:
        """Put back the wrong numbers that the drawing had beside a class, where the copy has lost them."""
        texts = {item.number: item.text for item in self.listed.characteristics}
        sizes = {}
        for item in result.characteristics:
            if item.number in finding["characteristics"] and isinstance(item, Size) and not item.callout.deviations:
                (typed,) = resolve_typed([texts[item.number]], replace(settings, units=result.units))
                if isinstance(size := typed.characteristics[0], Size) and size.text != item.text:
                    sizes[item.number] = replace(item, text=size.text, callout=size.callout)
        if not sizes:
            return result
        places, subjects = zip(*((size.location, size.text) for size in sizes.values()), strict=True)
        found = Finding(_CORRECTED, Severity(finding["severity"]), str(finding["message"]), places, subjects, (*sizes,))
        characteristics = tuple(sizes.get(item.number, item) for item in result.characteristics)
        return replace(result, characteristics=characteristics, findings=(found, *result.findings))


def report_of(path: Path) -> Path | None:
    """Return the stored report that a path stands for: its own, its folder's, or that of the review it is a copy in."""
    if path.suffix.lower() == ".json" and not os.path.isdir(path):  # noqa: PTH112 (it never raises)
        return path
    if path.name == INDEX and os.path.lexists(path.with_name(REPORT)):
        return path.with_name(REPORT)
    inside = [above.parent for above in (path, *absolute_path(path).parents) if above.name in (ANNOTATED, MARKED_UP)]
    for folder in (path, *inside):
        if os.path.lexists(folder / REPORT) and any(os.path.lexists(folder / name) for name in (INDEX, ANNOTATED)):
            return folder / REPORT
    if os.path.lexists(path / INDEX) and os.path.lexists(path / MARKED_UP):
        return path / REPORT  # It is missing, and reading it will say so.
    return None


def read_review(report: Path) -> list[StoredDrawing]:
    folder = report.parent / ANNOTATED
    found = Search((), lambda path: False).find([folder]) if report.name == REPORT else []
    copies = {copy.name.as_posix(): copy.path for copy in found if not copy.error}
    try:
        document = json.loads(read_text(report))
        check_version(document["schema"], SCHEMA_VERSION)
        entries = [*document["drawings"], *(document.get("earlier") or {}).get("carried", ())]
        return [_stored(entry, copies, report) for entry in entries if not entry.get("error")]
    except SettingsError as error:
        raise SettingsError(f"{report}: {error}") from error
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        advice = "Give the earlier drawings instead, or review them again."
        raise SettingsError(f"{report}: this is no report of dimtol, or it is damaged. {advice}") from error


def _stored(entry: Mapping[str, Any], copies: Mapping[str, Path], report: Path) -> StoredDrawing:
    # The first release stored no name. It is the longest end of the path that there is a copy for.
    parts = PurePosixPath(entry["path"]).parts
    ends = ("/".join(parts[start:]) for start in range(len(parts)))
    name = str(entry.get("name") or next((end for end in ends if end in copies), parts[-1]))
    copy, doubtful = copies.get(name), bool(entry.get("output_errors"))
    with suppress(OSError):
        doubtful |= bool(copy and copy.stat().st_mtime > report.stat().st_mtime + _CLOCK_SLACK)
    return StoredDrawing(entry, stored_result(entry, name), copy, doubtful)
