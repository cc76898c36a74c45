"""Casualties, buildings, roads, and planning before the wind is known."""

from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph
from hazmap.export.report.study import Blocks, Study


def impact(study: Study) -> Blocks:
    if not study.accidents:
        return
    yield Heading(study.say("report.section.impact"))
    for key, part in (("casualties", _casualties), ("buildings", _buildings), ("closures", _closures)):
        yield Heading(study.say(f"report.section.{key}"), 2)
        yield from part(study)
    yield Heading(study.say("report.section.any_wind"), 2)
    yield from _any_wind(study)


def _casualties(study: Study) -> Blocks:
    say = study.say
    yield from study.by_scenario(
        "casualties",
        {"group": "text", "present": "people", "fatal": "people", "severe": "people", "light": "people"},
        (
            (one, (say(f"group.{group}"), row["people"], row["fatal"], row["severe"], row["light"]))
            for one in study.accidents
            for group, row in one.plan["casualties"].items()
        ),
    )
    yield Paragraph(say("report.rounded_apart"), "note")
    explained = (one for one in study.accidents if one in study.featured or one.facts["is_upper_bound"])
    yield from study.notes((one, one.plan["casualty_basis"]) for one in explained)


def _buildings(study: Study) -> Blocks:
    rows = [(one, (row["title"], row["buildings"])) for one in study.accidents for row in one.plan["buildings"] or ()]
    yield from study.by_scenario("buildings", {"grade": "text", "buildings": "people"}, rows)
    if study.result.site.buildings:
        yield from study.not_assessed("damage", (one for one in study.accidents if one.plan["buildings"] is None))
    else:
        yield Paragraph(study.say("report.no_building_layer"))


def _closures(study: Study) -> Blocks:
    say = study.say
    roads = [(one, row) for one in study.accidents for row in one.plan["closures"] or ()]
    if not study.result.site.roads:
        yield Paragraph(say("report.no_road_layer"))
        return
    if not (roads or all(map(study.lacks_outline, study.accidents))):
        yield Paragraph(say("report.no_closures"))
    yield from study.not_assessed("outline", filter(study.lacks_outline, study.accidents))
    yield from study.by_scenario(
        "closures",
        {"road": "text", "kind": "text", "zone": "text", "length": "metres", "posts": "people"},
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
    posts = [(one, (number, road, *point)) for one in study.accidents for number, road, point in one.closure_points]
    yield from study.by_scenario(
        "posts", {"number": "number", "road": "text", "longitude": "degrees", "latitude": "degrees"}, posts
    )
    if posts:
        yield Paragraph(say("report.posts_note"), "note")
    yield from study.notes((one, one.plan["post_caution"]) for one in study.accidents)
    yield from study.notes((one, one.plan["posts_missing"]) for one in study.accidents)


def _any_wind(study: Study) -> Blocks:
    winds = [(one, wind) for one in study.accidents if (wind := one.plan["any_wind"])]
    if winds:
        yield Paragraph(study.say("report.any_wind"))
    yield from study.table(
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
    yield from study.by_scenario(
        "any_wind_districts",
        {"district": "text", "in_circle": "people"},
        ((one, row) for one, wind in winds for row in wind["districts"].items()),
    )
