"""The tasks that join one cluster of sites: their risk, and the people under it or under their zones."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely

from hazmap.arrays import known
from hazmap.batch.field_files import read_fields
from hazmap.batch.layers import districts_near
from hazmap.batch.people import joint_people
from hazmap.batch.records import FIELDS, GROUND, Batch, LayerUse, Record
from hazmap.consequences.districts import people_by_district
from hazmap.export.geotiff import risk_geotiff
from hazmap.export.writing import replace_files
from hazmap.exposure.layer import WHOLE
from hazmap.geo.frame import true_area_m2
from hazmap.inputs.digests import digest
from hazmap.risk.isolines import trace_isolines
from hazmap.risk.raster import risk_raster
from hazmap.risk.surface import RiskField

ZONES = "zones"


@dataclass(frozen=True)
class Ground:
    """The ground within an isoline, or under any zone."""

    shape: shapely.Geometry
    area_m2: float
    people: float | None
    coverage: float
    is_on_layer: bool
    by_district: dict[str | None, float | None]
    """The key None stands for outside every district."""


@dataclass(frozen=True)
class Counted:
    sites: list[str]
    grounds: dict[str, Ground] = field(default_factory=dict)
    """By level, written with `%g`, or under `ZONES`."""
    rival_layers: list[str] = field(default_factory=list)
    repeated_layers: list[str] = field(default_factory=list)
    borders: dict[str, shapely.Geometry] = field(default_factory=dict)
    """Of the districts that are reached."""


@dataclass(frozen=True)
class Raster:
    sites: list[str]
    file: str
    cell_m: float
    too_coarse: bool


def join_isolines(batch: Batch, records: Sequence[Record], districts: dict[str, LayerUse]) -> Counted:
    if len(records) == 1:
        own = json.loads((batch.home(records[0].site) / "isolines.geojson").read_bytes())["features"]
        areas = {line["properties"]["level_per_year"]: shapely.geometry.shape(line["geometry"]) for line in own}
    else:
        areas = trace_isolines(_fields(batch, records))
    return _count(batch, records, {f"{level:g}": area for level, area in areas.items()}, districts)


def join_zones(batch: Batch, records: Sequence[Record], districts: dict[str, LayerUse]) -> Counted:
    grounds = shapely.from_wkb([(batch.home(record.site) / GROUND).read_bytes() for record in records])
    return _count(batch, records, {ZONES: shapely.orient_polygons(shapely.union_all(grounds))}, districts)


def join_raster(batch: Batch, records: Sequence[Record], failed: list[str]) -> Raster:
    fields, sites = _fields(batch, records), [record.site for record in records]
    raster = risk_raster(fields, fields[0].frame, fields[0].reach_m)
    # Named after what it holds, so that a batch stopped here leaves the earlier summary's rasters as they were.
    name = f"{sites[0][:60]}-{digest([[(record.study, record.stamps) for record in records], failed])[:8]}.tif"
    tags = {"sites": json.dumps(sites), "failed_sites": json.dumps(failed)}
    replace_files(batch.out / "risk", {name: risk_geotiff(raster, "individual_risk_per_year", **tags)})
    return Raster(sites, f"risk/{name}", raster.cell_m, raster.too_coarse)


def _fields(batch: Batch, records: Sequence[Record]) -> list[RiskField]:
    return [field for record in records for field in read_fields(batch.home(record.site) / FIELDS)]


def _count(
    batch: Batch, records: Sequence[Record], shapes: dict[str, shapely.Geometry], layers: dict[str, LayerUse]
) -> Counted:
    sites = [record.site for record in records]
    if not shapes:
        return Counted(sites)
    widest = max(shapes.values(), key=lambda shape: shape.area)
    people = joint_people(records, widest)
    population = people.population
    tally, districts = population.tally(list(shapes.values())), districts_near(layers, widest)
    totals = dict(zip(shapes, tally.people, strict=True))
    table: dict[str | None, dict[str, float | None]] = {None: {key: known(total) for key, total in totals.items()}}
    borders = {}
    if districts:
        table = people_by_district(districts, shapes, population, totals)
        borders = {name: shape for name, shape in zip(districts.names, districts.shapes, strict=True) if name in table}
    grounds = {
        key: Ground(
            shape,
            true_area_m2(shape),
            known(tally.people[index]),
            float(tally.coverage[index]),
            bool(tally.on_layer[index] >= WHOLE),
            {name: row[key] for name, row in table.items() if key in row},
        )
        for index, (key, shape) in enumerate(shapes.items())
    }
    return Counted(sites, grounds, people.rivals, people.repeated, borders)
