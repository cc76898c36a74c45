"""No cache answers from a file that has changed, even where its size and its date have not."""

import os
from contextlib import contextmanager

import geopandas as gpd
import pytest
import shapely
from pyproj import CRS

import hazmap
from hazmap.exposure.layer_cache import LayerCache
from hazmap.frequency.reliability.reading import read_log
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import Folder
from hazmap.inputs.listings import listing_once
from hazmap.site.records import FailureLog
from hazmap.study.live import draw
from tests.helpers import at, fixed, local_crs, site_data, write_raster, write_site, write_vector

SQUARE = gpd.GeoSeries([shapely.box(-500, -500, 500, 500)], crs=local_crs())
HOUSE = shapely.box(10, 10, 30, 30)


@contextmanager
def disguised(path):
    """Let a file be rewritten at the same size, and put its date back, as `cp -p` and unpacking do."""
    before = path.stat()
    yield
    assert path.stat().st_size == before.st_size
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def replace_bytes(path, old, new):
    content = path.read_bytes()
    assert old in content
    with disguised(path):
        path.write_bytes(content.replace(old, new))


def wkt(east_m=0):
    return CRS(f"{local_crs()} +x_0={east_m}").to_wkt("WKT1_ESRI")


def write_grid(path, people):
    path.write_text(f"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 100\n{people} {people}\n")


@pytest.fixture(params=["library", "editor"])
def counter(request, tmp_path):
    """Open a layer once, and return what counts the people near home on it."""

    def opened(path, **keys):
        if request.param == "library":
            population = hazmap.open_population(tmp_path / path, **keys)
            return lambda: population.count(SQUARE)[0]
        site = hazmap.load_site(write_site(tmp_path, site_data(fixed(700), population=[{"path": path, **keys}])))
        cache = LayerCache()
        return lambda: draw(site, cache, "en").zones["people"].astype(float)[0]

    return opened


pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_raster_is_rewritten(tmp_path, counter):
    count = counter(**write_raster(tmp_path / "p.tif", [[1, 1], [1, 1]]))
    assert count() == pytest.approx(4)
    with disguised(tmp_path / "p.tif"):
        write_raster(tmp_path / "p.tif", [[2, 2], [2, 2]])
    assert count() == pytest.approx(8)


def test_a_rasters_sidecar_comes_changes_and_goes(tmp_path, counter):
    count, sidecar = counter(**write_raster(tmp_path / "p.tif", [[1, 2], [4, 8]])), tmp_path / "p.tif.aux.xml"
    assert count() == pytest.approx(15)
    sidecar.write_text('<PAMDataset><PAMRasterBand band="1"><NoDataValue>8</NoDataValue></PAMRasterBand></PAMDataset>')
    assert count() == pytest.approx(7)
    replace_bytes(sidecar, b">8<", b">4<")
    assert count() == pytest.approx(11)
    sidecar.unlink()
    assert count() == pytest.approx(15)


def test_a_converted_grid_is_rewritten_and_then_moved_by_its_prj(tmp_path, counter):
    write_grid(tmp_path / "p.asc", 1)
    (tmp_path / "p.prj").write_text(wkt())
    count = counter("p.asc")
    assert count() == pytest.approx(2)
    with disguised(tmp_path / "p.asc"):
        write_grid(tmp_path / "p.asc", 3)
    assert count() == pytest.approx(6)
    (tmp_path / "p.prj").write_text(wkt(east_m=9000))
    assert count() == pytest.approx(float("nan"), nan_ok=True)


def test_only_a_shapefiles_table_is_rewritten(tmp_path, counter):
    count = counter(**write_vector(tmp_path / "p.shp", [HOUSE], people=[123]))
    assert count() == pytest.approx(123)
    replace_bytes(tmp_path / "p.dbf", b"123", b"456")
    assert count() == pytest.approx(456)


def test_a_table_is_rewritten_and_then_removed(tmp_path, counter):
    (tmp_path / "p.csv").write_text("lon,lat,people\n{:.5f},{:.5f},777\n".format(*at(0, 0)))
    count = counter("p.csv", field="people")
    assert count() == pytest.approx(777)
    replace_bytes(tmp_path / "p.csv", b"777", b"555")
    assert count() == pytest.approx(555)
    (tmp_path / "p.csv").unlink()
    with pytest.raises(InputError, match=r"p\.csv"):
        count()


def test_districts_and_facilities_are_renamed(tmp_path):
    write_vector(tmp_path / "d.shp", SQUARE, name=["North"])
    write_vector(tmp_path / "f.shp", [HOUSE], name=["School"])
    layers = {
        "population": [write_vector(tmp_path / "p.gpkg", [HOUSE], people=[5])],
        "districts": {"path": "d.shp", "name_field": "name"},
        "facilities": [{"path": "f.shp", "name_field": "name"}],
    }
    site, cache = hazmap.load_site(write_site(tmp_path, site_data(fixed(100), **layers))), LayerCache()

    def names():
        scenario = draw(site, cache, "en").scenarios["a"]
        return list(scenario["districts"]), [row["name"] for row in scenario["facilities"]]

    assert names() == (["North"], ["School"])
    replace_bytes(tmp_path / "d.dbf", b"North", b"South")
    replace_bytes(tmp_path / "f.dbf", b"School", b"Clinic")
    assert names() == (["South"], ["Clinic"])


def test_an_imported_zone_is_redrawn_though_its_scenario_is_the_same(tmp_path):
    write_vector(tmp_path / "z.shp", [shapely.box(0, 0, 100, 100)], name=["cloud"])
    scenario = {"model": "imported", "path": "z.shp", "name_field": "name"}
    site, cache = hazmap.load_site(write_site(tmp_path, site_data(scenario))), LayerCache()
    assert draw(site, cache, "en").zones["area_m2"][0] == pytest.approx(10_000, rel=1e-3)
    with disguised(tmp_path / "z.shp"):
        write_vector(tmp_path / "z.shp", [shapely.box(0, 0, 200, 100)], name=["cloud"])
    assert draw(site, cache, "en").zones["area_m2"][0] == pytest.approx(20_000, rel=1e-3)


def test_a_failure_log_is_rewritten(tmp_path):
    (tmp_path / "log.csv").write_text("Time h\n100\n200\n")
    log = FailureLog(id="pumps", table={"path": "log.csv", "time_field": "Time h"}, fit=False)
    assert read_log(log, Folder(tmp_path)).total_h == 300
    replace_bytes(tmp_path / "log.csv", b"200", b"900")
    assert read_log(log, Folder(tmp_path)).total_h == 1000


def test_a_kept_checksum_follows_its_file(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"abd")
    file, cache = Folder(tmp_path).open("a.csv"), LayerCache()
    cache.checksums(file)
    replace_bytes(file.path, b"abd", b"abc")
    # The first example of FIPS 180-2.
    assert cache.checksums(file) == {file.path: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}


def test_a_journal_counts_only_while_it_holds_changes(tmp_path):
    write_vector(tmp_path / "a.gpkg", [HOUSE], people=[1])
    file, journal = Folder(tmp_path).open("a.gpkg"), tmp_path / "a.gpkg-wal"
    alone = file.signature()
    journal.touch()
    with listing_once():
        assert file.signature() == alone
        journal.write_bytes(b"a change")
        assert file.signature() != alone
        # Another reader closes the file, after this one has listed the folder.
        journal.unlink()
        assert file.signature() == alone
        assert list(LayerCache().checksums(file)) == [file.path]
