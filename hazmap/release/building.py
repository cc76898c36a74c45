"""A release inside a building, which leaves through its ventilation."""

import math
from dataclasses import replace
from typing import ClassVar

import numpy as np
from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.spec import Number, Spec
from hazmap.release.pieces import steady_pieces
from hazmap.release.source_term import Flow, SourceTerm
from hazmap.substances.gas_laws import AIR_MOLAR_MASS, gas_density
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

# So much gas at once would raise the pressure in a closed room by 5 kPa.
_SHARE_THAT_BREAKS = 0.05
# Gas that comes within this time counts as coming at once. The limit is hazmap's own.
_SUDDEN_S = 10.0
_STEPS = 60
# The room has already smoothed the flow.
_MOST_PIECES = 4


class Building(Spec):
    """The room that holds the equipment. Its air is taken to be well mixed, and to leave with no scrubbing."""

    starter: ClassVar = {"volume_m3": 1000, "air_changes_per_h": 6, "vent_height_m": None}

    volume_m3: Number = Field(ge=1, le=1e7)
    air_changes_per_h: Number = Field(ge=0.01, le=200)
    vent_height_m: Number = Field(0, ge=0, le=500)

    def vented(
        self, inside: SourceTerm, molar_mass: float, weather: Weather, until_s: float, sheet: Worksheet
    ) -> SourceTerm:
        """Return what leaves by a time: dm/dt = q − m (λ + q/(ρ V)), since the gas also pushes air out."""
        flows = [flow for stream in inside.streams for flow in stream]
        masses = [flow.mass_kg for flow in flows]
        pure_kg = gas_density(molar_mass, weather.air_temp_c) * self.volume_m3
        air_kg = gas_density(AIR_MOLAR_MASS, weather.air_temp_c) * self.volume_m3
        # No heat is taken from the walls, so a cold cloud leaves as heavy as it can be.
        exhaust = Flow(
            mass_kg=0.0,
            duration_s=0.0,
            temperature_c=float(np.average([flow.temperature_c for flow in flows], weights=masses)),
            liquid_share=float(np.average([flow.liquid_share for flow in flows], weights=masses)),
            height_m=self.vent_height_m,
        )

        def mass_fraction(held_kg: float) -> float:
            return held_kg / (held_kg + air_kg * max(1 - held_kg / pure_kg, 0.0))

        held, at_once = 0.0, None
        if burst := inside.at_once:
            held = -pure_kg * math.expm1(-burst.mass_kg / pure_kg)
            if burst.mass_kg > held:
                at_once = replace(exhaust, mass_kg=burst.mass_kg - held, mass_fraction=mass_fraction(held))

        steady = [flow for flow in flows if flow.duration_s]
        ends = [end for flow in steady for end in (flow.start_s, flow.start_s + flow.duration_s)]
        times = np.concatenate(
            [[0], np.geomspace(until_s / 3000, until_s, _STEPS), np.linspace(0, until_s, _STEPS), ends]
        )
        edges = np.unique(np.minimum(times, until_s).round(9))
        if (sudden_kg := _most_within(flows, edges, _SUDDEN_S)) > _SHARE_THAT_BREAKS * pure_kg:
            sheet.warn("assumed.building_stands", percent=100 * sudden_kg / pure_kg, seconds=_SUDDEN_S)
        left, inventory = [], []
        inflows = np.diff(sum((flow.mass_by(edges) for flow in steady), 0 * edges))
        for seconds, inflow in zip(np.diff(edges).tolist(), inflows.tolist(), strict=True):
            flushed = self.air_changes_per_h / 3600 * seconds + inflow / pure_kg
            after = held - (inflow / flushed - held) * math.expm1(-flushed)
            left.append(max(held + inflow - after, 0.0))
            inventory.append((held + after) / 2)
            held = after
        sheet.record("building_most_kg", "mb", max(inventory), "kg", say("leak.mixed_room"))
        out, kept = np.array(left), np.array(inventory)
        pieces = tuple(
            replace(
                exhaust,
                mass_kg=float(out[run].sum()),
                start_s=float(edges[run.start]),
                duration_s=float(edges[run.stop] - edges[run.start]),
                mass_fraction=mass_fraction(float(np.average(kept[run], weights=out[run]))),
            )
            for run in steady_pieces(np.diff(edges), out, _MOST_PIECES)
        )
        return SourceTerm(at_once=at_once, from_opening=pieces)


def _most_within(flows: list[Flow], starts_s: FloatArray, seconds: float) -> float:
    """Return the most that the flows give in any span of that length."""
    steady = sum((f.mass_by(starts_s + seconds) - f.mass_by(starts_s) for f in flows if f.duration_s), 0 * starts_s)
    return float(np.max(steady + (starts_s == 0) * sum(flow.mass_kg for flow in flows if not flow.duration_s)))
