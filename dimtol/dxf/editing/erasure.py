"""Takes a person's numbers from beside a class, so that the right ones can be set there, or retypes them."""

import re
from collections.abc import Sequence

from dimtol.dxf.editing.edited_text import Piece
from dimtol.dxf.editing.lengthened_text import Host
from dimtol.dxf.editing.splice import Splice
from dimtol.dxf.editing.style_overrides import override
from dimtol.dxf.reading.dimension_text import has_measurement
from dimtol.dxf.scene import Scene
from dimtol.dxf.styles import Dim, Styles
from dimtol.model.drawing import Misprint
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
            override(draft, Dim.TOL, "0")
            splice.replace(draft.record, bytes(draft))


def retype(misprints: Sequence[Misprint], host: Host, splice: Splice) -> bool:
    """Corrects the numbers in one cell of a drawn table. False where they cannot all be found in it."""
    draft = host.entity.draft
    raw = host.entity.written.retyped([(misprint.printed, misprint.right) for misprint in misprints])
    if raw is not None:
        draft.text = raw
        splice.replace(draft.record, bytes(draft))
    return raw is not None


def _erase_in(piece: Piece, spot: Spot, splice: Splice) -> None:
    draft, written = piece.draft, piece.written
    if draft.kind in ("TEXT", "MTEXT") and _DEVIATION.fullmatch(written.printed):
        splice.delete(draft.record)
    elif (shorter := written.without_numbers(spot)) != written.raw:
        draft.text = shorter
        splice.replace(draft.record, bytes(draft))
