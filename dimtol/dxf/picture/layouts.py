"""Draws each layout of a drawing as an SVG picture, black on white like a plot."""

import io
import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.layouts.layout import Layout
from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.tagger import tag_compiler
from ezdxf.lldxf.types import DXFTag

from dimtol.dxf.encoding import unescape
from dimtol.dxf.picture.painter import RECORD_HANDLES, Painter
from dimtol.dxf.picture.picture_parts import Plot, TooLargeError
from dimtol.dxf.picture.svg import to_picture
from dimtol.dxf.records import RecordIndex
from dimtol.dxf.scene import DIMENSIONS, MODEL, Scene
from dimtol.dxf.tags import DamagedRecordError
from dimtol.model.picture import Picture

_DRAWN_FROM_RECORD = DIMENSIONS | {"TOLERANCE"}
_SECTIONS = ("HEADER", "TABLES", "BLOCKS", "ENTITIES", "OBJECTS")

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


class Plotter:
    """Draws the layouts of one drawing."""

    def __init__(self, index: RecordIndex) -> None:
        self._index = index

    def plot(self, layout: str) -> Plot:
        """Raises on a sheet that cannot be drawn."""
        return self._painter.paint(_layout(self._painter.document, layout))

    def of_copy(self, data: bytes) -> "Plotter":
        return Plotter(RecordIndex(data))

    def pictures(self, layouts: Sequence[str], copy: bytes | None = None) -> tuple[Picture, ...]:
        """One for each layout. No drawing makes this raise: a picture that fails says why."""
        annotated = self.of_copy(copy) if copy else None
        return tuple(self._picture(layout, number, annotated) for number, layout in enumerate(layouts))

    def _picture(self, name: str, number: int, copy: "Plotter | None") -> Picture:
        try:
            return to_picture(name, self.plot(name), f"clip{number}-", copy.plot(name) if copy else None)
        except Exception as error:  # ezdxf fails on a damaged file with whatever its code runs into
            return _failed(name, error)

    @cached_property
    def _painter(self) -> Painter:
        return Painter(_document(self._index), Scene(self._index))


def draw_pictures(index: RecordIndex, layouts: Sequence[str], copy: bytes | None = None) -> tuple[Picture, ...]:
    return Plotter(index).pictures(layouts, copy)


def _failed(layout: str, error: Exception) -> Picture:
    cause = "it holds too many lines" if isinstance(error, TooLargeError) else "the file is damaged or unusual"
    return Picture(layout, problem=f"This sheet cannot be drawn: {cause}. Open it in a CAD program.")


def _layout(document: Drawing, name: str) -> Layout:
    if name == MODEL:
        return document.modelspace()
    named = (layout for layout in document.layouts if unescape(layout.name).strip() == name)
    return next(named, None) or document.layouts.active_layout()


def _document(index: RecordIndex) -> Drawing:
    """From the records as the reader decodes them, so that both see the same characters."""
    sections = (index.sections[name] for name in _SECTIONS if name in index.sections)
    records = chain.from_iterable(range(section.start - 1, section.stop + 1) for section in sections)
    try:
        return Drawing.from_tags(chain(_compiled(index, records), [DXFTag(0, "EOF")]))
    except Exception:  # as above
        return recover.read(io.BytesIO(index.data))[0]


def _compiled(index: RecordIndex, records: Iterator[int]) -> Iterator[DXFTag]:
    for record in records:
        with suppress(DamagedRecordError, DXFStructureError):
            tags = index.tags(record)
            tags[0] = 0, index.types[record]
            if index.types[record] in _DRAWN_FROM_RECORD:
                tags = [tags[0], (5, f"{RECORD_HANDLES + record:X}"), *(tag for tag in tags[1:] if tag[0] != 5)]
            # The compiler ends a point only at the tag after it.
            yield from list(tag_compiler(DXFTag(*tag) for tag in [*tags, (0, "")] if tag[0] != 999))[:-1]
