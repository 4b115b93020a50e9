"""Asks the notes in force in their order, exceptions first, and tells where two of them disagree."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise, product

from dimtol.model.callout import Kind, Side
from dimtol.model.general import (
    GeneralLimits,
    GeneralNote,
    Scheme,
    Subject,
)
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.resolve.general.notes_in_force import gives_lengths
from dimtol.resolve.general.row_lookup import (
    Feature,
    Uncovered,
    Why,
    converted,
    feature_of,
    limits_under,
    rows_by_subject,
    subjects_of,
)
from dimtol.standards.general_systems import rows_of


class Tables:
    """The notes in force, ready to be asked."""

    def __init__(self, notes: Iterable[GeneralNote], units: Units) -> None:
        # A standard goes before a printed copy of its table, which may leave out the radii.
        notes = sorted((note for note in notes if note.in_force), key=lambda note: not note.standard)
        self._units = units
        # A footnote, and then a note on angles or holes alone, is an exception to the note for everything.
        tiers: defaultdict[tuple[bool, bool, str], dict[Scheme, None]] = defaultdict(dict)
        for note in notes:
            if note.scheme and not note.scheme.exemption:
                tiers[not note.scheme.footnote, gives_lengths(note), note.scheme.footnote][note.scheme] = None
        self._tiers = [list(tiers[rank]) for rank in sorted(tiers)]
        self._at_odds = any(contradict(*pair, units) for tier in self._tiers for pair in combinations(tier, 2))
        self._answers: dict[Feature, GeneralLimits | Uncovered | None] = {}

    def look_up(self, size: Size) -> GeneralLimits | Uncovered | None:
        """None for what no general tolerance applies to."""
        feature = feature_of(size)
        if feature is None:
            return None
        if feature not in self._answers:
            self._answers[feature] = self._answer(feature)
        return self._answers[feature]

    def _answer(self, feature: Feature) -> GeneralLimits | Uncovered | None:
        uncovered = None
        for schemes in self._tiers:
            answers = [limits_under(scheme, feature, self._units) for scheme in schemes if _marks(scheme, feature)]
            limits = [answer for answer in answers if isinstance(answer, GeneralLimits)]
            if self._at_odds and any(_differ(limits[0], other) for other in limits):
                return Uncovered(Why.CONFLICT, "the general tolerance notes contradict each other")
            if limits:
                return self._with_assumptions(limits[0], feature)
            gaps = [answer for answer in answers if isinstance(answer, Uncovered)]
            uncovered = min(gaps, key=lambda gap: gap.why is Why.NO_ROW, default=uncovered)
        return uncovered

    def _with_assumptions(self, limits: GeneralLimits, feature: Feature) -> GeneralLimits:
        """Add that the size is taken for none of those that a note singles out and the sheet does not show."""
        named = {subject for schemes in self._tiers for scheme in schemes for subject in rows_by_subject(scheme)}
        is_open = feature.kind is Kind.DIAMETER and feature.side in (Side.UNKNOWN, Side.BOTH)
        is_distance = feature.kind is Kind.LINEAR and feature.side in (Side.UNKNOWN, Side.NEITHER)
        cases = {
            "no hole": is_open and Subject.HOLE in named,
            "no shaft": is_open and Subject.SHAFT in named,
            "no distance between centres": is_distance and Subject.SPACING in named,
        }
        assumed = [f"assumed to be {case}" for case, applies in cases.items() if applies]
        return replace(limits, origin="; ".join((limits.origin, *assumed)), assumed=True) if assumed else limits


def _marks(scheme: Scheme, feature: Feature) -> bool:
    return scheme.footnote in ("", feature.footnote)


def is_meant(scheme: Scheme, size: Size) -> bool:
    """Return whether a size is among those that a note is for, by its kind and its mark."""
    feature = feature_of(size)
    if feature is None or not _marks(scheme, feature):
        return False
    return not scheme.only or not scheme.only.isdisjoint(subjects_of(feature))


def contradict(a: Scheme, b: Scheme, units: Units) -> bool:
    """Whether some size gets other limits from one than from the other."""
    rows = rows_of(a) + rows_of(b)
    edges = sorted({converted(end, row.units, units) for row in rows for end in (row.span.low, row.span.high) if end})
    lengths = [(low + high) / 2 for low, high in pairwise([Decimal(0), *edges, max(edges, default=Decimal(0)) + 1])]
    kinds = [Kind.LINEAR, Kind.DIAMETER, Kind.ANGLE]
    if all(Subject.RADIUS in rows_by_subject(scheme) for scheme in (a, b)):
        kinds.append(Kind.RADIUS)
    for probe in product(kinds, lengths, {row.places or 0 for row in rows}, (Side.NEITHER, Side.INNER, Side.OUTER)):
        first, second = (limits_under(scheme, Feature(*probe), units) for scheme in (a, b))
        if isinstance(first, GeneralLimits) and isinstance(second, GeneralLimits) and _differ(first, second):
            return True
    return False


def _differ(a: GeneralLimits, b: GeneralLimits) -> bool:
    return (a.upper_deviation, a.lower_deviation) != (b.upper_deviation, b.lower_deviation)
