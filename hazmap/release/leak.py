"""One failure of one vessel, from its opening to the air: the outflow, the spray, the pool and the building."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from hazmap.release.boiling_pool import BoilingPool
from hazmap.release.building import Building
from hazmap.release.discharge import circle_area, circle_diameter
from hazmap.release.emptying import Emptying, Spurt, Vessel
from hazmap.release.outflow import USUAL_DISCHARGE
from hazmap.release.pieces import MOST_PIECES, steady_pieces
from hazmap.release.source_term import Flow, Release, SourceTerm
from hazmap.release.spray import BURST_EFFICIENCY, Spray
from hazmap.substances.gas_laws import ZERO_C_K
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

LIQUID_DISCHARGE, GAS_DISCHARGE = 0.62, 0.8
# Kletz's rule: a burst keeps at least as much spray in the air as vapour.
_AIRBORNE_PER_FLASHED = 2.0
# Less than this share makes no pool or cloud of its own, and goes with the rest.
_TRACE = 1e-3
# A pool boils hardest in its first seconds, which the cloud soon blurs, so more pieces would change little.
_MOST_POOL_PIECES = 3
_WORTH_A_WARNING = 0.05
_LONG_PIPE_DIAMETERS = 200


@dataclass(frozen=True, kw_only=True)
class Opening:
    diameter_m: float
    pipe_m: float = 0.0
    above_liquid: bool = False
    discharge: float | None = None
    points_down: bool = False
    shutoff_s: float = math.inf
    supply_s: float = 0.0
    """How long a supply keeps the vessel or the line as full as it was."""
    supply_kg_s: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Floor:
    """What a liquid spills onto."""

    effusivity: float
    least_depth_m: float
    most_area_m2: float = math.inf
    least_area_m2: float = 0.0


class Losses(NamedTuple):
    """A source term, with the figures that a reviewer asks for first."""

    term: SourceTerm
    first_rate_kg_s: float | None
    """None for a burst."""
    flashed_share: float | None
    """None where no liquid leaves."""
    released_kg: float
    rained_out_kg: float
    pool_area_m2: float


@dataclass(frozen=True, kw_only=True)
class VesselLeak(Release):
    vessel: Vessel
    opening: Opening | None
    """None where the vessel bursts."""
    height_m: float
    floor: Floor
    rain_out_share: float | None = None
    """Of the liquid that does not flash. None leaves it to the drops' fall."""
    building: Building | None = None
    until_s: float
    """What has not entered the open air by then is not counted."""
    warns_of_rest: bool = True

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        return self.losses(weather, sheet).term

    def losses(self, weather: Weather, sheet: Worksheet) -> Losses:
        vessel, first_rate, to_come_kg = self.vessel, None, 0.0
        if self.opening:
            emptying = self._emptying(self.opening, weather, sheet)
            first_rate = min(
                emptying.first_spurt(1.0).mass_kg, math.inf if vessel.has_stock else self.opening.supply_kg_s
            )
            sheet.record("leak_rate", "G", first_rate, "kg/s", self._formula(self.opening, weather))
            whole = list(_until(self._spurts(self.opening, emptying), self.opening.shutoff_s))
            spurts = list(_until(whole, self.until_s))
            to_come_kg = sum(spurt.mass_kg for spurt in whole) - sum(spurt.mass_kg for spurt in spurts)
            term, rain = self._jet(self.opening, spurts, weather, sheet)
        else:
            term, rain = self._burst(weather, sheet)
        rained_kg = sum(flow.mass_kg for flow in rain)
        released_kg = sheet.record("released_mass", "m", term.airborne_kg + rained_kg, "kg", say("leak.emptying"))
        from_pool, area_m2 = self._pool(rain, term, weather, sheet) if rain else ((), 0.0)
        term = replace(term, from_pool=from_pool)
        if self.building and term.streams:
            molar_mass = 1000 * vessel.fluid.molar_mass_kg_mol
            term = self.building.vented(term, molar_mass, weather, self.until_s, sheet)
        self._record_balance(term, released_kg, to_come_kg, sheet)
        runs_liquid = vessel.holds_liquid and not (self.opening and self.opening.above_liquid)
        flashed = Spray(vessel.fluid, vessel.kelvin, weather).flashed_share if runs_liquid else None
        return Losses(term, first_rate, flashed, released_kg, rained_kg, area_m2)

    def _emptying(self, opening: Opening, weather: Weather, sheet: Worksheet) -> Emptying:
        emptying = Emptying(
            vessel=self.vessel,
            area_m2=circle_area(opening.diameter_m),
            pipe_m=opening.pipe_m,
            above_liquid=opening.above_liquid,
            liquid_discharge=opening.discharge or LIQUID_DISCHARGE,
            gas_discharge=opening.discharge or GAS_DISCHARGE,
            ambient_pa=weather.pressure_pa,
        )
        runs_liquid = self.vessel.holds_liquid and not opening.above_liquid
        used = emptying.liquid_discharge if runs_liquid else emptying.gas_discharge
        # Equipment hands its own usual figure on as if it had been typed.
        origins = {None: "clause.default", USUAL_DISCHARGE: "leak.usual_discharge"}
        sheet.record("discharge", "Cd", used, "", say(origins.get(opening.discharge, "clause.given")))
        if opening.pipe_m > _LONG_PIPE_DIAMETERS * opening.diameter_m:
            sheet.warn("assumed.no_friction", length=opening.pipe_m)
        if self.vessel.has_stock and not opening.supply_s and opening.diameter_m > math.cbrt(self.vessel.volume_m3):
            sheet.warn("doubtful_equipment.hole_too_wide", hole=1000 * opening.diameter_m)
        return emptying

    def _formula(self, opening: Opening, weather: Weather) -> Message:
        if not self.vessel.holds_liquid or opening.above_liquid:
            return say("leak.gas_flow")
        boils = self.vessel.kelvin > self.vessel.fluid.boiling_k(weather.pressure_pa)
        return say("leak.flashing_flow" if boils and opening.pipe_m else "leak.liquid_flow")

    def _spurts(self, opening: Opening, emptying: Emptying) -> Iterator[Spurt]:
        supplied = emptying.first_spurt(opening.supply_s)
        if not supplied.mass_kg:
            return emptying.spurts()
        if supplied.mass_kg <= (most_kg := opening.supply_kg_s * opening.supply_s):
            return chain([supplied], emptying.spurts())
        # The supply cannot keep the line full, so its contents go first. The rest has lost its pressure on the way,
        # and is given no more speed than a plain hole would give it.
        speed = min(supplied.jet_m_s, replace(emptying, pipe_m=0.0).first_spurt(1.0).jet_m_s)
        contents = list(emptying.spurts()) if self.vessel.has_stock else []
        first = [spurt for spurt in contents if spurt.is_liquid == supplied.is_liquid]
        return chain(first, [supplied._replace(mass_kg=most_kg, jet_m_s=speed)], contents[len(first) :])

    def _jet(
        self, opening: Opening, spurts: list[Spurt], weather: Weather, sheet: Worksheet
    ) -> tuple[SourceTerm, list[Flow]]:
        """Return what stays in the air, and what rains out. The little gas that follows a liquid is one piece."""
        phases = [list(run) for _, run in groupby(spurts, key=lambda spurt: spurt.is_liquid)]
        airborne: list[Flow] = []
        rain: list[Flow] = []
        start_s = 0.0
        for index, phase in enumerate(phases):
            durations, masses, kelvins, speeds, _ = np.array(phase, dtype=float).T
            for run in steady_pieces(durations, masses, 1 if index else MOST_PIECES + 1 - len(phases)):
                kelvin, speed = (float(np.average(values[run], weights=masses[run])) for values in (kelvins, speeds))
                flow = Flow(
                    mass_kg=float(masses[run].sum()),
                    duration_s=float(durations[run].sum()),
                    temperature_c=kelvin - ZERO_C_K,
                    start_s=start_s,
                    height_m=self.height_m,
                    speed_m_s=speed,
                    is_carried=not opening.points_down,
                )
                first_sheet = Worksheet() if start_s else sheet
                first_sheet.record("jet_speed", "u0", speed, "m/s", say("leak.momentum"))
                up, down = self._sprayed(flow, weather, first_sheet) if phase[0].is_liquid else ([flow], [])
                airborne, rain, start_s = airborne + up, rain + down, start_s + flow.duration_s
        return SourceTerm(from_opening=tuple(airborne)), rain

    def _burst(self, weather: Weather, sheet: Worksheet) -> tuple[SourceTerm, list[Flow]]:
        vessel, fluid = self.vessel, self.vessel.fluid
        whole = Flow(vessel.mass_kg, 0.0, vessel.kelvin - ZERO_C_K, height_m=self.height_m)
        if not vessel.holds_liquid:
            cooling = 1 - math.pow(weather.pressure_pa / vessel.padding_pa, 1 - 1 / fluid.heat_capacity_ratio)
            speed = math.sqrt(2 * BURST_EFFICIENCY * fluid.gas_heat_capacity_j_kg_k * vessel.kelvin * max(cooling, 0.0))
            sheet.record("jet_speed", "u0", speed, "m/s", say("leak.burst_speed"))
            return SourceTerm(at_once=replace(whole, speed_m_s=speed)), []
        speed = sheet.record(
            "jet_speed", "u0", Spray(fluid, vessel.kelvin, weather).burst_m_s, "m/s", say("leak.burst_speed")
        )
        liquid_kg = vessel.liquid_kg(vessel.mass_kg, fluid.saturated(vessel.kelvin))
        up, down = self._sprayed(replace(whole, mass_kg=liquid_kg, speed_m_s=speed), weather, sheet)
        # The vapour above the liquid joins the cloud.
        cloud = up[0] if up else replace(whole, mass_kg=0.0)
        mass = cloud.mass_kg + vessel.mass_kg - liquid_kg
        cloud = replace(cloud, mass_kg=mass, liquid_share=cloud.liquid_share * cloud.mass_kg / mass) if mass else cloud
        return SourceTerm(at_once=cloud if mass else None), down

    def _sprayed(self, flow: Flow, weather: Weather, sheet: Worksheet) -> tuple[list[Flow], list[Flow]]:
        """Share a flow of liquid between the air and the ground."""
        spray = Spray(self.vessel.fluid, flow.temperature_c + ZERO_C_K, weather)
        flashed = sheet.record("flashing_share", "x", spray.flashed_share, "", say("leak.flashing"))
        if self.rain_out_share is not None:
            down, clause = (1 - flashed) * self.rain_out_share, say("clause.given")
        else:
            sheet.record("drop_size", "d", 1000 * spray.drop_m(flow.speed_m_s), "mm", say("leak.weber"))
            down, clause = spray.rain_out_share(flow.speed_m_s, self.height_m), say("leak.falling_drop")
            if not flow.duration_s and down > 1 - _AIRBORNE_PER_FLASHED * flashed:
                down, clause = max(1 - _AIRBORNE_PER_FLASHED * flashed, 0.0), say("leak.kletz")
        down = sheet.record("rain_out", "xr", 0.0 if down < _TRACE else 1.0 if down > 1 - _TRACE else down, "", clause)
        cold = replace(flow, temperature_c=spray.kelvin - ZERO_C_K)
        up = (
            [replace(cold, mass_kg=flow.mass_kg * (1 - down), liquid_share=max(1 - flashed / (1 - down), 0.0))]
            if down < 1
            else []
        )
        return up, [replace(cold, mass_kg=flow.mass_kg * down)] if down else []

    def _pool(
        self, rain: list[Flow], sprayed: SourceTerm, weather: Weather, sheet: Worksheet
    ) -> tuple[tuple[Flow, ...], float]:
        """Return the pool's vapour, and its greatest area. Indoors the pool has only the lightest wind."""
        sheltered = replace(weather, wind_speed_m_s=0.0) if self.building else weather
        pool = BoilingPool(fluid=self.vessel.fluid, weather=sheltered, **vars(self.floor)).history(rain, self.until_s)
        clause = say("leak.pool")
        sheet.record("rained_out_mass", "mp", sum(flow.mass_kg for flow in rain), "kg", say("leak.balance"))
        sheet.record("ground_effusivity", "√(kρc)", self.floor.effusivity, "W s^0.5/(m2 K)", say("leak.ground"))
        area = sheet.record("pool_area", "F", float(pool.area_m2.max()), "m2", clause)
        sheet.record("pool_coldest", "Tp", float(pool.kelvin.min()) - ZERO_C_K, "degC", clause)
        if not sheet.record("pool_vapour", "mv", float(pool.vapour_kg.sum()), "kg", clause):
            return (), area
        of_jet = sum(flow.mass_kg * flow.rate_kg_s for flow in sprayed.from_opening)
        # One temperature for all the pieces lets them share one table of the mixture.
        temperature_c = float(np.average(pool.kelvin, weights=pool.vapour_kg)) - ZERO_C_K
        pieces = tuple(
            Flow(
                mass_kg=float(pool.vapour_kg[run].sum()),
                duration_s=float(pool.edges_s[run.stop] - pool.edges_s[run.start]),
                temperature_c=temperature_c,
                start_s=float(pool.edges_s[run.start]),
                diameter_m=circle_diameter(float(np.average(pool.area_m2[run], weights=pool.vapour_kg[run]))),
            )
            for run in steady_pieces(np.diff(pool.edges_s), pool.vapour_kg, _MOST_POOL_PIECES, of_jet)
        )
        return pieces, area

    def _record_balance(self, term: SourceTerm, released_kg: float, to_come_kg: float, sheet: Worksheet) -> None:
        if term.at_once:
            sheet.record("airborne_at_once", "m0", term.at_once.mass_kg, "kg", say("leak.balance"))
        opening = "vent" if self.building else "opening"
        for name, symbol, stream in ((opening, "q", term.from_opening), ("pool", "qp", term.from_pool)):
            for number, flow in enumerate(stream, start=1):
                clause = say("leak.piece", start=flow.start_s, end=flow.start_s + flow.duration_s)
                sheet.record(f"airborne_from_{name}", f"{symbol}{number}", flow.rate_kg_s, "kg/s", clause)
        sheet.record("airborne_mass", "ma", term.airborne_kg, "kg", say("leak.balance"))
        later_kg = max(released_kg - term.airborne_kg, 0.0) + to_come_kg
        sheet.record("uncounted_mass", "mr", later_kg, "kg", say("leak.after", seconds=self.until_s))
        if self.warns_of_rest and later_kg > _WORTH_A_WARNING * (released_kg + to_come_kg):
            sheet.warn("assumed.leak_counted_for", minutes=self.until_s / 60)


def _until(spurts: Iterable[Spurt], seconds: float) -> Iterator[Spurt]:
    for spurt in spurts:
        if spurt.duration_s >= seconds:
            yield spurt._replace(duration_s=seconds, mass_kg=spurt.mass_kg * seconds / spurt.duration_s)
            return
        yield spurt
        seconds -= spurt.duration_s
