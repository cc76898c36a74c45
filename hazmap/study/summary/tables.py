"""The zones as a table."""

from collections.abc import Mapping
from typing import Any

import geopandas as gpd

from hazmap.accidents.accident import PlacedScenario
from hazmap.exposure.zones import CountedZones
from hazmap.geo.crs import WGS84
from hazmap.text.language import Language


def zone_columns(zones: Mapping[PlacedScenario, CountedZones], lang: Language) -> dict[str, list[Any]]:
    rows = [(accident, placed) for accident, own in zones.items() for placed in own.zones]
    weathers = {accident: _weather(accident) for accident, own in zones.items() if own.zones}
    return {
        "source": [accident.source for accident, _ in rows],
        "scenario": [accident.name for accident, _ in rows],
        "zone": [placed.zone.name for _, placed in rows],
        "title": [placed.zone.title.text(lang) for _, placed in rows],
        "edition": [accident.footprint.edition for accident, _ in rows],
        "shape": [placed.kind for _, placed in rows],
        "reach_m": [float(placed.zone.shape.reach_m) for _, placed in rows],
        "area_m2": [placed.area_m2 for _, placed in rows],
        "people": [placed.people for _, placed in rows],
        "people_band": [placed.people_band for _, placed in rows],
        "coverage": [placed.coverage for _, placed in rows],
        "weather": [weathers[accident] for accident, _ in rows],
        "geometry": [placed.geometry for _, placed in rows],
    }


def _weather(accident: PlacedScenario) -> str | None:
    """None for zones that no weather shapes, or that were read from a file."""
    return accident.weather.basis if accident.scenario.weather_inputs and not accident.files else None


def zone_table(columns: Mapping[str, list[Any]]) -> gpd.GeoDataFrame:
    properties = {name: column for name, column in columns.items() if name != "geometry"}
    return gpd.GeoDataFrame(properties, geometry=columns["geometry"], crs=WGS84)
