"""The cloud against measured ones: `python -m benchmarks.plume_trials DIR`. See docs/models/cloud.md."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hazmap.models.plume.air import WIND_HEIGHT_M, describe_air
from hazmap.models.plume.model import Plume
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

RELEASE = ("rate_kg_s", "duration_s", "height_m", "source_diameter_m", "receptor_height_m", "averaging_s")
OF_THE_JET = ("liquid_share", "jet_m_s", "jet")
AIR = ("pasquill", "roughness_m", "obukhov_m", "humidity_pct", "pressure_kpa")
TOXIC = ["Desert Tortoise", "FLADIS", "Jack Rabbit II"]
PASSIVE = "Prairie Grass"
# The table of the Prairie Grass runs has no temperature. A passive plume's mg/m³ hardly depend on it.
PRAIRIE_AIR_C = 20


def measured_weather(wind_m_s: float, at_m: float, air_c: float, **details: Any) -> Weather:
    """Carry a measured wind to 10 m along the surface layer's profile."""
    air = describe_air(Weather(1, air_c, "isothermy", **details), "rural", Worksheet())
    there, at_10_m = air.profile(np.array([at_m, WIND_HEIGHT_M]))
    return Weather(wind_m_s * at_10_m / there, air_c, "isothermy", **details)


def on_axis(plume: Plume, weather: Weather, distance_m: float, effect: str) -> float:
    return float(plume.footprint(weather).effects(np.array([distance_m], float), np.zeros(1))[effect][0])


def with_conditions(folder: Path, regime: str) -> Iterator[tuple[str, float]]:
    """Yield each arc's series, and its observed concentration over the predicted one."""
    arcs = pd.read_csv(folder / "arcs.csv").merge(pd.read_csv(folder / "conditions.csv"), on="trial")
    for _, arc in arcs.iterrows():
        given = arc.dropna().to_dict()
        inputs = {key: given[key] for key in (*RELEASE, *(OF_THE_JET if regime == "auto" else ())) if key in given}
        if arc.substance.startswith("freon"):
            inputs["molar_mass_g_mol"] = arc.molar_mass_g_mol
        details = {key: given[key] for key in AIR if key in given}
        weather = measured_weather(arc.wind_m_s, arc.wind_height_m, arc.air_temp_c, **details)
        effect = "concentration_ppm" if arc.unit == "ppm" else "concentration_mg_m3"
        predicted = on_axis(Plume(substance=arc.substance, regime=regime, **inputs), weather, arc.distance_m, effect)
        yield f"{PASSIVE}, by class alone" if arc.series == PASSIVE else arc.series, arc.observed / predicted


def with_measured_length(file: Path, regime: str) -> Iterator[tuple[str, float]]:
    for arc in pd.read_csv(file).itertuples():
        plume = Plume(
            substance="sulphur_dioxide",
            rate_kg_s=arc.q_g_s / 1000,
            duration_s=arc.averaging_s,
            height_m=arc.release_h_m,
            receptor_height_m=arc.sampler_h_m,
            regime=regime,
        )
        weather = measured_weather(arc.u_ms, arc.z_ref_m, PRAIRIE_AIR_C, roughness_m=arc.z0_m, obukhov_m=arc.obukhov_m)
        yield (
            f"{PASSIVE}, with a measured L",
            arc.arc_max_mg_m3 / on_axis(plume, weather, arc.arc_m, "concentration_mg_m3"),
        )


def log_ratios(folder: Path, regime: str) -> dict[str, np.ndarray]:
    arcs = [
        *with_conditions(folder / "dispersion", regime),
        *with_measured_length(folder / "prairie_grass.csv", regime),
    ]
    series, logs = np.array([name for name, _ in arcs]), np.log([ratio for _, ratio in arcs])
    is_passive = np.char.startswith(series, PASSIVE)
    groups = {name: series == name for name in sorted(set(series[~is_passive]))}
    groups |= {"**Chlorine and ammonia**": np.isin(series, TOXIC), "**All dense clouds**": ~is_passive}
    groups |= {name: series == name for name in sorted(set(series[is_passive]))}
    return {name: logs[chosen] for name, chosen in groups.items()}


def scores(logs: np.ndarray) -> str:
    return f"{np.mean(np.abs(logs) <= np.log(2)):.2f} | {np.exp(logs.mean()):.2f} | {np.exp(np.mean(logs**2)):.2f}"


def table(folder: Path) -> Iterator[str]:
    yield "| Trials | Arcs | FAC2 | MG | VG | The charts' FAC2 | MG | VG |"
    yield "|---|--:|--:|--:|--:|--:|--:|--:|"
    cloud, charts = (log_ratios(folder, regime) for regime in ("auto", "charts"))
    for name, logs in cloud.items():
        yield f"| {name} | {len(logs)} | {scores(logs)} | {scores(charts[name])} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds prairie_grass.csv and dispersion")
    folder = parser.parse_args().folder
    try:
        print("\n".join(table(folder)))
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/models/cloud.md says what the folder holds.")


if __name__ == "__main__":
    main()
