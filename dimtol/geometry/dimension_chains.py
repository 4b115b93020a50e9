"""Finds chains of straight dimensions, as a graph: its nodes are a view's faces, its edges the sizes."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dimtol.geometry.axis import Axis, Span, merged, snap, span_of
from dimtol.geometry.views import Measured
from dimtol.model.sheet import STRAIGHT, Dimension, DimensionType, StrokeIndex
from dimtol.model.size import Size

_STEPS = 100  # directions that are told apart in one degree
_SAME_POSITION = 1e-4  # of a size
_ASKEW = 2.0  # degrees
_BY_HAND = 10  # snaps
_BREAK = 1.0  # text heights: the widest gap that a face, a centre line or an extension line may have


@dataclass(slots=True, eq=False)
class End:
    """Where a dimension meets a face."""

    position: float
    extension: Span
    """The stretch across the direction that the extension line covers."""
    face: int = 0


class Link(NamedTuple):
    item: Measured
    low: End
    high: End

    @property
    def faces(self) -> tuple[int, int]:
        return self.low.face, self.high.face


class Chain(NamedTuple):
    """A closed chain: the longest size is what the others add up to."""

    closing: Size
    terms: tuple[tuple[int, Size], ...]
    """Each with its sign, from one end of the closing size to the other."""


@dataclass(frozen=True, slots=True)
class Graph:
    """The links of one layout that measure in one direction."""

    layout: str
    axis: Axis
    links: Sequence[Link]


def graphs(items: Iterable[Measured]) -> Iterator[Graph]:
    """At first a face is only a position, which needs no line work. `part_faces` then tells the views apart."""
    groups: defaultdict[tuple[str, int], list[Measured]] = defaultdict(list)
    for item in items:
        dimension = item.dimension
        if dimension.type in STRAIGHT or dimension.type is DimensionType.ORDINATE:
            groups[dimension.location.layout, round(_direction(dimension) * _STEPS) % (180 * _STEPS)].append(item)
    for (layout, _), group in groups.items():
        if len(group) > 1:
            axis = Axis.of(_direction(group[0].dimension))
            links = [_link(item, axis) for item in group]
            _number_positions(links)
            yield Graph(layout, axis, [link for link in links if link.low.face != link.high.face])


def part_faces(graph: Graph, links: Sequence[Link], linework: StrokeIndex) -> None:
    """Renumbers the links' faces, so that two ends share one only where a line runs from the one to the other."""
    at_position: defaultdict[int, list[tuple[End, Link]]] = defaultdict(list)
    for link in links:
        for end in (link.low, link.high):
            at_position[end.face].append((end, link))
    face = 0
    for ends in at_position.values():
        ends.sort(key=lambda entry: entry[0].extension)
        face += 1
        reach = ends[0][0].extension[1]
        for end, link in ends:
            if not _is_drawn(graph, link, end.position, (reach, end.extension[0]), linework):
                face += 1
            end.face = face
            reach = max(reach, end.extension[1])


def between_same_faces(links: Iterable[Link]) -> list[list[Link]]:
    groups: defaultdict[tuple[int, int], list[Link]] = defaultdict(list)
    for link in links:
        groups[link.faces].append(link)
    return list(groups.values())


def closed_chains(items: Iterable[Measured], linework: StrokeIndex) -> Iterator[Chain]:
    """One chain for each size too many."""
    for graph in graphs(items):
        suspects = _on_cycles(graph.links)
        part_faces(graph, suspects, linework)
        # A size that is drawn twice is one link, and the one with a tolerance of its own counts.
        twins = between_same_faces(_on_cycles(suspects))
        yield from _cycles(max(group, key=lambda link: link.item.size.callout.toleranced) for group in twins)


def _direction(dimension: Dimension) -> float:
    """The line of an exploded dimension was often drawn by hand, and is not quite level or upright."""
    square = 90 * round(dimension.direction / 90)
    return square if dimension.exploded and abs(dimension.direction - square) < _ASKEW else dimension.direction


def _link(item: Measured, axis: Axis) -> Link:
    dimension = item.dimension
    line = axis.across(dimension.line_point)
    start, end = (
        End(axis.along(point), span_of((axis.across(point), line))) for point in (dimension.start, dimension.end)
    )
    if dimension.type is DimensionType.ORDINATE:  # Its origin has no extension line.
        start.extension = (axis.across(dimension.start),) * 2
    return Link(item, start, end) if start.position <= end.position else Link(item, end, start)


def _number_positions(links: Sequence[Link]) -> None:
    ends = [(end, _tolerance(link)) for link in links for end in (link.low, link.high)]
    ends.sort(key=lambda entry: entry[0].position)
    face, position = 0, ends[0][0].position
    for end, tolerance in ends:
        if end.position - position > tolerance:
            face, position = face + 1, end.position
        end.face = face


def _tolerance(link: Link) -> float:
    """On a drawing at 1:100 the two faces of a sheet are closer than the paper can show, and are still two."""
    if link.item.dimension.exploded:
        return _BY_HAND * snap(link.item.dimension)
    return min(snap(link.item.dimension), _SAME_POSITION * (link.high.position - link.low.position))


def _is_drawn(graph: Graph, link: Link, position: float, gap: Span, linework: StrokeIndex) -> bool:
    """Whether edges or centre lines bridge the gap between two extension lines."""
    dimension = link.item.dimension
    allowed, tolerance = _BREAK * dimension.location.text_height, snap(dimension)
    if gap[1] - gap[0] <= allowed:
        return True
    strokes = linework.near(graph.layout, graph.axis.bounds((position - tolerance, position + tolerance), gap))
    pieces = [piece for stroke in strokes for piece in graph.axis.crosswise(stroke.points, position, tolerance)]
    return any(low <= gap[0] + allowed and high >= gap[1] - allowed for low, high in merged(pieces, allowed))


def _on_cycles(links: Sequence[Link]) -> list[Link]:
    """What is left when loose ends are taken away, one after the other."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for low, high in (link.faces for link in links):
        neighbours[low].add(high)
        neighbours[high].add(low)
    loose = [face for face, others in neighbours.items() if len(others) == 1]
    while loose:
        face = loose.pop()
        for other in neighbours.pop(face):
            neighbours[other].discard(face)
            if len(neighbours[other]) == 1:
                loose.append(other)
    return [link for link in links if link.low.face in neighbours and link.high.face in neighbours]


def _cycles(links: Iterable[Link]) -> Iterator[Chain]:
    """Adds the links from the shortest up: one whose faces are already connected closes a chain."""
    joined: defaultdict[int, dict[int, Link]] = defaultdict(dict)
    groups: dict[int, list[int]] = {}
    for link in sorted(links, key=lambda link: link.high.position - link.low.position):
        low, high = link.faces
        smaller, larger = sorted((groups.setdefault(low, [low]), groups.setdefault(high, [high])), key=len)
        if smaller is larger:
            yield Chain(link.item.size, _terms(joined, low, high))
        else:
            larger += smaller
            groups.update(dict.fromkeys(smaller, larger))
        joined[low][high] = joined[high][low] = link


def _terms(joined: dict[int, dict[int, Link]], low: int, high: int) -> tuple[tuple[int, Size], ...]:
    """The path with the fewest links. The search starts from the face with fewer, never from a busy baseline."""
    if len(joined[low]) > len(joined[high]):
        return tuple((-sign, size) for sign, size in reversed(_terms(joined, high, low)))
    came_from = {low: low}
    queue = deque([low])
    while high not in joined[face := queue.popleft()]:
        for other in joined[face]:
            if other not in came_from:
                came_from[other] = face
                queue.append(other)
    terms, ahead = [], high
    while ahead != low:
        link = joined[face][ahead]
        terms.append((1 if link.low.face == face else -1, link.item.size))
        face, ahead = came_from[face], face
    return tuple(reversed(terms))
