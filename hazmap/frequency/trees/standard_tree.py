"""The standard tree of one event: whether it ignites, when, and what then burns or drifts away."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hazmap.frequency.trees.frequencies import RUPTURE, Ignition, band_of, ignition
from hazmap.frequency.trees.toxic_ends import TOXIC_CLOUD, ToxicEnd
from hazmap.inputs.editions import Edition
from hazmap.inputs.errors import InputError
from hazmap.models.burning import VOLATILE_BELOW_C
from hazmap.models.fire.jet_fire import HORIZONTAL_SHARE
from hazmap.models.vapour import is_too_lean, record_too_lean
from hazmap.release.equipment import EventChange
from hazmap.release.outflow import Outflow
from hazmap.release.vaporisation import Vaporisation
from hazmap.substances.gas_laws import AMBIENT_KPA
from hazmap.substances.table import Entry
from hazmap.text.catalogue import say
from hazmap.text.notices import Caveat, warn

_LACKS_AN_INPUT = ("error.missing_key", "error.missing_property", "error.needs_surface")
_WIDEST_BURNING_JET_MM = 100.0
_WIDEST_JET_BORE_SHARE = 0.2
# About the time for which someone who runs from a large jet is exposed. The limit is hazmap's own.
_SHORTEST_STEADY_JET_S = 20.0
# For propane this is 6 K short of the step at 0.35.
_NEARLY_WHOLE_FLASHING_SHARE = 0.32


@dataclass(frozen=True)
class End:
    """An outcome, and the inputs of its scenario."""

    outcome: str
    inputs: dict[str, Any]


Node = End | list[tuple[str, float, "Node"]] | None
"""A scenario; a fork of (name, probability, what follows); or nothing harmful."""


@dataclass(frozen=True)
class StandardTree:
    event: str
    outflow: Outflow
    change: EventChange
    edition: Edition
    limits_feed: bool = True
    poison: Entry | None = None
    burns: bool = True

    def build(self) -> Node:
        """Branches of no probability are left out, and with them the inputs that only they would need."""
        if not self.burns:
            return self._unignited()
        if self.event in ("vent_fire", "surface_fire", "rim_fire", "outside_fire"):
            self.change.forbid(["immediate", "delayed", "explosion", "horizontal"], beside=self.event)
            return self._burnt(self._fire_in_place)() if self.event == "outside_fire" else self._fire_in_place()
        chances = self._ignition()
        delayed = self._burnt(lambda: self._delayed(chances.explosion))
        late = _fork("delayed", "no_ignition", chances.delayed, delayed, self._unignited)
        return _fork("immediate", "not_immediate", chances.immediate, self._burnt(self._immediate), late)()

    def _unignited(self) -> End | None:
        return End(TOXIC_CLOUD, ToxicEnd(self.poison, self.outflow).inputs) if self.poison else None

    def _burnt(self, fire: Callable[[], Node]) -> Callable[[], Node]:
        """A poison's cloud needs fewer keys than its fires. Where one is missing, the branch ends in the cloud."""

        def build() -> Node:
            try:
                return fire()
            except InputError as error:
                if not (self.poison and error.message.key in _LACKS_AN_INPUT):
                    raise
                notice = warn("fire_not_assessed.lacks_input", Caveat.UNDERSTATED, cause=error.message)
                self.outflow.sheet.notices.append(notice)
                return self._unignited()

        return build

    def _ignition(self) -> Ignition:
        outflow = self.outflow
        band = RUPTURE if outflow.hole_mm is None else outflow.item.ignition_band or band_of(outflow.rate_kg_s)
        like_gas = outflow.contents.phase != "liquid" or outflow.figure("flash_point_c") < VOLATILE_BELOW_C
        own = self.change.model_dump(include=set(Ignition._fields), exclude_none=True)
        chances = ignition(band, like_gas)._replace(**own)
        for number, (name, chance) in enumerate(chances._asdict().items(), start=1):
            clause = say("clause.given") if name in own else say("clause.order533_table", number="П2.1")
            outflow.sheet.record(f"ignition_{name}", f"P{number}", chance, "", clause)
        return chances

    def _fire_in_place(self) -> Node:
        outflow, item = self.outflow, self.outflow.item
        if self.event == "rim_fire":
            outflow.sheet.warn("assumed.rim_fire")
            return None
        if self.event != "outside_fire":
            return End("tank_fire", self._pool_inputs() | {"diameter_m": item.diameter_m})
        relief = item.need("relief_overpressure_kpa")
        ball = self._fireball_kg(outflow.contents.substance.boiling_c(relief + AMBIENT_KPA))
        return End(
            "bleve",
            {"model": "bleve", "mass_kg": outflow.mass_kg, "relief_overpressure_kpa": relief, "fireball_kg": ball},
        )

    def _immediate(self) -> Node:
        outflow, phase = self.outflow, self.outflow.contents.phase
        if outflow.is_burst and phase != "liquid":
            ball = outflow.mass_kg if phase == "gas" else self._fireball_kg(outflow.contents.temperature_c)
            return End("fireball", {"model": "fireball", "mass_kg": ball}) if ball else self._pool_fire()
        if not self._forms_a_jet():
            return self._pool_fire()
        self._doubt_flame()
        if outflow.item.holds_stock and (seconds := outflow.mass_kg / outflow.rate_kg_s) < _SHORTEST_STEADY_JET_S:
            outflow.sheet.warn("assumed.steady_jet", seconds=float(f"{seconds:.2g}"))
        jet = {"model": "jet_fire", "rate_kg_s": outflow.rate_kg_s, "phase": "gas" if phase == "gas" else "liquid"}
        if outflow.contents.substance.id == "hydrogen":
            jet["hole_mm"] = outflow.opening_mm
        share = HORIZONTAL_SHARE if self.change.horizontal is None else self.change.horizontal
        horizontal, vertical = (End(f"jet_{way}", jet | {"orientation": way}) for way in ("horizontal", "vertical"))
        return _fork("horizontal", "vertical", share, lambda: horizontal, lambda: vertical)()

    def _doubt_flame(self) -> None:
        substance = self.outflow.contents.substance
        if self.poison and substance.emissive_power(1.0) is None:
            self.outflow.sheet.warn("assumed.hydrocarbon_flame", substance=substance.name)

    def _forms_a_jet(self) -> bool:
        """By paragraph 43 of the Order's annex 3."""
        outflow, item = self.outflow, self.outflow.item
        if outflow.contents.phase != "liquid":
            return outflow.contents.phase == "gas" or outflow.opening_mm <= _WIDEST_BURNING_JET_MM
        narrow = not item.bore_mm or (outflow.opening_mm / item.bore_mm) ** 2 <= _WIDEST_JET_BORE_SHARE
        return bool(item.overpressure_kpa and outflow.hole_mm and narrow)

    def _delayed(self, explosion_chance: float) -> Node:
        outflow, contents = self.outflow, self.outflow.contents
        if contents.phase != "gas" and outflow.item.delayed_ignition == "pool_fire":
            return self._pool_fire()
        # Under its flash point a liquid gives no cloud that can burn.
        if contents.phase == "liquid" and contents.temperature_c < outflow.figure("flash_point_c"):
            return self._pool_fire()
        warmest_c = max(contents.temperature_c, contents.weather.air_temp_c)
        if contents.phase == "liquid" and is_too_lean(contents.substance, warmest_c):
            record_too_lean(contents.substance, warmest_c, outflow.sheet, "method_cliff.no_cloud")
            return self._pool_fire()
        return _fork("explosion", "flash", explosion_chance, self._burnt(self._explosion), self._flash_fire)()

    @cached_property
    def _cloud(self) -> Vaporisation:
        return Vaporisation(self.outflow, self.limits_feed)

    def _cloud_inputs(self) -> dict[str, Any]:
        contents = self.outflow.contents
        is_hot = contents.temperature_c > contents.weather.air_temp_c
        return {
            "mass_kg": self._cloud.source_term.airborne_kg,
            "location": self._pool_centre(lambda: self._cloud.pool_area_m2),
            "temperature_c": contents.temperature_c if is_hot else None,
        }

    def _explosion(self) -> End:
        cloud = self._cloud_inputs()
        if self.edition == "gost98":
            return End("explosion", {"model": "cloud_explosion", **cloud})
        return End(
            "explosion", {"model": "fuel_air_explosion", **cloud, "space_class": self.outflow.item.need("space_class")}
        )

    def _flash_fire(self) -> End:
        inputs = {"model": "flash_fire", **self._cloud_inputs()}
        if self._cloud.rises_from_pool:
            inputs["pool_diameter_m"] = self._cloud.pool_diameter_m
        return End("flash_fire", inputs)

    def _pool_fire(self) -> End:
        area = self.outflow.pool_area_m2
        return End("pool_fire", self._pool_inputs() | {"area_m2": area, "location": self._pool_centre(lambda: area)})

    def _pool_inputs(self) -> dict[str, Any]:
        item = self.outflow.item
        return {
            "model": "pool_fire",
            "escape_distance_m": item.escape_distance_m,
            "air_density_kg_m3": item.air_density_kg_m3,
        }

    def _pool_centre(self, area_m2: Callable[[], float]) -> tuple[float, float] | None:
        """A pool that fills its outline is centred on it; a smaller one stays at the equipment."""
        pool = self.outflow.contents.pool
        fills = pool and pool.centre and self.outflow.contents.phase != "gas" and area_m2() == pool.area_m2
        return pool.centre if pool and fills else None

    def _fireball_kg(self, temperature_c: float) -> float | None:
        outflow = self.outflow
        self._doubt_flame()
        share = 1.0 if self.edition == "gost98" else outflow.flashing_share(temperature_c)
        if _NEARLY_WHOLE_FLASHING_SHARE <= share < 1:
            outflow.sheet.warn("method_cliff.flashing", percent=round(100 * share, 1), temperature=temperature_c)
        mass = share * outflow.mass_kg
        return mass if mass >= 0.01 else None


def _fork(
    yes: str, no: str, chance: float, if_yes: Callable[[], Node], if_no: Callable[[], Node]
) -> Callable[[], Node]:
    """Return a fork that is built only when it is reached."""
    sides = ((yes, chance, if_yes), (no, round(1 - chance, 12), if_no))
    return lambda: [(name, share, follow()) for name, share, follow in sides if share]
