"""Takes a person's numbers from beside a class, so that the right ones can be set there."""

import re

from dimtol.dxf.editing.edited_record import APPLICATION, Draft
from dimtol.dxf.editing.edited_text import Piece
from dimtol.dxf.editing.lengthened_text import Host
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.reading.dimension_text import has_measurement
from dimtol.dxf.scene import Scene
from dimtol.dxf.styles import Dim, Styles
from dimtol.model.edits import Erasure, Spot

# A fragment that is a deviation, a pair of them, a sign or a bracket; or the digits of a deviation without its sign.
_DEVIATION = re.compile(r"[(\[⟦\s]*(?:[-+−–±]|0(?![0-9])|[.,]|[)\]]|$)[-+−–±\d.,/^⟦⟧()\[\]\s]*")


def erase(erasure: Erasure, scene: Scene, styles: Styles, splice: Splice) -> None:
    """They can be typed, come from the dimension's style, or be texts of their own."""
    for handle in erasure.handles:
        host = Host(scene, styles, scene.index.record(handle))
        if host.has_drawn_sign_inside:
            continue
        for piece in (host.entity, *host.stored):
            _erase_in(piece, erasure.spot, splice)
        for record in host.drawn_brackets():
            splice.delete(record)
        draft = host.entity.draft
        is_measured = host.is_dimension and has_measurement(draft.text)
        if is_measured and styles.dimension_style(draft.tags(), draft.fields()).integer(Dim.TOL):
            _switch_off_tolerance(draft)
            splice.replace(draft.record, bytes(draft))


def _erase_in(piece: Piece, spot: Spot, splice: Splice) -> None:
    draft, written = piece.draft, piece.written
    if draft.kind in ("TEXT", "MTEXT") and _DEVIATION.fullmatch(written.printed):
        splice.delete(draft.record)
    elif (shorter := written.without_numbers(spot)) != written.raw:
        draft.text = shorter
        splice.replace(draft.record, bytes(draft))


def _switch_off_tolerance(draft: Draft) -> None:
    """By an override, which stands in AutoCAD's extended data as a pair between braces."""
    override = [(1070, str(Dim.TOL.value)), (1070, "0")]
    tags, positions = draft.tags(), draft.extended_data("ACAD")
    start = next((at + 2 for at in positions if tags[at] == (1000, "DSTYLE")), None)
    if start is None:
        group = [(1000, "DSTYLE"), (1002, "{"), *override, (1002, "}")]
        draft.insert(
            positions.start + 1 if positions else len(tags), group if positions else [(APPLICATION, "ACAD"), *group]
        )
        return
    for at in range(start, positions.stop, 2):
        if tags[at][0] == 1070 and tags[at][1].strip() == override[0][1]:
            draft.remove(range(at, at + 2))
            break
    draft.insert(start, override)
