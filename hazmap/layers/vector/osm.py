"""OpenStreetMap extracts, as the layers that a planner asks for."""

import re
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from numpy.typing import NDArray

from hazmap.geo.frame import Frame
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import LayerKeys, choose_layer
from hazmap.layers.limits import require_within
from hazmap.layers.opening.parts import loose_copies
from hazmap.layers.opening.texts import whole_bytes
from hazmap.layers.opening.xml_files import closed_elements, xml_text
from hazmap.layers.vector.osm_homes import BUILDING_KEYS, GROUND_KEYS, LEVELS, NO_HOME, why_no_home
from hazmap.text.notices import Notice, warn


class _Theme(NamedTuple):
    sources: tuple[str, ...]
    """GDAL's layers."""
    tag: str
    values: str
    """A pattern."""
    fields: tuple[str, ...] = ()


_AREAS, _LINES, _PLACES = ("multipolygons",), ("lines",), ("multipolygons", "points")
_ADDRESS = ("addr:street", "addr:housenumber")
_ROADS = "(motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|service|road|track"
THEMES = {
    "buildings": _Theme(_AREAS, "building", "(?!no$).+", (LEVELS, "amenity", *_ADDRESS)),
    "roads": _Theme(_LINES, "highway", _ROADS, ("ref",)),
    "railways": _Theme(_LINES, "railway", "rail|narrow_gauge|light_rail|tram"),
    "schools": _Theme(_PLACES, "amenity", "school|college|university", _ADDRESS),
    "kindergartens": _Theme(_PLACES, "amenity", "kindergarten|childcare", _ADDRESS),
    "hospitals": _Theme(_PLACES, "amenity", "hospital|clinic", _ADDRESS),
    "care_homes": _Theme(_PLACES, "amenity", "nursing_home|social_facility", _ADDRESS),
    "districts": _Theme(_AREAS, "boundary", "administrative", ("admin_level", "population")),
    "settlements": _Theme(_PLACES, "place", "city|town|village|hamlet", ("population",)),
}
# What each kind of element keeps, in the order in which GDAL needs the kinds.
_KEPT = {"node": ("id", "lat", "lon"), "way": ("id",), "relation": ("id",)}
_KEPT_WITHIN = {"tag": ("k", "v"), "nd": ("ref",), "member": ("type", "ref", "role")}


def read_osm(file: InputFile, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    level = re.fullmatch(r"districts_(\d{1,2})", keys.layer or "")
    name = "districts" if level else choose_layer(file, list(THEMES), keys.layer)
    theme = THEMES[name]
    with file.path.open("rb") as stream:
        suffix = ".pbf" if b"OSMHeader" in stream.read(16) else ".osm"
    with loose_copies(file, suffix) as copies:
        notices = _rewrite_in_order(file, copies[suffix], keys.encoding) if suffix == ".osm" else []
        is_buildings = name == "buildings"
        table = _tagged(copies[suffix], theme.sources, (theme.tag,), (*theme.fields, *(BUILDING_KEYS * is_buildings)))
        around = _tagged(copies[suffix], _PLACES, GROUND_KEYS, ("building",)) if is_buildings else None
    require_within("features", len(table), file.name)
    table = table[table[theme.tag].fillna("").astype(str).str.fullmatch(theme.values)]
    if "osm_way_id" in table:
        table["osm_id"] = table["osm_id"].fillna(table["osm_way_id"])
    shown = ["osm_id", "name", theme.tag, *theme.fields]
    if LEVELS in table:
        # Mappers write "2;5" or "5-9" too, and the planner cannot mend the extract.
        levels = pd.to_numeric(table[LEVELS].astype(str).str.replace(",", "."), errors="coerce")
        table[LEVELS] = levels.where(levels.between(0, 200))
    if around is not None and len(table):
        table[NO_HOME] = _why_no_home(table, around)
        shown.append(NO_HOME)
    table = table[[*shown, "geometry"]]
    if name == "districts" and len(ranks := pd.to_numeric(table["admin_level"], errors="coerce").dropna()):
        # Administrative levels overlap each other, so only one level can serve as the districts.
        chosen = int(level[1] if level else ranks.max())
        table = table.loc[ranks.index[ranks == chosen]]
        if not level and ranks.nunique() > 1:
            notices.append(warn("district_level", level=chosen, others=[f"districts_{n:g}" for n in sorted({*ranks})]))
    if table.empty:
        raise refuse("empty_theme", "layer", path=file.name, layer=keys.layer)
    return (_each_once(table, theme.fields) if theme.sources == _PLACES else table), notices


def _tagged(path: Path, sources: tuple[str, ...], keys: tuple[str, ...], fields: tuple[str, ...]) -> gpd.GeoDataFrame:
    """Read the elements that have any of the keys."""
    settings = path.with_name("osmconf.ini")
    settings.write_text(_settings(sources, keys, fields), "ascii")
    where = " OR ".join(f'"{key}" IS NOT NULL' for key in keys)
    # GDAL's own index needs rising, positive ids, which an editor's files lack.
    options = {"CONFIG_FILE": str(settings), "USE_CUSTOM_INDEXING": "NO", "where": where}
    found = [pyogrio.read_dataframe(path, layer=source, on_invalid="fix", **options) for source in sources]
    return pd.concat(found, ignore_index=True)


def _why_no_home(buildings: gpd.GeoDataFrame, around: gpd.GeoDataFrame) -> NDArray[Any]:
    crs = Frame.amid(*shapely.get_coordinates(buildings.geometry.values[:1000]).T).equal_area_crs
    plots = around[around["building"].isna() | (around.geom_type == "Point")].to_crs(crs)
    return why_no_home(buildings, np.asarray(buildings.geometry.to_crs(crs).values), plots)


def _settings(sources: tuple[str, ...], keys: tuple[str, ...], fields: tuple[str, ...]) -> str:
    attributes = ",".join(dict.fromkeys(("name", *keys, *fields)))
    sections = ("points", "lines", "multipolygons", "multilinestrings", "other_relations")
    areas = ",".join(("building", "amenity", "place", "boundary", *keys)) if sources != _LINES else "building"
    head = f"closed_ways_are_polygons={areas}\nattribute_name_laundering=no\n"
    return head + "".join(f"[{name}]\nosm_id=yes\nattributes={attributes}\nother_tags=no\n" for name in sections)


def _each_once(table: gpd.GeoDataFrame, fields: tuple[str, ...]) -> gpd.GeoDataFrame:
    """Remove duplicates. A school is often mapped as its grounds, and again as a building or a point inside them."""
    shapes, names = np.asarray(table.geometry.values), table["name"].fillna("").to_numpy()
    inner, outer = shapely.STRtree(shapes).query(shapely.point_on_surface(shapes), predicate="intersects")
    areas = shapely.area(shapes)
    repeated = (areas[inner] < areas[outer]) & ((names[inner] == names[outer]) | (names[inner] == ""))
    # A village's point has its population, and its outline has none.
    namesakes = repeated & (names[inner] == names[outer]) & (names[inner] != "")
    told = table[list(fields)].iloc[inner[namesakes]].set_axis(table.index[outer[namesakes]]).groupby(level=0).first()
    table = table.assign(**{field: table[field].combine_first(told[field]) for field in fields})
    return table.drop(index=table.index[np.unique(inner[repeated])])


def _rewrite_in_order(file: InputFile, target: Path, encoding: str | None) -> list[Notice]:
    """Sort the elements and drop deleted ones.

    GDAL silently loses a way listed before its nodes, and reads deleted ones.
    """
    text, notices = xml_text(file, whole_bytes(file), encoding)
    written: dict[str, dict[str | None, str]] = {kind: {} for kind in _KEPT}
    ways: list[list[str | None]] = []
    for element, holders in closed_elements(file, text):
        if len(holders) != 1:
            continue
        if element.tag in _KEPT and element.get("action") != "delete" and element.get("visible") != "false":
            inner = "".join(f"<{_opening(p.tag, p.attrib)}/>" for p in element if p.tag in _KEPT_WITHIN)
            # Overpass may list an element twice, the second time without its tags.
            own = f"<{_opening(element.tag, element.attrib)}>{inner}</{element.tag}>\n"
            known = written[element.tag]
            known[element.get("id")] = max(known.get(element.get("id"), ""), own, key=len)
            if element.tag == "way":
                ways.append([node.get("ref") for node in element.iter("nd")])
        holders[0].clear()
    with target.open("w", encoding="utf-8") as stream:
        stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">' + " " * 8192)
        for elements in written.values():
            stream.writelines(elements.values())
        stream.write("</osm>\n")
    if cut := sum(not all(node in written["node"] for node in nodes) for nodes in ways):
        notices.append(warn("missing_geometry.nodes", count=cut))
    return notices


def _opening(tag: str, attributes: dict[str, str]) -> str:
    kept = _KEPT.get(tag) or _KEPT_WITHIN[tag]
    return " ".join([tag, *(f"{key}={quoteattr(attributes[key])}" for key in kept if key in attributes)])
