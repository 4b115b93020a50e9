"""What a check returns, and what every report is made from."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from dimtol.model.drawing import PassedOver
from dimtol.model.edits import Change
from dimtol.model.frame import Datum, Frame
from dimtol.model.general import GeneralTolerances
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, TitleBlock
from dimtol.model.sheet import Units
from dimtol.model.size import Size

if TYPE_CHECKING:
    from dimtol.model.comparison import Comparison, EarlierSet

Characteristic = Size | Frame


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"

    def reaches(self, level: "Severity") -> bool:
        order = list(Severity)
        return order.index(self) <= order.index(level)


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    severity: Severity
    message: str
    locations: tuple[Location, ...] = ()
    """Empty for a finding about the whole drawing."""
    subjects: tuple[str, ...] = ()
    """The text at each location."""
    characteristics: tuple[int, ...] = ()
    """The numbers of the characteristics that it is about."""
    number: int = 0
    """From 1 in each drawing, as in the marked-up copy."""
    reason: str = ""
    """Why the baseline accepts it."""

    @property
    def handles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(handle for location in self.locations for handle in location.handles))


@dataclass(frozen=True, slots=True)
class DrawingResult:
    path: str
    error: str | None = None
    units: Units | None = None
    general: GeneralTolerances = field(default_factory=GeneralTolerances)
    characteristics: tuple[Characteristic, ...] = ()
    datums: tuple[Datum, ...] = ()
    findings: tuple[Finding, ...] = ()
    callouts_found: int = 0
    callouts_read: int = 0
    assembly: bool = False
    layouts: tuple[str, ...] = ()
    file: Path = field(default_factory=Path)
    """The absolute path to open. `path` is the one to show."""
    checksum: int | None = None
    """Of the bytes that were checked; None until they are."""
    name: str = ""
    """The path below an output folder. No two drawings of a run share it."""
    fail_on: Severity | None = Severity.ERROR
    accepted: tuple[Finding, ...] = ()
    """What the baseline accepts, which is not among `findings`."""
    changes: tuple[Change, ...] = ()
    """Between the drawing and its annotated copy."""
    notices: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()
    """The files written for it, below the output folder."""
    output_errors: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    title_block: TitleBlock = field(default_factory=TitleBlock)
    passed_over: tuple[PassedOver, ...] = ()
    converted: bool = False
    """It was read from a DWG, so its copies are converted and no new master."""
    sha256: str = ""
    """Of the file as it was given, which a sign-off records."""
    comparison: "Comparison | None" = None
    """With the earlier revision, where the run was given one and found it."""
    last_number: int = 0
    """The highest balloon number that an earlier revision gave out. None up to it is given again."""

    @property
    def failing(self) -> tuple[Finding, ...]:
        return _reaching(self.findings, self.fail_on)

    @property
    def passed(self) -> bool:
        return not (self.error or self.output_errors or self.failing)


@dataclass(frozen=True, slots=True)
class CalloutResult:
    """What a typed callout resolves to."""

    input: str
    characteristics: tuple[Characteristic, ...] = ()
    findings: tuple[Finding, ...] = ()
    fail_on: Severity | None = Severity.ERROR

    @property
    def passed(self) -> bool:
        return not _reaching(self.findings, self.fail_on)


@dataclass(frozen=True, slots=True)
class BaselineEntry:
    """An accepted finding. It is known by its drawing, rule and subjects; the message is only for the reader."""

    drawing: str
    """From the baseline's folder."""
    rule: str
    subjects: tuple[str, ...] = ()
    reason: str = ""
    message: str = ""


@dataclass(frozen=True, slots=True)
class Report:
    drawings: tuple[DrawingResult, ...]
    stale: tuple[BaselineEntry, ...] = ()
    """Entries of the baseline that accept nothing any more."""
    notices: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()
    """The files written for the whole set, below the output folder."""
    output_errors: tuple[str, ...] = ()
    settings_files: tuple[Path, ...] = ()
    """With the baselines."""
    earlier: "EarlierSet | None" = None
    """None where the run was given no earlier revision."""

    @property
    def complete(self) -> bool:
        """Every file was read, and every output written."""
        return not (self.output_errors or any(result.error or result.output_errors for result in self.drawings))

    @property
    def passed(self) -> bool:
        return self.complete and all(result.passed for result in self.drawings)


@dataclass(frozen=True, slots=True)
class RuleInfo:
    name: str
    family: str
    severity: Severity
    summary: str
    explanation: str


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the results so far. Each drawing that was not reached has an error that says so."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report


NOT_REACHED = "the run was interrupted before this drawing was done."


def _reaching(findings: tuple[Finding, ...], level: Severity | None) -> tuple[Finding, ...]:
    return tuple(finding for finding in findings if level and finding.severity.reaches(level))
