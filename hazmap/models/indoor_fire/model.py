"""The individual risk of those who work in a room that may catch fire (Timofeeva, practical 4)."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Number, Share, Spec
from hazmap.inputs.unused import unused
from hazmap.models.base import Model, ModelRun
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.indoor_fire.escape import EscapeSegment, walk
from hazmap.models.indoor_fire.hazards import GAS_LIMITS_KG_M3, Filling
from hazmap.models.indoor_fire.risk import LIMIT_PER_YEAR, escape_chance, protection_chance, verdict
from hazmap.models.shapes import Sector
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_BREATHING_HEIGHT_M = 1.7
_SAFETY_FACTOR = 0.8
_GROWTH_KEYS = {
    "steady_pool": ("fire_area_m2",),
    "growing_pool": ("fire_area_m2", "settling_s"),
    "circular_spread": ("flame_spread_m_s",),
}
_KEYS_OF_B = ("heat_of_combustion_mj_kg", "gas_heat_capacity_kj_kg_k", "heat_loss_share", "burnt_share")


def _formula(number: str) -> Message:
    return say("clause.indoor.formula", number=number)


class RoomCoefficients(Spec):
    """Each replaces the computed one, to follow a calculation made elsewhere."""

    a: Number | None = Field(None, ge=1e-12, le=1e6)
    b_kg: Number | None = Field(None, ge=1e-3, le=1e9)
    z: Number | None = Field(None, ge=1e-3, le=5)


class IndoorFire(Model):
    """A fire in a room: the time until its hazards block the way out, the time to walk out, and the risk."""

    starter: ClassVar = {
        "room_length_m": 104,
        "room_width_m": 72,
        "room_height_m": 16.2,
        "fire_growth": "growing_pool",
        "fire_area_m2": 420,
        "settling_s": 900,
        "flame_spread_m_s": None,
        "burning_rate_kg_m2_s": 0.03,
        "heat_of_combustion_mj_kg": 41.9,
        "gas_heat_capacity_kj_kg_k": 1.068,
        "heat_loss_share": 0.55,
        "burnt_share": 0.95,
        "smoke_np_m2_kg": 243,
        "oxygen_kg_kg": 0.282,
        "co2_kg_kg": 0.7,
        "co_kg_kg": None,
        "hcl_kg_kg": None,
        "light_lx": 40,
        "escape": [{"length_m": 88, "width_m": 2, "occupants": 20, "alike": 2}, {"length_m": 52, "width_m": 4}],
        "occupied_share": None,
    }

    weather_inputs = ()
    finds_own_risk = True

    model: Literal["indoor_fire"] = "indoor_fire"
    room_length_m: Number = Field(ge=1, le=2000)
    room_width_m: Number = Field(ge=1, le=2000)
    room_height_m: Number = Field(ge=1.8, le=100)
    free_volume_share: Number = Field(0.8, ge=0.05, le=1)
    platform_m: Number = Field(0.0, ge=0, le=100)
    floor_drop_m: Number = Field(0.0, ge=0, le=100)
    room_temp_c: Number = Field(20.0, ge=-60, le=69)

    fire_growth: Annotated[Literal["steady_pool", "growing_pool", "circular_spread"], KEYWORD]
    fire_area_m2: Number | None = Field(None, ge=0.01, le=4e6)
    settling_s: Number | None = Field(None, ge=1, le=36_000)
    flame_spread_m_s: Number | None = Field(None, ge=1e-5, le=5)
    burning_rate_kg_m2_s: Number = Field(ge=1e-5, le=1)
    heat_of_combustion_mj_kg: Number | None = Field(None, ge=1, le=150)
    gas_heat_capacity_kj_kg_k: Number | None = Field(None, ge=0.5, le=3)
    heat_loss_share: Number | None = Field(None, ge=0, le=0.95)
    burnt_share: Number | None = Field(None, ge=0.1, le=1)
    smoke_np_m2_kg: Number = Field(ge=0, le=5000)
    oxygen_kg_kg: Number = Field(ge=0, le=10)
    co2_kg_kg: Number | None = Field(None, ge=0, le=5)
    co_kg_kg: Number | None = Field(None, ge=0, le=3)
    hcl_kg_kg: Share | None = None
    light_lx: Number = Field(ge=0.1, le=10_000)
    reflectance: Number = Field(0.3, ge=0.01, le=1)
    sight_m: Number = Field(20.0, ge=1, le=200)
    coefficients: RoomCoefficients | None = None

    escape: tuple[EscapeSegment, ...] = Field(min_length=1, max_length=50)
    person_m2: Number = Field(0.1, ge=0.03, le=1)
    escape_start_min: Number = Field(0.3, ge=0, le=60)

    frequency_per_year: Number | None = Field(None, ge=0, le=100)
    occupied_share: Share = 1.0
    sprinkler_chance: Share = 0.0
    detection_chance: Share = 0.0
    warning_chance: Share = 0.0
    smoke_control_chance: Share = 0.0
    risk_limit_per_year: Number = Field(LIMIT_PER_YEAR, gt=0, le=1e-3)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        needed = _GROWTH_KEYS[self.fire_growth]
        for key in (*needed, *(() if self.coefficients and self.coefficients.b_kg else _KEYS_OF_B)):
            self.require_one(key)
        self.forbid([key for keys in _GROWTH_KEYS.values() for key in keys if key not in needed], self.fire_growth)
        if (self.fire_area_m2 or 0) > self._floor_m2:
            raise refuse("indoor.fire_area", "fire_area_m2", floor=self._floor_m2)
        if not 0 < self._working_height_m <= self.room_height_m:
            raise refuse("indoor.working_height", "room_height_m", height=self._working_height_m)
        walk(self.escape, self.person_m2)
        return self

    @property
    def _floor_m2(self) -> float:
        return self.room_length_m * self.room_width_m

    @property
    def _working_height_m(self) -> float:
        return self.platform_m + _BREATHING_HEIGHT_M - 0.5 * self.floor_drop_m

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        times = self._critical_times(sheet)
        blocking = min(time for time in times.values() if time is not None)
        sheet.record("indoor.blocking", "t_bl", blocking, "s", _formula("4.17"))
        allowed = sheet.record("indoor.allowed", "t_nb", _SAFETY_FACTOR * blocking / 60, "minutes", _formula("4.18"))
        legs = walk(self.escape, self.person_m2)
        walking = sheet.record("indoor.walking", "t_p", legs[-1].cleared_min, "minutes", _formula("4.4"))
        crowded = max(leg.crowded_min for leg in legs)
        sheet.record("indoor.crowded", "t_sk", crowded, "minutes", say("clause.indoor.queue"))
        escape = escape_chance(allowed, walking, self.escape_start_min, crowded)
        sheet.record("indoor.escape", "P_e", escape, "", _formula("4.3"))
        protection = protection_chance(self.detection_chance, self.warning_chance, self.smoke_control_chance)
        sheet.record("indoor.protection", "P_pz", protection, "", _formula("4.19"))
        risk = None
        if self.frequency_per_year is not None:
            unchecked = self.frequency_per_year * (1 - self.sprinkler_chance)
            risk = unchecked * self.occupied_share * (1 - escape) * (1 - protection)
            sheet.record("indoor.risk", "Q_B", risk, "1/year", _formula("4.2"))
            if verdict(risk, self.risk_limit_per_year) == "exceeded":
                sheet.warn("indoor_risk_exceeded", risk=risk, limit=self.risk_limit_per_year)
        return Footprint(
            # The room's bearing is unknown, and its zone must not turn with the wind.
            zones=(Zone("room", Sector(math.sqrt(self._floor_m2 / math.pi)), say("zone.room")),),
            lethality=None,
            label=say("model.indoor_fire"),
            worksheet=sheet,
            values={
                **{f"critical_{factor}_s": time for factor, time in times.items()},
                "blocking_s": blocking,
                "allowed_min": allowed,
                "evacuation_min": walking,
                "crowded_min": crowded,
                "escape_probability": escape,
                "protection_probability": protection,
                "individual_risk_per_year": risk,
                "risk_limit_per_year": self.risk_limit_per_year,
            },
        )

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if own := self.coefficients:
            replaced = (
                *(("burning_rate_kg_m2_s", "fire_area_m2", "settling_s", "flame_spread_m_s") if own.a else ()),
                *(_KEYS_OF_B if own.b_kg else ()),
                *(("platform_m", "floor_drop_m") if own.z else ()),
            )
            yield from unused(self, "own_coefficients", *replaced)
        if completed.frequency_per_year is None:
            yield from unused(self, "no_frequency", "occupied_share", "sprinkler_chance")
        if not (self.detection_chance and (self.warning_chance or self.smoke_control_chance)):
            yield from unused(self, "half_protection", "detection_chance", "warning_chance", "smoke_control_chance")

    def _critical_times(self, sheet: Worksheet) -> dict[str, float | None]:
        """A gas with no yield given is left out, which is not the same as never."""
        room = self._filling(sheet)
        yields = dict(zip(GAS_LIMITS_KG_M3, (self.co2_kg_kg, self.co_kg_kg, self.hcl_kg_kg), strict=True))
        times = {
            "heat": room.heat_s(self.room_temp_c),
            "visibility": room.visibility_s(self.smoke_np_m2_kg, self.reflectance, self.light_lx, self.sight_m),
            "oxygen": room.oxygen_s(self.oxygen_kg_kg),
            **{gas: room.gas_s(gas, amount) for gas, amount in yields.items() if amount is not None},
        }
        for factor, time in times.items():
            number = {"heat": "4.9", "visibility": "4.10", "oxygen": "4.11"}.get(factor, "4.12")
            clause = say("indoor.never") if time is None else _formula(number)
            sheet.record(f"indoor.{factor}", f"t_{factor}", math.inf if time is None else time, "s", clause)
        if missing := [f"{gas}_kg_kg" for gas in yields if gas not in times]:
            sheet.warn("gas_not_assessed", keys=missing)
        return times

    def _filling(self, sheet: Worksheet) -> Filling:
        given = self.coefficients or RoomCoefficients()

        def chosen(symbol: str, own: float | None, computed: float, unit: str, clause: Message) -> float:
            return sheet.record(
                f"indoor.{symbol}", symbol, own or computed, unit, say("clause.given") if own else clause
            )

        volume = self.free_volume_share * self._floor_m2 * self.room_height_m
        sheet.record("indoor.volume", "V", volume, "", say("clause.geometry"))
        rate, n = self._growth()
        a = chosen("A", given.a, rate, "", say(f"choice.{self.fire_growth}"))
        sheet.record("indoor.n", "n", n, "", say(f"choice.{self.fire_growth}"))
        b_kg = chosen("B", given.b_kg, given.b_kg or self._b_kg(volume), "kg", _formula("4.13"))
        ratio = self._working_height_m / self.room_height_m
        z = chosen("Z", given.z, ratio * math.exp(1.4 * ratio), "", _formula("4.14"))
        return Filling(a, n, b_kg, z, volume)

    def _growth(self) -> tuple[float, float]:
        """Return A and n: formula 4.16 for a spreading fire, and the worked example's for a growing pool."""
        if self.flame_spread_m_s:
            return 1.05 * self.burning_rate_kg_m2_s * self.flame_spread_m_s**2, 3.0
        assert self.fire_area_m2
        steady_kg_s = self.burning_rate_kg_m2_s * self.fire_area_m2
        return (0.67 * steady_kg_s / math.sqrt(self.settling_s), 1.5) if self.settling_s else (steady_kg_s, 1.0)

    def _b_kg(self, volume_m3: float) -> float:
        heat_mj_kg, capacity, lost, burnt = (float(getattr(self, key)) for key in _KEYS_OF_B)
        return 353 * capacity * volume_m3 / ((1 - lost) * burnt * 1000 * heat_mj_kg)
