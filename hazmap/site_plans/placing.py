"""Putting site plans (генплан) on the ground."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from affine import Affine
from pyproj import CRS

from hazmap.arrays import FloatArray
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.crs import WGS84, convert, datum_notices, parse_crs, point_to_lonlat
from hazmap.geo.crs_names import OWN_PLANE, is_keyword
from hazmap.geo.frame import Frame
from hazmap.geo.similarity import Similarity, fit_similarity
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.crs import layer_crs
from hazmap.layers.site_plans.reading import read_sheet
from hazmap.layers.site_plans.sheet import Sheet
from hazmap.site.schema import Site
from hazmap.site.site_plans import SitePlan
from hazmap.text.notices import Notice, warn

_WIDEST_M = 500_000
# A miss is large beyond both a metre and this share of the plan's longer side.
_LARGE_MISS_M, _LARGE_MISS_SHARE = 1.0, 0.005
_CLOSE_POINTS_SHARE = 0.1
_SCALE_SLACK, _NORTH_SLACK_DEG = 0.03, 5.0


@dataclass(frozen=True, eq=False)
class PlacedSitePlan:
    file: InputFile
    sheet: Sheet
    opacity: float
    crs: CRS
    to_map: Affine
    """From fractions of the picture, right and down, to `crs`."""
    fit: Similarity | None = None
    notices: tuple[Notice, ...] = ()

    def lonlat(self, right: FloatArray, down: FloatArray) -> tuple[FloatArray, FloatArray]:
        return convert(*_apply(self.to_map, right, down), self.crs, WGS84)

    def fractions(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        return _apply(~self.to_map, *convert(lon, lat, WGS84, self.crs))

    @property
    def corners(self) -> FloatArray:
        """Longitude and latitude of the top left, top right, bottom left and bottom right."""
        return np.column_stack(self.lonlat(np.array([0.0, 1, 0, 1]), np.array([0.0, 0, 1, 1])))

    @property
    def frame(self) -> Frame:
        return Frame.amid(*self.corners.T)

    @property
    def outline(self) -> shapely.Geometry:
        frame = self.frame
        return frame.place(frame.localise(shapely.Polygon(self.corners[[0, 2, 3, 1]])))

    @property
    def sides(self) -> tuple[complex, complex]:
        """The picture's rightward and upward sides, as metres east + i·north."""
        east, north = self.frame.from_lonlat(*self.corners.T)
        top_left, top_right, bottom_left, bottom_right = east + 1j * north
        rising, falling = top_right - bottom_left, bottom_right - top_left
        return complex(rising + falling) / 2, complex(rising - falling) / 2

    @property
    def pixel_m(self) -> float:
        return abs(self.sides[0]) / self.sheet.width

    @property
    def north_deg(self) -> float:
        return math.degrees(cmath.phase(self.sides[1] / 1j))


def _apply(affine: Affine, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    return affine.a * x + affine.b * y + affine.c, affine.d * x + affine.e * y + affine.f


def sheet_of(file: InputFile, page: int | None, cache: LayerCache) -> Sheet:
    return cache.get(file, ("site_plan", page), lambda: read_sheet(file, page))


def placed_site_plans(site: Site, cache: LayerCache) -> list[PlacedSitePlan]:
    site_plans = []
    for index, spec in enumerate(site.site_plans):
        file = site.find(spec, "site_plans", index)
        with site.locating("site_plans", index):
            site_plan = place_site_plan(file, sheet_of(file, spec.page, cache), spec, site.resolved_crs)
        site_plans.append(
            replace(
                site_plan, notices=tuple(n.about(file.name) for n in (*site_plan.notices, *_astray(site_plan, site)))
            )
        )
    return site_plans


def place_site_plan(file: InputFile, sheet: Sheet, spec: SitePlan, site_crs: str) -> PlacedSitePlan:
    """Control points come first, then a scale with north, then what the file says of itself."""
    by_scale = len(spec.control_points) == 1 or bool(spec.given("pixel_m", "north_deg"))
    is_own = not (spec.control_points or by_scale)
    crs = layer_crs(file, sheet.crs if is_own else None, spec.crs or (None if is_own and sheet.crs else site_crs))
    if is_own:
        site_plan = _by_own_coordinates(file, sheet, spec, crs, site_crs)
    else:
        flip = Affine.scale(1, 1 if sheet.is_drawing else -1)
        drawn = [complex(*(flip @ point.pixel)) for point in spec.control_points]
        world = [point.location for point in spec.control_points]
        upright = flip @ Affine(*sheet.to_pixel)
        if len(drawn) > 1:
            fit = fit_similarity(drawn, world, crs, "control_points")
        elif drawn:
            fit = _by_scale(file, spec, drawn[0], world[0], crs)
        elif is_keyword(site_crs, OWN_PLANE):
            fit = _by_scale(file, spec, complex(*(upright @ (0, 1))), (0, 0), crs)
        else:
            raise refuse("site_plan_unplaced", "control_points", path=file.name)
        turn = Affine(fit.factor.real, -fit.factor.imag, 0, fit.factor.imag, fit.factor.real, 0)
        to_map = turn @ Affine.translation(-fit.centre.real, -fit.centre.imag) @ upright
        doubts = _doubts(fit, drawn, sheet, spec) if len(drawn) > 1 else []
        site_plan = PlacedSitePlan(file, sheet, spec.opacity, fit.frame.crs, to_map, fit, tuple(doubts))
    if not np.isfinite(site_plan.corners).all() or _longer_side_m(site_plan) > _WIDEST_M:
        raise refuse("site_plan_too_wide", path=file.name, most=_WIDEST_M // 1000)
    frame = site_plan.frame
    # The site warns of its own system.
    datum = [] if crs is parse_crs(site_crs) else datum_notices(crs, frame.lon, frame.lat)
    return replace(site_plan, notices=(*sheet.notices, *site_plan.notices, *datum))


def _longer_side_m(site_plan: PlacedSitePlan) -> float:
    # Measured in the plan's own system, since one that wraps round the globe would look short on it.
    metres = 111_000 if site_plan.crs.is_geographic else site_plan.crs.axis_info[0].unit_conversion_factor
    a, b, _, d, e, _ = site_plan.to_map[:6]
    return float(max(math.hypot(a, d), math.hypot(b, e)) * metres)


def _by_own_coordinates(file: InputFile, sheet: Sheet, spec: SitePlan, crs: CRS, site_crs: str) -> PlacedSitePlan:
    if sheet.to_map is None or (sheet.is_drawing and crs.is_geographic and not spec.crs):
        raise refuse("site_plan_unplaced", "control_points", path=file.name)
    if is_keyword(site_crs, OWN_PLANE) and sheet.crs and not spec.crs:
        raise refuse("placeless_layer", "path", path=file.name)
    to_map = Affine(*sheet.to_map)
    try:
        x, y = to_map @ (0.5, 0.5)
        point_to_lonlat(x, y, crs)
    except InputError as error:
        raise refuse("site_plan_elsewhere", "crs", path=file.name, reason=error.message) from None
    return PlacedSitePlan(file, sheet, spec.opacity, crs, to_map)


def _by_scale(file: InputFile, spec: SitePlan, drawn: complex, world: tuple[float, float], crs: CRS) -> Similarity:
    if spec.pixel_m is None or spec.north_deg is None:
        raise refuse("site_plan_unplaced", "north_deg" if spec.pixel_m else "pixel_m", path=file.name)
    try:
        frame = Frame(*point_to_lonlat(*world, crs))
    except InputError as error:
        raise InputError(error.message, ("control_points", 0)) from None
    factor = cmath.rect(spec.pixel_m, math.radians(spec.north_deg))
    return Similarity(frame, factor, drawn, (0.0,) * len(spec.control_points))


def _doubts(fit: Similarity, drawn: list[complex], sheet: Sheet, spec: SitePlan) -> list[Notice]:
    side, scale = max(sheet.width, sheet.height), abs(fit.factor)
    notices = []
    if (miss := max(fit.residuals_m)) > max(_LARGE_MISS_M, _LARGE_MISS_SHARE * side * scale):
        notices.append(warn("site_plan_residual", number=fit.worst + 1, miss=round(miss, 1), rms=round(fit.rms_m, 1)))
    if max(abs(one - other) for one in drawn for other in drawn) < _CLOSE_POINTS_SHARE * side:
        notices.append(warn("site_plan_close_points"))
    fractions = np.array([~Affine(*sheet.to_pixel) @ point.pixel for point in spec.control_points])
    if (np.abs(fractions - 0.5) > 0.51).any():
        notices.append(warn("site_plan_points_outside"))
    wrong_scale = spec.pixel_m is not None and abs(scale / spec.pixel_m - 1) > _SCALE_SLACK
    turned = spec.north_deg is not None and abs((fit.north_deg - spec.north_deg + 180) % 360 - 180) > _NORTH_SLACK_DEG
    if wrong_scale or turned:
        notices.append(warn("site_plan_disagrees", scale=float(f"{scale:.4g}"), north=round(fit.north_deg, 1)))
    return notices


def _astray(site_plan: PlacedSitePlan, site: Site) -> list[Notice]:
    """Warn of a plan that lies farther from every source than its own size."""
    frame = site_plan.frame
    typed = [np.array(source.vertices) for source in site.sources]
    crs = parse_crs(site.resolved_crs)
    lines = [np.column_stack(convert(line[:, 0], line[:, 1], crs, WGS84)) for line in typed]
    ground = frame.localise(np.array([shapely.LineString(line) for line in lines]))
    nearest = float(shapely.distance(ground, shapely.Point(0, 0)).min())
    far = nearest > 1.5 * max(map(abs, site_plan.sides))
    return [warn("site_plan_far", distance=round(nearest / 1000, 1))] if far else []
