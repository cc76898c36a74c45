"""A study's layers, from a result in memory or from the files that a run left."""

import json
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from hazmap.export.floods import isochrone_features
from hazmap.export.geojson import Feature, feature_collection
from hazmap.export.geotiff import risk_geotiff
from hazmap.export.gis.layers import LAYERS, Findings, Item, Layer, Style
from hazmap.export.gis.projecting import cut_at_antimeridian
from hazmap.export.web_map import colours
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import GEOD, Frame
from hazmap.geo.polyline import Polyline
from hazmap.site.marks import source_lines, source_points
from hazmap.site.schema import Site
from hazmap.study.result import Result
from hazmap.study.summary.layout import Summary
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases

_ALWAYS_WRITTEN = ("zones", "isolines")
_ROUTE_STEP_M = 500.0
_SOURCE = Style("#111111", "#d7191c", 1.0)
_RECEPTOR = Style("#111111", "#2c7bb6", 1.0)
_CLOSURE = Style("#111111", "#ffd400", 1.0)
_ISOCHRONE = Style(colours.FLOOD_DEPTHS[-1], colours.FLOOD_DEPTHS[-1], 0.0)


def findings_of(result: Result) -> Findings:
    isochrones = isochrone_features(result)
    areas = {
        "zones": feature_collection(result.zones)["features"],
        "isolines": feature_collection(result.isolines)["features"],
        "flood_arrival": isochrones["features"] if isochrones else [],
    }
    risk = risk_geotiff(result.risk, "individual_risk_per_year")
    return _findings(result.site, result.summary, areas, risk, Phrases(result.lang))


def findings_in(folder: Path, site: Site, lang: Language) -> Findings:
    """Read the files of a run of this site."""
    paths = {name: folder / f"{name}.geojson" for name in ("zones", "isolines", "flood_arrival")}
    areas: dict[str, list[Feature]] = {
        name: json.loads(path.read_bytes())["features"] if name in _ALWAYS_WRITTEN or path.exists() else []
        for name, path in paths.items()
    }
    summary = json.loads((folder / "summary.json").read_bytes())
    return _findings(site, summary, areas, (folder / "risk.tif").read_bytes(), Phrases(lang))


def _findings(site: Site, summary: Summary, areas: Mapping[str, list[Feature]], risk: bytes, say: Phrases) -> Findings:
    frames = {source.id: site.frame_at(source.anchor) for source in site.sources}
    plans = plan["scenarios"] if (plan := summary.get("plan")) else {}
    items = {
        "zones": _zones(areas["zones"]),
        "flood_arrival": _widest_first(_isochrones(areas["flood_arrival"], say)),
        "advice": list(_advice(plans, say)),
        "isolines": _widest_first(_isolines(areas["isolines"], say)),
        "routes": [_route(id_, line.polyline) for id_, line in source_lines(site).items()],
        "closures": list(_posts(plans)),
        "receptors": [
            Item(
                {"receptor": id_, "risk_per_year": row["risk_per_year"]}, shapely.Point(row["location"]), id_, _RECEPTOR
            )
            for id_, row in summary["receptors"].items()
        ],
        "sources": [
            Item({"source": id_}, shapely.Point(at.lon, at.lat), id_, _SOURCE)
            for id_, at in source_points(site).items()
        ],
    }
    layers = [Layer(name, items[name]) for name in LAYERS if items[name] or name in _ALWAYS_WRITTEN]
    centre = Frame.amid(*np.array([(frame.lon, frame.lat) for frame in frames.values()]).T)
    warnings = [row["message"] for row in summary["warnings"]]
    return Findings(site.name or "hazmap", say, layers, WGS84, centre, risk, warnings)


def _widest_first(items: Iterator[Item]) -> list[Item]:
    return sorted(items, key=lambda item: -item.shape.area)


def _posts(plans: Mapping[str, Any]) -> Iterator[Item]:
    """A result that an earlier release stored has no approaches and no caution."""
    for id_, entry in plans.items():
        for road in (*(entry["closures"] or ()), *entry.get("approaches", ())):
            values = {"scenario": id_, "name": road["name"], "kind": road["kind"], "zone": road.get("zone")}
            values |= {"length_m": road.get("length_m", 0.0), "caution": entry.get("post_caution")}
            yield from (Item(values, shapely.Point(point), road["name"], _CLOSURE) for point in road["points"])


def _zones(features: list[Feature]) -> list[Item]:
    """Small zones lie on wide ones, but never on a more severe zone of their own scenario."""
    stack = []
    for _, group in groupby(features, lambda feature: feature["properties"]["scenario"]):
        own, size = list(group), 0.0
        looks = colours.zone_styles([feature["properties"]["zone"] for feature in own])
        for rank, (feature, look) in enumerate(zip(own, looks, strict=True)):
            # A result that an earlier release stored does not name its weather.
            values: dict[str, Any] = {"weather": None} | feature["properties"]
            # The map hatches where a GIS would fill, and so hide the plan.
            style = Style(look["line"], look["fill"], min(look["opacity"], 0.5))
            item = Item(values, shape(feature["geometry"]), values["title"], style)
            size = max(size, item.shape.area)
            # A bare outline hides nothing, and goes on top.
            stack.append(((not style.opacity, -size, -rank), item))
    return [item for _, item in sorted(stack, key=lambda pair: pair[0])]


def _isolines(features: list[Feature], say: Phrases) -> Iterator[Item]:
    for feature in features:
        level = feature["properties"]["level_per_year"]
        # No superscripts, which MapInfo's code page and CAD fonts lack.
        title, colour = say("unit.per_year", value=f"{level:.0e}".replace("e-0", "e-")), colours.ISOLINES[level]
        yield Item(
            feature["properties"] | {"title": title}, shape(feature["geometry"]), title, Style(colour, colour, 0)
        )


def _isochrones(features: list[Feature], say: Phrases) -> Iterator[Item]:
    for feature in features:
        values = feature["properties"]
        yield Item(values, shape(feature["geometry"]), say.minutes(values["arrival_h"]), _ISOCHRONE)


def _advice(plans: Mapping[str, Any], say: Phrases) -> Iterator[Item]:
    for id_, entry in plans.items():
        for action, area in entry["advice"]["areas"].items() if entry["advice"] else ():
            title, colour = say(f"action.{action}"), colours.ACTIONS[action]
            people = entry["advice"]["people_by_action"][action]
            if not (ground := shape(area)).is_empty:
                values = {"scenario": id_, "action": action, "title": title, "people": people}
                yield Item(values, ground, title, Style(colour, colour, 0.2))


def _route(id_: str, route: Polyline) -> Item:
    """Follow the geodesic between the vertices, as the study does."""
    vertices = list(zip(route.lon.tolist(), route.lat.tolist(), strict=True))
    points = vertices[:1]
    for end in vertices[1:]:
        between = int(GEOD.inv(*points[-1], *end)[2] // _ROUTE_STEP_M)
        points += [*(GEOD.npts(*points[-1], *end, between) if between else []), end]
    line = cut_at_antimeridian(shapely.LineString(points), points[0][0])
    return Item({"source": id_, "length_m": route.length_m}, line, id_, Style(_SOURCE.fill, _SOURCE.fill, 0))
