"""Finds the row of a general tolerance that covers a size, or the reason why none does."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from dimtol.model.callout import Kind, Side
from dimtol.model.general import (
    ANY_SIZE,
    DECIMAL,
    FRACTION,
    GeneralLimits,
    GeneralTolerances,
    Row,
    Scheme,
    Span,
    Subject,
)
from dimtol.model.numbers import MM_PER_INCH, deviations_text, places, plain
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.notation.words import glossary
from dimtol.standards.general_systems import ISO_22081, MINUTES_PER_DEGREE, SYSTEMS, form_tolerances, rows_of

_DECIMALS = 6
"""Of deviations that do not come out even: millimetres in inches, minutes in degrees."""


class Why(Enum):
    OUTSIDE_RANGE = auto()
    NO_ROW = auto()
    LEG_UNKNOWN = auto()
    CONFLICT = auto()
    NOT_A_SIZE = auto()
    """ISO 22081 leaves distances, radii and chamfers to its general profile tolerance."""


@dataclass(frozen=True, slots=True)
class Uncovered:
    why: Why
    reason: str
    widest: GeneralLimits | None = None
    """The most that the table could give."""


class Feature(NamedTuple):
    """All that a table can ask of a size."""

    kind: Kind
    length: Decimal | None
    """For an angle, its shorter leg."""
    places: int
    side: Side = Side.UNKNOWN
    wall: bool = False
    footnote: str = ""


def is_free(size: Size) -> bool:
    """Whether it depends on the general tolerance. The zero of an ordinate is an origin, not a size."""
    untoleranced = size.source is Source.NONE and not size.callout.toleranced and not size.callout.stock
    return untoleranced and size.kind is not Kind.THREAD and bool(size.nominal)


def deviations_of(kind: Kind, upper: Decimal, lower: Decimal) -> str:
    """As a drafter writes them: `±0.3`, `±1°`, `±0°20'`."""
    if kind is not Kind.ANGLE:
        return deviations_text(upper, lower)
    if upper != -lower:
        return f"{deviations_text(upper, lower)}°"
    degrees, minutes = divmod(round(upper * MINUTES_PER_DEGREE, 2), MINUTES_PER_DEGREE)
    return f"±{plain(degrees)}°{plain(minutes)}'" if minutes else f"±{plain(degrees)}°"


def converted(length: Decimal, units: Units | None, wanted: Units | None) -> Decimal:
    if units is None or wanted is None or units is wanted:
        return length
    return length * MM_PER_INCH if wanted is Units.MM else length / MM_PER_INCH


def feature_of(size: Size) -> Feature | None:
    nominal = size.nominal if size.nominal is not None else size.lower_limit
    if not nominal or size.kind is Kind.THREAD or size.source in (Source.BASIC, Source.REFERENCE):
        return None
    footnote = size.callout.footnote
    if size.kind is Kind.ANGLE:
        return Feature(
            size.kind, size.shorter_leg, FRACTION if "'" in size.text else places(nominal), footnote=footnote
        )
    printed = FRACTION if size.callout.fraction else places(size.callout.nominal or nominal)
    wall = bool(size.note) and any("wall" in word.meanings for word in glossary("notes").scan(size.note))
    return Feature(size.kind, abs(nominal), printed, size.side, wall, footnote)


def limits_under(scheme: Scheme, feature: Feature, units: Units) -> GeneralLimits | Uncovered:
    by_subject = rows_by_subject(scheme)
    # A diameter whose side cannot be told may be the hole that the note excepts.
    sides = (Side.INNER, Side.OUTER) if scheme.but and feature.side is Side.UNKNOWN else (feature.side,)
    if excepted := {
        subject for side in sides for subject in subjects_of(feature._replace(side=side)) if subject in scheme.but
    }:
        return Uncovered(Why.NO_ROW, f"{scheme.name} excepts {min(excepted).plural}")
    subject = next((subject for subject in subjects_of(feature) if subject in by_subject), None)
    if subject is None:
        return Uncovered(Why.NO_ROW, f"{scheme.name} gives nothing for {subjects_of(feature)[-1].plural}")
    sizes_only = bool(scheme.system) and SYSTEMS[scheme.system].sizes_only and subject is Subject.LINEAR
    if sizes_only and (feature.kind in (Kind.RADIUS, Kind.CHAMFER) or feature.side is Side.NEITHER):
        return Uncovered(Why.NOT_A_SIZE, f"{scheme.name} gives no ± for distances, radii or chamfers")
    has_side = feature.side in (Side.INNER, Side.OUTER) and (feature.kind in _SIDED or subject is not Subject.LINEAR)
    side = feature.side if has_side else Side.NEITHER
    rows = [row for row in by_subject[subject] if row.side is side] or [r for r in by_subject[subject] if not r.side]
    if not rows:
        return Uncovered(Why.NO_ROW, f"{scheme.name} gives nothing for sizes not known to be inner or outer")
    for wanted in (feature.places, DECIMAL if feature.places > 0 else None, None):
        if matching := [row for row in rows if row.places == wanted]:
            break
    rows = matching
    if not rows:
        return Uncovered(Why.NO_ROW, f"{scheme.name} has no row for {_printed(feature.places, subject)}")
    assumptions = _assumptions(scheme, subject, feature, rows, sizes_only)
    return _by_length(scheme, rows, feature, units, assumptions)


_SIDED = (Kind.LINEAR, Kind.DIAMETER)


@lru_cache(maxsize=256)
def rows_by_subject(scheme: Scheme) -> Mapping[Subject, Sequence[Row]]:
    """Each subject's rows, the narrowest first: `up to 6` comes before `up to 30`, and `over 30` before `over 6`."""
    rows: defaultdict[Subject, list[Row]] = defaultdict(list)
    for row in sorted(rows_of(scheme), key=lambda row: (row.span.high is None, row.span.high, -(row.span.low or 0))):
        rows[row.subject].append(row)
    return dict(rows)


def subjects_of(feature: Feature) -> list[Subject]:
    """Whose rows a feature takes, the most special first."""
    if feature.kind is Kind.ANGLE:
        return [Subject.ANGLE]
    special = {
        Subject.WALL: feature.wall,
        Subject.HOLE: feature.kind is Kind.DIAMETER and feature.side is Side.INNER,
        Subject.SHAFT: feature.kind is Kind.DIAMETER and feature.side is Side.OUTER,
        Subject.DIAMETER: feature.kind is Kind.DIAMETER,
        Subject.OUTER_RADIUS: feature.kind is Kind.RADIUS and feature.side is not Side.INNER,
        Subject.RADIUS: feature.kind is Kind.RADIUS,
        Subject.CHAMFER: feature.kind is Kind.CHAMFER,
    }
    return [*(subject for subject, applies in special.items() if applies), Subject.LINEAR]


def _assumptions(
    scheme: Scheme, subject: Subject, feature: Feature, rows: Sequence[Row], sizes_only: bool
) -> list[str]:
    if feature.kind is Kind.ANGLE:
        return []
    if len(scheme.grades) == 1 and not scheme.grades[0].placed:
        return ["assumed to lie evenly about the size"]
    if feature.side not in (Side.UNKNOWN, Side.BOTH):
        return []
    cases = {
        "an outer radius": subject is Subject.OUTER_RADIUS,
        "neither inner nor outer": any(row.side for row in rows_by_subject(scheme)[subject]) and feature.kind in _SIDED,
        "a size and not a distance": sizes_only and feature.kind is Kind.LINEAR,
    }
    return [f"assumed to be {case}" for case, applies in cases.items() if applies]


def _by_length(
    scheme: Scheme, rows: Sequence[Row], feature: Feature, units: Units, assumptions: list[str]
) -> GeneralLimits | Uncovered:
    length = feature.length
    if length is None and all(row.span != ANY_SIZE for row in rows):
        by_width = sorted((_limits(scheme, row, units) for row in rows), key=lambda limits: limits.width)
        narrowest, widest = by_width[0], by_width[-1]
        values = (deviations_of(Kind.ANGLE, end.upper_deviation, end.lower_deviation) for end in (widest, narrowest))
        reason = f"{scheme.name} gives {' to '.join(values)} by the shorter leg, whose length cannot be told"
        return Uncovered(Why.LEG_UNKNOWN, reason, widest)
    covering = [
        row
        for row in rows
        if row.span == ANY_SIZE or (length is not None and converted(length, units, row.units) in row.span)
    ]
    if not covering:
        return Uncovered(
            Why.OUTSIDE_RANGE, _outside(scheme, rows, converted(length or Decimal(0), units, rows[0].units))
        )
    row = covering[0]
    if row.span.high is not None and any(other.span.low == row.span.high for other in covering[1:]):
        assumptions = [*assumptions, "on the edge between two rows, and the lower one was assumed"]
    limits = _limits(scheme, row, units)
    return replace(limits, origin="; ".join((limits.origin, *assumptions)), assumed=bool(assumptions))


def _limits(scheme: Scheme, row: Row, units: Units) -> GeneralLimits:
    is_foreign = row.units not in (None, units) and row.subject is not Subject.ANGLE
    upper, lower = (
        _even(converted(value, row.units, units) if is_foreign else value) for value in (row.upper, row.lower)
    )
    unit = f" {row.units}" if row.units not in (None, units) and row.span != ANY_SIZE else ""
    parts = (
        f"sizes marked {scheme.footnote}" if scheme.footnote else "",
        row.subject if row.subject is not Subject.LINEAR else "",
        {Side.INNER: "inner sizes", Side.OUTER: "outer sizes", Side.NEITHER: "other sizes"}[row.side]
        if row.side
        else "",
        _printed(row.places, row.subject) if row.places is not None else "",
        f"{'shorter leg ' if row.subject is Subject.ANGLE else ''}{row.span}{unit}" if row.span != ANY_SIZE else "",
    )
    origin = f"{scheme.name}, {', '.join(filter(None, parts)) or 'all sizes'}"
    if is_foreign:
        origin += f": {deviations_text(row.upper, row.lower)} {row.units}"
    origin += "" if row.confirmed else "; this value is unconfirmed"
    return GeneralLimits(upper, lower, origin, confirmed=row.confirmed and scheme.confirmed)


def _even(value: Decimal) -> Decimal:
    return round(value, _DECIMALS) if places(value) > _DECIMALS else value


def _printed(count: int, subject: Subject) -> str:
    if count == DECIMAL:
        return "sizes with decimals"
    if count == FRACTION:
        return "angles with minutes" if subject is Subject.ANGLE else "fractions"
    return f"{count} decimal place{'s' if count > 1 else ''}" if count else "whole numbers"


def _outside(scheme: Scheme, rows: Sequence[Row], length: Decimal) -> str:
    lowest = min(rows, key=lambda row: row.span.low or 0).span
    highest = rows[-1].span
    whole = Span(lowest.low, highest.high, lowest.with_low, highest.with_high)
    subject = rows[0].subject
    what = "angles with a shorter leg" if subject is Subject.ANGLE else subject.plural
    if length in whole:
        return f"{scheme.name} has a gap between its rows for {subject.plural}"
    return f"{scheme.name} covers {what} {whole} {rows[0].units or ''}".strip()


def widest_geometric(general: GeneralTolerances, units: Units) -> Iterator[tuple[str, tuple[Decimal, str]]]:
    """For each characteristic, the most that the general tolerance allows, and that in words."""
    if profile := general.profile:
        yield "surface_profile", (profile, f"{plain(profile)} ({ISO_22081.name})")
    for note in general.notes:
        tables = form_tolerances(note.scheme) if note.in_force and note.scheme else {}
        # Circularity is never more than the run-out (ISO 2768-2).
        if "circular_runout" in tables:
            tables["circularity"] = tables["circular_runout"]
        for characteristic, rows in tables.items():
            width = max(width for _, width in rows)
            described = f"which is at most {plain(width)} mm ({note.text})"
            yield characteristic, (converted(width, Units.MM, units), described)
