"""The duty officer's routes, on the made-up town.

By RD 52.04.253-90, a tonne of chlorine at 5 m/s, under isothermy and at 20 °C, has Qe1 = 0.18 × 0.23 = 0.0414 t and
Qe2 = 0.82 × 0.052 × 2.34 × 0.23/(0.05 × 1.553) = 0.2956 t. The table's row for 5 m/s (0.17, 0.38, 0.53 and 1.19 km at
0.01, 0.05, 0.1 and 0.5 t) gives 0.335 and 0.853 km, and so a depth of 1.020 km. The front moves at 29 km/h.
"""

import io
import math

import docx
import pytest
from pypdfium2 import PdfDocument
from typer.testing import CliRunner

from hazmap.cli import app
from tests.helpers import HOME, at, fixed, site_data, source, write_site
from tests.town.made_up import MARKS, RESIDENTS, made_up_town

pytestmark = pytest.mark.slow
NIGHT, NOON = "2025-07-01T01:00:00+03:00", "2025-07-01T12:00:00+03:00"
WEATHER = {"wind_from_deg": 270, "wind_speed_m_s": 5, "air_temp_c": 20, "sky": "clear"}
DRUM = {"location": list(HOME), "substance": "chlorine", "container": "drum", "time": NIGHT, "now": NIGHT}
DEPTH_M = 1020.3


@pytest.fixture
def ask(client, workspace):
    town = made_up_town(workspace.root, "made_up.gpkg")

    def post(call, status=200, lang="en", in_town=True):
        response = client.post(f"/api/incident?lang={lang}", json=({"town": town} if in_town else {}) | call)
        assert response.status_code == status, response.text
        return response.json()

    return post


def stored(client, document):
    return client.post("/api/sites", json={"document": document}).json()["id"]


def warnings(answer):
    return " ".join(row["message"] for row in answer["situation"]["warnings"])


def test_a_drum_of_chlorine_gives_the_standards_zone_and_times(ask):
    found = ask(DRUM | WEATHER)["situation"]
    assert found["reach_m"] == pytest.approx(DEPTH_M, rel=2e-3)
    homes = sum(math.hypot(x, y) <= DEPTH_M and abs(y) <= x * math.tan(math.pi / 8) for x in MARKS for y in MARKS)
    assert found["people"] == pytest.approx(RESIDENTS * homes, rel=0.08)
    assert found["dwellings"] == pytest.approx(homes, abs=8)
    assert found["people_text"].startswith("≈")
    school, kindergarten = found["facilities"]
    assert (school["name"], school["phone"], school["people"]) == ("Школа № 1", "+7 000 000-00-01", 400)
    assert school["arrival_min"] == pytest.approx(math.hypot(550, 20) / 29_000 * 60, rel=1e-3)
    assert (school["clock"], kindergarten["kind"], kindergarten["people"]) == ("01:01", "kindergartens", None)
    assert (found["settlements"], found["municipalities"]) == (["Приречный"], ["Приреченский округ"])
    assert [row["key"] for row in found["inputs"] if row["is_assumed"]] == ["mass"]
    assert found["posts"][0]["name"] == "Северное шоссе"
    assert "east" in found["public_text"]


def test_the_fronts_stand_where_the_standards_speed_puts_them(ask):
    call = DRUM | WEATHER | {"container": "rail_tanker", "wind_speed_m_s": 1, "now": "2025-07-01T01:18:00+03:00"}
    answer = ask(call | {"per_km2": 1000}, in_town=False)
    fronts = answer["situation"]["fronts"]
    assert [front["clock"] for front in fronts] == ["01:10", "01:30", "02:00", "01:18"]
    for front, minutes in zip(fronts, (10, 30, 60, 18), strict=True):
        km = 5 * minutes / 60
        assert front["people"] == pytest.approx(1000 * math.pi * km**2 / 2, rel=2e-3)
    assert len(answer["fronts"]["features"]) == 4


@pytest.mark.parametrize("time", [NIGHT, NOON])
def test_any_wind_gives_a_zone(ask, time):
    for speed in (0, 0.5, 1.9, 4, 5, 30):
        found = ask(DRUM | WEATHER | {"wind_speed_m_s": speed, "time": time, "now": time})["situation"]
        layered = "inversion" if time == NIGHT else "convection" if speed < 2 else "isothermy"
        assert found["winds"][0]["stability"] == ("isothermy" if speed >= 4 else layered)
        assert found["reach_m"] > 300


def test_what_is_not_entered_is_marked_and_taken_at_its_worst(ask):
    answer = ask({key: DRUM[key] for key in ("location", "substance", "container")} | {"now": NOON})
    found = answer["situation"]
    assert all(row["is_assumed"] for row in found["inputs"])
    assert found["winds"][0] | {"wind_from_deg": None, "stability": "isothermy"} == found["winds"][0]
    assert found["area_km2"] == pytest.approx(math.pi * found["reach_m"] ** 2 / 1e6, rel=2e-3)
    assert len(found["facilities"]) == 3
    assert "evacuate" not in {row["action"] for row in found["facilities"] + found["districts"]}
    assert "direction is unknown" in warnings(answer)


def test_a_turned_wind_keeps_the_old_ground_and_reaches_the_hospital(ask):
    turn = {"since": "2025-07-01T01:05:00+03:00", "wind_from_deg": 180, "wind_speed_m_s": 5}
    found = ask(DRUM | WEATHER | {"later_winds": [turn]})["situation"]
    arrivals = {row["name"]: row["arrival_min"] for row in found["facilities"]}
    assert arrivals["Школа № 1"] == pytest.approx(1.14, abs=0.01)
    # It is 750 m north of the gas at the source, which takes 1.55 min. Gas that has gone east is no nearer.
    assert arrivals["Районная больница"] == 6
    assert "north" in found["public_text"]


def test_people_are_unknown_and_not_zero_without_a_layer(ask):
    found = ask(DRUM | WEATHER, in_town=False)["situation"]
    assert [found[key] for key in ("people", "facilities", "posts", "dwellings", "settlements")] == [None] * 5
    assert {row["text"] for row in found["form"] if row["number"].startswith("4.")} == {""}
    far = ask(DRUM | WEATHER | {"location": list(at(20_000, 0))})["situation"]
    assert [far["people"], far["dwellings"], far["fronts"][0]["people"]] == [None] * 3
    assert {row["text"] for row in far["form"] if row["number"].startswith("4.")} == {""}


def test_every_offered_load_gives_an_answer(client, ask):
    for substance in client.get("/api/incident/choices").json()["substances"]:
        for container in substance["containers"][:: 1 if substance["is_common"] else 9]:
            load = {"substance": substance["id"], "container": container["id"]}
            answer = ask(DRUM | WEATHER | load, in_town=False)
            assert answer["site"]["incident"]["load"]["mass_t"] == container["mass_t"]
            assert answer["situation"]["hazard"] == substance["hazard"]
            assert answer["situation"]["reach_m"] > 0
            assert answer["call"]["substance"] == substance["id"]


def test_a_tanker_of_lpg_is_a_circle_that_everyone_leaves(ask):
    found = ask(DRUM | WEATHER | {"substance": "СУГ", "container": "road_tanker"})["situation"]
    assert found["area_km2"] == pytest.approx(math.pi * found["reach_m"] ** 2 / 1e6, rel=2e-3)
    assert found["fronts"] == []
    school = found["facilities"][0]
    assert (school["action"], school["instruction"], school["clock"]) == ("keep_away", "Leave east", "at once")


def test_a_stored_incident_opens_as_it_was_and_its_call_gives_it_again(ask):
    call = DRUM | {"wind_from_deg": 90, "place": "<b>Депо</b> {x}", "form": {"ownership": "частная"}}
    first = ask(call)
    assert ask({"site": first["site"]}, in_town=False) == first
    assert ask(first["call"] | {"now": NIGHT}, in_town=False) == first
    assert first["situation"]["place"] == "<b>Депо</b> {x}"


def test_an_edited_scenario_is_not_given_the_old_loads_name(ask):
    site = ask(DRUM | WEATHER)["site"]
    site["sources"][0]["scenarios"][0]["substance"] = "ammonia"
    answer = ask({"site": site}, in_town=False)
    assert "Ammonia" in answer["situation"]["title"]
    assert "no longer match" in warnings(answer)


def test_a_plants_vessel_and_a_place_on_its_route(client, ask):
    vessel = {"kind": "pressure_vessel", "substance": "chlorine", "volume_m3": 0.8, "surface": "concrete"}
    vessel["phase"] = "liquefied_gas"
    line = {"id": "line", "route": [at(-1200, -1000), at(-1200, 1000)], "scenarios": [{"id": "wagon", **fixed(300)}]}
    sources = [{"id": "drum", "location": HOME, "equipment": vessel}, line]
    plant = stored(client, site_data(name="Водоканал") | {"sources": sources})
    stored(client, site_data(name="Far") | {"sources": [source(fixed(), location=at(90_000, 0))]})
    offered = client.get("/api/incident/choices", params={"town": "made_up.gpkg"}).json()["plants"]
    assert {"Водоканал", "Far"} & {each["name"] for each in offered} == {"Водоканал"}
    told = WEATHER | {"plant": plant, "time": NIGHT, "now": NIGHT}

    answer = ask(told | {"source": "drum"})
    found = answer["situation"]
    assert found["area_km2"] >= math.pi * found["reach_m"] ** 2 / 8e6 * 0.99
    assert next(row["text"] for row in found["form"] if row["number"] == "2.5") == "Водоканал"
    assert ask(answer["call"] | {"now": NIGHT}, in_town=False)["situation"] == found

    assert "at_km" in str(ask(told | {"source": "line"}, 422))
    on_line = ask(told | {"source": "line", "at_km": 1})
    assert on_line["situation"]["location"] == pytest.approx(at(-1200, 0), abs=1e-5)
    assert on_line["call"]["at_km"] == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"time": "2025-07-01T01:00"}, "offset from UTC"),
        ({"substance": "chlorin"}, "chlorine"),
        ({"substance": "petrol", "container": "cylinder"}, "Enter the mass"),
        ({"location": [200, 0]}, "longitude"),
        ({"mass_t": -1}, "mass_t"),
        ({"source": "tank"}, "source"),
        ({"later_winds": [{"since": NIGHT, "wind_from_deg": 0, "wind_speed_m_s": 1}]}, "after 01:00"),
        ({"town": "../town.gpkg"}, "town.gpkg"),
    ],
)
def test_a_bad_call_is_refused_with_its_cause(ask, change, cause):
    assert cause in str(ask(DRUM | change, 422))


def test_a_run_says_that_it_leaves_the_incident_out(client, ask):
    summary = client.post("/api/run", json=ask(DRUM | WEATHER)["site"]).json()["summary"]
    assert any("is an incident" in row["message"] for row in summary["warnings"])
    assert summary["scenarios"]["cloud"]["values"]["depth_km"] == pytest.approx(DEPTH_M / 1000, rel=2e-3)


def test_the_command_gives_the_pages_sheet_from_the_stored_site(client, workspace, ask, tmp_path):
    answer = ask(DRUM | WEATHER | {"now": "2025-07-01T01:01:00+03:00"})
    download = client.post("/api/incident/sheet?format=pdf&lang=ru", json={"site": answer["site"]})
    assert download.headers["content-type"] == "application/pdf"
    file = write_site(workspace.root, answer["site"])
    CliRunner().invoke(app, ["report", str(file), "--kind", "sheet", "--lang", "ru", "--out", str(tmp_path)])
    ours, theirs = (
        [page.render().to_pil().tobytes() for page in PdfDocument(each)]
        for each in (download.content, (tmp_path / "sheet.pdf").read_bytes())
    )
    assert (len(ours), ours == theirs) == (2, True)
    word = client.post("/api/incident/sheet?format=docx&lang=en", json=answer["call"])
    assert docx.Document(io.BytesIO(word.content)).paragraphs[0].text.startswith("Toxic release: Chlorine")
    assert client.post("/api/incident/sheet?format=xlsx", json=answer["call"]).status_code == 422


def test_a_spill_too_cold_for_the_standard_is_not_called_safe(ask):
    cold = {"substance": "hydrogen_cyanide", "container": "rail_tanker", "air_temp_c": -20}
    found = ask(DRUM | WEATHER | cold)["situation"]
    assert (found["zones"], found["zone_is_known"], found["people"]) == ([], False, None)
    assert found["warnings"][0]["code"] == "method_cliff"
    assert "Северное шоссе" in [post["name"] for post in found["posts"]]
    assert [row["action"] for row in found["instructions"]] == ["shelter"]
    assert "not yet known how far" in found["public_text"]


def test_the_public_is_told_when_a_cloud_outlasts_the_forecast(ask):
    tanker = ask(DRUM | {"container": "rail_tanker"})["situation"]
    # Under inversion at 1 m/s the front covers 5 km an hour, for four hours.
    assert (tanker["reach_m"], tanker["warnings"][0]["code"]) == (pytest.approx(20_000, rel=1e-3), "cloud_travels_on")
    assert "go farther" in tanker["public_text"]
    assert "go farther" not in ask(DRUM | WEATHER)["situation"]["public_text"]


def test_after_a_turn_the_public_is_not_sent_along_the_old_cloud(ask):
    turn = {"since": "2025-07-01T01:01:00+03:00", "wind_from_deg": 0, "wind_speed_m_s": 5}
    text = ask(DRUM | WEATHER | {"later_winds": [turn], "now": turn["since"]})["situation"]["public_text"]
    assert "moving south" in text
    assert "east" not in text.partition("no building near")[2]


@pytest.mark.parametrize(("mass_t", "is_doubted"), [(0.0008, True), (0.8, False), (800, True)])
def test_a_mass_that_does_not_suit_its_container_is_doubted(ask, mass_t, is_doubted):
    first = ask(DRUM | WEATHER | {"mass_t": mass_t})["situation"]["warnings"][0]
    assert ("full container holds about 1 t" in first["message"].replace("\u00a0", " ")) == is_doubted


def test_a_fuel_gas_names_the_outcomes_that_are_not_drawn(ask):
    text = warnings(ask(DRUM | WEATHER | {"substance": "lpg", "container": "road_tanker"})).lower()
    assert all(outcome in text for outcome in ("fireball", "explosion", "flash fire"))


def test_a_zone_over_a_works_has_no_residents_and_is_not_called_empty(ask):
    found = ask(DRUM | WEATHER | {"location": at(-1470, 0), "wind_from_deg": 90})["situation"]
    assert (found["people"], found["people_text"]) == (0, "no residents")
