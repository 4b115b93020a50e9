"""Writes a drawing's first-article report as a workbook in the form of AS9102 Form 3."""

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from dimtol.model.results import DrawingResult
from dimtol.report.form3_rows import Row, form3_rows
from dimtol.report.inspection import gaps
from dimtol.report.spreadsheet import Cell
from dimtol.report.xlsx_cells import (
    AMBER,
    CELL,
    GREEN,
    HEAD,
    INPUT,
    RED,
    TEXT,
    Worksheet,
    row_height,
    workbook,
    write_row,
)

# Together they are as wide as a sheet of A4 or Letter on its side.
_COLUMNS = {
    "5. Char. no.": 7,
    "6. Reference location": 17,
    "7. Designator": 10,
    "8. Requirement": 36,
    "Lower limit": 9,
    "Upper limit": 9,
    "Unit": 6,
    "9. Results": 10,
    "Pass / fail": 7,
    "10. Tooling": 11,
    "11. Noncon-formance no.": 11,
    "12. Comments": 17,
}
_LAST = len(_COLUMNS) - 1
_RESULT, _VERDICT = 7, 8
_HEAD_ROW = 4
_HOW = (
    "Type each result as a number, or OK or NOK for what is gauged or looked at. CHECK asks for your own judgement: "
    "the limits are missing or unsure, the result lies in a frame's bonus, or it was not taken as a number."
)


def form3_xlsx(result: DrawingResult) -> bytes:
    return workbook("Characteristic accountability", lambda book: _fill(book, result))


def _fill(book: Workbook, result: DrawingResult) -> None:
    sheet = book.add_worksheet("Form 3")
    _write_head(book, sheet, result)
    middle, typed_text = CELL | {"align": "center"}, TEXT | INPUT
    styles = (
        TEXT | {"bold": True},
        TEXT,
        typed_text,
        TEXT,
        middle,
        middle,
        TEXT,
        middle | INPUT,
        middle,
        *[typed_text] * 3,
    )
    formats = [book.add_format(style) for style in styles]
    rows = [*form3_rows(result), *(Row("", "", f"Not listed: {gap}") for gap in gaps(result))]
    for index, row in enumerate(rows, _HEAD_ROW + 1):
        cells: list[Cell] = [row.number, row.location, row.designator or None, row.requirement, row.lower, row.upper]
        cells += [row.unit, *[None] * (len(_COLUMNS) - _RESULT)]
        write_row(sheet, index, cells, formats)
        sheet.write_formula(index, _VERDICT, _verdict(row, index + 1), formats[_VERDICT], "")
        sheet.set_row(index, row_height(cells, _COLUMNS.values()))
    for word, colours in (("PASS", GREEN), ("FAIL", RED), ("CHECK", AMBER)):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": book.add_format(colours)}
        sheet.conditional_format(_HEAD_ROW + 1, _VERDICT, _HEAD_ROW + len(rows) + 1, _VERDICT, rule)


def _write_head(book: Workbook, sheet: Worksheet, result: DrawingResult) -> None:
    block = result.title_block
    head, value = book.add_format(HEAD), book.add_format(TEXT | INPUT | {"bold": True, "valign": "vcenter"})
    title = "First article inspection: characteristic accountability (Form 3)"
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 13}))
    fields = (
        (0, 2, "1. Part number", block.number),
        (3, 3, "2. Part name", block.title),
        (4, 6, "3. Serial number", None),
        (7, 9, "4. Report (FAIR) identifier", None),
        (10, 10, "Revision", block.revision),
        (11, 11, "Drawing file", result.path.rpartition("/")[2]),
    )
    for first, last, caption, text in fields:
        for row, cell, style in ((1, caption, head), (2, text, value)):
            if first < last:
                sheet.merge_range(row, first, row, last, "", style)
            write_row(sheet, row, [cell], [style], first)
    widths = [sum(list(_COLUMNS.values())[first : last + 1]) for first, last, *_ in fields]
    sheet.set_row(2, max(24, row_height([text for *_, text in fields], widths)))
    sheet.merge_range(3, 0, 3, _LAST, _HOW, book.add_format({"text_wrap": True, "valign": "vcenter", "font_size": 9}))
    sheet.set_row(3, 30)
    write_row(sheet, _HEAD_ROW, list(_COLUMNS), [head] * len(_COLUMNS))
    sheet.set_row(_HEAD_ROW, 30)
    for column, width in enumerate(_COLUMNS.values()):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(_HEAD_ROW + 1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A:L"})
    sheet.set_landscape()
    sheet.set_margins(left=0.35, right=0.35, top=0.4, bottom=0.7)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(1, _HEAD_ROW)
    sheet.set_footer("&LPrepared by:&CDate:&RSheet &P of &N")


def _verdict(row: Row, line: int) -> str:
    """The formula reads the limits from their cells, so that an inspector can fill in those that are missing."""
    lower, upper, result = (f"{column}{line}" for column in "EFH")
    within = f"AND(OR(NOT(ISNUMBER({lower})),{result}>={lower}),OR(NOT(ISNUMBER({upper})),{result}<={upper}))"
    outside = f'IF(AND({result}>{upper},{result}<={row.with_bonus}),"CHECK","FAIL")' if row.with_bonus else '"FAIL"'
    measured = '"CHECK"' if not row.sure else f'IF(COUNT({lower}:{upper})=0,"CHECK",IF({within},"PASS",{outside}))'
    ticked = f'IF(TRIM(UPPER({result}))="OK","PASS",IF(TRIM(UPPER({result}))="NOK","FAIL","CHECK"))'
    return f'=IF(ISNUMBER({result}),{measured},IF(TRIM({result})="","",{ticked}))'
