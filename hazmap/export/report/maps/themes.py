"""One function for each kind of map."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from shapely.affinity import scale

from hazmap.export.charts.axes import RED
from hazmap.export.report.contents import ReportContents, ReportedScenario
from hazmap.export.report.document import MapSheet
from hazmap.export.report.figures import png_of
from hazmap.export.report.maps import grounds, marks
from hazmap.export.report.maps.backdrop import Backdrop
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.furniture import north_and_wind, side_panel
from hazmap.export.report.maps.labels import Labels
from hazmap.export.report.sections.summary import weather
from hazmap.export.web_map.estimates import phrases_for
from hazmap.geo.frame import Frame
from hazmap.study.summary.plan_layout import Advice

_SHELTERS_IN_VIEW = 3
_PLAN_CORE = 0.95


class _Map:
    def __init__(
        self, report: ReportContents, backdrop: Backdrop, subject: Sequence[Any], focus: Frame, *, windy: bool
    ) -> None:
        given = report.result.site.weather
        self.report, self.notes = report, [weather(report)] if windy else []
        self.say = phrases_for(report.result)
        self.canvas = Canvas(report.paper, np.array(subject, dtype=object), report.scale, focus)
        self.labels, self._backdrop = Labels(self.canvas), backdrop
        backdrop.keep_credit_clear(self.canvas, self.labels)
        downwind = given.downwind_deg if windy and given.wind_speed_m_s else None
        north_and_wind(self.canvas, self.labels, downwind, report.say)

    def finish(self, title: str) -> MapSheet:
        canvas, say = self.canvas, self.report.say
        self._backdrop.draw(canvas)
        self._backdrop.name_districts(canvas, self.labels)
        side_panel(canvas, title, self.notes, self.report.result.summary["climate"]["rose"], say)
        caption = f"{title}. {say('report.map.scale', scale=say.number(canvas.scale))}"
        return MapSheet(caption, png_of(canvas.figure), canvas.sheet_width, canvas.height)


def settled_part(report: ReportContents, one: ReportedScenario) -> shapely.Geometry | None:
    """Return the part of a route's zones that has districts or facilities, if it is much smaller than the whole."""
    if report.scale or one.facts["source"] not in report.lines:
        return None
    whole = shapely.union_all([zone.geometry for zone in one.zones])
    reached = [shape for layer in report.result.surroundings.places for shape in layer.shapes[layer.touching(whole)]]
    if not reached:
        return None
    part = shapely.GeometryCollection(list(shapely.intersection(reached, whole)))
    small, large = shapely.minimum_bounding_radius(report.place_of(one).localise(np.array([part, whole])))
    return part if 0.01 * large < small < 0.5 * large else None


def on_site_plans(report: ReportContents, shapes: Sequence[Any]) -> Iterator[tuple[ReportContents, shapely.Geometry]]:
    """Yield the outline of each site plan that the shapes touch, with a study whose scale is free to fit it."""
    for plan in report.result.surroundings.site_plans:
        if shapely.intersects(np.array(shapes, dtype=object), outline := plan.outline).any():
            # A plan has margins of its own, which may run into the sheet's.
            yield replace(report, scale=None), scale(outline, _PLAN_CORE, _PLAN_CORE)


def zone_map(
    report: ReportContents,
    one: ReportedScenario,
    backdrop: Backdrop,
    part: shapely.Geometry | None = None,
    note: str = "report.map.part",
) -> MapSheet:
    at, flood = report.place_of(one), report.result.floods.get(one.id)
    subject = [part] if part else [shapely.Point(at.lon, at.lat), *(zone.geometry for zone in one.zones)]
    if not part and (one.closure_points or one.corridor_caption) and (wind := one.plan["any_wind"]):
        subject.append(shapely.geometry.shape(wind["area"]))
    sheet = _Map(report, backdrop, subject, at, windy=not flood)
    sheet.notes += filter(None, [one.corridor_caption])
    sheet.notes += [report.say(note)] if part else []
    canvas, labels = sheet.canvas, sheet.labels
    if flood and (river := report.lines.get(one.facts["source"])):
        lines = grounds.flood(canvas, one, flood, river.polyline, sheet.say)
    else:
        lines = grounds.zones(canvas, one, sheet.say)
        grounds.any_wind(canvas, one, sheet.say)
    marks.source(report, one, canvas, labels)
    wanted = marks.facilities(report, one, canvas, labels), marks.closures(report, one, canvas, labels)
    for text, line in lines:
        if flood:
            labels.beside(text, line, fontweight="bold", color=RED)
        else:
            labels.along(text, line, fontweight="bold")
    marks.write(labels, *wanted)
    return sheet.finish(one.title)


def advice_map(report: ReportContents, one: ReportedScenario, advice: Advice, backdrop: Backdrop) -> MapSheet:
    # A shelter far away would shrink the zone to a speck.
    close = [row["location"] for row in advice["shelters"][:_SHELTERS_IN_VIEW] if row["distance_m"] < 2 * one.reach_m]
    subject = [*map(shapely.Point, close), *(zone.geometry for zone in one.zones)]
    sheet = _Map(report, backdrop, subject, report.place_of(one), windy=True)
    canvas, labels = sheet.canvas, sheet.labels
    grounds.actions(canvas, advice, sheet.say)
    grounds.any_wind(canvas, one, sheet.say)
    marks.ways_out(report, advice, canvas, labels)
    marks.source(report, one, canvas, labels)
    marks.write(
        labels,
        marks.shelters(report, advice, canvas, labels),
        marks.facilities(report, one, canvas, labels),
        marks.closures(report, one, canvas, labels),
    )
    return sheet.finish(one.title)


def risk_map(report: ReportContents, backdrop: Backdrop, part: shapely.Geometry | None = None) -> MapSheet:
    isolines = report.result.isolines
    sheet = _Map(
        report, backdrop, [part] if part else list(isolines.geometry), report.place_of(report.featured[0]), windy=False
    )
    canvas, labels = sheet.canvas, sheet.labels
    lines = grounds.isolines(canvas, isolines, sheet.say)
    wanted = marks.sources_and_receptors(report, canvas, labels)
    marks.facilities(report, None, canvas, labels)
    for text, line in lines:
        labels.along(text, line, fontweight="bold", fontsize=8)
    marks.write(labels, wanted)
    return sheet.finish(report.say("heading.risk_per_year"))
