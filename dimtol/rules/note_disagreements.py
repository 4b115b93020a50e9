"""Compares two general tolerance notes."""

from collections.abc import Sequence

from dimtol.model.callout import Kind
from dimtol.model.general import GeneralLimits, GeneralNote, Subject
from dimtol.model.numbers import deviations_text
from dimtol.model.sheet import Units
from dimtol.resolve.general.notes_in_force import gives_lengths
from dimtol.resolve.general.ranked_notes import contradict
from dimtol.resolve.general.row_lookup import (
    Feature,
    limits_under,
)


def printed_table_differs(notes: Sequence[GeneralNote], units: Units) -> str:
    """Name the first row in which a drawing's table departs from the standard that it is printed with."""
    cited, printed = (
        [note.scheme for note in notes if note.scheme and bool(note.standard) == has] for has in (True, False)
    )
    for row in printed[0].rows if len(cited) == len(printed) == 1 else ():
        if row.subject is Subject.LINEAR and row.span.high:
            given = limits_under(cited[0], Feature(Kind.LINEAR, row.span.high, 0), units)
            if isinstance(given, GeneralLimits) and given.upper_deviation != row.upper:
                own = deviations_text(row.upper, row.lower)
                theirs = deviations_text(given.upper_deviation, given.lower_deviation)
                return f"The printed table differs from {cited[0].name}: {row.span} it has {own}, not {theirs}."
    return ""


def disagree(a: GeneralNote, b: GeneralNote, units: Units) -> bool:
    """Return whether two notes give some size, or the geometry, different tolerances."""
    if a.scheme is None or b.scheme is None or a.scheme.footnote != b.scheme.footnote:
        return False
    if a.scheme.form_class and b.scheme.form_class and a.scheme.form_class != b.scheme.form_class:
        return True
    return gives_lengths(a) == gives_lengths(b) and contradict(a.scheme, b.scheme, units)
