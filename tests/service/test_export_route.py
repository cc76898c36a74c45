"""A finished job's exports."""

import io
import json
import math
import zipfile
from urllib.parse import unquote

import geopandas as gpd
import pytest

from tests.helpers import HOME, lethal, site_data
from tests.service.serving import create, ended, refused, save

pytestmark = pytest.mark.slow


def test_a_result_is_exported_as_it_was_studied(client, workspace):
    site = create(client, site_data(lethal(), name="Склад", population=[{"path": "even.tif"}]))
    job = ended(client, client.post(f"/api/sites/{site}/jobs").json())
    moved = site_data()
    moved["sources"][0]["location"] = [30, 50]
    save(client, site, 1, moved)
    (workspace.root / "even.tif").unlink()
    address = f"/api/results/{job['id']}/export"

    packed = client.get(address, params={"format": "shp", "crs": "EPSG:28407"})
    assert "hazmap_zones.cpg" in zipfile.ZipFile(io.BytesIO(packed.content)).namelist()
    zones, sources = (
        gpd.read_file(io.BytesIO(packed.content), layer=f"hazmap_{name}") for name in ("zones", "sources")
    )
    assert (zones.crs.to_epsg(), zones.people[0]) == (28407, pytest.approx(1000 * math.pi, rel=2e-3))
    assert sources.to_crs(4326).geometry[0].coords[0] == pytest.approx(HOME, abs=1e-7)

    drawing = client.get(address, params={"format": "dxf", "crs": "", "lang": "en"})
    assert unquote(drawing.headers["content-disposition"]).endswith("Склад r1.dxf")
    assert "UTM zone 37N" in json.loads(unquote(drawing.headers["hazmap-warnings"]))[0]
    assert refused(client.get(address, params={"format": "kmz", "crs": "EPSG:28407"})) == (422, "wgs84_only")
    assert refused(client.get("/api/results/none/export?format=kmz")) == (404, "not_found")
