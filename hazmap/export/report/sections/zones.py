"""The zones, and the people and facilities in them."""

from collections.abc import Iterator

from hazmap.export.report.cells import minutes
from hazmap.export.report.contents import MOST_ROWS, Blocks, ReportContents, ReportedScenario
from hazmap.export.report.document import NOT_APPLICABLE, Column, Heading, Paragraph, Row, Table
from hazmap.export.web_map.colours import second_scale


def zones(report: ReportContents) -> Blocks:
    say, accidents = report.say, report.accidents
    if not accidents:
        return
    yield Heading(say("report.section.zones"))
    if len(report.featured) < len(accidents):
        yield Paragraph(say("report.featured", shown=len(report.featured), count=float(len(accidents))))
    yield from report.table(
        "scenarios",
        {"scenario": "text", "accident": "text", "frequency": "rate", "reach": "metres", "in_zones": "people"},
        (
            (
                one.id,
                one.facts["label"],
                one.facts["frequency_per_year"],
                one.reach_m if one.zones else NOT_APPLICABLE,
                one.facts["people"],
            )
            for one in accidents
        ),
    )
    yield from report.by_scenario(
        "zones",
        {
            "zone": "text",
            "reach": "metres",
            "area": "number",
            "people": "people",
            "people_band": "people",
            "coverage": "percent",
        },
        (
            (one, (zone.title, zone.reach_m, zone.area_m2 / 1e4, zone.people, zone.people_band, zone.coverage))
            for one in accidents
            for zone in one.zones
        ),
    )
    if any(second_scale([zone.zone for zone in one.zones]) for one in accidents):
        yield Paragraph(say("cloud.two_scales"), "note")
    yield from report.notes((one, one.corridor_caption) for one in report.featured)
    yield Heading(say("report.section.districts"), 2)
    yield from _districts(report)
    yield Heading(say("report.section.facilities"), 2)
    rows = [(one, row) for one in accidents for row in _facilities(one)]
    yield from report.by_scenario(
        "facilities",
        {"number": "number", "facility": "text", "zone": "text", "distance": "metres", "arrival": "minutes"},
        rows,
        most=100,
    )
    if not report.result.surroundings.facilities:
        yield Paragraph(say("report.no_facility_layer"))
        return
    if not (rows or all(map(report.lacks_outline, accidents))):
        yield Paragraph(say("report.no_facilities"))
    yield from report.not_assessed("outline", filter(report.lacks_outline, accidents))


def _facilities(one: ReportedScenario) -> Iterator[Row]:
    timed = any(row["arrival_h"] is not None for row in one.facts["facilities"])
    for number, row in enumerate(one.facts["facilities"], 1):
        arrival = minutes(row["arrival_h"]) if timed else NOT_APPLICABLE
        yield number, row["name"], one.zone_title(row["zone"]), row["distance_m"], arrival


def _districts(report: ReportContents) -> Blocks:
    say = report.say
    for one in report.featured:
        if not (counts := one.facts["districts_rounded"]):
            continue
        # A district with no entry for a zone is not reached by it.
        rows: list[Row] = [
            (name, *(own.get(zone.zone, NOT_APPLICABLE) for zone in one.zones)) for name, own in counts.items()
        ]
        columns = [Column(say("heading.district")), *(Column(zone.title, "people") for zone in one.zones)]
        total = (say("report.total"), *(zone.people for zone in one.zones))
        yield Table(say("report.districts_of", scenario=one.id), columns, [*rows[: 3 * MOST_ROWS], total])
        if len(rows) > 3 * MOST_ROWS:
            sheet = say("report.sheet.districts")
            yield Paragraph(say("report.rest_in_workbook", shown=3 * MOST_ROWS, count=len(rows), sheet=sheet), "note")
    everything = [
        (one.title, name, one.zone_title(zone), rounded, one.facts["districts"].get(name, {}).get(zone))
        for one in report.accidents
        for name, own in one.facts["districts_rounded"].items()
        for zone, rounded in own.items()
    ]
    if everything:
        yield Paragraph(say("report.nested_zones"), "note")
        columns = report.columns(
            {"scenario": "text", "district": "text", "zone": "text", "people": "people", "unrounded": "number"}
        )
        yield Table(say("report.table.districts"), columns, everything, say("report.sheet.districts"), printed=[])
