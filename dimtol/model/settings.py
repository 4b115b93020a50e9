"""How a drawing is to be checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dimtol.model.general import GeneralSettings
from dimtol.model.results import Severity
from dimtol.model.sheet import Units

CompanyWords = tuple[tuple[str, str, tuple[str, ...]], ...]
"""Section, meaning and its words, as in the files of `grammar/words/`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    units: Units | None = None
    general: GeneralSettings = field(default_factory=GeneralSettings)
    select: frozenset[str] | None = None
    """The rules to run; None for all."""
    ignore: frozenset[str] = frozenset()
    severities: Mapping[str, Severity] = field(default_factory=dict)
    ignored_layers: tuple[str, ...] = ()
    """Names or patterns with `*` and `?`, in any letter case."""
    words: CompanyWords = ()
    time_limit: float = 600.0
    """Seconds for one drawing; 0 for no limit."""
    by_view: bool = False
    """Number the characteristics view by view."""

    def runs(self, rule: str) -> bool:
        return rule not in self.ignore and (self.select is None or rule in self.select)
