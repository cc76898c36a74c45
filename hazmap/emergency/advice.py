"""What to do about a toxic cloud: by district and facility, with the shelters and the means needed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray, known
from hazmap.consequences.districts import people_by_district, people_by_piece, whole_people
from hazmap.consequences.impact import Impact
from hazmap.consequences.surroundings import Surroundings
from hazmap.emergency.protection import Action, Prospect, Protection, Side, ground_of_zones
from hazmap.emergency.shelters import Shelter, Shelters
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import LonLat, turn
from hazmap.geo.polygons import polygons_of
from hazmap.site.plan import Plan
from hazmap.text.numbers import whole_shares

_MOST_SHELTERS = 50
# A district whose border runs along the cloud's axis has no other side, but for round-off.
_SLIVER_SHARE = 1e-4


@dataclass(frozen=True)
class Instruction:
    """What the people of one facility, or of one part of a district, should do."""

    name: str | None
    """None for the ground outside the districts, or for the whole zone where there are no districts."""
    action: Action
    side: Side
    """The side of the cloud on which they are, and to which they leave."""
    location: LonLat
    people: float | None
    arrival_h: float
    leaving_h: float
    indoor_doses: float | None
    """In threshold doses."""
    way_out_m: float


@dataclass(frozen=True)
class ProtectiveActions:
    people_by_action: dict[Action, float | None]
    districts: list[Instruction]
    facilities: list[Instruction]
    shelters: list[Shelter]
    shelter_capacity: float | None
    places_lacking: float | None
    buses: int | None
    gas_masks: int | None
    beds: int | None
    areas: dict[Action, shapely.Geometry]


@dataclass(frozen=True, eq=False)
class Adviser:
    plan: Plan
    downwind_deg: float
    around: Surroundings
    shelters: Shelters

    def advise(self, accident: Accident, zones: CountedZones, impact: Impact) -> ProtectiveActions | None:
        if not accident.gets_advice:
            return None
        # Those who are reached by now will breathe the rest of the cloud too, and must get clear of all of it.
        final = accident.at_full_time
        protection = Protection(final.footprint, self.plan)
        areas = {
            action: accident.frame.place(self._turned(area))
            for action, area in protection.areas(within=ground_of_zones(accident.footprint)).items()
        }
        counts = self.around.population.tally(list(areas.values())).people
        people = dict(zip(areas, _rounded(counts, zones.people), strict=True))
        to_move = _known_sum([count for action, count in people.items() if action != "shelter"], zones.people)
        final_ground = zones.whole if final is accident else accident.frame.place(self._turned(protection.zone))
        shelters, capacity = self.shelters.outside(final, final_ground, protection)
        districts = self._districts(accident, protection, areas, dict(zip(areas, counts, strict=True)), people)
        with_masks_pct = accident.footprint.gas_masks_pct or 0
        without_masks = _known_sum(list(people.values()), zones.people) * (1 - with_masks_pct / 100)
        return ProtectiveActions(
            people_by_action={action: known(count) for action, count in people.items()},
            districts=sorted(districts, key=lambda row: row.arrival_h),
            facilities=sorted(self._facilities(accident, protection, zones.whole), key=lambda row: row.arrival_h),
            shelters=shelters[:_MOST_SHELTERS],
            shelter_capacity=known(capacity),
            places_lacking=known(np.maximum(to_move - capacity, 0)),
            buses=_whole(to_move * self.plan.by_bus_pct / 100 / (self.plan.bus_seats * self.plan.bus_trips)),
            gas_masks=_whole(without_masks * (1 + self.plan.spare_masks_pct / 100)),
            beds=_whole(self._beds(impact)),
            areas=areas,
        )

    def _turned(self, shape: shapely.Geometry) -> shapely.Geometry:
        """From the wind's frame to east and north, or back."""
        return shapely.transform(shape, lambda x, y: turn(x, y, self.downwind_deg), interleaved=False)

    def _worst(
        self, accident: Accident, protection: Protection, shape: shapely.Geometry, gathering_min: float, side_deg: float
    ) -> Prospect:
        """Return the soonest arrival, the highest dose and the longest way out, wherever in a shape each is."""
        local = self._turned(accident.frame.localise(shape))
        nearest = shapely.get_coordinates(shapely.shortest_line(local, shapely.Point(0, 0)))[:1]
        x, y = np.vstack([nearest, shapely.get_coordinates(shapely.segmentize(local, accident.reach_m / 200))]).T
        found = protection.prospect(x, y, gathering_min, side_deg)
        return Prospect(
            found.arrival_h.min(keepdims=True),
            found.leaving_h.max(keepdims=True),
            found.indoor_doses.max(keepdims=True),
            found.way_out_m.max(keepdims=True),
        )

    def _districts(
        self,
        accident: Accident,
        protection: Protection,
        areas: dict[Action, shapely.Geometry],
        counts: dict[Action, float],
        totals: dict[Action, float],
    ) -> Iterator[Instruction]:
        """Yield a row for each part of a district with its own action or way out, unless it is known to be empty."""
        near = shapely.Point(0, 0).buffer(1.1 * accident.reach_m)
        sides = {
            side_deg: accident.frame.place(self._turned(ground.intersection(near)))
            for side_deg, ground in protection.sides(north_deg=-self.downwind_deg).items()
        }
        for action, area in areas.items():
            for name, part, people in self._parts(area, counts[action], totals[action]):
                for side_deg, piece, own in self._by_side(part, people, sides) if people != 0 else ():
                    if own != 0:
                        prospect = self._worst(accident, protection, piece, self.plan.gathering_min, side_deg)
                        yield self._instruction(name, action, own, piece, prospect, side_deg, protection.is_round)

    def _parts(
        self, area: shapely.Geometry, count: float, total: float
    ) -> Iterator[tuple[str | None, shapely.Geometry, float]]:
        """Share an area out among the districts. `total` is its `count` in whole people, which the parts add up to."""
        if (districts := self.around.districts) is None:
            yield None, area, total
            return
        table = people_by_district(districts, {"": area}, self.around.population, {"": count})
        shapes = dict(zip(districts.names, districts.shapes, strict=True))
        for name, row in whole_people(table, {"": total}).items():
            part = area.difference(districts.union) if name is None else area.intersection(shapes[name])
            yield name, part, math.nan if row[""] is None else row[""]

    def _by_side(
        self, part: shapely.Geometry, people: float, sides: dict[float, shapely.Geometry]
    ) -> Iterator[tuple[float, shapely.Geometry, float]]:
        """Share a part's whole people among the sides, so that nobody is sent across the cloud."""
        cuts = {side_deg: shapely.multipolygons(polygons_of(part & ground)[0]) for side_deg, ground in sides.items()}
        if pieces := {side_deg: piece for side_deg, piece in cuts.items() if piece.area > _SLIVER_SHARE * part.area}:
            counts = people_by_piece(np.array(list(pieces.values()), dtype=object), people, self.around.population)
            yield from zip(pieces, pieces.values(), _rounded(counts, people), strict=True)

    def _facilities(self, accident: Accident, protection: Protection, whole: shapely.Geometry) -> Iterator[Instruction]:
        """A facility's people leave together, by the side on which its middle lies."""
        for layer in self.around.facilities:
            for index in layer.touching(whole):
                inside = layer.shapes[index].intersection(whole)
                middle = self._turned(accident.frame.localise(layer.shapes[index])).centroid
                side_deg = protection.side_of(middle.x, middle.y)
                prospect = self._worst(accident, protection, inside, self.plan.facility_gathering_min, side_deg)
                name, people = layer.names[index], math.nan if layer.numbers is None else layer.numbers[index]
                action = protection.action(prospect)
                yield self._instruction(name, action, people, inside, prospect, side_deg, protection.is_round)

    def _instruction(
        self,
        name: str | None,
        action: Action,
        people: float,
        ground: shapely.Geometry,
        prospect: Prospect,
        side_deg: float,
        is_round: bool,
    ) -> Instruction:
        arrival, leaving, doses, way = (float(column[0]) for column in prospect)
        # A part's edge lies on the line where its action begins, which the grid draws only nearly.
        doses = min(doses, self.plan.tolerable_doses) if action == "shelter" else doses
        side, location = Side((self.downwind_deg + side_deg) % 360, is_round), ground.point_on_surface().coords[0]
        return Instruction(name, action, side, location, known(people), arrival, leaving, known(doses), way)

    def _beds(self, impact: Impact) -> float:
        light_share = self.plan.light_in_hospital_pct / 100
        severe, light = np.array([[row["severe"], row["light"]] for row in impact.casualties.values()], float).T
        return float(severe.sum() + (light_share * light.sum() if light_share else 0))


def _rounded(counts: FloatArray, total: float) -> list[float]:
    """Round so as to add up to the total. A count that is unknown stays so."""
    whole = counts if math.isnan(total) else whole_shares(np.nan_to_num(counts).tolist(), total)
    return [math.nan if math.isnan(count) else own for count, own in zip(counts, whole, strict=True)]


def _known_sum(counts: list[float], in_zones: float) -> float:
    """Leave out ground off the layers, as the zones' own count does, with its warning. With no other, it is unknown."""
    found = [count for count in counts if not math.isnan(count)]
    return math.nan if math.isnan(in_zones) or (counts and not found) else sum(found)


def _whole(need: float) -> int | None:
    """Round a need up, but not for the sake of round-off."""
    return None if math.isnan(need) else math.ceil(need - 1e-6)
