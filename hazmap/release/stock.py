"""What a vessel is said to hold, checked and completed for one weather."""

import math
from dataclasses import dataclass

from hazmap.inputs.errors import refuse
from hazmap.release.emptying import TRACE_KG, Vessel
from hazmap.substances.fluids import Fluid
from hazmap.substances.gas_laws import GAS_CONSTANT, ZERO_C_K
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_USUAL_FILL = 0.8
# A mass that was weighed in on a cold day may be this much too large for the vessel on a warm one.
_MOST_OVERFILL = 1.15
_ROUNDING = 1.005
_CONDENSES_ABOVE = 1.05
_WARMEST_AIR_C = 60.0


@dataclass(frozen=True, kw_only=True)
class Stock:
    name: Message
    fluid: Fluid
    is_gas: bool
    is_refrigerated: bool
    mass_kg: float | None
    volume_m3: float | None
    temperature_c: float | None
    """None for the air's or, if it is refrigerated, its boiling point."""
    overpressure_kpa: float | None
    head_m: float | None

    def check(self, temperature_c: float, most_fill: float = _ROUNDING) -> None:
        """Refuse contents that cannot be, or cannot fit."""
        if self.is_gas:
            # A gas at the air's temperature is judged in the warmest air, so that no cold class is refused.
            self._check_gas((_WARMEST_AIR_C if self.temperature_c is None else temperature_c) + ZERO_C_K)
            return
        named = {"substance": self.name, "temperature": temperature_c}
        if temperature_c + ZERO_C_K >= self.fluid.critical_k:
            raise refuse("above_critical", critical=self.fluid.critical_k - ZERO_C_K, **named)
        if self.mass_kg and self.mass_kg > most_fill * (most := self._most_kg(temperature_c + ZERO_C_K)):
            raise refuse("overfilled", "mass_kg", mass=self.mass_kg, volume=self.volume_m3, most=most, **named)

    def _check_gas(self, kelvin: float) -> None:
        if self.mass_kg and self.volume_m3 and kelvin < self.fluid.critical_k:
            most = self.fluid.saturated(kelvin).vapour_kg_m3 * self.volume_m3
            if self.mass_kg > _CONDENSES_ABOVE * most:
                figures = {"mass": self.mass_kg, "volume": self.volume_m3, "temperature": kelvin - ZERO_C_K}
                raise refuse("too_much_for_a_gas", "mass_kg", substance=self.name, most=most, **figures)

    def vessel(self, weather: Weather, sheet: Worksheet) -> Vessel:
        if self.temperature_c is not None:
            kelvin, clause = self.temperature_c + ZERO_C_K, say("clause.given")
        elif self.is_refrigerated and not self.is_gas:
            kelvin, clause = self.fluid.boiling_k(weather.pressure_pa), say("clause.at_boiling_point")
        else:
            kelvin, clause = weather.air_k, say("leak.air_temperature")
        self.check(sheet.record("storage_temp_c", "T0", kelvin - ZERO_C_K, "degC", clause), _MOST_OVERFILL)
        if self.fluid.source == "estimated":
            sheet.warn("assumed.estimated_fluid", substance=self.name)
        return self._of_gas(kelvin, weather, sheet) if self.is_gas else self._of_liquid(kelvin, weather, sheet)

    def _most_kg(self, kelvin: float) -> float:
        return self.fluid.saturated(kelvin).liquid_kg_m3 * (self.volume_m3 or math.inf)

    def _of_gas(self, kelvin: float, weather: Weather, sheet: Worksheet) -> Vessel:
        per_pa = self.fluid.molar_mass_kg_mol / (GAS_CONSTANT * kelvin)
        if self.mass_kg and self.volume_m3:
            pressure = self.mass_kg / self.volume_m3 / per_pa
        else:
            pressure = weather.pressure_pa + 1000 * (self.overpressure_kpa or 0.0)
        sheet.record("vessel_pressure", "P0", pressure / 1000, "kPa", say("leak.absolute"))
        density = sheet.record("gas_density", "ρg", pressure * per_pa, "kg/m3", say("leak.ideal_gas"))
        sheet.record("heat_capacity_ratio", "γ", self.fluid.heat_capacity_ratio, "", self._source)
        if kelvin < self.fluid.critical_k and pressure > _CONDENSES_ABOVE * (
            most := self.fluid.saturated(kelvin).pressure_pa
        ):
            sheet.warn(
                "doubtful_equipment.gas_condenses", substance=self.name, temperature=kelvin - ZERO_C_K, most=most / 1000
            )
        mass = self.mass_kg or (density * self.volume_m3 if self.volume_m3 else TRACE_KG)
        return Vessel(
            fluid=self.fluid,
            volume_m3=mass / density,
            mass_kg=mass,
            kelvin=kelvin,
            holds_liquid=False,
            padding_pa=pressure,
        )

    def _of_liquid(self, kelvin: float, weather: Weather, sheet: Worksheet) -> Vessel:
        state, mass = self.fluid.saturated(kelvin), self.mass_kg or TRACE_KG
        sheet.record("vapour_pressure", "Ps", state.pressure_pa / 1000, "kPa", self._source)
        sheet.record("liquid_density_kg_m3", "ρl", state.liquid_kg_m3, "kg/m3", self._source)
        sheet.record("heat_capacity_kj_kg_k", "cl", state.heat_capacity_j_kg_k / 1000, "kJ/(kg K)", self._source)
        sheet.record("heat_of_vaporisation_kj_kg", "L", state.latent_heat_j_kg / 1000, "kJ/kg", self._source)
        liquid_m3 = mass / state.liquid_kg_m3
        if mass > _ROUNDING * self._most_kg(kelvin):
            sheet.warn("doubtful_equipment.overfull", temperature=kelvin - ZERO_C_K, most=self._most_kg(kelvin))
        volume = max(self.volume_m3, liquid_m3) if self.volume_m3 else liquid_m3 / _USUAL_FILL
        if mass <= state.vapour_kg_m3 * volume:
            raise refuse(
                "all_vapour", "mass_kg", mass=mass, volume=volume, substance=self.name, temperature=kelvin - ZERO_C_K
            )
        if self.mass_kg:
            sheet.record(
                "vessel_volume", "V", volume, "m3", say("clause.given" if self.volume_m3 else "leak.usual_fill")
            )
        head = self.head_m
        if head is None:
            # A vessel's shape is not known, so it is taken to be a cube with the hole at its foot.
            head = sheet.record("head", "h", liquid_m3 / math.cbrt(volume) ** 2, "m", say("leak.cube"))
        padding = weather.pressure_pa + 1000 * (self.overpressure_kpa or 0.0)
        if self.overpressure_kpa and _CONDENSES_ABOVE * padding < state.pressure_pa:
            sheet.warn("assumed.vapour_pressure_rules", saturated=(state.pressure_pa - weather.pressure_pa) / 1000)
        return Vessel(
            fluid=self.fluid,
            volume_m3=volume,
            mass_kg=mass,
            kelvin=kelvin,
            holds_liquid=True,
            padding_pa=padding,
            head_m=head,
        )

    @property
    def _source(self) -> Message:
        return say(f"source.{self.fluid.source}")
