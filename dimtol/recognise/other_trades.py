"""Tells a mechanical drawing from those of other trades, which need no general tolerance."""

import re

from dimtol.model.callout import Kind
from dimtol.model.drawing import Drawing

_FEET_AND_INCHES = re.compile(r"""\d'\s*-?\s*\d.*\"""")
_OTHER_TRADES = re.compile(
    r"floor ?plan|site plan|bedroom|kitchen|bath|living|garage|closet|\broof|ceiling|stair|concrete|masonry|gyp|rebar"
    r"|footing|\bdoors?\b|\bwindows?\b|\bwalls\b|furniture|^a-(?:wall|door|dims|anno|note|text)|± ?0[.,]00\b"
    r"|grundriss|geschoss|zimmer|küche|\bdach|sparren|pfette|mauerwerk|beton|estrich|schalung|putz|ziegel|dämmung"
    r"|chambre|cuisine|séjour|toiture|béton|quarto|cozinha|banheiro|alvenaria|planta baixa|этаж|фасад|кухня|бетон"
    r"|tlocrt|tloris|prizemlje|pritličje|kuhinja|\bsoba|卧室|厨房|客厅|卫生间|楼梯|平面图|立面图|混凝土|寝室|玄関|平面図|立面図"
    r"|isometric|\bpipe\b|\belbow\b|\bgsk?t\b|\bspool\b|\bdn ?\d|switchgear|\bbusbar|transformer|\brelay\b",
    re.IGNORECASE,
)
"""Words of building, piping and wiring, in texts or in the names of layers."""
_FEWEST_SIGNS = 3
"""A machine's drawing can speak of a door or a pipe, but hardly of three such things."""


def is_mechanical(drawing: Drawing) -> bool:
    """True unless the drawing has nothing of machining and shows another trade."""
    if drawing.sheet is None or drawing.frames:
        return True
    if any(size.callout.toleranced or size.kind is Kind.CHAMFER for size in drawing.sizes):
        return True
    if any(_FEET_AND_INCHES.search(dimension.text) for dimension in drawing.sheet.dimensions):
        return False
    layers = {item.layer for items in (drawing.sheet.texts, drawing.sheet.dimensions) for item in items}
    written = layers | {text.text for text in drawing.sheet.texts}
    return len({sign.lower() for text in written for sign in _OTHER_TRADES.findall(text)}) < _FEWEST_SIGNS
