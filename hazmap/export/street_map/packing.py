"""A street map as the gzipped JSON that `web_map/streets/unpacking.js` reads. It is the same in every language."""

import gzip
from functools import lru_cache
from typing import Any

import numpy as np
import orjson
import shapely

from hazmap.export.population_classes import HEAD_COUNT
from hazmap.export.street_map import style
from hazmap.export.street_map.features import StreetMap
from hazmap.export.tiles.grid import PIXELS, to_world
from hazmap.export.web_map.colours import POPULATION
from hazmap.geo.polygons import Shapes, ring_vertices
from hazmap.town.format import OSM_CREDIT

# Vertices are whole pixels of this zoom, which are 15 cm at the equator and less elsewhere.
_ZOOM = 20


@lru_cache(maxsize=2)
def packed(streets: StreetMap) -> bytes:
    about = streets.about
    origin = _pixels(np.array([about.bounds[:2]]))[0]
    content = {
        "about": about.model_dump(include={"name", "bounds", "is_invented", "credit"}),
        "osm_credit": OSM_CREDIT,
        "zoom": _ZOOM,
        "origin": origin.tolist(),
        "style": {
            "coats": [coat._asdict() for coat in style.COATS],
            "building_edge": style.BUILDING_EDGE._asdict(),
            "letterings": [lettering._asdict() for lettering in style.LETTERINGS],
            "symbols": style.SYMBOLS,
            "symbol_radius_px": style.SYMBOL_RADIUS_PX,
            "uncovered": style.UNCOVERED,
            "straight_px": style.STRAIGHT_PX,
        },
        "shapes": {group: _steps(shapes, origin) for group, shapes in streets.shapes.items()},
        "names": {
            group: {"texts": names.texts, "rooms_m": names.rooms_m.round().astype(int), **_steps(names.shapes, origin)}
            for group, names in streets.names.items()
        },
        "coverage": _steps(streets.coverage, origin),
        "homes": {"classes": HEAD_COUNT.classes(streets.residents), "colours": POPULATION},
    }
    return gzip.compress(orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY), compresslevel=5, mtime=0)


def _pixels(lonlat: np.ndarray) -> np.ndarray:
    return np.asarray(np.rint(to_world(*lonlat.T) * PIXELS * 2**_ZOOM), dtype=np.int64)


def _steps(shapes: Shapes, origin: np.ndarray) -> dict[str, Any]:
    """Return the step to each vertex from the one before, the vertices in each ring, and the rings in each shape."""
    is_area = bool(len(shapes) and shapely.get_dimensions(shapes[0]) == 2)
    if is_area:
        # A canvas fills by winding, so holes must run against their outer rings.
        vertices, ring, owner = ring_vertices(shapely.orient_polygons(shapes))
    else:
        (vertices, ring), owner = shapely.get_coordinates(shapes, return_index=True), np.arange(len(shapes))
    return {
        "steps": np.diff(_pixels(vertices) - origin, axis=0, prepend=0).ravel(),
        "vertices": np.bincount(ring),
        "rings": np.bincount(owner),
    }
