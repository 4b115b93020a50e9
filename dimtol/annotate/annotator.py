"""Makes the annotated copies of one drawing.

What earlier runs added is taken out first, and the rest is read again. So every run plans on the person's own drawing,
which is what makes stale values fresh and a second run change nothing.
"""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from dimtol.annotate.annotated_drawing import Reading
from dimtol.annotate.corrections import corrected, is_wrong
from dimtol.annotate.deviations import add_deviations
from dimtol.annotate.fits_table import add_fits_tables
from dimtol.annotate.overlays import (
    INSPECTION_BALLOON,
    NOTICE,
    add_balloons,
    add_conversion_notice,
    add_general,
    add_markup,
)
from dimtol.annotate.plan import Plan, summary_of
from dimtol.annotate.verification import misread, read_again, verify_layouts, verify_structure
from dimtol.dxf.editing.mending import mended, unmended
from dimtol.dxf.editing.removal import Removal
from dimtol.dxf.editing.syntax_faults import Fault, syntax_faults
from dimtol.dxf.editing.writer import plan_of
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import Action, Annotated, AnnotateOptions, Change, Earlier, Layer, Lengthening, Style
from dimtol.model.errors import DrawingError
from dimtol.model.results import DrawingResult, Finding
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet

_STILL_FAULTY = "the copy has the drawing's fault, for which some programs refuse both"


def annotate_drawing(
    index: RecordIndex, sheet: Sheet, result: DrawingResult, settings: Settings, options: AnnotateOptions
) -> Annotated:
    return Annotator(index, sheet, result, settings).copy(options)


class Annotator:
    """Its copies share what is read, planned and verified."""

    def __init__(
        self,
        index: RecordIndex,
        sheet: Sheet,
        result: DrawingResult,
        settings: Settings,
        index_of: Callable[[bytes], RecordIndex] = RecordIndex,
    ) -> None:
        """`index_of` splits a copy into its records."""
        self._file = index.data
        self._given = Reading(index, sheet, result, settings)
        if (faulty := unmended(index)) is not None:
            self._given = self._given.again(faulty)
        self._index_of = index_of
        self._copies: dict[AnnotateOptions, Annotated] = {}
        self._plans: dict[AnnotateOptions, Plan] = {}
        self._sound: set[bytes] = set()

    def copy(self, options: AnnotateOptions, *, only_plotted: bool = False) -> Annotated:
        """Raises DrawingError where the drawing cannot be written without harm.

        No program opens a copy that is `only_plotted`, so it needs neither marks nor mends, and is not verified.
        """
        if options in self._copies:
            return self._copies[options]
        plan, made = self._made(options, marked=not only_plotted)
        index = self._given.index
        if made.data is not None and index.rebuilt:
            raise DrawingError(
                f"it is not annotated, because {index.repairs[0]} and a copy could lose something. "
                "Open it in your CAD program and export it again."
            )
        return made if only_plotted else self._copies.setdefault(options, self._finished(made, plan))

    def _made(self, options: AnnotateOptions, *, marked: bool) -> tuple[Plan | None, Annotated]:
        index, earlier = self._given.index, self._removal.earlier
        notices = [f"a person has edited what was {old.summary}, so it stays" for old in earlier.values() if old.edited]
        if options.remove:
            return None, Annotated(Removal(index).data(with_tables=True), tuple(_removed(earlier, ())), tuple(notices))
        plan = self._planned(_with_earlier(options, earlier))
        changes = (*_added(plan, earlier), *_removed(earlier, {NOTICE, *(edit.key for edit in plan.edits)}))
        if self._given.result.converted or NOTICE in earlier:
            add_conversion_notice(plan)
        is_changed = changes or any(figure.key not in earlier for figure in plan.figures)
        data = plan.writer.written(plan.lengthenings, plan.figures, earlier, marked=marked) if is_changed else None
        return plan, Annotated(data, changes, tuple(dict.fromkeys([*notices, *plan.notices])))

    @cached_property
    def _removal(self) -> Removal:
        return Removal(self._given.index)

    @cached_property
    def _bare(self) -> Reading:
        """The drawing without what earlier runs added."""
        stripped = self._removal.data(with_tables=False)
        return self._given if stripped is None else self._given.again(stripped)

    def _planned(self, options: AnnotateOptions) -> Plan:
        """The values are planned once for all copies. Balloons and the mark-up are laid over them."""
        shared = replace(options, balloons=False, inspection_only=False, markup=False)
        if shared not in self._plans:
            self._plans[shared] = self._with_values(shared)
        plan = self._plans[shared].fork()
        if options.balloons:
            add_balloons(plan, inspection_only=options.inspection_only)
        if options.markup:
            add_markup(plan, _as_first_worded(self._given.result.findings, plan.reading.result.findings))
        return plan

    def _with_values(self, options: AnnotateOptions) -> Plan:
        plan = self._with_deviations(options)
        remedy = "correct them in your CAD program" if options.correct else "--correct replaces them"
        still_wrong = (size for size in plan.reading.sizes if is_wrong(size, plan.reading.units))
        plan.notices[:0] = (f"{size.text} has wrong numbers beside its class: {remedy}" for size in still_wrong)
        if options.general:
            add_general(plan, options.style)
        if options.fits_table:
            add_fits_tables(plan)
        return plan

    def _with_deviations(self, options: AnnotateOptions) -> Plan:
        """A text that would be read otherwise with its values gets a label instead."""
        reading = corrected(self._bare) if options.correct else self._bare
        edited = {key for key, old in self._removal.earlier.items() if old.edited}
        barred: set[str] = set()
        while True:
            plan = Plan(reading, edited, masks=options.mask)
            add_deviations(plan, options.style, barred)
            if not plan.lengthenings:
                return plan
            copy = self._index_of(plan.writer.written(plan.lengthenings, (), {}))
            wrong = misread(copy, reading.sheet, reading.result.characteristics, reading.settings)
            if not wrong:
                return plan
            grown = {edit.location.handles[0] for edit in plan.lengthenings}
            barred |= grown & {handle for item in wrong for handle in item.location.handles} or grown

    def _finished(self, made: Annotated, plan: Plan | None) -> Annotated:
        """Verified and mended."""
        original = copy = self._given.index
        notices = list(made.notices)
        if made.data is not None:
            copy = read_again(made.data, self._index_of)
            verify_layouts(copy, plan)
            if made.data not in self._sound:
                verify_structure(original, copy)
                self._sound.add(made.data)
            if original.binary:
                notices.append("the drawing is binary DXF; its copy is text DXF with the same content")
        data = copy.data
        if plan and self._faults:
            data = mended(copy, self._faults if copy is original else syntax_faults(copy))
            notices += _told(self._faults)
        return Annotated(None if data == self._file else data, made.changes, tuple(notices))

    @cached_property
    def _faults(self) -> list[Fault]:
        """What dimtol adds has none, so only the copies of a faulty drawing are searched for them."""
        return [] if self._given.index.rebuilt else syntax_faults(self._given.index)


def _told(faults: Sequence[Fault]) -> Iterator[str]:
    for words, is_mended in (("the copy is mended, so that strict programs open it", True), (_STILL_FAULTY, False)):
        if causes := [fault.cause for fault in faults if (fault.mended is not None) is is_mended]:
            yield f"{words}: {causes[0]}" + (f", and {len(causes) - 1} more" if causes[1:] else "")


def _as_first_worded(findings: Sequence[Finding], without_additions: Sequence[Finding]) -> Sequence[Finding]:
    """A finding quotes its size and marks its place. Neither must change because that has got its deviations."""
    if findings is without_additions:
        return findings
    bare = {(found.rule, found.characteristics): found for found in without_additions if found.characteristics}
    twins = ((found, bare.get((found.rule, found.characteristics), found)) for found in findings)
    return [replace(found, message=twin.message, locations=twin.locations) for found, twin in twins]


def _with_earlier(options: AnnotateOptions, earlier: Mapping[str, Earlier]) -> AnnotateOptions:
    """What a copy has is kept up to date. Only the mark-up goes when it is not asked for again."""
    layers = {old.layer for old in earlier.values()}
    had_few = not options.balloons and any(key.startswith(INSPECTION_BALLOON) for key in earlier)
    return replace(
        options,
        fits_table=options.fits_table or options.style is Style.TABLE or Layer.FITS in layers,
        general=options.general or Layer.GENERAL in layers,
        balloons=options.balloons or options.inspection_only or Layer.BALLOONS in layers,
        inspection_only=options.inspection_only or had_few,
    )


def _added(plan: Plan, earlier: Mapping[str, Earlier]) -> Iterator[Change]:
    corrections = plan.reading.corrections
    yield from plan.reading.mended
    for bare, size in corrections.items():
        yield Change(Action.CORRECTED, summary_of(size, plan.values[bare]), size.location)
    listed = {handle for bare in corrections for handle in bare.location.handles[:1]}
    for edit in plan.edits:
        old = earlier.get(edit.key)
        if isinstance(edit, Lengthening) and edit.location.handles[0] in listed and len(edit.insertions) == 1:
            continue
        if old is None or old.edited:
            yield Change(Action.ADDED, edit.summary, edit.location)
        elif old.plan != plan_of(edit):
            yield Change(Action.REFRESHED, edit.summary, edit.location)


def _removed(earlier: Mapping[str, Earlier], kept: Container[str]) -> Iterator[Change]:
    for key, old in earlier.items():
        if key not in kept and not old.edited:
            yield Change(Action.REMOVED, old.summary, old.location)
