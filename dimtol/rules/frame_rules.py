"""Rules for feature control frames. A row with a cell that could not be read gets none of the errors."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import permutations

from dimtol.model.drawing import Drawing
from dimtol.model.frame import Frame
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.resolve.frames.frame_rows import well_formed
from dimtol.rules.datum_rules import (
    STANDARDS,
    datum_forbidden,
    datum_letter,
    datum_missing,
    datum_repeated,
    datum_undefined,
    datum_unused,
    position_without_datum,
)
from dimtol.rules.rule import Problem, rule
from dimtol.standards.frame_characteristics import REFINEMENTS

_SIGNS = {"M": "Ⓜ", "L": "Ⓛ"}
# Rows that differ in one of these are about different zones, or hold in different states of the part.
_ZONE_MODIFIERS = frozenset({"M", "L", "F", "P", "T", "U", "UZ", "CZ", "CZR", "OZ"})


@rule(Severity.ERROR)
def frame_malformed(drawing: Drawing) -> Iterator[Problem]:
    """A frame lacks its symbol or tolerance, or its cells are not a symbol, one tolerance and up to three datums.

    Nobody can inspect to such a frame. Write the symbol, then the width of the zone without a sign, then the
    primary, secondary and tertiary datum. A symbol alone in a box is only a warning, since notes quote symbols so;
    so is a missing symbol, which may be drawn beside the frame.

    Bad:
        datum: A
        frame: ⟂|A

    Good:
        datum: A
        frame: ⟂|0.05|A
    """
    for frame in drawing.frames:
        if frame.fault:
            message = f"{frame.text} {frame.fault}; a frame holds a symbol, one tolerance and up to three datums"
            yield Problem(
                f"{message} ({STANDARDS}).", frame, doubtful="|" not in frame.text or not frame.characteristic
            )


@rule(Severity.ERROR)
def diameter_zone_not_allowed(drawing: Drawing) -> Iterator[Problem]:
    """A tolerance has Ø or SØ, though its zone cannot be a cylinder or a sphere.

    Only an axis or a centre has such a zone: under straightness, orientation, position or coaxiality. Remove the
    sign. On a line profile it is only a warning, because ISO may allow it on a derived line (unconfirmed); so is SØ
    where a cylinder is possible.

    Bad:
        frame: ⌭|Ø0.02

    Good:
        frame: ⌭|0.02
    """
    for frame, characteristic in well_formed(drawing.frames):
        if frame.diameter_zone and not characteristic.diameter_zone:
            sign, shape = ("SØ", "sphere") if frame.spherical_zone else ("Ø", "cylinder")
            message = f"{frame.text} has {sign}, but the zone of {frame.name} is not a {shape} ({STANDARDS})."
            yield Problem(message, frame, doubtful=characteristic.unconfirmed == "diameter_zone")
        elif frame.spherical_zone and frame.characteristic not in ("position", "coaxiality"):
            message = f"{frame.text} has SØ, which locates a point; {frame.name} of an axis takes Ø ({STANDARDS})."
            yield Problem(message, frame, doubtful=True)


@rule(Severity.ERROR)
def modifier_not_allowed(drawing: Drawing) -> Iterator[Problem]:
    """A tolerance has Ⓜ or Ⓛ, though it controls a surface and so cannot gain from the size.

    Circularity, cylindricity, profile and run-out take no bonus. Remove the modifier, or use position. On coaxiality
    and symmetry ISO allows it; a drawing that cites ASME Y14.5 gets a warning.

    Bad:
        datum: A
        frame: ↗|0.05 Ⓜ|A

    Good:
        datum: A
        frame: ↗|0.05|A
    """
    for frame, characteristic in well_formed(drawing.frames):
        if frame.material_condition is None:
            continue
        message = f"{frame.text} has {_SIGNS[frame.material_condition]}, but {frame.name} takes no bonus"
        if not characteristic.material_iso:
            yield Problem(f"{message} (ISO 2692, ASME Y14.5).", frame)
        elif not characteristic.material_asme and _cites_asme(drawing):
            yield Problem(f"{message} under ASME Y14.5, which the drawing cites; use position.", frame, doubtful=True)


@rule(Severity.ERROR)
def zero_without_modifier(drawing: Drawing) -> Iterator[Problem]:
    """A geometric tolerance is zero and has neither Ⓜ nor Ⓛ.

    No part is perfect. Zero is possible only where the tolerance grows as the size leaves its material limit.

    Bad:
        datum: A
        frame: ⟂|Ø0|A

    Good:
        datum: A
        frame: ⟂|Ø0 Ⓜ|A
    """
    for frame, characteristic in well_formed(drawing.frames):
        if frame.tolerance == 0 and frame.material_condition is None:
            remedy = "give a value, or add Ⓜ or Ⓛ" if characteristic.material_iso else "give a value"
            yield Problem(f"{frame.text} allows no deviation at all; {remedy} (ISO 2692, ASME Y14.5).", frame)


@rule(Severity.WARNING)
def refinement_not_tighter(drawing: Drawing) -> Iterator[Problem]:
    """A row of a frame is no tighter than another row that already limits the same deviation.

    The lower row of a composite frame, a tolerance per length, orientation under position, and form under
    orientation or run-out have an effect only if they are smaller. The values may be swapped; if not, remove the row.

    Bad:
        datum: A
        frame: ∥|0.05|A // ⏥|0.1

    Good:
        datum: A
        frame: ∥|0.1|A // ⏥|0.05
    """
    stacks: defaultdict[int, list[tuple[Frame, Decimal]]] = defaultdict(list)
    for frame, _ in well_formed(drawing.frames):
        if frame.tolerance is not None:
            stacks[frame.stack].append((frame, frame.tolerance))
    for rows in stacks.values():
        for (wider, allowed), (finer, refined) in permutations(rows, 2):
            if refined >= allowed and _refines(finer, wider):
                message = f"{finer.text} has no effect: {wider.text} already keeps it within {plain(allowed)}"
                yield Problem(f"{message}, so it must be smaller ({STANDARDS}).", finer, wider)


@rule(Severity.WARNING)
def form_exceeds_size(drawing: Drawing) -> Iterator[Problem]:
    """Under the envelope requirement, a form tolerance is wider than the tolerance of its size.

    The envelope already keeps the form within the size tolerance, so the frame promises room that does not exist.
    The rule applies to a size with Ⓔ, or where the drawing states the envelope requirement, and only to a frame that
    is tied to its size. The straightness of an axis, and a tolerance with Ⓜ or Ⓕ, lift a drawing-wide envelope.

    Bad:
        Ø20 h7 Ⓔ
        frame: ⌭|0.05

    Good:
        Ø20 h7 Ⓔ
        frame: ⌭|0.01
    """
    sizes = {size.number: size for size in drawing.sizes}
    for frame, characteristic in well_formed(drawing.frames):
        if characteristic.datum != "forbidden" or frame.tied_to is None or frame.tolerance is None:
            continue
        size = sizes[frame.tied_to]
        if size.lower_limit is None or size.upper_limit is None or size.thread:
            continue
        width = size.upper_limit - size.lower_limit
        everywhere = drawing.general.principle == "envelope" and "Ⓘ" not in size.text + size.note
        if frame.tolerance > width and (size.callout.envelope or (everywhere and not _lifts_envelope(frame, drawing))):
            message = f"{frame.text} is wider than the {plain(width)} that the envelope of {size.text} leaves for form"
            yield Problem(f"{message} (ISO 14405-1, ASME Y14.5).", frame, size)


def _cites_asme(drawing: Drawing) -> bool:
    return drawing.sheet is not None and any("Y14.5" in text.text.replace(" ", "") for text in drawing.sheet.texts)


def _lifts_envelope(frame: Frame, drawing: Drawing) -> bool:
    """In ASME Y14.5, flatness that is attached to a size is that of the median plane."""
    is_derived = frame.diameter_zone or (frame.characteristic == "flatness" and _cites_asme(drawing))
    return is_derived or not {"M", "L", "F"}.isdisjoint(frame.modifiers)


def _refines(finer: Frame, wider: Frame) -> bool:
    """Whether whatever meets `wider` also meets `finer` at the same value."""
    same_zone = (finer.diameter_zone, finer.spherical_zone) == (wider.diameter_zone, wider.spherical_zone)
    if not same_zone or _ZONE_MODIFIERS.intersection(finer.modifiers) != _ZONE_MODIFIERS.intersection(wider.modifiers):
        return False
    shared = len(finer.datums)
    if (wider.datums[:shared], wider.datum_modifiers[:shared]) != (finer.datums, finer.datum_modifiers):
        return False
    if wider.per and wider.per != finer.per:
        return False
    if finer.characteristic != wider.characteristic:
        return finer.characteristic in REFINEMENTS.get(wider.characteristic or "", ())
    return finer.per != wider.per or finer.datums != wider.datums or finer.row > wider.row


RULES = (
    frame_malformed,
    datum_missing,
    datum_forbidden,
    datum_repeated,
    diameter_zone_not_allowed,
    modifier_not_allowed,
    zero_without_modifier,
    datum_undefined,
    datum_letter,
    position_without_datum,
    refinement_not_tighter,
    form_exceeds_size,
    datum_unused,
)
