"""The annex of maps."""

from hazmap.export.plain_text import shorten
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading
from hazmap.export.report.maps.backdrop import Backdrop
from hazmap.export.report.maps.themes import advice_map, on_site_plans, risk_map, settled_part, zone_map


def maps(report: ReportContents) -> Blocks:
    say, backdrop = report.say, Backdrop(report.result)
    yield Heading(say("report.section.maps"), annex=True)
    for one in (*report.featured, *report.everyday):
        if one.zones:
            yield Heading(say("report.map.zones", scenario=shorten(one.id, 50)), 2)
            yield zone_map(report, one, backdrop)
            if (part := settled_part(report, one)) is not None:
                yield Heading(say("report.map.close_up", scenario=shorten(one.id, 50)), 2)
                yield zone_map(report, one, backdrop, part)
            for fitted, outline in on_site_plans(report, [zone.geometry for zone in one.zones]):
                yield Heading(say("site_plan.sheet", title=say("report.map.zones", scenario=shorten(one.id, 50))), 2)
                yield zone_map(fitted, one, backdrop, outline, "site_plan.part")
        if (advice := one.plan["advice"]) and advice["areas"]:
            yield Heading(say("report.map.advice", scenario=shorten(one.id, 50)), 2)
            yield advice_map(report, one, advice, backdrop)
    if len(report.result.isolines):
        yield Heading(say("report.map.risk"), 2)
        yield risk_map(report, backdrop)
        for fitted, outline in on_site_plans(report, list(report.result.isolines.geometry)):
            yield Heading(say("site_plan.sheet", title=say("report.map.risk")), 2)
            yield risk_map(fitted, backdrop, outline)
