"""A soil survey on the ground: each sample stands for the part of the surveyed outline that is nearest to it."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from hazmap.accidents.ground import FixedShape
from hazmap.arrays import FloatArray
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.named import on_globe
from hazmap.geo.frame import Frame, turn
from hazmap.geo.polygons import polygons_of
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import Keys
from hazmap.layers.vector.shapes import read_features
from hazmap.models.everyday.base import FARTHEST_M
from hazmap.models.everyday.soil import CATEGORIES, category_of, pollution_index
from hazmap.models.footprint import Footprint, Zone
from hazmap.site.layers import NamedLayer
from hazmap.site.schema import Site
from hazmap.site.surveys import MOST_SAMPLES, SoilSurvey
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet

_TOUCH_M = 0.01
_LEAST_AREA_M2 = 1.0
_PURE_MG_KG = 1e6


@dataclass(frozen=True)
class _Sample:
    name: str
    east_m: float
    north_m: float
    contents: list[float]
    """In the order of the backgrounds."""


def soil_footprint(
    site: Site, survey: SoilSurvey, frame: Frame, cache: LayerCache
) -> tuple[Footprint, tuple[InputFile, ...]]:
    footprint, samples = survey.footprint(site.weather.air), _typed(site, survey, frame)
    sheet, files = footprint.worksheet, []
    if survey.sample_layer:
        with site.locating("sample_layer"):
            layer = survey.sample_layer.model_copy(update={"crs": site.in_known_crs(survey.sample_layer).crs})
            files.append(site.find(layer))
            samples += _read(files[0], layer, list(survey.background_mg_kg), frame, cache, sheet)
    _check(samples)
    index = pollution_index(np.array([one.contents for one in samples]), np.array([*survey.background_mg_kg.values()]))
    categories = category_of(index, survey.moderate_zc, survey.dangerous_zc, survey.extreme_zc)
    points = shapely.points([(one.east_m, one.north_m) for one in samples])
    ground = _surveyed(site, survey, frame, points, sheet)
    # Of samples at one point, such as those from several depths, the worst stands for it.
    worst = {(round(samples[row].east_m, 2), round(samples[row].north_m, 2)): row for row in np.argsort(index)}
    rows, sites = np.array(list(worst.values())), shapely.multipoints(list(worst))
    cells = shapely.get_parts(
        shapely.voronoi_polygons(sites, extend_to=ground, ordered=True) if rows[1:].size else ground
    )
    values = {"surveyed_area_m2": sheet.record("soil_surveyed", "S", ground.area, "m2", say("clause.geometry"))}
    zones = []
    for number, name in reversed(list(enumerate(CATEGORIES))):
        own = shapely.union_all(cells[categories[rows] == number]).intersection(ground)
        area = shapely.MultiPolygon(list(polygons_of(own)[0]) if own.area else [])
        values[f"{name}_area_m2"] = sheet.record(
            f"soil_{name}", f"S{number + 1}", area.area, "m2", say("everyday.nearest")
        )
        if number and area.area:
            zones.append(Zone(f"soil_{name}", FixedShape(area), say(f"zone.soil_{name}")))
    if not zones:
        sheet.warn("no_zone.within_limits")
    for one, own_index, category in zip(samples, index.tolist(), categories.tolist(), strict=True):
        values |= {f"zc.{one.name}": own_index, f"category.{one.name}": category + 1}
    tree = shapely.STRtree(points[rows])

    def effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        places = shapely.points(*turn(x, y, site.weather.downwind_deg))
        surveyed = shapely.dwithin(ground, places, _TOUCH_M)
        return {"soil_zc": np.where(surveyed, index[rows][tree.nearest(places)], np.nan)}

    label = say("label.soil_survey", count=len(samples))
    return replace(footprint, zones=tuple(zones), values=values, effects=effects, label=label), tuple(files)


def _typed(site: Site, survey: SoilSurvey, frame: Frame) -> list[_Sample]:
    samples = []
    for number, sample in enumerate(survey.samples):
        east, north = sample.east_m or 0.0, sample.north_m or 0.0
        if sample.location:
            with site.locating("samples", number, "location"):
                at = site.frame_at(sample.location)
            east, north = frame.localise(shapely.Point(at.lon, at.lat)).coords[0]
        samples.append(_Sample(sample.id, east, north, [sample.contents_mg_kg[key] for key in survey.background_mg_kg]))
    return samples


def _read(
    file: InputFile, spec: NamedLayer, elements: list[str], frame: Frame, cache: LayerCache, sheet: Worksheet
) -> list[_Sample]:
    reading = ("soil", Keys.of(spec), spec.name_field)
    features = cache.get(file, reading, lambda: read_features(file, spec, spec.name_field, field_key="name_field"))
    sheet.notices += features.notices
    contents = np.column_stack([features.with_field(element, "path").numbers() for element in elements])
    names = features.names()
    for row, column in np.argwhere(~((contents >= 0) & (contents <= _PURE_MG_KG))):
        raise refuse("bad_soil_content", "path", sample=names[row], element=elements[column])
    places = shapely.get_coordinates(shapely.centroid(frame.localise(on_globe(features)))).tolist()
    return [_Sample(name, x, y, own) for name, (x, y), own in zip(names, places, contents.tolist(), strict=True)]


def _check(samples: list[_Sample]) -> None:
    if len(samples) > MOST_SAMPLES:
        raise refuse("too_many_samples", most=MOST_SAMPLES)
    seen = set()
    for one in samples:
        if one.name in seen:
            raise refuse("sample_twice", sample=one.name)
        seen.add(one.name)
        if (distance := float(np.hypot(one.east_m, one.north_m))) > FARTHEST_M:
            raise refuse("sample_far", sample=one.name, km=round(distance / 1000))


def _surveyed(site: Site, survey: SoilSurvey, frame: Frame, points: np.ndarray, sheet: Worksheet) -> shapely.Geometry:
    """Return the given outline, or else the samples' convex hull."""
    hull = shapely.multipoints(points).convex_hull
    if survey.outline is None:
        if hull.area < _LEAST_AREA_M2:
            raise refuse("samples_without_area")
        sheet.warn("assumed.soil_outline")
        return hull
    with site.locating("outline"):
        own_frame, outline = site.polygon(survey.outline)
    ground = frame.localise(own_frame.place(outline))
    if not shapely.dwithin(ground, points, _TOUCH_M).any():
        raise refuse("no_sample_inside", "outline")
    return ground
