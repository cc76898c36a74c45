"""`hazmap compare`, and what it prints."""

from collections.abc import Callable
from pathlib import Path

from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.export.comparison import write_comparison
from hazmap.inputs.watching import watching_inputs
from hazmap.site.reading.loading import load_site
from hazmap.study.pipeline import run
from hazmap.study.variants import Change, compare_variants
from hazmap.text.phrases import Phrases


def compare_sites(first: str, second: str, out: Path, say: Phrases) -> None:
    sites = [load_site(path) for path in (first, second)]
    with progress_bar() as progress:
        with watching_inputs():
            a, b = (run(site, lang=say.lang, progress=progress) for site in sites)
        changes = compare_variants(a, b)
        write_comparison(a, b, changes, out)
    terminal = Terminal(say)

    def table(heading: str, rows: dict[str, Change], show: Callable[[float], str]) -> None:
        cells = [
            (
                name,
                *("-" if value is None else show(value) for value in (row["a"], row["b"])),
                say.change(row["a"], row["b"]),
            )
            for name, row in rows.items()
        ]
        terminal.table([say(heading), "A", "B", ""], cells, file="comparison.json")

    for variant, basis in changes["weathers"].items():
        terminal.line(say(f"weather_basis.{basis}"), lead=f"{variant.upper()}: ")
    totals = {
        say("heading.collective"): changes["collective_per_year"],
        say("heading.societal"): changes["societal_per_year"],
    }
    table("heading.per_year", totals | changes["receptors"], terminal.rate)
    table(
        "variants.isolines",
        {f">= {terminal.rate(float(level))}": row["people"] for level, row in changes["isolines"].items()},
        say.people,
    )
    table("variants.zones", {id_: row["people"] for id_, row in changes["scenarios"].items()}, say.people)
    if money := changes["losses_rub_per_year"]:
        figures = {
            f"{say('losses.expected')}, A": money["a"],
            f"{say('losses.expected')}, B": money["b"],
            say("losses.avoided"): money["avoided"],
            say("losses.cost"): money["cost"],
            say("losses.net"): money["net"],
        }
        terminal.table(["", say("losses.per_year")], [(name, say.number(value)) for name, value in figures.items()])
        terminal.line(money["verdict"])
    for variant, warnings in changes["warnings"].items():
        for warning in warnings:
            terminal.line(warning, lead=f"{say('terminal.warning')}, {variant.upper()}: ")
    terminal.line(say("terminal.written", path=out / "comparison.html"))
