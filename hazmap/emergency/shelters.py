"""The shelters to which a cloud's evacuees can be taken."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray, known
from hazmap.emergency.protection import Protection, Side
from hazmap.exposure.places.named import Places
from hazmap.geo.frame import LonLat, turn
from hazmap.site.weather import SiteWeather
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Caveat, Notice, warn


@dataclass(frozen=True)
class Shelter:
    name: str
    location: LonLat
    distance_m: float
    capacity: float | None
    downwind: bool
    side: Side
    within_reach: bool
    """Whether the cloud may come to it in another wind."""


@dataclass(frozen=True, eq=False)
class Shelters:
    layers: Sequence[Places]
    within_km: float
    """How far beyond the zones' reach one may be."""
    weather: SiteWeather

    def outside(
        self, accident: Accident, whole: shapely.Geometry, protection: Protection
    ) -> tuple[list[Shelter], float]:
        """List those outside the zones and near enough, the safest first, and add up their places."""
        rows, any_near = [], False
        for layer in self.layers:
            lon, lat = _points(layer)
            x, y = turn(*accident.frame.from_lonlat(lon, lat), self.weather.downwind_deg)
            near = np.flatnonzero(np.hypot(x, y) <= self._farthest_m(accident))
            any_near |= bool(len(near))
            for index in np.setdiff1d(near, layer.touching(whole)):
                distance = math.hypot(x[index], y[index])
                side_deg = protection.side_of(x[index], y[index])
                rows.append(
                    Shelter(
                        name=layer.names[index],
                        location=(float(lon[index]), float(lat[index])),
                        distance_m=distance,
                        capacity=None if layer.numbers is None else known(layer.numbers[index]),
                        downwind=bool(self.weather.wind_speed_m_s and x[index] > abs(y[index])),
                        side=Side(self.weather.downwind_deg + side_deg, protection.is_round),
                        within_reach=distance <= accident.reach_m,
                    )
                )
        rows.sort(key=lambda row: (row.within_reach, row.downwind, row.distance_m))
        places = [row.capacity for row in rows if row.capacity is not None]
        # Layers of some other town say nothing of the places here.
        return rows, sum(places) if places or (any_near and not rows) else math.nan

    def notices(self, accidents: Sequence[Accident]) -> list[Notice]:
        """Name the shelters that are too far for every one of the advised scenarios."""
        notices = []
        for layer in self.layers if accidents else ():
            lon, lat = _points(layer)
            is_far = np.all(
                [
                    np.hypot(*accident.placement.offsets(lon, lat)) > self._farthest_m(accident)
                    for accident in accidents
                ],
                axis=0,
            )
            if names := [layer.names[index] for index in np.flatnonzero(is_far)]:
                notice = warn(
                    "layer_far_away.shelters",
                    Caveat.FAR_LAYER,
                    km=self.within_km,
                    count=len(names),
                    names=first_few(names, 5),
                )
                notices.append(notice.about(layer.file.name))
        return notices

    def _farthest_m(self, accident: Accident) -> float:
        return accident.reach_m + 1000 * self.within_km


def _points(layer: Places) -> FloatArray:
    """Return a row of longitudes and a row of latitudes."""
    return np.asarray(shapely.get_coordinates(shapely.point_on_surface(layer.shapes)).T)
