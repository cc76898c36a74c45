"""Dam breaks on a V-shaped valley, whose flood is known in closed form."""

import json
from statistics import NormalDist

import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Transformer
from rasterio.transform import Affine

import hazmap
from hazmap.export.folder import write_outputs
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import InputError
from hazmap.models.dam_break.damage import grades
from hazmap.study.live import draw
from hazmap.study.probe import probe
from tests.helpers import (
    area_m2,
    at,
    codes,
    even_raster,
    footprint,
    isoline,
    lethal,
    local_crs,
    point,
    receptors,
    site_data,
    source,
    study,
    write_raster,
    write_site,
    write_vector,
    zone,
)

pytestmark = pytest.mark.slow

# The river runs east from x = -5000 for 10 km. Table 6.1 gives h = 56/√(51 + L) and V = 18/√(38 + L).
DAM = {"id": "a", "model": "dam_break", "breach": 0.5, "head_m": 20, "slope": 0.001}
RIVER, SIDE_SLOPE, CELL = [(-5000, 0), (5000, 0)], 0.02, 20
EAST, NORTH = np.meshgrid(np.arange(-300, 300) * CELL + CELL / 2, np.arange(75, -76, -1) * CELL * 1.0)


def height(km):
    return 56 / np.sqrt(51 + km)


def flooded_m2(km):
    """The integral of the width, 2h over the side's slope."""
    return 2 / SIDE_SLOPE * 112 * (np.sqrt(51 + km) - np.sqrt(51)) * 1000


def valley(east=EAST, north=NORTH):
    return 100 - 0.001 * east + SIDE_SLOPE * np.abs(north)


def dam(river=RIVER, **keys):
    return {"id": "dam", "route": [at(*vertex) for vertex in river], "scenarios": [DAM | keys]}


def terrain(folder, ground=None, **profile):
    return write_raster(folder / "dem.tif", valley() if ground is None else ground, CELL, **profile)


def flood(folder, ground=None, river=RIVER, scenario=(), **keys):
    return study(folder, sources=[dam(river, **dict(scenario))], terrain=terrain(folder, ground), **keys)


def effects(result, receptor):
    return result.summary["receptors"][receptor]["effects"]["a"]


def messages(result):
    return " ".join(warning["message"] for warning in result.summary["warnings"])


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valley")
    points = receptors(bank=(0, 200), deep=(0, 20), hill=(0, 900), behind=(-5500, 0), beyond=(5500, 0))
    return flood(folder, scenario={"frequency_per_year": 1e-4}, population=[even_raster(folder)], receptors=points)


def test_the_zone_has_the_valleys_width_and_its_people(plain):
    found = zone(plain, "flood")
    # Cells round off the bottom of the V, which lifts the water by some centimetres.
    assert found.area_m2 == pytest.approx(flooded_m2(10), rel=0.015)
    assert area_m2(found.geometry) == pytest.approx(found.area_m2, rel=0.001)
    assert found.people == pytest.approx(flooded_m2(10) / 1000, rel=0.015)
    assert found.reach_m == pytest.approx(10_000, abs=CELL)
    for km in (1, 5, 9):
        shore = height(km) / SIDE_SLOPE
        inside = [found.geometry.contains(point(1000 * km - 5000, y)) for y in (shore - 10, 10 - shore, shore + 10)]
        assert inside == [True, True, False]
    assert {"screening_method", "flood_cut"} <= set(codes(plain))
    assert "doubtful_river" not in codes(plain)


def test_receptors_are_wet_dry_or_unknown(plain):
    depth = height(5) - 200 * SIDE_SLOPE
    bank = effects(plain, "bank")
    assert bank["depth_m"] == pytest.approx(depth, abs=0.1)
    assert bank["arrival_h"] == pytest.approx(0.2)
    share = np.interp(bank["depth_m"] / height(5), [0.4, 0.6], [0.72, 0.96])
    assert bank["flow_speed_m_s"] == pytest.approx(share * 18 / np.sqrt(43), rel=0.001)
    assert effects(plain, "deep")["lethality"] == 1
    assert plain.summary["receptors"]["deep"]["risk_per_year"] == pytest.approx(1e-4)
    assert [effects(plain, "hill")[key] for key in ("depth_m", "lethality", "arrival_h")] == [0, 0, None]
    assert {*effects(plain, "behind").values(), *effects(plain, "beyond").values()} == {None}
    assert "behind, beyond" in messages(plain)


def test_deaths_and_risk_match_a_direct_integral(plain):
    km, across = np.meshgrid(np.arange(0.05, 10, 0.1), np.arange(0.5, 400))
    depth = np.maximum(height(km) - SIDE_SLOPE * across, 1e-30)
    share = np.interp(depth / height(km), [0, 0.1, 0.4, 0.6, 0.8, 1], [0, 0.3, 0.72, 0.96, 1.18, 1.32])
    speed, normal = share * 18 / np.sqrt(38 + km), np.vectorize(NormalDist().cdf)
    curve = np.where(depth >= 2.1, normal((np.log(depth) - 1.46) / 0.28), normal((np.log(depth) - 7.6) / 2.75))
    lethality = np.where((depth * speed >= 7) & (speed >= 2), 1, curve)
    deaths = 2 * 100 * lethality.sum() / 1000
    risk = plain.summary["risk"]
    assert plain.summary["scenarios"]["a"]["deaths"] == pytest.approx(deaths, rel=0.04)
    assert risk["collective_per_year"] == pytest.approx(1e-4 * deaths, rel=0.04)
    assert risk["societal_per_year"] == pytest.approx(1e-4)
    assert plain.collective_risk.values.sum() == pytest.approx(risk["collective_per_year"], rel=1e-4)
    assert isoline(plain, 1e-5).area_m2 == pytest.approx(2 * 100 * (lethality >= 0.1).sum(), rel=0.04)
    assert plain.risk.values.max() == pytest.approx(1e-4)


def test_isochrones_follow_the_table_of_times(plain):
    lines = plain.floods["a"].isochrones.set_index("arrival_h")
    # The front passes 5 km at 0.2 h and 10 km at 0.6 h.
    for hours, km in {0.1: 2.5, 0.25: 5.625, 0.5: 8.75}.items():
        assert lines.people[hours] == pytest.approx(flooded_m2(km) / 1000, rel=0.02)
    assert lines.people_band.sum() == pytest.approx(zone(plain, "flood").people)


def test_files_are_written_and_stale_ones_removed(tmp_path):
    both = dam() | {"scenarios": [DAM | {"id": "../CON: <b>"}, DAM | {"id": "b", "breach": 1}]}
    write_outputs(study(tmp_path, sources=[both], terrain=terrain(tmp_path)), out := tmp_path / "out")
    with rasterio.open(out / "flood_depth.tif") as raster:
        x, y = Transformer.from_crs(4326, raster.crs, always_xy=True).transform(*at(0, 100))
        assert next(raster.sample([(x, y)]))[0] == pytest.approx(height(5) - 2, abs=0.3)
        assert raster.tags()["scenario"] == "../CON: <b>"
    features = json.loads((out / "flood_arrival.geojson").read_bytes())["features"]
    assert {feature["properties"]["depth_file"] for feature in features} == {"flood_depth.tif", "flood_depth_2.tif"}
    (out / "flood_depth_mine.tif").write_bytes(b"")
    write_outputs(study(tmp_path), out)
    assert [path.name for path in out.glob("flood*")] == ["flood_depth_mine.tif"]


def ridge_and_hollow():
    return np.where((np.abs(EAST) < 500) & (np.abs(NORTH - 900) < 200), 90, valley())


def dam_and_reservoir():
    return np.where(EAST < -4950, np.maximum(valley(), 125), valley())


def bridge_and_pit():
    return valley() + 15 * (np.abs(EAST) < 20) - 30 * ((np.abs(EAST - 2000) < 40) & (np.abs(NORTH) < 40))


@pytest.mark.parametrize(
    ("ground", "river"),
    [
        (valley, [(-5000, 180), (5000, 180)]),
        (valley, [(-5000, -600), (5000, -600)]),
        (ridge_and_hollow, RIVER),
        (dam_and_reservoir, RIVER),
        (bridge_and_pit, RIVER),
    ],
)
def test_a_rough_line_and_flaws_in_the_ground_change_little(tmp_path, ground, river):
    assert zone(flood(tmp_path, ground(), river), "flood").area_m2 == pytest.approx(flooded_m2(10), rel=0.02)


def test_distance_runs_round_a_bend(tmp_path):
    bend = [(-5000, 1000), (0, 1000), (0, -1000), (-5000, -1000)]
    line = shapely.LineString(bend)
    cells = shapely.points(EAST, NORTH)
    ground = 100 - 0.001 * shapely.line_locate_point(line, cells) + SIDE_SLOPE * shapely.distance(line, cells)
    result = flood(tmp_path, ground, bend, receptors=receptors(p=(-3000, -1100)))
    assert effects(result, "p")["arrival_h"] == pytest.approx(0.6, rel=0.001)
    assert effects(result, "p")["depth_m"] == pytest.approx(height(10) - 2, abs=0.25)


def test_a_side_valley_behind_a_ridge_fills_from_its_mouth(tmp_path):
    # A ditch, level with the river at its mouth, leaves it at x = 3000 and runs back upstream behind the bank.
    mouth = (np.abs(EAST - 3000) < 60) & (NORTH > 0) & (NORTH < 1100)
    ditch = mouth | ((np.abs(NORTH - 1000) < 100) & (np.abs(EAST) < 3000))
    found = effects(flood(tmp_path, np.where(ditch, 97, valley()), receptors=receptors(p=(-2000, 1000))), "p")
    assert found["depth_m"] == pytest.approx(height(8), abs=0.25)
    assert found["arrival_h"] == pytest.approx(0.44, abs=0.02)


def test_an_arm_of_the_reservoir_is_not_flooded(tmp_path):
    lake = (EAST < -5000) | ((EAST < -4000) & (NORTH > 300) & (NORTH < 900))
    result = flood(tmp_path, np.where(lake, 111, valley()), receptors=receptors(p=(-4500, 700)))
    assert not zone(result, "flood").geometry.contains(point(-4500, 700))
    assert effects(result, "p")["depth_m"] is None
    assert "taken for the reservoir" in messages(result)


def test_a_sheet_as_low_as_the_river_stays_in_the_flood_with_a_warning(tmp_path):
    sheet = (EAST < -5000) | ((EAST < -4000) & (NORTH > 100) & (NORTH < 900))
    result = flood(tmp_path, np.where(sheet, 106, valley()))
    assert zone(result, "flood").geometry.contains(point(-4500, 700))
    assert "If that is the reservoir" in messages(result)


def test_terrain_in_degrees_gives_the_same_zone(tmp_path):
    (west, _), (_, north), step = at(-6000, 0), at(0, 1000), 0.0001
    lon, lat = np.meshgrid(west + (np.arange(700) + 0.5) * 3 * step, north - (np.arange(180) + 0.5) * step)
    ground = valley(*Transformer.from_crs(4326, local_crs(), always_xy=True).transform(lon, lat))
    dem = terrain(tmp_path, ground, crs="EPSG:4326", transform=Affine(3 * step, 0, west, 0, -step, north))
    assert zone(study(tmp_path, sources=[dam()], terrain=dem), "flood").area_m2 == pytest.approx(
        flooded_m2(10), rel=0.015
    )


def test_a_gap_in_the_terrain_is_unknown_and_warned_of(tmp_path):
    ground = np.where((np.abs(EAST) < 300) & (NORTH > 100), np.nan, valley())
    result = flood(tmp_path, ground, receptors=receptors(p=(0, 200)))
    assert (effects(result, "p")["depth_m"], effects(result, "p")["lethality"]) == (None, None)
    assert "a gap in it" in messages(result)


def test_staff_who_work_by_day_die_only_by_day(tmp_path):
    staff = write_vector(tmp_path / "staff.gpkg", [shapely.Point(0, 30)], people=[40])
    layer = staff | {"group": "staff", "present_night_pct": 0}
    risk = flood(tmp_path, scenario={"frequency_per_year": 1e-4}, population=[layer]).summary["risk"]
    assert [row["deaths"] for row in risk["fn"]][-1] in (39, 40)
    assert risk["groups"]["staff"]["societal_per_year"] == pytest.approx(0.5e-4)


def test_without_terrain_there_is_a_wave_but_people_are_unknown(tmp_path):
    keys = {"population": [even_raster(tmp_path)], "receptors": receptors(near=(0, 500), far=(0, 4000))}
    result = study(tmp_path, sources=[dam(frequency_per_year=1e-4)], **keys)
    assert result.zones.empty
    assert (result.summary["scenarios"]["a"]["people"], result.summary["risk"]["collective_per_year"]) == (None, None)
    assert effects(result, "near")["wave_height_m"] == pytest.approx(height(5), rel=1e-4)
    assert (effects(result, "near")["lethality"], effects(result, "far")["wave_height_m"]) == (None, None)
    assert {"no_terrain", "unknown_lethality"} <= set(codes(result))
    write_outputs(result, tmp_path / "out")


def test_the_editor_gets_what_a_run_does(plain):
    cache = LayerCache()
    assert draw(plain.site, cache, "en").scenarios["a"]["people"] == pytest.approx(zone(plain, "flood").people)
    found = probe(plain.site, cache, "en", *at(0, 200))
    assert found["effects"]["a"] == pytest.approx(effects(plain, "bank"))
    assert (found["zones"], found["distance_m"]) == ({"a": "Flood zone"}, {"a": pytest.approx(5000, abs=1)})
    behind = probe(plain.site, cache, "en", *at(-5500, 0))
    assert (behind["risk_per_year"], behind["distance_m"]) == (None, {})


def test_an_event_tree_gives_a_dam_its_frequency(tmp_path):
    tree = {"id": "t", "frequency_per_year": 1e-3, "branches": [{"name": "x", "probability": 1, "scenario": "a"}]}
    result = study(tmp_path, sources=[dam() | {"event_trees": [tree]}])
    assert result.summary["scenarios"]["a"]["frequency_per_year"] == pytest.approx(1e-3)


@pytest.mark.parametrize(
    ("sources", "words"),
    [
        ([dam(head_m=3)], "head_m: The dam-break tables run from 20 to 250"),
        ([dam(slope=0.1)], "slope: The dam-break tables"),
        ([dam(frequency_per_km_year=1e-4)], "Use frequency_per_year"),
        ([source(DAM)], "needs the river"),
        ([dam() | {"scenarios": [DAM, lethal(id="b")]}], "only dam_break"),
        ([dam(RIVER[::-1])], r"sources\[0\].route: By the terrain, the river ends 8 m higher"),
        ([dam([(0, 9000), (900, 9000)])], "no heights along this river"),
    ],
)
def test_bad_input_is_refused(tmp_path, sources, words):
    with pytest.raises(InputError, match=words):
        study(tmp_path, sources=sources, terrain=terrain(tmp_path))


def test_undeclared_nodata_and_trials_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"terrain\.path.*-9999"):
        flood(tmp_path, np.where(EAST > 3000, -9999, valley()))
    keys = {"population": [even_raster(tmp_path)], "monte_carlo": {"trials": 100}}
    site = hazmap.load_site(write_site(tmp_path, site_data(sources=[dam(frequency_per_year=1e-4)], **keys)))
    with pytest.raises(InputError, match="do not cover the dam break a"):
        hazmap.run(site)


def test_doubtful_cells_warn_and_missing_times_are_unknown():
    def warned(**inputs):
        return {notice.message.key for notice in footprint("dam_break", **inputs).worksheet.notices}

    assert "warning.suspect_table_cell.wave" in warned(breach=0.25, head_m=25, slope=5e-4)
    assert "warning.suspect_table_cell.wave" not in warned(breach=0.5, head_m=40, slope=5e-4)
    assert "warning.outside_method_range.dam_input" in warned(breach=0.5, head_m=12, slope=5e-4)
    assert footprint("dam_break", breach=1, head_m=150, slope=1e-3).values["arrival_h_at_40_km"] is None
    assert footprint("dam_break", breach=1, head_m=80, slope=1e-3).values["bank_duration_h_at_5_km"] is None


def test_a_grade_of_damage_takes_both_its_depth_and_its_speed():
    depth, speed = np.array([0.9, 1, 1, 2.5, 3.5, 9]), np.array([9, 0.5, 1, 1, 1.5, 0.4])
    assert grades("timber", depth, speed).tolist() == [0, 1, 2, 3, 4, 0]
