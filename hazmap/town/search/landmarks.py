"""A layer of a town, kept in memory with no more than is needed to name its places."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
import shapely

from hazmap.arrays import FloatArray
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.frame import GEOD, Frame, LonLat
from hazmap.geo.polygons import Shapes
from hazmap.town.format import LAYERS
from hazmap.town.reading import Town

_FIELDS = ("name", "kind", "street", "house_number", "settlement")
_SHORTEST_DEGREE_M = 110_000.0


@dataclass(frozen=True)
class Closest:
    row: int
    distance_m: float
    """From its outline, and so zero within it."""
    bearing_deg: float
    """From it to the point that was asked about."""
    lon: float
    lat: float


@dataclass(frozen=True, eq=False)
class Landmarks:
    rows: pd.DataFrame
    """Each has all the fields of text, with "" where one is unknown, and a population."""
    shapes: Shapes

    def where(self, chosen: pd.Series) -> "Landmarks":
        return Landmarks(self.rows[chosen].reset_index(drop=True), self.shapes[chosen.to_numpy(dtype=bool)])

    def joined(self, other: "Landmarks") -> "Landmarks":
        rows = pd.concat([self.rows, other.rows], ignore_index=True)
        return Landmarks(rows, np.concatenate([self.shapes, other.shapes]))

    @cached_property
    def bounds(self) -> FloatArray:
        return np.asarray(shapely.bounds(self.shapes))

    def within(self, point: LonLat, reach_m: float) -> list[Closest]:
        """Return the rows within some distance of a point, the nearest first."""
        lon, lat = point
        west, south, east, north = self.bounds.T
        middle = (west + east) / 2
        own_lon = middle + unwrap(lon - middle, 0)
        gaps = (own_lon - own_lon.clip(west, east)) * np.cos(np.radians(lat)), lat - np.clip(lat, south, north)
        rows = np.flatnonzero(np.hypot(*gaps) * _SHORTEST_DEGREE_M <= 1.1 * reach_m)
        if not len(rows):
            return []
        lines = shapely.shortest_line(Frame(lon, lat).localise(self.shapes[rows]), shapely.Point(0, 0))
        x, y = shapely.get_coordinates(lines)[::2].T
        distances, bearings = np.hypot(x, y), np.degrees(np.arctan2(x, y))
        return [
            Closest(
                int(rows[at]),
                float(distances[at]),
                float(bearings[at] + 180) % 360,
                *GEOD.fwd(lon, lat, float(bearings[at]), float(distances[at]))[:2],
            )
            for at in np.argsort(distances, kind="stable")
            if distances[at] <= reach_m
        ]


@lru_cache(maxsize=2 * len(LAYERS))
def landmarks(town: Town, layer: str) -> Landmarks:
    """Buildings that have neither a name nor a number are left out."""
    table = town.table(layer).reset_index(drop=True)
    rows = pd.DataFrame(table).reindex(columns=list(_FIELDS)).astype("string").fillna("")
    rows = pd.DataFrame({field: rows[field].str.strip() for field in _FIELDS})
    rows["population"] = pd.to_numeric(table.get("population", np.nan), errors="coerce")
    whole = Landmarks(rows, np.asarray(table.geometry.values))
    return whole.where((rows["name"] != "") | (rows["house_number"] != "")) if layer == "buildings" else whole


@lru_cache(maxsize=2)
def houses(town: Town) -> Landmarks:
    """All that has an address. A number with no street is one only in a village where most numbers have none."""
    both = landmarks(town, "buildings").joined(landmarks(town, "addresses"))
    numbered = both.where(both.rows["house_number"] != "")
    has_street, settlement = (numbered.rows["street"] != "").astype(bool), numbered.rows["settlement"]
    has_no_streets = has_street.groupby(settlement).transform("mean") < 0.5
    return numbered.where(has_street | (has_no_streets & (settlement != "")))
