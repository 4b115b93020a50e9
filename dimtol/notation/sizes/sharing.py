"""Gives each size of a reading its count, its note, its side and its item number."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from dimtol.model.callout import Side, ThreadCallout
from dimtol.notation.chart import Token
from dimtol.notation.sizes.parts import Draft, Phrase, Reading

_SIDES = {"HOLE": Side.INNER, "SHAFT": Side.OUTER}
_ITEMS = ("item", "circled_item", "bare_item")
_FIRST_CIRCLED = ord("①") - 1
_FLAT_STACK = str.maketrans("^\n", "/ ", "⟦⟧")


@dataclass
class Share:
    """A size with all that belongs to it."""

    size: Draft
    words: list[Token]
    count: int
    item: str = ""
    side: Side = Side.UNKNOWN
    side_word: str = ""
    drilled: bool = False
    placed: bool = False
    """A preposition ties it to the size before, as in `Ø8 ON Ø100`: it says where the holes are."""
    items: list[Phrase] = field(default_factory=list)

    @property
    def note(self) -> str:
        words = sorted(self.words, key=lambda word: word.start)
        if all(word.means("PUNCTUATION", "_LINE", "OPENING", "CLOSING") for word in words):
            return ""
        note = "".join(
            " " * (word.start > last.end) + word.text for last, word in zip([words[0], *words], words, strict=False)
        )
        note = " ".join(note.translate(_FLAT_STACK).replace("( ", "(").replace(" )", ")").replace("()", "").split())
        return note.lstrip(" ,;:-/").rstrip(" ,;:-=/")

    def says(self, *kinds: str) -> bool:
        return any(word.means(*kinds) for word in self.words)


def shares_of(reading: Reading) -> list[Share]:
    shares = [Share(size, list(size.noted), size.places) for size in reading.sizes]
    sides_lead = any(phrase.means(*_SIDES) for phrase in next(_runs(reading)))
    for index, run in enumerate(_runs(reading)):
        cut = len(run) if index == len(shares) else 0 if index == 0 else _opening(run, sides_lead)
        for number, phrase in enumerate(run):
            _give(shares[index - (number < cut)], phrase)
        if 0 < index < len(shares):
            shares[index].placed = bool(run) and run[-1].means("LINKING") and not run[-1].means("TO")
    _settle_items(shares)
    _share_count(shares)
    for share, following in zip(shares, [*shares[1:], None], strict=True):
        _settle_side(share)
        is_deep = following is not None and following.size.symbol == "↧"
        share.drilled = share.size.symbol == "Ø" and (is_deep or share.says("THROUGH", "DRILL", "STEP", "STEP_SIGN"))
    _settle_threads(shares)
    return [each for share in shares for each in _with_angle(share)]


def _runs(reading: Reading) -> Iterator[list[Phrase]]:
    """Yield the phrases before each size, and those after the last."""
    run: list[Phrase] = []
    for part in reading.parts:
        if isinstance(part, Phrase):
            run.append(part)
        else:
            yield run
            run = []
    yield run


def _opening(run: Sequence[Phrase], sides_lead: bool) -> int:
    """Return the index of the first phrase between two sizes that belongs to the second."""
    lines = [index for index, phrase in enumerate(run) if phrase.means("_LINE")]
    if lines:
        return lines[-1]
    for index, phrase in enumerate(run):
        opens = index == len(run) - 1 and (phrase.name == "count" or phrase.means("STEP", "STEP_SIGN"))
        if opens or phrase.name in _ITEMS or (sides_lead and phrase.means(*_SIDES)):
            return index
    return len(run)


def _give(share: Share, phrase: Phrase) -> None:
    if phrase.name == "count" and not share.count:
        share.count = phrase.whole_number
    elif phrase.name in _ITEMS and share.size.toleranced and not (share.item or share.says("LINKING")):
        share.item = str(phrase.whole_number or ord(phrase.text[0]) - _FIRST_CIRCLED)
        share.items.append(phrase)
    else:
        share.words += phrase.tokens


def _settle_items(shares: Sequence[Share]) -> None:
    """A bare number before the only size that has one is a count, as in `4 Ø6 H7`."""
    numbered = [share for share in shares if share.item]
    if len(numbered) == 1 and numbered[0].items[0].name == "bare_item" and not numbered[0].count:
        numbered[0].count, numbered[0].item = int(numbered[0].item), ""


def _settle_side(share: Share) -> None:
    words = [word for word in share.words if word.means("WORD") and word not in share.size.noted]
    # In a sentence such as `from edge to hole`, the word names something else.
    if share.size.toleranced and not share.size.thread and len(words) == 1 and words[0].means(*_SIDES):
        share.side, share.side_word = _SIDES["HOLE" if words[0].means("HOLE") else "SHAFT"], words[0].text
        share.words.remove(words[0])


def _share_count(shares: Sequence[Share]) -> None:
    """The count of a hole callout holds for all its parts, but not for its pitch circle or a total."""
    count = next((share.count for share in shares if share.count), 0)
    for share in shares:
        marks = share.size.marks
        is_apart = (
            share.placed or marks & {"pitch_circle", "total"} or (share.size.symbol == "R" and "factor" not in marks)
        )
        if share.count or share is shares[0] or not is_apart:
            count = share.count = share.count or count


def _settle_threads(shares: list[Share]) -> None:
    has_insert = any(share.says("INSERT") for share in shares)
    is_stepped = any(share.says("STEP", "STEP_SIGN") for share in shares)
    # The 12 of M8×12 is then the length of the insert.
    lengths = [share for share in shares[1:] if has_insert and share.size.marks == {"factor"} and not share.size.pair]
    for share in lengths:
        shares.remove(share)
        shares[0].words += [Token(f"×{share.size.amount.text}", frozenset(), 0), *share.words]
    for index, share in enumerate(shares):
        thread = share.size.thread
        if thread and has_insert and thread.metric:
            classes = "/".join(thread.classes)
            whole = ThreadCallout(f"{thread.designation}{'-' * bool(classes)}{classes}")
            share.size = share.size._replace(nominal=None, thread=whole, tolerance=None)
        elif thread:
            share.size = share.size._replace(
                thread=_with_depths(thread, index, [each.size for each in shares], is_stepped)
            )


def _with_depths(thread: ThreadCallout, index: int, sizes: Sequence[Draft], is_stepped: bool) -> ThreadCallout:
    """The hole's depth follows the thread's own, or is that of the tap drill, which is a little thinner."""
    depths = {
        place: size.amount.value
        for place, size in enumerate(sizes)
        if size.nominal and (size.symbol == "↧" or (place == index + 1 and size.is_length and "factor" in size.marks))
    }
    if index + 1 not in depths or sum(bool(size.thread) for size in sizes) > 1:
        return thread
    major = sizes[index].amount.value
    drills = [
        place + 1
        for place, size in enumerate(sizes)
        if size.symbol == "Ø" and "step" not in size.marks and major * 2 < size.amount.value * 3 < major * 3
    ]
    is_named = index + 2 in depths and "parted" not in sizes[index + 2].marks and not is_stepped
    hole = next((depths[place] for place in (*drills, *[index + 2] * is_named) if place in depths), None)
    return replace(thread, depth=depths[index + 1], hole_depth=hole)


def _with_angle(share: Share) -> list[Share]:
    """A chamfer's angle with a tolerance of its own is a characteristic of its own."""
    angle = share.size.chamfer_angle
    return [share, Share(angle, [], share.count)] if angle and angle.toleranced else [share]
