"""Reads a drawn table of fits: each size with its class, and in the cells beside it its deviations or limits."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from dimtol.geometry.surroundings import Index, Surroundings
from dimtol.model.callout import Callout, Layout
from dimtol.model.drawing import FitRow, Misprint
from dimtol.model.errors import NotationError, ToleranceError
from dimtol.model.numbers import as_decimal, deviations_text, places, plain, signed
from dimtol.model.sheet import Text, Units
from dimtol.model.size import Size
from dimtol.notation.normalise import normalise
from dimtol.recognise.sizes.enclosures import Cell, cell_round
from dimtol.recognise.sizes.fragment_joining import Candidate, place_of
from dimtol.recognise.sizes.pointers import Pointers
from dimtol.resolve.size_limits import resolve_sizes
from dimtol.resolve.tolerance_zones import class_zone
from dimtol.standards.iso286_preferred import is_usual_class

_CLASSED = re.compile(r"(Ø? ?[\d.,]+)? ?([A-Za-z]{1,2}\d{1,2}(?:/[a-z]{1,2}\d{1,2})?)(?![\d.,])([-+±\d.,⟦^⟧()/\s]*)")
_NUMBER = re.compile(r"(?:[-+±−–] ?)?\d+(?:[.,]\d+)?")
_LONGEST_ROW = 45  # text heights
_HALF_ROW = 3.0
_NUMBER_STARTS = tuple("+-±⟦(0123456789")
_NEAR_NOMINAL = Decimal("0.1")  # a limit lies within this share of its size
_WORST_MISS = 20  # tolerances: a slipped decimal place
_MICRONS = 1000


class TableRow(NamedTuple):
    row: FitRow
    cells: list[Candidate]
    is_likely: bool
    """Its numbers are near those of the class. The coordinates in a table of holes are not."""


class _Number(NamedTuple):
    value: Decimal
    printed: str
    cell: Text


def find_fit_rows(loose: Sequence[Candidate], surroundings: Surroundings, units: Units) -> list[TableRow]:
    index = Index.of(loose, lambda found: found.location)
    rows = [
        row for found in loose if _CLASSED.fullmatch(found.text) for row in _rows(found, index, surroundings, units)
    ]
    if not any(row.is_likely for row in rows):
        return []
    # Where two sizes share their numbers, mending them for one would spoil them for the other.
    shared = Counter(cell for cells in {tuple(row.cells) for row in rows} for cell in cells)
    return [
        row._replace(row=replace(row.row, misprints=())) if any(shared[cell] > 1 for cell in row.cells) else row
        for row in rows
    ]


def _rows(head: Candidate, index: Index[Candidate], surroundings: Surroundings, units: Units) -> Iterator[TableRow]:
    written = _CLASSED.fullmatch(head.text)
    if not written or not (written[1] or is_usual_class(written[2].partition("/")[0])):
        return
    pointers = Pointers(head.location, surroundings)
    right = index.near(head.location.layout, pointers.bounds(_LONGEST_ROW / 2, _LONGEST_ROW / 2, _HALF_ROW))
    if not written or not (
        written[3] or any(found is not head and found.text.startswith(_NUMBER_STARTS) for found in right)
    ):
        return
    if not (cell := cell_round(pointers)):
        return
    before, after = _beside(head, cell, pointers, index)
    if not (written[3] or after) or pointers.tips or pointers.dimension_line:
        return
    nominal = [] if written[1] else before[-1:]
    try:
        (size,) = resolve_sizes(f"{nominal[0].text if nominal else written[1]} {written[2]}", units, place_of(head))
    except (NotationError, ValueError):
        return
    numbers = [*_numbers(head, len(_NUMBER.findall(head.text[: written.start(3)])))] if written[3] else []
    numbers += (number for found in after for number in _numbers(found))
    cells = [head, *nominal, *after]
    place = place_of(head).joined(*(found.location for found in cells[1:]))
    for member, pair in _pairs(size.callout, numbers, units):
        yield TableRow(_row(replace(size, location=place), member, pair, units), cells, _is_likely(member, pair, units))


def _beside(
    head: Candidate, cell: Cell, pointers: Pointers, index: Index[Candidate]
) -> tuple[list[Candidate], list[Candidate]]:
    """Return the texts of the row before the head, and the numbers after it: column by column, from the top down."""
    middle = (cell.top + cell.bottom) / 2
    box = pointers.bounds(middle * 1j, _LONGEST_ROW, (cell.top - cell.bottom) / 2)
    placed = [(pointers.local((c.location.x, c.location.y)), c) for c in index.near(head.location.layout, box)]
    row = sorted(((at, c) for at, c in placed if cell.bottom < at.imag < cell.top), key=lambda entry: entry[0].real)
    columns: list[list[tuple[complex, Candidate]]] = []
    for at, found in (entry for entry in row if entry[0].real > cell.right):
        if any(sign.isalpha() for sign in found.text.removesuffix("µm").removesuffix("mm")):
            break
        if not columns or at.real - columns[-1][0][0].real > found.location.width / pointers.height / 2 + 1:
            columns.append([])
        columns[-1].append((at, found))
    after = [found for column in columns for _, found in sorted(column, key=lambda entry: -entry[0].imag)]
    return [found for at, found in row if at.real < cell.left], after


def _numbers(found: Candidate, skipped: int = 0) -> Iterator[_Number]:
    """A sign can be a text of its own, so the values are those of the joined text."""
    cells = [
        (part, printed) for part in found.parts if isinstance(part, Text) for printed in _NUMBER.findall(part.text)
    ]
    values = _NUMBER.findall(found.text)
    for value, (cell, printed) in list(zip(values, cells, strict=False))[skipped:]:
        number = as_decimal(value.replace(" ", "").lstrip("±"))
        is_whole = len(values) == len(cells) and normalise(printed) == value and "±" not in value
        yield _Number(number, printed if is_whole else "", cell)
        if "±" in value:
            yield _Number(-number, "", cell)


def _pairs(callout: Callout, numbers: Sequence[_Number], units: Units) -> Iterator[tuple[Callout, Sequence[_Number]]]:
    """Yield each member with its two deviations, and with its two limits."""
    nominal = callout.nominal or Decimal(0)
    limits = [n for n in numbers if abs(n.value - nominal) < _NEAR_NOMINAL * nominal and n.printed[:1].isdigit()]
    deviations = [n for n in numbers if n not in limits and (not n.printed[:1].isdigit() or -1 < n.value < 1)]
    for found in (deviations, limits):
        if callout.mate is None and len(found) >= 2:
            yield callout, found[:2]
        elif callout.mate and len(found) >= 4:
            # The members stand side by side or one over the other. Only one that is right can show which.
            hole, shaft = (replace(member, kind=callout.kind) for member in callout.members)
            for pairs in ((found[:2], found[2:4]), (found[0:3:2], found[1:4:2])):
                if _is_right(hole, pairs[0], units) or _is_right(shaft, pairs[1], units):
                    yield from ((hole, pairs[0]), (shaft, pairs[1]))
                    break


def _expected(member: Callout, pair: Sequence[_Number], units: Units) -> tuple[list[Decimal], Decimal, int]:
    """Return the upper and lower number as the table should print them, what they count from, and their unit."""
    try:
        zone = class_zone(member, units)
    except ToleranceError:
        return [], Decimal(0), 1
    is_limit = all(abs(n.value - zone.nominal) < _NEAR_NOMINAL * zone.nominal and n.printed[:1].isdigit() for n in pair)
    exact = [zone.upper_deviation, zone.lower_deviation]
    in_microns = not is_limit and not any(places(n.value) for n in pair) and {n.value for n in pair} != set(exact)
    origin, unit = zone.nominal * is_limit, _MICRONS if in_microns else 1
    return [origin + deviation * unit for deviation in exact], origin, unit


def _is_right(member: Callout, pair: Sequence[_Number], units: Units) -> bool:
    return sorted((number.value for number in pair), reverse=True) == _expected(member, pair, units)[0]


def _is_likely(member: Callout, pair: Sequence[_Number], units: Units) -> bool:
    expected, _, unit = _expected(member, pair, units)
    values = sorted((number.value for number in pair), reverse=True)
    if not expected or values[0] == values[1]:
        return False
    misses = [abs(value - right) for value, right in zip(values, expected, strict=True)]
    return min(misses) == 0 or (unit == 1 and max(misses) < _WORST_MISS * (expected[0] - expected[1]))


def _row(size: Size, member: Callout, pair: Sequence[_Number], units: Units) -> FitRow:
    expected, origin, unit = _expected(member, pair, units)
    upper, lower = sorted(pair, key=lambda number: -number.value)
    values = upper.value / unit, lower.value / unit
    name = f"{member.symbol}{plain(member.nominal or Decimal(0))} {member.classes[0]}"
    if origin:
        member = replace(member, text=f"{name} ({values[0]}/{values[1]})", limits=values, layout=Layout.INLINE)
    else:
        member = replace(member, text=f"{name} ({deviations_text(*values)})", deviations=values)
    (alone,) = resolve_sizes(name, units, size.location)
    right = dict(zip((upper, lower), expected, strict=False))
    wrong = [number for number in pair if right.get(number, number.value) != number.value]
    misprints = tuple(Misprint(n.cell, n.printed, _in_style(right[n], pair, bool(origin))) for n in wrong)
    return FitRow(replace(alone, text=member.text, callout=member), misprints if all(n.printed for n in wrong) else ())


def _in_style(value: Decimal, pair: Sequence[_Number], is_limit: bool) -> str:
    decimals = max(places(number.value) for number in pair)
    text = signed(value, decimals).removeprefix("+" if is_limit else "")
    return text.replace(".", ",") if any("," in number.printed for number in pair) else text
