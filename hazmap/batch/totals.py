"""The region's `summary.json`: its clusters added up, and its sites ranked. None stands for unknown."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from typing_extensions import TypedDict

from hazmap.batch.joining import ZONES, Counted, Ground, Raster
from hazmap.batch.records import Record
from hazmap.consequences.totals import FnPoint, GroupRisk
from hazmap.risk.deaths import DeathDistribution
from hazmap.risk.isolines import LEVELS_PER_YEAR
from hazmap.study.provenance import versions
from hazmap.study.summary.layout import WarningRow
from hazmap.study.summary.warnings import warning_rows
from hazmap.text.catalogue import Joined, first_few, say
from hazmap.text.language import Language
from hazmap.text.notices import Caveat, Notice, warn
from hazmap.weather import WeatherBasis

# These qualify the region's totals as they do a site's own. Each has a warning that names the sites.
_PASSED_ON = {
    "region_understated": {Caveat.NO_FREQUENCY, Caveat.UNDERSTATED},
    "flat_lethality.region": {Caveat.UPPER_BOUND},
    "risk_cut_by_hours.region": {Caveat.EARLY_MOMENT},
    "one_weather_all_year.region": {Caveat.ONE_WEATHER},
    "layer_far_away.region": {Caveat.FAR_LAYER},
    "estimated_population.region": {Caveat.ESTIMATED},
    "invented_town.region": {Caveat.INVENTED},
}


class FailedSite(TypedDict):
    site: str
    reason: str


class RankedSite(TypedDict):
    rank: int | None
    site: str
    name: str
    collective_per_year: float | None
    share: float | None
    societal_per_year: float | None
    people_in_zones: float | None
    highest_level_per_year: float | None
    warnings: int
    weather: WeatherBasis


class DistrictRow(TypedDict):
    district: str | None
    people: dict[str, float | None]


class ClusterRow(TypedDict):
    sites: list[str]
    file: str
    cell_m: float


class RegionSummary(TypedDict):
    complete: bool
    failed_sites: list[FailedSite]
    warnings: list[WarningRow]
    people: dict[str, float | None]
    districts: list[DistrictRow]
    risk: GroupRisk
    ranking: list[RankedSite]
    clusters: list[ClusterRow]
    versions: dict[str, str]


def summarise(
    records: Sequence[Record],
    counts: Sequence[Counted],
    rasters: Sequence[Raster],
    failed: list[FailedSite],
    lang: Language,
) -> RegionSummary:
    grounds, risk = grounds_by_key(counts), _joint_risk(records)
    return RegionSummary(
        complete=not failed,
        failed_sites=failed,
        warnings=warning_rows(_notices(records, counts, rasters, failed), lang),
        people={key: add_known(part.people for part in parts) for key, parts in grounds.items()},
        districts=_districts(grounds) if any(record.districts for record in records) else [],
        risk=risk,
        ranking=_ranking(records, risk["collective_per_year"]),
        clusters=[ClusterRow(sites=raster.sites, file=raster.file, cell_m=raster.cell_m) for raster in rasters],
        versions=versions(),
    )


def grounds_by_key(counts: Sequence[Counted]) -> dict[str, list[Ground]]:
    keys = (ZONES, *(f"{level:g}" for level in LEVELS_PER_YEAR))
    return {key: parts for key in keys if (parts := [each.grounds[key] for each in counts if key in each.grounds])}


def add_known(values: Iterable[float | None]) -> float | None:
    """Add up what is known; whatever is not has raised a warning.

    >>> add_known([1.0, None]), add_known([None])
    (1.0, None)
    """
    known = [value for value in values if value is not None]
    return math.fsum(known) if known else None


def _districts(grounds: dict[str, list[Ground]]) -> list[DistrictRow]:
    terms: dict[str | None, dict[str, list[float | None]]] = {}
    for key, parts in grounds.items():
        for name, people in (pair for part in parts for pair in part.by_district.items()):
            terms.setdefault(name, {}).setdefault(key, []).append(people)
    rows = [
        DistrictRow(district=name, people={key: add_known(own.get(key, [0.0])) for key in grounds})
        for name, own in terms.items()
    ]
    return sorted(rows, key=lambda row: (row["district"] is None, -(row["people"].get(ZONES) or 0), row["district"]))


def _joint_risk(records: Sequence[Record]) -> GroupRisk:
    """Accidents at different sites are separate events, so their frequencies add and their deaths do not."""
    if not (rated := [record for record in records if record.collective_per_year is not None]):
        return GroupRisk(collective_per_year=None, societal_per_year=None, fn=None)
    pairs = [pair for record in rated for pair in record.frequency_by_deaths.items()]
    deaths, frequencies = np.array(pairs).reshape(-1, 2).T
    points = DeathDistribution(frequencies, deaths, np.zeros(len(deaths))).fn_points()
    return GroupRisk(
        collective_per_year=add_known(record.collective_per_year for record in rated),
        societal_per_year=add_known(record.societal_per_year for record in rated),
        fn=[FnPoint(deaths=count, frequency_per_year=frequency) for count, frequency in points],
    )


def _ranking(records: Sequence[Record], total: float | None) -> list[RankedSite]:
    def order(record: Record) -> tuple[bool, float, float]:
        return record.collective_per_year is None, -(record.collective_per_year or 0), -(record.people_in_zones or 0)

    return [
        RankedSite(
            rank=None if record.collective_per_year is None else place,
            site=record.site,
            name=record.name,
            collective_per_year=record.collective_per_year,
            share=record.collective_per_year / total if total and record.collective_per_year is not None else None,
            societal_per_year=record.societal_per_year,
            people_in_zones=record.people_in_zones,
            highest_level_per_year=record.highest_level_per_year,
            warnings=len(record.warnings),
            weather=record.weather,
        )
        for place, record in enumerate(sorted(records, key=order), 1)
    ]


def _notices(
    records: Sequence[Record], counts: Sequence[Counted], rasters: Sequence[Raster], failed: list[FailedSite]
) -> Iterator[Notice]:
    uncovered = [each for each in counts if any(p.people is None or not p.is_on_layer for p in each.grounds.values())]
    subjects = {
        "failed_sites": {row["site"] for row in failed},
        "rival_population": {layer for each in counts for layer in each.rival_layers},
        "repeated_population": {layer for each in counts for layer in each.repeated_layers},
        "region_uncovered": {site for each in uncovered for site in each.sites},
        "region_unranked": {record.site for record in records if record.collective_per_year is None},
        **{key: {each.site for each in records if caveats & set(each.caveats)} for key, caveats in _PASSED_ON.items()},
        "region_coarse_raster": {raster.file for raster in rasters if raster.too_coarse},
    }
    yield from (
        warn(code, count=len(names), names=first_few(sorted(names))) for code, names in subjects.items() if names
    )
    if len({record.weather for record in records}) > 1:
        yield warn("mixed_weathers", weathers=sites_by_weather([record.weather for record in records]))


def sites_by_weather(weathers: Sequence[WeatherBasis]) -> Joined:
    """Say how many sites are drawn in each weather."""
    counts = sorted(Counter(weathers).items())
    return Joined(
        [say("batch.weather_count", weather=say(f"weather_basis.{name}"), count=n) for name, n in counts], "; "
    )
