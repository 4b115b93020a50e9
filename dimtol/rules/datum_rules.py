"""Rules for datums, and for the frames that name them."""

from collections.abc import Iterator
from itertools import combinations

from dimtol.model.drawing import Drawing
from dimtol.model.results import Severity
from dimtol.resolve.frames.frame_rows import well_formed
from dimtol.rules.rule import OnSheet, Problem, rule
from dimtol.standards.frame_characteristics import BARRED_DATUM_LETTERS

STANDARDS = "ISO 1101, ASME Y14.5"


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
    for frame, characteristic in well_formed(drawing.frames):
        if characteristic.datum == "required" and not (frame.datums or frame.joined_to_datum):
            message = f"{frame.text} names no datum, and {frame.name} needs one ({STANDARDS})."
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
    for frame, characteristic in well_formed(drawing.frames):
        if characteristic.datum == "forbidden" and frame.datums:
            yield Problem(f"{frame.text} names a datum, but {frame.name} takes none ({STANDARDS}).", frame)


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
    for frame, _ in well_formed(drawing.frames):
        for (first, modifiers), (second, others) in combinations(
            zip(frame.datums, frame.datum_modifiers, strict=True), 2
        ):
            if sorted(first.split("-")) == sorted(second.split("-")):
                message = f"{frame.text} names datum {first} twice; each cell needs another datum (ISO 5459)."
                yield Problem(message, frame, doubtful=modifiers != others)
                break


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
    for frame, characteristic in well_formed(drawing.frames):
        is_pattern = frame.stack in located or not {"CZ", "CZR"}.isdisjoint(frame.modifiers)
        if characteristic.datum == "usual" and not (frame.datums or frame.joined_to_datum or is_pattern):
            message = f"{frame.text} names no datum, so it only relates the features of a pattern to each other"
            yield Problem(f"{message} (ISO 5458, ASME Y14.5).", frame)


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
