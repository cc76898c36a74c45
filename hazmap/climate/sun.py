"""The sun's height, by the leading terms of Meeus's formulas."""

import numpy as np

from hazmap.arrays import FloatArray

J2000 = np.datetime64("2000-01-01T12:00")


def sun_height_deg(days: FloatArray, lon: float, lat: float) -> FloatArray:
    """Return the height of the sun's centre, without refraction, at UTC days since `J2000`.

    >>> round(float(sun_height_deg(np.array(171.5), 0, 90)), 1)  # The pole at the June solstice.
    23.4
    """
    centuries = days / 36525
    anomaly = np.radians(357.5291 + 35999.0503 * centuries)
    centre = 1.9146 * np.sin(anomaly) + 0.019993 * np.sin(2 * anomaly)
    longitude = np.radians(280.46645 + 36000.76983 * centuries + centre)
    tilt = np.radians(23 + 26 / 60 + (21.448 - 46.815 * centuries) / 3600)
    declination = np.arcsin(np.sin(tilt) * np.sin(longitude))
    ascension = np.arctan2(np.cos(tilt) * np.sin(longitude), np.cos(longitude))
    hour_angle = np.radians(280.46061837 + 360.98564736629 * days + lon) - ascension
    north = np.radians(lat)
    sine = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
    return np.asarray(np.degrees(np.arcsin(np.clip(sine, -1, 1))), dtype=np.float64)
