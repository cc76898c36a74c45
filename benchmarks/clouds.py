"""A new toxic cloud, and a vessel's whole tree over many classes of weather."""

import itertools
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Row, best_time, run_cost
from hazmap.models.base import Model
from hazmap.models.leak import Leak
from hazmap.models.plume.model import Plume
from hazmap.samples import samples_root
from hazmap.weather import Weather

TARGET_MS, MOST_TIMES, MOST_MB = 50, 10, 1000
CLOUDS = {
    "a chlorine jet as a `plume`": Plume(
        substance="chlorine", rate_kg_s=10, duration_s=600, liquid_share=0.82, jet_m_s=45
    ),
    "a hole in a chlorine drum": Leak(substance="chlorine", mass_kg=960, hole_mm=12),
    "the drum's burst, with its pool": Leak(substance="chlorine", mass_kg=960),
    "the hole inside a building": Leak(
        substance="chlorine", mass_kg=960, hole_mm=12, building={"volume_m3": 1500, "air_changes_per_h": 6}
    ),
}
CHARTS = Plume(substance="chlorine", rate_kg_s=10, duration_s=600, regime="charts")
DRUM = {
    "kind": "pressure_vessel",
    "substance": "chlorine",
    "phase": "liquefied_gas",
    "volume_m3": 0.8,
    "fill_share": 0.8,
}


def new_cloud_ms(model: Model) -> float:
    """Return the median time to a footprint with its zones traced. Each has its own weather, so nothing is reused."""

    def draw(number: int) -> object:
        zones = model.footprint(Weather(1 + number / 5, 10 + number / 3, "isothermy", "DF"[number % 2])).zones
        return [zone.shape.outlines() for zone in zones]

    return 1000 * statistics.median(best_time(partial(draw, number), 1)[0] for number in range(21))


def site(climate: dict[str, object]) -> dict[str, object]:
    houses = {"path": str(samples_root() / "layers/houses.gpkg"), "field": "residents"}
    return {
        "weather": {"wind_speed_m_s": 3, "wind_from_deg": 315, "air_temp_c": 20, "stability": "isothermy"},
        "climate": climate,
        "population": [houses | {"indoors_day_pct": 85, "indoors_night_pct": 98}],
        "sources": [{"id": "drum", "location": [40.4921, 58.0135], "equipment": DRUM}],
    }


def climates(data: Path | None) -> tuple[dict[str, object], dict[str, object]]:
    """Return a climate of one class, and one of forty: a real archive's, if there is one."""
    rose = dict.fromkeys(("N", "NE", "E", "SE", "S", "SW", "W", "NW"), 1)
    if data and (archive := data / "weather/rp5_moscow.xls.gz").exists():
        return {"rose": rose}, {"archive": str(archive.resolve()), "utc_offset_h": 3}
    kinds = itertools.product((1, 1.5, 2, 3, 4, 5, 7, 9), "BCDEF")
    classes = [
        {"wind_speed_m_s": speed, "stability": "isothermy", "pasquill": letter, "air_temp_c": number - 15, "share": 1}
        for number, (speed, letter) in enumerate(kinds)
    ]
    return {"rose": rose}, {"rose": rose, "classes": classes}


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    by_charts = new_cloud_ms(CHARTS)
    for name, model in CLOUDS.items():
        spent = new_cloud_ms(model)
        verdict = "met" if spent < TARGET_MS else "**missed**"
        result = f"{spent / by_charts:.1f} times as long ({spent:.0f} ms); the target of {TARGET_MS} ms is {verdict}"
        yield Row(f"A new cloud: {name}", "one by the charts", result)
    one, many = (run_cost(site(climate), scratch) for climate in climates(data))
    is_met = many.seconds <= MOST_TIMES * one.seconds and many.megabytes < MOST_MB
    verdict = f"the target of {MOST_TIMES} times and {MOST_MB} MB is {'met' if is_met else '**missed**'}"
    yield Row("`hazmap run` on a chlorine drum's tree in 40 classes", "in one", f"{many.beside(one)}; {verdict}")
