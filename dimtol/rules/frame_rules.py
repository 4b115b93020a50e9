"""Rules for feature control frames and datums. A row with a cell that could not be read gets none of the errors."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, permutations

from dimtol.model.drawing import Drawing
from dimtol.model.frame import Frame
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.rules.rule import OnSheet, Problem, rule
from dimtol.standards.frame_characteristics import BARRED_DATUM_LETTERS, CHARACTERISTICS, REFINEMENTS, Characteristic

_STANDARDS = "ISO 1101, ASME Y14.5"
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
                f"{message} ({_STANDARDS}).", frame, doubtful="|" not in frame.text or not frame.characteristic
            )


@rule(Severity.ERROR)
def datum_missing(drawing: Drawing) -> Iterator[Problem]:
    """An orientation, coaxiality, symmetry or run-out tolerance names no datum.

    These relate a feature to another one, and mean nothing without it. Add the datum, or use a form tolerance.
    A lower row that shares the symbol above it gets only a warning, since it may be meant to share the datum too.
    A frame that a line joins straight to a datum triangle needs no letter (GOST 2.308, ISO 1101:1983).

    Bad:
        frame: ∥|0.05

    Good:
        datum: A
        frame: ∥|0.05|A
    """
    for frame, characteristic in _sound(drawing):
        if characteristic.datum == "required" and not (frame.datums or frame.joined_to_datum):
            message = f"{frame.text} names no datum, and {frame.name} needs one ({_STANDARDS})."
            yield Problem(message, frame, doubtful=frame.composite)


@rule(Severity.ERROR)
def datum_forbidden(drawing: Drawing) -> Iterator[Problem]:
    """A form tolerance names a datum.

    Straightness, flatness, circularity and cylindricity compare a feature with its own ideal shape. Remove the
    datum, or use parallelism, perpendicularity or run-out if the relation is what matters.

    Bad:
        datum: A
        frame: ⏥|0.05|A

    Good:
        frame: ⏥|0.05
    """
    for frame, characteristic in _sound(drawing):
        if characteristic.datum == "forbidden" and frame.datums:
            yield Problem(f"{frame.text} names a datum, but {frame.name} takes none ({_STANDARDS}).", frame)


@rule(Severity.ERROR)
def datum_repeated(drawing: Drawing) -> Iterator[Problem]:
    """A frame names the same datum in two cells.

    The second mention constrains nothing, so another letter was probably meant. It is only a warning where the two
    cells have different modifiers. A datum may stand both alone and in a common datum, and `A-A` is one datum.

    Bad:
        datum: A
        frame: ⌖|Ø0.1|A|A

    Good:
        datum: A
        datum: B
        frame: ⌖|Ø0.1|A|B
    """
    for frame, _ in _sound(drawing):
        for (first, modifiers), (second, others) in combinations(
            zip(frame.datums, frame.datum_modifiers, strict=True), 2
        ):
            if sorted(first.split("-")) == sorted(second.split("-")):
                message = f"{frame.text} names datum {first} twice; each cell needs another datum (ISO 5459)."
                yield Problem(message, frame, doubtful=modifiers != others)
                break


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
    for frame, characteristic in _sound(drawing):
        if frame.diameter_zone and not characteristic.diameter_zone:
            sign, shape = ("SØ", "sphere") if frame.spherical_zone else ("Ø", "cylinder")
            message = f"{frame.text} has {sign}, but the zone of {frame.name} is not a {shape} ({_STANDARDS})."
            yield Problem(message, frame, doubtful=characteristic.unconfirmed == "diameter_zone")
        elif frame.spherical_zone and frame.characteristic not in ("position", "coaxiality"):
            message = f"{frame.text} has SØ, which locates a point; {frame.name} of an axis takes Ø ({_STANDARDS})."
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
    for frame, characteristic in _sound(drawing):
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
    for frame, characteristic in _sound(drawing):
        if frame.tolerance == 0 and frame.material_condition is None:
            remedy = "give a value, or add Ⓜ or Ⓛ" if characteristic.material_iso else "give a value"
            yield Problem(f"{frame.text} allows no deviation at all; {remedy} (ISO 2692, ASME Y14.5).", frame)


@rule(Severity.WARNING)
def datum_undefined(drawing: Drawing) -> Iterator[Problem]:
    """A frame names a datum that no datum symbol on the drawing defines.

    The letter of a section, a detail or a view is not a datum. Add the symbol to the feature, or correct the letter.

    Bad:
        datum: A
        frame: ⟂|0.05|B

    Good:
        datum: A
        frame: ⟂|0.05|A
    """
    if drawing.sheet is None:
        return
    defined = {datum.text for datum in drawing.datums}
    known = f"its datums are {', '.join(sorted(defined))}" if defined else "no datum symbol was found"
    for frame in drawing.frames:
        for letter in frame.datum_letters:
            if letter not in defined and letter.upper() not in defined:
                is_common = len(letter) > 1 and defined.issuperset(letter)
                hint = f"a common datum is written {'-'.join(letter)}" if is_common else known
                yield Problem(f"Datum {letter} is named but not defined on the drawing; {hint} (ISO 5459).", frame)


@rule(Severity.WARNING)
def datum_letter(drawing: Drawing) -> Iterator[Problem]:
    """A datum is called I, O or Q, or has a small letter.

    I, O and Q are mistaken for 1 and 0. Use another capital letter.

    Bad:
        datum: O
        frame: ⟂|0.05|O

    Good:
        datum: A
        frame: ⟂|0.05|A
    """
    named: list[tuple[str, OnSheet]] = [(letter, frame) for frame in drawing.frames for letter in frame.datum_letters]
    for letter, item in named + [(datum.text, datum) for datum in drawing.datums]:
        if letter.islower() or BARRED_DATUM_LETTERS.intersection(letter):
            yield Problem(
                f"A datum is called {letter}; use a capital other than I, O and Q (ISO 5459, ASME Y14.5).", item
            )


@rule(Severity.WARNING)
def position_without_datum(drawing: Drawing) -> Iterator[Problem]:
    """A position tolerance names no datum.

    That is legal for the features of a pattern among themselves, but more often the datums were forgotten. It is not
    reported for a combined zone (CZ), or for a row that refines a position with datums above it.

    Bad:
        frame: ⌖|Ø0.1

    Good:
        datum: A
        frame: ⌖|Ø0.1|A
    """
    located = {frame.stack for frame in drawing.frames if frame.characteristic == "position" and frame.datums}
    for frame, characteristic in _sound(drawing):
        is_pattern = frame.stack in located or not {"CZ", "CZR"}.isdisjoint(frame.modifiers)
        if characteristic.datum == "usual" and not (frame.datums or frame.joined_to_datum or is_pattern):
            message = f"{frame.text} names no datum, so it only relates the features of a pattern to each other"
            yield Problem(f"{message} (ISO 5458, ASME Y14.5).", frame)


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
    for frame, _ in _sound(drawing):
        if frame.tolerance is not None:
            stacks[frame.stack].append((frame, frame.tolerance))
    for rows in stacks.values():
        for (wider, allowed), (finer, refined) in permutations(rows, 2):
            if refined >= allowed and _refines(finer, wider):
                message = f"{finer.text} has no effect: {wider.text} already keeps it within {plain(allowed)}"
                yield Problem(f"{message}, so it must be smaller ({_STANDARDS}).", finer, wider)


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
    for frame, characteristic in _sound(drawing):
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


@rule(Severity.INFO)
def datum_unused(drawing: Drawing) -> Iterator[Problem]:
    """No frame names a datum that the drawing defines.

    A frame may have been deleted, or may name the wrong letter. Remove the symbol if nothing needs it. Nothing is
    reported while a frame has a cell that could not be read.

    Bad:
        datum: A
        datum: B
        frame: ⟂|0.05|A

    Good:
        datum: A
        frame: ⟂|0.05|A
    """
    if any(not frame.legible for frame in drawing.frames):
        return
    named = {letter.upper() for frame in drawing.frames for letter in frame.datum_letters}
    # `AB` for `A-B` is reported once, as undefined.
    named |= {letter for name in named - {datum.text for datum in drawing.datums} for letter in name}
    for datum in drawing.datums:
        if datum.text.upper() not in named:
            yield Problem(f"Datum {datum.text} is defined, but no frame names it.", datum)


def _sound(drawing: Drawing) -> Iterator[tuple[Frame, Characteristic]]:
    """The rows that were read whole and are well formed."""
    for frame in drawing.frames:
        if frame.characteristic and frame.legible and not frame.fault:
            yield frame, CHARACTERISTICS[frame.characteristic]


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
