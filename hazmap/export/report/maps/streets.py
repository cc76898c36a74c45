"""The street map's ground, roads and houses on paper."""

from typing import Any

import numpy as np
import shapely
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from hazmap.arrays import IntArray
from hazmap.export.population_classes import HEAD_COUNT
from hazmap.export.report.figures import MM_PER_INCH
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.street_map.features import StreetMap
from hazmap.export.street_map.style import BUILDING_EDGE, COATS, UNCOVERED, Coat
from hazmap.export.web_map.colours import POPULATION
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.polygons import Shapes, ring_vertices
from hazmap.text.phrases import Phrases

# The style's pixel on paper. Street names come out at just over 6 points.
PIXEL_MM = 0.2
PIXEL_POINTS = PIXEL_MM * 72 / MM_PER_INCH
# Under rasters of people and the site's own layers, which begin at 1.
_GROUND_ORDER = 0.5
_HOMES_ORDER, _OVER_ZONES_ORDER = 2, 7
_SHAPES_AT_ONCE = 200
_LEGEND = {"buildings": "report.legend.buildings", "railways": "report.legend.railway", "water": "streets.water"}


def metres_per_pixel(canvas: Canvas) -> float:
    return canvas.scale * PIXEL_MM / 1000


def in_view(canvas: Canvas, shapes: Shapes) -> tuple[IntArray, Shapes]:
    """Return which of a street map's shapes may be on the map, and those shapes on paper."""
    if not len(shapes):
        return np.zeros(0, dtype=np.intp), shapes
    lon, lat = canvas.lonlat_of_pixels(per_mm=0.1)
    west, south, east, north = shapely.bounds(shapes).T
    lon = lon + (unwrap(np.array(canvas.frame.lon), west[0]) - canvas.frame.lon)
    # The samples stop 5 mm short of the map's edges.
    wide, high = 0.1 * np.ptp(lon), 0.1 * np.ptp(lat)
    is_level = (north >= lat.min() - high) & (south <= lat.max() + high)
    shown = np.flatnonzero(is_level & (east >= lon.min() - wide) & (west <= lon.max() + wide))
    return shown, canvas.on_paper(shapes[shown])


def draw_streets(canvas: Canvas, streets: StreetMap, say: Phrases, *, shades_homes: bool) -> bool:
    """Tell whether any home was shaded."""
    m_px = metres_per_pixel(canvas)
    coats = [coat for coat in COATS if coat.is_drawn(m_px)]
    groups = {"buildings", *(coat.group for coat in coats)}
    seen = {group: in_view(canvas, streets.shapes[group]) for group in groups}
    paths = {group: _paths(shapes) for group, (_, shapes) in seen.items()}
    for coat in coats:
        look = _paint(canvas, paths[coat.group], coat, _GROUND_ORDER)
        is_first = coat is next(other for other in coats if other.group == coat.group)
        if is_first and coat.group in _LEGEND and shapely.intersects(seen[coat.group][1], canvas.window).any():
            line = {"color": coat.colour, "linewidth": look["linewidth"]}
            canvas.key(say(_LEGEND[coat.group]), *(("line", line) if coat.width_px else ("area", look)))
    _veil_uncovered(canvas, streets, say)
    if BUILDING_EDGE.is_drawn(m_px):
        _paint(canvas, paths["buildings"], BUILDING_EDGE, _OVER_ZONES_ORDER)
    shown, buildings = seen["buildings"]
    return shades_homes and _shade_homes(canvas, buildings, HEAD_COUNT.classes(streets.residents[shown]))


def _shade_homes(canvas: Canvas, buildings: Shapes, classes: IntArray) -> bool:
    for rank, colour in enumerate(POPULATION, 1):
        homes = _paths(buildings[classes == rank])
        _paint(canvas, homes, Coat("buildings", colour), _HOMES_ORDER)
        # At a small scale, a stroke of its own colour keeps a house from vanishing.
        if not BUILDING_EDGE.is_drawn(metres_per_pixel(canvas)):
            _paint(canvas, homes, Coat("buildings", colour, width_px=0.6), _HOMES_ORDER)
    return bool(classes.any())


def _veil_uncovered(canvas: Canvas, streets: StreetMap, say: Phrases) -> None:
    if not len(streets.coverage):
        return
    covered = shapely.union_all(shapely.make_valid(in_view(canvas, streets.coverage)[1]))
    look = {"facecolor": UNCOVERED["veil"], "hatch": "--", "hatchcolor": UNCOVERED["hatch"], "linewidth": 0.6}
    beyond = canvas.window.buffer(2).difference(covered)
    canvas.areas(beyond, say("streets.uncovered"), edgecolor=UNCOVERED["edge"], zorder=_GROUND_ORDER, **look)


def _paint(canvas: Canvas, paths: list[Path], coat: Coat, order: float) -> dict[str, Any]:
    """Return the look in which the paths were drawn."""
    look: dict[str, Any] = {"facecolor": coat.colour, "linewidth": 0}
    if coat.width_px:
        width_px = coat.width_px + coat.width_m / metres_per_pixel(canvas)
        look = {"facecolor": "none", "edgecolor": coat.colour, "linewidth": width_px * PIXEL_POINTS}
        # matplotlib measures dashes in widths of their line.
        dashes = [(0, [dash / width_px for dash in coat.dashes_px])] if coat.dashes_px else "solid"
        look |= {"linestyle": dashes, "joinstyle": "round", "capstyle": "butt" if coat.dashes_px else "round"}
    if paths:
        drawn = PathCollection(paths, zorder=order, **look)
        drawn.set_snap(False)
        canvas.axes.add_collection(drawn, autolim=False)
    return look


def _paths(shapes: Shapes) -> list[Path]:
    """Join shapes into a few long paths, since making one for each house of a city takes seconds."""
    if not len(shapes):
        return []
    if shapely.get_dimensions(shapes[0]) == 2:
        vertices, ring, polygon = ring_vertices(shapely.orient_polygons(shapes))
        owner = polygon[ring]
    else:
        vertices, ring = shapely.get_coordinates(shapes, return_index=True)
        owner = ring
    codes = np.where(np.diff(ring, prepend=-1) != 0, Path.MOVETO, Path.LINETO).astype(np.uint8)
    cuts = np.flatnonzero(np.diff(owner // _SHAPES_AT_ONCE)) + 1
    return [Path(*pair) for pair in zip(np.split(vertices, cuts), np.split(codes, cuts), strict=True)]
