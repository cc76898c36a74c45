"""The plume against measured clouds: `python -m benchmarks.plume_trials DIR`. See docs/models/plume.md."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.fire_trials import scores
from hazmap.models.plume.air import KARMAN, WIND_HEIGHT_M, Air
from hazmap.models.plume.model import Plume
from hazmap.substances.fuels import find_fuel
from hazmap.substances.gas_laws import gas_density
from hazmap.weather import Weather

# The table of the Prairie Grass runs has no temperature. A passive plume's mg/m³ hardly depend on it.
PRAIRIE_AIR_C = 20
LNG_SENSOR_HEIGHT_M = 1


def measured_weather(wind_m_s: float, at_m: float, air_c: float, roughness_m: float, obukhov_m: float) -> Weather:
    """Carry a measured wind to 10 m along the surface layer's profile."""
    unit = Air(KARMAN, "D", "rural", roughness_m, 1 / obukhov_m).surface_wind(np.array([at_m, WIND_HEIGHT_M]))
    return Weather(wind_m_s * unit[1] / unit[0], air_c, "isothermy", roughness_m=roughness_m, obukhov_m=obukhov_m)


def on_axis(plume: Plume, weather: Weather, distance_m: float) -> float:
    return float(plume.footprint(weather).effects(np.array([distance_m], float), np.zeros(1))["concentration_mg_m3"][0])


def prairie_grass(folder: Path, regime: str) -> Iterator[float]:
    for arc in pd.read_csv(folder / "prairie_grass.csv").itertuples():
        plume = Plume(
            substance="sulphur_dioxide",
            rate_kg_s=arc.q_g_s / 1000,
            duration_s=arc.averaging_s,
            height_m=arc.release_h_m,
            receptor_height_m=arc.sampler_h_m,
            regime=regime,
        )
        weather = measured_weather(arc.u_ms, arc.z_ref_m, PRAIRIE_AIR_C, arc.z0_m, arc.obukhov_m)
        yield on_axis(plume, weather, arc.arc_m) / arc.arc_max_mg_m3


def lng(folder: Path, series: str = "") -> Iterator[float]:
    folder = folder / "lng_dispersion"
    for trial in pd.read_csv(folder / "conditions.csv").itertuples():
        if not trial.trial.startswith(series):
            continue
        plume = Plume(
            substance="lng",
            mass_kg=trial.mass_kg,
            duration_s=trial.duration_s,
            source_diameter_m=trial.pool_d_m,
            receptor_height_m=LNG_SENSOR_HEIGHT_M,
            flash_fire=True,
        )
        mast = pd.read_csv(folder / f"{trial.trial}_profile.csv", header=1).dropna(subset="u")
        nearest = mast.loc[(mast.z - WIND_HEIGHT_M).abs().idxmin()]
        weather = measured_weather(nearest.u, nearest.z, trial.t_c, trial.z0_m, trial.obukhov_m)
        per_percent = 1e4 * gas_density(find_fuel("lng").get("molar_mass_g_mol"), trial.t_c)
        for distance, percent in pd.read_csv(folder / f"{trial.trial}_exp.csv", header=1).dropna().to_numpy():
            yield on_axis(plume, weather, distance) / per_percent / percent


def table(folder: Path) -> Iterator[str]:
    yield "| Trial | `regime` | Arcs | Within ×2 | Geometric mean | Lowest | Highest |"
    yield "|---|---|--:|--:|--:|--:|--:|"
    for regime in ("passive", "auto"):
        yield f"| Prairie Grass | {regime} | {scores(list(prairie_grass(folder, regime)))} |"
    for name, series in (("Burro", "Burro"), ("Coyote", "Coyote"), ("Maplin Sands", "Maplin"), ("All LNG", "")):
        yield f"| {name} | auto | {scores(list(lng(folder, series)))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds prairie_grass.csv and lng_dispersion")
    folder = parser.parse_args().folder
    try:
        print("\n".join(table(folder)))
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/models/plume.md says what the folder holds.")


if __name__ == "__main__":
    main()
