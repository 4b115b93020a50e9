"""Keeps a review folder's decisions: merges files, carries them to the next revision, and shows them in the pages."""

import json
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import unquote

from dimtol.batch.inputs import INDEX, REPORT
from dimtol.config.decisions_file import decisions_in, joined, read_decisions, write_decisions
from dimtol.files import real_path, write_file
from dimtol.model.location import Location
from dimtol.model.results import DrawingResult, Finding, Severity
from dimtol.report.record import (
    DECISIONS_BLOCK,
    DRAWINGS_BLOCK,
    Json,
    Record,
    document,
    finding_key,
    finding_references,
    first_format_key,
    name_of,
    read_block,
    with_decisions,
)

DECISIONS, PAGES = "decisions.json", "pages"
_SAVED_FILES = "decisions*.json"
"""A drawing's page saves `decisions-shaft.json`, and a browser names its second download `decisions (1).json`."""
_LOCK = ".decisions.lock"
_LOCK_SECONDS = 10
"""A lock that is held longer was left by a crash."""
_FIRST_FORMAT_ROW = re.compile(r'data-fingerprint="(\w+)"[^<]*<td class="name">\s*<a href="pages/([^"]+)\.html"')


def saved_decisions(folder: Path) -> list[Json]:
    """Return the entries of all decisions files in a folder."""
    paths = sorted(folder.glob(_SAVED_FILES), key=lambda path: (path.name != DECISIONS, path))
    return joined(*map(read_decisions, paths))


def add_decisions(folder: Path, added: object) -> Json:
    """Enter the decisions of a parsed file in the folder's file and pages, and return all that it now holds."""
    if not (entries := [] if added is None else decisions_in(added)):
        return document(saved_decisions(folder))
    with _locked(folder):
        decisions = joined(saved_decisions(folder), entries)
        write_decisions(folder / DECISIONS, decisions)
        _show_in_pages(folder, decisions)
    return document(decisions)


def carry_over(results: Sequence[DrawingResult], folder: Path, previous: Path | None) -> Record:
    """Merge the previous review's decisions into the folder's, before its pages are written anew."""
    folders = [folder, previous] if previous and os.path.isdir(previous) else [folder]  # noqa: PTH112
    by_name = {name_of(result.comparison.old): result for result in results if result.comparison}
    by_name |= {name_of(result): result for result in results}
    with _locked(folder):
        logs = list(map(saved_decisions, folders))
        decisions = [_carried(entry, by_name.get(entry["drawing"])) for entry in joined(*logs)]
        if decisions != logs[0] or len(list(folder.glob(_SAVED_FILES))) > (folder / DECISIONS).exists():
            write_decisions(folder / DECISIONS, decisions)
    stores: dict[str, list[Json]] = {}
    for earlier in folders:
        for result, store in _browser_stores(earlier, by_name):
            stores.setdefault(name_of(result), []).append(store)
    return Record(decisions, stores)


def _carried(entry: Json, result: DrawingResult | None) -> Json:
    """A decision on a finding lapses when what it was about is mended or edited, even if its like stands elsewhere."""
    if not result:
        return entry
    entry = entry | {"drawing": name_of(result)}
    if result.comparison and "finding" in entry and entry.get("sha256") != result.sha256:
        standing = (finding_key(both.old) for both in result.comparison.open_findings if both.untouched)
        if entry["finding"]["key"] not in standing:
            entry["lapsed"] = True
    return entry


def _show_in_pages(folder: Path, decisions: list[Json]) -> None:
    """Pages that are opened as files can read no other file, so each holds a copy of its entries."""
    index = _read(folder / INDEX)
    if not (shown := read_block(index, DECISIONS_BLOCK)):
        return
    known = {entry["id"] for entry in shown["decisions"]}
    names = {drawing["name"] for drawing in read_block(index, DRAWINGS_BLOCK)}
    for name in names & {entry["drawing"] for entry in decisions if entry["id"] not in known}:
        path = folder / PAGES / f"{name}.html"
        if real_path(path).is_relative_to(real_path(folder)) and (page := _read(path)):
            write_file(path, with_decisions(page, [entry for entry in decisions if entry["drawing"] == name]))
    write_file(folder / INDEX, with_decisions(index, decisions))


def _browser_stores(folder: Path, by_name: dict[str, DrawingResult]) -> Iterator[tuple[DrawingResult, Json]]:
    """Yield the keys under which a folder's present pages keep entries in the browser, so that new pages find them."""
    index = _read(folder / INDEX)
    for drawing in read_block(index, DRAWINGS_BLOCK) or ():
        if result := by_name.get(drawing["name"]):
            references = [finding["reference"] for finding in drawing["findings"]]
            for store in drawing["stores"]:
                yield result, ({"findings": references} if "sha256" in store else {}) | store
    rows = _FIRST_FORMAT_ROW.findall(index.decode("utf-8", "replace"))
    findings = _reported_findings(folder) if rows else {}
    for fingerprint, address in rows:
        if result := by_name.get(name := unquote(address)):
            yield (
                result,
                _first_format_store(f"dimtol.1.{fingerprint}", name, result, findings.get(Path(name).name, [])),
            )


def _first_format_store(key: str, name: str, result: DrawingResult, namesakes: list[list[Finding]]) -> Json:
    """The key holds the file's checksum and the old messages. If they give it again, the file is the signed one."""
    for findings in namesakes:
        if first_format_key(name, result.checksum, findings) == key:
            return {"key": key, "sha256": result.sha256, "findings": finding_references(findings)}
    return {"key": key, "sha256": "", "findings": finding_references(namesakes[0] if len(namesakes) == 1 else [])}


def _reported_findings(folder: Path) -> dict[str, list[list[Finding]]]:
    """Return the findings of each drawing in a folder's report, by the file's name."""
    found: dict[str, list[list[Finding]]] = {}
    with suppress(ValueError, LookupError, TypeError):  # Without the report a sign-off is still shown, as lapsed.
        for drawing in json.loads(_read(folder / REPORT))["drawings"]:
            found.setdefault(Path(drawing["path"]).name, []).append(list(map(_finding, drawing["findings"])))
    return found


def _finding(stored: Json) -> Finding:
    places = stored["locations"]
    return Finding(
        stored["rule"],
        Severity(stored["severity"]),
        stored["message"],
        tuple(Location(tuple(place["handles"])) for place in places),
        tuple(place["text"] for place in places),
        tuple(stored["characteristics"]),
    )


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Two checkers may have one folder open. Making a folder is atomic everywhere, also on a network drive."""
    lock, deadline = folder / _LOCK, time.monotonic() + _LOCK_SECONDS
    while time.monotonic() < deadline:
        try:
            lock.mkdir()
            break
        except FileExistsError:
            time.sleep(0.02)
        except OSError:  # The folder is new or read-only, and writing will tell which.
            break
    try:
        yield
    finally:
        with suppress(OSError):
            lock.rmdir()
