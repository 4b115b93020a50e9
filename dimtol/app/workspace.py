"""What the app does for its pages: starts reviews of dropped files or given paths, and checks them again."""

import hashlib
import os
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import filterfalse
from pathlib import Path
from typing import IO, Any

import dimtol
from dimtol.app import uploads
from dimtol.app.reviews import Note, Review, Reviews, is_review
from dimtol.app.runs import Order, Runs
from dimtol.config.project import FILE_NAME
from dimtol.files import absolute_path, shown_path
from dimtol.model.errors import SettingsError

_SETTINGS = {"general": str, "units": str, "time_limit": int, "correct": bool, "by_view": bool, "inspection_only": bool}
_STAMPED = (".dxf", ".dwg", ".zip", ".toml", ".json")


class Workspace:
    """`options` are keywords of `review_drawings` for every review: `general`, `config` and `jobs`."""

    def __init__(self, home: Path, paths: Sequence[Path] = (), **options: Any) -> None:
        paths = list(map(absolute_path, paths))
        for path in filterfalse(os.path.exists, paths):  # Path.exists raises for a folder that may not be entered.
            raise SettingsError(f"{path}: there is no such file or folder.")
        self.reviews = Reviews(absolute_path(home), list(filter(is_review, paths)))
        self.runs = Runs()
        self.defaults = _settings(options)
        self._given = [path for path in paths if not is_review(path)]
        self._config = options.get("config") and absolute_path(options["config"])
        self._jobs = options.get("jobs")

    def review_given(self) -> Review | None:
        """Return the review of the paths that the app was started with. Changed files are the next revision."""
        if not self._given:
            return next((review for review in self.reviews.opened if not review.is_outdated), None)
        paths, stamp = list(map(str, self._given)), _stamp(self._given, self.reviews.home)
        last = next((review for review in self.reviews if review.note.paths == paths and review.is_written), None)
        if last and last.note.stamp == stamp:
            if not self.defaults.items() <= last.note.settings.items():
                self.check_again(last, last.note.settings | self.defaults)
            return last
        title = shown_path(Path(self._given[0].name)) + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
        settings = (last.note.settings if last else {}) | self.defaults
        return self._start(Note(title, settings=settings, paths=paths, stamp=stamp, previous=last.name if last else ""))

    def review_dropped(
        self, files: Sequence[tuple[str, IO[bytes]]], title: str, settings: Mapping[str, object], previous: str
    ) -> Review:
        return self._start(Note(title.strip() or "Review", settings=_settings(settings), previous=previous), files)

    def check_again(self, review: Review, settings: Mapping[str, object]) -> None:
        if self.runs.is_running(review.name):
            raise SettingsError("This review is being checked just now.")
        review.note.settings = _settings(settings)
        self.runs.start(review, self._order(review))

    def _start(self, note: Note, files: Sequence[tuple[str, IO[bytes]]] = ()) -> Review:
        review = self.reviews.create(note)
        try:
            if not note.paths:
                uploads.keep(review.folder, files)
                if previous := self.reviews.find(note.previous):
                    uploads.inherit_settings(review.folder, previous.folder)
            self.runs.start(review, self._order(review))
        except BaseException:
            shutil.rmtree(review.folder, ignore_errors=True)
            raise
        return review

    def _order(self, review: Review) -> Order:
        note, options = review.note, _settings(review.note.settings)
        if dropped := uploads.dropped_paths(review.folder):
            start, paths = review.folder / uploads.DROPPED, dropped
            # No search for settings, which would lead out of the app's folders.
            found = (uploads.dropped_settings(review.folder), self._config, self.reviews.home / FILE_NAME)
            config = next((path for path in found if path and path.is_file()), None)
            # This raises for a wrong setting at once, while its form is still open.
            dimtol.resolve_callouts([], general=options.get("general"), config=config, isolated=True)
            options |= {"config": config, "isolated": True}
        elif note.paths and set(note.paths) <= set(map(str, self._given)):
            start = self._given[0].parent
            paths = [
                str(path.relative_to(start) if path.is_relative_to(start) else path) for path in map(Path, note.paths)
            ]
            options["config"] = self._config
        else:
            raise SettingsError("The app was not started with these drawings. Drop them here as the next revision.")
        if note.previous:
            if not (previous := self.reviews.find(note.previous)) or not previous.is_written:
                raise SettingsError("The review of the earlier revision is not there.")
            options["previous"] = previous.folder
        return Order(start, paths, review.folder, options | {"jobs": self._jobs})


def _settings(given: Mapping[str, object]) -> dict[str, Any]:
    """Return those that the pages may set, without the ones that are left empty."""
    values = {key: value.strip() if isinstance(value, str) else value for key, value in given.items()}
    return {key: values[key] for key, kind in _SETTINGS.items() if isinstance(values.get(key), kind) and values[key]}


def _stamp(paths: Sequence[Path], home: Path) -> str:
    digest = hashlib.sha256()
    for given in paths:
        for path in sorted(given.rglob("*")) if given.is_dir() else [given]:
            if path.suffix.lower() in _STAMPED and not path.is_relative_to(home):
                with suppress(OSError):
                    status = path.stat()
                    digest.update(ascii((str(path), status.st_size, status.st_mtime_ns)).encode())
    return digest.hexdigest()
