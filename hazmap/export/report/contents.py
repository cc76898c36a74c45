"""A result as the report's sections see it: its scenarios in order of severity, and a way to make tables."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import Any, cast

from hazmap.export.report.document import Block, Column, Kind, Paragraph, Row, Table
from hazmap.export.report.paper import Paper
from hazmap.export.web_map.estimates import phrases_for
from hazmap.geo.frame import Frame, LonLat
from hazmap.site.marks import SourceLine, source_lines
from hazmap.site.scenario import SCENARIOS
from hazmap.site.source import Source
from hazmap.site.surveys import SURVEYS
from hazmap.study.result import Result
from hazmap.study.summary.layout import ScenarioSummary
from hazmap.study.summary.plan_layout import PlanSummary, ScenarioPlan
from hazmap.text.catalogue import first_few, show
from hazmap.text.phrases import Phrases

MOST_FEATURED = 5
MOST_ROWS = 40
Blocks = Iterator[Block]
# All that a map asks of a plan.
_NO_PLAN = cast(
    "ScenarioPlan", {"closures": None, "approaches": [], "post_caution": None, "any_wind": None, "advice": None}
)


@dataclass(frozen=True, eq=False)
class ReportedScenario:
    id: str
    facts: ScenarioSummary
    plan: ScenarioPlan
    zones: list[Any]
    """Rows of `Result.zones`, most severe first."""

    @property
    def title(self) -> str:
        return f"{self.id}: {self.facts['label']}"

    @property
    def reach_m(self) -> float:
        return max((float(zone.reach_m) for zone in self.zones), default=0.0)

    @property
    def closure_points(self) -> list[tuple[int, str, LonLat]]:
        """Each with its number, in the table and on the map, and its road."""
        roads = [*(self.plan["closures"] or ()), *self.plan["approaches"]]
        points = [(road["name"], point) for road in roads for point in road["points"]]
        return [(number, *point) for number, point in enumerate(points, 1)]

    @property
    def corridor_caption(self) -> str | None:
        """On a route, what its zones stand for."""
        return corridor["caption"] if (corridor := self.facts["corridor"]) else None

    def zone_title(self, name: str) -> str:
        return next((str(zone.title) for zone in self.zones if zone.zone == name), name)


@dataclass(frozen=True, eq=False)
class ReportContents:
    result: Result
    plan: PlanSummary
    paper: Paper
    scale: int | None

    @property
    def say(self) -> Phrases:
        return phrases_for(self.result)

    @property
    def accidents(self) -> list[ReportedScenario]:
        """Every accident, the featured ones first."""
        return self._ordered[0] + self._ordered[1]

    @property
    def featured(self) -> list[ReportedScenario]:
        """The worst few, which are mapped and printed in full."""
        return self._ordered[0]

    @cached_property
    def ranks(self) -> dict[str, int]:
        """Each accident's place among `accidents`, by its id."""
        return {one.id: place for place, one in enumerate(self.accidents)}

    @cached_property
    def everyday(self) -> list[ReportedScenario]:
        """Noise and pollution, which have no plan. Summed sources share their zones, so the first stands for all."""
        found: dict[tuple[str, str], ReportedScenario] = {}
        for id_, facts in self.result.summary["scenarios"].items():
            if not SCENARIOS[model := facts["model"]].is_accident:
                key = (model, id_ if model in SURVEYS else "")
                found.setdefault(key, ReportedScenario(id_, facts, _NO_PLAN, self._zones[id_]))
        return list(found.values())

    @cached_property
    def _zones(self) -> dict[str, list[Any]]:
        zones: dict[str, list[Any]] = {id_: [] for id_ in self.result.summary["scenarios"]}
        for zone in self.result.zones.itertuples():
            zones[zone.scenario].append(zone)
        return zones

    @cached_property
    def _ordered(self) -> tuple[list[ReportedScenario], list[ReportedScenario]]:
        ranked = _worst_first(
            [
                ReportedScenario(id_, facts, self.plan["scenarios"][id_], self._zones[id_])
                for id_, facts in self.result.summary["scenarios"].items()
                if SCENARIOS[facts["model"]].is_accident
            ]
        )
        # Many leaks end in the same fire in the same bund, and one map serves for them all.
        unlike: dict[object, ReportedScenario] = {}
        for one in ranked:
            ground = tuple(zone.geometry.bounds for zone in one.zones)
            unlike.setdefault((one.facts["label"], one.facts["deaths"], ground), one)
        featured = ranked if len(ranked) <= MOST_FEATURED else list(unlike.values())[:MOST_FEATURED]
        # The signed page gives the gravest class, and a reviewer will look for the map of an accident that has it.
        gravest = self.plan["emergency"]
        if gravest and all(one.plan["emergency"]["scale"] != gravest["scale"] for one in featured):
            featured = [*featured[: MOST_FEATURED - 1], *(one for one in ranked if one.id == gravest["scenario"])]
        return featured, [one for one in ranked if one not in featured]

    def source_of(self, one: ReportedScenario) -> Source:
        return next(source for source in self.result.site.sources if source.id == one.facts["source"])

    @cached_property
    def lines(self) -> dict[str, SourceLine]:
        """The routes and rivers, by source."""
        return source_lines(self.result.site)

    def lacks_outline(self, one: ReportedScenario) -> bool:
        """Tell whether it is a flood on unknown terrain, which is not to say that it reaches nothing."""
        return one.id in self.result.floods and self.result.floods[one.id].depth is None

    def not_assessed(self, reason: str, accidents: Iterable[ReportedScenario]) -> Blocks:
        """Name the accidents that a table leaves out, lest they be taken for harmless."""
        if ids := [one.id for one in accidents]:
            yield Paragraph(self.say(f"report.not_assessed.{reason}", scenarios=first_few(ids)))

    def notes(self, texts: Iterable[tuple[ReportedScenario, str | None]]) -> Blocks:
        """Yield each different text once, after the names of the accidents that it is about."""
        ids_by_text: dict[str, list[str]] = {}
        for one, text in texts:
            if text:
                ids_by_text.setdefault(text, []).append(one.id)
        yield from (
            Paragraph(f"{show(first_few(ids), self.result.lang)}: {text}", "note") for text, ids in ids_by_text.items()
        )

    def upper_bound_note(self, accidents: Iterable[ReportedScenario]) -> Blocks:
        text = self.say("toll.upper_bound")
        return self.notes((one, text) for one in accidents if one.facts["is_upper_bound"])

    def place_of(self, one: ReportedScenario) -> Frame:
        """Return where it happens or, if that may be anywhere on its route, the start of the route."""
        if on_route := next(
            (each for each in self.result.study.compiled.accidents if each.name == one.id and each.line), None
        ):
            return on_route.frame
        source = self.source_of(one)
        own = next((scenario.location for scenario in source.scenarios if scenario.id == one.id), None)
        return self.result.site.frame_at(own or source.anchor)

    def columns(self, kinds: Mapping[str, Kind]) -> list[Column]:
        return [Column(self.say(f"report.column.{key}"), kind) for key, kind in kinds.items()]

    def table(self, key: str, kinds: Mapping[str, Kind], rows: Iterable[Row], most: int = MOST_ROWS) -> Blocks:
        """Yield a table, unless it is empty. Rows beyond `most` are left to the workbook."""
        listed = list(rows)
        return self._table(key, kinds, listed, listed[:most], grouped=False)

    def grouped_table(
        self, key: str, kinds: Mapping[str, Kind], rows: Iterable[Row], groups: int, most: int = MOST_ROWS
    ) -> Blocks:
        """Yield a table in bands by its first column. Print takes the first `groups`, and `most` rows of each."""
        listed = list(rows)
        runs = islice(groupby(listed, key=lambda row: row[0]), groups)
        return self._table(key, kinds, listed, [row for _, run in runs for row in islice(run, most)], grouped=True)

    def by_scenario(
        self, key: str, kinds: Mapping[str, Kind], rows: Iterable[tuple[ReportedScenario, Row]], most: int = MOST_ROWS
    ) -> Blocks:
        """Yield a table in bands by scenario. Print takes the featured ones."""
        listed = [(one.title, *row) for one, row in rows]
        titles = {one.title for one in (*self.featured, *self.everyday)}
        runs = groupby(listed, key=lambda row: row[0])
        printed = [row for title, run in runs if title in titles for row in islice(run, most)]
        return self._table(key, {"scenario": "text", **kinds}, listed, printed, grouped=True)

    def _table(
        self, key: str, kinds: Mapping[str, Kind], rows: list[Any], printed: list[Any], *, grouped: bool
    ) -> Blocks:
        if not rows:
            return
        caption, sheet = self.say(f"report.table.{key}"), self.say(f"report.sheet.{key}")
        yield Table(caption, self.columns(kinds), rows, sheet, grouped, printed)
        if not printed:
            yield Paragraph(self.say("report.only_in_workbook", caption=caption, sheet=sheet), "note")
        elif len(printed) < len(rows):
            counts = {"shown": float(len(printed)), "count": float(len(rows))}
            yield Paragraph(self.say("report.rest_in_workbook", sheet=sheet, **counts), "note")


def _worst_first(accidents: list[ReportedScenario]) -> list[ReportedScenario]:
    """Take turns between the deadliest and the most populous, so that one whose deaths are unknown is not lost."""
    by_people = sorted(accidents, key=lambda one: (-(one.facts["people"] or 0), -one.reach_m))
    by_deaths = sorted(by_people, key=lambda one: -(one.facts["deaths"] or 0))
    return list(dict.fromkeys(one for pair in zip(by_deaths, by_people, strict=True) for one in pair))
