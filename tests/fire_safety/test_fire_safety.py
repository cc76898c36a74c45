"""Verdicts, categories and domino effects."""

import math

import numpy as np
import pytest
import shapely

import hazmap
from tests.helpers import EVEN_ROSE, at, codes, lethal, receptors, source, study, write_raster, write_vector

# Order 533: R = 1.2 × 7.8 (m/(ρ C))^0.33, for a tonne of propane at 20 °C.
FLASH_M = 1.2 * 7.8 * (1000 / (44.096 / 22.413 / 1.0734) / 1.7) ** 0.33


def flash(frequency, mass_kg=1000, **keys):
    return {"model": "flash_fire", "fuel": "propane", "mass_kg": mass_kg, "frequency_per_year": frequency, **keys}


def verdicts(result):
    return {(row["kind"], row["subject"]): row for row in result.summary["fire_safety"]["verdicts"]}


def square(west, south, east, north):
    return [at(west, south), at(east, south), at(east, north), at(west, north)]


@pytest.mark.parametrize(
    ("frequency", "verdict"), [(1e-6, "met"), (1.1e-6, "relaxed"), (1e-4, "relaxed"), (2e-4, "exceeded")]
)
def test_potential_risk_against_its_two_limits(tmp_path, frequency, verdict):
    result = study(tmp_path, flash(frequency), lethal(id="not_a_fire"), receptors=receptors(p=(10, 0)))
    assert verdicts(result)["potential", "p"]["verdict"] == verdict


def test_staff_carry_each_places_risk_for_their_share_of_time(tmp_path):
    keys = {
        "areas": [{"id": "yard", "outline": square(0, 0, 100, 100)}],
        "receptors": receptors(office=(5, 0)),
        "staff": [{"id": "operator", "presence": {"yard": 0.2, "office": 0.05}}],
    }
    row = verdicts(study(tmp_path, flash(1e-5), flash(3e-5, 1, id="small"), **keys))["staff", "operator"]
    wide, narrow = (0.05 + 0.2 * math.pi * radius**2 / 4 / 100**2 for radius in (FLASH_M, FLASH_M / 1000**0.33))
    assert [(c["scenario"], c["risk_per_year"]) for c in row["contributors"]] == [
        ("small", pytest.approx(3e-5 * narrow, rel=0.02)),
        ("a", pytest.approx(1e-5 * wide, rel=0.02)),
    ]
    assert row["verdict"] == "relaxed"


@pytest.mark.parametrize("kind", ["houses", "raster"])
def test_neighbours_are_judged_at_the_most_exposed_home(tmp_path, kind):
    if kind == "houses":
        corners = [shapely.box(x, y, x + 9, y + 9) for x in (-900, 900) for y in (-900, 900)]
        layer = write_vector(tmp_path / "p.gpkg", [shapely.box(-50, 0, -40, 10), *corners], n=[12, 1, 1, 1, 1])
    else:
        values = np.zeros((200, 200))
        values[99, 95] = 12
        layer = write_raster(tmp_path / "p.tif", values, cell=10)
    found = verdicts(study(tmp_path, flash(2e-7), flash(1e-3, 10, id="short"), population=[layer]))
    home, societal = found["neighbours", None], found["societal", None]
    assert (home["risk_per_year"], societal["risk_per_year"]) == pytest.approx((2e-7, 2e-7))
    assert (home["verdict"], societal["verdict"], societal["contributors"][0]["scenario"]) == (
        "relaxed",
        "relaxed",
        "a",
    )
    assert home["location"] == pytest.approx(at(-45, 5), abs=1.2e-4)


def test_an_area_off_the_site_is_judged_at_its_worst_point(tmp_path):
    areas = [{"id": "village", "outline": square(FLASH_M - 1, -200, 500, 200), "off_site": True}]
    assert verdicts(study(tmp_path, flash(2e-6), areas=areas))["neighbours", "village"]["verdict"] == "exceeded"


def test_neighbours_are_never_passed_where_population_is_unknown(tmp_path):
    small = write_raster(tmp_path / "p.tif", np.zeros((2, 2)), cell=10)
    for population in ([], [small]):
        assert {row["verdict"] for row in verdicts(study(tmp_path, flash(1e-5), population=population)).values()} == {
            "unknown"
        }


def test_a_horizontal_jet_points_any_way_whatever_the_wind(tmp_path):
    jet = {"model": "jet_fire", "rate_kg_s": 1, "phase": "gas", "frequency_per_year": 1e-4}
    result = study(tmp_path, jet, receptors=receptors(upwind=(-10, 0)))
    assert result.summary["receptors"]["upwind"]["risk_per_year"] == pytest.approx(1e-4 * 30 / 360, rel=0.001)
    assert "single_weather" not in codes(result)


def test_a_leaning_flame_reaches_a_point_in_a_quarter_of_the_winds(tmp_path):
    # Zemlyakov and Subachev's bund fire kills 19.76 % downwind; upright it kills nobody there.
    fire = {
        "model": "pool_fire",
        "fuel": "petrol",
        "area_m2": 1000,
        "edition": 404,
        "air_density_kg_m3": 1.15,
        "escape_distance_m": 25,
    }
    keys = {"weather": {"wind_speed_m_s": 13}, "climate": {"rose": EVEN_ROSE}, "receptors": receptors(p=(0, 34.3))}
    result = study(tmp_path, fire | {"frequency_per_year": 1e-4}, **keys)
    assert result.summary["receptors"]["p"]["risk_per_year"] == pytest.approx(1e-4 * 0.1976 / 4, rel=0.02)


def cloud(fuel, mass_kg, frequency=None, **keys):
    return {"model": "cloud_explosion", "fuel": fuel, "mass_kg": mass_kg, "frequency_per_year": frequency, **keys}


def pool(area_m2, **keys):
    return {"model": "pool_fire", "fuel": "diesel", "area_m2": area_m2, "edition": "gost98", **keys}


@pytest.mark.parametrize(
    ("scenarios", "keys", "category", "criterion", "value"),
    [
        # Examples 36 to 39 to SP 12.13130. Example 36's first hole alone kills 96.2 % at 30 m.
        ([cloud("propylene", 1923.5, 4e-5, heat_of_combustion_mj_kg=45.604)], {}, "АН", "wave_risk", 3.848e-5),
        ([cloud("acetone", 338.2)], {}, "АН", "overpressure", 33),
        ([cloud("diesel", 26.374, temperature_c=38)], {}, "БН", "overpressure", 11.2),
        ([cloud("diesel", 26.374, 1.05e-4, temperature_c=38)], {}, "ДН", "none", None),
        ([flash(None)], {}, "АН", "flammable_zone", FLASH_M / 1.2),
        ([pool(300, fuel="petrol", emissive_power_kw_m2=47)], {"diameter_m": 20}, "ВН", "heat_flux", 4.496),
        ([pool(5)], {"hot_process": True}, "ГН", "hot_process", None),
        ([cloud(None, 2000, heat_of_combustion_mj_kg=44)], {}, None, "unknown_contents", None),
    ],
)
def test_category(tmp_path, scenarios, keys, category, criterion, value):
    found = study(tmp_path, sources=[source(*scenarios) | keys]).summary["fire_safety"]["categories"]["source"]
    assert (found["category"], found["criterion"], found["value"]) == (
        category,
        criterion,
        value and pytest.approx(value, rel=0.01),
    )


def test_domino_lists_the_sources_that_a_wave_or_a_lasting_fire_would_damage(tmp_path):
    # Timofeeva's charge gives 185.36 kPa at 100 m and 10.8 kPa at 500 m.
    charge = {
        "model": "stored_explosive",
        "mass_kg": 50_000,
        "heat_of_explosion_kj_kg": 5860,
        "frequency_per_year": 1e-5,
    }
    ball = {"id": "ball", "model": "fireball", "mass_kg": 100_000}
    near = source(ball, id="near", location=at(0, 105)) | {"diameter_m": 10}
    far = source(pool(1000, id="fire", edition="404", fuel="petrol"), id="far", location=at(-500, 0))
    upwind = source(lethal(5, id="c"), id="upwind", location=at(-535, 0))
    rows = study(tmp_path, sources=[source(charge), near, far, upwind], weather={"wind_speed_m_s": 13}).summary[
        "domino"
    ]
    assert [(row["source"], row["target"], row["frequency_per_year"]) for row in rows] == [
        ("source", "near", 1e-5),
        ("far", "upwind", None),
    ]
    assert rows[0]["value"] == pytest.approx(185.36, rel=0.001)


@pytest.mark.parametrize(
    ("presence", "words"), [({"p": 0.6, "q": 0.6}, "sum to 1.2"), ({"nowhere": 0.1}, "No area or receptor")]
)
def test_impossible_presence(tmp_path, presence, words):
    with pytest.raises(hazmap.InputError, match=words):
        study(tmp_path, flash(1e-5), receptors=receptors(p=(0, 0), q=(1, 1)), staff=[{"id": "w", "presence": presence}])


@pytest.mark.parametrize(
    ("rated", "drawn", "near", "far"),
    [(1e-9, None, "unknown", "met"), (1e-9, 0, "met", "met"), (1e-3, None, "exceeded", "met")],
)
def test_no_limit_is_passed_within_reach_of_a_fire_with_no_frequency(tmp_path, rated, drawn, near, far):
    values = np.zeros((200, 200))
    values[99, 95] = 12
    keys = {
        "population": [write_raster(tmp_path / "p.tif", values, cell=10)],
        "receptors": receptors(near=(FLASH_M - 2, 0), far=(FLASH_M + 2, 0)),
        "areas": [{"id": "yard", "outline": square(0, 0, 50, 50)}, {"id": "field", "outline": square(99, 0, 150, 50)}],
        "staff": [{"id": "in", "presence": {"yard": 0.5, "far": 0.1}}, {"id": "out", "presence": {"field": 0.5}}],
    }
    found = verdicts(study(tmp_path, flash(rated), flash(drawn, id="drawn"), **keys))
    outside = {"far", "field", "out"}
    assert len(found) == 8
    assert {key: row["verdict"] for key, row in found.items()} == {
        key: far if key[1] in outside else near for key in found
    }
