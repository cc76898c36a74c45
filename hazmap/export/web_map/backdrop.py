"""The population layers and site plans as the map's background, so that a town is recognisable with no tiles."""

import base64
import io
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
import shapely
from PIL import Image, ImageColor

from hazmap.export.population_classes import DENSITY, SHAPE_COLOURS, classify_parts
from hazmap.export.street_map.features import StreetMap
from hazmap.export.street_map.packing import packed
from hazmap.export.web_map import colours
from hazmap.export.web_map.coordinates import Packer
from hazmap.exposure.layer import PeopleLayer
from hazmap.exposure.raster_people import RasterPeople
from hazmap.exposure.vector_people import VectorPeople
from hazmap.geo.crs import WGS84, convert
from hazmap.geo.frame import Frame
from hazmap.site_plans.placing import PlacedSitePlan
from hazmap.text.phrases import Phrases

_PIXELS = 700
_MOST_SHAPES = 40_000
_FARTHEST_M = 1_000_000


def backdrops(layers: Sequence[PeopleLayer], frame: Frame, radius_m: float, say: Phrases) -> list[dict[str, Any]]:
    """Return each layer's drawing within a distance of the map's centre, with its legend."""
    radius_m = min(radius_m, _FARTHEST_M, frame.pole_distance_m / 2)
    drawings = [
        _picture(layer, frame, radius_m, say)
        if isinstance(layer, RasterPeople)
        else _shapes(cast(VectorPeople, layer), frame, radius_m, say)
        for layer in layers
    ]
    return [drawing for drawing in drawings if drawing]


def embedded_streets(streets: StreetMap | None, *, has_homes: bool) -> dict[str, Any] | None:
    if streets is None:
        return None
    return {"packed": base64.b64encode(packed(streets)).decode(), "has_homes": has_homes}


def site_plan(plan: PlacedSitePlan, packer: Packer, say: Phrases) -> dict[str, Any]:
    name = plan.file.name.replace("\\", "/").rpartition("/")[2]
    return {
        "title": f"{say('site_plan.title')}: {name}",
        "picture": f"data:{plan.sheet.media_type};base64,{base64.b64encode(plan.sheet.content).decode()}",
        "corners": [packer.point(*corner) for corner in plan.corners[:3].tolist()],
        "opacity": plan.opacity,
    }


def _picture(layer: RasterPeople, frame: Frame, radius_m: float, say: Phrases) -> dict[str, Any] | None:
    lon, lat = frame.to_lonlat(np.array([-1, 1, 0, 0]) * radius_m, np.array([0, 0, -1, 1]) * radius_m)
    west, east, south, north = float(lon[0]), float(lon[1]), float(lat[2]), float(lat[3])
    steps = (np.arange(_PIXELS) + 0.5) / _PIXELS
    # The page stretches a picture evenly in Web Mercator, so its rows are spaced that way.
    top, bottom = np.arcsinh(np.tan(np.radians([north, south])))
    rows = np.degrees(np.arctan(np.sinh(top + (bottom - top) * steps)))
    density = layer.density(*np.meshgrid(west + (east - west) * steps, rows))
    if np.isnan(density).all():
        return None
    image = Image.fromarray(DENSITY.classes(density).astype(np.uint8))
    image.putpalette([value for colour in ("#fff", *colours.POPULATION) for value in ImageColor.getrgb(colour)])
    png = io.BytesIO()
    image.save(png, "PNG", transparency=0)
    return {
        "picture": "data:image/png;base64," + base64.b64encode(png.getvalue()).decode(),
        "bounds": [[south, west], [north, east]],
        "legend": DENSITY.legend(say),
    }


def _shapes(layer: VectorPeople, frame: Frame, radius_m: float, say: Phrases) -> dict[str, Any] | None:
    if not len(shown := layer.parts_near(frame, radius_m)):
        return None
    corners = shapely.bounds(layer.parts)[:, :2]
    if len(shown) > _MOST_SHAPES:
        # A browser slows down beyond this; those kept are the nearest, lived-in ones first.
        centre = np.concatenate(convert(np.array([frame.lon]), np.array([frame.lat]), WGS84, layer.crs))
        distance = np.hypot(*(corners[shown] - centre).T)
        shown = shown[np.lexsort((distance, layer.people[shown] == 0))[:_MOST_SHAPES]]
    areas, points = shown[layer.areas[shown] > 0], shown[layer.areas[shown] == 0]
    order = np.concatenate([areas, points])
    scale, classes = classify_parts(layer, order)
    packer = Packer(frame.lon)
    lon, lat = convert(corners[points, 0], corners[points, 1], layer.crs, WGS84)
    return {
        "polygons": packer.polygons(layer.parts[areas], layer.crs, units=200_000),
        "points": [packer.point(*pair) for pair in zip(lon.round(6), lat.round(6), strict=True)],
        "classes": classes.tolist(),
        "people": np.rint(layer.people[order]).astype(np.int64).tolist(),
        "colours": list(SHAPE_COLOURS),
        "legend": scale.legend(say),
    }
