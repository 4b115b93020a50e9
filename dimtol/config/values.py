"""Checks the values that people type into settings, and suggests what they meant."""

import math
import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from difflib import get_close_matches

from dimtol.model.errors import SettingsError

_LENGTH = re.compile(
    r"[Øø⌀]? ?(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:e-\d\d?)?) ?(?:mm|(?P<micro>[uµμ]m))?", re.IGNORECASE
)


def table_of(value: object, key: str, known: Collection[str] = ()) -> Mapping[str, object]:
    if not isinstance(value, Mapping):
        raise SettingsError(f"{key} must be a table{' with ' + ', '.join(known) if known else ''}.")
    for name in value:
        if known and name not in known:
            raise SettingsError(f'Unknown key "{name}" in {key}. {hint(name, known)}')
    return value


def choice_of(value: object, key: str, choices: Collection[str]) -> str:
    if value is None:
        raise SettingsError(f"{key} is missing. {hint('', choices)}")
    if not isinstance(value, str) or value.lower() not in choices:
        raise SettingsError(f'{key} cannot be "{value}". {hint(str(value), choices)}')
    return value.lower()


def text_of(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise SettingsError(f"{key} must be a text in quotes.")
    if any(control in value for control in "\b\f\n\r\t"):
        raise SettingsError(f"{key} holds a backslash that was read as a control character. Write paths with /.")
    return value


def texts_of(value: object, key: str) -> tuple[str, ...]:
    """A list of texts, or one text alone."""
    if isinstance(value, str):
        return (text_of(value, key),)
    if not isinstance(value, list | tuple | set | frozenset) or not all(isinstance(item, str) for item in value):
        raise SettingsError(f'{key} must be a list of texts in quotes, such as ["one", "two"].')
    return tuple(text_of(item, key) for item in value)


def switch_of(value: object, key: str) -> bool:
    if not isinstance(value, bool):
        raise SettingsError(f"{key} must be true or false, without quotes.")
    return value


def seconds_of(value: object, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise SettingsError(f"{key} must be a number of seconds, without quotes; 0 is no limit.")
    return float(value)


def millimetres(value: object) -> Decimal:
    """A number, or a text such as `Ø30`, `0,02` or `20um`."""
    match = _LENGTH.fullmatch(str(value).strip().replace(",", ".").replace("−", "-"))
    if not match:
        raise SettingsError(f'"{value}" is not a length. Write millimetres, as in 0.02, or micrometres, as in 20um.')
    return Decimal(match["number"]) / (1000 if match["micro"] else 1)


def check_version(value: object, newest: int) -> None:
    if not isinstance(value, int | float) or not value >= 1:
        raise SettingsError(f"version must be {newest}, without quotes.")
    if value > newest:
        raise SettingsError(f"This is version {value} of the format, and dimtol reads up to {newest}. Update dimtol.")


def hint(written: str, known: Collection[str], otherwise: str = "") -> str:
    close = get_close_matches(written.lower(), known, n=1)
    return f'Did you mean "{close[0]}"?' if close else otherwise or f"Use one of: {', '.join(known)}."
