"""What the reader of a risk study must know about the archive behind it."""

import numpy as np

from hazmap.geo.frame import GEOD
from hazmap.layers.weather.series import Series
from hazmap.text.notices import Notice, warn

_FAR_KM = 100
# Fewer unknown temperatures than this share cannot move a mean.
_NOTABLE = 0.01
# A month or a quarter of the day is thin when it has less than this much of an even share.
_THIN = 0.5


def count_notices(counts: dict[str, int], fallback_temp_c: float) -> list[Notice]:
    rows, used = counts["rows"], counts["used"]
    notices = {
        "missing": warn("archive_missing_wind", count=counts["missing"], rows=rows),
        "repeated": warn("archive_repeated", count=counts["repeated"], rows=rows),
        "variable": warn("archive_variable_wind", count=counts["variable"], used=used),
        "unknown_cloud": warn("archive_unknown_cloud", count=counts["unknown_cloud"], used=used),
    }
    found = [notice for name, notice in notices.items() if counts[name]]
    if counts["unknown_temperature"] == used:
        found.append(warn("archive_no_temperature.all", temperature=float(fallback_temp_c)))
    elif counts["unknown_temperature"] > _NOTABLE * used:
        found.append(warn("archive_no_temperature.some", count=counts["unknown_temperature"], used=used))
    return found


def coverage_notices(series: Series) -> list[Notice]:
    months = np.bincount(series.time.astype("datetime64[M]").astype(int) % 12, series.hours, 12)
    quarters = np.bincount(series.time.astype("datetime64[h]").astype(int) % 24 // 6, series.hours, 4)
    notices = []
    if thin := (np.flatnonzero(months < _THIN * months.mean()) + 1).tolist():
        notices.append(warn("archive_part_year", months=thin))
    if quarters.min() < _THIN * quarters.mean():
        notices.append(warn("archive_part_day"))
    return notices


def distance_notices(station: tuple[float, float], lon: float, lat: float) -> list[Notice]:
    distance_km = GEOD.inv(*station, lon, lat)[2] / 1000
    return [warn("archive_far_station", distance=round(distance_km))] if distance_km > _FAR_KM else []
