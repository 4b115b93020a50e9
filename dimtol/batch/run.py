"""One run over a set of drawings. Workers only compute; every file is written here, in the calling process."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from dimtol.batch.dispatch import Dispatcher
from dimtol.batch.inputs import Search, unchecked
from dimtol.batch.jobs import Done, Job, failed
from dimtol.batch.typed_results import keep_typed_results
from dimtol.config.baseline import Baseline
from dimtol.config.project import Configs
from dimtol.files import Protected, real_path, write_file
from dimtol.model.edits import AnnotateOptions
from dimtol.model.errors import OutputError, SettingsError
from dimtol.model.results import NOT_REACHED, BaselineEntry, DrawingResult, Interrupted, Report
from dimtol.rules import check_set

_KEPT_READINGS = 100_000_000
"""Bytes. A drawing that finds no room is read again."""


class Run:
    def __init__(
        self,
        paths: Iterable[Path],
        configs: Configs,
        dispatcher: Dispatcher,
        output_folders: Sequence[Path] = (),
        previous: Path | None = None,
    ) -> None:
        """`previous` is the earlier revision, as drawings or as their review."""
        paths = list(paths)
        self._previous = None
        if previous:
            from dimtol.batch.previous import Previous

            self._previous = Previous(previous, paths, configs, output_folders)
        skipped = [*output_folders, previous] if previous else output_folders
        search = Search(skipped, lambda path: configs.for_drawing(path).excludes(path))
        inputs = search.find(paths)
        self.configs = [configs.for_drawing(found.path) for found in inputs]
        self.results = [
            replace(unchecked(found), fail_on=config.fail_on)
            for found, config in zip(inputs, self.configs, strict=True)
        ]
        self._settings = [config.settings_for(found.path) for found, config in zip(inputs, self.configs, strict=True)]
        self.dispatcher = dispatcher
        self._notices = tuple(dict.fromkeys(search.notices))
        self._baseline_paths = {path: real_path(path) for path in {config.baseline for config in self.configs} if path}
        self._settings_files = (*configs.sources, *sorted(self._baseline_paths))
        self._baselines: dict[Path, Baseline] = {}
        self._stale: list[BaselineEntry] = []
        earlier = self._previous.inputs if self._previous else ()
        self._protected = Protected((*self._settings_files, *earlier, *(result.file for result in self.results)))
        self._readings: dict[int, bytes] = {}
        self._outputs: list[str] = []
        self._output_errors: list[str] = []

    @property
    def report(self) -> Report:
        return Report(
            tuple(self.results),
            stale=tuple(self._stale),
            notices=(*self._notices, *(self._previous.notices if self._previous else ())),
            outputs=tuple(self._outputs),
            output_errors=tuple(self._output_errors),
            settings_files=self._settings_files,
            earlier=self._previous.earlier if self._previous else None,
        )

    @property
    def earlier_review(self) -> Path | None:
        """The review folder that was given as the earlier revision."""
        return self._previous.earlier.review if self._previous else None

    def check(self, *, copies_follow: bool = False) -> Report:
        self._open_baselines()
        with self._settled():
            self.each("Checking", keep_readings=copies_follow)
        return self.report

    def accept(self, reason: str) -> Report:
        """Checks, and enters every finding in its drawing's baseline."""
        for result, config in zip(self.results, self.configs, strict=True):
            if not config.baseline:
                raise SettingsError(f"{result.path} has no baseline. Name one with --baseline, or in dimtol.toml.")
        self._open_baselines(create=True)
        with self._settled(accepting=reason):
            self.each("Checking")
        return self.report

    def annotate(self, folder: Path | None, *, dry_run: bool) -> Report:
        def copy(index: int) -> dict[str, AnnotateOptions]:
            return {self.results[index].name: self.configs[index].annotate}

        def write(index: int, done: Done) -> None:
            if folder:
                self.write(index, folder, done.files, dry_run=dry_run)

        if self._previous or any(config.annotate.markup for config in self.configs):
            # The mark-up needs the findings of the whole set first, and balloons their numbers.
            self.check(copies_follow=True)
            self.each("Annotating", copy, write)
        else:
            self._open_baselines()
            with self._settled():
                self.each("Annotating", copy, write)
        return self.report

    def each(
        self,
        stage: str,
        copies: Callable[[int], Mapping[str, AnnotateOptions]] = lambda index: {},
        then: Callable[[int, Done], None] = lambda index, done: None,
        *,
        pictures: bool = False,
        keep_readings: bool = False,
    ) -> None:
        """One job for each drawing that has not failed. With `keep_readings`, the next stage need not read it anew."""
        readings, self._readings, room = self._readings, {}, _KEPT_READINGS
        jobs = {
            index: Job(
                result,
                self._settings[index],
                copies(index),
                pictures,
                keeps_reading=keep_readings,
                reading=readings.get(index),
            )
            for index, result in enumerate(self.results)
            if not result.error
        }
        left = set(jobs)

        def receive(index: int, done: Done) -> None:
            nonlocal room
            self.results[index] = done.result
            if done.reading and len(done.reading) <= room:
                self._readings[index] = done.reading
                room -= len(done.reading)
            then(index, done)
            left.remove(index)

        try:
            self.dispatcher.run(stage, jobs, receive)
        except KeyboardInterrupt:
            for index in left:
                self.results[index] = failed(self.results[index], NOT_REACHED)
            raise Interrupted(self.report) from None

    def write(self, index: int, folder: Path, files: Mapping[str, bytes], *, dry_run: bool = False) -> None:
        for name, data in files.items():
            result = self.results[index]
            try:
                self._protected.refuse(folder / name)
                if not dry_run:
                    self._write(folder / name, data)
                    self.results[index] = replace(result, outputs=(*result.outputs, name))
            except OutputError as error:
                self.results[index] = failed(result, str(error))

    def write_for_set(self, folder: Path, name: str, make: Callable[[Report], bytes | Iterable[bytes]]) -> None:
        try:
            self._protected.refuse(folder / name)
            self._write(folder / name, make(self.report))
            self._outputs.append(name)
        except OutputError as error:
            self._output_errors.append(str(error))

    def _write(self, path: Path, data: bytes | Iterable[bytes]) -> None:
        if notice := keep_typed_results(path):
            self._notices += (notice,)
        write_file(path, data)

    def _open_baselines(self, *, create: bool = False) -> None:
        """Before any drawing is read, so that a wrong baseline costs no wait."""
        for path, real in sorted(self._baseline_paths.items()):
            if real not in self._baselines:
                self._baselines[real] = Baseline(path, create=create)

    @contextmanager
    def _settled(self, accepting: str | None = None) -> Iterator[None]:
        """Afterwards, also after Ctrl-C, the drawings are compared with each other and with their baselines."""
        try:
            yield
        except Interrupted:
            self._settle(None)
            raise self._interruption() from None
        self._settle(accepting)
        if self._previous:
            try:
                self.results = self._previous.compare(self.results, self._settings, self.dispatcher)
            except KeyboardInterrupt:
                raise self._interruption() from None

    def _interruption(self) -> Interrupted:
        if self._previous:  # No drawing has its numbers yet, and a list with others would mislead.
            self.results = [
                DrawingResult(result.path, result.error or NOT_REACHED, file=result.file, name=result.name)
                for result in self.results
            ]
        return Interrupted(self.report)

    def _settle(self, accepting: str | None) -> None:
        self.results = check_set(self.results, self._settings)
        for index, config in enumerate(self.configs):
            if config.baseline:
                baseline = self._baselines[self._baseline_paths[config.baseline]]
                if accepting is not None:
                    baseline.accept(self.results[index], self._settings[index], accepting)
                self.results[index] = baseline.apply(self.results[index], self._settings[index])
        for baseline in self._baselines.values():
            if accepting is not None:
                baseline.save()
            self._stale += baseline.stale()
