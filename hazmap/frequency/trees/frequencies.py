"""How often equipment leaks, and how likely a leak is to ignite: tables П1.1, П1.2 and П2.1 of Order 533."""

import re
from typing import NamedTuple

from hazmap.inputs.errors import refuse, suggest
from hazmap.release.equipment import Band, Equipment, Phase
from hazmap.text.worksheet import Worksheet

RUPTURE = "rupture"
_VESSELS = {
    "pressure_vessel": {5: 4e-5, 12.5: 1e-5, 25: 6.2e-6, 50: 3.8e-6, 100: 1.7e-6, RUPTURE: 3e-7},
    "pump": {5: 4.3e-3, 12.5: 6.1e-4, 25: 5.1e-4, 50: 2e-4, RUPTURE: 1e-4},
    "compressor": {5: 1.1e-2, 12.5: 1.3e-3, 25: 3.9e-4, 50: 1.3e-4, RUPTURE: 1e-4},
    "large_tank": {25: 8.8e-5, 100: 1.2e-5, RUPTURE: 5e-6},
    "small_tank": {25: 5e-4, 100: 5e-5, RUPTURE: 8e-6},
}
_LARGE_TANK_M3 = 450
_ROOF_FIRES = {
    "fixed": {"vent_fire": 9e-5, "surface_fire": 9e-5},
    "floating": {"rim_fire": 4.6e-3, "surface_fire": 9.3e-4},
}
_OUTSIDE_FIRE = 2.5e-5
# Per metre, by bore in mm.
_PIPES = {
    50: {12.5: 5.7e-6, 25: 2.4e-6, RUPTURE: 1.4e-6},
    100: {12.5: 2.8e-6, 25: 1.2e-6, 50: 4.7e-7, RUPTURE: 2.4e-7},
    150: {12.5: 1.9e-6, 25: 7.9e-7, 50: 3.1e-7, 100: 1.3e-7, RUPTURE: 2.5e-8},
    250: {12.5: 1.1e-6, 25: 4.7e-7, 50: 1.9e-7, 100: 7.8e-8, RUPTURE: 1.5e-8},
    600: {12.5: 4.7e-7, 25: 2e-7, 50: 7.9e-8, 100: 3.4e-8, RUPTURE: 6.4e-9},
    900: {12.5: 3.1e-7, 25: 1.3e-7, 50: 5.2e-8, 100: 2.2e-8, RUPTURE: 4.2e-9},
    1200: {12.5: 2.4e-7, 25: 9.8e-8, 50: 3.9e-8, 100: 1.7e-8, RUPTURE: 3.2e-9},
}


class Ignition(NamedTuple):
    immediate: float
    delayed: float
    """If not immediate."""
    explosion: float
    """If delayed."""


_GAS_IGNITION = {
    "small": Ignition(0.005, 0.005, 0.08),
    "medium": Ignition(0.035, 0.036, 0.24),
    "large": Ignition(0.15, 0.176, 0.6),
    RUPTURE: Ignition(0.2, 0.24, 0.6),
}
_LIQUID_IGNITION = {
    "small": Ignition(0.005, 0.005, 0.05),
    "medium": Ignition(0.015, 0.015, 0.05),
    "large": Ignition(0.04, 0.042, 0.05),
    RUPTURE: Ignition(0.05, 0.061, 0.1),
}


def ignition(band: str, like_gas: bool) -> Ignition:
    return (_GAS_IGNITION if like_gas else _LIQUID_IGNITION)[band]


def band_of(rate_kg_s: float) -> Band:
    """Name a leak's band.

    >>> [band_of(rate) for rate in (0.9, 1, 50, 51)]
    ['small', 'medium', 'medium', 'large']
    """
    return "small" if rate_kg_s < 1 else "medium" if rate_kg_s <= 50 else "large"


def hole_mm(event: str) -> float | None:
    match = re.fullmatch(r"hole_([0-9]{1,5}(\.[0-9]{1,3})?)", event)
    return float(match[1]) if match else None


def event_frequencies(item: Equipment, phase: Phase, sheet: Worksheet, burns: bool = True) -> dict[str, float]:
    """Return each initiating event's frequency per year, with the user's changes."""
    events = {key if isinstance(key, str) else f"hole_{key:g}": rate for key, rate in _leaks(item, sheet).items()}
    if burns and item.roof:
        events |= _ROOF_FIRES[item.roof]
    if burns and item.kind == "pressure_vessel" and phase != "gas":
        events["outside_fire"] = _OUTSIDE_FIRE
    for name, change in item.events.items():
        if name not in events:
            _check_own_hole(item, name, list(events))
            if change.frequency_per_year is None:
                raise refuse("missing_key", "events", name, key="frequency_per_year")
        if change.frequency_per_year is not None:
            events[name] = change.frequency_per_year
    return {name: rate for name, rate in events.items() if rate}


def _leaks(item: Equipment, sheet: Worksheet) -> dict[object, float]:
    if item.kind == "pipe":
        # The Order has no rule between rows; the narrower row has the higher frequencies.
        bore = item.need("bore_mm")
        row = max((size for size in _PIPES if size <= bore), default=min(_PIPES))
        if bore < row:
            sheet.warn("outside_method_range.narrow_pipe", bore=bore)
        return {hole: rate * item.need("length_m") for hole, rate in _PIPES[row].items()}
    if item.kind == "tank":
        return _VESSELS["large_tank" if item.need("volume_m3") >= _LARGE_TANK_M3 else "small_tank"]
    return _VESSELS[item.kind]


def _check_own_hole(item: Equipment, name: str, listed: list[str]) -> None:
    if not (size := hole_mm(name)) or name != f"hole_{size:g}":
        raise refuse("unknown_key", "events", name, key=name, hint=suggest(name, listed))
    if size > (widest := item.bore_mm or 1000 * (item.diameter_m or 5)):
        raise refuse("hole_too_wide", "events", name, hole=size, bore=widest)
