"""The task that runs one site, and stores what the join needs."""

from contextlib import suppress
from typing import Any, cast

import numpy as np
import shapely

from hazmap.arrays import known, sum_by
from hazmap.batch.field_files import field_bytes
from hazmap.batch.layers import LAYERS, layer_use
from hazmap.batch.records import FIELDS, GROUND, RECORD, Batch, Record, Stamp, stamp, study_digest
from hazmap.consequences.totals import group_risk
from hazmap.export.geojson import geojson_bytes
from hazmap.export.geotiff import risk_geotiff
from hazmap.export.site_file import document_of, named_input, named_paths
from hazmap.export.writing import json_bytes, replace_files
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import PostgisInput, names_database
from hazmap.risk.deaths import DeathDistribution
from hazmap.site.reading.loading import load_site
from hazmap.site.schema import Site
from hazmap.study.pipeline import run_with
from hazmap.study.whole import Study
from hazmap.text.notices import Caveat
from hazmap.town.site_layers import SiteLayers


def run_site(batch: Batch, name: str) -> Record:
    site = load_site(batch.folder / name)
    stamps = _stamps(site)
    result = run_with(site, LAYERS, batch.lang)
    study = result.study
    ground = shapely.union_all(list(result.zones.geometry))
    files = {
        "summary.json": json_bytes(result.summary, indent=2),
        "zones.geojson": geojson_bytes(result.zones),
        "isolines.geojson": geojson_bytes(result.isolines),
        "risk.tif": risk_geotiff(result.risk, "individual_risk_per_year"),
        FIELDS: field_bytes(study.assessment.fields),
        GROUND: shapely.to_wkb(ground),
    }
    population, districts = result.surroundings.population, result.surroundings.districts
    layers = SiteLayers(site)
    people = [layer.spec for layer in layers.population]
    anchor = site.frame_at(site.sources[0].anchor)
    record = Record(
        site=name,
        name=site.name or name,
        study=study_digest(batch, name, site.origin.sha256),
        stamps=stamps,
        sizes={file: len(content) for file, content in files.items()},
        location=(anchor.lon, anchor.lat),
        discs=[(field.frame.lon, field.frame.lat, field.reach_m) for field in study.assessment.fields],
        box=None if ground.is_empty else ground.bounds,
        population=[layer_use(site.find(spec) if spec.path else None, spec) for spec in people],
        districts=layer_use(districts.file, layers.districts[0].spec, tuple(shapely.total_bounds(districts.shapes)))
        if districts
        else None,
        people_in_zones=None if ground.is_empty else known(population.tally([ground]).people[0]),
        frequency_by_deaths=_frequency_by_deaths(DeathDistribution.joined(list(study.assessment.total.parts.values()))),
        highest_level_per_year=max(result.isolines["level_per_year"], default=None),
        warnings=[warning["code"] for warning in result.summary["warnings"]],
        weather=site.weather.basis,
        caveats=list(study.caveats),
        **_group_risk(study),
    )
    # The record leaves first and comes last, so that a process killed in between leaves no site looking done.
    replace_files(batch.home(name), {RECORD: None})
    replace_files(batch.home(name), files | {RECORD: record.model_dump_json().encode()})
    return record


def _stamps(site: Site) -> dict[str, Stamp]:
    """Links are left unresolved, so that one that is pointed elsewhere counts as a change."""
    document, folder = document_of(site), site.origin.folder
    paths = []
    for place, name in named_paths(document).items():
        if names_database(name):
            # A connection that is not listed is refused by the run, with its place in the site.
            with suppress(InputError):
                paths.append(cast("PostgisInput", named_input(document, place, name, folder)).full_name)
        else:
            paths.append(str(folder.base / name.replace("\\", "/")))
    return {path: stamp(path) for path in paths}


def _group_risk(study: Study) -> dict[str, Any]:
    """A site whose accidents have no frequencies is not a safe one, and must not be ranked as such."""
    total = study.assessment.total
    risk = group_risk(None if not total.parts and Caveat.NO_FREQUENCY in study.caveats else total.everyone)
    return {"collective_per_year": risk["collective_per_year"], "societal_per_year": risk["societal_per_year"]}


def _frequency_by_deaths(accidents: DeathDistribution) -> dict[int, float]:
    """Merge accidents that kill the same whole number, which leaves the F-N curve as it is."""
    above: Any = np.ceil(accidents.deaths)
    counts, index = np.unique(np.where(accidents.kill_at_least(above), above, above - 1), return_inverse=True)
    return dict(zip(map(int, counts), sum_by(index, accidents.frequencies, len(counts)).tolist(), strict=True))
