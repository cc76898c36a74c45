"""Fire statistics by district."""

from hazmap.export.fire_shading import MEASURES
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Kind, Paragraph, Row
from hazmap.export.report.figures import chart
from hazmap.fire_statistics.risks import FireRisks
from hazmap.models.indoor_fire.risk import LIMIT_PER_YEAR, verdict

_RISKS: dict[str, Kind] = {
    "fire_residents": "count",
    **dict.fromkeys(MEASURES, "rate"),
    "fire_victims": "number",
    "fire_deaths": "number",
}
_MOST_DISTRICTS = 10


def fire_statistics(report: ReportContents) -> Blocks:
    if not (found := report.result.summary["fire_statistics"]):
        return
    say, districts = report.say, found["districts"]
    yield Heading(say("report.section.fire_statistics"))
    over = sum(verdict(entry["death_risk_per_year"], LIMIT_PER_YEAR) == "exceeded" for entry in districts.values())
    known = sum(entry["death_risk_per_year"] is not None for entry in districts.values())
    yield Paragraph(say("fires.basis", limit=say.rate(LIMIT_PER_YEAR), over=over, count=known))
    named: list[tuple[str, FireRisks]] = list(districts.items())
    by_year = [(name, entry["years"]) for name, entry in districts.items()]
    if len(districts) > 1:
        named.insert(0, (say("fires.all"), found["total"]))
        by_year.insert(0, (say("fires.all"), found["years"]))
    yield from report.table(
        "fire_districts", {"district": "text", **_RISKS}, [(name, *_row(own)) for name, own in named]
    )
    premises = [(name, own["fires_per_premises_year"]) for name, own in named]
    if any(rate is not None for _, rate in premises):
        yield from report.table("fire_premises", {"district": "text", "fires_per_premises": "rate"}, premises)
    yield from chart(report, "fire_map")
    yield from chart(report, "fire_trend")
    rows = [(name, str(row["year"]), *_row(row)) for name, years in by_year for row in years]
    yield from report.grouped_table(
        "fire_years", {"district": "text", "fire_year": "text", **_RISKS}, rows, _MOST_DISTRICTS
    )


def _row(risks: FireRisks) -> Row:
    collective = risks["collective_injury_per_year"], risks["collective_death_per_year"]
    return risks["residents"], *(risks[measure] for measure in MEASURES), *collective
