"""One drawing to its annotated copy.

What earlier runs added is taken out first, and the rest is read again. So every run plans on the person's own drawing,
which is what makes stale values fresh and a second run change nothing.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from dimtol.annotate.added_values import decimal_mark
from dimtol.annotate.corrections import bare_forms, erasure_of, is_wrong
from dimtol.annotate.deviations import add_deviations
from dimtol.annotate.fits_table import add_fits_tables
from dimtol.annotate.overlays import add_balloons, add_general, add_markup
from dimtol.annotate.plan import Plan, summary_of
from dimtol.dxf.editing.removal import Removal
from dimtol.dxf.editing.writer import Writer, plan_of
from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import Action, Annotated, AnnotateOptions, Change, Earlier, Layer, Lengthening
from dimtol.model.errors import DrawingError
from dimtol.model.results import DrawingResult, Finding
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet, Units
from dimtol.model.size import Size
from dimtol.pipeline import check_sheet


@dataclass(frozen=True)
class _Reading:
    index: RecordIndex
    sheet: Sheet
    result: DrawingResult

    @classmethod
    def of(cls, data: bytes, settings: Settings) -> "_Reading":
        index = RecordIndex(data)
        sheet = read_sheet(index, settings.ignored_layers)
        return cls(index, sheet, check_sheet(sheet, settings))

    @property
    def sizes(self) -> list[Size]:
        return [item for item in self.result.characteristics if isinstance(item, Size)]

    @property
    def units(self) -> Units:
        return self.result.units or Units.MM


class Annotator:
    """Makes the copies of one drawing. They share what is read, planned and verified."""

    def __init__(self, index: RecordIndex, sheet: Sheet, result: DrawingResult, settings: Settings) -> None:
        self._drawing = index, sheet, result, settings

    def copy(self, options: AnnotateOptions) -> Annotated:
        return annotate_drawing(*self._drawing, options)


def annotate_drawing(
    index: RecordIndex, sheet: Sheet, result: DrawingResult, settings: Settings, options: AnnotateOptions
) -> Annotated:
    """Raises DrawingError where the drawing cannot be written without harm."""
    removal = Removal(index)
    earlier, stripped = removal.earlier, removal.data(with_tables=options.remove)
    notices = [f"a person has edited what was {old.summary}, so it stays" for old in earlier.values() if old.edited]
    if options.remove:
        return _finished(index, stripped, list(_removed(earlier, ())), notices)

    reading = _Reading(index, sheet, result) if stripped is None else _Reading.of(stripped, settings)
    wrong = [size for size in reading.sizes if is_wrong(size, reading.units)]
    corrections: dict[Size, Size] = {}
    if options.correct and wrong:
        reading, corrections = _without_numbers(reading, wrong, settings)
    remedy = "correct them in your CAD program" if options.correct else "--correct replaces them"
    still_wrong = (size for size in reading.sizes if is_wrong(size, reading.units))
    notices += (f"{size.text} has wrong numbers beside its class: {remedy}" for size in still_wrong)

    plan = _planned(reading, _with_earlier(options, earlier), earlier, result.findings)
    changes = [*_added(plan, earlier, corrections), *_removed(earlier, {edit.key for edit in plan.edits})]
    data = plan.writer.written(plan.lengthenings, plan.figures, earlier) if changes else None
    return _finished(index, data, changes, [*notices, *plan.notices])


def _planned(
    reading: _Reading, options: AnnotateOptions, earlier: Mapping[str, Earlier], findings: Sequence[Finding]
) -> Plan:
    sizes, dimensions = reading.sizes, reading.sheet.dimensions
    plan = Plan(reading.sheet, sizes, Writer(reading.index), {key for key, old in earlier.items() if old.edited})
    mark = decimal_mark(sizes) or (plan.writer.decimal_mark(dimensions[0].location.handles[0]) if dimensions else ".")
    add_deviations(plan, sizes, reading.units, options.style, mark)
    if options.general:
        add_general(plan, sizes, options.style, mark)
    if options.fits_table:
        add_fits_tables(plan, sizes, reading.units, mark)
    if options.balloons:
        add_balloons(plan, reading.result.characteristics)
    if options.markup:
        add_markup(plan, _as_first_worded(findings, reading.result.findings) if earlier else findings)
    return plan


def _as_first_worded(findings: Sequence[Finding], without_additions: Sequence[Finding]) -> list[Finding]:
    """A message quotes its size, and must not change because that has got its deviations."""
    messages = {
        (found.rule, found.characteristics): found.message for found in without_additions if found.characteristics
    }
    return [
        replace(found, message=messages.get((found.rule, found.characteristics), found.message)) for found in findings
    ]


def _with_earlier(options: AnnotateOptions, earlier: Mapping[str, Earlier]) -> AnnotateOptions:
    """What a copy has is kept up to date. Only the mark-up goes when it is not asked for again."""
    layers = {old.layer for old in earlier.values()}
    return replace(
        options,
        fits_table=options.fits_table or Layer.FITS in layers,
        general=options.general or Layer.GENERAL in layers,
        balloons=options.balloons or Layer.BALLOONS in layers,
    )


def _without_numbers(reading: _Reading, wrong: Sequence[Size], settings: Settings) -> tuple[_Reading, dict[Size, Size]]:
    """The drawing without these sizes' numbers, and each as it was by what it became.

    A size that does not come out clean keeps its numbers.
    """
    plan = Plan(reading.sheet, wrong, Writer(reading.index), ())
    while wrong:
        erased = _Reading.of(plan.writer.erased(erasure_of(size, plan) for size in wrong), settings)
        corrections = bare_forms(wrong, erased.sizes, erased.units)
        if len(corrections) == len(wrong):
            return erased, corrections
        wrong = list(corrections.values())
    return reading, {}


def _added(plan: Plan, earlier: Mapping[str, Earlier], corrections: Mapping[Size, Size]) -> Iterator[Change]:
    """`corrections` has each corrected size without its wrong numbers, and as it was."""
    for bare, size in corrections.items():
        yield Change(Action.CORRECTED, summary_of(size, plan.values[bare]), size.location)
    corrected = {handle for bare in corrections for handle in bare.location.handles[:1]}
    for edit in plan.edits:
        old = earlier.get(edit.key)
        if isinstance(edit, Lengthening) and edit.location.handles[0] in corrected and len(edit.insertions) == 1:
            continue
        if old is None or old.edited:
            yield Change(Action.ADDED, edit.summary, edit.location)
        elif old.plan != plan_of(edit):
            yield Change(Action.REFRESHED, edit.summary, edit.location)


def _removed(earlier: Mapping[str, Earlier], kept: Container[str]) -> Iterator[Change]:
    for key, old in earlier.items():
        if key not in kept and not old.edited:
            yield Change(Action.REMOVED, old.summary, old.location)


def _finished(index: RecordIndex, data: bytes | None, changes: Sequence[Change], notices: list[str]) -> Annotated:
    if data is not None:
        if index.rebuilt:
            raise DrawingError(
                f"it is not annotated, because {index.repairs[0]} and a copy could lose something. "
                "Open it in your CAD program and export it again."
            )
        if index.binary:
            notices.append("the drawing is binary DXF; its copy is text DXF with the same content")
        notices += (f"the copy has the drawing's fault: {repair}" for repair in index.repairs)
    return Annotated(data, tuple(changes), tuple(dict.fromkeys(notices)))
