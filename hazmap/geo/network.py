"""The shortest way along a network of lines, such as a town's railways, through some points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.frame import GEOD, Frame, LonLat
from hazmap.geo.polygons import Shapes, single_parts
from hazmap.inputs.errors import refuse

GAP_M = 3.0
"""A loose end is joined to a line this near. It is less than the space between two railway tracks."""
_TOUCH_M = 0.1
# A click cannot choose among the tracks of a railway or the halves of a road. So all of them are tried,
# and a metre away from the click costs as much as ten along the line.
_PARALLEL_M, _ASIDE_COST = 30.0, 10.0
# Likewise a gap is crossed only where it saves a real detour.
_GAP_COST = 10.0
_DETOUR_RATIO, _REVERSAL_DEG = 2.0, 150.0
_DECIMALS = 7


@dataclass(frozen=True)
class _Edges:
    ends: IntArray
    costs: FloatArray

    def __add__(self, other: "_Edges") -> "_Edges":
        return _Edges(np.concatenate([self.ends, other.ends]), np.concatenate([self.costs, other.costs]))


@dataclass(frozen=True)
class _Stops:
    """Points on segments. Each becomes a node."""

    segments: IntArray
    xy: FloatArray

    def __add__(self, other: "_Stops") -> "_Stops":
        return _Stops(np.concatenate([self.segments, other.segments]), np.concatenate([self.xy, other.xy]))


@dataclass(frozen=True)
class Way:
    points: list[LonLat]
    length_m: float
    is_detour: bool
    """It is so much longer than the straight way that it may have gone round a gap in the lines."""

    @property
    def turns_back(self) -> bool:
        """Whether it reverses, as at a railway's points, and so passes some ground twice."""
        lon, lat = np.array(self.points).T
        steps = np.diff(np.column_stack(Frame.amid(lon, lat).from_lonlat(lon, lat)), axis=0)
        bearings = np.degrees(np.arctan2(*steps[np.hypot(*steps.T) > GAP_M].T))
        return bool((np.abs((np.diff(bearings) + 180) % 360 - 180) > _REVERSAL_DEG).any())


class Network:
    """Lines meet where they share a vertex, or where one ends at another. Those that only cross are a bridge."""

    def __init__(self, lines: Shapes) -> None:
        parts = single_parts(lines)[0]
        vertices, line = shapely.get_coordinates(parts[shapely.get_dimensions(parts) == 1], return_index=True)
        vertices, node = np.unique(vertices.round(_DECIMALS), axis=0, return_inverse=True)
        node = node.ravel()
        is_segment = (line[1:] == line[:-1]) & (node[1:] != node[:-1])
        if not is_segment.any():
            raise refuse("search.no_lines")
        self._frame = Frame.amid(*vertices.T)
        self._xy = np.column_stack(self._frame.from_lonlat(*vertices.T))
        self._segments = np.column_stack([node[:-1], node[1:]])[is_segment]
        self._lines = line[1:][is_segment]
        self._tree = shapely.STRtree(shapely.linestrings(self._xy[self._segments]))
        is_end = np.r_[True, line[1:] != line[:-1]] | np.r_[line[1:] != line[:-1], True]
        self._joins, self._gaps = self._joined(np.unique(node[is_end]))

    def route(self, points: Sequence[LonLat], reach_m: float) -> Way:
        """Return the way from the first point to the last. For one point, it is the nearest place on a line."""
        choices = [self._choices(point, reach_m) for point in points]
        stops = sum((stop for stop, _ in choices), self._joins)
        xy, edges = np.concatenate([self._xy, stops.xy]), self._through(stops) + self._gaps
        firsts = np.cumsum([len(self._xy) + len(self._joins.xy), *(len(aside) for _, aside in choices)])
        nodes = [np.arange(*span) for span in pairwise(firsts)]
        costs, legs = choices[0][1] * _ASIDE_COST, []
        for number, (starts, goals) in enumerate(pairwise(nodes), 1):
            reached, previous = _searched(edges, len(xy), starts, costs)
            costs = reached[goals] + choices[number][1] * _ASIDE_COST
            if np.isinf(costs).all():
                raise refuse("search.not_connected", first=number, second=number + 1, gap=GAP_M)
            legs.append(previous)
        way = [int(nodes[-1][np.argmin(costs)])]
        for previous in reversed(legs):
            while previous[way[-1]] != len(xy):
                way.append(int(previous[way[-1]]))
        lon, lat = self._frame.to_lonlat(*xy[way[::-1]].T)
        placed = np.column_stack([(lon + 180) % 360 - 180, lat]).round(_DECIMALS)
        vertices = [(x, y) for x, y in placed[np.r_[True, np.diff(placed, axis=0).any(axis=1)]].tolist()]
        return Way(vertices, _length_m(vertices), _length_m(vertices) > _DETOUR_RATIO * _length_m(points))

    def _choices(self, point: LonLat, reach_m: float) -> tuple[_Stops, FloatArray]:
        """Return the nearest place on each line that a click may mean, and how far aside each is."""
        click = shapely.points(np.column_stack(self._frame.from_lonlat(*np.array([point]).T)))[0]
        _, nearest = self._tree.query_nearest(click, max_distance=reach_m, return_distance=True)
        if not len(nearest):
            raise refuse("search.no_line_near", distance=round(reach_m))
        segments = self._tree.query(click, predicate="dwithin", distance=nearest[0] + _PARALLEL_M)
        stops, aside = self._nearest_on(segments, click)
        chosen = _least_of_each(self._lines[segments], aside)
        return _Stops(segments[chosen], stops.xy[chosen]), aside[chosen]

    def _joined(self, ends: IntArray) -> tuple[_Stops, _Edges]:
        """Join the end of each line to the other lines that it touches, or that it nearly does if it is loose."""
        is_loose = np.bincount(self._segments.ravel(), minlength=len(self._xy))[ends] == 1
        points = shapely.points(self._xy[ends])
        end, segments = self._tree.query(points, predicate="dwithin", distance=np.where(is_loose, GAP_M, _TOUCH_M))
        pair = end * (self._lines.max() + 1) + self._lines[segments]
        stops, gaps = self._nearest_on(segments, points[end])
        chosen = _least_of_each(pair, gaps)
        # A line that has this very node is joined already.
        chosen = chosen[(self._segments[segments[chosen]] != ends[end[chosen], None]).all(axis=1)]
        bridges = np.column_stack([ends[end[chosen]], len(self._xy) + np.arange(len(chosen))])
        return _Stops(segments[chosen], stops.xy[chosen]), _Edges(bridges, gaps[chosen] * _GAP_COST)

    def _nearest_on(self, segments: IntArray, points: shapely.Geometry | Shapes) -> tuple[_Stops, FloatArray]:
        links = shapely.shortest_line(self._tree.geometries[segments], points)
        return _Stops(segments, shapely.get_coordinates(links)[::2]), np.asarray(shapely.length(links))

    def _through(self, stops: _Stops) -> _Edges:
        """Return the segments as edges, each cut at the stops that lie on it."""
        count, xy = len(self._segments), np.concatenate([self._xy, stops.xy])
        nodes = np.concatenate([self._segments[:, 0], len(self._xy) + np.arange(len(stops.xy)), self._segments[:, 1]])
        segment = np.concatenate([np.arange(count), stops.segments, np.arange(count)])
        along = np.hypot(*(xy[nodes] - xy[self._segments[segment, 0]]).T)
        order = np.lexsort((along, segment))
        is_edge = np.diff(segment[order]) == 0
        return _Edges(np.column_stack([nodes[order][:-1], nodes[order][1:]])[is_edge], np.diff(along[order])[is_edge])


def _length_m(points: Sequence[LonLat]) -> float:
    return float(GEOD.line_length([lon for lon, _ in points], [lat for _, lat in points]))


def _least_of_each(groups: IntArray, values: FloatArray) -> IntArray:
    """Return the index of the least value in each group."""
    order = np.argsort(values, kind="stable")
    return order[np.unique(groups[order], return_index=True)[1]]


def _searched(edges: _Edges, count: int, starts: IntArray, costs: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return each node's cost and predecessor. The search begins at an extra node that leads to all the starts."""
    is_open = np.isfinite(costs)
    entries = np.column_stack([np.full(is_open.sum(), count), starts[is_open]])
    every = edges + _Edges(edges.ends[:, ::-1], edges.costs) + _Edges(entries, costs[is_open])
    # A sparse matrix would add up the costs of a segment that is drawn twice, and takes a zero for no edge.
    once = np.unique(every.ends[:, 0] * (count + 1) + every.ends[:, 1], return_index=True)[1]
    rows, columns = every.ends[once].T.astype(np.int32)
    graph = coo_array((every.costs[once] + 1e-6, (rows, columns)), shape=(count + 1, count + 1))
    reached, previous = dijkstra(graph.tocsr(), indices=count, return_predecessors=True)
    return reached, previous
