"""Distances to boxes of longitude and latitude."""

import numpy as np
from numpy.typing import ArrayLike

from hazmap.arrays import FloatArray
from hazmap.geo.frame import GEOD


def distances_to_boxes(lon: FloatArray, lat: FloatArray, boxes: ArrayLike) -> FloatArray:
    """Return metres, by box and point; infinite from a point that is not on the Earth.

    A box is its west, south, east and north.

    >>> distances_to_boxes(np.array([0.5, 2.0]), np.zeros(2), [[0, -1, 1, 1]]).round().tolist()
    [[0.0, 111319.0]]
    """
    real = np.isfinite(lon) & (np.abs(lat) <= 90)
    lon, lat = np.where(real, lon, 0), np.where(real, lat, 0)
    west, south, east, north = np.asarray(boxes, dtype=np.float64).T[..., None]
    middle = (west + east) / 2
    own = (lon - middle + 180) % 360 - 180 + middle
    ends = np.broadcast_arrays(own, lat, np.clip(own, west, east), np.clip(lat, south, north))
    metres = GEOD.inv(*(end.ravel().tolist() for end in ends))[2]
    return np.where(real, np.reshape(metres, own.shape), np.inf)
