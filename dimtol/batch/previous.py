"""The earlier revision of a run's drawings: finds it, checks it, and holds each drawing against its own."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from dimtol.batch.dispatch import Dispatcher
from dimtol.batch.earlier_review import StoredDrawing, read_review, report_of
from dimtol.batch.inputs import ANNOTATED, MARKED_UP, REPORT, Search, is_set, unchecked
from dimtol.batch.jobs import Done, Job, failed
from dimtol.config.project import Configs
from dimtol.files import absolute_path, holding_file, shown_path
from dimtol.model.comparison import EarlierSet
from dimtol.model.errors import SettingsError
from dimtol.model.results import DrawingResult
from dimtol.model.settings import Settings
from dimtol.notation.words import company_words
from dimtol.revisions.comparing import compared
from dimtol.revisions.pairing import are_other_parts, pair_by_name, pair_renamed
from dimtol.revisions.stored_numbers import with_stored_numbers
from dimtol.rules import check_set


class Previous:
    """`path` is a drawing, a folder of them, or a review. `paths` are those of the run's own drawings."""

    def __init__(self, path: Path, paths: Sequence[Path], configs: Configs, skipped: Sequence[Path]) -> None:
        self._is_one_file = not is_set(path) and path.suffix.lower() in (".dxf", ".dwg")
        self._are_files = not any(map(is_set, paths))
        self._stored: list[StoredDrawing] = []
        self._carried: list[StoredDrawing] = []
        self.notices: list[str] = []
        self.inputs: list[Path] = []
        """What must not be written to. A review is no input in that sense: the next one may replace it."""
        if report := report_of(path):
            self._stored = _chosen(read_review(report), path, report)
            self._old = [stored.unchecked for stored in self._stored]
        else:
            search = Search([*skipped, *paths], lambda found: configs.for_drawing(found).excludes(found))
            self._old = list(map(unchecked, search.find([path])))
            self.notices += search.notices
            self.inputs += (result.file for result in self._old)
            first = self._old[0]
            if len(self._old) == 1 and (first.error or not os.path.isfile(holding_file(first.file))):  # noqa: PTH113
                cause = first.error or "there is no such file or folder."
                raise SettingsError(f"The earlier revision cannot be read. {shown_path(path)}: {cause}")
        self._read_with: dict[int, Settings] = {}
        self.earlier = EarlierSet(shown_path(path), report.parent if report and report.name == REPORT else None)

    def compare(
        self, results: Sequence[DrawingResult], settings: Sequence[Settings], dispatcher: Dispatcher
    ) -> list[DrawingResult]:
        """Return the checked results with their earlier numbers, and each with its comparison."""
        pairs = self._pairs(results, settings, dispatcher)
        # Both are read with the same settings, so that only the drawings can differ.
        self._check({a: settings[b] for b, a in pairs.items() if not results[b].error}, dispatcher)
        olds = check_set([self._old[a] for a in pairs.values()], [settings[b] for b in pairs])
        later = list(results)
        for b, old in zip(pairs, olds, strict=True):
            later[b] = self._compared(old, results[b])
        for b, result in enumerate(results):
            if b not in pairs and not result.error:
                self.notices.append(f"{result.path} has no earlier revision in {self.earlier.path}.")
        paired, done = set(pairs.values()), {a for b, a in pairs.items() if not results[b].error}
        unpaired = () if self._are_files else tuple(old for a, old in enumerate(self._old) if a not in paired)
        carried = tuple(stored.carried for a, stored in enumerate(self._stored) if a not in done)
        self.earlier = replace(self.earlier, unpaired=unpaired, carried=carried)
        return later

    def _pairs(
        self, results: Sequence[DrawingResult], settings: Sequence[Settings], dispatcher: Dispatcher
    ) -> dict[int, int]:
        """Return the earlier drawing of each result that has one."""
        alone = len(self._old) == len(results) == 1
        if alone and self._is_one_file and self._are_files:
            return {0: 0}
        pairs = pair_by_name(dict(enumerate(self._old)), dict(enumerate(results)))
        paired = set(pairs.values())
        olds = [a for a in range(len(self._old)) if a not in paired]
        news = {b: result for b, result in enumerate(results) if b not in pairs}
        if olds and news:
            usual = settings[next(iter(news))]
            self._check(dict.fromkeys(olds, usual), dispatcher)  # for their title blocks
            with company_words(usual.words):
                pairs |= pair_renamed({a: self._old[a] for a in olds}, news)
        if alone and (self._is_one_file or self._are_files) and not are_other_parts(self._old[0], results[0]):
            return {0: 0}
        return pairs

    def _check(self, wanted: Mapping[int, Settings], dispatcher: Dispatcher) -> None:
        def receive(index: int, done: Done) -> None:
            self._read_with[index] = wanted[index]
            self._old[index] = self._stored[index].restored(done.result, wanted[index]) if self._stored else done.result

        jobs = {}
        for index, settings in wanted.items():
            old = self._old[index]
            if self._read_with.get(index) != settings and not old.error and old.file != Path():
                jobs[index] = Job(replace(old, checksum=None), settings, as_drawn=bool(self._stored))
        dispatcher.run("Checking the earlier revision", jobs, receive)

    def _compared(self, old: DrawingResult, new: DrawingResult) -> DrawingResult:
        if new.error:
            return new
        if old.error:
            return failed(new, f"its earlier revision cannot be read, so it is numbered anew. {old.path}: {old.error}")
        if old.checksum is None:
            reason = f"{self.earlier.path} has no copy of the drawing as it was reviewed"
            self.notices.append(f"{new.path} keeps its numbers, but its changes are not shown: {reason}.")
            return with_stored_numbers(new, old, revised=True)
        return compared(old, new)


def _chosen(stored: list[StoredDrawing], path: Path, report: Path) -> list[StoredDrawing]:
    """Return all, or only the one whose copy the path names."""
    given = absolute_path(path)
    places = [absolute_path(report.parent / copies) for copies in (ANNOTATED, MARKED_UP)]
    return [one for one in stored if given in (place / one.listed.name for place in places)] or stored
