"""The site file, in words."""

from collections.abc import Iterator, Mapping, Sequence

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Cell, Heading, Kind, Paragraph, Row
from hazmap.export.report.figures import chart
from hazmap.inputs.spec import Spec
from hazmap.text.fields import choice_title, field_title, unit_of
from hazmap.text.phrases import Phrases

_COLUMNS: dict[str, Kind] = {"part": "text", "parameter": "text", "value": "exact", "unit": "text", "origin": "text"}
# These have tables of their own, or say nothing of the study.
_ELSEWHERE = {"format", "sources", "scenarios", "event_trees", "plan", "rose", "classes", "receptors", "id"}
_ELSEWHERE |= {"failure_logs", "fault_trees", "cause", "countermeasures"}
_USERS_TEXT = {"name", "path", "town", "layer", "field", "installation", "outcome", "accident_time", "limits_as_of"}
_MOST_GROUPS, _MOST_VERTICES = 20, 8


def inputs(report: ReportContents) -> Blocks:
    say, site, climate = report.say, report.result.site, report.result.summary["climate"]
    yield Heading(say("report.section.inputs"))
    if "weather" in (summary := report.result.summary):
        yield Paragraph(summary["weather"]["note"])
    yield from report.grouped_table("site", _COLUMNS, _site_rows(report), _MOST_GROUPS)
    rank = report.ranks
    sources = {one.facts["source"]: None for one in report.accidents} | {source.id: None for source in site.sources}
    by_id = {source.id: source for source in site.sources}
    rows: list[Row] = []
    for source in map(by_id.__getitem__, sources):
        rows += [(f"{say('heading.source')} {source.id}", *row) for row in _rows(source, say)]
        for scenario in sorted(source.scenarios, key=lambda one: rank.get(one.id, len(rank))):
            rows += [(f"{say('heading.scenario')} {scenario.id}", *row) for row in _rows(scenario, say)]
    yield from report.grouped_table("sources", _COLUMNS, rows, _MOST_GROUPS)
    if rose := climate["rose"]:
        compass = str.maketrans("NESW", say("chart.compass"))
        shares = [(say("map.calm") if key == "calm" else key.translate(compass), share) for key, share in rose.items()]
        yield from report.table("rose", {"wind_from": "text", "time_share": "percent"}, shares)
        yield from chart(report, "rose")
        yield from report.table(
            "climate",
            {"stability": "text", "wind_speed": "number", "air_temp": "number", "time_share": "percent"},
            [
                (say(f"stability.{row['stability']}"), row["wind_speed_m_s"], row["air_temp_c"], row["share"])
                for row in climate["classes"]
            ],
        )


def _site_rows(report: ReportContents) -> Iterator[Row]:
    say, site = report.say, report.result.site
    parts: list[tuple[str, Spec]] = []
    nested = set()
    for key, value in site:
        title = field_title("Site", key, say.lang)
        if key not in _ELSEWHERE and isinstance(value, Spec | tuple):
            nested.add(key)
            if isinstance(value, tuple):
                parts += [(f"{title} ({getattr(item, 'id', number)})", item) for number, item in enumerate(value, 1)]
            elif key in site.model_fields_set:
                parts.append((title, value))
    if not report.result.summary["fire_safety"]:
        nested.add("edition")
    yield from ((say("report.general"), *row) for row in _rows(site, say, skip=nested))
    basis = say(f"weather_basis.{site.weather.basis}")
    yield say("report.general"), say("batch.column.weather"), basis, "", say("report.given")
    yield from ((title, *row) for title, part in parts for row in _rows(part, say))


def _rows(spec: Spec, say: Phrases, within: str = "", skip: set[str] | None = None) -> Iterator[Row]:
    """Yield the title, value, unit and origin of each key that has a value, given or by default."""
    form = getattr(spec, "model", type(spec).__name__)
    for key, value in sorted(spec, key=lambda pair: pair[0] != "model"):
        if key in _ELSEWHERE or key in (skip or ()) or value in (None, "", (), {}):
            continue
        given = key in spec.model_fields_set
        if value is False and not given:
            continue
        if isinstance(value, str) and (known := spec.suggestions().get(key, {}).get(value.lower())):
            value = known.text(say.lang)
        origin = say("report.given" if given else "report.by_default")
        yield from _values(within + field_title(form, key, say.lang), key, value, origin, say)


def _values(title: str, key: str, value: object, origin: str, say: Phrases) -> Iterator[Row]:
    if isinstance(value, Spec):
        yield from _rows(value, say, f"{title}: ")
    elif isinstance(value, tuple) and value and isinstance(value[0], Spec):
        for number, part in enumerate(value, 1):
            yield from _rows(part, say, f"{title} ({number}): ")
    elif isinstance(value, Mapping):
        for name, item in value.items():
            yield from _values(f"{title}: {name}", key, item, origin, say)
    else:
        yield title, _cell(key, value, say), unit_of(key, say.lang), origin


def _cell(key: str, value: object, say: Phrases) -> Cell:
    if isinstance(value, bool):
        return say("report.yes" if value else "report.no")
    if isinstance(value, int | float):
        return value
    if isinstance(value, str):
        return value if key in _USERS_TEXT or key.endswith("_field") else choice_title(key, value, say.lang)
    if isinstance(value, Sequence) and isinstance(value[0], tuple | list):
        if len(value) > _MOST_VERTICES:
            ends = {"first": _cell(key, value[0], say), "last": _cell(key, value[-1], say)}
            return say("report.vertices", count=len(value), **ends)
        return " ".join(f"({_cell(key, vertex, say)})" for vertex in value)
    if isinstance(value, Sequence):
        return "; ".join(item if isinstance(item, str) else say.number(item, 10) for item in value)
    return str(value)
