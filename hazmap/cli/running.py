"""`hazmap run`, and what it prints."""

from pathlib import Path

from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.export.folder import write_study
from hazmap.export.titles import outcome_title, wind_and_air
from hazmap.export.verdicts import cautions_of, verdict_words
from hazmap.inputs.editions import EDITIONS
from hazmap.inputs.watching import watching_inputs
from hazmap.site.reading.loading import load_site
from hazmap.study.editions import Comparison, compare_editions, in_edition
from hazmap.study.pipeline import run
from hazmap.study.result import Result
from hazmap.study.summary.layout import FireSafety, Summary
from hazmap.text.phrases import Phrases


def run_site(path: str, out: Path, charts: bool, with_editions: bool, say: Phrases) -> None:
    site = load_site(path)
    with progress_bar() as progress:
        with watching_inputs():
            result = run(site, lang=say.lang, progress=progress)
            editions = EDITIONS if with_editions else ()
            studies = {name: run(in_edition(site, name), lang=say.lang, progress=progress) for name in editions}
        comparison = compare_editions(studies) if studies else None
        write_study(result, out, charts, comparison)
    terminal, summary = Terminal(say), result.summary
    if result.zones["weather"].notna().any() or result.zones.empty:
        terminal.line("; ".join(wind_and_air(site.weather, say)))
    _print_zones(terminal, result)
    if result.risk.values.any():
        _print_risk(terminal, result)
    _print_study(terminal, summary)
    _print_losses(terminal, summary)
    if summary["fire_safety"]:
        _print_fire_safety(terminal, summary["fire_safety"])
    if comparison:
        _print_comparison(terminal, comparison)
    if summary["domino"]:
        terminal.line(say("terminal.domino", count=len(summary["domino"])))
    for warning in summary["warnings"]:
        terminal.warning(warning["message"])
    if summary["event_trees"]:
        terminal.line(say("terminal.trees", path=out / "event_trees.html"))
    terminal.line(say("terminal.written", path=out / "map.html"))


def _headings(terminal: Terminal, *keys: str) -> list[str]:
    return [terminal.say(f"heading.{key}") for key in keys]


def _print_zones(terminal: Terminal, result: Result) -> None:
    """Print every zone; where they are many, only each scenario's widest, with the most people first."""
    say, zones = terminal.say, result.zones
    if len(zones) > 20:
        widest = zones.sort_values("area_m2", kind="stable").drop_duplicates("scenario", keep="last").sort_index()
        zones = widest.sort_values(["people", "reach_m"], ascending=False)
    rows = [
        (zone.scenario, zone.title, say.distance(zone.reach_m), say.people(zone.people)) for zone in zones.itertuples()
    ]
    terminal.table(_headings(terminal, "scenario", "zone", "reach", "people"), rows, words=2, file="zones.geojson")
    for id_, scenario in result.summary["scenarios"].items():
        if (corridor := scenario["corridor"]) and corridor["people_in_any_wind"] != scenario["people"]:
            terminal.line(f"{id_}: {corridor['caption']}")


def _print_risk(terminal: Terminal, result: Result) -> None:
    say, summary = terminal.say, result.summary
    lines = [
        (f">= {terminal.rate(line.level_per_year)}", say.people(line.people)) for line in result.isolines.itertuples()
    ]
    terminal.table(_headings(terminal, "risk_per_year", "people"), lines)
    receptors = [(id_, terminal.rate(entry["risk_per_year"])) for id_, entry in summary["receptors"].items()]
    terminal.table(_headings(terminal, "receptor", "risk_per_year"), receptors)
    totals = [
        (say("heading.collective"), summary["risk"]["collective_per_year"]),
        (say("heading.societal"), summary["risk"]["societal_per_year"]),
    ]
    terminal.table(["", say("heading.per_year")], [(name, terminal.rate(value)) for name, value in totals])
    if summary["risk"]["is_upper_bound"]:
        terminal.line(say("toll.upper_bound_risk"))


def _print_study(terminal: Terminal, summary: Summary) -> None:
    say = terminal.say
    if len(ranking := summary["risk"]["ranking"]) > 1:
        rows = [
            (row["scenario"], terminal.rate(row["risk_per_year"]), say.percent(row["share"])) for row in ranking[:5]
        ]
        terminal.table([*_headings(terminal, "main_cause", "collective"), ""], rows)
    if trials := summary["monte_carlo"]:
        estimates = {
            "deaths_per_accident": trials["deaths"],
            "collective": trials["collective_per_year"],
            "societal": trials["societal_per_year"],
        }
        rows = [
            (
                say(f"heading.{key}"),
                terminal.rate(row["mean"]),
                f"{terminal.rate(row['low'])} - {terminal.rate(row['high'])}",
            )
            for key, row in estimates.items()
        ]
        rows.insert(1, (say("heading.deviation"), terminal.rate(trials["deaths_deviation"]), ""))
        terminal.table(
            [say("chart.trials", count=say.number(trials["trials"])), *_headings(terminal, "mean", "interval")], rows
        )
    for id_, route in summary["routes"].items():
        if worst := route["worst_kilometre"]:
            stretch = say("route.worst", start=round(worst["from_km"], 2), end=round(worst["to_km"], 2))
            terminal.line(f"{id_}. {stretch} ({worst['location'][0]:.5f}, {worst['location'][1]:.5f})")
    if counts := summary["climate"]["archive"]:
        terminal.line(say("terminal.archive", classes=len(summary["climate"]["classes"]), **counts))


def _print_losses(terminal: Terminal, summary: Summary) -> None:
    say = terminal.say
    if not (site := summary["losses"]):
        return
    rows = [
        (id_, (">= " if own["partial"] and own["total"] is not None else "") + say.number(own["total"]))
        for id_, scenario in summary["scenarios"].items()
        if (own := scenario["losses"])
    ]
    terminal.table([say("heading.scenario"), say("losses.roubles")], rows)
    if any(scenario["losses"] and scenario["is_upper_bound"] for scenario in summary["scenarios"].values()):
        terminal.line(say("toll.upper_bound_losses"))
    if (yearly := site["expected_rub_per_year"]) is not None:
        terminal.line(say("losses.yearly_partial" if site["partial"] else "losses.yearly", roubles=yearly))


def _print_fire_safety(terminal: Terminal, safety: FireSafety) -> None:
    say = terminal.say
    terminal.line(f"{say('heading.fire_risk')}: {', '.join(say(f'edition.{name}') for name in safety['editions'])}")
    outcomes = [(outcome_title(name, say), terminal.rate(rate)) for name, rate in safety["outcomes_per_year"].items()]
    terminal.table(_headings(terminal, "outcome", "per_year"), outcomes)
    verdicts = [
        (
            row["title"],
            verdict_words(row, say),
            row["contributors"][0]["scenario"] if row["contributors"] else "",
            terminal.rate(row["risk_per_year"]),
            terminal.rate(row["normal_limit_per_year"]),
        )
        for row in safety["verdicts"]
    ]
    terminal.table(["", *_headings(terminal, "verdict", "main_cause", "per_year", "limit")], verdicts, words=3)
    for caution in cautions_of(safety["verdicts"]):
        terminal.line(caution)
    categories = [(name, row["category"] or "?", row["text"]) for name, row in safety["categories"].items()]
    terminal.table(["", say("heading.category"), ""], categories, words=3)


def _print_comparison(terminal: Terminal, comparison: Comparison) -> None:
    say = terminal.say
    reaches = [
        (scenario, zone, *("-" if reach is None else say.distance(reach) for reach in by_edition.values()))
        for scenario, zones in comparison["reach_m"].items()
        for zone, by_edition in zones.items()
    ]
    terminal.table([*_headings(terminal, "scenario", "zone"), *EDITIONS], reaches, words=2, file="editions.json")
    totals = [
        (say("heading.collective"), comparison["collective_per_year"]),
        (say("heading.societal"), comparison["societal_per_year"]),
    ]
    risks = [
        (name, *map(terminal.rate, row.values()))
        for name, row in (*totals, *comparison["receptor_risk_per_year"].items())
    ]
    terminal.table([say("heading.per_year"), *EDITIONS], risks, file="editions.json")
    categories = [
        (name, *(category or "?" for category in row.values())) for name, row in comparison["categories"].items()
    ]
    terminal.table([say("heading.category"), *EDITIONS], categories, file="editions.json")
