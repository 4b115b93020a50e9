"""The `[general]` table of `dimtol.toml`."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from dimtol.config.values import choice_of, table_of
from dimtol.model.errors import SettingsError
from dimtol.model.general import GeneralSettings, Process, Row, Scheme, Span, Subject
from dimtol.model.sheet import Units

_SUBJECTS = {"linear": (Subject.LINEAR,), "edges": (Subject.RADIUS, Subject.CHAMFER), "angles": (Subject.ANGLE,)}
_SHORTEST_NAME = 3
"""A shorter name of a table would be found on drawings that do not mean it."""


def general_settings(table: Mapping[str, object]) -> GeneralSettings:
    table = table_of(table, "general", ("default", "process", "casting", "tables"))
    default = table.get("default")
    if default is not None and not isinstance(default, str):
        raise SettingsError('general.default must be a note in quotes, such as "ISO 2768-m".')
    tables = table_of(table.get("tables", {}), "general.tables")
    return GeneralSettings(
        default,
        Process(choice_of(table.get("process", Process.MACHINING), "general.process", tuple(Process))),
        _casting(table["casting"]) if "casting" in table else "",
        tuple(_company_table(name, value) for name, value in tables.items()),
    )


def _casting(value: object) -> str:
    casting = table_of(value, "general.casting", ("metal", "moulding"))
    metal = choice_of(casting.get("metal"), "general.casting.metal", ("iron", "steel"))
    moulding = choice_of(casting.get("moulding"), "general.casting.moulding", ("hand", "machine"))
    return f"{metal} {moulding}"


def _company_table(name: str, value: object) -> Scheme:
    key = f'general.tables."{name}"'
    if sum(map(str.isalnum, name)) < _SHORTEST_NAME:
        raise SettingsError(f"{key}: name the table as drawings cite it, with {_SHORTEST_NAME} characters or more.")
    table = table_of(value, key, ("units", *_SUBJECTS))
    if "linear" not in table:
        raise SettingsError(f"{key} needs rows, such as linear = [{{ up_to = 30, tolerance = 0.2 }}].")
    units = Units(choice_of(table.get("units", Units.MM), f"{key}.units", tuple(Units)))
    rows = [
        Row(subject, tolerance, -tolerance, span, units=units)
        for kind, subjects in _SUBJECTS.items()
        if kind in table
        for span, tolerance in _ranges(table[kind], f"{key}.{kind}")
        for subject in subjects
    ]
    return Scheme(name, rows=tuple(rows))


def _ranges(value: object, key: str) -> Iterator[tuple[Span, Decimal]]:
    """Each row begins where the one before it ends; the last may leave `up_to` out."""
    if not isinstance(value, list) or not value:
        raise SettingsError(f"{key} must be a list of rows, such as [{{ up_to = 30, tolerance = 0.2 }}].")
    low: Decimal | None = None
    for number, item in enumerate(value, 1):
        place = f"{key}, row {number}"
        row = table_of(item, place, ("up_to", "tolerance"))
        high = _positive(row.get("up_to"), f"{place}: up_to") if "up_to" in row or number < len(value) else None
        if low and high and high <= low:
            raise SettingsError(f"{place}: up_to must be greater than in the row before it.")
        yield Span(low, high), _positive(row.get("tolerance"), f"{place}: tolerance")
        low = high


def _positive(value: object, key: str) -> Decimal:
    number = Decimal(str(value)) if isinstance(value, int | float | Decimal) and not isinstance(value, bool) else None
    if number is None or not number.is_finite() or number <= 0:
        raise SettingsError(f"{key} must be a number above zero.")
    return number
