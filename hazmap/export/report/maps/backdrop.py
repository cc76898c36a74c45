"""The town's street map and the user's layers, in quiet colours, under every map."""

import textwrap
from itertools import pairwise
from typing import Any, cast

import numpy as np
import shapely
from matplotlib.colors import ListedColormap

from hazmap.export.population_classes import DENSITY, SHAPE_COLOURS, Scale, classify_parts
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.furniture import credit_box, write_credit
from hazmap.export.report.maps.labels import ON_THE_SPOT, Labels
from hazmap.export.report.maps.site_plans import draw_site_plan
from hazmap.export.report.maps.street_names import name_streets
from hazmap.export.report.maps.streets import draw_streets
from hazmap.export.street_map.features import credit_of, homes_legend
from hazmap.export.street_map.of_result import OF_TOWN, Mapped, shaded_people, streets_of
from hazmap.exposure.places.buildings import read_buildings
from hazmap.exposure.places.named import Places
from hazmap.exposure.places.roads import read_roads
from hazmap.exposure.raster_people import RasterPeople
from hazmap.exposure.vector_people import VectorPeople
from hazmap.geo.crs import WGS84, convert_shapes
from hazmap.geo.polygons import Shapes
from hazmap.text.phrases import Phrases
from hazmap.town.site_layers import SiteLayers, read_each

_ROADS: dict[str, dict[str, Any]] = {
    "road": {"color": "#8a8378", "linewidth": 0.7},
    "railway": {"color": "#222222", "linewidth": 0.8, "linestyle": (0, (5, 1.5))},
}
_DISTRICTS = {"color": "#5b4a72", "linewidth": 0.8, "linestyle": (0, (7, 2, 1, 2))}
_MOST_NAMED = 120


class Backdrop:
    def __init__(self, result: Mapped) -> None:
        self._result, self._say = result, Phrases(result.lang)
        self._streets, site, layers = streets_of(result), result.site, SiteLayers(result.site)
        # The town's own buildings and roads are on its street map.
        self._buildings = read_each(site, [each for each in layers.buildings if each.place != OF_TOWN], read_buildings)
        self._roads = read_each(site, [each for each in layers.roads if each.place != OF_TOWN], read_roads)
        basis = result.summary.get("people_basis")
        invented = self._say("streets.invented") if basis and basis["is_invented"] else ""
        credit = credit_of(self._streets.about, self._say) if self._streets else ""
        self._credit = ". ".join(filter(None, [invented, credit]))

    def keep_credit_clear(self, canvas: Canvas, labels: Labels) -> None:
        if self._credit:
            labels.taken.append(credit_box(canvas, self._credit))

    def draw(self, canvas: Canvas) -> None:
        around, say = self._result.surroundings, self._say
        people, has_homes = shaded_people(self._result)
        shows_homes = self._streets is not None and draw_streets(canvas, self._streets, say, shades_homes=has_homes)
        if self._credit:
            write_credit(canvas, self._credit)
        for plan in around.site_plans:
            draw_site_plan(canvas, plan)
        for buildings in self._buildings:
            shapes = near(canvas, buildings)[1]
            canvas.areas(shapes, say("report.legend.buildings"), facecolor=SHAPE_COLOURS[0], linewidth=0, zorder=1.5)
        for roads in self._roads:
            kind = roads.kind
            canvas.lines(near(canvas, roads)[1], say(f"report.legend.{kind}"), zorder=3, **_ROADS[kind])
        if around.districts:
            # Merge shared borders, or the dashes of two neighbours would fill each other's gaps.
            borders = shapely.line_merge(shapely.union_all(shapely.boundary(near(canvas, around.districts)[1])))
            canvas.lines(borders, say("report.legend.districts"), zorder=4, **_DISTRICTS)
        scales = [
            _density(canvas, layer) if isinstance(layer, RasterPeople) else _homes(canvas, cast(VectorPeople, layer))
            for layer in people
        ]
        legends = [scale.legend(say) for scale in dict.fromkeys(filter(None, scales))]
        for legend in [*legends, *([homes_legend(say)] if shows_homes else [])]:
            ends = legend["breaks"]
            ranges = [f"<{ends[0]}", *(f"{low}–{high}" for low, high in pairwise(ends)), f"≥{ends[-1]}"]
            canvas.key(legend["title"], "ramp", {"colours": legend["colours"], "ranges": ranges})

    def name_districts(self, canvas: Canvas, labels: Labels) -> None:
        """Name the districts, and then the streets in the room that is left. Call this after all other labels."""
        self.keep_credit_clear(canvas, labels)
        if districts := self._result.surroundings.districts:
            names, shapes = near(canvas, districts)
            seen = shapely.intersection(shapely.make_valid(shapes), canvas.window)
            for index in np.argsort(-shapely.area(seen))[:_MOST_NAMED]:
                if seen[index].area > 150:
                    text = textwrap.fill(names[index], 22, max_lines=2, placeholder="…")
                    middle = shapely.point_on_surface(seen[index])
                    labels.add(text, middle, ON_THE_SPOT, fontsize=7.5, style="italic", color=_DISTRICTS["color"])
        if self._streets:
            name_streets(canvas, labels, self._streets, self._say)


def near(canvas: Canvas, places: Places) -> tuple[list[str], Shapes]:
    """Return the names of the places that may be on the map, and their shapes on paper."""
    indices = places.touching(canvas.frame.circle(min(canvas.radius_m * 1.01, canvas.frame.pole_distance_m * 0.9)))
    return [places.names[index] for index in indices], canvas.on_paper(shapely.segmentize(places.shapes[indices], 0.01))


def _density(canvas: Canvas, layer: RasterPeople) -> Scale | None:
    density = layer.density(*canvas.lonlat_of_pixels(per_mm=2.5))
    if np.isnan(density).all():
        return None
    classes = np.ma.masked_equal(DENSITY.classes(density), 0)
    canvas.picture(classes, cmap=ListedColormap(SHAPE_COLOURS[1:]), vmin=0.5, vmax=5.5, zorder=1)
    return DENSITY


def _homes(canvas: Canvas, layer: VectorPeople) -> Scale | None:
    if not len(shown := layer.parts_near(canvas.frame, canvas.radius_m)):
        return None
    scale, classes = classify_parts(layer, shown)
    shapes = canvas.on_paper(convert_shapes(layer.parts[shown], layer.crs, WGS84))
    for number, colour in enumerate(SHAPE_COLOURS):
        canvas.areas(shapes[classes == number], facecolor=colour, edgecolor="#8794a3", linewidth=0.15, zorder=2)
        canvas.markers(shapes[classes == number], marker="o", markersize=3, color=colour, mec="#8794a3", mew=0.3)
    return scale
