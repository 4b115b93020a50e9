"""Resolves a callout that is typed, not drawn. It must start fast: no ezdxf, shapely or numpy."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from dimtol.dxf.format_codes import decode_typed
from dimtol.model.callout import Callout, Kind
from dimtol.model.drawing import Drawing, Unread
from dimtol.model.errors import NotationError
from dimtol.model.results import CalloutResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Units
from dimtol.model.size import Size, Source
from dimtol.notation.sizes.designations import DesignationError
from dimtol.notation.sizes.size_parser import parse_sizes
from dimtol.notation.words import company_words
from dimtol.resolve.frames.typed_frames import is_frame, resolve_typed_frame
from dimtol.resolve.general.general_limits import apply_general, default_general
from dimtol.resolve.size_limits import could_be_pipe_thread, resolve_sizes
from dimtol.rules import check_drawing


def resolve_typed(texts: Iterable[str], settings: Settings) -> Iterator[CalloutResult]:
    """Each text is plain, or has MTEXT or TOLERANCE codes."""
    with company_words(settings.words):
        empty = {units: Drawing(units=units, general=default_general(settings.general, units)) for units in Units}
    for text in texts:
        shown = decode_typed(text)
        with company_words(settings.words):  # not across the yield, where the caller's code runs
            drawing = _resolved(shown, empty[settings.units or _written_units(shown)])
            findings = check_drawing(drawing, settings)
        yield CalloutResult(text, (*drawing.sizes, *drawing.frames), findings)


def _written_units(text: str) -> Units:
    with suppress(NotationError):
        first = parse_sizes(text)[0]
        if first.unit == "in" and not first.thread and not could_be_pipe_thread(first):
            return Units.INCH
    return Units.MM


def _resolved(text: str, empty: Drawing) -> Drawing:
    try:
        if is_frame(text):
            sizes, frames = resolve_typed_frame(text, empty.units)
        else:
            frames = ()
            sizes = tuple(replace(size, number=n) for n, size in enumerate(resolve_sizes(text, empty.units), 1))
    except DesignationError as error:
        whole = Callout(error.text, designation=error.text)
        return replace(empty, sizes=(Size(error.text, Kind.LINEAR, Source.NONE, whole, origin=error.reason, number=1),))
    except NotationError as error:
        return replace(empty, unread=(Unread(error.text, error.reason, position=error.position),))
    return replace(empty, sizes=apply_general(sizes, empty.general, empty.units), frames=frames)
