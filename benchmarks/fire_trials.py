"""The fire models against measured fires: `python -m benchmarks.fire_trials DIR`. See docs/fire-trials.md."""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from hazmap.inputs.editions import EDITIONS, Edition
from hazmap.models.fire.fireball import Fireball
from hazmap.models.fire.pool_fire import TILT_SECTOR_DEG, PoolFire
from hazmap.models.footprint import Footprint
from hazmap.weather import Weather

Point = tuple[str, float, float]
"""The quantity, the model's value and the measured one."""

# From the input files in firemodels/fds, Validation/Phoenix_LNG_Fires: diameter m, wind m/s, wind from °, air °C.
PHOENIX = {"Phoenix01": (20.7, 4.77, 336, 4), "Phoenix02": (56.1, 1.6, 319, -2)}
# From those in Validation/Shell_LNG_Fireballs: the mass flux, times the vent's area, times 0.21 s.
SHELL_KG = {"Exp_2": 681, "Exp_3": 1306, "Exp_4": 1251}
COMPASS_DEG = {"North": 0, "East": 90, "South": 180, "West": 270}
# A fireball is taken to last while its flux at 100 m is above this share of the peak.
ALIGHT_SHARE = 0.1


def pool(fuel: str, diameter_m: float, wind_m_s: float, air_c: float, edition: Edition) -> Footprint:
    return PoolFire(fuel=fuel, diameter_m=diameter_m, edition=edition).footprint(Weather(wind_m_s, air_c, "isothermy"))


def flux(fire: Footprint, distance_m: float, off_wind_deg: float = 0) -> float:
    angle = np.radians([off_wind_deg])
    return float(fire.effects(distance_m * np.cos(angle), distance_m * np.sin(angle))["heat_flux_kw_m2"][0])


def off_wind(bearing_deg: float, wind_from_deg: float) -> float:
    """Return the angle between a bearing and the way the wind blows, from 0 to 180."""
    return abs((bearing_deg - wind_from_deg) % 360 - 180)


def flame(fire: Footprint, files: Path, column: str | int) -> Iterator[Point]:
    for quantity, key, suffix in (("flame length", "flame_length_m", "Height"), ("tilt", "flame_tilt_deg", "Tilt")):
        row = pd.read_csv(f"{files}_Flame_{suffix}.csv").iloc[0]
        modelled = fire.values[key]
        assert modelled is not None
        yield quantity, modelled, row[column] if isinstance(column, str) else row.iloc[column]


def certec(folder: Path, edition: Edition) -> Iterator[Point]:
    for test in pd.read_csv(folder / "conditions.csv").itertuples():
        fire = pool(test.fuel, test.pool_d_m, test.u_ms, test.t_c, edition)
        # The radiometer's bearing is not recorded, so it is taken to stand across the wind.
        yield "flux", flux(fire, test.radiometer_m, 90), test.flux_kw_m2
        yield "flame length", fire.values["flame_length_m"] or math.nan, test.flame_length_m


def montoir(folder: Path, edition: Edition) -> Iterator[Point]:
    for period in pd.read_csv(folder / "conditions.csv").itertuples():
        fire = pool("lng", period.pool_d_m, period.u9_ms, period.t_c, edition)
        files = folder / f"Montoir{period.test:02}"
        gauges = pd.read_csv(f"{files}.csv", header=1)
        for bearing in [int(name[2:]) for name in gauges if name.startswith("r_")]:
            angle = off_wind(bearing, period.wind_dir_deg)
            side = "downwind sector" if angle <= TILT_SECTOR_DEG / 2 else "elsewhere"
            for distance, measured in gauges[[f"r_{bearing}", f"HF_p{period.period}_{bearing}"]].dropna().to_numpy():
                yield f"flux, {side}", flux(fire, distance, angle), measured
        yield from flame(fire, files, f"P{period.period}")


def phoenix(folder: Path, edition: Edition) -> Iterator[Point]:
    for name, (diameter, wind, wind_from, air) in PHOENIX.items():
        fire = pool("lng", diameter, wind, air, edition)
        gauges = pd.read_csv(folder / f"{name}_HF.csv")
        for side, bearing in COMPASS_DEG.items():
            for distance, measured in gauges[[f"Pos-{side}-Wide", f"{side}-Wide"]].dropna().to_numpy():
                yield f"flux, {diameter:.0f} m pool", flux(fire, distance, off_wind(bearing, wind_from)), measured
        yield from flame(fire, folder / name, 1)


def shell(folder: Path, edition: Edition) -> Iterator[Point]:
    for name, mass in SHELL_KG.items():
        ball = Fireball(fuel="lng", mass_kg=mass, edition=edition).footprint(Weather(0, 20, "isothermy"))
        gauges = pd.read_csv(folder / f"{name}.csv", skiprows=[1], index_col="Time")
        for gauge, readings in gauges.items():
            yield "peak flux", flux(ball, float(gauge.removeprefix("HF"))), readings.max()
        times = np.linspace(gauges.index[0], gauges.index[-1], 10_000)
        readings = np.interp(times, gauges.index, gauges["HF100"])
        alight = times[readings >= ALIGHT_SHARE * readings.max()]
        yield "duration", ball.values["duration_s"] or math.nan, alight[-1] - alight[0]


TRIALS = {
    "CERTEC_Pool_Fires": certec,
    "Montoir_LNG_Fires": montoir,
    "Phoenix_LNG_Fires": phoenix,
    "Shell_LNG_Fireballs": shell,
}


def scores(ratios: list[float]) -> str:
    """Return the cells for one set of model/measured ratios. An upright flame's tilt of 0 has no logarithm."""
    within = sum(0.5 <= ratio <= 2 for ratio in ratios) / len(ratios)
    mean = f"{np.exp(np.log(ratios).mean()):.2f}" if min(ratios) > 0 else "–"
    return f"{len(ratios)} | {100 * within:.0f} % | {mean} | {min(ratios):.2f} | {max(ratios):.2f}"


def table(folder: Path) -> Iterator[str]:
    yield "| Trial | Quantity | Edition | Points | Within ×2 | Geometric mean | Lowest | Highest |"
    yield "|---|---|---|--:|--:|--:|--:|--:|"
    for name, trial in TRIALS.items():
        ratios: dict[str, dict[Edition, list[float]]] = defaultdict(lambda: defaultdict(list))
        for edition in EDITIONS:
            for quantity, modelled, measured in trial(folder / name, edition):
                ratios[quantity][edition].append(modelled / measured)
        for quantity in sorted(ratios):
            alike = defaultdict(list)
            for edition, found in ratios[quantity].items():
                alike[scores(found)].append(edition)
            for cells, editions in alike.items():
                yield f"| {name.partition('_')[0]} | {quantity} | {', '.join(editions)} | {cells} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds {', '.join(TRIALS)}")
    folder = parser.parse_args().folder
    try:
        print("\n".join(table(folder)))
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/fire-trials.md says what the folder holds.")


if __name__ == "__main__":
    main()
