"""Risk against closed forms and a brute-force sum over directions."""

import math

import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Transformer
from scipy.integrate import quad
from scipy.stats import norm

import hazmap
from tests.helpers import (
    EVEN_ROSE,
    area_m2,
    at,
    codes,
    even_raster,
    fixed,
    isoline,
    lethal,
    point,
    receptors,
    source,
    study,
    write_raster,
    write_vector,
)

ROSE = {"N": 8, "NE": 7, "E": 10, "SE": 10, "S": 10, "SW": 15, "W": 40, "NW": 0}
ELLIPSE = {"model": "fixed", "length_m": 2000, "width_m": 500, "lethality": 0.5, "frequency_per_year": 1e-4}
BLAST = {"model": "stored_explosive", "mass_kg": 1000, "heat_of_explosion_kj_kg": 4520, "frequency_per_year": 1e-2}


def risks(result):
    return {name: entry["risk_per_year"] for name, entry in result.summary["receptors"].items()}


def ellipse_by_direction(east, north, directions=7200):
    """Whether each point is in ELLIPSE for each wind, and that wind's chance under ROSE."""
    towards = (np.arange(directions) + 0.5) * 360 / directions
    chance = np.array(list(ROSE.values()))[np.round((towards + 180) / 45).astype(int) % 8]
    sin, cos = np.sin(np.radians(towards))[:, None], np.cos(np.radians(towards))[:, None]
    x, y = east * sin + north * cos, east * cos - north * sin
    return ((x - 1000) / 1000) ** 2 + (y / 250) ** 2 <= 1, chance / chance.sum()


def blast_lethality(distance):
    z = distance / 10
    pressure, impulse = 1000 * (95 / z + 390 / z**2 + 1300 / z**3), 40_000 / distance
    return norm.cdf(-0.26 * math.log((17_500 / pressure) ** 8.4 + (290 / impulse) ** 9.3))


def test_a_sector_takes_the_share_of_winds_that_reach_the_point(tmp_path):
    between = 500 * math.sin(math.radians(67.5)), 500 * math.cos(math.radians(67.5))
    points = receptors(
        east=(500, 0), between=between, west=(-999, 0), south_east=(400, -400), beyond=(1001, 0), here=(0, 0)
    )
    result = study(tmp_path, lethal(angle_deg=45), climate={"rose": ROSE}, receptors=points)
    expected = {"east": 4e-5, "between": 2.75e-5, "west": 1e-5, "south_east": 0, "beyond": 0, "here": 1e-4}
    assert risks(result) == pytest.approx(expected, rel=1e-6, abs=1e-13)
    assert result.summary["climate"]["rose"] == pytest.approx(
        {point: share / 100 for point, share in ROSE.items()} | {"calm": 0}
    )


def test_sixteen_points_in_russian(tmp_path):
    names = ["С", "ССВ", "СВ", "ВСВ", "В", "ВЮВ", "ЮВ", "ЮЮВ", "Ю", "ЮЮЗ", "ЮЗ", "ЗЮЗ", "З", "ЗСЗ", "СЗ", "ССЗ"]
    rose = dict.fromkeys(names, 0) | {"ССВ": 3, "штиль": 1}
    downwind = 500 * math.sin(math.radians(202.5)), 500 * math.cos(math.radians(202.5))
    result = study(
        tmp_path, lethal(angle_deg=9), climate={"rose": rose}, receptors=receptors(hit=downwind, missed=(0, 500))
    )
    in_calm = 0.25 * 9 / 360
    assert risks(result) == pytest.approx({"hit": 1e-4 * (0.75 * 9 / 22.5 + in_calm), "missed": 1e-4 * in_calm})


def test_calm_is_a_class_of_its_own(tmp_path):
    # 1 t of chlorine gas under inversion reaches 4.75 km in calm air, and 2.17 km at 3 m/s.
    gas = {
        "model": "toxic_rd52",
        "substance": "chlorine",
        "phase": "gas",
        "mass_t": 1,
        "hours": 1,
        "frequency_per_year": 1e-4,
    }
    keys = {"weather": {"stability": "inversion"}, "receptors": receptors(upwind=(-3000, 0))}
    a, b = 2375, 0.081 * 4750**2 / (math.pi * 2375)
    angles = np.linspace(-np.pi, np.pi, 2_000_000)
    covered = np.mean(((3000 * np.cos(angles) - a) / a) ** 2 + (3000 * np.sin(angles) / b) ** 2 <= 1)
    with_rose = study(tmp_path, gas, climate={"rose": ROSE | {"calm": 25}}, **keys)
    assert risks(with_rose)["upwind"] == pytest.approx(1e-4 * 0.2 * 0.35 * covered, rel=0.001)
    keys["weather"]["wind_speed_m_s"] = 0
    assert risks(study(tmp_path, gas, **keys))["upwind"] == pytest.approx(1e-4 * 0.35 * covered, rel=0.001)


def test_classes_share_the_time_that_is_not_calm(tmp_path):
    gas = {"model": "toxic_rd52", "substance": "chlorine", "phase": "gas", "mass_t": 1, "frequency_per_year": 1e-4}
    kinds = [{"wind_speed_m_s": 1, "stability": "inversion"}, {"wind_speed_m_s": 5, "stability": "isothermy"}]
    keys = {"receptors": receptors(p=(500, 100))}
    alone = [risks(study(tmp_path, gas, weather=kind, climate={"rose": ROSE}, **keys))["p"] for kind in kinds]
    classes = [kinds[0] | {"share": 30}, kinds[1] | {"share": 10}]
    mixed = risks(study(tmp_path, gas, climate={"rose": ROSE, "classes": classes}, **keys))["p"]
    assert mixed == pytest.approx(0.75 * alone[0] + 0.25 * alone[1])


@pytest.mark.slow
def test_the_raster_equals_a_direct_sum(tmp_path):
    hazmap.write_outputs(study(tmp_path, ELLIPSE, climate={"rose": ROSE}), tmp_path / "out")
    with rasterio.open(tmp_path / "out/risk.tif") as dataset:
        rows, columns = np.random.default_rng(0).integers(0, min(dataset.shape), (2, 1500))
        found = dataset.read(1)[rows, columns]
        to_home = Transformer.from_crs(dataset.crs, "+proj=aeqd +lon_0=39.88 +lat_0=59.21 +datum=WGS84", always_xy=True)
        east, north = map(np.array, to_home.transform(*dataset.xy(rows, columns)))
    inside, chance = ellipse_by_direction(east, north)
    expected = 0.5e-4 * chance @ inside
    assert np.isclose(found, expected, rtol=0.02, atol=1e-8).mean() > 0.995
    assert found[np.hypot(east, north) > 2001].max() == 0


def test_isolines_of_a_probit_lie_where_the_formula_says(tmp_path):
    result = study(tmp_path, BLAST, population=[even_raster(tmp_path)])
    for line in result.isolines.itertuples():
        radius = math.sqrt(area_m2(line.geometry) / math.pi)
        assert 1e-2 * blast_lethality(radius) == pytest.approx(line.level_per_year, rel=0.02)
    deaths = quad(lambda r: blast_lethality(r) * 2 * math.pi * r / 1000, 0.01, 2000, points=[30, 100])[0]
    scenario = result.summary["scenarios"]["a"]
    assert len(result.isolines) == 6
    assert (scenario["deaths"], scenario["collective_per_year"]) == pytest.approx((deaths, 1e-2 * deaths), rel=0.002)


@pytest.mark.parametrize("scenario", [ELLIPSE, lethal(angle_deg=20, lethality=0.5)])
def test_in_a_steady_wind_the_isoline_is_the_zone(tmp_path, scenario):
    result = study(tmp_path, scenario, weather={"wind_from_deg": 17})
    shape = result.zones.geometry[0]
    assert result.isolines["level_per_year"].tolist() == [1e-5, 1e-6, 1e-7, 1e-8]
    assert all(area.symmetric_difference(shape).area < 0.002 * shape.area for area in result.isolines.geometry)
    assert "single_weather" in codes(result)


def test_a_plateau_at_a_level_is_inside_and_round_off_is_not(tmp_path):
    rose = dict.fromkeys(ROSE, 0) | {"W": 1}
    result = study(
        tmp_path,
        lethal(angle_deg=180, frequency=1e-3),
        lethal(id="b", angle_deg=45, frequency=50),
        climate={"rose": rose},
    )
    assert isoline(result, 1e-3).geometry.contains(point(300, 600))
    assert area_m2(isoline(result, 1e-8).geometry) == pytest.approx(math.pi * 1e6 * 225 / 360, rel=0.005)


def test_a_small_source_keeps_its_isolines_beside_a_large_one(tmp_path):
    small = source(lethal(20, 2e-3, id="small"), id="small", location=at(7013, 3047))
    result = study(tmp_path, sources=[source(lethal(20_000, 2e-7)), small])
    assert area_m2(isoline(result, 1e-3).geometry) == pytest.approx(math.pi * 400, rel=0.002)
    assert area_m2(isoline(result, 1e-7).geometry) == pytest.approx(math.pi * 4e8, rel=0.002)


def test_a_ring_of_sources_leaves_a_hole_and_their_overlaps_are_islands(tmp_path):
    places = [at(1000 * math.sin(n * math.pi / 4), 1000 * math.cos(n * math.pi / 4)) for n in range(8)]
    sources = [source(lethal(500, 6e-6, id=str(n)), id=str(n), location=place) for n, place in enumerate(places)]
    result = study(tmp_path, sources=sources, population=[even_raster(tmp_path)])
    gap = 2000 * math.sin(math.pi / 8)
    lens = 2 * 500**2 * math.acos(gap / 1000) - gap / 2 * math.sqrt(1000**2 - gap**2)
    assert len(isoline(result, 1e-6).geometry.interiors) == 1
    assert isoline(result, 1e-6).people == pytest.approx(8 * (math.pi * 500**2 - lens) / 1000, rel=0.002)
    assert [area_m2(part) for part in isoline(result, 1e-5).geometry.geoms] == pytest.approx([lens] * 8, rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["points", "polygons", "raster"])
def test_deaths_by_direction_equal_a_direct_sum(tmp_path, kind):
    corners = np.array([(600, 0), (-300, 1200), (0, -100), (1300, -700)])
    counts = [500, 300, 20, 900]
    if kind == "raster":
        values = np.zeros((60, 60))
        values[29 - corners[:, 1] // 100, 30 + corners[:, 0] // 100] = counts
        layer = write_raster(tmp_path / "p.tif", values)
    else:
        shapes = shapely.points(corners) if kind == "points" else shapely.box(*corners.T, *(corners + 100).T)
        layer = write_vector(tmp_path / "p.gpkg", shapes, n=counts)
    within = np.zeros((1, 2)) if kind == "points" else (np.mgrid[:25, :25].reshape(2, -1).T + 0.5) * 4
    inside, chance = ellipse_by_direction(*(corners[:, None] + within).reshape(-1, 2).T, directions=3600)
    deaths = 0.5 * inside @ np.repeat(counts, len(within)) / len(within)
    risk = study(tmp_path, ELLIPSE, climate={"rose": ROSE}, population=[layer]).summary["risk"]
    assert risk["collective_per_year"] == pytest.approx(1e-4 * chance @ deaths, rel=0.01)
    assert risk["societal_per_year"] == pytest.approx(1e-4 * chance[deaths >= 10 - 1e-9].sum(), rel=0.02)
    often = next(row for row in risk["fn"] if row["deaths"] >= 100)
    assert often["frequency_per_year"] == pytest.approx(1e-4 * chance[deaths >= often["deaths"] - 1e-9].sum(), rel=0.03)


def test_a_polygon_round_the_source_with_a_hole(tmp_path):
    town = shapely.box(-5000, -5000, 5000, 5000) - shapely.box(-100, -100, 100, 100)
    layer = write_vector(tmp_path / "p.gpkg", [town], n=[town.area / 1000])
    risk = study(tmp_path, lethal(angle_deg=90), climate={"rose": EVEN_ROSE}, population=[layer]).summary["risk"]
    assert risk["collective_per_year"] == pytest.approx(1e-4 * (math.pi * 1000 - 40) / 4, rel=1e-4)


def test_scenario_risks_follow_udartseva_and_galtsev(tmp_path):
    # Their first scenario: 8 of the 824 people in the zone die, at 9.27e-5 a year.
    layer = write_vector(tmp_path / "p.gpkg", shapely.points([(300, 0), (100, 400)]), n=[8 / 0.35, 824 - 8 / 0.35])
    receiver = {
        "model": "toxic_rd52",
        "substance": "ammonia",
        "mass_t": 1.703,
        "layer_m": 0.5,
        "frequency_per_year": 9.27e-5,
    }
    result = study(tmp_path, receiver, weather={"wind_speed_m_s": 1, "stability": "inversion"}, population=[layer])
    found = result.summary["scenarios"]["a"]
    expected = {
        "frequency_per_year": 9.27e-5,
        "expected_deaths": 8,
        "mean_individual_risk_per_year": 9.0e-7,
        "collective_per_year": 7.4e-4,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=0.005)
    assert result.summary["risk"]["societal_per_year"] == 0


def test_unknown_lethality_and_missing_frequency_add_nothing_and_warn(tmp_path):
    scenarios = lethal(), lethal(id="radiation", lethality=None), fixed(id="drawn", lethality=1)
    result = study(tmp_path, *scenarios, receptors=receptors(p=(10, 0)))
    assert risks(result) == {"p": 1e-4}
    assert result.summary["receptors"]["p"]["effects"]["radiation"] == {"lethality": None}
    assert [result.summary["risk"][key] for key in ("collective_per_year", "societal_per_year", "fn")] == [None] * 3
    assert {"unknown_lethality", "no_frequency", "no_population"} <= set(codes(result))


def test_a_receptor_at_the_charge_is_finite_and_flagged(tmp_path):
    result = study(tmp_path, BLAST | {"thresholds": [28]}, receptors=receptors(p=(0, 0)))
    assert risks(result) == {"p": pytest.approx(1e-2)}
    assert None not in result.summary["receptors"]["p"]["effects"]["a"].values()
    assert "outside_method_range" in codes(result)
