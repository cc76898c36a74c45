"""Casualties, buildings, roads, and planning before the wind is known."""

from hazmap.export.report.contents import MOST_ROWS, Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph, Table
from hazmap.town.site_layers import SiteLayers


def impact(report: ReportContents) -> Blocks:
    if not report.accidents:
        return
    yield Heading(report.say("report.section.impact"))
    for key, part in (("casualties", _casualties), ("buildings", _buildings), ("closures", _closures)):
        yield Heading(report.say(f"report.section.{key}"), 2)
        yield from part(report)
    yield Heading(report.say("report.section.any_wind"), 2)
    yield from _any_wind(report)


def _casualties(report: ReportContents) -> Blocks:
    say = report.say
    yield from report.by_scenario(
        "casualties",
        {"group": "text", "present": "people", "fatal": "people", "severe": "people", "light": "people"},
        (
            (one, (say(f"group.{group}"), row["people"], row["fatal"], row["severe"], row["light"]))
            for one in report.accidents
            for group, row in one.plan["casualties"].items()
        ),
    )
    yield Paragraph(say("report.rounded_apart"), "note")
    explained = (one for one in report.accidents if one in report.featured or one.facts["is_upper_bound"])
    yield from report.notes((one, one.plan["casualty_basis"]) for one in explained)
    yield from _tolls(report)


def _tolls(report: ReportContents) -> Blocks:
    say = report.say
    both = [(one, tolls) for one in report.accidents if (tolls := one.facts.get("tolls"))]
    if not both:
        return
    yield from report.table(
        "tolls",
        {"scenario": "text", "deaths_by_table": "people", "deaths_by_dose": "people", "harm": "text"},
        ((one.title, row["deaths_by_table"], row["deaths_by_dose"], say(f"harm.{row['harm']}")) for one, row in both),
    )
    yield Paragraph(both[0][1]["explanation"])
    if (plan := report.result.site.plan) and plan.staff_gas_masks_pct is not None:
        yield Paragraph(say("toll.without_staff_masks"), "note")
    unsaid = [
        (one, row)
        for one, row in both
        if one not in report.featured or row["dose_basis"] not in one.plan["casualty_basis"]
    ]
    yield from report.notes((one, row["dose_basis"]) for one, row in unsaid[:MOST_ROWS])
    # The workbook has no paragraphs, so it gets the same words as a sheet that is not printed.
    notes = [("", both[0][1]["explanation"]), *((one.title, row["dose_basis"]) for one, row in both)]
    columns, title = report.columns({"scenario": "text", "toll_basis": "text"}), say("report.column.toll_basis")
    yield Table(title, columns, notes, title, printed=[])


def _buildings(report: ReportContents) -> Blocks:
    rows = [(one, (row["title"], row["buildings"])) for one in report.accidents for row in one.plan["buildings"] or ()]
    yield from report.by_scenario("buildings", {"grade": "text", "buildings": "count"}, rows)
    if SiteLayers(report.result.site).buildings:
        yield from report.not_assessed("damage", (one for one in report.accidents if one.plan["buildings"] is None))
    else:
        yield Paragraph(report.say("report.no_building_layer"))


def _closures(report: ReportContents) -> Blocks:
    say = report.say
    roads = [(one, row) for one in report.accidents for row in one.plan["closures"] or ()]
    if not SiteLayers(report.result.site).roads:
        yield Paragraph(say("report.no_road_layer"))
        return
    if not (roads or all(map(report.lacks_outline, report.accidents))):
        yield Paragraph(say("report.no_closures"))
    yield from report.not_assessed("outline", filter(report.lacks_outline, report.accidents))
    yield from report.by_scenario(
        "closures",
        {"road": "text", "kind": "text", "zone": "text", "length": "metres", "posts": "count"},
        (
            (
                one,
                (
                    row["name"],
                    say(f"report.legend.{row['kind']}"),
                    one.zone_title(row["zone"]),
                    row["length_m"],
                    len(row["points"]),
                ),
            )
            for one, row in roads
        ),
    )
    posts = [(one, (number, road, *point)) for one in report.accidents for number, road, point in one.closure_points]
    yield from report.by_scenario(
        "posts", {"number": "number", "road": "text", "longitude": "degrees", "latitude": "degrees"}, posts
    )
    if posts:
        yield Paragraph(say("report.posts_note"), "note")
    yield from report.notes((one, one.plan["post_caution"]) for one in report.accidents)
    yield from report.notes((one, one.plan["posts_missing"]) for one in report.accidents)


def _any_wind(report: ReportContents) -> Blocks:
    winds = [(one, wind) for one in report.accidents if (wind := one.plan["any_wind"])]
    if winds:
        yield Paragraph(report.say("report.any_wind"))
    yield from report.table(
        "any_wind",
        {
            "scenario": "text",
            "radius": "metres",
            "in_circle": "people",
            "worst_wind": "metres",
            "worst_people": "people",
        },
        (
            (
                one.id,
                wind["radius_m"],
                wind["people"],
                NOT_APPLICABLE if wind["people"] == 0 or one.corridor_caption else wind["worst_wind_from_deg"],
                NOT_APPLICABLE if one.corridor_caption else wind["worst_people"],
            )
            for one, wind in winds
        ),
        most=15,
    )
    yield from report.by_scenario(
        "any_wind_districts",
        {"district": "text", "in_circle": "people"},
        ((one, row) for one, wind in winds for row in wind["districts"].items()),
    )
