"""Rules about a size and the tolerance written with it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from dimtol.model.callout import Callout, Kind, Layout
from dimtol.model.drawing import Drawing
from dimtol.model.numbers import deviations_text, places, plain, signed
from dimtol.model.results import Severity
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.resolve.tolerance_zones import written_deviations
from dimtol.rules import class_rules, thread_rules
from dimtol.rules.rule import Problem, rule

# Half a second of arc: minutes have no exact decimal.
_ANGLE_NOISE = Decimal(1) / 7200


def _members(drawing: Drawing) -> Iterator[tuple[Size, Callout]]:
    return ((size, member) for size in drawing.sizes for member in size.callout.members)


def _have(sizes: Sequence[Size]) -> str:
    """One dimension style can give many sizes the same fault."""
    others = len(sizes) - 1
    return f"{sizes[0].text} and {others} more have" if others else f"{sizes[0].text} has"


@rule(Severity.ERROR)
def reversed_deviations(drawing: Drawing) -> Iterator[Problem]:
    """The upper deviation is below the lower one.

    The upper deviation is written above the lower one, or before it. The other order usually hides a lost sign or a
    slipped digit, so check both numbers before swapping them. On one line, a pair such as -0.1/+0.2 can be read only
    one way, and gets a warning.

    Bad:
        20\\S+0.05^ +0.55;

    Good:
        20\\S+0.55^ +0.05;
    """
    causes = defaultdict(list)
    for size, member in _members(drawing):
        if member.deviations and member.deviations[0] < member.deviations[1]:
            causes[member.deviations, member.layout].append(size)
    for ((first, second), layout), sizes in causes.items():
        yield Problem(
            f"{_have(sizes)} {signed(first)} as the upper deviation and {signed(second)} as the lower; "
            "the greater one comes first (ISO 129-1).",
            *sizes,
            doubtful=layout is Layout.INLINE and first * second <= 0,
        )


@rule(Severity.ERROR)
def zero_tolerance(drawing: Drawing) -> Iterator[Problem]:
    """The two limits of a size are the same.

    No part can be made to an exact size. Often the dimension style has tolerances switched on with no values, or
    prints too few decimals to show them. Give a tolerance, or box the size if it is theoretically exact.

    Bad:
        20 ±0

    Good:
        20 ±0.1
    """
    causes = defaultdict(list)
    for size, member in _members(drawing):
        deviations = written_deviations(member)
        if deviations and deviations[0] == deviations[1] and not (member.classes or member.reference):
            causes[deviations].append(size)
    for sizes in causes.values():
        yield Problem(f"{_have(sizes)} no tolerance: the upper limit must be above the lower one.", *sizes)


@rule(Severity.ERROR)
def toleranced_basic(drawing: Drawing) -> Iterator[Problem]:
    """A basic size has a tolerance.

    A boxed size is theoretically exact: its tolerance is in the frame that refers to it. Remove the tolerance or the
    box.

    Bad:
        [40] ±0.1

    Good:
        [40]
    """
    for size in drawing.sizes:
        if size.callout.basic and size.callout.toleranced:
            message = f"{size.text} is theoretically exact and cannot have a tolerance of its own (ISO 1101)."
            # Square brackets only stand in for the box, and some offices use them for other things.
            yield Problem(message, size, doubtful=drawing.sheet is not None and _is_only_bracketed(size))


def _is_only_bracketed(size: Size) -> bool:
    return size.dimension is None or not size.dimension.basic


@rule(Severity.WARNING)
def reversed_limits(drawing: Drawing) -> Iterator[Problem]:
    """The lower limit is written above the upper one.

    The greater limit stands on top, or before the slash. A range, such as 24.98-25.02, runs either way, and so does
    one line on an inch drawing.

    Bad:
        \\S24.98^ 25.02;

    Good:
        \\S25.02^ 24.98;
    """
    for size, member in _members(drawing):
        first, second = member.limits or (None, None)
        ordered = member.layout is Layout.STACK or (member.layout is Layout.INLINE and drawing.units is Units.MM)
        if ordered and first is not None and second is not None and first < second:
            yield Problem(f"{size.text} has the lower limit first; write {second} above {first} (ISO 129-1).", size)


@rule(Severity.WARNING)
def tolerance_rounded(drawing: Drawing) -> Iterator[Problem]:
    """The dimension style prints a tolerance with too few decimals.

    The workshop works to what is printed, which is not what the designer entered. Raise the precision of the
    tolerance (DIMTDEC).

    Bad:
        stored ±0.015: <>

    Good:
        stored ±0.02: <>
    """
    for size in drawing.sizes:
        stored = size.dimension.stored_deviations if size.dimension else None
        printed = written_deviations(size.callout)
        if not stored or not printed:
            continue
        # A style holds its values as floats, and 1e-09 for zero.
        lower, upper = sorted(Decimal(f"{value:.7f}") for value in stored)
        if size.callout.nominal is None:
            # Limits are rounded together with the measurement, so only their distance tells.
            if printed[0] - printed[1] != upper - lower and size.kind is not Kind.ANGLE:
                yield _rounded(size, plain(upper - lower), f"limits {plain(printed[0] - printed[1])} apart")
        elif _is_rounding(size, printed, (upper, lower)):
            yield _rounded(size, deviations_text(upper, lower), deviations_text(*printed))


def _rounded(size: Size, entered: str, printed: str) -> Problem:
    return Problem(f"A tolerance of {entered} prints as {printed}; show more decimals (DIMTDEC).", size)


def _is_rounding(size: Size, printed: tuple[Decimal, Decimal], entered: tuple[Decimal, Decimal]) -> bool:
    """False where they differ by more than the last decimal: then a typed tolerance replaces the style's."""
    error = max(abs(shown - value) for shown, value in zip(printed, entered, strict=True))
    step = Decimal(1).scaleb(-max(map(places, printed)))
    return (_ANGLE_NOISE if size.kind is Kind.ANGLE else 0) < error <= step


@rule(Severity.WARNING)
def toleranced_reference(drawing: Drawing) -> Iterator[Problem]:
    """A reference size has a tolerance.

    A size in brackets is for information and is not inspected, so dimtol gives it no limits. Remove the tolerance, or
    the brackets if the size is a requirement.

    Bad:
        (40 ±0.1)

    Good:
        (40)
    """
    for size in drawing.sizes:
        if size.callout.reference and size.callout.toleranced and size.kind is not Kind.THREAD:
            yield Problem(f"{size.text} is a reference size, whose tolerance binds nobody (ISO 129-1).", size)


RULES = (
    class_rules.unknown_class,
    class_rules.class_undefined_at_size,
    class_rules.class_deviation_mismatch,
    reversed_deviations,
    zero_tolerance,
    class_rules.fit_order,
    class_rules.class_on_angle,
    class_rules.telex_size_mismatch,
    toleranced_basic,
    reversed_limits,
    class_rules.telex_on_drawing,
    class_rules.class_on_thread,
    *thread_rules.RULES,
    class_rules.class_in_inch_drawing,
    tolerance_rounded,
    toleranced_reference,
    class_rules.non_preferred_class,
    class_rules.non_preferred_fit,
)
