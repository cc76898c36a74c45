"""What the map shows: the side panel's tables, and the shapes and popups for its script."""

from typing import Any

import numpy as np
import shapely

from hazmap.export.street_map.features import homes_legend
from hazmap.export.street_map.of_result import shaded_people, streets_of
from hazmap.export.titles import wind_and_air
from hazmap.export.web_map import colours
from hazmap.export.web_map.backdrop import backdrops, embedded_streets, site_plan
from hazmap.export.web_map.coordinates import Packer
from hazmap.export.web_map.estimates import phrases_for
from hazmap.export.web_map.fire_layers import fire_districts, indoor_fires
from hazmap.export.web_map.risk_layers import collective_cells, routes
from hazmap.exposure.layer import WHOLE
from hazmap.exposure.places.named import Places
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import single_parts
from hazmap.inputs.watching import watching_inputs
from hazmap.site.schema import Site
from hazmap.study.result import Result
from hazmap.study.summary.layout import ReceptorSummary, ScenarioSummary
from hazmap.study.variants import Changes
from hazmap.text.phrases import Phrases

Content = dict[str, Any]
_LABEL_KEYS = (
    "heading.zones heading.districts heading.facilities heading.receptors heading.people map.sources map.isolines "
    "map.routes map.collective map.earlier_isolines "
    "map.outlines map.population "
    "map.no_background map.online_background map.layers map.zoom_in map.zoom_out unit.m unit.km "
    "streets.title streets.osm_credit streets.coverage_edge streets.uncovered streets.fix_map "
    "streets.tiles_need_server streets.tiles_failed streets.tiles_refused streets.tiles_timed_out"
)
_MOST_EFFECT_ROWS = 8
_LEAST_BACKDROP_M = 2500.0


def map_content(result: Result) -> tuple[Content, Content]:
    """Return the data for the panel's template, and for the script."""
    say, site, summary = phrases_for(result), result.site, result.summary
    frames = {source.id: site.frame_at(source.anchor) for source in site.sources}
    centre = Frame.amid(*np.array([(frame.lon, frame.lat) for frame in frames.values()]).T)
    packer = Packer(centre.lon)
    zones: dict[str, list[Any]] = {id_: [] for id_ in summary["scenarios"]}
    for zone in result.zones.itertuples():
        zones[zone.scenario].append(zone)
    scenarios = [_scenario(id_, entry, zones[id_], say) for id_, entry in summary["scenarios"].items()]
    by_source: dict[str, list[Content]] = {id_: [] for id_ in frames}
    for number, scenario in enumerate(scenarios):
        by_source[scenario["source"]].append(scenario | {"number": number})
    isolines = [_isoline(line, say) for line in result.isolines.itertuples()]
    corners = shapely.get_coordinates(
        shapely.envelope(np.array([*result.zones.geometry, *result.isolines.geometry], dtype=object))
    )
    radius = float(np.hypot(*centre.from_lonlat(*corners.T)).max(initial=0))
    # The breaks of a legend are no estimates.
    plain = Phrases(result.lang)
    with watching_inputs(result.input_states):
        people, has_homes = shaded_people(result)
        population = backdrops(people, centre, max(2 * radius, _LEAST_BACKDROP_M), plain)
    legends = [*(drawing["legend"] for drawing in population), *([homes_legend(plain)] if has_homes else [])]
    basis = summary.get("people_basis")
    panel = {
        "is_estimate": say.is_estimate,
        "is_invented": bool(basis and basis["is_invented"]),
        "name": site.name or "hazmap",
        "time": site.accident_time,
        "weather": _weather(result, say),
        "scenarios": scenarios,
        "scenarios_by_source": by_source,
        "isolines": isolines,
        "has_risk": bool(result.risk.values.any()),
        "legends": list({legend["title"]: legend for legend in legends}.values()),
        "summary": summary,
        "changes": None,
        "indoor_fires": indoor_fires(result, say),
    }
    districts = result.surroundings.districts
    numbers = {id_: number for number, id_ in enumerate(frames)}
    drawing = {
        "lang": result.lang,
        "labels": {key.partition(".")[2]: say(key) for key in _LABEL_KEYS.split()},
        "time": site.accident_time,
        "label_side": "left" if site.weather.downwind_deg <= 180 else "right",
        "first_shown": _worst(list(zones.values())),
        "scenarios": [
            {
                "source": numbers[entry["source"]],
                "label": entry["label"],
                "zones": [{**row, "area": packer.area(z.geometry)} for row, z in zip(entry["zones"], own, strict=True)],
            }
            for entry, own in zip(scenarios, zones.values(), strict=True)
        ],
        "isolines": [
            {**row, "area": packer.area(area)} for row, area in zip(isolines, result.isolines.geometry, strict=True)
        ],
        "sources": [
            _source(id_, packer.point(frame.lon, frame.lat), by_source[id_], say) for id_, frame in frames.items()
        ],
        "receptors": [_receptor(id_, entry, packer, say) for id_, entry in summary["receptors"].items()],
        "districts": _districts(districts, packer) if districts else [],
        "facilities": [marker for layer in result.surroundings.facilities for marker in _markers(layer, packer)],
        "outlines": _outlines(site, packer),
        "routes": routes(result, packer, say),
        "collective": collective_cells(result, packer, say),
        "fire_districts": fire_districts(result, say),
        "earlier_isolines": [],
        "centre_lon": centre.lon,
        "population": population,
        "streets": embedded_streets(streets_of(result), has_homes=has_homes),
        "is_estimate": say.is_estimate,
        "site_plans": [site_plan(plan, packer, say) for plan in result.surroundings.site_plans],
        "placeless": site.is_placeless,
    }
    return panel, drawing


def with_earlier_variant(
    panel: Content, drawing: Content, earlier: Result, changes: Changes
) -> tuple[Content, Content]:
    say, packer = phrases_for(earlier), Packer(drawing["centre_lon"])
    lines = [_isoline(line, say) | {"area": packer.area(line.geometry)} for line in earlier.isolines.itertuples()]
    lines = [line | {"title": f"A: {line['title']}", "earlier": True} for line in lines]
    # Dashes tell the variants apart here, and zones would only hide the lines.
    for line in (*panel["isolines"], *drawing["isolines"]):
        line["dashed"] = False
    basis = earlier.summary.get("people_basis")
    doubts = {key: panel[key] or bool(basis and basis.get(key)) for key in ("is_estimate", "is_invented")}
    return panel | doubts | {"changes": changes}, drawing | {"earlier_isolines": lines, "first_shown": None}


def _worst(scenarios: list[list[Any]]) -> int:
    """Return the scenario that reaches the most people or, where they are unknown, the farthest."""
    sizes = [max(((np.nan_to_num(z.people), z.reach_m) for z in zones), default=(0, 0)) for zones in scenarios]
    return sizes.index(max(sizes))


def _weather(result: Result, say: Phrases) -> Content:
    weather = result.site.weather
    wind, air = wind_and_air(weather, say)
    return {"wind": wind, "air": air, "downwind_deg": weather.downwind_deg if weather.wind_speed_m_s else None}


def _scenario(id_: str, entry: ScenarioSummary, zones: list[Any], say: Phrases) -> Content:
    rows, names = [], [zone.zone for zone in zones]
    for rank, (zone, style) in enumerate(zip(zones, colours.zone_styles(names), strict=True)):
        has_band = rank and zone.zone not in colours.second_scale(names)
        facts = [
            (say("heading.scenario"), f"{id_} ({entry['label']})"),
            (say("heading.people"), say.people(zone.people)),
            *([(say("heading.people_band"), say.people(zone.people_band))] if has_band else []),
            (say("heading.reach"), say.distance(zone.reach_m)),
            (say("heading.area"), say.area(zone.area_m2)),
            *_coverage(zone.coverage, say),
        ]
        shown = {"title": zone.title, "reach": say.distance(zone.reach_m), "people": say.people(zone.people)}
        rows.append({**shown, "style": style, "facts": facts})
    widest = max(zones, key=lambda zone: zone.area_m2).zone if zones else None
    districts = [(name, counts[widest]) for name, counts in entry["districts_rounded"].items() if widest in counts]
    return {**entry, "id": id_, "zones": rows, "districts": districts}


def _isoline(line: Any, say: Phrases) -> Content:
    return {
        "level": say.rate(line.level_per_year),
        "title": f"{say('heading.individual_risk')} ≥ {say.per_year(line.level_per_year)}",
        "colour": colours.ISOLINES[line.level_per_year],
        # The outermost isoline often runs along the next one. Dashes let both be seen.
        "dashed": line.level_per_year == min(colours.ISOLINES),
        "size": say.area(line.area_m2),
        "people": say.people(line.people),
        "facts": [
            (say("heading.people"), say.people(line.people)),
            (say("heading.area"), say.area(line.area_m2)),
            *_coverage(line.coverage, say),
        ],
    }


def _coverage(share: float, say: Phrases) -> list[tuple[str, str]]:
    return [(say("heading.coverage"), say.percent(share))] if 0 < share < WHOLE else []


def _source(id_: str, at: list[float], scenarios: list[Content], say: Phrases) -> Content:
    facts = [(entry["id"], entry["label"]) for entry in scenarios[:_MOST_EFFECT_ROWS]]
    facts += [("…", "")] if len(scenarios) > len(facts) else []
    return {"title": f"{say('heading.source')}: {id_}", "at": at, "facts": facts}


def _receptor(id_: str, entry: ReceptorSummary, packer: Packer, say: Phrases) -> Content:
    chances = [(scenario, effects["lethality"]) for scenario, effects in entry["effects"].items()]
    deadliest = sorted(chances, key=lambda row: -(row[1] or 0))[:_MOST_EFFECT_ROWS]
    facts = [
        (say("heading.individual_risk"), say.per_year(entry["risk_per_year"])),
        *((f"{say('heading.lethality')}, {scenario}", say.percent(chance)) for scenario, chance in deadliest),
    ]
    return {"title": id_, "at": packer.point(*entry["location"]), "facts": facts}


def _outlines(site: Site, packer: Packer) -> list[Content]:
    """Return the areas, bunds and spills that the site file draws."""
    named = [(area.id, area.outline) for area in site.areas]
    named += [(s.id, ground.outline) for s in site.sources if (ground := s.bund or s.spill) and ground.outline]
    placed = [(title, *site.polygon(outline)) for title, outline in named]
    return [{"title": title, "area": packer.area(frame.place(shape))} for title, frame, shape in placed]


def _districts(districts: Places, packer: Packer) -> list[Content]:
    pairs = zip(_markers(districts, packer), districts.shapes, strict=True)
    return [{**marker, "area": packer.area(shape)} for marker, shape in pairs]


def _markers(places: Places, packer: Packer) -> list[Content]:
    points = shapely.get_coordinates(single_parts(shapely.point_on_surface(places.shapes))[0]).round(6)
    return [{"title": name, "at": packer.point(*point)} for name, point in zip(places.names, points, strict=True)]
