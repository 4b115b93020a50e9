"""What changed between two revisions of a drawing."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from dimtol.model.general import GeneralNote
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement
from dimtol.model.results import Characteristic, DrawingResult, Finding
from dimtol.model.sheet import Units

Numbered = Characteristic | Requirement
"""All that gets a balloon."""


class Edit(StrEnum):
    CHANGED = "changed"
    ADDED = "added"
    REMOVED = "removed"


@dataclass(frozen=True, slots=True)
class Difference:
    """A characteristic or a requirement that is not as it was."""

    old: Numbered | None
    new: Numbered | None
    meaning: str = ""
    """Of a change: `shifted up by 0.006`, `tighter`, `datum A instead of C`."""

    @property
    def change(self) -> Edit:
        return Edit.ADDED if self.old is None else Edit.REMOVED if self.new is None else Edit.CHANGED

    @property
    def item(self) -> Numbered:
        """The new one, or the one that was removed."""
        item = self.new or self.old
        assert item is not None
        return item


@dataclass(frozen=True, slots=True)
class NoteDifference:
    """The general notes that were in force and those that are, with the sizes whose limits that moves."""

    old: tuple[GeneralNote, ...]
    new: tuple[GeneralNote, ...]
    sizes: tuple[Difference, ...] = ()

    @property
    def change(self) -> Edit:
        return Edit.CHANGED if bool(self.old) == bool(self.new) else Edit.ADDED if self.new else Edit.REMOVED


@dataclass(frozen=True, slots=True)
class OpenFinding:
    """One finding in both revisions: the same rule, about the same things on the sheet."""

    old: Finding
    new: Finding
    untouched: bool
    """Nothing that it is about was edited, added or removed, so a decision on the old one holds for the new one."""


@dataclass(frozen=True, slots=True)
class Comparison:
    """A drawing held against its earlier revision."""

    old: DrawingResult
    characteristics: tuple[Difference, ...] = ()
    """Sizes and frames, without those that only a general note has changed."""
    requirements: tuple[Difference, ...] = ()
    note: NoteDifference | None = None
    units: tuple[Units, Units] | None = None
    """The old and the new, where they differ: every number then means another length."""
    unchanged: int = 0
    """How many characteristics and requirements are as they were."""
    new_findings: tuple[Finding, ...] = ()
    open_findings: tuple[OpenFinding, ...] = ()
    mended_findings: tuple[Finding, ...] = ()
    """Of `old`."""
    revision_not_raised: bool = False
    """Something changed, and both title blocks give the same revision."""
    landmarks: tuple[tuple[Location, Location], ...] = ()
    """Where each thing that is in both revisions stood, and where it stands."""

    @property
    def count(self) -> int:
        """Of the changes. A general note is one, however many sizes it moves."""
        return len(self.characteristics) + len(self.requirements) + bool(self.note) + bool(self.units)

    @property
    def differs(self) -> bool:
        return bool(self.count or self.new_findings or self.mended_findings)


@dataclass(frozen=True, slots=True)
class EarlierSet:
    """What a run knows about the earlier revision as a whole."""

    path: str
    review: Path | None = None
    """Its review folder, where it was given as one. The earlier drawings are then the annotated copies there."""
    unpaired: tuple[DrawingResult, ...] = ()
    """The earlier drawings that have no later one."""
    carried: tuple[Mapping[str, Any], ...] = ()
    """Entries of the earlier `report.json` whose drawings were not checked this time. They keep the numbers."""
