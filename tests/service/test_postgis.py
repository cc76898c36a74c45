"""Layers in PostGIS. The tables are made, and the exports measured, by PostGIS itself."""

import hashlib
import io
import math
import subprocess
import sys
import zipfile

import pytest
import shapely
from typer.testing import CliRunner

import hazmap
from hazmap import InputError
from hazmap.batch.region import run_region
from hazmap.batch.workers import serially
from hazmap.cli import app
from hazmap.inputs.files import Folder
from tests.helpers import at, fixed, lethal, site_data, study, write_site, write_vector, zone
from tests.postgres import PASSWORD, execute
from tests.service.serving import create, ended, refused

HOUSES = {"path": "postgis:town", "layer": "public.houses", "field": "residents"}


def place(east):
    return "ST_SetSRID(ST_MakePoint({}, {}), 4326)".format(*at(east, 0))


@pytest.fixture(scope="module")
def database(postgres):
    postgres.require_postgis()
    execute(url := postgres.new_database(), "CREATE SCHEMA gis; CREATE EXTENSION postgis SCHEMA gis")
    return url


@pytest.fixture
def town(database, monkeypatch):
    """Runs SQL. Within a kilometre live 10 and 20.5 people, and beyond it 400."""
    monkeypatch.setenv("HAZMAP_POSTGIS_TOWN", database)
    url = f"{database}?options=-csearch_path%3Dpublic,gis"
    execute(
        url,
        f"""DROP SCHEMA public CASCADE; CREATE SCHEMA public;
        CREATE TABLE houses (id int PRIMARY KEY, residents numeric, geom geometry);
        INSERT INTO houses SELECT id, n, ST_Transform(p, 32637)
        FROM (VALUES (1, 10, {place(100)}), (2, 20.5, {place(900)}), (3, 400, {place(1100)})) v(id, n, p);
        CREATE VIEW doubled AS SELECT 2 * residents AS residents, ST_Transform(geom, 4326)::geography FROM houses""",
    )
    return lambda statements: execute(url, statements)


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_a_table_is_counted_and_has_the_checksum_of_its_rows(town, tmp_path):
    result = study(tmp_path, population=[HOUSES])
    assert zone(result).people == pytest.approx(30.5)
    digests = sorted(hashlib.sha256(text.encode()).digest() for (text,) in town("SELECT h::text FROM houses h"))
    expected = {"path": "postgis:town/public.houses", "sha256": hashlib.sha256(b"".join(digests)).hexdigest()}
    assert expected in result.summary["inputs"]
    assert PASSWORD not in str(result.summary)


def test_odd_names_and_a_local_system_are_read(town, tmp_path):
    town(
        """INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid, proj4text)
            VALUES (900035, 'EPSG', 900035, '+proj=tmerc +lon_0=39.88 +lat_0=59.21 +datum=WGS84 +units=m');
        CREATE TABLE "Дома; %s --" AS SELECT 7 AS "жители"" %s", 'SRID=900035;POINT(990 0)'::geometry AS "a b" """
    )
    layer = HOUSES | {"layer": "public.Дома; %s --", "field": 'жители" %s'}
    assert zone(study(tmp_path, population=[layer])).people == 7


@pytest.mark.parametrize(("layer", "factor"), [("public.houses", 1), ("public.doubled", 2)])
def test_no_answer_is_stale(town, client, layer, factor):
    keys = HOUSES | {"layer": layer}
    for change, people in [
        ("SELECT 1", 30.5),
        ("UPDATE houses SET residents = 11 WHERE id = 1", 31.5),
        ("DELETE FROM houses WHERE id = 2", 11),
        (f"TRUNCATE houses; INSERT INTO houses VALUES (1, 5, {place(0)})", 5),
    ]:
        town(change)
        zones = client.post("/api/run", json=site_data(population=[keys])).json()["zones"]
        assert zones["features"][0]["properties"]["people"] == pytest.approx(factor * people)
    query = {"layer": layer, "field": "residents"}
    assert client.get("/api/layers/postgis:town", params=query).json()["people"] == factor * 5
    assert client.get("/api/tiles/layer/0/0/0.png", params=keys).status_code == 200


def test_a_signature_follows_the_clock_in_a_view_but_not_other_tables(town, tmp_path):
    town("CREATE VIEW timed AS SELECT now() AS seen, geom FROM houses; CREATE VIEW outer_view AS TABLE timed")
    source = Folder(tmp_path).open("postgis:town")
    timed, houses = source.at_layer("public.outer_view"), source.at_layer("public.houses")
    assert timed.signature() != timed.signature()
    before = houses.signature()
    town("CREATE TABLE other AS TABLE houses")
    assert houses.signature() == before
    town("ALTER TABLE houses RENAME residents TO people")
    assert houses.signature() != before


def when_zones_begin(change):
    return lambda stage, done: done == 0.2 and change()


def test_a_table_may_change_after_its_one_read_but_not_between_two(town, tmp_path):
    digests = sorted(hashlib.sha256(text.encode()).digest() for (text,) in town("SELECT h::text FROM houses h"))
    add_one = when_zones_begin(lambda: town("UPDATE houses SET residents = residents + 1"))
    result = hazmap.run(hazmap.load_site(write_site(tmp_path, site_data(population=[HOUSES]))), progress=add_one)
    assert zone(result).people == pytest.approx(30.5)
    assert result.summary["inputs"][1]["sha256"] == hashlib.sha256(b"".join(digests)).hexdigest()
    shelters = [{"path": "postgis:town", "layer": "public.houses", "name_field": "id"}]
    twice = hazmap.load_site(write_site(tmp_path, site_data(population=[HOUSES], shelters=shelters, plan={})))
    with pytest.raises(InputError, match=r"Changed.*postgis:town/public\.houses"):
        hazmap.run(twice, progress=add_one)


def test_a_batch_is_refused_if_its_table_changes_but_not_if_another_does(town, tmp_path):
    def batch(change, out):
        def progress(stage, done, total):
            if (stage, done) == ("sites", 1):
                town(change)

        return run_region(tmp_path, tmp_path / out, "en", serially, progress)

    write_site(tmp_path, site_data(population=[HOUSES]))
    assert batch("CREATE TABLE other AS TABLE houses", "first")["people"]["zones"] == pytest.approx(30.5)
    with pytest.raises(InputError, match=r"during the batch: postgis:town/public\.houses"):
        batch("UPDATE houses SET residents = 0", "second")


def test_a_job_is_current_until_its_table_changes_and_the_zip_says_what_it_lacks(town, client):
    site = create(client, site_data(population=[HOUSES]))
    job = ended(client, client.post(f"/api/sites/{site}/jobs").json())
    assert (job["state"], job["current"]) == ("done", True)
    town("UPDATE houses SET residents = 0")
    assert client.get(f"/api/jobs/{job['id']}").json()["current"] is False
    packed = zipfile.ZipFile(io.BytesIO(client.get(f"/api/sites/{site}/export").content))
    text = packed.read("site.yaml").decode()
    assert text.startswith("# This ZIP does not hold the tables of postgis:town")
    assert PASSWORD not in text


def test_only_listed_connections_and_tables_with_shapes_are_read(town, database, client):
    town(
        """CREATE FUNCTION emptied() RETURNS int AS 'DELETE FROM public.houses RETURNING 1' LANGUAGE sql;
        CREATE VIEW writing AS SELECT emptied() AS residents, geom FROM houses;
        CREATE SCHEMA hazmap_store; CREATE TABLE hazmap_store.settings AS TABLE houses;
        UPDATE houses SET geom = ST_Transform(geom, 4326) WHERE id = 1"""
    )
    for keys, code in [
        ({"path": database}, "postgres.bad_name"),
        ({"path": f"postgis:{database}"}, "postgres.bad_name"),
        ({"path": "postgis:unlisted"}, "postgres.not_listed"),
        ({"layer": "hazmap_store.settings"}, "no_layer"),
        ({"layer": "public.houses; DROP TABLE houses"}, "no_layer"),
        ({"layer": "public.writing"}, "postgres.failed"),
        ({}, "postgres.mixed_srids"),
    ]:
        answer = client.post("/api/run", json=site_data(population=[HOUSES | keys]))
        assert refused(answer) == (422, code)
        assert PASSWORD not in answer.text
    assert town("SELECT count(*) FROM houses") == [(3,)]


def test_a_database_is_refused_where_a_file_is_needed(town, tmp_path):
    with pytest.raises(InputError, match="Only vector layers"):
        study(tmp_path, climate={"archive": "postgis:town"})


def test_inspect_lists_the_tables_and_describes_one(town):
    assert "public.doubled, public.houses" in command("inspect", "postgis:town").output
    shown = command("inspect", "postgis:town", "--layer", "public.houses", "--field", "residents")
    assert shown.exit_code == 0
    assert all(text in shown.output for text in ("UTM zone 37N", "430.5", "postgis:town"))


def test_an_export_replaces_its_own_rows_all_or_none(town, tmp_path):
    def export(*scenarios, **keys):
        return command("export", write_site(tmp_path, site_data(*scenarios, **keys)), "--postgis", "town")

    def zones():
        return town("SELECT site, people, ST_Area(geom::geography) / pi() FROM hazmap_zones ORDER BY site")

    other = "Склад'; %s --"
    for exported in (export(lethal(500)), export(fixed(200), name=other), export(fixed(), population=[HOUSES])):
        assert exported.exit_code == 0
    expected = [("test", 30.5, pytest.approx(1000**2, rel=1e-3)), (other, None, pytest.approx(200**2, rel=1e-3))]
    assert zones() == expected
    assert town("SELECT count(*) FROM hazmap_isolines") == [(0,)]
    town("ALTER TABLE hazmap_sources ADD CHECK (false) NOT VALID")
    assert "Nothing was changed" in export(fixed(math.pi)).output
    assert zones() == expected


def test_an_export_adds_the_fields_that_an_earlier_releases_table_lacks(town, tmp_path):
    write_vector(tmp_path / "r.gpkg", [shapely.LineString([(-3000, 0), (3000, 0)])], n=[1])
    arguments = "export", write_site(tmp_path, site_data(roads=[{"path": "r.gpkg"}], plan={})), "--postgis", "town"
    assert command(*arguments).exit_code == 0
    town("ALTER TABLE hazmap_closures DROP COLUMN caution")
    assert command(*arguments).exit_code == 0
    assert town("SELECT zone, caution FROM hazmap_closures") == [("fixed", None)] * 2


def test_an_export_leaves_a_users_table_alone(town, tmp_path):
    town("""CREATE SCHEMA "План; %s"; CREATE TABLE "План; %s".hazmap_zones AS SELECT 'test' AS site""")
    arguments = ("export", write_site(tmp_path, site_data()), "--postgis", "town", "--schema")
    assert "not made by hazmap" in command(*arguments, "План; %s").output
    assert town("""TABLE "План; %s".hazmap_zones""") == [("test",)]
    assert command(*arguments, "hazmap_store").exit_code == 2
    assert command(*arguments, "Новый; %s").exit_code == 0
    assert town("""SELECT source FROM "Новый; %s".hazmap_sources""") == [("source",)]


@pytest.mark.slow
def test_the_driver_is_not_imported_until_it_is_needed():
    code = "import sys, hazmap.service.server, hazmap.cli.exporting; sys.exit('psycopg' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
