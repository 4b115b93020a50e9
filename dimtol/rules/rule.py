"""What a rule is: a generator of problems, whose name and docstring are its documentation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from inspect import cleandoc
from typing import Generic, Protocol, TypeVar

from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.results import Finding, Severity
from dimtol.model.size import Size

Subject = TypeVar("Subject")


class OnSheet(Protocol):
    @property
    def text(self) -> str: ...

    @property
    def location(self) -> Location: ...


class Problem:
    """One cause, with everything on the sheet that it touches. A doubtful one is never an error."""

    def __init__(self, message: str, *about: OnSheet, doubtful: bool = False) -> None:
        self.message = message
        self.about = about
        self.doubtful = doubtful


@dataclass(frozen=True)
class Rule(Generic[Subject]):
    check: Subject
    severity: Severity
    name: str
    explanation: str
    """A summary line, the reason, and an example each under `Bad:` and `Good:`."""

    @property
    def summary(self) -> str:
        return self.explanation.partition("\n")[0]

    def finding(self, problem: Problem, severity: Severity | None = None) -> Finding:
        """`severity` is the user's choice for this rule."""
        usual = Severity.WARNING if problem.doubtful and self.severity is Severity.ERROR else self.severity
        placed = [item for item in problem.about if item.location.handles]
        return Finding(
            self.name,
            severity or usual,
            problem.message,
            locations=tuple(item.location for item in placed),
            subjects=tuple(item.text for item in placed),
            # A row of a table of fits has no number.
            characteristics=tuple(
                item.number for item in problem.about if isinstance(item, Size | Frame) and item.number
            ),
        )


Check = TypeVar("Check", bound=Callable[..., Iterable[object]])


def rule(severity: Severity) -> Callable[[Check], Rule[Check]]:
    def describe(check: Check) -> Rule[Check]:
        return Rule(check, severity, check.__name__.replace("_", "-"), cleandoc(check.__doc__ or ""))

    return describe
