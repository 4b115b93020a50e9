"""What a loose text is judged to be, and how the judgements on one sheet correct each other."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dimtol.model.drawing import Unread
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.size import Size
from dimtol.notation.sizes.size_parser import designation_in
from dimtol.recognise.sizes import size_evidence
from dimtol.recognise.sizes.fragment_joining import Candidate, place_of
from dimtol.recognise.sizes.look_alikes import Reason
from dimtol.recognise.sizes.pointers import DimensionLine, Pointers

_MOST_UNPOINTED = 5  # plain diameters on a sheet with fewer sizes than that; more are the sizes of pipes
_FEWEST_ITEMS = 3
_WITHOUT_DIGITS = str.maketrans("", "", "0123456789")


class Read(NamedTuple):
    sizes: Sequence[Size]
    pointers: Pointers
    line: DimensionLine | None = None
    is_unpointed: bool = False
    """Nothing points at it, and it has no tolerance to show that it is a size."""


Verdict = Read | Unread | Requirement | Reason


def not_understood(found: Candidate) -> Unread:
    return Unread(found.text, "it is pointed at, but no size can be read in it", place_of(found), is_pointed_at=True)


def as_requirement(found: Candidate) -> Requirement:
    kind = RequirementKind.DESIGNATION if designation_in(found.text) else RequirementKind.NOTE
    return Requirement(kind, " ".join(found.text.split()), place_of(found))


def reconsidered(verdicts: dict[Candidate, Verdict], dimensions: int) -> dict[Candidate, Verdict]:
    """Return them without the sizes and reports that the sheet as a whole shows to be pipes and items."""
    read = {candidate: verdict for candidate, verdict in verdicts.items() if isinstance(verdict, Read)}
    pipes = [found for found, verdict in read.items() if verdict.is_unpointed and found.text.startswith("Ø")]
    are_many = len(pipes) > max(_MOST_UNPOINTED, dimensions + len(read) - len(pipes))
    if are_many and len({found.text for found in pipes}) < len(pipes):
        verdicts = verdicts | dict.fromkeys(pipes, Reason.PIPE_SIZE)
    return verdicts | dict.fromkeys(_further_items(verdicts), Reason.ITEM)


def _further_items(verdicts: Mapping[Candidate, Verdict]) -> Iterator[Candidate]:
    """Yield the codes at leaders that are alike, as 1.1, 1.2 and 2.1 are, or stand among item numbers."""
    unknown = [found for found, verdict in verdicts.items() if isinstance(verdict, Unread) and verdict.is_pointed_at]
    codes = [found for found in unknown if found.text[0] not in ".0" and not size_evidence.has_sign_of_size(found.text)]
    shapes = {found.text: found.text.translate(_WITHOUT_DIGITS) for found in codes}
    counts = Counter(shapes.values())
    has_items = sum(verdict is Reason.ITEM for verdict in verdicts.values()) >= _FEWEST_ITEMS
    for found in codes:
        shape = shapes[found.text]
        if (counts[shape] >= _FEWEST_ITEMS and " " not in shape) or (has_items and len(shape.strip(".,;()\n ")) < 2):
            yield found
