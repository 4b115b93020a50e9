"""Finds which callout of the new revision each old one is.

Handles change with an export, many sizes share their text, and views move, so none of these decides alone. Views that
are as they were are paired first. Each pair is then a landmark, which says where the callouts round it should be
found; what stands there is weighed, and the surest pairs become landmarks in their turn.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

from dimtol.model.comparison import Numbered
from dimtol.revisions.assignment import best_pairs, leads
from dimtol.revisions.evidence import ENOUGH, Move, content_weight, is_turned, place_weight
from dimtol.revisions.footprint import GRAIN, Footprint, Form, cell, footprint_of, text_height
from dimtol.revisions.moved_views import pair_moved_views, sheet_scale
from dimtol.revisions.nearest import Nearest, Thing

_STEPS = ((2.0, 1.0), (1.0, 0.6), (0.0, 0.3))
"""The gain and the lead over any rival that a pair needs, from the surest pairs to the least sure."""
_TIE = 0.15  # a lead below this is none
_ALLOWANCE = 600  # callouts that may be weighed again, so that the time grows only as the sheet does
_FEW_MOVES = 2  # tried for each callout while more than that are left
_LEAST_IN_PLACE = 3
_LANDMARKS = 2  # asked for each point of a callout
_NEIGHBOURS = 3  # looked at in each place
_SAME_VIEW = 10  # text heights from a landmark
_HEARSAY = 0.8  # of a place's weight, where only the sheet as a whole points to it
_ELSEWHERE = 0.6  # a place's weight under which a callout is not where it should be
_DISPLACED, _TURNED, _SAME_SHAPE = -1.4, -0.6, 1.0
# A program that writes the file anew gives a removed callout's handle to the next, so a handle alone is not enough.
_SAME_HANDLE, _OTHER_HANDLE, _CHANCE_HANDLE = 1.8, -0.7, 0.2


def match(old: Sequence[Numbered], new: Sequence[Numbered]) -> dict[int, int]:
    """Return the index in `new` of each one in `old` that is still there, changed or not."""
    was, now = list(map(footprint_of, old)), list(map(footprint_of, new))
    if (factor := sheet_scale(was, now)) != 1:
        was = [found.scaled(factor) for found in was]
    matcher = _Matcher(was, now, text_height(new))
    matcher.settle()
    return matcher.pairs


class _Matcher:
    def __init__(self, old: Sequence[Footprint], new: Sequence[Footprint], unit: float) -> None:
        self._old, self._new, self._unit = old, new, unit
        self.pairs = pair_moved_views(old, new, unit)

    def settle(self) -> None:
        allowance = len(self._old) + _ALLOWANCE
        while len(self.pairs) < min(len(self._old), len(self._new)):
            allowance -= (left := len(self._old) - len(self.pairs))
            gains = _Round(self._old, self._new, self.pairs, self._unit).gains()
            best = best_pairs(gains)
            lead = leads(gains, best)
            for least_gain, least_lead in _STEPS if allowance >= left else ():
                if sure := {a: b for a, b in best.items() if gains[a][b] >= least_gain and lead[a] >= least_lead}:
                    self.pairs |= sure
                    break
            else:
                # Between equal callouts any choice is right. Between others it would be a guessed change.
                self.pairs |= {a: b for a, b in best.items() if lead[a] >= _TIE or self._are_equal(a, b)}
                break
        self._pair_the_crowded_out()

    def _are_equal(self, a: int, b: int) -> bool:
        return self._old[a].content == self._new[b].content

    def _pair_the_crowded_out(self) -> None:
        """Of very many equal callouts only the nearest were weighed, and those may all have been taken."""
        taken = set(self.pairs.values())
        left: defaultdict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, footprints, paired in (0, self._old, self.pairs), (1, self._new, taken):
            for index, found in enumerate(footprints):
                if index not in paired:
                    left[found.content, found.shape(self._unit)][side].append(index)
        counts = Counter(found.content for found in self._new)
        for olds, news in left.values():
            if news and counts[self._new[news[0]].content] > _NEIGHBOURS:
                self.pairs.update(zip(olds, news, strict=False))


class _Round:
    """Weighs the callouts that have no partner yet, by the pairs that are known."""

    def __init__(self, old: Sequence[Footprint], new: Sequence[Footprint], pairs: dict[int, int], unit: float) -> None:
        self._old, self._new, self._pairs, self._unit = old, new, pairs, unit
        taken = set(pairs.values())
        free = [(b, found) for b, found in enumerate(new) if b not in taken]
        self._shapes = {b: found.shape(unit) for b, found in free}
        self._texts = _indexed(((found.content.family, found.layout), found.text, b) for b, found in free)
        self._points = _indexed(
            (found.layout, point, b) for b, found in free for point in {found.seat, *found.points} if found.points
        )
        self._alike = _indexed((key, found.seat, b) for b, found in free for key in _keys(found, self._shapes[b]))
        marks = [(old[a].layout, point, move) for a, b in pairs.items() for point, move in _landmarks(old[a], new[b])]
        self._in_place = _in_place([(a, found) for a, found in enumerate(old) if a not in pairs], free, unit)
        self._successors = {b for there in self._in_place.values() for b in there}
        # Where every value has changed, nothing else shows that a view has stayed.
        marks += [(old[a].layout, old[a].seat, Move(old[a].layout, 0j)) for a in self._in_place]
        self._landmarks = _indexed(marks)
        self._sheet_moves = _sheet_moves(old, new, marks, unit)
        self._most_moves = _FEW_MOVES if len(free) > _ALLOWANCE else None
        self._handles_hold = _handles_hold(old, new, pairs)

    def gains(self) -> dict[int, dict[int, float]]:
        return {a: row for a, found in enumerate(self._old) if a not in self._pairs and (row := self._row(a))}

    def _row(self, a: int) -> dict[int, float]:
        old = self._old[a]
        moves, in_known_view = self._moves(old)
        shape, row = old.shape(self._unit), {}
        for b in self._candidates(old, shape, moves):
            new = self._new[b]
            if new.content.family != old.content.family:
                continue
            place = max(
                (
                    trust * place_weight(old, new, move, self._unit)
                    for move, trust in moves
                    if move.layout == new.layout
                ),
                default=0.0,
            )
            weight = place + content_weight(old, new) + _TURNED * is_turned(old, new)
            if shape and shape == self._shapes[b]:
                weight += _SAME_SHAPE / 2 if in_known_view else _SAME_SHAPE
            if old.handle == new.handle:
                weight += _SAME_HANDLE if self._handles_hold else _CHANCE_HANDLE
            elif self._handles_hold:
                weight += _OTHER_HANDLE
            if in_known_view and place < _ELSEWHERE and old.form is new.form is Form.STRAIGHT:
                weight += _DISPLACED
            elif place < ENOUGH and b in self._successors and b not in self._in_place.get(a, (b,)):
                weight += _DISPLACED  # Each has another that stands exactly in its place.
            if weight > ENOUGH:
                row[b] = weight - ENOUGH
        return row

    def _moves(self, old: Footprint) -> tuple[list[tuple[Move, float]], bool]:
        """Return how it may have moved, each with its trust, and whether a landmark is close by."""
        index = self._landmarks.get(old.layout)
        near = [found for point in (*old.points, old.text) for found in index.to(point, _LANDMARKS)] if index else []
        close = any(distance < _SAME_VIEW * self._unit for distance, _ in near)
        moves = [(move, 1.0) for _, move in sorted(near, key=lambda found: found[0])]
        moves += [(move, _HEARSAY if near else 1.0) for move in self._sheet_moves[old.layout]]
        once: dict[Hashable, tuple[Move, float]] = {}
        for move, trust in moves:
            once.setdefault((move.layout, cell(old.seat * move.scale + move.shift, self._unit)), (move, trust))
        return list(once.values())[: self._most_moves], close

    def _candidates(self, old: Footprint, shape: Hashable, moves: Sequence[tuple[Move, float]]) -> list[int]:
        places: list[tuple[Nearest[int] | None, complex]] = []
        for (layout, shift, scale), _ in moves:
            places.append((self._texts.get((old.content.family, layout)), old.text * scale + shift))
            places += [(self._points.get(layout), point * scale + shift) for point in old.points]
        expected = old.seat * moves[0][0].scale + moves[0][0].shift
        places += [(self._alike.get(key), expected) for key in _keys(old, shape)]
        return sorted({b for index, point in places if index for _, b in index.to(point, _NEIGHBOURS)})


def _in_place(
    old: Sequence[tuple[int, Footprint]], new: Sequence[tuple[int, Footprint]], unit: float
) -> dict[int, set[int]]:
    """Return for old callouts the new ones that stand exactly where they did, if too many do for it to be chance."""
    at = {place: b for b, found in new for place in found.places(unit)}
    there = {a: bs for a, found in old if (bs := {at[place] for place in found.places(unit) if place in at})}
    return there if len(there) >= _LEAST_IN_PLACE else {}


def _keys(found: Footprint, shape: Hashable) -> list[Hashable]:
    """Return that by which a callout is looked for wherever it went."""
    content = found.content
    return [(content, shape), content, (content.family, content.value), found.handle, *([shape] if shape else [])]


def _indexed(entries: Iterable[tuple[Hashable, complex, Thing]]) -> dict[Hashable, Nearest[Thing]]:
    groups: defaultdict[Hashable, list[tuple[complex, Thing]]] = defaultdict(list)
    for key, point, thing in entries:
        groups[key].append((point, thing))
    return {key: Nearest(group) for key, group in groups.items()}


def _landmarks(old: Footprint, new: Footprint) -> list[tuple[complex, Move]]:
    """Return points of the old sheet, each with how it moved."""
    scale = 1.0
    if old.content.value == new.content.value and old.form is new.form and old.span and new.span:
        scale = new.span / old.span if abs(new.span / old.span - 1) > GRAIN else 1.0
    points = [(old.text, new.text)]
    if old.points and old.form is new.form and not is_turned(old, new):
        points = list(zip(old.points, new.points, strict=False))
    return [(was, Move(new.layout, now - was * scale, scale)) for was, now in points]


def _sheet_moves(
    old: Sequence[Footprint], new: Sequence[Footprint], marks: Sequence[tuple[str, complex, Move]], unit: float
) -> dict[str, list[Move]]:
    """Return for each old layout the moves that may hold anywhere on it: none at all, and the commonest."""
    old_layouts, new_layouts = (list(dict.fromkeys(found.layout for found in side)) for side in (old, new))
    renamed = [layout for layout in new_layouts if layout not in old_layouts] or new_layouts
    gone = [layout for layout in old_layouts if layout not in new_layouts]
    moves = {}
    for layout in old_layouts:
        target = renamed[gone.index(layout) % len(renamed)] if layout in gone else layout
        known = [move for name, _, move in marks if name == layout]
        votes = Counter(cell(move.shift, unit) for move in known)
        if known:
            usual = max(known, key=lambda move: votes[cell(move.shift, unit)])
        else:
            usual = Move(target, _middle(new, target) - _middle(old, layout))
        moves[layout] = [Move(target, 0j), usual]
    return moves


def _middle(footprints: Sequence[Footprint], layout: str) -> complex:
    seats = [found.seat for found in footprints if found.layout == layout]
    return sum(seats) / len(seats)


def _handles_hold(old: Sequence[Footprint], new: Sequence[Footprint], pairs: dict[int, int]) -> bool:
    """Return whether the drawing was edited in place: most pairs share their handle, and none has gone to another."""
    handles = {found.handle for found in new}
    others = [old[a].handle for a, b in pairs.items() if old[a].handle != new[b].handle]
    return len(pairs) > 2 * len(others) and handles.isdisjoint(others)
