"""How much room a text needs beyond its estimated width.

An MTEXT wraps in a column that is too narrow, and its mask is as wide as its column. With no column at all, ezdxf's
viewer guesses one: too narrow for some texts, and twice too wide for a stack. So a text that dimtol edits gets one.
"""

from dimtol.dxf.fonts import text_width

COLUMN_SLACK = 2.0  # without a mask, a column that is too wide does no harm
_DOUBT = 1.12


def stretch_of(font: str) -> float:
    """How much wider a text can print than its font suggests.

    A usual font stands in for a narrow one that is not installed, and wide stroke fonts have very wide signs.
    """
    ratio = text_width("0") / text_width("0", font)
    return ratio if ratio >= 1 else _DOUBT


def mask_slack(font: str) -> float:
    """The tightest column in which a masked text does not wrap, in the text's own width."""
    return stretch_of(font) * _DOUBT
