"""Sets a deviation that is typed on a line of its own as a stack."""

import re
from decimal import Decimal

_NUMBER = r"[0-9]*[.,]?[0-9]+"
_DEVIATION = rf"(?:[+-] ?{_NUMBER}|0)"
_ON_TWO_LINES = re.compile(rf"^({_DEVIATION})\n(Ø? ?{_NUMBER})(?: |(?=[+-]))({_DEVIATION})$")


def respelt(text: str, _measured: Decimal | None) -> str:
    return _ON_TWO_LINES.sub(r"\2⟦\1^\3⟧", text)
