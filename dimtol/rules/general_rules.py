"""Rules on the general tolerance: its note, and how sizes and frames stand to it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations

from dimtol.model.callout import Kind
from dimtol.model.drawing import Drawing
from dimtol.model.frame import Frame
from dimtol.model.general import Flaw, GeneralLimits, GeneralNote
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.recognise.other_trades import is_mechanical
from dimtol.resolve.general.notes_in_force import excerpt, gives_lengths, is_for_sizes
from dimtol.resolve.general.ranked_notes import Tables
from dimtol.resolve.general.row_lookup import (
    Uncovered,
    Why,
    deviations_of,
    is_free,
    widest_geometric,
)
from dimtol.rules.note_disagreements import disagree, printed_table_differs
from dimtol.rules.note_sheets import on_each_sheet
from dimtol.rules.rule import Problem, rule
from dimtol.standards.general_systems import SYSTEMS

_INVALID = (Flaw.WRONG_CLASS, Flaw.DOUBTFUL_CLASS, Flaw.NO_CLASS)
_MOST_ROWS_NAMED = 3
_ROUNDING = Decimal("0.00001")
"""Minutes in degrees, and millimetres in inches, do not come out even."""


@rule(Severity.ERROR)
def general_note_invalid(drawing: Drawing) -> Iterator[Problem]:
    """The general tolerance note names a class that its standard does not have.

    The workshop cannot look the limits up. Correct the class. A class in the wrong letter case is read. A standard
    that is cited with no class is a warning, since the class may be marked in a way that dimtol cannot see.

    Bad:
        note: ISO 2768-g
        45

    Good:
        note: ISO 2768-c
        45
    """
    for note in drawing.general.notes:
        if note.flaw in _INVALID:
            yield Problem(f"{note.problem}.", note, doubtful=note.flaw is not Flaw.WRONG_CLASS)


@rule(Severity.WARNING)
@on_each_sheet
def no_general_tolerance(drawing: Drawing) -> Iterator[Problem]:
    """Sizes have no limits: no tolerance of their own, and no general tolerance that covers them.

    They can be neither made to a limit nor rejected. Add a note such as ISO 2768-m, or name the one that applies with
    `--general`. Assemblies, whose plain sizes are for information, and building plans are not reported.

    Bad:
        Ø45

    Good:
        note: ISO 2768-m
        Ø45
    """
    free = [size for size in drawing.sizes if is_free(size) and size.sure]
    notes = drawing.general.notes
    if not free or drawing.assembly or (drawing.sheet is None and not notes):
        return
    if not any(note.in_force and is_for_sizes(note) for note in notes):
        has_other_finding = any(note.flaw in _INVALID and is_for_sizes(note) for note in notes)
        if not has_other_finding and (notes or is_mechanical(drawing)):
            yield Problem(f"{_without_limits(free)}: {_why_no_note(drawing)}", *free)
        return
    gaps = (Why.NO_ROW,) if drawing.general.profile else (Why.NO_ROW, Why.NOT_A_SIZE)
    if left := _uncovered(drawing, gaps):
        sizes = [size for group in left.values() for size in group]
        yield Problem(f"{_without_limits(sizes)}: {'; '.join(left)}.", *sizes)


def _without_limits(sizes: Sequence[Size]) -> str:
    return "1 size has no limits" if len(sizes) == 1 else f"{len(sizes)} sizes have no limits"


def _why_no_note(drawing: Drawing) -> str:
    general = drawing.general
    if denied := next((note for note in general.notes if note.flaw is Flaw.DENIED), None):
        return f"the drawing says that {excerpt(denied)} does not apply, and gives no other general tolerance."
    if processes := sorted({note.process for note in general.notes if gives_lengths(note)}):
        return f"the notes are for {' and '.join(processes)}. Choose one with general.process in dimtol.toml."
    if general.elsewhere:
        return "their sheet has no general tolerance, and the note on another part's sheet does not count for them."
    if general.blank_form:
        return "the general tolerances in the title block are not filled in. Fill them in, or use --general."
    if drawing.sheet and not any(re.search(r"[^\W\d]{3}", text.text) for text in drawing.sheet.texts):
        return "the sheet has no notes as text. Add a general tolerance, or use --general if one is drawn as strokes."
    return "no general tolerance for sizes was found. Add a note such as ISO 2768-m, or use --general."


def _uncovered(drawing: Drawing, whys: Sequence[Why]) -> dict[str, list[Size]]:
    """The free sizes that the notes in force leave without limits, by reason."""
    tables = Tables(drawing.general.notes, drawing.units)
    left = defaultdict(list)
    for size in (size for size in drawing.sizes if is_free(size) and size.sure):
        gap = tables.look_up(size)
        if isinstance(gap, Uncovered) and gap.why in whys:
            left[gap.reason].append(size)
    return left


@rule(Severity.WARNING)
@on_each_sheet
def general_notes_conflict(drawing: Drawing) -> Iterator[Problem]:
    """Two general tolerance notes for the same process give different limits.

    Often one is the title block's default and the other was added. Remove one, or say which process each is for. Until
    then, a size gets limits only where both agree.

    Bad:
        note: ISO 2768-m
        note: ISO 2768-f
        45

    Good:
        note: Machined parts: ISO 2768-m
        note: Welded parts: ISO 13920-B
        45
    """
    at_odds = _at_odds([note for note in drawing.general.notes if note.in_force], drawing.units)
    if table := printed_table_differs(at_odds, drawing.units):
        yield Problem(table, *at_odds)
    elif at_odds:
        named = " and ".join(f'"{excerpt(note)}"' for note in at_odds)
        yield Problem(f"{named} give different tolerances for the same process. Keep one.", *at_odds)


def _at_odds(notes: Sequence[GeneralNote], units: Units) -> list[GeneralNote]:
    return list(dict.fromkeys(note for pair in combinations(notes, 2) if disagree(*pair, units) for note in pair))


@rule(Severity.WARNING)
@on_each_sheet
def outside_general_range(drawing: Drawing) -> Iterator[Problem]:
    """A size without a tolerance lies outside the table of the general tolerance.

    ISO 2768-1 starts at 0.5 mm and ends at 4000 mm, and its classes f and v cover less. Give the size a tolerance of
    its own.

    Bad:
        note: ISO 2768-m
        0.3

    Good:
        note: ISO 2768-m
        0.3 ±0.05
    """
    for reason, sizes in _uncovered(drawing, (Why.OUTSIDE_RANGE,)).items():
        named = _listed(size.text for size in sizes)
        yield Problem(f"{named} {'has' if len(sizes) == 1 else 'have'} no limits: {reason}.", *sizes)


def _listed(items: Iterable[str]) -> str:
    counted = Counter(items)
    named = [item if count == 1 else f"{item} ({count} times)" for item, count in counted.items()]
    if len(named) > _MOST_ROWS_NAMED + 1:
        named[_MOST_ROWS_NAMED:] = [f"{sum(list(counted.values())[_MOST_ROWS_NAMED:])} more"]
    return " and ".join(filter(None, (", ".join(named[:-1]), named[-1])))


@rule(Severity.WARNING)
@on_each_sheet
def looser_than_general(drawing: Drawing) -> Iterator[Problem]:
    """A size's own tolerance is wider than the general one.

    That is legal, and right where it saves cost. More often it is a slipped decimal or a tolerance left from an older
    note. Sizes with the same tolerance give one finding.

    Bad:
        note: ISO 2768-m
        45 ±0.5

    Good:
        note: ISO 2768-m
        45 ±0.1
    """
    tables = Tables(drawing.general.notes, drawing.units)
    looser: defaultdict[str, list[tuple[Size, GeneralLimits]]] = defaultdict(list)
    for size, upper, lower in _own_deviations(drawing):
        given = size.general or tables.look_up(size)
        general = given.widest if isinstance(given, Uncovered) else given
        if general and upper - lower - general.width > _ROUNDING:
            looser[size.tolerance_class or deviations_of(size.kind, upper, lower)].append((size, general))
    for own, cases in looser.items():
        sizes = [size for size, _ in cases]
        general_ones = list(dict.fromkeys(_described(size, general) for size, general in cases))
        is_one = len(sizes) == 1
        subject = f"{sizes[0].text}{_spelled_out(sizes[0])}" if is_one else f"{own}, on {len(sizes)} sizes,"
        yield Problem(f"{subject} is wider than the general tolerance, {_listed(general_ones)}.", *sizes)


def _own_deviations(drawing: Drawing) -> Iterator[tuple[Size, Decimal, Decimal]]:
    notes = drawing.general.notes
    for size in drawing.sizes if notes and not any(note.doubts and is_for_sizes(note) for note in notes) else ():
        is_own = size.source in (Source.CLASS, Source.DEVIATIONS, Source.LIMITS) and size.kind is not Kind.THREAD
        if is_own and size.lower_limit is not None and size.upper_limit is not None:
            nominal = (size.lower_limit + size.upper_limit) / 2 if size.source is Source.LIMITS else size.nominal
            if nominal is not None:
                yield size, size.upper_limit - nominal, size.lower_limit - nominal


def _spelled_out(size: Size) -> str:
    """The width of a zone that does not show it."""
    if size.source is Source.DEVIATIONS or size.upper_limit is None or size.lower_limit is None:
        return ""
    return f", a zone of {plain(size.upper_limit - size.lower_limit)},"


def _described(size: Size, general: GeneralLimits) -> str:
    return f"{deviations_of(size.kind, general.upper_deviation, general.lower_deviation)} ({general.origin})"


@rule(Severity.WARNING)
@on_each_sheet
def frame_looser_than_general(drawing: Drawing) -> Iterator[Problem]:
    """A frame allows more than the general geometric tolerance.

    That is legal, but a frame is usually there to ask for more. The feature's length is not known, so a frame is
    reported only when it is wider than every row of the table.

    Bad:
        note: ISO 2768-mK
        45
        frame: ⏥|1

    Good:
        note: ISO 2768-mK
        45
        frame: ⏥|0.05
    """
    widest = dict(widest_geometric(drawing.general, drawing.units))
    for frame in drawing.frames:
        if frame.characteristic in widest and _has_plain_zone(frame):
            width, described = widest[frame.characteristic]
            if frame.tolerance is not None and frame.tolerance > width:
                own = f"{frame.name.capitalize()} {plain(frame.tolerance)}"
                yield Problem(f"{own} is wider than the general tolerance, {described}.", frame)


def _has_plain_zone(frame: Frame) -> bool:
    return frame.legible and not frame.per and not frame.fault


@rule(Severity.INFO)
@on_each_sheet
def same_as_general(drawing: Drawing) -> Iterator[Problem]:
    """A size's own tolerance only repeats the general one.

    It draws the inspector's eye to a size that needs no more care than the others, and it stays behind when the note
    changes. Leave it out.

    Bad:
        note: ISO 2768-m
        45 ±0.3

    Good:
        note: ISO 2768-m
        45
    """
    same = defaultdict(list)
    for size, upper, lower in _own_deviations(drawing):
        general = size.general
        if not general or general.assumed or size.source is not Source.DEVIATIONS:
            continue
        if abs(upper - general.upper_deviation) + abs(lower - general.lower_deviation) < _ROUNDING:
            same[deviations_of(size.kind, upper, lower)].append((size, general.origin))
    for own, cases in same.items():
        subject = cases[0][0].text if len(cases) == 1 else f"{own}, on {len(cases)} sizes,"
        origins = _listed(list(dict.fromkeys(f"({origin})" for _, origin in cases)))
        yield Problem(f"{subject} repeats the general tolerance {origins}.", *(size for size, _ in cases))


@rule(Severity.INFO)
def general_standard_withdrawn(drawing: Drawing) -> Iterator[Problem]:
    """The general tolerance note cites a standard that has been replaced.

    The drawing stays valid, and dimtol applies the old tables. Use the successor on new drawings.

    Bad:
        note: DIN 7168-m
        45

    Good:
        note: ISO 2768-m
        45
    """
    for note in drawing.general.notes:
        if note.scheme and note.standard and note.location.handles:
            system = SYSTEMS[note.standard]
            reason = system.withdrawn or (system.form_withdrawn if note.scheme.form_class else "")
            if reason:
                yield Problem(f"{excerpt(note)}: {reason}.", note)


RULES = (
    general_note_invalid,
    no_general_tolerance,
    general_notes_conflict,
    outside_general_range,
    looser_than_general,
    frame_looser_than_general,
    same_as_general,
    general_standard_withdrawn,
)
