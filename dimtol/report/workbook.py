"""The inspection list as an Excel workbook, in which a result outside its limits turns red."""

from xlsxwriter import Workbook  # type: ignore[import-untyped]
from xlsxwriter.utility import xl_col_to_name  # type: ignore[import-untyped]

from dimtol.model.errors import OutputError
from dimtol.model.results import Report
from dimtol.report.inspection import FOR_THE_INSPECTOR, HEADS, RESULTS, gaps, inspection_rows
from dimtol.report.xlsx_cells import AMBER, CELL, HEAD, INPUT, RED, TEXT, Worksheet, row_height, workbook, write_row

_MOST_ROWS = 1_048_575  # Excel's, less the heads
_MOST_PAGE_BREAKS = 1023
# A row is printed across two pages, so the narrower the columns, the larger the print.
_WIDTHS = {"Drawing": 19, "No.": 5, "Sheet": 7, "X": 7, "Y": 7, "Designator": 11, "Requirement": 21, "Kind": 15}
_WIDTHS |= {"Count": 7, "Unit": 5, "Tolerance from": 29, "Nonconformance no.": 16, "Comments": 14}
_USUAL_WIDTH = 10
_GAP_WIDTHS = {"Drawing": 30, "What could not be read": 110}
_DEVIATION = CELL | {"num_format": "+0.0#####;-0.0#####;0"}
_LIMIT = CELL | {"bold": True}
_STYLES = {
    **dict.fromkeys(("Drawing", "Sheet", "Requirement", "Kind", "Unit", "Tolerance from"), TEXT),
    **dict.fromkeys(("Lower deviation", "Upper deviation"), _DEVIATION),
    **dict.fromkeys(("No.", "Lower limit", "Upper limit"), _LIMIT),
    **dict.fromkeys(("Designator", *FOR_THE_INSPECTOR), CELL | INPUT),
}
_BONUS_HEAD = "Upper limit with bonus"


def inspection_xlsx(report: Report) -> bytes:
    def fill(book: Workbook) -> None:
        _add_list(book, report)
        if missing := [(result.path, gap) for result in report.drawings for gap in gaps(result)]:
            sheet = _add_sheet(book, "Not listed", _GAP_WIDTHS)
            formats = [book.add_format(TEXT)] * 2
            for number, row in enumerate(missing, 1):
                write_row(sheet, number, row, formats)
                sheet.set_row(number, row_height(row, _GAP_WIDTHS.values()))

    return workbook("Inspection list", fill)


def _add_list(book: Workbook, report: Report) -> None:
    widths = {head: _WIDTHS.get(head, _USUAL_WIDTH) for head in HEADS}
    sheet = _add_sheet(book, "Inspection list", widths)
    sheet.fit_to_pages(2, 0)
    sheet.repeat_columns(1, 1)
    formats = [book.add_format(_STYLES.get(head, CELL)) for head in HEADS]
    sheet.set_column(len(HEADS), len(HEADS), options={"hidden": True})
    sheet.write_string(0, len(HEADS), _BONUS_HEAD)
    row, breaks = 0, []
    for result in report.drawings:
        for measure, cells in inspection_rows(result):
            if (row := row + 1) > _MOST_ROWS:
                raise OutputError("the inspection list has more rows than Excel holds. List the set in parts.")
            write_row(sheet, row, cells, formats)
            sheet.set_row(row, row_height(cells, widths.values()))
            if measure.with_bonus:
                sheet.write_number(row, len(HEADS), measure.with_bonus)
        breaks.append(row + 1)
    sheet.set_h_pagebreaks(sorted(set(breaks) - {1, row + 1})[:_MOST_PAGE_BREAKS])
    sheet.autofilter(0, 0, row, len(HEADS))
    if row:
        _colour_results(book, sheet, row)


def _add_sheet(book: Workbook, name: str, widths: dict[str, int]) -> Worksheet:
    sheet = book.add_worksheet(name)
    head = book.add_format(HEAD)
    for column, (title, width) in enumerate(widths.items()):
        sheet.set_column(column, column, width)
        sheet.write_string(0, column, title, head)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 2)
    sheet.ignore_errors({"number_stored_as_text": "A:G"})
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_header("&LPart number:&CSerial number:&RReport number:" + " " * 30)
    sheet.set_footer("&LInspected by:&CDate:&R&P / &N")
    return sheet


def _colour_results(book: Workbook, sheet: Worksheet, last_row: int) -> None:
    """Amber asks for a second look: within a frame's bonus, or a number that was taken as text, as 24,5 can be."""
    first = HEADS.index(RESULTS[0])
    result = f"{xl_col_to_name(first)}2"
    columns = (HEADS.index("Lower limit"), HEADS.index("Upper limit"), len(HEADS))
    lower, upper, bonus = (f"${xl_col_to_name(column)}2" for column in columns)
    too_small = f"AND(ISNUMBER({lower}),{result}<{lower})"
    too_large = f"AND(ISNUMBER({upper}),{result}>MAX({upper},{bonus}))"
    in_bonus = f"AND(ISNUMBER({bonus}),{result}>{upper},{result}<={bonus})"
    for test, colours in (
        (f"AND(ISNUMBER({result}),OR({too_small},{too_large}))", RED),
        (f"AND(ISNUMBER({result}),{in_bonus})", AMBER),
        (f"AND(ISTEXT({result}),ISNUMBER(VALUE(RIGHT({result},1))))", AMBER),
    ):
        rule = {"type": "formula", "criteria": f"={test}", "format": book.add_format(colours)}
        sheet.conditional_format(1, first, last_row, first + len(RESULTS) - 1, rule)
