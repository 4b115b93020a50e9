"""Rules for surface textures and the other requirements."""

from collections.abc import Iterator

from dimtol.model.drawing import Drawing
from dimtol.model.numbers import plain
from dimtol.model.results import Severity
from dimtol.rules.rule import Problem, rule
from dimtol.standards.roughness import SERIES


@rule(Severity.INFO)
def non_standard_texture(drawing: Drawing) -> Iterator[Problem]:
    """A roughness is no value of the usual series.

    Comparison samples and the shop's own tables go by 0.4, 0.8, 1.6, 3.2, 6.3 and so on. Another value is most often
    a slip of the finger. The older values between them, such as 1.25 and 2.5, are accepted.

    Bad:
        25 ±0.1
        note: Ra 6.4

    Good:
        25 ±0.1
        note: Ra 6.3
    """
    for item in drawing.requirements:
        if (value := item.value) and item.parameter in ("Ra", "Rz") and value not in SERIES:
            nearest = min(SERIES, key=lambda usual: abs(usual - value))
            yield Problem(f"{item.text} is no usual value. Is {item.parameter} {plain(nearest)} µm meant?", item)


RULES = (non_standard_texture,)
