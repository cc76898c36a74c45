"""Accidents can be taken out of their sites: joined with those of another, or put at one point of a route."""

import math
from dataclasses import replace

import numpy as np
import pytest

import hazmap
from hazmap.climate.wind_classes import climate_of
from hazmap.consequences.assessment import assess_risk, risk_by_accident
from hazmap.consequences.surroundings import surroundings_of
from hazmap.consequences.zones import count_zones
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.opening import compile_site
from tests.helpers import EVEN_ROSE, at, even_raster, fixed, lethal, site_data, source, write_site


def compiled(folder, one_source):
    folder.mkdir()
    data = site_data(sources=[one_source], climate={"rose": EVEN_ROSE}, population=[even_raster(folder)])
    site, cache = hazmap.load_site(write_site(folder, {**data, "name": folder.name})), LayerCache()
    (accident,) = compile_site(site, climate_of(site), cache).accidents
    return accident, surroundings_of(site, cache, None).population


def risk_at(accidents, east, north):
    return risk_by_accident(accidents, *np.array([at(east, north)]).T).sum()


def test_two_sites_are_assessed_together(tmp_path):
    west, people = compiled(tmp_path / "west", source(lethal(1000, 1e-4), location=at(-400, 0)))
    east, _ = compiled(tmp_path / "east", source(lethal(500, 1e-5), location=at(400, 0)))
    assert west.name == east.name
    assert west.id != east.id
    zones, _ = count_zones([west, east], people)
    assessment = assess_risk([west, east], zones, people)
    collective = sum(
        each.frequency_per_year * own.distribution.collective for each, own in assessment.fatalities.items()
    )
    assert collective == pytest.approx(1000 * math.pi * (1e-4 + 0.25 * 1e-5), rel=2e-3)
    assert [risk_at([west, east], x, 0) for x in (-1000, 0, 800)] == pytest.approx([1e-4, 1.1e-4, 1e-5])


def test_a_kilometre_of_a_route_is_a_point_like_any_other(tmp_path):
    scenario = {"id": "a", **fixed(300, lethality=1, frequency_per_km_year=1e-5)}
    line = {"id": "line", "route": [at(-2000, 0), at(2000, 0)], "scenarios": [scenario]}
    whole, people = compiled(tmp_path / "railway", line)
    there = replace(whole, placement=whole.placement.at(km=3))
    assert [there.frame.lon, there.frame.lat] == pytest.approx(at(1000, 0), abs=1e-6)
    zones, _ = count_zones([there], people)
    assert zones[there].people == pytest.approx(1000 * math.pi * 0.3**2, rel=1e-3)
