"""Limits of ISO metric threads (ISO 965-1), in mm."""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import NamedTuple

from dimtol.model.errors import ToleranceError
from dimtol.model.numbers import plain
from dimtol.standards.iso286 import UnknownClassError
from dimtol.standards.table import range_of, rows, size_ranges

# How far the basic pitch and minor diameters lie below the major one, in pitches (ISO 68-1).
_PITCH_DIAMETER_DEPTH = Decimal("0.649519")
_MINOR_DIAMETER_DEPTH = Decimal("1.082532")
_UM = Decimal("0.001")


class ThreadLimits(NamedTuple):
    """Each pair is the lower limit and the upper one."""

    crest: tuple[Decimal, Decimal]
    """A bolt's major diameter or a nut's minor diameter."""
    pitch_diameter: tuple[Decimal, Decimal]


@cache
def _coarse_series() -> dict[Decimal, Decimal]:
    return {Decimal(row["nominal_mm"]): Decimal(row["coarse_pitch_mm"]) for row in rows("iso261_coarse_pitch")}


def coarse_pitch(diameter: Decimal) -> Decimal | None:
    return _coarse_series().get(diameter)


def covers(diameter: Decimal) -> bool:
    """Tell whether ISO 261 goes down to this diameter. Smaller threads have a standard of their own."""
    return diameter >= min(_coarse_series())


def coarse_neighbours(diameter: Decimal) -> list[Decimal]:
    """Return the two diameters of the coarse series that are nearest to this one."""
    return sorted(sorted(_coarse_series(), key=lambda each: abs(each - diameter))[:2])


def is_standard_pitch(pitch: Decimal) -> bool:
    return any(Decimal(row["pitch_mm"]) == pitch for row in rows("iso965_1_fundamental_deviation_um"))


def thread_limits(diameter: Decimal, pitch: Decimal | None, tolerance_class: str) -> ThreadLimits:
    """For a class such as `6H`, or `5g6g` (pitch diameter, then crest). No pitch means the coarse one."""
    pitch_grade, position, crest_grade = tolerance_class[0], tolerance_class[1], tolerance_class[-2]
    internal = position.isupper()
    if position != tolerance_class[-1]:
        raise UnknownClassError("both halves of a thread class have the same letter")
    pitch = pitch or coarse_pitch(diameter)
    if pitch is None:
        raise ToleranceError(f"M{plain(diameter)} has no coarse pitch in ISO 261, so the pitch must be written")
    member = "internal" if internal else "external"
    deviation = _by_pitch("fundamental_deviation", pitch, f"{position}_{'EI' if internal else 'es'}", position)
    crest_table = "minor_dia_internal" if internal else "major_dia_external"
    crest_width = _by_pitch(crest_table, pitch, crest_grade, f"crest grade {crest_grade}")
    pitch_width = _pitch_diameter_width(member, diameter, pitch, pitch_grade)
    pitch_diameter = _basic(diameter, pitch, _PITCH_DIAMETER_DEPTH) + deviation
    if internal:
        minor = _basic(diameter, pitch, _MINOR_DIAMETER_DEPTH) + deviation
        return ThreadLimits((minor, minor + crest_width), (pitch_diameter, pitch_diameter + pitch_width))
    major = diameter + deviation
    return ThreadLimits((major - crest_width, major), (pitch_diameter - pitch_width, pitch_diameter))


def _basic(diameter: Decimal, pitch: Decimal, depth: Decimal) -> Decimal:
    return (diameter - depth * pitch).quantize(_UM, ROUND_HALF_UP)


def _by_pitch(table: str, pitch: Decimal, column: str, what: str) -> Decimal:
    for row in rows(f"iso965_1_{table}_um"):
        if Decimal(row["pitch_mm"]) == pitch and row.get(column):
            return Decimal(row[column]) * _UM
    raise ToleranceError(f"the tables of ISO 965-1 have no {what} at pitch {plain(pitch)}")


def _pitch_diameter_width(member: str, diameter: Decimal, pitch: Decimal, grade: str) -> Decimal:
    ranges = (row for row in size_ranges(f"iso965_1_pitch_dia_{member}_um") if row.value("pitch_mm") == pitch)
    row = range_of((row for row in ranges if row.over != diameter), diameter)  # no row includes its start
    width = row.value(grade) if row else None
    if width is None:
        raise ToleranceError(f"the tables of ISO 965-1 have no grade {grade} for M{plain(diameter)}×{plain(pitch)}")
    return width * _UM
