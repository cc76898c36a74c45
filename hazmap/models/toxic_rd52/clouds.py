"""Equivalent quantities (эквивалентное количество): the chlorine that would give the same zone under inversion."""

import math
from dataclasses import dataclass

from hazmap.models.toxic_rd52 import tables
from hazmap.models.toxic_rd52.substances import Rd52Substance
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

FREE_SPILL_M = 0.05


def clause(number: str) -> Message:
    return say("clause.rd52", number=number)


def time_factor(hours: float, evaporation_h: float) -> float:
    """Return K6, which grows with the time since the accident until the spill is dry.

    >>> time_factor(4, 0.6), round(time_factor(2, 1.36), 2), round(time_factor(2, 30), 2)
    (1.0, 1.28, 1.74)
    """
    return 1.0 if evaporation_h < 1 else math.pow(min(hours, evaporation_h), 0.8)


@dataclass(frozen=True)
class Equivalents:
    """The equivalent quantities of one substance in one weather. The standard's K1, K2 and K7 are its source term."""

    substance: Rd52Substance
    weather: Weather
    sheet: Worksheet
    suffix: str = ""
    """Tells apart the steps of several substances."""

    def factor(self, key: str, default: float | None = None) -> float:
        """Return the user's coefficient, else the default, else the table's; and record it once."""
        if default is None:
            value = self.substance.coefficient(key, self.weather.air_temp_c, self.sheet)
        else:
            value = self.substance.own.get(key, default)
        symbol, unit = _SYMBOLS.get(key, (key.upper(), ""))
        source = say("clause.given" if key in self.substance.own else "clause.rd52_tables")
        return self.sheet.record_once(key, symbol + self.suffix, value, unit, source)

    def gas_cloud_t(self, mass_t: float) -> float:
        """Qe1 = K3 K5 Q0: all of a compressed gas goes into the primary cloud, with K1 = K7 = 1."""
        return self._primary(self.factor("k1", 1.0) * self.factor("k7_primary", 1.0), mass_t)

    def primary_cloud_t(self, mass_t: float) -> float:
        """Qe1 = K1 K3 K5 K7′ Q0: the part of a liquefied gas that flashes off at once (первичное облако)."""
        flashing = self.factor("k1")
        return self._primary(flashing and flashing * self.factor("k7_primary"), mass_t)

    def secondary_cloud_t(self, spilled_t: float, layer_m: float, hours: float) -> tuple[float, float]:
        """Return Qe2 = K2 K3 K4 K5 K6 K7″ Q/(h d) from the spill (вторичное облако), and its drying time T.

        T = h d/(K2 K4 K7″). It is infinite when the air is too cold for the liquid to evaporate.
        """
        k4 = self.factor("k4", tables.wind_factor(self.weather.wind_speed_m_s))
        rate = self.factor("k2") * k4 * self.factor("k7_secondary")
        evaporation_h = layer_m * self.factor("liquid_density_t_m3") / rate if rate else math.inf
        self.sheet.record("evaporation_time", "T" + self.suffix, evaporation_h, "h", clause("4.2"))
        k6 = self.factor("k6", time_factor(hours, evaporation_h))
        cloud = self._toxicity() * k6 * spilled_t / evaporation_h
        return self.sheet.record("secondary_cloud", "Qe2" + self.suffix, cloud, "t", clause("2.1.2")), evaporation_h

    def _primary(self, share: float, mass_t: float) -> float:
        return self.sheet.record("primary_cloud", "Qe1", share * self._toxicity() * mass_t, "t", clause("2.1.1"))

    def _toxicity(self) -> float:
        return self.factor("k3") * self.factor("k5", tables.K5[self.weather.stability])


_SYMBOLS = {
    "k7_primary": ("K7′", ""),
    "k7_secondary": ("K7″", ""),
    "liquid_density_t_m3": ("d", "t/m3"),
    "gas_density_t_m3": ("dg", "t/m3"),
}
