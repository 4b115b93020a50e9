"""Reads a frame that is written as text: `|` between its cells, a line for each row, its size or count above."""

from dataclasses import replace

from dimtol.model.errors import NotationError
from dimtol.model.frame import Frame
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.notation.frame_cells import Reference, Zone, cell_or_none, even, split_cells, symbol_of
from dimtol.resolve.frames.bonus_tolerance import controlled_size, tied
from dimtol.resolve.frames.frame_rows import LARGEST_USUAL, count_of, read_rows
from dimtol.resolve.size_limits import resolve_sizes
from dimtol.standards.frame_characteristics import BY_SIGN

# Before a number these are also an arc's length, a slope or an angle, and a mark that a size is to be inspected.
_AMBIGUOUS_SIGNS = "⌒∠○◎"


def is_frame(text: str) -> bool:
    return "|" in even(text) or bool(split_text(text)[1])


def split_text(text: str) -> tuple[str, list[list[str]]]:
    """The words round a frame, and the cells of its rows."""
    words: list[str] = []
    rows: list[list[str]] = []
    for line in even(text).split("\n"):
        start = next((at for at, character in enumerate(line) if character in BY_SIGN), len(line))
        if start < len(line) and _is_row(line[start:], words_before=start > 0):
            words.append(line[:start].strip("| "))
            rows.append(split_cells(line[start:]))
        elif "|" in line or (rows and cell_or_none(line) and not _is_size(line)):
            rows.append(split_cells(line))
        else:
            words.append(line)
    return "\n".join(filter(None, words)), rows


def resolve_typed_frame(text: str, units: Units) -> tuple[tuple[Size, ...], tuple[Frame, ...]]:
    words, cells = split_text(text)
    rows = read_rows(cells)
    if rows.errors:
        raise next(iter(rows.errors.values()))
    if not rows.frames:
        raise NotationError("a frame starts with a symbol and a tolerance, as in ⌖|Ø0.1|A", even(text), 0)
    frames = [frame for _, frame in rows.frames]
    sizes: tuple[Size, ...] = ()
    if count := count_of(words):
        frames = [replace(frame, count=count) for frame in frames]
    elif any(character.isdigit() for character in words):
        sizes = tuple(replace(size, number=number) for number, size in enumerate(resolve_sizes(words, units), 1))
    else:
        frames = [replace(frame, note=words.replace("\n", " ")) for frame in frames]
    if size := controlled_size(sizes):
        frames = [tied(frame, size) for frame in frames]
    return sizes, tuple(replace(frame, number=number) for number, frame in enumerate(frames, len(sizes) + 1))


def _is_row(line: str, words_before: bool) -> bool:
    """Of a line that starts with a characteristic's sign."""
    if "|" in line:
        return bool(symbol_of(line.partition("|")[0]))
    sign, *rest = split_cells(line)
    zone, *datums = [cell_or_none(cell) for cell in rest] or [None]
    if not isinstance(zone, Zone) or not all(isinstance(cell, Reference) for cell in datums):
        return False
    if sign not in _AMBIGUOUS_SIGNS:
        return True
    if datums:
        return zone.value < 1 or bool(zone.shape) or (sign != "○" and zone.value <= LARGEST_USUAL)
    return sign == "○" and zone.value < 1 and not words_before


def _is_size(line: str) -> bool:
    """Of a line without a bar under a frame, where a datum's letter or a projected zone's height can stand too."""
    cell = cell_or_none(line)
    return isinstance(cell, Zone) and bool(cell.shape) and cell.value >= 1
