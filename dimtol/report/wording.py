"""Limits, fits and requirements in the words that every report uses."""

from decimal import Decimal

from dimtol.model.callout import Kind
from dimtol.model.location import Location
from dimtol.model.numbers import places, signed
from dimtol.model.results import Characteristic, DrawingResult
from dimtol.model.size import Fit, FitKind, Size, Source, Zone
from dimtol.resolve.general.row_lookup import deviations_of

CLASS_DECIMALS = 3
"""ISO 286 is in micrometres: +0.030, not +0.03."""
_MOST_DECIMALS = 6
"""Minutes of arc have no end as decimals."""


def short(value: Decimal) -> Decimal:
    return Decimal(f"{value:.{_MOST_DECIMALS}f}")


def aligned(*limits: Decimal | None, at_least: int = 0) -> list[str]:
    """With the same number of decimals."""
    decimals = max([at_least, *(places(short(limit).normalize()) for limit in limits if limit is not None)])
    return ["" if limit is None else f"{limit:.{decimals}f}" for limit in limits]


def limits(item: Size | Zone) -> tuple[str, str, str]:
    """The lower and upper limit, and the deviations."""
    decimals = CLASS_DECIMALS if item.tolerance_class else 0
    lower, upper = aligned(item.lower_limit, item.upper_limit, at_least=decimals)
    if item.upper_deviation is None or item.lower_deviation is None:
        return lower, upper, ""
    above, below = short(item.upper_deviation), short(item.lower_deviation)
    if above == -below or not decimals:
        return lower, upper, deviations_of(item.kind if isinstance(item, Size) else Kind.LINEAR, above, below)
    decimals = places(Decimal(upper))
    return lower, upper, f"{signed(above, decimals)}/{signed(below, decimals)}"


def place(location: Location) -> str:
    point = f" ({location.x:.1f}, {location.y:.1f})" if location.placed else ""
    handle = f" handle {location.handles[0]}" if location.handles else ""
    zone = f" zone {location.zone}" if location.zone else ""
    return f"{location.layout}{zone}{point}{handle}"


def requirement(item: Characteristic) -> str:
    return " ".join(f"{item.text} {item.note}".split())


def origin(size: Size) -> str:
    """Where the limits came from, after a word of warning where they are unsure."""
    given = size.origin or ("no tolerance" if size.source is Source.NONE else str(size.source))
    return given if size.sure else "; ".join(dict.fromkeys((f"UNSURE: {size.doubt}", size.origin))).rstrip("; ")


def play(fit: Fit) -> str:
    least, most = aligned(abs(fit.min_clearance), abs(fit.max_clearance), at_least=CLASS_DECIMALS)
    if fit.kind is FitKind.TRANSITION:
        return f"interference {least} to clearance {most}"
    return f"clearance {least} to {most}" if fit.kind is FitKind.CLEARANCE else f"interference {most} to {least}"


def members(fit: Fit) -> list[tuple[str, Zone]]:
    """Return the hole and the shaft, each with a label such as `hole H7`."""
    roles = ("hole", fit.hole), ("shaft", fit.shaft)
    return [(f"{role} {zone.tolerance_class or ''}".strip(), zone) for role, zone in roles]


def merits(fit: Fit) -> list[str]:
    return [f"{fit.basis} basis"] * bool(fit.basis) + ["preferred"] * fit.preferred


def notes_in_force(result: DrawingResult) -> list[str]:
    return list(dict.fromkeys(" ".join(note.text.split()) for note in result.general.notes if note.in_force))
