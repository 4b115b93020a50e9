"""Tolerance zone diagrams: zones as bars about the zero line, as ISO 286 draws them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from dimtol.model.frame import Frame
from dimtol.model.numbers import plain, signed, signed_pair
from dimtol.model.results import DrawingResult
from dimtol.model.size import Fit, Size, Zone
from dimtol.report import wording
from dimtol.resolve.general.row_lookup import widest_geometric

_TOP, _HEIGHT = 12.0, 76.0  # of the plot, in the diagram's own units
_LEAST_BAR = 1.5
_LABEL_GAP = 12.0
_MOST_IN_A_FINDING = 3
_AGAINST_GENERAL = ("looser-than-general", "same-as-general")


class Bar(NamedTuple):
    name: str
    role: str
    """`hole`, `shaft`, `own` or `other`."""
    top: float
    height: float
    labels: tuple[tuple[str, float], ...]
    """The upper and the lower deviation, each with its height on the page."""


class Diagram(NamedTuple):
    bars: tuple[Bar, ...]
    zero: float
    nominal: str
    caption: str


def fit_diagram(fit: Fit) -> Diagram:
    zones = [(label, label.split()[0], zone) for label, zone in wording.members(fit)]
    return _diagram(zones, ", ".join([f"{fit.kind.capitalize()} fit: {wording.play(fit)}", *wording.merits(fit)]))


def finding_diagrams(result: DrawingResult) -> dict[int, list[Diagram]]:
    """By the number of the finding that they explain."""
    items = {item.number: item for item in result.characteristics}
    found = {}
    for finding in result.findings:
        diagrams = (
            _of_size(finding.rule, item) if isinstance(item, Size) else _of_frame(finding.rule, item, result)
            for item in filter(None, map(items.get, finding.characteristics))
        )
        found[finding.number] = list(dict.fromkeys(filter(None, diagrams)))[:_MOST_IN_A_FINDING]
    return found


def _of_frame(rule: str, frame: Frame, result: DrawingResult) -> Diagram | None:
    if rule != "frame-looser-than-general" or not (frame.characteristic and frame.tolerance and result.units):
        return None
    widest, _ = dict(widest_geometric(result.general, result.units))[frame.characteristic]
    own, general = (Zone(None, Decimal(0), width, Decimal(0)) for width in (frame.tolerance, widest))
    caption = f"{frame.name.capitalize()} and the widest general tolerance for it"
    return _diagram([("own", "own", own), ("general", "other", general)], caption)


def _of_size(rule: str, size: Size) -> Diagram | None:
    if size.fit:
        return fit_diagram(size.fit)
    if size.nominal is None or size.lower_limit is None or size.upper_limit is None:
        return None
    own = Zone(None, size.nominal, size.upper_limit - size.nominal, size.lower_limit - size.nominal)
    if rule in _AGAINST_GENERAL and size.general:
        general = Zone(None, size.nominal, size.general.upper_deviation, size.general.lower_deviation)
        return _diagram([("own", "own", own), ("general", "other", general)], f"{size.text} and {size.general.origin}")
    if rule == "class-deviation-mismatch" and size.tolerance_class and size.callout.deviations:
        if size.callout.nominal != size.nominal:  # written in another unit than the drawing's
            return None
        written = Zone(None, size.nominal, max(size.callout.deviations), min(size.callout.deviations))
        zones = [("written", "own", written), (size.tolerance_class, "other", own)]
        return _diagram(zones, f"The written deviations and {size.origin}")
    return None


def _diagram(zones: Sequence[tuple[str, str, Zone]], caption: str) -> Diagram:
    levels = [Decimal(0), *(level for *_, zone in zones for level in (zone.upper_deviation, zone.lower_deviation))]
    highest, span = max(levels), (max(levels) - min(levels)) or Decimal(1)

    def y(deviation: Decimal) -> float:
        return round(_TOP + _HEIGHT * float((highest - deviation) / span), 1)

    bars = []
    for name, role, zone in zones:
        top, bottom = y(zone.upper_deviation), y(zone.lower_deviation)
        spread = max(0, _LABEL_GAP - (bottom - top)) / 2
        upper, lower = signed_pair(wording.short(zone.upper_deviation), wording.short(zone.lower_deviation))
        if zone.tolerance_class:
            upper, lower = (signed(Decimal(text), wording.CLASS_DECIMALS) for text in (upper, lower))
        labels = (upper, round(top - spread, 1)), (lower, round(bottom + spread, 1))
        bars.append(Bar(name.strip(), role, top, round(max(bottom - top, _LEAST_BAR), 1), labels))
    return Diagram(tuple(bars), y(Decimal(0)), plain(wording.short(zones[0][2].nominal)), caption)
