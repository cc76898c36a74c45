"""A town's layers, sorted into the groups that the style table draws and names."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from hazmap.arrays import FloatArray
from hazmap.export.population_classes import HEAD_COUNT, Legend
from hazmap.export.street_map.style import LINE_LETTERS
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84
from hazmap.geo.polygons import Shapes, polygons_of, single_parts
from hazmap.text.phrases import Phrases
from hazmap.town.format import FACILITY_LAYERS, LAYERS, OSM_CREDIT, About
from hazmap.town.reading import Town

_M_PER_DEGREE = 111_195.0
_LONGEST_EDGE_DEG = 0.005
_ROW_DEG = 0.001
_ADDRESS_ROOM_M = 9.0
_LONGEST_HOUSE_NUMBER = 12
_HIGHWAYS = ("motorway", "trunk", "primary")
_MAIN_STREETS = ("secondary", "tertiary")
_DRIVEWAYS = ("service", "track", "pedestrian", "living_street")
_TRAMWAYS = ("tram", "subway", "monorail", "funicular", "miniature")
_RIVERS = ("river", "canal")
_UNDRAWN = ("districts", "municipalities", "shelters")


@dataclass(frozen=True)
class Names:
    """Texts with their lines or points, in the order in which they choose their places."""

    texts: list[str]
    shapes: Shapes
    rooms_m: FloatArray
    """How wide each named area is."""


@dataclass(frozen=True, eq=False)
class StreetMap:
    """Shapes are single parts in longitude and latitude. Longitudes run on past 180°, so the town is in one piece."""

    about: About
    shapes: Mapping[str, Shapes]
    names: Mapping[str, Names]
    residents: FloatArray
    """For each of the shapes of `buildings`, the residents of its whole building."""
    coverage: Shapes


def credit_of(about: About, say: Phrases) -> str:
    return about.credit.replace(OSM_CREDIT, say("streets.osm_credit"))


def homes_legend(say: Phrases) -> Legend:
    legend = HEAD_COUNT.legend(say)
    return legend | {"title": say("streets.estimated_legend", title=legend["title"])}


@lru_cache(maxsize=2)
def street_map(town: Town) -> StreetMap:
    tables = {name: _table(town, name) for name in LAYERS if name not in _UNDRAWN}
    tables["buildings"] = _in_rows(tables["buildings"])
    roads, paths, railways, rivers, land = (
        tables[name] for name in ("roads", "paths", "railways", "rivers", "land_use")
    )
    road_class = roads.kind.str.removesuffix("_link")
    is_highway, is_main = road_class.isin(_HIGHWAYS), road_class.isin(_MAIN_STREETS)
    is_driveway, is_tramway, is_river = (
        paths.kind.isin(_DRIVEWAYS),
        railways.kind.isin(_TRAMWAYS),
        rivers.kind.isin(_RIVERS),
    )
    lines = {
        "highways": roads[is_highway],
        "main_streets": roads[is_main],
        "streets": roads[~is_highway & ~is_main],
        "driveways": paths[is_driveway],
        "footways": paths[~is_driveway],
        "railways": railways[~is_tramway],
        "tramways": railways[is_tramway],
        "rivers": rivers[is_river],
        "streams": rivers[~is_river],
    }
    areas = {kind: land[land.kind == kind] for kind in ("residential", "industrial", "green", "cemetery")}
    areas |= {"water": tables["water"], "facility_grounds": pd.concat([tables[name] for name in FACILITY_LAYERS])}
    buildings, owner = polygons_of(_shapes(tables["buildings"]))
    whole = shapely.union_all(shapely.make_valid(_shapes(tables["coverage"]), method="structure"))
    coverage = shapely.segmentize(polygons_of(whole)[0], _LONGEST_EDGE_DEG)
    places = tables["settlements"].sort_values("population", ascending=False)
    is_town = places.kind.isin(("city", "town")) | (places["name"] == town.about.name)
    # Uncovered ground then lies to the right of each edge.
    edges = shapely.get_rings(shapely.orient_polygons(coverage))
    names = {
        "towns": _on_points(places[is_town], is_ranked=True),
        "villages": _on_points(places[~is_town], is_ranked=True),
        # Its words are in the reader's language, so whoever draws the map supplies them.
        "coverage_edge": Names([""] * len(edges), edges, np.zeros(len(edges))),
        "main_streets": _along_lines(roads[is_highway | is_main]),
        "streets": _along_lines(pd.concat([lines["streets"], lines["driveways"]])),
        "rivers": _along_lines(lines["rivers"]),
        "streams": _along_lines(lines["streams"]),
        "water": _on_points(tables["water"]),
        "hospitals": _facilities(pd.concat([tables["hospitals"], tables["care_homes"]])),
        "schools": _facilities(pd.concat([tables["schools"], tables["kindergartens"]])),
        "works": _on_points(areas["industrial"]),
        "parks": _on_points(pd.concat([areas["green"], areas["cemetery"]])),
        "house_numbers": _house_numbers(tables["buildings"], tables["addresses"]),
    }
    shapes = {
        **{group: _joined(_shapes(table)) for group, table in lines.items()},
        **{group: polygons_of(_shapes(table))[0] for group, table in areas.items()},
        "buildings": buildings,
    }
    residents = pd.to_numeric(tables["buildings"].residents, errors="coerce").to_numpy(float, na_value=np.nan)
    return StreetMap(town.about, shapes, names, residents[owner], coverage)


def _table(town: Town, layer: str) -> gpd.GeoDataFrame:
    # Even an empty layer takes time to open.
    nothing = gpd.GeoDataFrame(columns=list(LAYERS[layer].fields), geometry=[], crs=WGS84)
    table, west = town.table(layer) if town.counts[layer] else nothing, town.about.bounds[0]
    whole = shapely.transform(_shapes(table), lambda lon, lat: (unwrap(lon, west), lat), interleaved=False)
    texts = {
        field: [" ".join(text.split()) for text in table[field].astype("string").fillna("").tolist()]
        for field in ("name", "kind", "street", "house_number")
        if field in LAYERS[layer].fields
    }
    texts_table = pd.DataFrame(texts, index=table.index, dtype="string")
    return table.assign(**texts_table).set_geometry(gpd.GeoSeries(whole, table.index, table.crs))


def _in_rows(table: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Neighbours that follow each other pack smaller and are painted faster."""
    west, south = shapely.bounds(_shapes(table)).T[:2]
    return table.iloc[np.lexsort((west, south // _ROW_DEG))]


def _shapes(table: gpd.GeoDataFrame) -> Shapes:
    return np.asarray(table.geometry.values, dtype=object)


def _joined(shapes: Shapes) -> Shapes:
    """OpenStreetMap cuts a street wherever one of its tags changes."""
    parts = single_parts(shapes)[0]
    lines = parts[shapely.get_dimensions(parts) == 1]
    if not len(lines):
        return np.asarray(lines)
    joined = shapely.line_merge(shapely.multilinestrings(lines))
    return single_parts(shapely.segmentize(joined, _LONGEST_EDGE_DEG))[0]


def _along_lines(table: gpd.GeoDataFrame) -> Names:
    table = table[table["name"] != ""]
    shapes = _shapes(table)
    named = [(name, line) for name, rows in table.groupby("name").indices.items() for line in _joined(shapes[rows])]
    named.sort(key=lambda pair: -pair[1].length)
    return Names([name for name, _ in named], np.array([line for _, line in named], dtype=object), np.zeros(len(named)))


def _on_points(table: gpd.GeoDataFrame, *, is_ranked: bool = False) -> Names:
    """The largest come first, unless the table is ranked already."""
    table = table[table["name"] != ""]
    points, rooms_m = _middles(_shapes(table))
    order = np.arange(len(table)) if is_ranked else np.argsort(-rooms_m, kind="stable")
    return Names([_wrapped(name) for name in table["name"].iloc[order]], points[order], rooms_m[order])


def _facilities(table: gpd.GeoDataFrame) -> Names:
    """A symbol stands where the maps put that facility's own mark, so that the two are never taken for two places."""
    points = shapely.point_on_surface(_shapes(table))
    return Names([_wrapped(name) for name in table["name"]], points, np.zeros(len(table)))


def _wrapped(name: str) -> str:
    is_endless = len(name) > 3 * LINE_LETTERS
    return textwrap.fill(name, LINE_LETTERS, max_lines=3, placeholder="…", break_long_words=is_endless)


def _house_numbers(buildings: gpd.GeoDataFrame, addresses: gpd.GeoDataFrame) -> Names:
    """Each shop in a house may repeat its address as a point. Those are left out."""
    table = pd.concat([buildings, addresses])
    is_repeat = table.duplicated(["settlement", "street", "house_number"]) & (table.street != "")
    is_point = np.arange(len(table)) >= len(buildings)
    table = table[table.house_number.str.len().between(1, _LONGEST_HOUSE_NUMBER) & ~(is_repeat & is_point)]
    points, rooms_m = _middles(_shapes(table))
    return Names(table.house_number.tolist(), points, np.maximum(rooms_m, _ADDRESS_ROOM_M))


def _middles(shapes: Shapes) -> tuple[Shapes, FloatArray]:
    """Return a point within each shape, and the side of a square of its area."""
    points = shapely.centroid(shapes)
    is_outside = ~shapely.intersects(shapes, points)
    points[is_outside] = shapely.point_on_surface(shapes[is_outside])
    return points, np.sqrt(shapely.area(shapes) * np.cos(np.radians(shapely.get_y(points)))) * _M_PER_DEGREE
