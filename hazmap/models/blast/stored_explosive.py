"""A surface burst of condensed explosive (конденсированное ВВ), by Sadovsky's formula."""

from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal

from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.spec import Number
from hazmap.models.base import Model
from hazmap.models.blast.wave import blast_footprint
from hazmap.models.footprint import Footprint
from hazmap.models.thresholds import Thresholds
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

TNT_HEAT_KJ_KG = 4520.0
# Between these scaled distances, in m/kg^⅓, the pressure is within 7 % of Kingery and Bulmash's.
_CHECKED_FROM, _CHECKED_TO = 3.0, 20.0


def surface_burst(tnt_kg: float, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the overpressure in Pa and the impulse in Pa·s.

    With z = r/W^⅓, ΔP = 95/z + 390/z² + 1300/z³ kPa and I = 0.4 W^⅔/r kPa·s (Timofeeva, formulas 1.1 and 1.3).
    The book divides the impulse by √r, which breaks cube-root scaling.

    >>> import numpy as np
    >>> round(float(surface_burst(64_823, np.array(100.0))[0]) / 1000, 1)
    185.4
    """
    z = distance / tnt_kg ** (1 / 3)
    return 1000 * (95 / z + 390 / z**2 + 1300 / z**3), 400 * tnt_kg ** (2 / 3) / distance


class StoredExplosive(Model):
    """A store of explosives that goes off at once, on the ground, with no earthworks round it."""

    starter: ClassVar = {"mass_kg": 1000, "heat_of_explosion_kj_kg": 4520}

    weather_inputs = ()

    model: Literal["stored_explosive"] = "stored_explosive"
    mass_kg: Number = Field(ge=0.01, le=1e8)
    heat_of_explosion_kj_kg: Number = Field(ge=100, le=20_000)
    thresholds: Thresholds | None = None

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        tnt_kg = self.mass_kg * self.heat_of_explosion_kj_kg / TNT_HEAT_KJ_KG
        sheet.record("tnt_mass", "W", tnt_kg, "kg", say("clause.timofeeva", formula="1.2"))
        footprint = blast_footprint(
            partial(surface_burst, tnt_kg),
            self.thresholds,
            sheet,
            clause=say("clause.timofeeva", formula="1.1"),
            label=say("label.explosive", mass=self.mass_kg),
        )
        near, far = (scaled * tnt_kg ** (1 / 3) for scaled in (_CHECKED_FROM, _CHECKED_TO))
        if unchecked := [zone.name for zone in footprint.zones if not near <= zone.shape.reach_m <= far]:
            sheet.warn("outside_method_range.scaled_distance", zones=unchecked, near=near, far=far)
        return replace(footprint, values={"tnt_kg": tnt_kg}, trusted_from_m=near)
