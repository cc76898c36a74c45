"""The first page, which is signed, and the contents."""

from collections.abc import Iterator

from hazmap.export.charts.register import ROMAN
from hazmap.export.indoor_findings import indoor_conclusion, indoor_verdict
from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import head_count
from hazmap.export.report.document import Contents, Paragraph, Row, Signatures, Table
from hazmap.export.report.sections.risk import VERDICTS
from hazmap.export.report.study import Accident, Blocks, Study
from hazmap.export.titles import wind_and_air
from hazmap.export.verdicts import cautions_of
from hazmap.text.catalogue import first_few

# These keep it to one page.
_MOST_SCENARIOS, _LONGEST_NAME = 3, 60


def summary(study: Study) -> Blocks:
    say, site = study.say, study.result.site
    yield Paragraph(say("report.title"), "title")
    yield Paragraph(shorten(site.name, 110), "subtitle")
    yield from _accidents(study) if study.accidents else [Paragraph(say("everyday.no_accidents"))]
    count = len(study.result.summary["warnings"])
    yield Paragraph(say("report.summary.warnings", count=count) if count else say("report.no_warnings"), "lead")
    yield Signatures(
        [say("report.sign.prepared"), say("report.sign.approved")],
        [say("report.sign.signature"), say("report.sign.name"), say("report.sign.date")],
    )
    yield Contents(say("report.contents"))


def _accidents(study: Study) -> Blocks:
    say = study.say
    floods, basis = study.result.floods, [say("report.summary.basis", count=float(len(study.accidents)))]
    basis += [f"{weather(study)}."] if len(floods) < len(study.accidents) else []
    basis += [say("report.summary.screening")] if floods else []
    basis += [say("report.summary.early")] if any(one.plan["grows_to_m"] for one in study.accidents) else []
    yield Paragraph(" ".join(basis))
    if gravest := study.plan["emergency"]:
        name = shorten(gravest["scenario"], _LONGEST_NAME)
        title = say("report.summary.gravest", title=gravest["title"], scenario=name) if gravest["scale"] else None
        yield Paragraph(title or f"{gravest['title']}.", "lead")
        yield Paragraph(gravest["reason"], "note")
    yield Paragraph(say("report.summary.worst"), "lead")
    columns = study.columns(
        {"scenario": "text", "reach": "metres", **dict.fromkeys(("in_zones", "fatal", "severe", "light"), "people")}
    )
    shown = study.featured[:_MOST_SCENARIOS]
    yield Table("", columns, [_row(one) for one in shown])
    if any(one.facts["is_upper_bound"] and not one.corridor_caption for one in shown):
        yield Paragraph(say("toll.upper_bound"), "note")
    yield from study.notes([(one, one.corridor_caption) for one in shown if one.corridor_caption][:1])
    worst = study.featured[0]
    for lead, items in (
        (say("report.summary.first", scenario=shorten(worst.id, _LONGEST_NAME)), _consequences(study, worst)),
        (say("report.summary.advice"), _advice(study)),
        (say("report.summary.verdicts"), _verdicts(study)),
    ):
        if listed := list(items):
            yield Paragraph(lead, "lead")
            yield from (Paragraph(item, "item") for item in listed)


def weather(study: Study) -> str:
    return "; ".join(wind_and_air(study.result.site.weather, study.say))


def _row(one: Accident) -> Row:
    groups = one.plan["casualties"].values()
    hurt = [(group["fatal"], group["severe"], group["light"]) for group in groups] or [(None, None, None)]
    totals = [None if None in counts else sum(counts) for counts in zip(*hurt, strict=True)]
    return shorten(one.title, _LONGEST_NAME + 20), one.reach_m if one.zones else None, one.facts["people"], *totals


def _consequences(study: Study, one: Accident) -> Iterator[str]:
    say = study.say
    if one.zones and (districts := one.facts["districts_rounded"]):
        widest = max(one.zones, key=lambda zone: zone.area_m2).zone
        counts = [(name, own[widest]) for name, own in districts.items() if own.get(widest, 0) != 0]
        if named := [f"{shorten(name, 30)} — {say.people(people)}" for name, people in counts]:
            yield say("report.summary.districts", districts=first_few(named, 4))
    if damaged := sum(row["buildings"] for row in one.plan["buildings"] or ()):
        yield say(f"report.summary.{'flooded' if one.id in study.result.floods else 'buildings'}", count=float(damaged))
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


def _advice(study: Study) -> Iterator[str]:
    say = study.say
    for one in study.featured:
        if advice := one.plan["advice"]:
            orders = [
                say("report.summary.order", action=say(f"action.{action}"), people=head_count(people, say))
                for action, people in advice["people_by_action"].items()
                if people != 0
            ]
            if not orders:
                continue
            if one is not study.featured[0]:
                yield f"{say('heading.scenario')} {shorten(one.id, _LONGEST_NAME)}."
            yield from orders
            needs = {key: say.people(advice[key]) for key in ("buses", "gas_masks", "beds", "places_lacking")}
            yield say("report.summary.resources", **needs)
            return


def _verdicts(study: Study) -> Iterator[str]:
    say, found = study.say, study.result.summary
    if (chemical := study.plan["chemical"]) and chemical["hazard_class"]:
        yield say("report.chemical_class", grade=ROMAN[chemical["hazard_class"] - 1])
    indoors = [one for one in study.accidents if one.facts["model"] == "indoor_fire"]
    for one in sorted(indoors, key=lambda one: indoor_verdict(one.facts["values"]) != "exceeded")[:_MOST_SCENARIOS]:
        conclusion = indoor_conclusion(shorten(one.id, _LONGEST_NAME), one.facts["values"], say)
        yield f"{say('model.indoor_fire')}, {conclusion}"
    if not study.result.risk.values.any():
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
