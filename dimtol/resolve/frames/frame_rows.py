"""Turns the texts in a frame's cells into its rows, whether the frame was typed, stored as an entity or drawn."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from unicodedata import numeric

from dimtol.model.errors import NotationError
from dimtol.model.frame import Frame
from dimtol.notation.frame_cells import (
    UNKNOWN,
    Cap,
    Cell,
    Projection,
    Reference,
    Symbol,
    Zone,
    cell_or_none,
    even,
    parse_cell,
    symbol_of,
)
from dimtol.notation.words import glossary
from dimtol.standards.frame_characteristics import CHARACTERISTICS, Characteristic

LARGEST_USUAL = 5  # a larger number is more likely a size or a quantity than a geometric tolerance
_MOST_DATUMS = 3
_FAR_MORE = 4
_COUNT = re.compile(r"([0-9]{1,4}) ?[x×хХ]\.?|[x×] ?([0-9]{1,4})", re.IGNORECASE)
_COUNT_IN_WORDS = re.compile(r"(?P<number>[0-9]{1,4}|[a-zA-Z]{3,4} |[^\W\da-zA-Z]) ?(?P<word>[^\W\d]\D{0,15})")
_RADIUS = re.compile(r"[SC]?R[0-9]")
_SIZE_MODIFIER = re.compile(r" ?\(G[GX]\)")  # of ISO 14405-1: it says nothing about the zone
_ONLY_MODIFIERS = re.compile(r"[Ⓐ-Ⓩ ]+|CZR?|NC")
_IN_DASHES = re.compile(r"^- ?([A-Z]{1,2}) ?-$")


@dataclass(slots=True)
class Rows:
    """What a stack of rows holds. Each frame and label comes with the index of its row."""

    frames: list[tuple[int, Frame]] = field(default_factory=list)
    errors: dict[int, NotationError] = field(default_factory=dict)
    labels: list[tuple[int, str]] = field(default_factory=list)
    """Datum letters in a box of their own."""


def count_of(text: str) -> int | None:
    """Of a text such as `6x` or `两处`, which stands by a frame."""
    text = even(text)
    if found := _COUNT.fullmatch(text):
        return int(found[1] or found[2]) or None
    found = _COUNT_IN_WORDS.fullmatch(text)
    if not found or "places" not in glossary("sizes").meanings(found["word"]):
        return None
    number = found["number"]
    if number.isascii() and number.isdigit():
        return int(number) or None
    # Unicode knows the values of Chinese numerals, but not of the word for a pair.
    return 2 if "two" in glossary("geometry").meanings(number) else int(numeric(number[0], 0)) or None


def label_of(text: str) -> str | None:
    """The letter of `A`, or of the older `-A-`. `R2` in a box is a basic radius."""
    if _RADIUS.fullmatch(text.strip()):
        return None
    cell = cell_or_none(even(text).strip("- "))
    return cell.name if isinstance(cell, Reference) and cell.text.isalnum() else None


def read_rows(rows: Sequence[Sequence[str]]) -> Rows:
    result = Rows()
    count = 1
    for index, written in enumerate(rows):
        cells = _tidied(written)
        above = result.frames[-1][1] if result.frames else None
        alone = cells[0] if len(cells) == 1 else ""
        if label := label_of(alone):
            result.labels.append((index, label))
        elif number := count_of(alone):
            count = number
        elif above and (projected := _with_height(above, alone)):
            result.frames[-1] = result.frames[-1][0], projected
        elif cells:
            frame, error = _read_row(cells, above)
            result.frames.append((index, replace(frame, row=len(result.frames))))
            if error:
                result.errors[index] = error
    result.frames = [(index, replace(frame, count=count)) for index, frame in result.frames]
    return result


def well_formed(frames: Iterable[Frame]) -> Iterator[tuple[Frame, Characteristic]]:
    """Yield the rows that were read whole and have no fault in their cells."""
    for frame in frames:
        if frame.characteristic and frame.legible and not frame.fault:
            yield frame, CHARACTERISTICS[frame.characteristic]


def _tidied(written: Sequence[str]) -> list[str]:
    """Some programs give Ø or a modifier a cell of its own, and some drafters each part of `A-B`."""
    cells: list[str] = []
    for text in filter(None, map(even, written)):
        text = _IN_DASHES.sub(r"\1", _SIZE_MODIFIER.sub("", text.replace("\n", " ")) or text)
        in_common_datum = len(cells) > 2 and (text == "-" or cells[-1].endswith("-"))
        belongs_before = in_common_datum or (len(cells) > 1 and _ONLY_MODIFIERS.fullmatch(text))
        if belongs_before or (cells and cells[-1] in ("Ø", "SØ") and text[0] in "0123456789.,"):
            cells[-1] += text
        else:
            cells.append(text if cells else symbol_of(text) or text)
    return cells


def _with_height(above: Frame, text: str) -> Frame | None:
    """The frame with the height of its projected zone, which AutoCAD and ASME Y14.5M-1982 put under it."""
    cell = cell_or_none(text)
    if isinstance(cell, Zone):
        is_bare = not (cell.shape or cell.per or cell.modifiers)
        # A lower segment of a composite frame is tighter than the upper one; a height is far more.
        if cell.modifiers != ("P",) and not (is_bare and cell.value > (above.tolerance or 0) * _FAR_MORE):
            return None
    elif not isinstance(cell, Projection):
        return None
    modifiers = tuple(dict.fromkeys((*above.modifiers, "P")))
    return replace(above, modifiers=modifiers, projected_length=cell.value)


def _read_row(texts: list[str], above: Frame | None) -> tuple[Frame, NotationError | None]:
    composite = above is not None and isinstance(cell_or_none(texts[0]), Zone)
    if above and composite:
        texts = [CHARACTERISTICS[above.characteristic].sign if above.characteristic else UNKNOWN, *texts]
    cells, text, error = _read_cells(texts)
    symbol = next((cell for cell in cells if isinstance(cell, Symbol)), None)
    # A frame that opens with its tolerance has no cell for a symbol, so there is none that could be misread.
    if symbol is None and not (len(texts) > 1 and isinstance(cell_or_none(texts[0]), Zone)):
        error = NotationError("the symbol in the frame's first cell cannot be told", text, 0)
    references = [cell for cell in cells if isinstance(cell, Reference)]
    frame = Frame(
        text,
        symbol.characteristic if symbol else None,
        None,
        datums=tuple(reference.name for reference in references),
        datum_modifiers=tuple(reference.modifiers for reference in references),
        composite=composite,
        legible=error is None,
        fault="" if error else _fault(cells),
    )
    return _with_zone(frame, cells), error


def _read_cells(texts: list[str]) -> tuple[list[Cell], str, NotationError | None]:
    """The cells that can be read, the row as it is printed, and the first place at which reading stopped."""
    cells: list[Cell] = []
    printed = ""
    stops: list[tuple[str, int]] = []
    for text in texts:
        start = len(printed)
        try:
            # A diameter sign without its value is read, and lacks the value.
            cell = None if text in ("Ø", "SØ") else parse_cell(text)
        except NotationError as error:
            cell = None
            stops.append((f"the cell {text} is {error.reason}", start + error.position))
        if isinstance(cell, Reference) and text.islower() and len(cells) == 1:
            cell = None
            stops.append((f"the cell {text} is not a tolerance", start))
        if isinstance(cell, Zone) and cell.per and any(isinstance(earlier, Zone) for earlier in cells):
            cell = None
            stops.append((f"the second tolerance {text} is not read; give it a row of its own", start))
        if isinstance(cell, Symbol) and any(isinstance(earlier, Zone) for earlier in cells):
            # The plane and direction indicators of ISO 1101, whose datums are not the tolerance's.
            stops.append(("what follows the frame's datums is not read", start))
            printed += "|".join(texts[printed.count("|") :]) + "|"
            break
        printed += f"{cell.text if cell else text}|"
        if cell:
            cells.append(cell)
            if UNKNOWN in cell.text:
                stops.append((f"a sign in the cell {cell.text} cannot be told", start + cell.text.index(UNKNOWN)))
    printed = printed[:-1]
    return cells, printed, NotationError(stops[0][0], printed, stops[0][1]) if stops else None


def _with_zone(frame: Frame, cells: list[Cell]) -> Frame:
    zone = next((cell for cell in cells if isinstance(cell, Zone)), None)
    if zone is None:
        return frame
    height = next((cell.value for cell in cells if isinstance(cell, Projection)), None)
    return replace(
        frame,
        tolerance=None if zone.sign in ("-", "±") else zone.value,
        diameter_zone=bool(zone.shape),
        spherical_zone=zone.shape == "SØ",
        modifiers=zone.modifiers if height is None else tuple(dict.fromkeys((*zone.modifiers, "P"))),
        per=zone.per,
        projected_length=height or zone.projected_length,
        bonus_cap=next((cell.value for cell in cells if isinstance(cell, Cap)), zone.cap),
    )


def _fault(cells: list[Cell]) -> str:
    zones = [cell for cell in cells if isinstance(cell, Zone)]
    references = [cell for cell in cells if isinstance(cell, Reference)]
    faults = {
        "has no symbol": not any(isinstance(cell, Symbol) for cell in cells),
        "has more than one symbol": sum(isinstance(cell, Symbol) for cell in cells) > 1,
        "has no tolerance value": not zones,
        "has more than one tolerance value": len(zones) > 1,
        "has its cells out of order": not isinstance(cells[0], Symbol) or cells[1:2] != zones[:1],
        "has a sign before the tolerance, which is the width of a zone": any(z.sign in ("-", "±") for z in zones),
        "has both Ⓜ and Ⓛ on its tolerance": any({"M", "L"} <= set(zone.modifiers) for zone in zones),
        f"has {len(references)} datum cells": len(references) > _MOST_DATUMS,
    }
    return next((fault for fault, found in faults.items() if found), "")
