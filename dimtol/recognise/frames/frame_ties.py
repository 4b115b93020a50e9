"""Ties each frame to the size that it stands under, or whose dimension line its leader continues."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from dimtol.geometry.surroundings import Index, Surroundings, View, grown
from dimtol.model.frame import Frame
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.sheet import Dimension, DimensionType
from dimtol.model.size import Size, Source
from dimtol.recognise.frames.frame_leaders import Path, dimension_line, leader_paths, misfit
from dimtol.recognise.frames.frame_stacks import gap_between, reads_alike
from dimtol.resolve.frames.bonus_tolerance import controlled_size, tied

# In text heights.
_WIDEST_GAP = 1.8  # a dimension line can run between a callout and its frame
_WIDEST_GAP_BESIDE = 1.2
_MOST_OVERLAP = 0.7
_ARROW_REACH = 2.0
_TOUCHING = 0.3
_AS_GOOD = 0.3
_IN_ITS_TEXT, _UNDER_A_NOTE, _BY_LEADER, _BY_PLACE = range(4)
_ON_LEADERS = (DimensionType.DIAMETER, DimensionType.RADIUS)


class _Claim(NamedTuple):
    """A size that a stack of frames may control."""

    rank: int
    """Lower is surer."""
    distance: float
    size: Size


def tie_frames(frames: Sequence[Frame], sizes: Sequence[Size], surroundings: Surroundings) -> tuple[Frame, ...]:
    if not frames or not sizes:
        return tuple(frames)
    touching: defaultdict[int, list[Frame]] = defaultdict(list)
    for frame in sorted(frames, key=lambda frame: frame.row):
        touching[frame.stack].append(frame)
    stacks = [stack for rows in touching.values() for stack in _by_their_leaders(rows, surroundings)]
    finder = _SizeFinder(sizes, surroundings)
    found = _settled([finder.claims(stack) for stack in stacks])
    done = {}
    for number, stack in enumerate(stacks):
        for row, frame in enumerate(stack):
            placed = replace(frame, stack=number, row=row)
            done[id(frame)] = tied(placed, found[number].size) if number in found else placed
    return tuple(done[id(frame)] for frame in frames)


def _by_their_leaders(rows: list[Frame], surroundings: Surroundings) -> list[list[Frame]]:
    """Frames that stand a little apart are one stack, unless each has a leader of its own."""
    groups = [rows[:1]]
    for upper, lower in pairwise(rows):
        if gap_between(upper.location, lower.location) > _TOUCHING * upper.location.text_height:
            groups.append([])
        groups[-1].append(lower)
    if len(groups) == 1:
        return groups
    view = View(surroundings, rows[0].location)
    stacks: list[list[Frame]] = [[]]
    is_led = False
    for group in groups:
        box = view.box(_whole(group))
        has_leader = any(
            box[1] - _TOUCHING / 2 < path[0][1] < box[3] + _TOUCHING / 2 for path in leader_paths(view, box)
        )
        if has_leader and is_led:
            stacks.append([])
        stacks[-1] += group
        is_led |= has_leader
    return stacks


def _settled(claims: Sequence[Sequence[_Claim]]) -> dict[int, _Claim]:
    """Each stack's claim, by its place. A size goes to a second stack only if that claim is as good as the first."""
    found: dict[int, _Claim] = {}
    first: dict[int, _Claim] = {}
    ranked = sorted(((claim, at) for at, own in enumerate(claims) for claim in own), key=lambda entry: entry[0][:2])
    for claim, at in ranked:
        if at not in found:
            best = first.setdefault(id(claim.size), claim)
            if claim.rank == best.rank and claim.distance <= best.distance + _AS_GOOD:
                found[at] = claim
    return found


def _whole(rows: Sequence[Frame]) -> Location:
    return rows[0].location.joined(*(row.location for row in rows[1:]))


class _SizeFinder:
    def __init__(self, sizes: Sequence[Size], surroundings: Surroundings) -> None:
        self.surroundings = surroundings
        # A basic dimension places a feature, and is not its size.
        sizes = [size for size in sizes if size.source is not Source.BASIC]
        self.callouts = Index.of(sizes, lambda size: size.location)
        self.lines: Index[tuple[Size, Dimension, Bounds]] = Index(
            lambda layout: (
                (size, size.dimension, bounds_of(line))
                for size in sizes
                if size.location.layout == layout and size.dimension and (line := dimension_line(size.dimension))
            ),
            lambda entry: entry[2],
        )

    def claims(self, rows: list[Frame]) -> list[_Claim]:
        whole = _whole(rows)
        view = View(self.surroundings, whole)
        box = view.box(whole)
        near = self.callouts.near(whole.layout, whole.bounds(_WIDEST_GAP * whole.text_height))
        if size := controlled_size([size for size in near if size.location.handles == whole.handles]):
            return [_Claim(_IN_ITS_TEXT, 0.0, size)]
        placed = self._by_place(view, box, near)
        on_notes = [claim for claim in placed if claim.size.dimension is None]
        paths = leader_paths(view, box)
        # A frame with a leader of its own can stand by a dimension that it has nothing to do with.
        beside = [c for c in placed if c.size.dimension and (not paths or c.size.dimension.type in _ON_LEADERS)]
        return [*(claim._replace(rank=_UNDER_A_NOTE) for claim in on_notes), *self._by_leader(view, paths), *beside]

    def _by_place(self, view: View, box: Bounds, near: Iterable[Size]) -> list[_Claim]:
        """The nearest callout, if there is one."""
        gaps: defaultdict[float, list[Size]] = defaultdict(list)
        for size in near:
            gap = _gap(view.box(size.location), box, _share_block(size.location, view.origin))
            if gap is not None and reads_alike(size.location, view.origin):
                gaps[gap].append(size)
        nearest = controlled_size(gaps[min(gaps)]) if gaps else None
        return [_Claim(_BY_PLACE, min(gaps), nearest)] if nearest else []

    def _by_leader(self, view: View, paths: list[Path]) -> Iterator[_Claim]:
        for path in paths:
            reach = view.location(grown((*path[-1], *path[-1]), _ARROW_REACH)).bounds()
            for size, dimension, _ in self.lines.near(view.origin.layout, reach):
                if (distance := misfit(view, path, dimension)) is not None and controlled_size([size]):
                    yield _Claim(_BY_LEADER, distance, size)


def _gap(callout: Bounds, frame: Bounds, same_block: bool) -> float | None:
    """To a callout above the frame or before it on its line; in the frame's own block, also to one below."""
    shared = min(callout[2], frame[2]) - max(callout[0], frame[0])
    if shared > min(callout[2] - callout[0], frame[2] - frame[0]) / 3:
        gaps = [callout[1] - frame[3], *([frame[1] - callout[3]] if same_block else [])]
        return next((abs(gap) for gap in gaps if -_MOST_OVERLAP < gap < _WIDEST_GAP), None)
    is_level = frame[1] < (callout[1] + callout[3]) / 2 < frame[3]
    gap = frame[0] - callout[2]
    return _WIDEST_GAP + gap if is_level and -_MOST_OVERLAP < gap < _WIDEST_GAP_BESIDE else None


def _share_block(callout: Location, frame: Location) -> bool:
    return len(callout.handles) > 1 and callout.handles[1] in frame.handles
