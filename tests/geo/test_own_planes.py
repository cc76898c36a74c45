"""The ready-made conversions to hazmap's own planes are those that PROJ would find."""

import numpy as np
import pytest
from pyproj import CRS, Transformer

from hazmap.geo.crs import WGS84, convert


@pytest.mark.parametrize("projection", ["laea", "aeqd"])
@pytest.mark.parametrize(("lon", "lat"), [(39.88, 59.21), (-179.99, -17.5), (1e-05, 0.0), (10.0, 89.9)])
def test_there_and_back_as_proj_goes(projection, lon, lat):
    plane = CRS.from_proj4(f"+proj={projection} +lat_0={lat!r} +lon_0={lon!r} +datum=WGS84 +units=m")
    metres = np.random.default_rng(0).uniform(-50_000, 50_000, (2, 100))
    degrees = np.array(Transformer.from_crs(plane, WGS84, always_xy=True).transform(*metres))
    back = np.array(Transformer.from_crs(WGS84, plane, always_xy=True).transform(*degrees))
    assert np.array(convert(*metres, plane, WGS84)) == pytest.approx(degrees, abs=1e-12)
    assert np.array(convert(*degrees, WGS84, plane)) == pytest.approx(back, abs=1e-7)
