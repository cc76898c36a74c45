"""How much of an outflow becomes vapour: by flashing, and from its pool."""

from dataclasses import dataclass, replace
from functools import cached_property

from hazmap.inputs.editions import order533
from hazmap.release.discharge import circle_diameter
from hazmap.release.equipment import Ground
from hazmap.release.outflow import Outflow
from hazmap.release.pools import LONGEST_EVAPORATION_S, boiled_off, evaporation_rate, evaporation_time
from hazmap.release.source_term import Flow, SourceTerm
from hazmap.substances.gas_laws import AMBIENT_KPA
from hazmap.text.catalogue import say


@dataclass(frozen=True)
class Vaporisation:
    outflow: Outflow
    limits_feed: bool
    """True counts only what has leaked by the time that a cloud ignites. False counts all that is lost."""

    @cached_property
    def fed_kg(self) -> float:
        """The wind carries off what leaked earlier, so a slow leak never gathers all that it loses in one cloud."""
        outflow = self.outflow
        if not self.limits_feed or outflow.is_burst:
            return outflow.mass_kg
        feed_s = outflow.item.cloud_feed_s or LONGEST_EVAPORATION_S
        if (leaked := outflow.leaked_kg(feed_s)) >= outflow.mass_kg:
            return outflow.mass_kg
        is_given = outflow.item.cloud_feed_s is not None
        outflow.sheet.record("cloud_feed", "Tc", feed_s, "s", say("clause.given" if is_given else "clause.feed"))
        if not is_given:
            outflow.sheet.warn("assumed.cloud_feed")
        return outflow.sheet.record("fed_mass", "mc", leaked, "kg", say("clause.fed_mass"))

    @property
    def is_cut_short(self) -> bool:
        return self.fed_kg < self.outflow.mass_kg

    @cached_property
    def source_term(self) -> SourceTerm:
        outflow, is_gas = self.outflow, self.outflow.contents.phase == "gas"
        direct_kg = self.fed_kg if is_gas else self._flashed_kg
        term, temperature = SourceTerm(from_pool=() if is_gas else self._from_pool()), outflow.contents.temperature_c
        if not direct_kg:
            return term
        if outflow.is_burst:
            return replace(term, at_once=Flow(direct_kg, 0.0, temperature))
        return replace(term, from_opening=(Flow(direct_kg, self.fed_kg / outflow.rate_kg_s, temperature),))

    @property
    def rises_from_pool(self) -> bool:
        """Whether a pool of known size feeds the cloud."""
        if self.outflow.contents.phase == "liquefied_gas":
            return self._flashed_kg < self.fed_kg and self.outflow.item.ground is not None
        return self.outflow.contents.phase == "liquid"

    @cached_property
    def pool_area_m2(self) -> float:
        outflow = self.outflow
        return outflow.spread_m2(self.fed_kg, "feeding_pool_area", "Fc") if self.is_cut_short else outflow.pool_area_m2

    @property
    def pool_diameter_m(self) -> float:
        return circle_diameter(self.pool_area_m2)

    @cached_property
    def _flashed_kg(self) -> float:
        contents = self.outflow.contents
        is_liquefied = contents.phase == "liquefied_gas"
        return self.outflow.flashing_share(contents.temperature_c) * self.fed_kg if is_liquefied else 0.0

    def _from_pool(self) -> tuple[Flow, ...]:
        """Return what the liquid that does not flash gives off, and record the vapour's whole mass."""
        outflow, flashed = self.outflow, self._flashed_kg
        vapour, formula = self._from_pool_kg() if flashed < self.fed_kg else (0.0, "П3.69")
        mass = outflow.sheet.record("cloud_mass", "mv", min(flashed + vapour, self.fed_kg), "kg", order533(formula))
        if mass <= flashed:
            return ()
        # With no `ground`, a boiling pool is assumed to boil off whole, and its size is never needed.
        is_sized = outflow.item.ground is not None if outflow.contents.may_boil_when_spilled else True
        seconds, diameter = evaporation_time(outflow.mass_kg), self.pool_diameter_m if is_sized else 0.0
        return (Flow(mass - flashed, seconds, outflow.contents.temperature_c, diameter_m=diameter),)

    def _from_pool_kg(self) -> tuple[float, str]:
        """Return the vapour and its formula. A pool that the ground warms gives no less than by evaporation alone."""
        if not self.outflow.contents.may_boil_when_spilled:
            return self._evaporated_kg(), "П3.30"
        if (ground := self.outflow.item.ground) is None:
            self.outflow.sheet.warn("assumed.boils_off")
            return self.fed_kg, "П3.69"
        return max((self._boiled_off_kg(ground), "П3.69"), (self._evaporated_kg(), "П3.30"))

    def _evaporated_kg(self) -> float:
        outflow, contents = self.outflow, self.outflow.contents
        fuel, temperature = contents.substance, contents.temperature_c
        if contents.phase == "liquid" or (fuel.get("antoine") and temperature < outflow.figure("boiling_point_c")):
            pressure, clause = fuel.vapour_pressure_kpa(temperature), say("source.antoine")
        else:
            pressure, clause = AMBIENT_KPA, say("clause.at_boiling_point")
        outflow.sheet.record("vapour_pressure", "Ps", pressure, "kPa", clause)
        rate = evaporation_rate(outflow.figure("molar_mass_g_mol"), pressure)
        outflow.sheet.record("evaporation_rate", "W", rate, "kg/(m2 s)", order533("П3.67"))
        return rate * self.pool_area_m2 * evaporation_time(outflow.mass_kg)

    def _boiled_off_kg(self, ground: Ground) -> float:
        outflow, weather = self.outflow, self.outflow.contents.weather
        boiling, latent = outflow.figure("boiling_point_c"), 1000 * outflow.figure("heat_of_vaporisation_kj_kg")
        loss = boiled_off(
            ground.effusivity, weather.air_temp_c, boiling, latent, weather.wind_speed_m_s, self.pool_diameter_m
        )
        return loss * self.pool_area_m2
