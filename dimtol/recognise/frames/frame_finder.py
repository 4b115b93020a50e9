"""Finds a sheet's feature control frames and datums, in whichever form they are stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import GAP, Surroundings, View
from dimtol.model.drawing import Unread
from dimtol.model.frame import Datum, Frame
from dimtol.model.location import Location
from dimtol.model.sheet import Dimension, Sheet, Text, ToleranceEntity
from dimtol.notation.frame_cells import Zone, cell_or_none, even, symbol_of
from dimtol.recognise.frames.datum_finder import FEW_STROKES, find_datums
from dimtol.recognise.frames.datum_shapes import ends_in_triangle
from dimtol.recognise.frames.drawn_cells import find_row
from dimtol.recognise.frames.drawn_frames import find_drawn_rows
from dimtol.recognise.frames.frame_leaders import leader_paths, leaders_at
from dimtol.recognise.frames.frame_stacks import reads_alike, stacked
from dimtol.resolve.frames.frame_rows import count_of, label_of, read_rows
from dimtol.resolve.frames.typed_frames import split_text
from dimtol.standards.frame_characteristics import BY_SIGN, CHARACTERISTICS

# In text heights.
_COUNT_REACH = 1.5  # above or below a frame
_CAPTION_REACH = 3.0
_WIDTH_ERRORS = (0.0, 0.5, -0.5, 1.0, -1.0, 1.5, 2.0)  # that are tried, for the right side of a frame


class _Row(NamedTuple):
    cells: Sequence[str]
    location: Location


@dataclass(slots=True)
class _Found:
    frames: list[Frame] = field(default_factory=list)
    datums: list[Datum] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    taken: set[Text] = field(default_factory=set)


def read_frames(
    sheet: Sheet, linework: Linework
) -> tuple[tuple[Frame, ...], tuple[Datum, ...], tuple[Unread, ...], frozenset[Text]]:
    """The frames, the datums, the rows that could not be read whole, and the texts that all of them are made of."""
    surroundings = Surroundings(sheet, linework)
    found = _Found()
    rows = [row for entity in sheet.tolerances if not _is_size(entity) for row in _parted(entity.rows, entity.location)]
    written: list[Text | Dimension] = [*sheet.texts, *sheet.dimensions]
    for item in written:
        rows += _written_rows(item, surroundings, found.taken)
    untaken = [text for text in sheet.texts if text not in found.taken]
    for drawn in find_drawn_rows(untaken, surroundings, thorough=bool(rows) or sheet.stroke_count < FEW_STROKES):
        rows.append(_Row(drawn.cells[drawn.composite :], drawn.location))
        found.taken |= drawn.texts
    for number, stack in enumerate(stacked(rows)):
        _read_stack(stack, number, surroundings, found)
    named = {letter for frame in found.frames for letter in frame.datum_letters}
    for datum, text in list(find_datums(sheet, surroundings, named | {name.upper() for name in named}, found.taken)):
        found.datums.append(datum)
        found.taken.update(filter(None, [text]))
    return tuple(found.frames), tuple(found.datums), tuple(found.unread), frozenset(found.taken)


def boxed_sizes(sheet: Sheet) -> Iterator[Text]:
    """The TOLERANCE entities that only put a box round a size, to make it basic."""
    return (Text(entity.rows[0][0], entity.location, entity.layer) for entity in sheet.tolerances if _is_size(entity))


def _is_size(entity: ToleranceEntity) -> bool:
    if len(entity.rows) > 1 or len(entity.rows[0]) > 1:
        return False
    text = even(entity.rows[0][0])
    cell = cell_or_none(text)
    if isinstance(cell, Zone) and (cell.modifiers or cell.per):
        return False
    return any(map(str.isdigit, text)) and not (label_of(text) or count_of(text) or symbol_of(text[0]))


def _parted(rows: Sequence[Sequence[str]], box: Location) -> Iterator[_Row]:
    height = box.height / len(rows)
    for number, cells in enumerate(rows):
        x, y = box.point(0, (box.height - height) / 2 - number * height)
        yield _Row(cells, replace(box, x=x, y=y, height=height))


def _written_rows(item: Text | Dimension, surroundings: Surroundings, taken: set[Text]) -> list[_Row]:
    """Of a frame that is typed into one text."""
    if item.text.isascii() or BY_SIGN.keys().isdisjoint(even(item.text)):
        return []
    words, rows = split_text(item.text)
    if not rows or not symbol_of(rows[0][0]):
        return []
    if isinstance(item, Text):
        # Without bars, a sign and a number can be a line of a title block's general tolerances.
        has_datums_only = len(rows[0]) > 2 and not words
        if "|" not in item.text and not has_datums_only and not _is_boxed(View(surroundings, item.location)):
            return []
        if not words or count_of(words):
            taken.add(item)
    return list(_parted([[words], *rows] if count_of(words) else rows, item.location))


def _is_boxed(view: View) -> bool:
    left = view.box(view.origin)[0]
    if any(text.text.endswith(":") for text in view.texts((left - _CAPTION_REACH, -GAP, left, GAP))):
        return False  # as in `FLATNESS: ⏥ 0.1`
    row = find_row(view)
    return row is not None and len(row.cells) > 1 and not row.neighbours


def _read_stack(stack: list[_Row], number: int, surroundings: Surroundings, found: _Found) -> None:
    rows = read_rows([row.cells for row in stack])
    found.datums += (Datum(letter, stack[index].location) for index, letter in rows.labels)
    if not rows.frames:
        return
    count = _count_beside(stack, surroundings, found.taken)
    for index, frame in rows.frames:
        location = stack[index].location
        if frame.characteristic is None and "|" not in frame.text and not any(map(str.isdigit, frame.text)):
            continue  # words in a box
        frame = replace(frame, location=location, stack=number, count=count or frame.count)
        found.frames.append(replace(frame, joined_to_datum=True) if _is_joined_to_datum(frame, surroundings) else frame)
        if error := rows.errors.get(index):
            found.unread.append(Unread(error.text, error.reason, location, error.position))


def _is_joined_to_datum(frame: Frame, surroundings: Surroundings) -> bool:
    if frame.datums or not frame.characteristic or CHARACTERISTICS[frame.characteristic].datum == "forbidden":
        return False
    view = View(surroundings, frame.location)
    left, bottom, right, top = view.box(frame.location)
    if any(leader.datum_triangle for leader in leaders_at(view, (left, bottom, right, top))):
        return True
    # The width of a TOLERANCE entity is an estimate.
    boxes = ((left, bottom, right + more, top) for more in _WIDTH_ERRORS)
    return any(ends_in_triangle(view, path) for box in boxes for path in leader_paths(view, box))


def _count_beside(stack: list[_Row], surroundings: Surroundings, taken: set[Text]) -> int | None:
    """Of a text such as `6x` above the frame or, failing that, below it."""
    for row, side in ((stack[0], 1), (stack[-1], -1)):
        view = View(surroundings, row.location)
        left, _, right, top = view.box(row.location)
        bottom, top = sorted((side * top, side * (top + _COUNT_REACH)))
        near = view.texts((left, bottom, right, top))
        # With a size after it, the count is a fragment of that callout.
        if len(near) == 1 and reads_alike(near[0].location, row.location) and (count := count_of(near[0].text)):
            taken.add(near[0])
            return count
    return None
