"""What could not be read, or not with certainty. A clean pass must mean that everything was checked."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from dimtol.model.drawing import Drawing
from dimtol.model.errors import NotationError
from dimtol.model.location import Location
from dimtol.model.results import Severity
from dimtol.model.sheet import Sheet
from dimtol.rules.rule import Problem, rule

_REMEDIES = {
    "proxy entity": "Explode them in the program that made them, or export as plain DXF.",
    "external reference or missing block": "Bind the references and export again.",
    "table": "Explode the tables and export again.",
    "lost entity": "A converter dropped them. Export DXF from the program that made the drawing.",
    "object of Inventor's own DWG": "In Inventor, use Export to DWG (an AutoCAD drawing) or save a copy as DXF.",
    "part of the DWG that the converter had to skip": "Run AUDIT in your CAD program, and save it as DXF.",
    "DWG object of the type": "Explode them in the program that made them, or save as DXF.",
}
_OFTEN_A_LOGO = ("picture", "embedded document")
_LARGEST_LOGO = 400  # square text heights: 70 mm by 70 mm. Pasted tables and notes are larger.
_MOST_QUOTED = 5
_FEW_TEXTS = 5  # a title block alone has more
_FEWEST_STROKES = 20  # for the words below
_STROKED_WORDS = 4  # fewer can be an engraved mark, or chance


class _Object(NamedTuple):
    text: str
    location: Location


@rule(Severity.WARNING)
def unreadable_callout(drawing: Drawing) -> Iterator[Problem]:
    """A dimension, a text at a leader, or a text that looks like a toleranced size could not be read.

    It has no limits and no other rule has looked at it, so check it by eye. Most often a sign or a number is missing
    or doubled, or a deviation stands too far from its size.

    Bad:
        25 ±

    Good:
        25 ±0.1
    """
    if pointed_at := [unread for unread in drawing.unread if unread.is_pointed_at]:
        texts = list(dict.fromkeys(f'"{_on_one_line(unread.text)}"' for unread in pointed_at))
        more = f" and {len(texts) - _MOST_QUOTED} more" if len(texts) > _MOST_QUOTED else ""
        quoted = ", ".join(texts[:_MOST_QUOTED]) + more
        yield Problem(f"A leader points at {quoted}, where no size can be read. Check by eye.", *pointed_at)
    for unread in drawing.unread:
        if unread.is_pointed_at:
            continue
        if drawing.sheet is None and unread.position is not None:
            yield Problem(f"Cannot read this:\n{NotationError(unread.reason, unread.text, unread.position)}", unread)
        else:
            yield Problem(f'Cannot read "{_on_one_line(unread.text)}": {unread.reason.rstrip(".")}.', unread)


@rule(Severity.WARNING)
def unreadable_object(drawing: Drawing) -> Iterator[Problem]:
    """Part of the drawing may show sizes that the file does not hold as text.

    Proxy entities, external references, underlays, scans and text that is drawn as strokes cannot be checked. Export
    the drawing again with its text as text and its special objects exploded. On a sheet that has sizes, a picture or
    a small embedded document is taken for a logo.

    Bad:
        25 ±0.1
        object: proxy

    Good:
        25 ±0.1
    """
    if drawing.sheet is None:
        return
    lettering = max((size.location.text_height for size in drawing.sizes), default=0.0)
    kinds: defaultdict[str, list[_Object]] = defaultdict(list)
    for what, location in drawing.sheet.opaque:
        if what not in _OFTEN_A_LOGO or location.width * location.height >= _LARGEST_LOGO * lettering**2:
            kinds[what].append(_Object(what, location))
    for what, objects in kinds.items():
        remedy = next(
            (words for kind, words in _REMEDIES.items() if what.startswith(kind)), "Check by eye what it shows."
        )
        yield Problem(f"Not read, and may show sizes: {len(objects)} × {what}. {remedy}", *objects)
    if words := _stroked_words(drawing.sheet):
        message = "Text is drawn as strokes, so its sizes and notes are not checked. Export with text as text."
        yield Problem(message, _Object("text drawn as strokes", max(words, key=lambda word: word.width)))


@rule(Severity.WARNING)
def nothing_read(drawing: Drawing) -> Iterator[Problem]:
    """No size and no frame was found, so nothing was checked.

    A cutting contour or a parts list has none, and that is all. But a converter can also lose every dimension and
    still write a sound file. If the original shows sizes, export it as DXF from the program that made it.

    Bad:
        note: BRACKET

    Good:
        25 ±0.1
    """
    if drawing.sheet is not None and not (drawing.sizes or drawing.frames or drawing.unread):
        yield Problem(
            "No size or frame was found, so nothing was checked. If the drawing shows any, export it again as DXF, "
            "with text as text."
        )


@rule(Severity.WARNING)
def units_unclear(drawing: Drawing) -> Iterator[Problem]:
    """The evidence for millimetres and for inches conflicts.

    Notes, the title block, the style of the numbers, the height of the lettering and the file's header are weighed.
    With the wrong units every limit from a table is wrong. Correct the note or the title block, or give `--units`.

    Bad:
        note: DIMENSIONS ARE IN INCHES
        note: UNIT: mm
        25 ±0.1

    Good:
        note: UNIT: mm
        25 ±0.1
    """
    if drawing.units_doubt:
        yield Problem(
            f"The units are unclear; {drawing.units} is assumed. {drawing.units_doubt} Settle it with --units."
        )


@rule(Severity.INFO)
def file_repaired(drawing: Drawing) -> Iterator[Problem]:
    """The file is damaged, and was mended in memory to read it.

    Something may be missing, and other programs may refuse the file. Export it again.

    Bad:
        25 ±0.1
        file: damaged

    Good:
        25 ±0.1
    """
    if drawing.sheet and drawing.sheet.repairs:
        yield Problem(f"The file was repaired to read it: {'; '.join(drawing.sheet.repairs)}.")


def _on_one_line(text: str) -> str:
    return " ".join(text.translate(str.maketrans("⟦^⟧", " / ")).split())


def _stroked_words(sheet: Sheet) -> list[Location]:
    if sheet.stroke_count < _FEWEST_STROKES or len(sheet.texts) >= _FEW_TEXTS:
        return []
    from dimtol.recognise.stroked_text import stroked_words  # imports shapely, which a typed callout must not wait for

    words = [word for layout in sheet.layouts for word in stroked_words(sheet.geometry, layout)]
    return words if len(words) >= _STROKED_WORDS else []


RULES = (unreadable_callout, unreadable_object, nothing_read, units_unclear, file_repaired)
