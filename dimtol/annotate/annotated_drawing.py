"""A drawing as the annotator sees it: its records, its sheet and what was found on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from dimtol.dxf.reading.sheet_reader import read_sheet
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import Change
from dimtol.model.results import DrawingResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet, Units
from dimtol.model.size import Size
from dimtol.pipeline import check_sheet
from dimtol.revisions.numbering import numbered_like

_DOUBTING_RULES = {"hole-shaft-mismatch": "it has a hole's class on a shaft, or the reverse"}


@dataclass(frozen=True)
class Reading:
    index: RecordIndex
    sheet: Sheet
    result: DrawingResult
    settings: Settings
    corrections: Mapping[Size, Size] = field(default_factory=dict)
    """Each size whose wrong numbers were taken out, and what it was."""
    mended: Sequence[Change] = ()
    """The cells of a drawn table of fits that were corrected."""

    def again(self, data: bytes) -> "Reading":
        """Of an edited form of the drawing, with the same numbers and the same findings accepted."""
        index = RecordIndex(data)
        sheet = read_sheet(index, self.settings.ignored_layers)
        result = numbered_like(check_sheet(sheet, self.settings), self.result)
        return Reading(index, sheet, replace(result, accepted=self.result.accepted), self.settings, {}, self.mended)

    @cached_property
    def sizes(self) -> list[Size]:
        return [item for item in self.result.characteristics if isinstance(item, Size)]

    @property
    def units(self) -> Units:
        return self.result.units or Units.MM

    def doubt(self, size: Size) -> str:
        """Why dimtol doubts a size, if it does. A finding that the baseline accepts is no doubt."""
        return self._doubts.get(size.number, "") if size.sure else f"dimtol is not sure of it: {size.doubt}"

    @cached_property
    def _doubts(self) -> dict[int, str]:
        accepted = {(finding.rule, finding.characteristics) for finding in self.result.accepted}
        return {
            number: f"{_DOUBTING_RULES[finding.rule]} ({finding.rule})"
            for finding in self.result.findings
            if finding.rule in _DOUBTING_RULES and (finding.rule, finding.characteristics) not in accepted
            for number in finding.characteristics
        }
