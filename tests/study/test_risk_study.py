"""People by time and group, ranking, statistical trials, charts, and comparing variants."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from PIL import Image
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from tests.accidents.test_routes import along
from tests.helpers import (
    EVEN_ROSE,
    at,
    even_raster,
    fixed,
    lethal,
    receptors,
    site_data,
    study,
    write_site,
    write_vector,
)
from tests.risk.test_risk import ROSE

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5, "frequency_per_year": 1e-4}


def village(folder, people=50, name="p.gpkg", place=(600, 0), **keys):
    return write_vector(folder / name, [shapely.Point(place)], n=[people]) | keys


def test_people_die_together_only_when_they_are_there_together(tmp_path):
    homes = village(tmp_path, 8, present_day_pct=25)
    works = village(tmp_path, 9, "w.gpkg", (-300, 0), group="staff", present_night_pct=0)
    result = study(tmp_path, lethal(), climate={"rose": EVEN_ROSE, "day_share": 0.4}, population=[homes, works])
    risk = result.summary["risk"]
    assert (risk["collective_per_year"], risk["societal_per_year"]) == pytest.approx(
        (1e-4 * (0.4 * 11 + 0.6 * 8), 4e-5)
    )
    assert {name: (g["collective_per_year"], g["societal_per_year"]) for name, g in risk["groups"].items()} == {
        "public": (pytest.approx(1e-4 * (0.4 * 2 + 0.6 * 8)), 0),
        "staff": (pytest.approx(1e-4 * 0.4 * 9), 0),
    }
    assert result.summary["scenarios"]["a"]["people_by_group"] == {
        "public": {"day": 2, "night": 8},
        "staff": {"day": 9, "night": 0},
    }
    assert result.collective_risk.values.sum() == pytest.approx(risk["collective_per_year"])


def test_a_class_meets_the_people_of_its_own_period(tmp_path):
    # Only the night's inversion carries a tonne of gas as far as 3 km.
    gas = CHLORINE | {"mass_t": 1, "phase": "gas"}
    classes = [
        {"wind_speed_m_s": 1, "stability": "inversion", "period": "night", "share": 1},
        {"wind_speed_m_s": 5, "stability": "isothermy", "period": "day", "share": 1},
    ]
    found = [
        study(
            tmp_path,
            gas,
            climate={"rose": EVEN_ROSE, "classes": classes},
            population=[village(tmp_path, place=(3000, 0), **{key: 0})],
        ).summary["risk"]["collective_per_year"]
        for key in ("present_night_pct", "present_day_pct")
    ]
    assert found[0] == 0 < found[1]


def test_indoors_half_as_many_are_harmed_by_a_toxic_cloud(tmp_path):
    layer = village(tmp_path, 100, indoors_day_pct=80, indoors_night_pct=100)
    result = study(
        tmp_path, CHLORINE, weather={"time_of_day": "day"}, population=[layer], receptors=receptors(p=(600, 0))
    )
    assert result.summary["scenarios"]["a"]["deaths"] == pytest.approx(20 * 0.35 + 80 * 0.175)
    assert result.collective_risk.values.sum() == pytest.approx(1e-4 * 21)
    assert result.summary["receptors"]["p"]["risk_per_year"] == pytest.approx(3.5e-5)


def test_deaths_are_mapped_where_people_live_though_lethality_is_faint_there(tmp_path):
    blast = {"model": "stored_explosive", "mass_kg": 100_000, "heat_of_explosion_kj_kg": 4520, "frequency_per_year": 1}
    people = write_vector(tmp_path / "p.gpkg", shapely.points([(0, 0), (2000, -1500)]), n=[0, 1000])
    result = study(tmp_path, blast, population=[people])
    raster = result.collective_risk
    row, column = np.unravel_index(raster.values.argmax(), raster.values.shape)
    cell = raster.west_m + (column + 0.5) * raster.cell_m, raster.north_m - (row + 0.5) * raster.cell_m
    assert cell == pytest.approx((2000, -1500), abs=100)
    assert raster.values.sum() == pytest.approx(result.summary["risk"]["collective_per_year"], rel=1e-4)


def test_staff_are_not_neighbours(tmp_path):
    flash = {"model": "flash_fire", "fuel": "propane", "mass_kg": 1000, "frequency_per_year": 1e-3}
    corners = write_vector(
        tmp_path / "h.gpkg", shapely.points([(x, y) for x in (-900, 900) for y in (-900, 900)]), n=[1] * 4
    )
    result = study(tmp_path, flash, population=[corners, village(tmp_path, place=(5, 0), group="staff")])
    assert [row["verdict"] for row in result.summary["fire_safety"]["verdicts"]] == ["met", "met"]
    assert result.summary["risk"]["societal_per_year"] == pytest.approx(1e-3)


def test_ranking_in_total_and_at_a_receptor(tmp_path):
    scenarios = lethal(1000, 1e-5), lethal(100, 9e-5, id="small")
    found = study(tmp_path, *scenarios, population=[even_raster(tmp_path)], receptors=receptors(p=(50, 0))).summary
    assert [(row["scenario"], row["share"]) for row in found["risk"]["ranking"]] == [
        ("a", pytest.approx(100 / 109, rel=1e-3)),
        ("small", pytest.approx(9 / 109, rel=1e-3)),
    ]
    assert [(row["scenario"], row["share"]) for row in found["receptors"]["p"]["ranking"]] == [
        ("small", pytest.approx(0.9)),
        ("a", pytest.approx(0.1)),
    ]


def test_an_archive_becomes_the_climate(tmp_path):
    rows = [
        f"2020-{month:02}-{day:02} {hour:02}:00;{0 if hour == 0 else 6};270"
        for month in range(1, 13)
        for day in range(1, 29)
        for hour in (0, 6, 12, 18)
    ]
    (tmp_path / "w.csv").write_text("\n".join(["time;speed;direction", *rows]))
    found = study(
        tmp_path, lethal(angle_deg=45), climate={"archive": "w.csv"}, receptors=receptors(east=(500, 0))
    ).summary
    assert (found["climate"]["rose"]["W"], found["climate"]["rose"]["calm"]) == pytest.approx((0.75, 0.25))
    assert found["receptors"]["east"]["risk_per_year"] == pytest.approx(1e-4 * (0.75 + 0.25 / 8))
    assert found["inputs"][-1]["path"] == "w.csv"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_with_nothing_uncertain_the_trials_agree_with_the_direct_sum(tmp_path, seed):
    people = [
        village(tmp_path, 200, present_day_pct=30, indoors_night_pct=90),
        village(tmp_path, 40, "w.gpkg", (-200, 300)),
    ]
    keys = {
        "climate": {"rose": ROSE | {"calm": 10}},
        "population": people,
        "monte_carlo": {"trials": 4000, "seed": seed},
    }
    found = study(tmp_path, CHLORINE, lethal(800, 3e-5, id="b", angle_deg=90), **keys).summary
    for key in ("collective_per_year", "societal_per_year"):
        estimate = found["monte_carlo"][key]
        assert abs(estimate["mean"] - found["risk"][key]) < 3 * estimate["standard_error"] < 0.15 * found["risk"][key]


@pytest.mark.slow
def test_trials_on_a_route_agree_too_and_repeat_with_their_seed(tmp_path):
    keys = {
        "sources": along([at(0, -500), at(0, 500)]),
        "population": [village(tmp_path, place=(180, 0))],
        "monte_carlo": {"trials": 200},
    }
    first, second = (study(tmp_path, **keys).summary["monte_carlo"] for _ in "12")
    assert first == second
    assert abs(first["societal_per_year"]["mean"] - 4.8e-6) < 3 * first["societal_per_year"]["standard_error"]


def test_uncertain_inputs_follow_their_ranges(tmp_path):
    uncertain = {"a": {"radius_m": [500, 1500], "frequency_per_year": [0, 1e-4, 5e-4]}}
    found = study(
        tmp_path, lethal(), population=[even_raster(tmp_path)], monte_carlo={"trials": 600, "uncertain": uncertain}
    ).summary["monte_carlo"]
    # For r even on [0.5, 1.5] km the mean of r² is 13/12 and of r⁴ 1.5125; the triangle's mean is 2e-4.
    deaths = 1000 * math.pi * 13 / 12
    assert abs(found["deaths"]["mean"] - deaths) < 3 * found["deaths"]["standard_error"]
    assert (
        abs(found["collective_per_year"]["mean"] - 2e-4 * deaths) < 3 * found["collective_per_year"]["standard_error"]
    )
    assert found["deaths_deviation"] == pytest.approx(1000 * math.pi * math.sqrt(1.5125 - (13 / 12) ** 2), rel=0.08)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"monte_carlo": {"uncertain": {"b": {}}}}, "uncertain.b: No scenario"),
        ({"monte_carlo": {"uncertain": {"a": {"radius": [1, 2]}}}}, "mean radius_m"),
        ({"monte_carlo": {"uncertain": {"a": {"radius_m": [-1, 2]}}}}, "uncertain.a.radius_m: -1.0 is too small"),
        ({"monte_carlo": {"uncertain": {"a": {"radius_m": [9, 2]}}}}, "rising order"),
        ({"monte_carlo": {}, "population": []}, "need a population layer"),
        ({"climate": {"rose": EVEN_ROSE, "archive": "w.csv"}}, "rose, archive"),
        ({"climate": {"rose": EVEN_ROSE, "classes": []}}, "climate.classes: The value is empty"),
        ({"climate": {"rose": {}}}, "climate.rose: The rose lacks"),
        (
            {"climate": {"rose": EVEN_ROSE, "classes": [{"wind_speed_m_s": 1, "stability": "inversion", "share": -1}]}},
            r"classes\[0\].share",
        ),
        ({"climate": {"archive": "nowhere.csv"}}, "climate.archive: There is no file"),
    ],
)
def test_refusals(tmp_path, keys, words):
    with pytest.raises(hazmap.InputError, match=words):
        study(tmp_path, lethal(), **{"population": [even_raster(tmp_path)], **keys})


@pytest.mark.slow
@pytest.mark.parametrize(("lang", "title"), [("en", "the F-N curve"), ("ru", "F/N-диаграмма")])
def test_every_chart_in_both_formats(tmp_path, lang, title):
    keys = {
        "sources": along([at(0, -600), at(0, 600)], id="$x^$", **fixed(300, lethality=1, angle_deg=90)),
        "climate": {"rose": ROSE},
        "population": [village(tmp_path, place=(100, 0))],
        "transects": [{"id": "_t", "line": [at(-500, 0), at(500, 0)]}],
        "monte_carlo": {"trials": 100},
    }
    command = ["run", str(write_site(tmp_path, site_data(**keys))), "--out", str(tmp_path / "out"), "--lang", lang]
    assert CliRunner().invoke(app, [*command, "--charts"], catch_exceptions=False).exit_code == 0
    assert [ElementTree.parse(path).getroot().tag[-3:] for path in tmp_path.glob("out/chart_*.svg")] == ["svg"] * 7
    assert [Image.open(path).format for path in tmp_path.glob("out/chart_*.png")] == ["PNG"] * 7
    assert title in (tmp_path / "out/chart_fn.svg").read_text("utf-8")
    CliRunner().invoke(app, command)
    assert not list(tmp_path.glob("out/chart_*"))


def test_compare_tells_the_change(tmp_path):
    keys = {"population": [even_raster(tmp_path)], "receptors": receptors(p=(700, 0))}
    a = write_site(tmp_path, site_data(lethal(1000), **keys)).rename(tmp_path / "a.yaml")
    b = write_site(tmp_path, site_data(lethal(500, 5e-5), **keys))
    done = CliRunner().invoke(app, ["compare", str(a), str(b), "--out", str(tmp_path / "out")], catch_exceptions=False)
    changes = json.loads((tmp_path / "out/comparison.json").read_bytes())
    assert changes["scenarios"]["a"]["people"]["change"] == pytest.approx(-750 * math.pi, rel=1e-4)
    assert changes["isolines"]["1e-04"]["people"]["b"] == changes["receptors"]["p"]["b"] == 0
    assert "-87.5 %" in done.stdout


def test_a_burning_plume_is_totalled_as_a_flash_fire(tmp_path):
    cloud = {"model": "plume", "substance": "lpg", "mass_kg": 5000, "flash_fire": True, "frequency_per_year": 1e-5}
    assert study(tmp_path, cloud).summary["fire_safety"]["outcomes_per_year"] == {"flash_fire": 1e-5}


def test_variants_of_one_name_are_told_apart_by_their_files(tmp_path):
    files = [tmp_path / "before.json", tmp_path / "after.json"]
    for file in files:
        file.write_text(json.dumps(site_data(lethal(), name="Depot")))
    assert CliRunner().invoke(app, ["compare", *map(str, files), "--out", str(tmp_path / "out")]).exit_code == 0
    names = json.loads((tmp_path / "out/comparison.json").read_text("utf-8"))["names"]
    assert [Path(name).name for name in names.values()] == ["before.json", "after.json"]
