"""The decisions file: who accepted, asked, remarked or signed off what, and when.

It is a log. Entries are added and never removed, and of those on one subject the latest holds. So two copies of the
file merge by joining their entries. docs/stored-formats.md lists the keys.
"""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path

from dimtol.config.values import check_version, choice_of
from dimtol.files import read_text, write_file
from dimtol.model.errors import SettingsError
from dimtol.report.record import VERSION, Json, document

_NEEDS = {
    "tick": ("finding",),
    "accept": ("finding", "by", "text"),
    "request": ("finding", "by", "text"),
    "reopen": ("finding",),
    "remark": ("by", "text"),
    "withdraw": ("remark",),
    "approve": ("by", "sha256"),
    "return": ("by", "sha256"),
    "revoke": (),
}
"""Each action, with the keys that it may not leave empty."""
_Types = Mapping[str, type | tuple[type, ...]]
_ENTRY: _Types = {
    **dict.fromkeys(("id", "drawing", "sha256", "by", "at", "text", "remark"), str),
    "finding": dict,
    "pin": dict,
    "seen": list,
    "open_errors": int,
    "lapsed": bool,
    "imported": bool,
}
_PARTS: Mapping[str, _Types] = {
    "finding": {"key": str, "where": str, "twin": bool, "rule": str, "subjects": list, "message": str},
    "pin": {"layout": str, "x": (int, float), "y": (int, float)},
}
_MEANINGS = {"by": "a name", "text": "a reason or comment", "sha256": "the file's checksum", "at": "a time"}


def read_decisions(path: Path) -> list[Json]:
    try:
        return decisions_in(json.loads(read_text(path), parse_constant=str))
    except json.JSONDecodeError as error:
        advice = "Mend it, or move it out of the folder to start without these decisions."
        raise SettingsError(f"{path}: line {error.lineno}, column {error.colno}: {error.msg}. {advice}") from error
    except (SettingsError, RecursionError) as error:
        raise SettingsError(f"{path}: {error}") from error


def write_decisions(path: Path, decisions: list[Json]) -> None:
    text = json.dumps(document(decisions), ensure_ascii=False, indent=2) + "\n"
    write_file(path, text.encode("utf-8", "backslashreplace"))


def decisions_in(value: object) -> list[Json]:
    """Return the entries of a parsed decisions file, or raise for the first that is wrong."""
    if not isinstance(value, Mapping) or "version" not in value or "decisions" not in value:
        raise SettingsError("This is not a decisions file of dimtol.")
    check_version(value["version"], VERSION)
    if not isinstance(value["decisions"], list):
        raise SettingsError('"decisions" must be a list of entries.')
    return [_entry(entry, f"decision {number}") for number, entry in enumerate(value["decisions"], 1)]


def joined(*logs: Iterable[Json]) -> list[Json]:
    """Return each entry once, oldest first. Of two with one id, the first log's is taken."""
    by_id: dict[str, Json] = {}
    for log in logs:
        for entry in log:
            by_id.setdefault(entry["id"], entry)
    return sorted(by_id.values(), key=lambda entry: datetime.fromisoformat(entry["at"]).timestamp())


def _entry(entry: object, place: str) -> Json:
    if not isinstance(entry, dict):
        raise SettingsError(f"{place} must be a table.")
    action = choice_of(entry.get("action"), f'"action" in {place}', _NEEDS)
    _check_types(entry, {key: kind for key, kind in _ENTRY.items() if key in entry}, place)
    for key in _PARTS.keys() & entry.keys():
        _check_types(entry[key], _PARTS[key], f'"{key}" of {place}')
    needs = _NEEDS[action] + (("text",) if action == "approve" and entry.get("open_errors") else ())
    if entry.get("imported") and action in ("approve", "return"):
        needs = ()  # The pages of dimtol 0.1 asked for no name and no reason.
    for key in ("id", "drawing", "at", *needs):
        if not str(entry.get(key, "")).strip():
            raise SettingsError(f'{place} ({action}) needs {_MEANINGS.get(key, "a value")} in "{key}".')
    try:
        datetime.fromisoformat(entry["at"]).timestamp()
    except (ValueError, OverflowError, OSError):
        raise SettingsError(f'"at" in {place} must be a time such as 2025-03-14T09:30:00Z.') from None
    return entry | {"action": action}


def _check_types(table: Json, types: _Types, place: str) -> None:
    for key, kind in types.items():
        if not isinstance(table.get(key), kind):
            raise SettingsError(f'"{key}" in {place} is missing, or holds the wrong kind of value.')
