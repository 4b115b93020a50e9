"""Ties each frame to the size that it stands under, or whose dimension line its leader continues."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Index, Surroundings, View, grown
from dimtol.model.frame import Frame
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.sheet import Dimension, DimensionType, Sheet
from dimtol.model.size import Size, Source
from dimtol.recognise.frames.frame_leaders import Path, dimension_line, leader_paths, misfit
from dimtol.recognise.frames.frame_stacks import reads_alike
from dimtol.resolve.frames.bonus_tolerance import controlled_size, tied

# In text heights.
_WIDEST_GAP = 1.8  # a dimension line can run between a callout and its frame
_WIDEST_GAP_BESIDE = 1.2
_MOST_OVERLAP = 0.7
_ARROW_REACH = 2.0
_ON_LEADERS = (DimensionType.DIAMETER, DimensionType.RADIUS)


def tie_frames(frames: Sequence[Frame], sizes: Sequence[Size], sheet: Sheet, linework: Linework) -> tuple[Frame, ...]:
    if not frames or not sizes:
        return tuple(frames)
    stacks: defaultdict[int, list[Frame]] = defaultdict(list)
    for frame in frames:
        stacks[frame.stack].append(frame)
    finder = _SizeFinder(sizes, Surroundings(sheet, linework))
    found = {stack: finder.size_of(sorted(rows, key=lambda frame: frame.row)) for stack, rows in stacks.items()}
    return tuple(tied(frame, size) if (size := found[frame.stack]) else frame for frame in frames)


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

    def size_of(self, rows: list[Frame]) -> Size | None:
        whole = rows[0].location.joined(*(row.location for row in rows[1:]))
        view = View(self.surroundings, whole)
        box = view.box(whole)
        near = self.callouts.near(whole.layout, whole.bounds(_WIDEST_GAP * whole.text_height))
        if size := controlled_size([size for size in near if size.location.handles == whole.handles]):
            return size
        size = self._by_place(view, box, near)
        if size and size.dimension is None:
            return size
        paths = leader_paths(view, box)
        # A frame with a leader of its own can stand by a dimension that it has nothing to do with.
        is_by_chance = bool(paths and size and size.dimension and size.dimension.type not in _ON_LEADERS)
        return self._by_leader(view, paths) or (None if is_by_chance else size)

    def _by_place(self, view: View, box: Bounds, near: Iterable[Size]) -> Size | None:
        gaps: defaultdict[float, list[Size]] = defaultdict(list)
        for size in near:
            gap = _gap(view.box(size.location), box, _share_block(size.location, view.origin))
            if gap is not None and reads_alike(size.location, view.origin):
                gaps[gap].append(size)
        return controlled_size(gaps[min(gaps)]) if gaps else None

    def _by_leader(self, view: View, paths: list[Path]) -> Size | None:
        found = []
        for path in paths:
            reach = view.location(grown((*path[-1], *path[-1]), _ARROW_REACH)).bounds()
            for size, dimension, _ in self.lines.near(view.origin.layout, reach):
                if (distance := misfit(view, path, dimension)) is not None:
                    found.append((distance, size))
        return controlled_size([min(found, key=lambda pair: pair[0])[1]]) if found else None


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
