"""Finds a person's wrong numbers beside a class or in a drawn table of fits, and corrects them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from dimtol.annotate.annotated_drawing import Reading
from dimtol.annotate.deviations import has_class, has_numbers, obstacle, spot_of
from dimtol.annotate.plan import Plan
from dimtol.annotate.verification import differing
from dimtol.dxf.editing.writer import Writer
from dimtol.model.drawing import Misprint
from dimtol.model.edits import Action, Change, Erasure, Spot
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.pipeline import resolve_sheet
from dimtol.resolve.tolerance_zones import class_zones, contradicts_class


def is_wrong(size: Size, units: Units) -> bool:
    return bool(class_zones(size, units)) and any(contradicts_class(member, units) for member in size.callout.members)


def corrected(reading: Reading) -> Reading:
    """The drawing with its table of fits mended, and without the wrong numbers beside its classes."""
    after = _without_wrong_numbers(_with_mended_table(reading))
    # A size has the limits of its class, whatever is written beside it. So none may change.
    return reading if differing(reading.result.characteristics, after.result.characteristics) else after


def _with_mended_table(reading: Reading) -> Reading:
    """A cell of a table entity is left alone: the entity holds its text once more."""
    rows = resolve_sheet(reading.sheet, reading.settings).fit_rows
    shown = Counter(text.location.handles[0] for text in reading.sheet.texts)
    cells: defaultdict[str, list[Misprint]] = defaultdict(list)
    for misprint in (misprint for row in rows for misprint in row.misprints):
        if not misprint.cell.in_table and shown[handle := misprint.cell.location.handles[0]] == 1:
            cells[handle].append(misprint)
    data, done = Writer(reading.index).retyped(cells)
    if not done:
        return reading
    changes = [
        Change(Action.CORRECTED, f"{row.size.text}: {right} for {printed}", cell.location)
        for row in rows
        for cell, printed, right in row.misprints
        if cell.location.handles[0] in done
    ]
    mended = replace(reading, mended=changes).again(data)
    left = sum(len(row.misprints) for row in resolve_sheet(mended.sheet, reading.settings).fit_rows)
    return mended if left == sum(len(row.misprints) for row in rows) - len(changes) else reading


def _without_wrong_numbers(reading: Reading) -> Reading:
    """A size that does not come out clean keeps its numbers, and so does one whose class is doubted."""
    wrong = [size for size in reading.sizes if is_wrong(size, reading.units) and not reading.doubt(size)]
    plan = Plan(reading)
    while wrong:
        erased = reading.again(plan.writer.erased(_erasure_of(size, plan) for size in wrong))
        corrections = _bare_forms(wrong, erased)
        if len(corrections) == len(wrong):
            return replace(erased, corrections=corrections)
        wrong = list(corrections.values())
    return reading


def _erasure_of(size: Size, plan: Plan) -> Erasure:
    return Erasure(tuple(dict.fromkeys(item.location.handles[0] for item in plan.pieces(size.location))), spot_of(size))


def _bare_forms(wrong: Sequence[Size], after: Reading) -> dict[Size, Size]:
    """Those sizes that are still read in their place after their numbers were erased, by what they are now."""
    bare: defaultdict[tuple[str, Spot], list[Size]] = defaultdict(list)
    for size in after.sizes:
        if has_class(size) and not has_numbers(size) and not obstacle(size, after):
            bare[size.location.layout, spot_of(size)].append(size)
    found = {}
    for size in wrong:
        place = size.location
        for other in bare[place.layout, spot_of(size)]:
            along, across = place.offset((other.location.x, other.location.y))
            if abs(along) <= place.width / 2 and abs(across) <= place.height and other not in found:
                found[other] = size
                break
    return found
