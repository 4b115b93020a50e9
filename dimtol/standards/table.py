"""Reads the CSV files in `tables/`."""

import csv
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dimtol.model.general import Span


class SizeRange(NamedTuple):
    """One row of a table by size: `over` < size <= `up_to`."""

    over: Decimal
    up_to: Decimal | None
    cells: Mapping[str, str]

    def value(self, column: str) -> Decimal | None:
        """None for a blank cell, which means undefined and never zero."""
        cell = self.cells.get(column)
        return Decimal(cell) if cell else None

    def __str__(self) -> str:
        return str(Span(self.over, self.up_to)) or "over 0"


@cache
def rows(name: str) -> tuple[Mapping[str, str], ...]:
    with (Path(__file__).parent / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


@cache
def size_ranges(name: str) -> tuple[SizeRange, ...]:
    return tuple(
        SizeRange(Decimal(row["over_mm"]), Decimal(row["up_to_mm"]) if row["up_to_mm"] else None, row)
        for row in rows(name)
    )


def range_of(ranges: Iterable[SizeRange], size: Decimal) -> SizeRange | None:
    """The row that covers the size. A first row that starts above zero, as at 0.5, includes its start."""
    for index, row in enumerate(ranges):
        starts = size > row.over or (index == 0 and size == row.over > 0)
        if starts and (row.up_to is None or size <= row.up_to):
            return row
    return None
