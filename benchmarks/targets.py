"""The project's speed targets, each measured and judged."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import counting, country, growth, risk_field, scenario
from benchmarks.measuring import Trial


class TargetRow(NamedTuple):
    work: str
    beside: str
    measured: str
    target: str
    goal: str


class LimitRow(NamedTuple):
    check: str
    measured: str
    limit: str


def measure(scratch: Path, data: Path | None) -> Iterator[TargetRow | LimitRow]:
    loaded, cold = counting.loaded_and_cold(scratch)
    yield _faster("1,000 new zones of 0.3 to 20 km on a loaded 4000 × 4000 raster", "exactextract", loaded, 20, 50)
    yield _faster("The same from a cold start", "exactextract", cold, 1, 2)
    work = "24 plumes, 72 directions, 500 × 500 cells"
    yield _faster(work, "the direct sum in NumPy", risk_field.beside_direct_sum(), 100, 200)
    work, beside = "One scenario to people on Vologda", "`geopandas.overlay`"
    if data:
        yield _faster(work, beside, scenario.beside_overlay(scratch, data), 5, 20)
    else:
        yield TargetRow(work, beside, "not measured without `--data`", "5", "20")

    for radius_km, trial in country.zones(scratch):
        check = f"A zone of {radius_km} km on a 40,000 × 40,000 raster"
        yield LimitRow(check, f"{trial.figure:.0f} MB; {trial.details}", _at_most(trial, 1000, " MB"))
    for what, trial in growth.tenfold(scratch):
        yield LimitRow(f"Ten times the {what}", trial.details, _at_most(trial, 10, " times"))


def _faster(work: str, beside: str, trial: Trial, target: int, goal: int) -> TargetRow:
    verdicts = (f"{least}: {_verdict(trial, trial.figure >= least)}" for least in (target, goal))
    return TargetRow(work, beside, f"**{trial.figure:.1f} times as fast**: {trial.details}", *verdicts)


def _at_most(trial: Trial, most: int, unit: str = "") -> str:
    return f"at most {most}{unit}: {_verdict(trial, trial.figure <= most)}"


def _verdict(trial: Trial, reached: bool) -> str:
    if not trial.agrees:
        return "**missed**, the answer is wrong"
    return "met" if reached else "**missed**"
