"""The flammable cloud of one event: what has leaked by the time that it ignites, and how much of that is vapour."""

import math
from dataclasses import dataclass
from functools import cached_property

from hazmap.inputs.editions import order533
from hazmap.models import source_terms as terms
from hazmap.models.fuels import AMBIENT_KPA
from hazmap.risk.trees.release import Release
from hazmap.site.equipment import Ground
from hazmap.text.catalogue import say


@dataclass(frozen=True)
class Cloud:
    release: Release
    is_limited: bool = True
    """False lets a leak feed it for as long as the leak lasts."""

    @cached_property
    def fed_kg(self) -> float:
        """The wind carries off what leaked earlier, so a slow leak never gathers all that it loses in one cloud."""
        release = self.release
        if not self.is_limited or (release.hole_mm is None and release.item.holds_stock):
            return release.mass_kg
        feed_s = release.item.cloud_feed_s or terms.LONGEST_EVAPORATION_S
        if (leaked := release.leaked_kg(feed_s)) >= release.mass_kg:
            return release.mass_kg
        is_given = release.item.cloud_feed_s is not None
        release.sheet.record("cloud_feed", "Tc", feed_s, "s", say("clause.given" if is_given else "clause.feed"))
        if not is_given:
            release.sheet.warn("assumed.cloud_feed")
        return release.sheet.record("fed_mass", "mc", leaked, "kg", say("clause.fed_mass"))

    @property
    def is_cut_short(self) -> bool:
        return self.fed_kg < self.release.mass_kg

    @cached_property
    def mass_kg(self) -> float:
        if self.release.contents.phase == "gas":
            return self.fed_kg
        flashed = self._flashed_kg
        vapour, formula = self._from_pool_kg() if flashed < self.fed_kg else (0.0, "П3.69")
        mass = min(flashed + vapour, self.fed_kg)
        return self.release.sheet.record("cloud_mass", "mv", mass, "kg", order533(formula))

    @property
    def rises_from_pool(self) -> bool:
        """Whether a pool of known size feeds it."""
        if self.release.contents.phase == "liquefied_gas":
            return self._flashed_kg < self.fed_kg and self.release.item.ground is not None
        return self.release.contents.phase == "liquid"

    @cached_property
    def pool_area_m2(self) -> float:
        release = self.release
        return release.spread_m2(self.fed_kg, "feeding_pool_area", "Fc") if self.is_cut_short else release.pool_area_m2

    @property
    def pool_diameter_m(self) -> float:
        return terms.circle_diameter(self.pool_area_m2)

    @property
    def _flashed_kg(self) -> float:
        contents = self.release.contents
        is_liquefied = contents.phase == "liquefied_gas"
        return self.release.flashing_share(contents.temperature_c) * self.fed_kg if is_liquefied else 0.0

    def _from_pool_kg(self) -> tuple[float, str]:
        """Return the vapour and its formula. A pool that the ground warms gives no less than by evaporation alone."""
        if not self.release.contents.may_boil_when_spilled:
            return self._evaporated_kg(), "П3.30"
        if (ground := self.release.item.ground) is None:
            self.release.sheet.warn("assumed.boils_off")
            return self.fed_kg, "П3.69"
        return max((self._boiled_off_kg(ground), "П3.69"), (self._evaporated_kg(), "П3.30"))

    def _evaporated_kg(self) -> float:
        release, contents = self.release, self.release.contents
        fuel, temperature = contents.fuel, contents.temperature_c
        if contents.phase == "liquid" or (fuel.get("antoine") and temperature < release.figure("boiling_point_c")):
            pressure, clause = fuel.vapour_pressure_kpa(temperature), say("source.antoine")
        else:
            pressure, clause = AMBIENT_KPA, say("clause.at_boiling_point")
        release.sheet.record("vapour_pressure", "Ps", pressure, "kPa", clause)
        rate = terms.evaporation_rate(release.figure("molar_mass_g_mol"), pressure)
        release.sheet.record("evaporation_rate", "W", rate, "kg/(m2 s)", order533("П3.67"))
        return rate * self.pool_area_m2 * terms.evaporation_time(release.mass_kg)

    def _boiled_off_kg(self, ground: Ground) -> float:
        release, weather = self.release, self.release.contents.weather
        effusivity = math.sqrt(ground.conductivity_w_m_k * ground.heat_capacity_j_kg_k * ground.density_kg_m3)
        boiling, latent = release.figure("boiling_point_c"), 1000 * release.figure("heat_of_vaporisation_kj_kg")
        loss = terms.boiled_off(
            effusivity, weather.air_temp_c, boiling, latent, weather.wind_speed_m_s, self.pool_diameter_m
        )
        return loss * self.pool_area_m2
