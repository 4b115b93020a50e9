"""The usual values of surface roughness."""

from decimal import Decimal

_GRADES = "0.025 0.05 0.1 0.2 0.4 0.8 1.6 3.2 6.3 12.5 25 50"
N_GRADES = dict(enumerate(map(Decimal, _GRADES.split()), 1))
"""Ra in µm for N1 to N12."""
MICROINCHES = dict(zip((1, 2, 4, 8, 16, 32, 63, 125, 250, 500, 1000, 2000), N_GRADES.values(), strict=True))
"""The same grades as inch drawings write them."""
_R10 = "1 1.25 1.6 2 2.5 3.2 4 5 6.3 8"
SERIES = sorted({Decimal("0.012"), *(Decimal(step).scaleb(power) for step in _R10.split() for power in range(-2, 4))})
"""The preferred values with the older ones between them: ten steps to a decade."""
