"""The risk beside a route: a point source's field, integrated along the line.

The nodes of the integral are placed afresh for each point, closest together where the route passes nearest. They
slide with the point, so the result is as smooth as the route itself, where fixed sources would leave beads.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.arrays import FloatArray, IntArray, sum_by
from hazmap.climate.wind_classes import Climate
from hazmap.geo.frame import Frame
from hazmap.geo.polyline import Piece, Polyline
from hazmap.risk.field import SourceField, source_field
from hazmap.risk.points import risk_at
from hazmap.risk.rings import Outcome, turns_with_wind

# Steps in asinh(distance along ÷ distance across): roughly the angle that neighbouring nodes span, seen from the point.
_SMOOTH_STEP, _STEADY_WIND_STEP, _RECEPTOR_STEP = 0.08, 0.02, 0.01
# Isolines beside a route are nearly straight, and need less resolution than those round a point.
_COARSER = 16.0
_FINEST_SHARE_OF_LENGTH = 1e-4
# A thousandth of the lowest isoline.
_NEGLIGIBLE_RISK = 1e-11
# Few enough that a chunk's nodes stay in the processor's cache.
_CHUNK_POINTS = 256


@dataclass(frozen=True, eq=False)
class RouteField:
    piece: Piece
    whole: SourceField
    """The risk if all the route's accidents happened at one point."""
    route_m: float
    step: float
    within_m: float
    """Accidents farther off than this add nothing that could show."""

    @property
    def frame(self) -> Frame:
        return self.piece.frame

    @property
    def reach_m(self) -> float:
        return self._half_length_m + self.within_m

    def reach_above(self, risk: float) -> float:
        return self._half_length_m + self.whole.reach_above(risk)

    def size_above(self, risk: float) -> float:
        return self.whole.size_above(risk)

    def at(self, east: FloatArray, north: FloatArray) -> FloatArray:
        risk = np.zeros(len(east))
        for start in range(0, len(east), _CHUNK_POINTS):
            chunk = slice(start, start + _CHUNK_POINTS)
            point, *offsets, metres = _nodes(
                self.piece, east[chunk], north[chunk], self.within_m, self.whole.core_m, self.step
            )
            risk[chunk] = sum_by(point, self.whole.at(*offsets) * metres, len(risk[chunk]))
        return risk / self.route_m

    def survey(self, east: FloatArray, north: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        gap = shapely.distance(shapely.linestrings(self.piece.vertices), shapely.points(east, north))
        nearest = np.maximum(gap - radius, 0)
        most = self.whole.most_beyond(nearest) * self.piece.length_m / self.route_m
        finest = max(self.whole.core_m, self.route_m * _FINEST_SHARE_OF_LENGTH)
        return np.zeros(len(east)), most, _COARSER * np.maximum(nearest, finest)

    @property
    def _half_length_m(self) -> float:
        return float(np.hypot(*self.piece.vertices.T).max())


def route_fields(route: Polyline, outcomes: Sequence[Outcome], climate: Climate) -> list[RouteField]:
    """The outcomes' frequencies are for the whole route."""
    whole = source_field(route.frame, outcomes, climate)
    sharp = any(outcome.wind.steady and turns_with_wind(outcome.lethality) for outcome in outcomes)
    step = _STEADY_WIND_STEP if sharp else _SMOOTH_STEP
    within = whole.reach_above(min(_NEGLIGIBLE_RISK, float(whole.rings.max()) / 1e6))
    pieces = route.pieces(_tolerance_m(whole.core_m))
    return [RouteField(piece, whole, route.length_m, step, within) for piece in pieces]


def risk_beside(
    route: Polyline, outcomes: Sequence[Outcome], climate: Climate, lon: FloatArray, lat: FloatArray
) -> FloatArray:
    """Return the risk at points from the models themselves, and not from a grid."""
    risk = np.zeros(len(lon))
    for piece in route.pieces(_tolerance_m(min(outcome.lethality.core_m for outcome in outcomes)) / 10):
        east, north = piece.frame.from_lonlat(lon, lat)
        for outcome in outcomes:
            step = _RECEPTOR_STEP / 10 if outcome.wind.steady else _RECEPTOR_STEP * min(len(outcomes), 5)
            point, *offsets, metres = _nodes(
                piece, east, north, outcome.lethality.reach_m, outcome.lethality.core_m, step
            )
            risk += sum_by(point, risk_at(outcome, climate, *offsets) * metres, len(risk))
    return risk / route.length_m


def _tolerance_m(core_m: float) -> float:
    return max(core_m, 1) / 200


def _nodes(
    piece: Piece, east: FloatArray, north: FloatArray, reach_m: float, core_m: float, step: float
) -> tuple[IntArray, FloatArray, FloatArray, FloatArray]:
    """Return each node's point, that point's offset east and north, and the metres of route it stands for."""
    spans = np.diff(piece.vertices, axis=0)
    lengths = np.hypot(*spans.T)
    unit = spans / np.maximum(lengths, 1e-9)[:, None]
    dx, dy = east[:, None] - piece.vertices[:-1, 0], north[:, None] - piece.vertices[:-1, 1]
    along, across = dx * unit[:, 0] + dy * unit[:, 1], dy * unit[:, 0] - dx * unit[:, 1]
    # Only the chord within reach is integrated, so a sharp outer edge is met exactly.
    half_chord = np.sqrt(np.maximum(reach_m**2 - across**2, 0))
    low, high = np.maximum(-along, -half_chord), np.minimum(lengths - along, half_chord)
    point, segment = np.nonzero(high > low)
    across = across[point, segment]
    spread = np.hypot(across, max(core_m, 0.1) / 4)
    first, last = np.arcsinh(low[point, segment] / spread), np.arcsinh(high[point, segment] / spread)
    counts = ((last - first) / step).astype(np.intp) + 1
    width = (last - first) / counts
    # A node stands at the middle of its stretch; one exponential gives both that and the stretch's length.
    middle, length = spread * np.cosh(width / 2) / 2, spread * np.sinh(width / 2) * piece.length_m / lengths.sum()
    start = first + width * (0.5 - np.cumsum(counts) + counts)
    rising = np.exp(start.repeat(counts) + width.repeat(counts) * np.arange(counts.sum()))
    falling, (ux, uy) = 1 / rising, unit[segment].T
    ahead = rising - falling
    return (
        point.repeat(counts),
        (-middle * ux).repeat(counts) * ahead - (across * uy).repeat(counts),
        (-middle * uy).repeat(counts) * ahead + (across * ux).repeat(counts),
        length.repeat(counts) * (rising + falling),
    )
