"""A dam break through the editor's routes."""

import pytest

from tests.accidents.test_floods import SIDE_SLOPE, dam, flooded_m2, height, terrain
from tests.helpers import at, site_data

pytestmark = pytest.mark.slow


def test_zones_and_point_answer_for_a_dam(client, tmp_path):
    site = site_data(sources=[dam()], terrain=terrain(tmp_path / "workspace"))
    (feature,) = client.post("/api/zones", json=site).json()["zones"]["features"]
    assert feature["properties"]["area_m2"] == pytest.approx(flooded_m2(10), rel=0.015)
    lon, lat = at(0, 200)
    found = client.post("/api/point", params={"lon": lon, "lat": lat}, json=site).json()
    assert found["effects"]["a"]["depth_m"] == pytest.approx(height(5) - 200 * SIDE_SLOPE, abs=0.1)
