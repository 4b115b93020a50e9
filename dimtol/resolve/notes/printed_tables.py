"""Tells a standard's own table, printed beside its name, from values that the drawing lays down."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from dimtol.model.general import Scheme
from dimtol.notation.notes.terms import Value
from dimtol.resolve.notes.note_statements import Statement
from dimtol.standards.general_systems import SYSTEMS, rows_of

_FEWEST_CELLS = 4


def is_printed_copy(cells: Sequence[Statement], standards: Sequence[str]) -> bool:
    """Return whether the statements are a table's cells that hold no value but those of the standards cited."""
    known = {value for standard in standards for value in _values_of(standard)}
    values = [cell.payload.upper for cell in cells if isinstance(cell.payload, Value)]
    return len(values) >= _FEWEST_CELLS and all(round(value, 4) in known for value in values)


@cache
def _values_of(standard: str) -> frozenset[Decimal]:
    schemes = (Scheme("", standard, size_class) for size_class in SYSTEMS[standard].size_classes)
    return frozenset(round(row.upper, 4) for scheme in schemes for row in rows_of(scheme))
