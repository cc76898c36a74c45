"""The sheet's two pages. The first is to act on, and the second to close roads and to report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hazmap.export.plain_text import shorten
from hazmap.export.sheet.blocks import ALERT_FILL, HEADER_FILL, Block, Grid, Map, Text
from hazmap.study.incident.cloud import LETHAL
from hazmap.study.incident.layout import RecipientRow, SituationSummary, ZoneRow
from hazmap.text.phrases import Phrases

_MOST_WINDS = 3


@dataclass(frozen=True)
class Limits:
    """How much of each list is printed. Whatever is cut is counted in a line below it."""

    letters: int = 110
    """Of any name that a user or a map has given."""
    facilities: int = 30
    districts: int = 6
    posts: int = 16
    warnings: int = 12
    map_mm: int = 140


@dataclass(frozen=True)
class Pages:
    summary: SituationSummary
    say: Phrases
    limits: Limits

    def first(self) -> Iterator[Block]:
        yield Text(self._cut(self.summary["title"]), "title")
        yield self._facts()
        yield Text("", "note")
        yield Map(self.limits.map_mm)
        yield from self._fronts()
        yield from self._recipients()
        if self.summary["instructions"]:
            yield Text(self.say("sheet.tell"), "heading")
            yield from (Text(row["text"], lead=f"{row['title']}.") for row in self.summary["instructions"])

    def second(self) -> Iterator[Block]:
        say, summary = self.say, self.summary
        if summary["public_text"]:
            yield Text(say("sheet.public"), "heading")
            yield Grid([1], [[Text(summary["public_text"], "cell")]])
        yield from self._posts()
        if warnings := [row for row in summary["warnings"] if row["code"] != "scenario_chosen"]:
            yield Text(say("sheet.warnings"), "heading")
            for row in warnings[: self.limits.warnings]:
                yield Text(f"– {shorten(row['message'], 240 + 2 * self.limits.letters)}", "note")
            yield from self._rest("warnings", len(warnings) - self.limits.warnings)
        yield Text(say("sheet.form"), "heading")
        yield self._form()

    def _facts(self) -> Grid:
        say, summary = self.say, self.summary
        inputs = {row["key"]: row for row in summary["inputs"]}
        marked = {
            key: say("situation.marked", text=row["text"]) if row["is_assumed"] else row["text"]
            for key, row in inputs.items()
        }
        time = self._cut(marked.get("time", say("sheet.no_time")))
        time += f"; {say('sheet.as_of', time=summary['as_of'])}" if summary["as_of"] else ""
        place = self._cut(summary["place"], 2)
        place += "" if summary["place"] == summary["coordinates"] else f" ({summary['coordinates']})"
        first, *later = summary["winds"]
        winds = [first["text"], *(["…"] if len(later) > _MOST_WINDS else [])]
        winds += [say("sheet.wind_since", clock=row["clock"], wind=row["text"]) for row in later[-_MOST_WINDS:]]
        weather = say("sheet.weather_line", wind="; ".join(winds), air=marked["temperature"], sky=marked["sky"])
        facts = {"time": Text(time, "cell"), "place": Text(place, "strong"), "weather": Text(weather, "cell")}
        facts["zone"] = Text(self._zone(), "key")
        if lethal := next((row for row in summary["zones"] if row["zone"] == LETHAL), None):
            facts["lethal"] = Text(self._lethal(lethal), "strong")
        for row in (row for row in summary["warnings"] if row["code"] == "scenario_chosen"):
            facts["scenario"] = Text(shorten(row["message"], 150 + self.limits.letters), "cell")
        if assumed := [row["title"].lower() for row in summary["inputs"] if row["is_assumed"]]:
            facts["assumed"] = Text(say("sheet.find_out", inputs=assumed), "strong", fill=ALERT_FILL)
        titles = {key: Text(say(f"sheet.fact.{key}"), "strong", fill=HEADER_FILL) for key in facts}
        return Grid([14, 86], [[titles[key], text] for key, text in facts.items()])

    def _zone(self) -> str:
        say, summary = self.say, self.summary
        if not summary["zones"]:
            return say("sheet.no_zone" if summary["zone_is_known"] else "sheet.zone_unknown")
        people = summary["people_text"]
        if summary["people"] is not None and summary["people_basis"]["is_estimate"]:
            people = say("situation.estimate", people=people)
        extent = "area" if summary["hazard"] == "flood" else "reach"
        size = say.area(1e6 * summary["area_km2"]) if extent == "area" else say.distance(summary["reach_m"])
        text = say(f"sheet.zone_{extent}", size=size, people=people)
        count = sum(row["is_in_zone"] for row in summary["facilities"] or ())
        return text + (f" {say('sheet.facilities_too', count=count)}" if count else "")

    def _lethal(self, zone: ZoneRow) -> str:
        text = self.say("sheet.zone_reach", size=self.say.distance(zone["reach_m"]), people=zone["people_text"])
        return text + (f" {self.say('sheet.facilities_too', count=zone['facilities'])}" if zone["facilities"] else "")

    def _fronts(self) -> Iterator[Block]:
        say, cells = self.say, []
        for row in sorted(self.summary["fronts"], key=lambda row: row["minutes"]):
            reach = say("sheet.whole_zone") if row["is_final"] else say.distance(row["reach_m"])
            lead = row["title"] + ("" if row["clock"].startswith("+") else f" ({row['clock']})")
            text = say("sheet.front", reach=reach, people=row["people_text"])
            cells.append(Text(text, "cell", f"{lead}:", ALERT_FILL if row["is_now"] else None))
        if cells:
            yield Grid([1] * len(cells), [cells])

    def _recipients(self) -> Iterator[Block]:
        say, limits, facilities, districts = (
            self.say,
            self.limits,
            self.summary["facilities"],
            self.summary["districts"],
        )
        if not self.summary["zones"]:
            return
        yield Text(say("sheet.warn_first"), "heading")
        rows = [self._header("number", "facility", "phone", "arrival", "people", "order")]
        rows += [self._recipient(str(n), row) for n, row in enumerate((facilities or [])[: limits.facilities], 1)]
        if not facilities:
            rows.append(
                [Text(say("sheet.facilities_unknown" if facilities is None else "sheet.no_facilities"), "cell")]
            )
        elif rest := facilities[limits.facilities :]:
            inside = sum(row["is_in_zone"] for row in rest)
            more = say("sheet.more.facilities", count=len(rest), inside=inside, clock=rest[0]["clock"])
            rows.append([Text(more, "strong", fill=ALERT_FILL)])
        if districts:
            rows.append([Text(say("sheet.residents"), "strong", fill=HEADER_FILL)])
            rows += [self._recipient("", row) for row in districts[: limits.districts]]
            if rest := districts[limits.districts :]:
                rows.append([Text(say("sheet.more.districts", count=len(rest)), "strong", fill=ALERT_FILL)])
        # Without a single phone, their column is left just wide enough to write one in.
        phones = 16 if any(row["phone"] for row in facilities or ()) else 10
        yield Grid([4, 52 - phones, phones, 10, 11.5, 22.5], rows)

    def _recipient(self, number: str, row: RecipientRow) -> list[Text]:
        name = self._cut(row["name"]) + (f", {self._cut(row['address'], 0.5)}" if row["address"] else "")
        clock = self.say("sheet.reached", clock=row["clock"]) if row["is_reached"] else row["clock"]
        return [
            Text(number, "strong"),
            Text(name, "cell"),
            Text(self._cut(row["phone"] or "", 0.4), "cell"),
            Text(clock, "strong", fill=ALERT_FILL if row["is_reached"] else None),
            Text("?" if row["people"] is None else row["people_text"], "cell"),
            Text(row["instruction"], "cell" if row["action"] == "shelter" else "strong"),
        ]

    def _posts(self) -> Iterator[Block]:
        posts = self.summary["posts"] or []
        yield Text(self.say("sheet.close_roads"), "heading")
        if posts:
            rows = [
                [
                    Text(row["label"], "strong"),
                    Text(self._cut(row["name"], 0.6), "strong" if row["is_main"] else "cell"),
                    Text(self._cut(row["place"], 1.5), "cell"),
                ]
                for row in posts[: self.limits.posts]
            ]
            if rest := posts[self.limits.posts :]:
                more = self.say("sheet.more.posts", count=len(rest), main=sum(row["is_main"] for row in rest))
                rows.append([Text(more, "strong", fill=ALERT_FILL)])
            yield Grid([6, 29, 65], [self._header("post", "road", "where"), *rows])
        yield Text(self.summary["posts_note"])

    def _form(self) -> Grid:
        rows = [self._header("number", "item", "content")]
        for row in self.summary["form"]:
            if row["text"] is None:
                rows.append([Text(row["number"], "strong"), Text(row["title"], "strong")])
            else:
                text = shorten(row["text"], 2 * self.limits.letters if row["number"] else 200 + self.limits.letters)
                rows.append([Text(row["number"], "cell"), Text(row["title"], "cell"), Text(text, "cell")])
        return Grid([4.5, 49.5, 46], rows)

    def _header(self, *keys: str) -> Sequence[Text]:
        return [Text(self.say(f"sheet.column.{key}"), "strong", fill=HEADER_FILL) for key in keys]

    def _rest(self, key: str, count: int) -> Iterator[Block]:
        if count > 0:
            yield Text("", "note", self.say(f"sheet.more.{key}", count=count))

    def _cut(self, text: str, share: float = 1) -> str:
        return shorten(text, max(round(share * self.limits.letters), 20))
