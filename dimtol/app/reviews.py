"""The app's reviews. Each is a folder as `review` writes it, with a note of how it was made."""

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from dimtol.batch.inputs import INDEX, REPORT
from dimtol.files import real_path, write_file
from dimtol.model.errors import OutputError
from dimtol.report.record import DECISIONS_BLOCK, read_block

NOTE = "app.json"
VERSION = 1
_LONGEST_TITLE = 40  # in a folder's name, as Windows bounds the whole path


@dataclass(slots=True)
class Note:
    title: str
    created: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    """Keywords of `review_drawings` that the pages can set."""
    paths: list[str] = field(default_factory=list)
    """Where the drawings lie, unless they were dropped."""
    stamp: str = ""
    """Tells whether the files at `paths` have changed."""
    previous: str = ""
    """The name of the earlier revision's review."""
    counts: dict[str, int] = field(default_factory=dict)


@dataclass(slots=True)
class Review:
    name: str
    """In addresses."""
    folder: Path
    note: Note
    is_outdated: bool = False
    """dimtol 0.1 wrote it. Its pages cannot save decisions, so it serves only as the earlier revision."""

    @property
    def is_written(self) -> bool:
        return (self.folder / INDEX).is_file()

    def save(self) -> None:
        write_file(self.folder / NOTE, json.dumps({"version": VERSION} | asdict(self.note), indent=2).encode())

    def file(self, name: str) -> Path | None:
        """Return the file of that name, unless there is none or it lies outside the folder."""
        with suppress(OSError, ValueError):
            # Checked by its spelling first: on Windows, even looking at \\host\share goes to the network.
            if not re.search(r"^/|[\\:]|(^|/)\.\.(/|$)", name):
                path = real_path(self.folder / name)
                return path if path.is_relative_to(real_path(self.folder)) and path.is_file() else None
        return None


class Reviews:
    """Those in the app's own folder, and the review folders that it was started with."""

    def __init__(self, home: Path, opened: Sequence[Path] = ()) -> None:
        self.home = home
        self.opened = [_opened(folder) for folder in opened]

    def __iter__(self) -> Iterator[Review]:
        """The newest first."""
        own = [
            Review(path.parent.name, path.parent, note) for path in self.home.glob(f"*/{NOTE}") if (note := _read(path))
        ]
        return iter([*self.opened, *sorted(own, key=lambda review: review.note.created, reverse=True)])

    def find(self, name: str) -> Review | None:
        return next((review for review in self if review.name == name), None)

    def create(self, note: Note) -> Review:
        now = datetime.now().astimezone()
        note.created = now.isoformat(timespec="milliseconds")
        title = " ".join(re.findall(r"[\w-]+", note.title))[:_LONGEST_TITLE]
        name = f"{now:%Y-%m-%d} {title}".strip()
        folders = (self.home / (name if number == 1 else f"{name} ({number})") for number in count(1))
        try:
            self.home.mkdir(parents=True, exist_ok=True)
            folder = next(filter(_made, folders))
        except OSError as error:
            raise OutputError(f"{self.home}: no review can be kept here: {error.strerror}.") from error
        review = Review(folder.name, folder, note)
        review.save()
        return review


def is_review(path: Path) -> bool:
    return all((path / name).is_file() for name in (INDEX, REPORT))


def _opened(folder: Path) -> Review:
    name = hashlib.sha256(bytes(folder)).hexdigest()[:12]
    created = datetime.fromtimestamp((folder / REPORT).stat().st_mtime).astimezone().isoformat()
    is_outdated = read_block((folder / INDEX).read_bytes(), DECISIONS_BLOCK) is None
    return Review(name, folder, _read(folder / NOTE) or Note(folder.name, created), is_outdated)


def _read(path: Path) -> Note | None:
    """A note that is damaged, or from a later dimtol, must not hide its review."""
    if not path.is_file():
        return None
    with suppress(OSError, ValueError, LookupError, TypeError):
        stored, blank = json.loads(path.read_bytes()), asdict(Note(""))
        if stored["version"] == VERSION and all(type(stored[key]) is type(blank[key]) for key in blank):
            return Note(**{key: stored[key] for key in blank})
    return Note(path.parent.name)


def _made(folder: Path) -> bool:
    try:
        folder.mkdir()
    except FileExistsError:
        return False
    return True
