"""From a station's archive to the joint table of direction, speed, stability and day or night."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.climate.archive_notices import count_notices, coverage_notices, distance_notices
from hazmap.climate.stability import daylight_at, pasquill_class, rd_stability
from hazmap.climate.sun import J2000
from hazmap.inputs.files import InputFile
from hazmap.layers.weather.reading import read_archive
from hazmap.layers.weather.series import Series, series_of
from hazmap.text.notices import Notice, warn
from hazmap.weather import Pasquill, Stability, Weather

MOST_CLASSES = 40
# No band straddles 2 or 4 m/s, where the table of RD 52.04.253-90 changes. Calm is a band of its own.
_BAND_STARTS_M_S = (1e-9, 2, 3, 4, 6, 9)
_RISING_STABILITY: tuple[Stability, ...] = ("convection", "isothermy", "inversion")
_POINTS = 16
_SECTOR_DEG = 360 / _POINTS


@dataclass(frozen=True)
class ArchiveClass:
    weather: Weather
    period: Literal["day", "night"]
    """Day is while the sun is up."""
    share: float
    points: tuple[float, ...] | None
    """The shares of wind from N, NNE and so on, which add up to 1. None for calm."""


@dataclass(frozen=True)
class ArchiveClimate:
    classes: tuple[ArchiveClass, ...]
    counts: dict[str, int]
    """`rows` is `used` + `missing` + `repeated`. The others are parts of `used`."""
    notices: tuple[Notice, ...]


class _Kind(NamedTuple):
    period: Literal["day", "night"]
    band: int
    stability: Stability
    pasquill: Pasquill


def read_climate(
    file: InputFile, lon: float, lat: float, fallback_temp_c: float, utc_offset_h: float | None = None
) -> ArchiveClimate:
    """Sort an archive's reports into classes. `lon` and `lat` place the sun unless the file locates its station."""
    archive = read_archive(file)
    series = series_of(archive.reports, file.name)
    counts = series.counts | {
        "unknown_cloud": int(np.isnan(series.cloud_oktas).sum()),
        "unknown_temperature": int(np.isnan(series.air_temp_c).sum()),
    }
    notices = [*archive.notices, *count_notices(counts, fallback_temp_c), *coverage_notices(series)]
    if archive.station:
        notices += distance_notices(archive.station, lon, lat)
        lon, lat = archive.station
    if archive.in_utc:
        utc_offset_h = 0
    elif utc_offset_h is None:
        utc_offset_h = round(lon / 15)
        notices.append(warn("archive_time_zone", offset=f"{utc_offset_h:+d}"))
    days = (series.time - J2000) / np.timedelta64(1, "D") - utc_offset_h / 24
    groups = _group(series, days, lon, lat)
    _merge_rare(groups, series.hours)
    points = _point_shares(series.from_deg)
    usual_temp_c = _mean(series.air_temp_c, series.hours, fallback_temp_c)
    classes = (_summarise(kind, groups[kind], series, points, usual_temp_c) for kind in sorted(groups))
    return ArchiveClimate(tuple(classes), counts, tuple(notice.about(file.name) for notice in notices))


def _group(series: Series, days: FloatArray, lon: float, lat: float) -> dict[_Kind, list[int]]:
    groups: dict[_Kind, list[int]] = {}
    reports = zip(series.speed_m_s.tolist(), series.cloud_oktas.tolist(), series.snow.tolist(), strict=True)
    for index, (light, (speed, cloud, snow)) in enumerate(zip(daylight_at(days, lon, lat), reports, strict=True)):
        band = bisect_right(_BAND_STARTS_M_S, speed)
        kind = _Kind(light.period, band, rd_stability(speed, light, cloud, snow), pasquill_class(speed, light, cloud))
        groups.setdefault(kind, []).append(index)
    return groups


def _merge_rare(groups: dict[_Kind, list[int]], hours: FloatArray) -> None:
    """Move classes into more stable ones of their period and speed, the smallest change first."""
    while len(groups) > MOST_CLASSES:
        weights = {kind: hours[members].sum() for kind, members in groups.items()}
        _, source, target = min(
            (weights[source] * steps, source, target)
            for source in groups
            for target in groups
            if (steps := _steps_more_stable(source, target))
        )
        groups[target] += groups.pop(source)


def _steps_more_stable(source: _Kind, target: _Kind) -> int:
    """Return 0 unless the target is a safe stand-in for the source."""
    rd = _RISING_STABILITY.index(target.stability) - _RISING_STABILITY.index(source.stability)
    letters = get_args(Pasquill).index(target.pasquill) - get_args(Pasquill).index(source.pasquill)
    alike = (source.period, source.band) == (target.period, target.band)
    # Three classes of the RD span six of Pasquill's.
    return 2 * rd + letters if alike and min(rd, letters) >= 0 else 0


def _point_shares(from_deg: FloatArray) -> FloatArray:
    """Share each report among the points. A wind with no direction goes to all alike.

    A rounded direction is spread over its step: otherwise N would get three of the 36 tens of degrees, and NNE two.
    """
    seen = np.unique(from_deg[~np.isnan(from_deg)])
    width = next((step for step in (45, 10) if not (seen % step).any() and len(seen) * step >= 270), 1e-3)
    apart = abs((from_deg[:, None] - np.arange(_POINTS) * _SECTOR_DEG + 180) % 360 - 180)
    overlap = np.nan_to_num(np.clip((width + _SECTOR_DEG) / 2 - apart, 0, min(width, _SECTOR_DEG)), nan=1.0)
    return np.asarray(overlap / overlap.sum(1, keepdims=True), dtype=np.float64)


def _summarise(
    kind: _Kind, members: list[int], series: Series, points: FloatArray, usual_temp_c: float
) -> ArchiveClass:
    hours = series.hours[members]
    speed, rose = 0.0, None
    if kind.band:
        # The harmonic mean keeps the mean concentration, which goes as 1/u. Rounding down keeps it in its band.
        harmonic = 1 / np.average(1 / series.speed_m_s[members], weights=hours)
        speed = max(float(np.floor(harmonic * 10 + 1e-9)) / 10, 0.1)
        rose = tuple(np.average(points[members], axis=0, weights=hours).tolist())
    air_temp_c = round(_mean(series.air_temp_c[members], hours, usual_temp_c), 1)
    share = float(hours.sum() / series.hours.sum())
    return ArchiveClass(Weather(speed, air_temp_c, kind.stability, kind.pasquill), kind.period, share, rose)


def _mean(values: FloatArray, hours: FloatArray, otherwise: float) -> float:
    known = ~np.isnan(values)
    return float(np.average(values[known], weights=hours[known]) if known.any() else otherwise)
