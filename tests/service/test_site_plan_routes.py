import io

import pytest
from PIL import Image

from tests.geo.test_coordinates import apart_m, grid, in_world
from tests.site_plans.test_site_plans import POINTS, scan

pytestmark = pytest.mark.slow


def test_placing_a_plan(client, workspace):
    scan().save(workspace.root / "a.png")
    assert Image.open(io.BytesIO(client.get("/api/site-plans/picture?path=a.png").content)).size == (200, 100)
    waiting = client.post("/api/site-plans/fit", json={"grid": None, "plan": {"path": "a.png"}}).json()
    assert (waiting["corners"], waiting["problem"]["code"]) == (None, "site_plan_unplaced")
    assert waiting["to_pixel"] == [200, 0, 0, 0, 100, 0]
    fit = client.post("/api/site-plans/fit", json={"plan": {"path": "a.png", "control_points": POINTS}}).json()
    assert (
        max(apart_m(corner, point["location"]) for corner, point in zip(fit["corners"], POINTS[:3], strict=True)) < 0.01
    )
    assert (fit["pixel_m"], fit["north_deg"], fit["rms_m"]) == pytest.approx((2, 0, 0), abs=0.001)


def test_names_and_grids(client):
    titles = {row["name"]: row["title"] for row in client.get("/api/crs").json()}
    assert "Вологодская" in titles["МСК-35 зона 2"]
    asked = {"from_crs": "grid", "to_crs": "EPSG:4326", "points": [[0, 0]], "grid": grid()}
    answer = client.post("/api/coordinates", json=asked).json()
    assert apart_m(answer["points"][0], in_world(0, 0)) < 0.01
    assert answer["grid"]["rms_m"] < 0.01
