"""No key that is given goes unused in silence.

Each optional key of each part of some small sites is given a new value. The site must then be refused, or give another
summary, as it does with a warning. A key that is added to the schema is tried here without a line of its own.
"""

import copy
import json
from types import NoneType
from typing import Literal, get_args, get_origin

import pytest
import shapely

import hazmap
from hazmap.inputs.spec import Spec
from hazmap.models.registry import MODELS
from hazmap.samples import samples_root
from hazmap.site.scenario import SCENARIOS
from hazmap.site.schema import Site
from tests.frequency.test_event_trees import COMPRESSOR, GROUND, PIPE, PUMP, TANK, VESSEL, item
from tests.helpers import EVEN_ROSE, HOME, at, fixed, lethal, receptors, site_data, source, study, write_vector

# Values for the keys whose type does not suggest one.
VALUES = {
    "thresholds": [6.5],
    "antoine": [5.5, 900, 230],
    "probit": {"a": -8, "b": 1, "n": 2},
    "ground": GROUND,
    "building": {"volume_m3": 500, "air_changes_per_h": 3},
    "toxodoses": {"lethal_mg_min_l": 200},
    "bund": {"area_m2": 30},
    "spill": {"area_m2": 30},
    "location": at(3, 4),
    "cause": "corrosion",
    "countermeasures": "inspection",
    "outcome": "spill",
    "installation": "unit",
    "encoding": "cp866",
    "layer": "other",
    "areas": [{"id": "yard", "outline": [at(0, 0), at(9, 0), at(9, 9)]}],
    "staff": [{"id": "guard", "presence": {"p": 0.2}}],
    "measure": {"name": "wall", "cost_rub": 1, "life_years": 1},
    "prices": {"as_of": "1999"},
    "day_share": 0.2,
    "terrain": {"path": str(samples_root() / "layers/terrain.tif")},
    "roads": [{"path": str(samples_root() / "layers/roads.gpkg")}],
    "buildings": [{"path": str(samples_root() / "layers/houses.gpkg")}],
    "temperature_c": 55,
    "release_temp_c": -30,
    "per_death": {"funeral_rub": 5, "wage_rub_month": 5},
    "per_light_injury": {"claim_rub": 5},
    "per_severe_injury": {"claim_rub": 5},
    "per_building": {"value_rub": 5, "loss_pct": {}},
    "labour": {"income_rub_year": 9, "employed_people": 9, "year_working_days": 200},
    "air_charges": {"rates_rub_t": {}, "penalty_factor": 1, "indexation": 1, "regional_factor": 1},
    "water_damage": {"damage_rub_t": 1, "basin_factor": 1, "limits_mg_l": {}},
    "land_damage": {"damage_rub_ha": 1, "reclamation_factor": 1, "development_factor": 1},
}
# Keys that a formula does read, but only as a limit or a choice that these sites need not reach.
LIMITS = {
    "below_table", "boiling_point_c", "cloud_feed_s", "co2_kg_kg", "critical_temperature_c", "diameter_m",
    "escape_start_min", "flash_point_c", "flow_kg_s", "heat_flux_kw_m2", "hot_process", "ignition_band",
    "leak_duration_s", "nodata", "pool_diameter_m", "shutoff_s", "averaging_s",
}  # fmt: skip


def optional_keys(spec, place=()):
    """Yield the place of each optional key in a loaded site, with its field and its value."""
    for key, field in type(spec).model_fields.items():
        value = getattr(spec, key)
        if not field.is_required() and key not in ("model", "format"):
            yield (*place, key), field, value
        if key in spec.model_fields_set:
            parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, tuple) else ()
            for where, part in (((key,), value), *(((key, name), each) for name, each in parts)):
                if isinstance(part, Spec):
                    yield from optional_keys(part, (*place, *where))


def kinds(annotation):
    """Yield what an annotation is made of, down to its literals' values and its bounds."""
    yield annotation
    yield from getattr(annotation, "metadata", ())
    if get_origin(annotation) not in (tuple, dict):
        for member in get_args(annotation):
            yield from kinds(member) if member is not NoneType else ()


def new_value(key, field, value):
    parts = [*kinds(field.annotation), *field.metadata]
    if choices := [choice for part in parts if get_origin(part) is Literal for choice in get_args(part)]:
        return next((choice for choice in reversed(choices) if choice != value), None)
    if key in VALUES:
        return VALUES[key]
    if bool in parts:
        return not value
    if float not in parts and int not in parts:
        return None
    low = max((getattr(part, name) for part in parts for name in ("ge", "gt") if hasattr(part, name)), default=0)
    high = min((part.le for part in parts if hasattr(part, "le")), default=1e3)
    if int in parts:
        return low + 1 if value != low + 1 else low + 2
    return max(0.8 * value, low) if value and value != low else min(max(2 * low, 2.5), (low + high) / 2)


def with_value(data, place, value):
    changed = holder = copy.deepcopy(data)
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    return changed


def outcome(data):
    result = hazmap.run(Site.model_validate(data), lang="en")
    summary = {key: value for key, value in result.summary.items() if key != "inputs"}
    return json.dumps(summary, sort_keys=True), [shape.wkb for shape in result.zones.geometry]


def named_keys(summary):
    messages = (row["message"] for row in summary["warnings"] if row["code"] == "unused_input")
    lists = (message.partition("Not used: ")[2].partition(". ")[0] for message in messages)
    return {key.rpartition(".")[2] for keys in lists for key in keys.split(", ")}


def silent_keys(data, within=()):
    """Return the places under `within` where a new value is accepted and changes nothing."""
    before, silent, tried = outcome(data), [], 0
    for place, field, value in optional_keys(Site.model_validate(data)):
        if place[: len(within)] != within or place[-1] in LIMITS:
            continue
        if (new := new_value(place[-1], field, value)) is None or new == value:
            continue
        tried += 1
        try:
            after = outcome(with_value(data, place, new))
        except (hazmap.InputError, ValueError):
            continue
        # A key that a warning already names gives the same warning with any value.
        if after == before and not {*place} & named_keys(json.loads(after[0])):
            silent.append(".".join(map(str, place)))
    assert tried
    return silent


def scenario(model, **keys):
    starter = {key: value for key, value in SCENARIOS[model].starter.items() if value is not None}
    return {"model": model, **starter, **keys}


GAS_VESSEL = VESSEL | {"substance": "methane", "phase": "gas", "overpressure_kpa": 900}
WAY_OUT = [{"length_m": 20, "width_m": 1, "occupants": 40}, {"length_m": 20, "width_m": 1}]
SCENARIO_CASES = {
    "fixed": fixed(50),
    "toxic_rd52": scenario("toxic_rd52", substance="chlorine", coefficients={}),
    "toxic_rd52 gas": scenario("toxic_rd52", substance="chlorine", phase="gas", coefficients={}),
    "toxic_rd52 liquid": scenario("toxic_rd52", substance="acrylonitrile", coefficients={}),
    "toxic_rd52 stock": {"model": "toxic_rd52", "stock_t": {"chlorine": 1}, "stock_coefficients": {"chlorine": {}}},
    "leak": scenario("leak", substance="chlorine", mass_kg=50, toxodoses={}),
    "leak burst": {"model": "leak", "substance": "chlorine", "mass_kg": 2000},
    "leak gas": scenario("leak", substance="chlorine", mass_kg=5, phase="gas", overpressure_kpa=300),
    "leak vapour": scenario("leak", substance="chlorine", mass_kg=5, above_liquid=True),
    "plume charts": scenario("plume", substance="chlorine", rate_kg_s=0.01, regime="charts"),
    "plume": scenario("plume", substance="chlorine", rate_kg_s=0.01),
    "plume fire": scenario("plume", substance="propane", flash_fire=True),
    "pool_fire": scenario("pool_fire", fuel="petrol", properties={}),
    "pool_fire gost": scenario("pool_fire", fuel="hexane", edition="gost98", emissive_power_kw_m2=50, properties={}),
    "fireball": scenario("fireball", fuel="propane", properties={}),
    "jet_fire": scenario("jet_fire", fuel="propane", properties={}),
    "jet_fire hydrogen": scenario("jet_fire", fuel="hydrogen", hole_mm=9, orientation="vertical", properties={}),
    "flash_fire": scenario("flash_fire", fuel="propane", properties={}),
    "flash_fire gost": scenario("flash_fire", fuel="acetone", edition="gost98", properties={}),
    "stored_explosive": scenario("stored_explosive", mass_kg=10),
    "cloud_explosion": scenario("cloud_explosion", fuel="propane", properties={}),
    "fuel_air_explosion": scenario("fuel_air_explosion", fuel="propane", properties={}),
    "fuel_air_explosion dust": {
        "model": "fuel_air_explosion", "mass_kg": 90, "regime": 3, "dust": True, "heat_of_combustion_mj_kg": 17
    },
    "bleve": scenario("bleve", fuel="propane", properties={}),
    "indoor_fire": scenario("indoor_fire", coefficients={}, escape=WAY_OUT),
    "indoor_fire given": scenario("indoor_fire", coefficients={"a": 0.2, "b_kg": 2000, "z": 0.1}, escape=WAY_OUT),
    "noise": scenario("noise"),
    "air_pollution": scenario("air_pollution"),
}  # fmt: skip
# These decide whether a cloud forms at all, and propane's does with room to spare. `gost98` is what the model follows.
LIQUID, VAPOUR, LIMIT = (
    f"sources.0.scenarios.0.{key}" for key in ("temperature_c", "properties.antoine", "properties.lfl_pct")
)
# A leak up to 2 m high is on the ground, and its height then counts only for the drops that fall from it.
HEIGHT = "sources.0.scenarios.0.height_m"
SILENT = {
    "leak": [HEIGHT],
    "leak burst": [HEIGHT],
    "flash_fire": [VAPOUR, LIQUID],
    "cloud_explosion": [LIMIT, VAPOUR, "sources.0.scenarios.0.edition", LIQUID],
    "fuel_air_explosion": [LIMIT, VAPOUR, LIQUID],
}


def test_every_model_is_tried():
    assert {case["model"] for case in SCENARIO_CASES.values()} == MODELS.keys() - {"dam_break"}


@pytest.mark.slow
@pytest.mark.parametrize("case", SCENARIO_CASES)
def test_every_key_of_a_scenario_counts_or_is_named(case):
    data = site_data(SCENARIO_CASES[case], receptors=receptors(p=(12, 0)))
    assert silent_keys(data, within=("sources",)) == SILENT.get(case, [])


def test_every_key_of_a_flood_counts_or_is_named():
    river = {"id": "dam", "route": [list(HOME), at(5000, 0)], "scenarios": [scenario("dam_break", id="a")]}
    assert silent_keys(site_data(sources=[river])) == []


def one_event(equipment, event):
    """Leave one event, to keep the runs short."""
    events = hazmap.run(Site.model_validate(site_data(sources=item(equipment)))).summary["event_trees"]
    others = {name.removeprefix("x."): {"frequency_per_year": 0} for name in events}
    return equipment | {"events": others | {event: {}}}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equipment", "event"),
    [
        (TANK, "hole_25"),
        (TANK, "surface_fire"),
        (VESSEL, "hole_5"),
        (VESSEL, "rupture"),
        (GAS_VESSEL, "hole_25"),
        (PIPE, "hole_25"),
        (PUMP, "rupture"),
        (COMPRESSOR, "hole_5"),
    ],
)
def test_every_key_of_equipment_counts_or_is_named(equipment, event):
    sources = item(one_event(equipment, event))
    data = site_data(sources=sources, receptors=receptors(p=(25, 0)), substances={equipment["substance"]: {}})
    # These decide which phase the contents may have, or are needed by the kind, or choose between equal outcomes.
    decide = ("antoine", "temperature_c", "phase", "volume_m3", "bore_mm", "delayed_ignition")
    assert [place for place in silent_keys(data) if not place.endswith(decide)] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "accident", [lethal(50), scenario("fireball", mass_kg=100, frequency_per_year=1e-5), scenario("noise")]
)
def test_every_key_of_a_site_counts_or_is_named(tmp_path, accident):
    layer = write_vector(tmp_path / "people.gpkg", [shapely.box(-40, -40, 40, 40)], people=[90])
    keys = {
        "population": [layer | {"path": str(tmp_path / layer["path"])}],
        "climate": {"rose": EVEN_ROSE, "classes": [{"wind_speed_m_s": 2, "stability": "inversion", "share": 1}]},
        "receptors": receptors(p=(12, 0)),
        "domino": {},
        "prices": {"as_of": "2020"},
    }
    # The stability must be given, `hazmap compare` reads the measure, and `partial_losses` names what has no count.
    elsewhere = {"weather.stability", "measure", "buildings", "prices.per_severe_injury", "prices.per_light_injury"}
    assert set(silent_keys(site_data(accident, **keys))) <= elsewhere


def unused(result):
    return " ".join(row["message"] for row in result.summary["warnings"] if row["code"] == "unused_input")


FIRE = scenario("pool_fire", fuel="petrol")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sources": item(GAS_VESSEL | {"head_m": 2})}, "head_m"),
        ({"sources": item(COMPRESSOR | {"delayed_ignition": "pool_fire"})}, "equipment.delayed_ignition"),
        ({"sources": item(TANK | {"delayed_ignition": "pool_fire", "cloud_feed_s": 60})}, "equipment.cloud_feed_s"),
        ({"sources": item(TANK | {"events": {"hole_25": {"horizontal": 0.5}}})}, "events.hole_25.horizontal"),
        ({"sources": [source(fixed()) | {"hot_process": True, "diameter_m": 9}]}, "diameter_m, hot_process"),
        ({"sources": [source(FIRE)], "substances": {"petrol": {"lfl_pct": 2}}}, ": substances.petrol.lfl_pct."),
        ({"sources": [source(FIRE)], "domino": {"heat_flux_kw_m2": 9}}, "domino.heat_flux_kw_m2"),
    ],
)  # fmt: skip
def test_the_warning_names_the_key(tmp_path, keys, words):
    assert words in unused(study(tmp_path, **keys))


def test_a_figure_that_only_a_class_of_the_climate_reads_is_used(tmp_path):
    calm = {"weather": {"wind_speed_m_s": 0}, "substances": {"petrol": {"vapour_density_kg_m3": 3}}}
    climate = {"rose": EVEN_ROSE, "classes": [{"wind_speed_m_s": 9, "stability": "isothermy", "share": 1}]}
    assert "vapour_density_kg_m3" in unused(study(tmp_path, FIRE, **calm))
    assert not unused(study(tmp_path, FIRE, climate=climate, **calm))


@pytest.mark.parametrize(
    ("file", "key"), [("a.parquet", "layer"), ("a.parquet", "encoding"), ("a.shp", "layer"), ("a.geojson", "layer")]
)
def test_a_key_that_the_files_format_has_no_use_for_is_named(tmp_path, file, key):
    layer = write_vector(tmp_path / file, [shapely.box(-40, -40, 40, 40)], to_crs=4326, people=[90])
    assert f"{file}: Not used: {key}." in unused(study(tmp_path, population=[layer | {key: "utf-8"}]))


def test_a_sheet_of_a_csv_is_named(tmp_path):
    (tmp_path / "a.csv").write_text(f"lon,lat,people\n{HOME[0]},{HOME[1]},5\n")
    assert "layer" in unused(study(tmp_path, population=[{"path": "a.csv", "field": "people", "layer": "one"}]))


def test_a_range_for_a_key_that_changes_nothing_is_named(tmp_path):
    layer = write_vector(tmp_path / "people.gpkg", [shapely.box(-40, -40, 40, 40)], people=[90])
    trials = {"trials": 100, "uncertain": {"a": {"hole_mm": [5, 50], "rate_kg_s": [1, 9]}}}
    jet = scenario("jet_fire", fuel="propane", frequency_per_year=1e-5)
    found = unused(study(tmp_path, jet, population=[layer], monte_carlo=trials))
    assert ("uncertain.hole_mm" in found, "rate_kg_s." in found) == (True, False)


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["tank_farm", "lpg_station", "oil_depot", "pump_house", "foundry"])
def test_a_sample_uses_all_its_keys(sample):
    assert not unused(hazmap.run(hazmap.load_site(samples_root() / f"sample_sites/{sample}.yaml"), lang="en"))
