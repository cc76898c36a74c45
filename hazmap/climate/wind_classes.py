"""The weather over a year (роза ветров): classes of weather, each with the chances of the wind's directions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.geo.polar import ANGLES, STEP
from hazmap.inputs.errors import Place
from hazmap.inputs.files import InputFile
from hazmap.site.schema import Site
from hazmap.site.weather import COMPASS, SiteClimate
from hazmap.text.notices import Notice
from hazmap.weather import Weather

ANY_DIRECTION = np.full(ANGLES, 1 / ANGLES)
# Half a step on, each direction stands for a bin that lies wholly in one point of the rose.
_ROSE_ORIGIN = STEP / 2
_DAY_SHARES = {"day": 1.0, "night": 0.0}


@dataclass(frozen=True, eq=False)
class WindClass:
    weather: Weather
    share: float
    directions: FloatArray
    """The chance that the wind blows towards the climate's `origin + j·STEP`. They add up to 1."""
    place: Place
    """Where the site file describes this weather."""
    day_share: float = 0.5
    """The part of its time that is day."""
    steady: bool = False
    """Whether it always blows towards `origin`."""
    points: tuple[float, ...] | None = None
    """Its own rose, by where the wind comes from; None for calm and for a steady wind."""

    def any_way(self) -> "WindClass":
        return replace(self, directions=ANY_DIRECTION, steady=False)


@dataclass(frozen=True, eq=False)
class Climate:
    classes: tuple[WindClass, ...]
    origin: float
    """The first direction, as a bearing in radians."""
    rose: dict[str, float] | None = None
    archive: InputFile | None = None
    counts: dict[str, int] | None = None
    notices: tuple[Notice, ...] = ()


def climate_of(site: Site) -> Climate:
    if site.climate:
        return _from_archive(site, site.climate) if site.climate.archive else _from_rose(site, site.climate)
    steady = site.weather.wind_speed_m_s > 0
    directions = np.eye(1, ANGLES)[0] if steady else ANY_DIRECTION
    only = WindClass(site.weather.air, 1.0, directions, ("weather",), site.weather.day_share, steady)
    return Climate((only,), float(np.radians(site.weather.downwind_deg)))


def _from_rose(site: Site, typed: SiteClimate) -> Climate:
    weather, total = site.weather.air, sum((typed.rose or {}).values())
    rose = {point: share / total for point, share in (typed.rose or {}).items()}
    windy = 1 - rose["calm"]
    points = tuple(share / windy for point, share in rose.items() if point != "calm") if windy > 1e-12 else None
    directions = rose_directions(points)
    day_share = 0.5 if typed.day_share is None else typed.day_share
    classes = [] if typed.classes else [WindClass(weather, windy, directions, ("weather",), day_share, points=points)]
    for index, entry in enumerate(typed.classes or ()):
        air_temp_c = weather.air_temp_c if entry.air_temp_c is None else entry.air_temp_c
        air = Weather(entry.wind_speed_m_s, air_temp_c, entry.stability, entry.pasquill).at_place_of(weather)
        share = windy * entry.share / sum(other.share for other in typed.classes or ())
        own = (directions, points) if air.wind_speed_m_s else (ANY_DIRECTION, None)
        by_day = _DAY_SHARES.get(entry.period or "", day_share)
        classes.append(WindClass(air, share, own[0], ("climate", "classes", index), by_day, points=own[1]))
    classes.append(
        WindClass(replace(weather, wind_speed_m_s=0.0), rose["calm"], ANY_DIRECTION, ("weather",), day_share)
    )
    return Climate(tuple(entry for entry in classes if entry.share > 1e-12), _ROSE_ORIGIN, rose)


def _from_archive(site: Site, typed: SiteClimate) -> Climate:
    # Most sites have no archive, and need not wait for its readers.
    from hazmap.climate.archive import read_climate

    place, home = ("climate", "archive"), site.frame_at(site.sources[0].anchor)
    with site.locating(*place):
        file = site.origin.folder.open(str(typed.archive))
        found = read_climate(file, home.lon, home.lat, site.weather.air_temp_c, typed.utc_offset_h)
    classes = tuple(
        WindClass(
            entry.weather.at_place_of(site.weather.air),
            entry.share,
            rose_directions(entry.points),
            place,
            _DAY_SHARES[entry.period],
            points=entry.points,
        )
        for entry in found.classes
    )
    winds = sum((entry.share * np.array(entry.points) for entry in classes if entry.points), np.zeros(len(COMPASS)))
    calm = sum((entry.share for entry in classes if not entry.points), 0.0)
    rose = dict(zip(COMPASS, winds.tolist(), strict=True)) | {"calm": calm}
    return Climate(classes, _ROSE_ORIGIN, rose, file, found.counts, found.notices)


def rose_directions(points: Sequence[float] | None) -> FloatArray:
    """Spread each point of a rose, clockwise from north, evenly over its sector, and turn it to face downwind.

    >>> towards = rose_directions([1, 0, 0, 0, 0, 0, 0, 0])
    >>> float(np.flatnonzero(towards)[0] * 360 / ANGLES)
    157.5
    """
    if points is None:
        return ANY_DIRECTION
    width = ANGLES // len(points)
    chances: FloatArray = np.repeat(points, width) / (width * sum(points))
    return np.roll(chances, ANGLES // 2 - width // 2)
