"""A toxic cloud in time, at a point and on the map."""

import numpy as np
import pytest
import shapely
from scipy.integrate import solve_ivp
from shapely.geometry import shape

from hazmap.accidents.footprint_cache import LatestSite
from hazmap.models.plume.model import Plume
from hazmap.site.scenario import SCENARIOS
from hazmap.weather import Weather
from tests.helpers import EVEN_ROSE, HOME, at, fixed, point, site_data, source

pytestmark = pytest.mark.slow

STEADY = {"model": "plume", "substance": "chlorine", "rate_kg_s": 0.1, "duration_s": 3600, "regime": "passive"}
PUFF = {"model": "plume", "substance": "chlorine", "mass_kg": 500, "regime": "passive"}
VESSEL = {"kind": "pressure_vessel", "substance": "chlorine", "phase": "liquefied_gas", "volume_m3": 0.8}
CALM = {"wind_speed_m_s": 0}


def on_route(scenario):
    return site_data(
        sources=[{"id": "s", "route": [at(0, -3000), at(0, 3000)], "scenarios": [{"id": "a", **scenario}]}]
    )


def probe(client, site, east, north=0, lang="en"):
    lon, lat = at(east, north)
    answer = client.post("/api/point", json=site, params={"lon": lon, "lat": lat, "lang": lang})
    assert answer.status_code == 200, answer.text
    return answer.json()


def drawn(client, site, **query):
    answer = client.post("/api/zones", json=site, params={"lang": "en", **query})
    assert answer.status_code == 200, answer.text
    return answer.json()


def widest(client, site, time_s):
    return shape(drawn(client, site, time_s=time_s)["cloud_outlines"]["features"][-1]["geometry"])


@pytest.mark.parametrize(
    ("own", "plan", "changes", "words"),
    [
        ({}, {}, 1, "by default"),
        ({}, {"air_changes_per_h": 3}, 3, "from the plan, as in the advice. The scenario's dose"),
        ({"air_changes_per_h": 0.5}, {"air_changes_per_h": 3}, 0.5, "from the scenario"),
    ],
)
def test_a_room_fills_at_the_rate_that_the_note_names(client, own, plan, changes, words):
    [cloud] = probe(client, site_data(STEADY | own, plan=plan), 200)["clouds"]
    # Under a steady cloud, a well mixed room comes to 1 − exp(−λt) of it. The release lasts an hour.
    assert max(cloud["indoors_mg_m3"]) / max(cloud["outdoors_mg_m3"]) == pytest.approx(1 - np.exp(-changes), rel=0.02)
    assert cloud["air_changes_per_h"] == changes
    assert words in cloud["note"]


def test_the_thinned_curves_keep_the_dose_and_obey_the_rooms_equation(client):
    found = probe(client, site_data(PUFF), 1500, 30)
    [cloud], effects = found["clouds"], found["effects"]["a"]
    times, outdoors = cloud["time_s"], cloud["outdoors_mg_m3"]
    assert len(times) < 100
    assert np.trapezoid(outdoors, times) / 60 == pytest.approx(effects["dose_mg_min_m3"], rel=0.02)
    assert max(outdoors) == pytest.approx(effects["concentration_mg_m3"], rel=0.01)
    room = solve_ivp(
        lambda t, inside: (np.interp(t, times, outdoors) - inside) / 3600, (0, times[-1]), [0], t_eval=times, max_step=5
    )
    assert cloud["indoors_mg_m3"] == pytest.approx(room.y[0], abs=0.02 * room.y.max())


def test_a_cloud_misses_points_upwind_aside_and_out_of_range(client):
    for offset in ((-500, 0), (500, 2000), (150_000, 0)):
        assert probe(client, site_data(PUFF), *offset)["clouds"] == []
    assert probe(client, site_data(fixed()), 100)["clouds"] == []


def test_in_calm_air_it_comes_to_every_side(client):
    site = site_data(PUFF, weather=CALM)
    [east], [west] = (probe(client, site, offset, lang="ru")["clouds"] for offset in (500, -500))
    assert max(west["outdoors_mg_m3"]) == pytest.approx(max(east["outdoors_mg_m3"]), rel=1e-3)
    assert "В штиль" in west["note"]
    assert widest(client, site, 600).contains(shapely.MultiPoint([at(300, 0), at(-300, 0), at(0, 300)]))
    assert "Calm air" in drawn(client, site)["clouds"]["a"]["note"]


def test_on_a_route_it_comes_from_the_nearest_point(client):
    [beside], [alone] = (
        probe(client, on_route(PUFF), 800, 2000)["clouds"],
        probe(client, site_data(PUFF), 800)["clouds"],
    )
    assert max(beside["outdoors_mg_m3"]) == pytest.approx(max(alone["outdoors_mg_m3"]), rel=0.01)
    assert "nearest point" in beside["note"]
    band = widest(client, on_route(PUFF), alone["time_s"][np.argmax(alone["outdoors_mg_m3"])])
    assert band.contains(shapely.MultiPoint([at(800, -2500), at(800, 2500)]))
    assert not band.intersects(point(0, 0))


def test_a_vessels_six_clouds_come_worst_first(client):
    found = probe(client, site_data(sources=[{"id": "s", "location": HOME, "equipment": VESSEL}]), 300)
    chances = [found["effects"][cloud["scenario"]]["lethality"] for cloud in found["clouds"]]
    assert len(chances) == 6
    assert chances == sorted(chances, reverse=True)
    assert chances[0] > chances[-1]


def test_the_outline_holds_a_point_just_while_its_curve_is_above_the_level(client):
    site = site_data(PUFF)
    [cloud] = probe(client, site, 1500, 30)["clouds"]
    level = cloud["levels"][-1]["level_mg_m3"]
    first, *_, last = np.array(cloud["time_s"])[np.array(cloud["outdoors_mg_m3"]) > level]
    covered = [
        widest(client, site, time).contains(point(1500, 30)) for time in (first - 40, first + 5, last - 5, last + 40)
    ]
    assert covered == [False, True, True, False]


def test_a_moment_adds_outlines_and_changes_nothing_else(client):
    site = site_data(PUFF, {"id": "rd", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 1})
    plain, timed = drawn(client, site), drawn(client, site, time_s=300)
    assert [each["properties"]["scenario"] for each in timed["cloud_outlines"]["features"]] == ["a"] * 3
    assert timed | {"cloud_outlines": None} == plain
    assert list(plain["clouds"]) == ["a"]
    assert widest(client, site, 0).is_empty


@pytest.mark.parametrize("scenario", [PUFF, STEADY])
def test_the_span_ends_as_the_cloud_leaves_its_zones(client, scenario):
    site = site_data(scenario)
    clears_s = drawn(client, site)["clouds"]["a"]["clears_s"]
    assert not widest(client, site, 0.7 * clears_s).is_empty
    assert widest(client, site, clears_s).is_empty


@pytest.mark.parametrize("time_s", ["-1", "nan", "soon"])
def test_a_bad_moment_is_refused_by_name(client, time_s):
    answer = client.post("/api/zones", json=site_data(PUFF), params={"time_s": time_s})
    assert answer.status_code == 422
    assert "time_s" in answer.json()["detail"]


@pytest.fixture
def modelled(monkeypatch):
    calls, original = [], Plume.footprint
    monkeypatch.setattr(Plume, "footprint", lambda self, weather: calls.append(weather) or original(self, weather))
    return calls


def test_a_second_click_models_nothing_again_unless_the_scenario_changed(client, modelled):
    classes = [{"wind_speed_m_s": speed, "stability": "isothermy", "share": 0.5} for speed in (1.5, 4.5)]

    def site(mass_kg):
        scenario = PUFF | {"mass_kg": mass_kg, "frequency_per_year": 1e-4}
        return site_data(sources=[source(scenario)], climate={"rose": EVEN_ROSE, "classes": classes})

    first = probe(client, site(123), 300)
    assert len(modelled) == 3
    assert probe(client, site(123), 300) == first
    assert len(modelled) == 3
    # A passive cloud's concentration goes as its mass.
    doubled = probe(client, site(246), 300)["clouds"][0]
    assert max(doubled["outdoors_mg_m3"]) == pytest.approx(2 * max(first["clouds"][0]["outdoors_mg_m3"]), rel=0.02)


def test_a_site_too_large_to_remember_keeps_its_first_footprints(modelled):
    latest, scenario = LatestSite(most=2), SCENARIOS["plume"](id="a", **PUFF)
    winds = [Weather(wind_speed_m_s=speed, air_temp_c=20, stability="isothermy") for speed in (1, 2, 3)]
    for _ in range(2):
        with latest.modelling() as model:
            for wind in winds:
                model(scenario, wind)
    assert modelled == [*winds, winds[2]]
