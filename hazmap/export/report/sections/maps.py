"""The annex of maps."""

from hazmap.export.plain_text import shorten
from hazmap.export.report.document import Heading
from hazmap.export.report.maps.backdrop import Backdrop
from hazmap.export.report.maps.themes import advice_map, on_site_plans, risk_map, settled_part, zone_map
from hazmap.export.report.study import Blocks, Study


def maps(study: Study) -> Blocks:
    say, backdrop = study.say, Backdrop(study.result)
    yield Heading(say("report.section.maps"), annex=True)
    for one in (*study.featured, *study.everyday):
        if one.zones:
            yield Heading(say("report.map.zones", scenario=shorten(one.id, 50)), 2)
            yield zone_map(study, one, backdrop)
            if (part := settled_part(study, one)) is not None:
                yield Heading(say("report.map.close_up", scenario=shorten(one.id, 50)), 2)
                yield zone_map(study, one, backdrop, part)
            for fitted, outline in on_site_plans(study, [zone.geometry for zone in one.zones]):
                yield Heading(say("site_plan.sheet", title=say("report.map.zones", scenario=shorten(one.id, 50))), 2)
                yield zone_map(fitted, one, backdrop, outline, "site_plan.part")
        if (advice := one.plan["advice"]) and advice["areas"]:
            yield Heading(say("report.map.advice", scenario=shorten(one.id, 50)), 2)
            yield advice_map(study, one, advice, backdrop)
    if len(study.result.isolines):
        yield Heading(say("report.map.risk"), 2)
        yield risk_map(study, backdrop)
        for fitted, outline in on_site_plans(study, list(study.result.isolines.geometry)):
            yield Heading(say("site_plan.sheet", title=say("report.map.risk")), 2)
            yield risk_map(fitted, backdrop, outline)
