"""Noise, air and soil on the ground. Expected values are closed forms."""

import math

import numpy as np
import pytest

import hazmap
from hazmap.export.report.composing import compose
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.document import Table
from hazmap.export.site_file import document_of, named_paths
from hazmap.exposure.layer_cache import LayerCache
from hazmap.service.forms import forms
from hazmap.study.live import draw
from tests.helpers import (
    HOME,
    at,
    codes,
    even_raster,
    lethal,
    point,
    receptors,
    site_data,
    source,
    study,
    write_site,
    zone,
)

NOISE = {"model": "noise", "sound_power_dba": 110, "day_limit_dba": 55, "night_limit_dba": 45}
SQUARE = [at(-200, -100), at(200, -100), at(200, 100), at(-200, 100)]


def stack(**keys):
    emission = {"substance": "X", "rate_g_s": 10, "limit_mg_m3": 0.5, "background_mg_m3": 0.1, **keys}
    return {"model": "air_pollution", "height_m": 30, "emissions": [emission]}


def soil(*samples, **keys):
    rows = [
        {"id": f"s{n}", "location": at(east, north), "contents_mg_kg": {"Pb": lead, "Zn": 10}}
        for n, (east, north, lead) in enumerate(samples)
    ]
    return {"model": "soil_survey", "background_mg_kg": {"Pb": 10, "Zn": 50}, "samples": rows, **keys}


def pair(folder, first, second, east, north, **keys):
    sources = [source(first), source({**second, "id": "b"}, id="other", location=at(east, north))]
    return hazmap.load_site(write_site(folder, site_data(**keys) | {"sources": sources}))


def gaussian_mg_m3(x, y):
    sy, sz = 0.08 * x / np.sqrt(1 + 1e-4 * x), 0.06 * x / np.sqrt(1 + 1.5e-3 * x)
    vertical = np.exp(-(28**2) / (2 * sz**2)) + np.exp(-(32**2) / (2 * sz**2))
    return 1e4 / (math.tau * 3 * 3**0.15 * sy * sz) * np.exp(-(y**2) / (2 * sy**2)) * vertical


def test_noise_is_summed_by_energy_even_when_one_scenario_is_asked_for(tmp_path):
    quiet_at_night = {"model": "noise", "sound_power_dba": 110, "silent_at_night": True}
    site = pair(tmp_path, NOISE, quiet_at_night, 600, 0, receptors=receptors(middle=(300, 0)))
    result = hazmap.run(site, lang="en")
    alone = 110 - 10 * math.log10(math.tau * 300**2)
    expected = {"noise_day_dba": alone + 3.0103, "noise_night_dba": alone, "lethality": 0}
    assert list(result.summary["receptors"]["middle"]["effects"].values()) == [pytest.approx(expected, 1e-5)] * 2
    # Neither reaches 55 dBA at the middle; together they do, out to this far aside.
    aside = math.sqrt(2 * 10**5.5 / math.tau - 300**2)
    (day,) = draw(site, LayerCache(), "en", scenarios=["b"]).zones.query("zone == 'noise_day'").geometry
    assert [day.contains(point(300, aside * share)) for share in (0, 0.99, 1.01)] == [True, True, False]
    assert zone(result, "noise_night").area_m2 == pytest.approx(10**6.5 / 2, 1e-3)


def test_stacks_are_summed_with_one_background(tmp_path):
    site = pair(tmp_path, stack(), stack(), 200, 60, receptors=receptors(house=(700, 20)))
    result = hazmap.run(site, lang="en")
    share = (gaussian_mg_m3(700, 20) + gaussian_mg_m3(500, -40) + 0.1) / 0.5
    assert result.summary["receptors"]["house"]["effects"]["b"]["limit_share"] == pytest.approx(share, 2e-3)
    x, y = np.meshgrid(np.arange(1.0, 2000, 2), np.arange(-299.5, 300))
    total = gaussian_mg_m3(x, y) + gaussian_mg_m3(np.maximum(x - 200, 1), y - 60)
    found = zone(result, "air_over_limit", "b")
    assert found.area_m2 == pytest.approx(2 * (total > 0.4).sum(), 5e-3)
    assert found.geometry.contains(point(700, 20))
    assert result.summary["scenarios"]["a"]["values"]["emission_category"] is None


def test_in_calm_air_no_side_is_clean(tmp_path):
    site = pair(tmp_path, stack(), stack(), 50, 0, weather={"wind_speed_m_s": 0})
    ground = zone(hazmap.run(site, lang="en"), "air_over_limit").geometry
    assert all(ground.contains(point(*offset)) for offset in [(-500, 0), (0, 500), (500, 0)])


def test_soil_takes_the_nearest_sample_and_stops_at_the_outline(tmp_path):
    survey = soil((-100, 0, 400), (-100, 0, 10), (200, 0, 159), outline=SQUARE)
    points = receptors(inside=(0, 0), beyond=(-300, 0))
    result = study(tmp_path, survey, population=[even_raster(tmp_path)], receptors=points)
    values = result.summary["scenarios"]["a"]["values"]
    areas = [values[f"{name}_area_m2"] for name in ("permissible", "moderate", "dangerous", "extreme")]
    assert areas == pytest.approx([150 * 200, 0, 250 * 200, 0], 1e-4)
    assert (values["zc.s0"], values["zc.s2"], list(result.zones.zone)) == (40, 15.9, ["soil_dangerous"])
    assert zone(result, "soil_dangerous").people == pytest.approx(50, 1e-3)
    assert [row["effects"]["a"]["soil_zc"] for row in result.summary["receptors"].values()] == [40, None]


def test_soil_from_a_table_is_an_input_and_a_blank_is_refused(tmp_path):
    def run(last):
        corners = zip([(0, 0), (100, 0), (0, 100)], [1300, 1300, last], strict=True)
        rows = [f"p{n};{at(*place)[0]};{at(*place)[1]};{lead};500" for n, (place, lead) in enumerate(corners)]
        (tmp_path / "soil.csv").write_text("\n".join(["name;lon;lat;Pb;Zn", *rows]))
        return study(tmp_path, soil(sample_layer={"path": "soil.csv", "name_field": "name"}))

    result = run(1300)
    assert zone(result, "soil_extreme").area_m2 == pytest.approx(5000, 1e-3)
    assert result.summary["scenarios"]["a"]["values"]["zc.p0"] == 130 + 10 - 1
    assert "soil.csv" in [row["path"] for row in result.summary["inputs"]]
    assert list(named_paths(document_of(result.site)).values()) == ["soil.csv"]
    with pytest.raises(hazmap.InputError, match=r"“p2”.* Pb"):
        run("")


def test_a_new_survey_draws_zones(tmp_path):
    result = study(tmp_path, {"model": "soil_survey", **forms("en")["soil_survey"]["starter"]})
    assert list(result.zones.zone) == ["soil_dangerous", "soil_moderate"]


def test_they_add_no_risk_and_are_not_in_the_plan(tmp_path):
    keys = {"population": [even_raster(tmp_path)], "plan": {}, "monte_carlo": {"trials": 100}}
    both, alone = study(tmp_path, lethal(id="b"), NOISE, **keys), study(tmp_path, lethal(id="b"), **keys)
    assert (both.summary["risk"], both.summary["plan"]) == (alone.summary["risk"], alone.summary["plan"])
    assert set(codes(both)) - set(codes(alone)) == {"assumed"}
    assert zone(both, "noise_day").people == pytest.approx(10**5.5 / 2 / 1000, 1e-3)


def test_a_site_with_no_accident_has_a_report(tmp_path):
    result = study(tmp_path, soil((0, 0, 20), outline=SQUARE), plan={})
    blocks = compose(ReportContents(result, result.summary["plan"], "a4", None)).blocks
    sheets = {block.sheet: block.rows for block in blocks if isinstance(block, Table)}
    assert sheets["Soil samples"][0][1:] == ("s0", 2, "Permissible pollution")


@pytest.mark.parametrize(
    ("scenarios", "cause"),
    [
        ([NOISE | {"frequency_per_year": 1}], "take no frequency_per_year"),
        ([soil((0, 0, 1), frequency_per_year=1)], "take no frequency_per_year"),
        ([NOISE, NOISE | {"id": "b", "day_limit_dba": 60}], "one day_limit_dba"),
        ([NOISE | {"sound_power_dba": 190}], "beyond 100 km"),
        ([stack(background_mg_m3=0.6)], "“X” alone is 1.2 of the limit"),
        ([stack(limit_mg_m3=None)], "“X” has no limit"),
        ([stack() | {"summation_groups": [{"members": ["X", "Z"]}]}], "“Z”, which no stack emits"),
        ([soil((0, 0, 1), (50, 0, 1))], "enclose no ground"),
        ([soil((900, 0, 1), outline=SQUARE)], "No sample lies within"),
        ([soil((0, 0, 1), background_mg_kg={"Pb": 1})], "same elements.*Zn"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, scenarios, cause):
    with pytest.raises(hazmap.InputError, match=cause):
        study(tmp_path, *scenarios)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"location": None, "route": [list(HOME), at(500, 0)]}, "route"),
        (
            {
                "event_trees": [
                    {"id": "t", "frequency_per_year": 1, "branches": [{"name": "n", "probability": 1, "scenario": "a"}]}
                ]
            },
            "event tree",
        ),
    ],
)
def test_a_route_or_a_tree_is_refused(tmp_path, keys, cause):
    with pytest.raises(hazmap.InputError, match=cause):
        hazmap.run(hazmap.load_site(write_site(tmp_path, site_data() | {"sources": [source(NOISE) | keys]})))
