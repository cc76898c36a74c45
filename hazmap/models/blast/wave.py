"""What a blast wave (ударная волна) does to people and buildings, whatever made it. Pressures are in Pa."""

from collections.abc import Callable, Sequence

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.falloff import NEAREST_M, distance_to
from hazmap.models.footprint import Footprint
from hazmap.models.hazards.blast import Blast
from hazmap.models.lethality import Radial, probability
from hazmap.models.shapes import Sector
from hazmap.models.thresholds import zones_at_levels
from hazmap.text.catalogue import Message
from hazmap.text.worksheet import Worksheet

Wave = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""Overpressure in Pa and impulse in Pa·s, as functions of the distance in metres."""

STANDARD_THRESHOLDS_KPA = (100.0, 53.0, 28.0, 12.0, 5.0, 3.0)
AMBIENT_PA = 101_325.0
_BODY_MASS_KG = 80.0
_NEARLY_REACHED = 0.9


def heavy_damage_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = 5 − 0.26 ln((17500/P)^8.4 + (290/I)^9.3). Order 533 and SP 12.13130 also use it for harm to people."""
    return 5 - 0.26 * np.log((17_500 / pressure) ** 8.4 + (290 / impulse) ** 9.3)


def collapse_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = 5 − 0.22 ln((40000/P)^7.4 + (460/I)^11.3), by Order 533."""
    return 5 - 0.22 * np.log((40_000 / pressure) ** 7.4 + (460 / impulse) ** 11.3)


def light_damage_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = 5 − 0.26 ln((4600/P)^3.9 + (110/I)^5), by Timofeeva's table 1.3."""
    return 5 - 0.26 * np.log((4_600 / pressure) ** 3.9 + (110 / impulse) ** 5)


def eardrum_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = −12.6 + 1.524 ln P, by RD 03-409-01."""
    return -12.6 + 1.524 * np.log(pressure)


def knock_down_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = 5 − 5.74 ln(4.2/(1 + P/P0) + 1.3/i), i = I/(√P0 m^⅓), for a person of 80 kg, by RD 03-409-01."""
    scaled_impulse = impulse / (AMBIENT_PA**0.5 * _BODY_MASS_KG ** (1 / 3))
    return np.asarray(5 - 5.74 * np.log(4.2 / (1 + pressure / AMBIENT_PA) + 1.3 / scaled_impulse))


def thrown_probit(pressure: FloatArray, impulse: FloatArray) -> FloatArray:
    """Pr = 5 − 2.44 ln(7380/P + 1.3e9/(P I)), by RD 03-409-01."""
    return 5 - 2.44 * np.log(7_380 / pressure + 1.3e9 / (pressure * impulse))


_PROBITS = {
    "eardrum_rupture": eardrum_probit,
    "knock_down": knock_down_probit,
    "thrown": thrown_probit,
    "building_light_damage": light_damage_probit,
    "building_heavy_damage": heavy_damage_probit,
    "building_collapse": collapse_probit,
}


def no_wave(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
    return {name: np.zeros(np.shape(x)) for name in ("overpressure_kpa", "impulse_pa_s", *_PROBITS)}


def blast_footprint(
    wave: Wave, thresholds: Sequence[float] | None, sheet: Worksheet, clause: Message, label: Message
) -> Footprint:
    """Build the circles, effects and lethality of a wave that weakens with distance."""

    def wave_at(distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        # Every formula has a pole at the centre.
        return wave(np.maximum(distance, NEAREST_M))

    def effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        pressure, impulse = wave_at(np.hypot(x, y))
        chances = {name: probability(probit(pressure, impulse)) for name, probit in _PROBITS.items()}
        return {"overpressure_kpa": pressure / 1000, "impulse_pa_s": impulse, **chances}

    def circle(level_kpa: float) -> Sector:
        return Sector(distance_to(lambda distance: wave_at(distance)[0], level_kpa * 1000))

    peak_kpa = float(wave_at(np.zeros(1))[0][0]) / 1000
    for level in thresholds or STANDARD_THRESHOLDS_KPA:
        if _NEARLY_REACHED * level <= peak_kpa < level:
            sheet.warn("method_cliff.level_peak", peak=peak_kpa, level=float(level))
    return Footprint(
        zones=zones_at_levels("blast", thresholds or STANDARD_THRESHOLDS_KPA, circle, sheet, clause),
        lethality=Radial(lambda distance: probability(heavy_damage_probit(*wave_at(distance)))),
        hazards=(Blast(),),
        effects=effects,
        label=label,
        worksheet=sheet,
    )
