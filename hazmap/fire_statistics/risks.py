"""The risks of fire by district, from statistics (Timofeeva, formulas 3.1 to 3.5)."""

from collections.abc import Iterator, Sequence

from typing_extensions import TypedDict

from hazmap.exposure.places.named import Places
from hazmap.fire_statistics.table import read_fire_table
from hazmap.inputs.errors import refuse
from hazmap.inputs.finding import Finding
from hazmap.inputs.tables.headers import plain
from hazmap.site.fire_statistics import FireRecord
from hazmap.site.schema import Site
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn


class FireRisks(TypedDict):
    """Null where a count is unknown."""

    residents: float
    fire_risk_per_year: float | None
    injury_risk_per_year: float | None
    """Of any injury, a fatal one included."""
    death_risk_per_year: float | None
    collective_injury_per_year: float | None
    collective_death_per_year: float | None
    fires_per_premises_year: float | None


class YearRisks(FireRisks):
    year: int


class DistrictFires(FireRisks):
    map_name: str | None
    """Its name in the layer of districts."""
    years: list[YearRisks]


class FireStatisticsSummary(TypedDict):
    districts: dict[str, DistrictFires]
    total: FireRisks
    years: list[YearRisks]
    """All districts together, in the years that each of them has."""


def assess_fire_statistics(site: Site, districts: Places | None) -> Finding[FireStatisticsSummary]:
    if (given := site.fire_statistics) is None:
        return Finding()
    records, files = list(given.fire_records), []
    notices: list[Notice] = []
    if given.fire_table:
        files.append(site.find(given.fire_table, "fire_statistics", "fire_table"))
        with site.locating("fire_statistics", "fire_table"):
            rows, notices = read_fire_table(files[0], given.fire_table)
        records += rows
    with site.locating("fire_statistics"):
        groups = _by_district(records)
    mapped = {plain(name): name for name in districts.names} if districts else {}
    found = {
        own[0].district: DistrictFires(
            **_risks(own),
            map_name=mapped.get(key),
            years=[YearRisks(year=record.year, **_risks([record])) for record in own if record.year],
        )
        for key, own in groups.items()
    }
    by_year = [{row["year"]: row for row in entry["years"]} for entry in found.values()]
    shared = sorted(set.intersection(*map(set, by_year)))
    summary = FireStatisticsSummary(
        districts=found,
        total=_together(list(found.values()), list(groups.values())),
        years=[
            YearRisks(year=year, **_together([own[year] for own in by_year], [[r] for r in records if r.year == year]))
            for year in shared
        ],
    )
    return Finding(summary, [*notices, *(_unmatched(found, districts) if districts else ())], files)


def _by_district(records: Sequence[FireRecord]) -> dict[str, list[FireRecord]]:
    groups: dict[str, list[FireRecord]] = {}
    for record in sorted(records, key=lambda record: record.year or 0):
        own = groups.setdefault(plain(record.district), [])
        # A record with no year may cover any other.
        if own and own[-1].year in (None, record.year):
            raise refuse("fires.repeated", district=record.district, year=record.year or "—")
        own.append(record)
    return groups


def _risks(records: Sequence[FireRecord]) -> FireRisks:
    """Pool one district's records: events over person-years, in the records that have the count."""

    def rate(base: str, *counts: str) -> float | None:
        full = [record for record in records if len(record.given(base, *counts)) > len(counts)]
        events = sum(getattr(record, key) for record in full for key in counts)
        return float(events / sum(getattr(record, base) * record.period_years for record in full)) if full else None

    years = sum(record.period_years for record in records)
    residents = sum((record.residents or 0) * record.period_years for record in records) / years
    injury, death = rate("residents", "killed", "injured"), rate("residents", "killed")
    return FireRisks(
        residents=residents,
        fire_risk_per_year=rate("residents", "fires"),
        injury_risk_per_year=injury,
        death_risk_per_year=death,
        collective_injury_per_year=None if injury is None else injury * residents,
        collective_death_per_year=None if death is None else death * residents,
        fires_per_premises_year=rate("premises", "fires"),
    )


def _together(parts: Sequence[FireRisks], records: Sequence[Sequence[FireRecord]]) -> FireRisks:
    """Weigh districts by their people or premises. What is unknown in one is unknown in the whole."""

    def mean(values: list[float | None], weights: list[float]) -> float | None:
        terms = [value * weight for value, weight in zip(values, weights, strict=True) if value is not None]
        return sum(terms) / sum(weights) if len(terms) == len(values) else None

    people = [part["residents"] for part in parts]
    counted = [[record.premises for record in own if record.premises] for own in records]
    premises = [sum(own) / max(len(own), 1) for own in counted]
    injury = mean([part["injury_risk_per_year"] for part in parts], people)
    death = mean([part["death_risk_per_year"] for part in parts], people)
    return FireRisks(
        residents=sum(people),
        fire_risk_per_year=mean([part["fire_risk_per_year"] for part in parts], people),
        injury_risk_per_year=injury,
        death_risk_per_year=death,
        collective_injury_per_year=None if injury is None else injury * sum(people),
        collective_death_per_year=None if death is None else death * sum(people),
        fires_per_premises_year=mean([part["fires_per_premises_year"] for part in parts], premises),
    )


def _unmatched(found: dict[str, DistrictFires], districts: Places) -> Iterator[Notice]:
    if unplaced := [name for name, entry in found.items() if entry["map_name"] is None]:
        yield warn("unmatched_district.off_map", names=first_few(unplaced, 200))
    matched = {entry["map_name"] for entry in found.values()}
    if blank := [name for name in districts.names if name not in matched]:
        yield warn("unmatched_district.no_records", names=first_few(blank, 200))
