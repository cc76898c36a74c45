"""`at_km`: one accident of a route is drawn and planned for, and the risk stays that of the whole line."""

import math

import pytest

import hazmap
from tests.helpers import EVEN_ROSE, at, fixed, receptors, source, study, zone
from tests.town.made_up import made_up_town

LINE = [at(-4000, 0), at(4000, 0)]
CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 0.5, "harm": "dose"}


def on_route(folder, scenario, **keys):
    route = {"id": "s", "route": LINE, "scenarios": [{"id": "a", "frequency_per_km_year": 1e-4, **scenario}]}
    return study(folder, sources=[route], **keys)


def test_the_zone_is_one_circle_and_the_risk_is_the_lines(tmp_path):
    keys = {"population": [{"per_km2": 100}], "receptors": receptors(far=(3000, 0)), "plan": {}}
    result = on_route(tmp_path, fixed(500, lethality=0.5, at_km=1), **keys)
    circle = zone(result)
    assert circle.area_m2 == pytest.approx(math.pi * 500**2, rel=1e-3)
    assert circle.geometry.centroid.coords[0] == pytest.approx(at(-3000, 0), abs=1e-5)
    dead = 0.5 * 100 * math.pi / 4
    assert result.summary["plan"]["scenarios"]["a"]["casualties"]["public"]["fatal"] == pytest.approx(dead, rel=1e-3)
    assert result.summary["receptors"]["far"]["risk_per_year"] == pytest.approx(1e-4 * 1 * 0.5, rel=0.01)
    assert result.summary["receptors"]["far"]["effects"]["a"]["lethality"] == 0
    assert result.summary["risk"]["collective_per_year"] == pytest.approx(8e-4 * dead, rel=1e-3)


@pytest.mark.slow
def test_it_is_planned_for_as_a_source_at_that_place_would_be(tmp_path):
    keys = {"town": made_up_town(tmp_path), "plan": {}, "climate": {"rose": EVEN_ROSE}}
    pinned, anywhere = (on_route(tmp_path, CHLORINE | place, **keys) for place in ({"at_km": 3.4}, {}))
    point = study(tmp_path, sources=[source(CHLORINE, location=at(-600, 0))], **keys)
    for key in ("people", "deaths"):
        assert pinned.summary["scenarios"]["a"][key] == pytest.approx(point.summary["scenarios"]["a"][key], rel=1e-3)
    own, expected = (result.summary["plan"]["scenarios"]["a"] for result in (pinned, point))
    assert own["casualties"]["public"] == pytest.approx(expected["casualties"]["public"], rel=1e-3)
    assert own["advice"]["people_by_action"] == pytest.approx(expected["advice"]["people_by_action"], rel=0.01)
    assert pinned.summary["risk"]["collective_per_year"] == anywhere.summary["risk"]["collective_per_year"]
    assert pinned.summary["routes"] == anywhere.summary["routes"]
    assert pinned.isolines.geometry.equals(anywhere.isolines.geometry)
    assert pinned.collective_risk.values.sum() == pytest.approx(anywhere.collective_risk.values.sum())


def test_a_place_beyond_the_route_or_without_one_is_refused(tmp_path):
    with pytest.raises(hazmap.InputError, match="only 8 km long"):
        on_route(tmp_path, fixed(at_km=9))
    with pytest.raises(hazmap.InputError, match="on a route"):
        study(tmp_path, fixed(at_km=0))
