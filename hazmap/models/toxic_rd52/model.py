"""From what was released to the sector of possible contamination and the ellipse of actual contamination."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number, Percent
from hazmap.inputs.unused import unused
from hazmap.models.base import Model, ModelRun
from hazmap.models.footprint import EarlyMoment, Footprint, HarmRules, Zone
from hazmap.models.hazards.toxic import Toxic
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Ellipse, Sector
from hazmap.models.toxic_rd52 import tables
from hazmap.models.toxic_rd52.casualties import CivilDefenceTable
from hazmap.models.toxic_rd52.clouds import FREE_SPILL_M, Equivalents, clause
from hazmap.models.toxic_rd52.dose import Spread, indoor_share
from hazmap.models.toxic_rd52.harm import HarmByDose
from hazmap.models.toxic_rd52.substances import Coefficients, Rd52Substance, find_substance, substance_titles
from hazmap.models.toxic_rd52.toxodoses import Toxodoses, toxodoses_of
from hazmap.release.pools import HIGHEST_BUND_WALL_M
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Caveat, Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

Tonnes = Annotated[Number, Field(ge=1e-6, le=1e6)]
SPILL_KEYS = ("bund_height_m", "bund_area_m2", "layer_m")
_GAS_KEYS = ("pressure_atm", "content_pct")
_BUND_FREEBOARD_M = 0.2
STEADY_WEATHER_H = 4.0
# The coefficients that may be derived, and the keys that each is derived from.
_DERIVED = {
    "k1": ("heat_capacity_kj_kg_k", "heat_of_vaporisation_kj_kg", "temperature_drop_k"),
    "k2": ("vapour_pressure_kpa", "molar_mass_g_mol"),
    "k3": ("threshold_dose_mg_min_l",),
}
_DOSE_KEYS = ("lethal_dose_mg_min_l", "probit_slope")


@dataclass(frozen=True)
class _Clouds:
    equivalents_t: dict[str, float]
    evaporation_h: float
    label: Message
    by_substance_t: tuple[float, ...] = ()
    """For a whole stock, each substance's term of the equivalent quantity."""


class ToxicRd52(Model):
    """A vessel or a pipeline section that fails completely, or a whole site's stock spilled at once."""

    starter: ClassVar = {"substance": None, "mass_t": 1, "bund_height_m": None, "hours": None, "harm": "dose"}

    weather_inputs = ("wind_speed_m_s", "air_temp_c", "stability")

    model: Literal["toxic_rd52"] = "toxic_rd52"
    substance: Name | None = None
    mass_t: Tonnes | None = None
    gas_volume_m3: Number | None = Field(None, ge=1e-3, le=1e9)
    pipe_length_m: Number | None = Field(None, ge=0.1, le=1e6)
    pipe_bore_mm: Number | None = Field(None, ge=1, le=5000)
    stock_t: dict[Name, Tonnes] | None = Field(None, min_length=1, max_length=100)
    phase: Annotated[Literal["liquid", "gas"], KEYWORD] | None = None
    pressure_atm: Number | None = Field(None, ge=0.01, le=1000)
    content_pct: Number | None = Field(None, gt=0, le=100)
    bund_height_m: Number | None = Field(None, ge=0, le=50)
    bund_area_m2: Number | None = Field(None, ge=0.1, le=1e7)
    layer_m: Number | None = Field(None, ge=0.001, le=50)
    hours: Number = Field(STEADY_WEATHER_H, ge=0.01, le=48)
    below_table: Annotated[Literal["extrapolate", "zero"], KEYWORD] = "extrapolate"
    harm: Annotated[Literal["table", "dose"], KEYWORD] = "table"
    gas_masks_pct: Percent = 0.0
    indoors_pct: Percent = 0.0
    air_changes_per_h: Number = Field(1, ge=0.01, le=100)
    coefficients: Coefficients | None = None
    stock_coefficients: dict[Name, Coefficients] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require_together("pipe_length_m", "pipe_bore_mm")
        amount = self.require_one("mass_t", "gas_volume_m3", "pipe_length_m", "stock_t")
        if amount == "stock_t":
            self.forbid(["substance", "phase", "coefficients", *_GAS_KEYS, *SPILL_KEYS], beside=amount)
            self._stock()
            return self
        self.forbid(["stock_coefficients"], beside=amount)
        self._substance()
        if amount == "pipe_length_m":
            self.require_together(amount, "phase")
        if amount == "gas_volume_m3" and self.phase == "liquid":
            self.forbid(["phase"], beside=amount)
        if amount == "mass_t" or not self._is_gas:
            self.forbid(_GAS_KEYS, beside=amount if amount == "mass_t" else "phase: liquid")
        if self._is_gas:
            self.forbid(SPILL_KEYS, beside="phase: gas" if self.phase else amount)
        self.allow_one(*SPILL_KEYS)
        return self

    @model_validator(mode="after")
    def _lethal_above_threshold(self) -> Self:
        for doses in self._toxodoses() if self.coefficients or self.stock_coefficients else ():
            if (lethal := doses.substance.own.get("lethal_dose_mg_min_l")) and lethal <= doses.threshold:
                place = ("stock_coefficients", doses.substance.key) if self.stock_t else ("coefficients",)
                figures = {"lethal": lethal, "threshold": doses.threshold}
                raise refuse("lethal_below_threshold", *place, "lethal_dose_mg_min_l", **figures)
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"substance": substance_titles()}

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        self._check_conditions(weather, sheet)
        clouds = self._whole_site(weather, sheet) if self.stock_t else self._one_vessel(weather, sheet)
        speed = tables.front_speed_km_h(weather.wind_speed_m_s, weather.stability)
        full_km, depth_km = self._depths_km(clouds, weather, speed, sheet)
        self._warn_if_too_cold(weather, sheet)
        sector, aspect = self._shapes(depth_km, weather, sheet)
        ellipse = Ellipse(sector.reach_m, aspect * sector.reach_m)
        casualties = CivilDefenceTable(self.gas_masks_pct, self.indoors_pct)
        outdoors, indoors = casualties.lethalities(sheet if self.harm == "table" else Worksheet())
        doses = partial(_indoor_doses, full_km, weather.wind_speed_m_s, min(clouds.evaporation_h, self.hours))
        spread = Spread(weather.wind_speed_m_s, aspect, 1000 * self.hours * speed)
        by_dose = partial(self._by_dose, clouds, full_km, spread, self._checked_toxodoses(sheet))
        early = EarlyMoment(self.hours, STEADY_WEATHER_H, partial(self._at_full_time, weather))
        zones = (Zone("actual", ellipse, say("zone.actual")), Zone("possible", sector, say("zone.possible")))
        evaporation_h = clouds.evaporation_h if math.isfinite(clouds.evaporation_h) else None
        own_rate = self.air_changes_per_h if "air_changes_per_h" in self.model_fields_set else None
        toxic = Toxic(doses, casualty_table=casualties, gas_masks_pct=self.gas_masks_pct, air_changes_per_h=own_rate)
        by_table = Footprint(
            zones=zones if depth_km else (),
            lethality=Uniform(ellipse, outdoors) if depth_km else Uniform(sector, 0.0),
            indoor_lethality=Uniform(ellipse, indoors) if depth_km else None,
            hazards=(toxic,),
            effects=lambda x, y: {"arrival_h": np.hypot(x, y) / 1000 / speed},
            values={**clouds.equivalents_t, "evaporation_h": evaporation_h, "depth_km": depth_km},
            early_moment=early if self.hours < STEADY_WEATHER_H else None,
            harm_rules=HarmRules(self.harm, partial(self._by_other_rule, weather), lambda: by_dose().basis),
            label=clouds.label,
            worksheet=sheet,
        )
        return by_table if self.harm == "table" else by_dose().grading(by_table, is_calm=sector.kind == "circle")

    @property
    def toxic_substances(self) -> list[str]:
        return [self.substance] if self.substance else list(self.stock_t or ())

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        read = run.footprint.worksheet.step_names
        read |= {key for coefficient, keys in _DERIVED.items() if coefficient in read for key in keys}
        # The toll by dose is given beside the table's, so its figures are read under either rule.
        read |= {*_DOSE_KEYS}
        by_place = {f"stock_coefficients.{name}": own for name, own in (self.stock_coefficients or {}).items()}
        for place, own in (("coefficients", self.coefficients), *by_place.items()):
            yield from unused(own, "not_in_formulas", *Coefficients.model_fields.keys() - read, within=place)
        for doses in self._toxodoses():
            place = f"stock_coefficients.{doses.substance.key}" if self.stock_t else "coefficients"
            if doses.lethal is None:
                yield from unused(
                    by_place.get(place, self.coefficients), "no_lethal_dose", "probit_slope", within=place
                )

    def _at_full_time(self, weather: Weather) -> Footprint:
        return self.model_copy(update={"hours": STEADY_WEATHER_H}).footprint(weather)

    def _by_other_rule(self, weather: Weather) -> Footprint:
        return self.model_copy(update={"harm": "dose" if self.harm == "table" else "table"}).footprint(weather)

    def _by_dose(self, clouds: _Clouds, full_km: float, spread: Spread, toxodoses: list[Toxodoses]) -> HarmByDose:
        """The standard joins a vessel's two clouds by their depths, so they count as the one cloud of that depth."""
        quantities_t = clouds.by_substance_t or (float(tables.equivalent_t(np.array(full_km), spread.wind_m_s)),)
        parts = [(doses, own if full_km else 0.0) for doses, own in zip(toxodoses, quantities_t, strict=True)]
        passage_h = min(clouds.evaporation_h, self.hours)
        return HarmByDose(spread, parts, passage_h, self.air_changes_per_h, self.gas_masks_pct, self.indoors_pct)

    def _toxodoses(self) -> list[Toxodoses]:
        return [toxodoses_of(substance) for substance in self._substances()]

    def _checked_toxodoses(self, sheet: Worksheet) -> list[Toxodoses]:
        toxodoses = self._toxodoses()
        for doses in toxodoses:
            if doses.edge_is_lethal:
                figures = {"edge": doses.edge, "lethal": doses.lethal, "threshold": doses.threshold}
                sheet.warn(f"lethal_at_edge.{self.harm}", substance=doses.substance.name, **figures)
        return toxodoses

    def _substances(self) -> list[Rd52Substance]:
        return [each for _, each, _ in self._stock()] if self.stock_t else [self._substance()]

    @property
    def spills(self) -> bool:
        return not self._is_gas

    def free_spill_m2(self, weather: Weather) -> float:
        """Return the ground that one vessel's liquid covers with nothing to hold it."""
        equivalents = Equivalents(self._substance(), weather, Worksheet())
        return self._released_t(equivalents) / equivalents.factor("liquid_density_t_m3") / FREE_SPILL_M

    @property
    def _is_gas(self) -> bool:
        return self.phase == "gas" or self.gas_volume_m3 is not None

    def _substance(self) -> Rd52Substance:
        if self.substance is None:
            raise refuse("missing_key", key="substance")
        return find_substance(self.substance, self.coefficients, "substance")

    def _stock(self) -> list[tuple[str, Rd52Substance, float]]:
        stock, own = self.stock_t or {}, self.stock_coefficients or {}
        for name, coefficients in own.items():
            if name not in stock:
                raise refuse("not_in_stock", "stock_coefficients", name, name=name)
            if coefficients.k8 is not None:
                raise refuse("not_beside", "stock_coefficients", name, "k8", key="k8", other="stock_t")
        return [(name, find_substance(name, own.get(name), "stock_t", name), mass) for name, mass in stock.items()]

    def _check_conditions(self, weather: Weather, sheet: Worksheet) -> None:
        wind = weather.wind_speed_m_s
        if weather.stability != "isothermy" and wind > tables.STRONGEST_LAYERED_WIND_M_S:
            raise refuse("impossible_weather", stability=weather.stability, wind=wind)
        if wind > tables.STRONGEST_WIND_M_S:
            sheet.warn("outside_method_range.wind", wind=wind)
        if self.hours > STEADY_WEATHER_H:
            sheet.warn("outside_method_range.hours", hours=self.hours)

    def _warn_if_too_cold(self, weather: Weather, sheet: Worksheet) -> None:
        """Beside a zero of K7″ the depth goes as its square root, from nothing to kilometres within a degree."""
        for substance in self._substances() if self.spills else ():
            if not (span := substance.evaporation_onset_c()) or weather.air_temp_c >= span[1]:
                continue
            warmer, scratch = replace(weather, air_temp_c=span[1]), Worksheet()
            clouds = self._whole_site(warmer, scratch) if self.stock_t else self._one_vessel(warmer, scratch)
            speed = tables.front_speed_km_h(weather.wind_speed_m_s, weather.stability)
            _, depth_km = self._depths_km(clouds, warmer, speed, scratch)
            figures = {"cold": span[0], "warm": span[1], "depth": depth_km}
            sheet.warn("method_cliff.cold_spill", Caveat.CUT_SHORT, substance=substance.name, **figures)

    def _one_vessel(self, weather: Weather, sheet: Worksheet) -> _Clouds:
        equivalents = Equivalents(self._substance(), weather, sheet)
        mass_t = self._released_t(equivalents)
        if self._is_gas:
            primary = equivalents.gas_cloud_t(mass_t)
            secondary, evaporation_h = 0.0, 0.0
        else:
            primary = equivalents.primary_cloud_t(mass_t)
            spilled_t = (1 - equivalents.factor("k1")) * mass_t
            secondary, evaporation_h = equivalents.secondary_cloud_t(
                spilled_t, self._layer_m(equivalents, mass_t), self.hours
            )
        label = say("label.toxic", substance=equivalents.substance.name, mass=mass_t)
        return _Clouds({"qe1_t": primary, "qe2_t": secondary}, evaporation_h, label)

    def _whole_site(self, weather: Weather, sheet: Worksheet) -> _Clouds:
        """Qe = 20 K4 K5 Σ K2 K3 K6 K7″ Q/d: each substance is a free spill (20 = 1/0.05) with no primary cloud."""
        stock = self._stock()
        spills = [
            Equivalents(substance, weather, sheet, f" [{name}]").secondary_cloud_t(mass_t, FREE_SPILL_M, self.hours)
            for name, substance, mass_t in stock
        ]
        total = sheet.record("whole_stock", "Qe", sum(cloud for cloud, _ in spills), "t", clause("2.3"))
        label = say("label.stock", mass=sum(mass_t for _, _, mass_t in stock))
        return _Clouds({"qe_t": total}, max(drying for _, drying in spills), label, tuple(cloud for cloud, _ in spills))

    def _released_t(self, equivalents: Equivalents) -> float:
        if self.mass_t is not None:
            return equivalents.sheet.record("released_mass", "Q0", self.mass_t, "t", say("clause.given"))
        volume = self.gas_volume_m3 or math.pi * ((self.pipe_bore_mm or 0) / 2000) ** 2 * (self.pipe_length_m or 0)
        if self._is_gas:
            density = (
                equivalents.factor("gas_density_t_m3") * (self.pressure_atm or 1) * (self.content_pct or 100) / 100
            )
        else:
            density = equivalents.factor("liquid_density_t_m3")
        return equivalents.sheet.record("released_mass", "Q0", density * volume, "t", clause("2.1.1"))

    def _layer_m(self, equivalents: Equivalents, mass_t: float) -> float:
        sheet = equivalents.sheet
        if (wall := self.layer_m or self.bund_height_m or 0.0) > HIGHEST_BUND_WALL_M:
            sheet.warn("doubtful_equipment.high_wall", depth=wall, most=HIGHEST_BUND_WALL_M)
        if self.layer_m is not None:
            return sheet.record("layer", "h", self.layer_m, "m", say("clause.given"))
        if self.bund_area_m2 is not None:
            layer = mass_t / (self.bund_area_m2 * equivalents.factor("liquid_density_t_m3"))
            if layer > HIGHEST_BUND_WALL_M:
                sheet.warn(
                    "doubtful_equipment.small_bund", area=self.bund_area_m2, depth=layer, most=HIGHEST_BUND_WALL_M
                )
        elif self.bund_height_m is not None and self.bund_height_m > _BUND_FREEBOARD_M:
            layer = self.bund_height_m - _BUND_FREEBOARD_M
        else:
            layer = FREE_SPILL_M
            if self.bund_height_m is not None:
                sheet.warn("outside_method_range.low_bund", height=self.bund_height_m)
            if equivalents.substance.listed.id == "ammonia_isothermal":
                sheet.warn("outside_method_range.isothermal_free_spill")
        if layer < FREE_SPILL_M - 1e-9:
            sheet.warn("outside_method_range.thin_layer", layer=layer)
        return sheet.record("layer", "h", layer, "m", clause("1.5"))

    def _depths_km(self, clouds: _Clouds, weather: Weather, speed_km_h: float, sheet: Worksheet) -> tuple[float, float]:
        """Return how far the cloud stays harmful, and how far it has come by now."""
        depths = []
        for number, quantity in enumerate(clouds.equivalents_t.values(), start=1):
            depth = tables.cloud_depth_km(quantity, weather.wind_speed_m_s)
            if 0 < quantity < tables.LEAST_QUANTITY_T:
                sheet.warn(f"outside_method_range.below_table_{self.below_table}", quantity=quantity)
                depth = depth if self.below_table == "extrapolate" else 0.0
            elif quantity > tables.GREATEST_QUANTITY_T:
                sheet.warn("outside_method_range.above_table", quantity=quantity)
            depths.append(sheet.record("cloud_depth", f"G{number}", depth, "km", say("clause.rd52_tables")))
        full = sheet.record("full_depth", "G", (sum(depths) + max(depths)) / 2, "km", clause("2.2"))
        sheet.record("front_speed", "v", speed_km_h, "km/h", say("clause.rd52_tables"))
        carried = sheet.record("transfer_limit", "Gn", self.hours * speed_km_h, "km", clause("2.2"))
        if carried < full:
            sheet.warn("cloud_travels_on", Caveat.CUT_SHORT, hours=self.hours, depth=carried, full=full)
        if not full:
            sheet.warn("no_zone.no_cloud")
        return full, sheet.record("final_depth", "min(G, Gn)", min(full, carried), "km", clause("2.2"))

    def _shapes(self, depth_km: float, weather: Weather, sheet: Worksheet) -> tuple[Sector, float]:
        """Return the sector, and the ellipse's width over its length."""
        angle = sheet.record("sector_angle", "φ", tables.sector_angle_deg(weather.wind_speed_m_s), "deg", clause("3"))
        sector = Sector(depth_km * 1000, angle)
        sheet.record("possible_area", "Sp", sector.area_m2 / 1e6, "km2", clause("3"))
        own_k8 = self.coefficients.k8 if self.coefficients else None
        k8 = sheet.record(
            "k8", "K8", own_k8 or tables.K8[weather.stability], "", say("clause.given") if own_k8 else clause("3")
        )
        slenderness = k8 * math.pow(self.hours, 0.2)
        sheet.record("actual_area", "Sa", slenderness * depth_km**2, "km2", clause("3"))
        return sector, 4 / math.pi * slenderness


def _indoor_doses(
    full_km: float, wind_m_s: float, passage_h: float, distance_m: FloatArray, air_changes_per_h: float
) -> FloatArray:
    """The standard gives no doses. But its depth is where the dose is the threshold, and dose goes as the mass."""
    needed = tables.equivalent_t(np.maximum(distance_m, 1) / 1000, wind_m_s)
    indoors = indoor_share(passage_h, air_changes_per_h)
    return np.asarray(tables.equivalent_t(np.array(full_km), wind_m_s) / needed * indoors)
