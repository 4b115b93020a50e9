"""The rules of the Sizes family that are about tolerance classes and fits."""

from collections.abc import Iterator
from decimal import Decimal

from dimtol.model.callout import Callout, Kind
from dimtol.model.drawing import Drawing
from dimtol.model.errors import ToleranceError
from dimtol.model.numbers import deviations_text, places, plain
from dimtol.model.results import Severity
from dimtol.model.sheet import Units
from dimtol.model.size import Fit, Size, Zone
from dimtol.resolve.fits import nearest_preferred_fit
from dimtol.resolve.tolerance_zones import class_zone, contradicts_class, equal_classes, metric_zone, written_deviations
from dimtol.rules.rule import Problem, rule
from dimtol.standards import iso286, iso965
from dimtol.standards.iso286_preferred import is_preferred_class

# After a size these also name a length or a width, as in Ø20 L10.
_SIZE_NAMES = ("L", "W", "l", "w")
# IT12 and coarser are for sizes that mate with nothing, which the lists of preferred classes do not cover.
_COARSEST_FIT_GRADE = 11


def _classed(drawing: Drawing, *further: Size) -> Iterator[tuple[Size, Callout]]:
    """Each length with an ISO 286 class or grade; of a fit, each member."""
    for size in (*drawing.sizes, *further):
        if size.kind not in (Kind.ANGLE, Kind.THREAD):
            yield from ((size, member) for member in size.callout.members if member.classes or member.grade)


def _name(member: Callout) -> str:
    tolerance = member.classes[0] if member.classes else f"±IT{member.grade}/2"
    return f"{member.symbol}{plain(member.nominal or Decimal(0))} {tolerance}"


def _failures(drawing: Drawing) -> Iterator[tuple[Size, Callout, ToleranceError]]:
    for size, member in _classed(drawing):
        try:
            metric_zone(member, drawing.units)
        except ToleranceError as error:
            yield size, member, error


def _thread_failures(drawing: Drawing) -> Iterator[tuple[Size, ToleranceError]]:
    for size in drawing.sizes:
        written = size.callout.thread
        if written and size.tolerance_class and size.callout.nominal:
            try:
                iso965.thread_limits(size.callout.nominal, written.pitch, size.tolerance_class)
            except ToleranceError as error:
                yield size, error


@rule(Severity.ERROR)
def unknown_class(drawing: Drawing) -> Iterator[Problem]:
    """A tolerance class does not exist.

    ISO 286 has the letters A to ZC without I, L, O, Q and W, and the grades IT01 to IT18, with coarser ones by its
    tenfold rule. This is a typing error, and the size has no limits until it is corrected.

    Bad:
        Ø30 Q7

    Good:
        Ø30 P7
    """
    for size, member, error in _failures(drawing):
        if isinstance(error, iso286.UnknownClassError):
            doubtful = drawing.sheet is not None and "".join(member.classes).startswith(_SIZE_NAMES)
            yield Problem(f"{_name(member)} has no limits: {error}.", size, doubtful=doubtful)
    for size, error in _thread_failures(drawing):
        if isinstance(error, iso286.UnknownClassError):
            yield Problem(f"{size.text} has no limits: {error} (ISO 965-1).", size)


@rule(Severity.ERROR)
def class_undefined_at_size(drawing: Drawing) -> Iterator[Problem]:
    """The standard gives a tolerance class no values at this size.

    Some letters and grades exist only for part of the range up to 3150 mm. Use the substitute that the message names,
    or write the deviations. A thread outside the tables of ISO 965-1 gets a warning, since the standard's formulas may
    still cover it.

    Bad:
        Ø20 t6

    Good:
        Ø20 u6
    """
    for size, member, error in _failures(drawing):
        if not isinstance(error, iso286.UnknownClassError):
            # On a sheet, 100 t6 can be a plate 6 thick.
            doubtful = drawing.sheet is not None and not member.symbol and "".join(member.classes).startswith("t")
            yield Problem(f"{_name(member)} has no limits: {error} (ISO 286-1).", size, doubtful=doubtful)
    for size, error in _thread_failures(drawing):
        if not isinstance(error, iso286.UnknownClassError):
            yield Problem(f"{size.text} has no limits: {error}.", size, doubtful=True)


@rule(Severity.ERROR)
def class_deviation_mismatch(drawing: Drawing) -> Iterator[Problem]:
    """The numbers beside a tolerance class are not those of the class.

    They are typed by hand, and stay behind when the size or the class changes. One person will work to the class and
    another to the numbers. Correct whichever is wrong; dimtol lists the limits of the class. Numbers that are only
    rounded, as in Ø25 H7 (+0.02/0), get a warning.

    Bad:
        Ø25 H7 (+0.033/0)

    Good:
        Ø25 H7 (+0.021/0)
    """
    for size, member in _classed(drawing, *(row.size for row in drawing.fit_rows if not row.is_size)):
        written = written_deviations(member)
        if written and contradicts_class(member, drawing.units):
            zone = class_zone(member, drawing.units)
            if member.limits:
                expected = f"{plain(zone.upper_limit)}/{plain(zone.lower_limit)}"
                found = "/".join(map(str, member.limits))
            else:
                expected, found = deviations_text(zone.upper_deviation, zone.lower_deviation), deviations_text(*written)
            equal = equal_classes(member, drawing.units)
            which = f", which is {equal[0]}" if equal else ""
            # One pair after a fit could also be meant for the hole, or be the clearance.
            unclear = member is size.callout.mate and written_deviations(size.callout) is None
            yield Problem(
                f"{_name(member)} is {expected}, but {found} is written beside it{which} (ISO 286-2).",
                size,
                doubtful=unclear or _is_rounded(written, zone),
            )


def _is_rounded(written: tuple[Decimal, Decimal], zone: Zone) -> bool:
    """Whether the numbers are the class's, printed with too few decimals."""
    step = Decimal(1).scaleb(-max(2, *map(places, written)))
    exact = zone.upper_deviation, zone.lower_deviation
    return all(abs(number - deviation) * 2 <= step for number, deviation in zip(written, exact, strict=True))


@rule(Severity.ERROR)
def fit_order(drawing: Drawing) -> Iterator[Problem]:
    """A fit is not a hole class followed by a shaft class.

    The hole comes first, or on top, in capitals; the shaft follows in small letters. The letter case is all that tells
    them apart, and N6 lies on the other side of the nominal size from n6.

    Bad:
        Ø200 H7/N6

    Good:
        Ø200 H7/n6
    """
    for size in drawing.sizes:
        if len(size.callout.classes) == 2:
            first, second = size.callout.classes
            if iso286.is_hole(first) == iso286.is_hole(second):
                fault = f"two {'hole' if iso286.is_hole(first) else 'shaft'} classes"
                advice = f"a fit is hole/shaft, as in {first.upper()}/{second.lower()}"
            elif iso286.is_hole(second):
                fault, advice = "the shaft class first", f"write {second}/{first}"
            else:
                continue
            written = f"{size.callout.symbol}{plain(size.callout.nominal or Decimal(0))} {first}/{second}"
            yield Problem(f"{written} has {fault}; {advice} (ISO 286-1).", size)


@rule(Severity.ERROR)
def class_on_angle(drawing: Drawing) -> Iterator[Problem]:
    """An angle has an ISO 286 class.

    The classes are tolerances for lengths. Give an angle its deviations in degrees, minutes and seconds.

    Bad:
        60° H7

    Good:
        60° ±15'
    """
    for size in drawing.sizes:
        if size.kind is Kind.ANGLE and (size.callout.classes or size.callout.grade):
            yield Problem(f"{size.text} is an angle, but ISO 286 is for lengths; write deviations in degrees.", size)


@rule(Severity.ERROR)
def telex_size_mismatch(drawing: Drawing) -> Iterator[Problem]:
    """The hole and the shaft of a telex designation have different sizes.

    The two members of a fit share one nominal size, which the telex form repeats.

    Bad:
        H52H7/S50G6

    Good:
        H52H7/S52G6
    """
    for size in drawing.sizes:
        first, second = size.callout, size.callout.mate
        if first.telex and second and first.nominal != second.nominal:
            sizes = f"{first.nominal} and {second.nominal}"
            yield Problem(f"{size.text} has the sizes {sizes}; a fit has one nominal size (ISO 286-1).", size)


@rule(Severity.WARNING)
def telex_on_drawing(drawing: Drawing) -> Iterator[Problem]:
    """A drawing uses the telex form of a class.

    S50H6 is the shaft 50 h6, spelt for equipment that has only one letter case. On a drawing it is easily taken for a
    hole.

    Bad:
        S50H6

    Good:
        Ø50 h6
    """
    for size in drawing.sizes if drawing.sheet else ():
        if size.callout.telex:
            usual = f"{size.callout.nominal} {'/'.join(size.callout.classes)}"
            yield Problem(f"{size.text} is the telex form, not for drawings; write {usual} (ISO 286-1).", size)


@rule(Severity.WARNING)
def class_on_thread(drawing: Drawing) -> Iterator[Problem]:
    """A thread has an ISO 286 class.

    A thread class has the digit first: 6H for a nut, 6g for a bolt. With the letter first it is the class of a plain
    hole or shaft, and gives the thread no limits.

    Bad:
        M12 H7

    Good:
        M12-7H
    """
    for size in drawing.sizes:
        if size.thread and size.callout.classes:
            usual = f"{size.thread.designation}-{'6H' if iso286.is_hole(size.callout.classes[0]) else '6g'}"
            yield Problem(f"{size.text} has an ISO 286 class; a thread class is written as {usual} (ISO 965-1).", size)


@rule(Severity.WARNING)
def class_in_inch_drawing(drawing: Drawing) -> Iterator[Problem]:
    """A size in inches has an ISO 286 class.

    The classes are defined for sizes in mm. dimtol looks the size up in mm and converts the limits, but a reader may
    take the number for mm. Write the limits in inches, or check the drawing's units.

    Bad:
        note: ALL DIMENSIONS IN INCHES
        Ø1.250 H7

    Good:
        note: ALL DIMENSIONS IN INCHES
        Ø1.250 +.001/-.000
    """
    for size, member in _classed(drawing):
        if member.unit == "in" or (not member.unit and drawing.units is Units.INCH):
            yield Problem(f"{size.text} is in inches, but ISO 286 is metric; write the limits in inches.", size)


@rule(Severity.INFO)
def non_preferred_class(drawing: Drawing) -> Iterator[Problem]:
    """A tolerance class is not among the preferred ones.

    Reamers and gauges are stocked for the classes that ISO 286-1, ASME B4.2 and long practice select. Any other is
    legal, and is right where a bought part such as a bearing asks for it.

    Bad:
        Ø30 zb7

    Good:
        Ø30 s6
    """
    for size in drawing.sizes:
        name = size.tolerance_class
        if name and not size.thread and size.lower_limit is not None and not is_preferred_class(name):
            letter, grade = iso286.split_class(name)
            if int(grade) <= _COARSEST_FIT_GRADE or letter.lower() not in ("h", "js"):
                yield Problem(f"{name} is not a preferred class (ISO 286-1).", size)


@rule(Severity.INFO)
def non_preferred_fit(drawing: Drawing) -> Iterator[Problem]:
    """A fit is not among the preferred ones.

    The fits that ISO 286-1, ASME B4.2 and long practice select cover most needs with few tools and gauges. The message
    names the nearest of them; `dimtol fit` lists more.

    Bad:
        Ø40 G8/k7

    Good:
        Ø40 H7/k6
    """
    for size in drawing.sizes:
        fit = size.fit
        if fit and fit.hole.tolerance_class and fit.shaft.tolerance_class and not fit.preferred:
            nearest = nearest_preferred_fit(fit) if drawing.units is Units.MM else None
            advice = f"; the nearest {fit.kind} fit that is preferred is {_pair(nearest)}" if nearest else ""
            yield Problem(f"{_pair(fit)} is not a preferred fit{advice} (ISO 286-1).", size)


def _pair(fit: Fit) -> str:
    return f"{fit.hole.tolerance_class}/{fit.shaft.tolerance_class}"
