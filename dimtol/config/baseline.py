"""The baseline: findings that someone looked at and accepted.

A finding is known by its drawing, its rule and the texts that it is about. Handles, places and messages change with a
new export or a new dimtol, so they play no part.
"""

import json
import os
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path

from dimtol.config.values import check_version, table_of
from dimtol.files import read_text, relative_path, same_file, write_file
from dimtol.model.errors import SettingsError
from dimtol.model.results import BaselineEntry, DrawingResult, Finding
from dimtol.model.settings import Settings
from dimtol.rules import numbered

VERSION = 1
_ENTRY_KEYS = tuple(field.name for field in fields(BaselineEntry))


class Baseline:
    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._entries: defaultdict[str, list[BaselineEntry]] = defaultdict(list)
        self._stale: list[BaselineEntry] = []
        self._seen: set[str] = set()
        if os.path.lexists(path):
            for entry in _read(path):
                self._entries[entry.drawing].append(entry)
        elif not create:
            raise SettingsError(f'{path}: there is no such baseline. "dimtol check --update-baseline" writes one.')
        self._spellings = {name.casefold(): name for name in self._entries}

    def apply(self, result: DrawingResult, settings: Settings) -> DrawingResult:
        """The result with its accepted findings set apart."""
        name = self._name(result.file)
        self._seen.add(name)
        entries = [entry for entry in self._entries.get(name, ()) if settings.runs(entry.rule)]
        if result.error or not entries:
            return result
        left = {rule: _subjects(entry for entry in entries if entry.rule == rule) for rule in {e.rule for e in entries}}
        findings, accepted = [], []
        as_entered = [_as_entered(finding, left.get(finding.rule, Counter())) for finding in result.findings]
        for finding, entered in zip(result.findings, as_entered, strict=True):
            if (needed := _subjects([entered])) <= left.get(finding.rule, Counter()):
                left[finding.rule] -= needed
                accepted.append(replace(finding, number=0, reason=_reason(entered, entries)))
            else:
                findings.append(finding)
        self._stale += _unused(entries, as_entered)
        return replace(result, findings=numbered(findings), accepted=tuple(accepted))

    def accept(self, result: DrawingResult, settings: Settings, reason: str) -> None:
        """Enters the drawing's findings. What was not checked stays as it is, and reasons are kept."""
        if result.error:
            return
        name = self._name(result.file)
        old = self._entries[name]
        self._entries[name] = [entry for entry in old if not settings.runs(entry.rule)] + [
            BaselineEntry(name, found.rule, tuple(sorted(found.subjects)), _reason(found, old) or reason, found.message)
            for found in result.findings
        ]

    def stale(self) -> list[BaselineEntry]:
        """Entries that accepted nothing in the drawings that were checked, and those of drawings that are gone."""
        return self._stale + [entry for name in self._gone() for entry in self._entries[name]]

    def save(self) -> None:
        for name in self._gone():
            del self._entries[name]
        entries = sorted(
            (entry for entries in self._entries.values() for entry in entries),
            key=lambda entry: (entry.drawing, entry.rule, entry.subjects),
        )
        document = {"version": VERSION, "accepted": [asdict(entry) for entry in entries]}
        write_file(self.path, (json.dumps(document, ensure_ascii=False, indent=2) + "\n").encode("utf-8", "replace"))

    def _name(self, drawing: Path) -> str:
        """As the baseline spells it: on Windows, `PARTS/a.dxf` is `parts/a.dxf`."""
        name = relative_path(drawing, self.path.parent)
        stored = name if name in self._entries else self._spellings.get(name.casefold(), name)
        other = self.path.parent / stored
        return stored if stored == name or _is_gone(other) or same_file(other, drawing) else name

    def _gone(self) -> list[str]:
        return [name for name in self._entries if name not in self._seen and _is_gone(self.path.parent / name)]


def _is_gone(path: Path) -> bool:
    """Not so for a drawing that only cannot be reached now."""
    try:
        path.lstat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False


def _subjects(items: Iterable[Finding | BaselineEntry]) -> Counter[str]:
    """Counted, so that one more of the same mistake is a new finding. Blanks are not part of a subject."""
    texts = (subject for item in items for subject in item.subjects or [""])
    return Counter("".join(unicodedata.normalize("NFC", text).split()) for text in texts)


def _as_entered(finding: Finding, entered: Counter[str]) -> Finding:
    """dimtol 0.1 gave a hole's count to its first size only, so its baselines have `Ø11` for `4× Ø11`."""

    def spelled(subject: str) -> str:
        count, _, size = "".join(subject.split()).partition("×")
        return size if count.isdigit() and size in entered and f"{count}×{size}" not in entered else subject

    return replace(finding, subjects=tuple(map(spelled, finding.subjects)))


def _reason(finding: Finding, entries: Sequence[BaselineEntry]) -> str:
    subjects = _subjects([finding])
    related = [entry for entry in entries if entry.rule == finding.rule and _subjects([entry]) & subjects]
    same = [entry for entry in related if _subjects([entry]) == subjects]
    # Only among entries that are otherwise alike does the wording tell which one is meant.
    closest = [entry for entry in same if entry.message == finding.message] or same or related
    return "; ".join(dict.fromkeys(entry.reason for entry in closest if entry.reason))


def _unused(entries: Sequence[BaselineEntry], findings: Sequence[Finding]) -> list[BaselineEntry]:
    left: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for finding in findings:
        left[finding.rule] += _subjects([finding])
    unused = []
    for entry in entries:
        if not (subjects := _subjects([entry])) & left[entry.rule]:
            unused.append(entry)
        left[entry.rule] -= subjects
    return unused


def _read(path: Path) -> list[BaselineEntry]:
    try:
        document = json.loads(read_text(path))
        if not isinstance(document, dict) or "version" not in document:
            raise SettingsError("This is not a baseline of dimtol.")
        check_version(document["version"], VERSION)
        entries = table_of(document, "the baseline", ("version", "accepted")).get("accepted")
        if not isinstance(entries, list):
            raise SettingsError('"accepted" must be a list of entries.')
        return [_entry(entry, f"entry {number}") for number, entry in enumerate(entries, 1)]
    except json.JSONDecodeError as error:
        advice = 'Check the commas and quotes there; a quote inside a text is written \\".'
        raise SettingsError(f"{path}: line {error.lineno}, column {error.colno}: {error.msg}. {advice}") from error
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from error


def _entry(value: object, place: str) -> BaselineEntry:
    table = table_of(value, place, _ENTRY_KEYS)
    drawing, rule, subjects = table.get("drawing"), table.get("rule"), table.get("subjects", [])
    if not (isinstance(drawing, str) and isinstance(rule, str)):
        raise SettingsError(f'{place} needs a "drawing" and a "rule".')
    if not isinstance(subjects, list) or not all(isinstance(subject, str) for subject in subjects):
        raise SettingsError(f'"subjects" in {place} must be a list of texts.')
    name = unicodedata.normalize("NFC", drawing.strip().replace("\\", "/").removeprefix("./"))
    return BaselineEntry(
        name, rule.strip(), tuple(subjects), str(table.get("reason") or ""), str(table.get("message") or "")
    )
