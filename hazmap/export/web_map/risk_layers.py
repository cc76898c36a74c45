"""The map's routes, its rivers with their floods, and the cells where collective risk arises."""

from typing import Any

import numpy as np
import shapely

from hazmap.export.web_map import colours
from hazmap.export.web_map.coordinates import Packer
from hazmap.geo.polyline import Polyline
from hazmap.site.marks import source_lines
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

_MOST_CELLS = 5000


def routes(result: Result, packer: Packer, say: Phrases) -> list[dict[str, Any]]:
    drawn = []
    for source, own in source_lines(result.site).items():
        route = own.polyline
        facts = [(say("route.length"), say.distance(route.length_m))]
        drawn.append(
            {"title": source, "line": _stretch(route, 0, route.length_m, packer), "facts": facts, "worst": False}
        )
        if floods := [accident.name for accident in result.study.floods if accident.source == source]:
            drawn[-1]["floods"] = [_flood(result, scenario, route, packer, say) for scenario in floods]
        elif worst := result.summary["routes"][source]["worst_kilometre"]:
            title = say("route.worst", start=round(worst["from_km"], 2), end=round(worst["to_km"], 2))
            facts = [
                (say(f"heading.{key}"), say.per_year(value))
                for key, value in (
                    ("collective", worst["collective_per_year"]),
                    ("societal", worst["societal_per_year"]),
                )
            ]
            line = _stretch(route, 1000 * worst["from_km"], 1000 * worst["to_km"], packer)
            drawn.append({"title": title, "line": line, "facts": facts, "worst": True})
    return drawn


def _flood(result: Result, id_: str, river: Polyline, packer: Packer, say: Phrases) -> dict[str, Any]:
    """Return what is drawn over a flood's zone."""
    flood, isochrones = result.floods[id_], []
    for row in flood.isochrones.itertuples():
        lon, lat = river.at(np.array([row.distance_m]))
        facts = [
            (say("heading.people"), say.people(row.people)),
            (say("flood_map.along"), say.distance(row.distance_m)),
            (say("heading.area"), say.area(row.area_m2)),
        ]
        isochrones.append(
            {
                "title": say("flood_map.reached", hours=float(row.arrival_h)),
                "label": say("flood_map.hours", hours=float(row.arrival_h)),
                "at": packer.point(lon[0], lat[0]),
                "area": packer.area(row.geometry),
                "facts": facts,
            }
        )
    depths = [
        {"label": f"> {say.number(depth)}", "colour": colour, "area": packer.area(area)}
        for (depth, area), colour in zip(flood.deeper_than.items(), colours.FLOOD_DEPTHS[1:], strict=False)
    ]
    number = list(result.summary["scenarios"]).index(id_)
    return {"scenario": number, "isochrones": isochrones, "depths": depths, "depth_title": say("flood_map.depth")}


def _stretch(route: Polyline, start_m: float, end_m: float, packer: Packer) -> list[list[float]]:
    marks = route.marks[(route.marks > start_m) & (route.marks < end_m)]
    lon, lat = route.at(np.concatenate([[start_m], marks, [end_m]]))
    return [packer.point(*point) for point in zip(lon.round(7), lat.round(7), strict=True)]


def collective_cells(result: Result, packer: Packer, say: Phrases) -> dict[str, Any] | None:
    """Return the cells within a hundredth of the worst, coloured by how near they come to it."""
    raster = result.collective_risk
    if not (top := float(raster.values.max())):
        return None
    order = np.argsort(-raster.values, axis=None)[:_MOST_CELLS]
    order = order[raster.values.flat[order] >= top / 100]
    row, column = np.unravel_index(order, raster.values.shape)
    west, north, values = (
        raster.west_m + column * raster.cell_m,
        raster.north_m - row * raster.cell_m,
        raster.values.flat[order],
    )
    ranks = np.minimum(np.log10(top / values) / 2 * len(colours.SEVERITY), len(colours.SEVERITY) - 1).astype(int)
    return {
        "cells": packer.polygons(
            shapely.box(west, north - raster.cell_m, west + raster.cell_m, north), raster.frame.crs
        ),
        "colours": [colours.SEVERITY[rank] for rank in ranks.tolist()],
        "title": say("chart.deaths_per_cell"),
        "values": [say.rate(value) for value in values.tolist()],
    }
