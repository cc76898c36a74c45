"""Zones that another program has drawn, as a scenario's footprint."""

from dataclasses import replace

import shapely

from hazmap.accidents.ground import FixedShape
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.frame import Frame
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.models.footprint import Footprint, Zone
from hazmap.site.layers import NamedLayer
from hazmap.site.scenario import ImportedScenario
from hazmap.text.catalogue import say
from hazmap.text.notices import warn

_MOST_ZONES = 50
_FARTHEST_M = 500_000.0


def imported_footprint(
    scenario: ImportedScenario, footprint: Footprint, file: InputFile, frame: Frame, cache: LayerCache
) -> Footprint:
    """Rows with one name are one zone. The one that reaches least far is taken for the most severe."""
    places = cache.places(file, NamedLayer(**scenario.model_dump(include=set(NamedLayer.model_fields))))
    parts: dict[str, list[shapely.Geometry]] = {}
    for name, shape in zip(places.names, places.shapes, strict=True):
        parts.setdefault(name, []).append(_as_area(frame.localise(shape), file, name))
    if len(parts) > _MOST_ZONES:
        raise refuse("too_many_imported_zones", "name_field", count=len(parts), most=_MOST_ZONES)
    shapes = {name: FixedShape(shapely.union_all(own)) for name, own in parts.items()}
    origin = shapely.Point(0, 0)
    zones = []
    for name, shape in sorted(shapes.items(), key=lambda pair: (round(pair[1].reach_m), pair[1].area_m2)):
        if shape.reach_m > _FARTHEST_M:
            raise refuse("imported_zone_far", "path", path=file.name, km=round(shape.reach_m / 1000))
        footprint.worksheet.record("zone_reach", f"R({name})", shape.reach_m, "m", say("clause.geometry"))
        zones.append(Zone(name, shape, say("label.either", english=name, russian=name)))
    footprint.worksheet.notices += places.notices
    if (gap := min(shape.area.distance(origin) for shape in shapes.values())) > max(z.shape.reach_m for z in zones) / 2:
        footprint.worksheet.notices.append(warn("imported_zone_apart", metres=round(gap)))
    return replace(footprint, zones=tuple(zones))


def _as_area(shape: shapely.Geometry, file: InputFile, name: str) -> shapely.Geometry:
    """Programs often give a zone as its closed contour line."""
    if shapely.get_dimensions(shape) == 1:
        shape = shapely.build_area(shape)
    if not shape.area:
        raise refuse("imported_zone_without_area", "path", path=file.name, name=name)
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)
