"""What the workbooks share: their styles, and cells that keep text as text."""

import io
import math
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from dimtol.report.spreadsheet import Cell, one_line

Worksheet = Any  # XlsxWriter has no types

_CREATED = datetime(2000, 1, 1)
"""The same input gives the same bytes. A program that saves the workbook sets a date of its own."""
CELL: dict[str, object] = {"valign": "top", "border": 1, "border_color": "#9AA3AE"}
HEAD = CELL | {"bold": True, "text_wrap": True, "bg_color": "#24344D", "font_color": "#FFFFFF"}
TEXT = CELL | {"num_format": "@", "text_wrap": True}
INPUT = {"bg_color": "#FBFAF2"}
RED = {"bg_color": "#FFC7CE", "font_color": "#9C0006"}
AMBER = {"bg_color": "#FFEB9C", "font_color": "#7A4B00"}
GREEN = {"bg_color": "#C6EFCE", "font_color": "#006100"}
# Column widths are counted in this font's digits. Where Calibri is missing, its stand-in shrinks the print by a fifth.
_FONT = {"font_name": "Arial", "font_size": 10}
_LINE_HEIGHT, _PADDING, _HIGHEST_ROW = 13, 5, 409  # points
_FILL = 0.92  # of a column's width that wrapped words use


def workbook(title: str, fill: Callable[[Workbook], None]) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True, "default_format_properties": _FONT}) as book:
        book.set_properties({"title": title, "created": _CREATED})
        fill(book)
    return stream.getvalue()


def write_row(sheet: Worksheet, row: int, cells: Sequence[Cell], formats: Sequence[object], first: int = 0) -> None:
    """By type, never by look: no text becomes a formula, a number or a link."""
    for column, (cell, style) in enumerate(zip(cells, formats, strict=True), first):
        if cell is None:
            sheet.write_blank(row, column, None, style)
        elif isinstance(cell, str):
            # XlsxWriter passes a text in these tags on as its own markup.
            sheet.write_string(row, column, one_line(cell) + " " * cell.rstrip().endswith("</r>"), style)
        else:
            sheet.write_number(row, column, float(cell), style)


def row_height(cells: Iterable[Cell], widths: Iterable[int]) -> float:
    """Return the height that wrapped text needs. Not every program works it out before it prints."""
    texts = ((cell, width) for cell, width in zip(cells, widths, strict=True) if isinstance(cell, str))
    lines = max((math.ceil(_breadth(text) / (width * _FILL + 1)) for text, width in texts), default=1)
    return min(max(lines, 1) * _LINE_HEIGHT + _PADDING, _HIGHEST_ROW)


def _breadth(text: str) -> float:
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(sign) in "WF" for sign in text)
    return len(text) + wide + sum(map(str.isupper, text)) / 4
