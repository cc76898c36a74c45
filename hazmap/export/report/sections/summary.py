"""The first page, which is signed, and the contents."""

from collections.abc import Iterator

from hazmap.export.charts.register import ROMAN
from hazmap.export.indoor_findings import indoor_conclusion, indoor_models, indoor_verdict
from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import head_count
from hazmap.export.report.contents import Blocks, ReportContents, ReportedScenario
from hazmap.export.report.document import Contents, Paragraph, Row, Signatures, Table
from hazmap.export.report.sections.risk import VERDICTS
from hazmap.export.titles import wind_and_air
from hazmap.export.verdicts import cautions_of
from hazmap.text.catalogue import first_few

# These keep it to one page.
_MOST_SCENARIOS, _LONGEST_NAME = 3, 60


def summary(report: ReportContents) -> Blocks:
    say, site = report.say, report.result.site
    yield Paragraph(say("report.title"), "title")
    yield Paragraph(shorten(site.name, 110), "subtitle")
    yield from _accidents(report) if report.accidents else [Paragraph(say("everyday.no_accidents"))]
    count = len(report.result.summary["warnings"])
    yield Paragraph(say("report.summary.warnings", count=count) if count else say("report.no_warnings"), "lead")
    yield Signatures(
        [say("report.sign.prepared"), say("report.sign.approved")],
        [say("report.sign.signature"), say("report.sign.name"), say("report.sign.date")],
    )
    yield Contents(say("report.contents"))


def _accidents(report: ReportContents) -> Blocks:
    say = report.say
    floods, basis = report.result.floods, [say("report.summary.basis", count=float(len(report.accidents)))]
    basis += [f"{weather(report)}."] if len(floods) < len(report.accidents) else []
    basis += [say("report.summary.estimates")] if report.result.summary["people_basis"]["is_estimate"] else []
    basis += [say("report.summary.screening")] if floods else []
    basis += [say("report.summary.early")] if any(one.plan["grows_to_m"] for one in report.accidents) else []
    yield Paragraph(" ".join(basis))
    if gravest := report.plan["emergency"]:
        name = shorten(gravest["scenario"], _LONGEST_NAME)
        title = say("report.summary.gravest", title=gravest["title"], scenario=name) if gravest["scale"] else None
        yield Paragraph(title or f"{gravest['title']}.", "lead")
        yield Paragraph(gravest["reason"], "note")
    yield Paragraph(say("report.summary.worst"), "lead")
    columns = report.columns(
        {"scenario": "text", "reach": "metres", **dict.fromkeys(("in_zones", "fatal", "severe", "light"), "people")}
    )
    shown = report.featured[:_MOST_SCENARIOS]
    yield Table("", columns, [_row(one) for one in shown])
    if any(one.facts["is_upper_bound"] and not one.corridor_caption for one in shown):
        yield Paragraph(say("toll.upper_bound"), "note")
    yield from report.notes([(one, one.corridor_caption) for one in shown if one.corridor_caption][:1])
    worst = report.featured[0]
    for lead, items in (
        (say("report.summary.first", scenario=shorten(worst.id, _LONGEST_NAME)), _consequences(report, worst)),
        (say("report.summary.advice"), _advice(report)),
        (say("report.summary.verdicts"), _verdicts(report)),
    ):
        if listed := list(items):
            yield Paragraph(lead, "lead")
            yield from (Paragraph(item, "item") for item in listed)


def weather(report: ReportContents) -> str:
    return "; ".join(wind_and_air(report.result.site.weather, report.say))


def _row(one: ReportedScenario) -> Row:
    groups = one.plan["casualties"].values()
    hurt = [(group["fatal"], group["severe"], group["light"]) for group in groups] or [(None, None, None)]
    totals = [None if None in counts else sum(counts) for counts in zip(*hurt, strict=True)]
    return shorten(one.title, _LONGEST_NAME + 20), one.reach_m if one.zones else None, one.facts["people"], *totals


def _consequences(report: ReportContents, one: ReportedScenario) -> Iterator[str]:
    say = report.say
    if one.zones and (districts := one.facts["districts_rounded"]):
        widest = max(one.zones, key=lambda zone: zone.area_m2).zone
        counts = [(name, own[widest]) for name, own in districts.items() if own.get(widest, 0) != 0]
        if named := [f"{shorten(name, 30)} — {say.people(people)}" for name, people in counts]:
            yield say("report.summary.districts", districts=first_few(named, 4))
    if damaged := sum(row["buildings"] for row in one.plan["buildings"] or ()):
        yield say(
            f"report.summary.{'flooded' if one.id in report.result.floods else 'buildings'}", count=float(damaged)
        )
    if facilities := one.facts["facilities"]:
        nearest = facilities[0]
        way = say.distance(nearest["distance_m"])
        way += "" if nearest["arrival_h"] is None else f", {say.minutes(nearest['arrival_h'])}"
        yield say("report.summary.facilities", count=len(facilities), name=shorten(nearest["name"], 50), way=way)
    if one.plan["closures"] or one.closure_points:
        is_doubtful = one.plan["post_caution"] or one.plan["posts_missing"]
        yield say(f"report.summary.closures{'_doubtful' if is_doubtful else ''}", count=len(one.closure_points))
    if (wind := one.plan["any_wind"]) and wind["worst_wind_from_deg"] is not None:
        direction, people = round(wind["worst_wind_from_deg"]), say.people(wind["worst_people"])
        yield say("report.summary.any_wind", direction=direction, people=people)


def _advice(report: ReportContents) -> Iterator[str]:
    say = report.say
    for one in report.featured:
        if advice := one.plan["advice"]:
            orders = [
                say("report.summary.order", action=say(f"action.{action}"), people=head_count(people, say))
                for action, people in advice["people_by_action"].items()
                if people != 0
            ]
            if not orders:
                continue
            if one is not report.featured[0]:
                yield f"{say('heading.scenario')} {shorten(one.id, _LONGEST_NAME)}."
            yield from orders
            needs = {key: say.people(advice[key]) for key in ("buses", "gas_masks", "beds", "places_lacking")}
            yield say("report.summary.resources", **needs)
            return


def _verdicts(report: ReportContents) -> Iterator[str]:
    say, found = report.say, report.result.summary
    if (chemical := report.plan["chemical"]) and chemical["hazard_class"]:
        yield say("report.chemical_class", grade=ROMAN[chemical["hazard_class"] - 1])
    models = indoor_models(report.result)
    indoors = [one for one in report.accidents if one.id in models]
    for one in sorted(indoors, key=lambda one: indoor_verdict(one.facts["values"]) != "exceeded")[:_MOST_SCENARIOS]:
        conclusion = indoor_conclusion(shorten(one.id, _LONGEST_NAME), one.facts["values"], say)
        yield f"{say('model.indoor_fire')}, {conclusion}"
    if not report.result.risk.values.any():
        yield say("indoor.no_outdoor_risk") if indoors else f"{say('report.section.risk')}. {say('map.no_risk')}"
    else:
        collective, societal = found["risk"]["collective_per_year"], found["risk"]["societal_per_year"]
        risk = say("report.summary.risk", collective=say.per_year(collective), societal=say.per_year(societal))
        yield f"{risk} {say('toll.upper_bound_risk')}" if found["risk"]["is_upper_bound"] else risk
    if (safety := found["fire_safety"]) and safety["verdicts"]:
        outcomes = [row["verdict"] for row in safety["verdicts"]]
        counts = [f"{say(f'verdict.{kind}')} — {outcomes.count(kind)}" for kind in VERDICTS if kind in outcomes]
        yield say("report.summary.fire", count=len(outcomes), outcomes="; ".join(counts))
        yield from cautions_of(safety["verdicts"])
