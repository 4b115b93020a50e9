"""Verifies a copy before it is written: its structure, the layouts of its additions, and its limits."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from dimtol.annotate.plan import Plan
from dimtol.dxf.editing.structure import figure_spaces, new_faults
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.errors import DrawingError
from dimtol.model.results import Characteristic
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet
from dimtol.model.size import Size
from dimtol.pipeline import resolve_sheet


def read_again(data: bytes, index_of: Callable[[bytes], RecordIndex]) -> RecordIndex:
    """Like the two that follow, it raises DrawingError for a copy with a fault of its own."""
    try:
        return index_of(data)
    except DrawingError:
        raise _refusal("it could not be read again") from None


def verify_structure(original: RecordIndex, copy: RecordIndex) -> None:
    if faults := new_faults(original, copy):
        raise _refusal(faults[0])


def verify_layouts(copy: RecordIndex, plan: Plan | None) -> None:
    if plan and plan.figures:
        found, space_name = figure_spaces(copy), cache(plan.writer.space_name)
        for figure in plan.figures:
            if found.get(figure.key) != {space_name(figure.location.layout)}:
                raise _refusal(f"the {figure.summary} would not stand on {figure.location.layout}")


def misread(
    copy: RecordIndex, sheet: Sheet, meant: Sequence[Characteristic], settings: Settings
) -> list[Characteristic]:
    """What the copy does not state as the drawing does: first the drawing's, then what the copy has in their place."""
    # The line work is the same, and is decoded already.
    read = replace(read_sheet(copy, settings.ignored_layers), geometry=sheet.geometry, opaque=sheet.opaque)
    drawing = resolve_sheet(read, settings)
    return differing(meant, [*drawing.sizes, *drawing.frames])


def differing(meant: Sequence[Characteristic], found: Sequence[Characteristic]) -> list[Characteristic]:
    return [*_lacking(meant, found), *_lacking(found, meant)]


def _refusal(fault: str) -> DrawingError:
    return DrawingError(f"the copy failed dimtol's own check ({fault}). The drawing is unchanged. Please report this.")


def _lacking(items: Sequence[Characteristic], others: Iterable[Characteristic]) -> Iterator[Characteristic]:
    missing = Counter(map(_limits, items)) - Counter(map(_limits, others))
    return (item for item in items if _limits(item) in missing)


def _limits(item: Characteristic) -> Hashable:
    if isinstance(item, Size):
        return item.location.layout, item.count, item.nominal, item.lower_limit, item.upper_limit, item.fit, item.sure
    return item.location.layout, item.text
