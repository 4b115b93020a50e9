"""The formats that a result can be written in, and which one a file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from dimtol.model.errors import OutputError, SettingsError

PLAIN = ("text", "json")
FINDINGS = (*PLAIN, "csv", "junit", "html")
CHARACTERISTICS = (*PLAIN, "csv", "xlsx")
_BY_EXTENSION = {".json": "json", ".csv": "csv", ".xml": "junit", ".html": "html", ".htm": "html", ".xlsx": "xlsx"}
_NOT_WRITTEN = (".pdf", ".xls", ".xlsm", ".ods", ".doc", ".docx")
"""Text under such a name would look like a damaged file."""


def format_for(output: Path | None, given: str | None, formats: Sequence[str]) -> str:
    extension = output.suffix.lower() if output else ""
    if extension in (".dxf", ".dwg"):
        raise OutputError(f"{output}: a report must not take the place of a drawing. Choose another name.")
    form = given or _BY_EXTENSION.get(extension, extension[1:] if extension in _NOT_WRITTEN else "text")
    if form not in formats:
        advice = ' "dimtol list --package DIR" writes ballooned PDFs.' if form == "pdf" else ""
        raise SettingsError(f"This cannot be written as {form}. Use one of: {', '.join(formats)}.{advice}")
    return form
