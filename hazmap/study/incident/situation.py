"""Where an accident's harm goes, whom it reaches and when, and where to close the roads. It knows no language."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.footprint_cache import remembered_footprint
from hazmap.arrays import known
from hazmap.climate.wind_classes import Climate
from hazmap.consequences.districts import people_by_district, whole_people
from hazmap.consequences.far_layers import far_place_notices
from hazmap.consequences.structures import roads_of
from hazmap.consequences.surroundings import Surroundings, surroundings_of
from hazmap.consequences.zones import count_zones
from hazmap.emergency.alerts import Alert, CloudAlerts, bearing_of, reach_m
from hazmap.emergency.drift import SOURCE
from hazmap.emergency.roadblocks import Roadblock, roadblocks
from hazmap.exposure.layer import WHOLE
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.roads import Roads
from hazmap.exposure.zones import coverage_notice
from hazmap.geo.frame import LonLat
from hazmap.geo.polygons import Shapes, polygons_of
from hazmap.site.incident import Load
from hazmap.site.plan import Plan
from hazmap.site.schema import Site
from hazmap.study.checks.site import crs_notices, input_notices, source_notices
from hazmap.study.counting import count_site
from hazmap.study.incident import gazetteer
from hazmap.study.incident.choosing import Choice, choose, require_scenario
from hazmap.study.incident.cloud import LETHAL, Cloud, depth_m
from hazmap.study.incident.gazetteer import Contact
from hazmap.study.incident.loads import scenarios_of
from hazmap.study.incident.winds import Wind, winds_of
from hazmap.study.opening import compile_site
from hazmap.text.catalogue import Message
from hazmap.text.notices import Notice
from hazmap.town.site_layers import SiteLayers

FRONT_MINUTES = (10, 30, 60)
# hazmap's own limit: no post stands nearer to the source, even upwind.
_NEAREST_POST_M = 200.0
_NO_CLIMATE = Climate(classes=(), origin=0.0)


class HeadCount(NamedTuple):
    people: float | None
    is_partial: bool = False
    """Whether the layers cover only a part of the ground, so that there may be more."""


@dataclass(frozen=True)
class Area:
    name: str
    title: Message
    geometry: shapely.Geometry
    count: HeadCount
    reach_m: float


@dataclass(frozen=True)
class Front:
    hours: float
    is_now: bool
    geometry: shapely.Geometry
    """All the ground that has been reached by then."""
    count: HeadCount
    reach_m: float
    is_final: bool
    """Whether the cloud has by then covered its whole zone."""


@dataclass(frozen=True)
class Recipient:
    """A facility, or the residents of a district."""

    name: str | None
    """None for the ground outside the districts, or for the whole zone where there are no districts."""
    location: LonLat
    distance_m: float
    people: float | None
    alert: Alert
    contact: Contact
    is_in_zone: bool = True
    """False for a facility that is off the cloud's path, but so near that a turn of the wind could be deadly."""

    @property
    def urgency(self) -> tuple[float, float]:
        is_last = not self.is_in_zone and self.distance_m > _NEAREST_POST_M
        return math.inf if is_last else self.alert.arrival_h or 0.0, self.distance_m


@dataclass(frozen=True, eq=False)
class Situation:
    """Each part is worked out when it is first asked for. Shapes are on the globe."""

    site: Site
    choice: Choice
    around: Surroundings
    roads: Sequence[Roads]
    of_study: Sequence[Notice]
    """The warnings that a run would give about the chosen accident."""

    @cached_property
    def accident(self) -> Accident:
        """At the end of its forecast, for people must be warned of all that is yet to come."""
        return self.choice.accident.at_full_time

    @cached_property
    def winds(self) -> list[Wind]:
        return winds_of(self.site.weather, self.site.incident, self.accident.frame)

    @cached_property
    def cloud(self) -> Cloud | None:
        return Cloud(self.accident, self.winds, self.site.incident) if self.accident.gets_advice else None

    @property
    def elapsed_h(self) -> float:
        incident = self.site.incident
        return max(incident.hours_to(incident.as_of), 0.0) if incident and incident.as_of else 0.0

    @property
    def plan(self) -> Plan:
        return self.site.plan or Plan()

    @cached_property
    def load(self) -> Load | None:
        """What was reported, as long as the site's scenarios are still those that were made from it."""
        return self.site.incident.load if self.site.incident and follows_load(self.site) else None

    @property
    def zone_is_known(self) -> bool:
        """A container that fails is never harmless, even where the method gives nothing, as for a very cold spill."""
        return self.accident.extent_is_known and bool(self.accident.footprint.zones or not self.load)

    @cached_property
    def zones(self) -> list[Area]:
        """The most severe first."""
        frame = self.accident.frame
        if self.cloud and not self.cloud.is_as_modelled:
            drawn = [(name, title, frame.place(_solid(ground))) for name, title, ground in self.cloud.zones()]
        elif self._may_lean_any_way:
            drawn = [
                (zone.name, zone.title, frame.circle(zone.shape.reach_m)) for zone in self.accident.footprint.zones
            ]
        else:
            counted = count_zones([self.accident], self.around.population)[0][self.accident].zones
            counts = self._count([each.geometry for each in counted])
            return [
                Area(each.zone.name, each.zone.title, each.geometry, count, each.zone.shape.reach_m)
                for each, count in zip(counted, counts, strict=True)
            ]
        return [
            Area(name, title, ground, count, reach_m(frame.localise(ground)))
            for (name, title, ground), count in zip(drawn, self._count([each for *_, each in drawn]), strict=True)
        ]

    def _count(self, grounds: Sequence[shapely.Geometry]) -> list[HeadCount]:
        if not grounds:
            return []
        tally = self.around.population.tally(grounds)
        return [
            HeadCount(known(people), bool(share < WHOLE))
            for people, share in zip(tally.people, tally.on_layer, strict=True)
        ]

    @property
    def _may_lean_any_way(self) -> bool:
        """Whether it is a flame or the like, whose direction rests on a wind that is unknown or has changed."""
        incident = self.site.incident
        is_unsure = bool(incident and (incident.later_winds or "wind_direction" in incident.assumed))
        return is_unsure and self.cloud is None and self.accident.turns_with_wind

    @cached_property
    def ground(self) -> shapely.Geometry | None:
        """All the zones together. None if there are none."""
        return (
            shapely.orient_polygons(shapely.union_all([zone.geometry for zone in self.zones])) if self.zones else None
        )

    @property
    def reach_m(self) -> float:
        return max((zone.reach_m for zone in self.zones), default=0.0)

    @cached_property
    def head_count(self) -> tuple[float | None, Notice | None]:
        """The people on that ground, and the warning if the layers do not cover it."""
        population = self.around.population
        if not population.layers or self.ground is None:
            return (0.0 if population.layers and self.zone_is_known else None), None
        tally = population.tally([self.ground])
        return known(tally.people[0]), coverage_notice("zones", tally.on_layer[0], tally.people[0])

    @cached_property
    def fronts(self) -> list[Front]:
        if self.cloud is None:
            return []
        drift, moments = self.cloud.drift, [(minutes / 60, False) for minutes in FRONT_MINUTES]
        moments += [(self.elapsed_h, True)] if self.elapsed_h else []
        local = [_solid(drift.covered(hours)) for hours, _ in moments]
        placed = self.accident.frame.place_all(np.array(local, dtype=object))
        return [
            Front(*moment, ground, count, reach_m(own), own.area >= (1 - 1e-6) * drift.whole.area)
            for moment, own, ground, count in zip(moments, local, placed, self._count(list(placed)), strict=True)
        ]

    @cached_property
    def cloud_alerts(self) -> CloudAlerts | None:
        if self.cloud is None:
            return None
        assumed = self.site.incident.assumed if self.site.incident else ()
        hazards = [each.toxic for each in self.cloud.footprints if each.toxic]
        is_known = not {"time", "wind_direction", "wind_speed"}.intersection(assumed)
        return CloudAlerts(self.cloud.drift, hazards, self.plan, self.elapsed_h, is_known, self.cloud.ground_to_leave)

    @cached_property
    def facilities(self) -> list[Recipient] | None:
        """The soonest first. None if the site has no layer of them."""
        if not self.around.facilities or not self.zone_is_known:
            return None
        # Heavy gas creeps against the wind too, which the RD's sector does not show.
        rows, near = [], self.accident.frame.circle(self._cloud_keep_out_m) if self.cloud else None
        for layer, listed in zip(self.around.facilities, SiteLayers(self.site).facilities, strict=True):
            inside = layer.touching(self.ground).tolist() if self.ground else []
            warned = sorted({*inside, *(layer.touching(near).tolist() if near else ())})
            found = self._alerted(layer.shapes[warned], self.plan.facility_gathering_min)
            for index, (location, distance_m, alert) in zip(warned, found, strict=True):
                people = None if layer.numbers is None else known(layer.numbers[index])
                contact = gazetteer.contact_of(self.around.town, layer, listed.spec.layer, index)
                row = Recipient(layer.names[index], location, distance_m, people, alert, contact)
                rows.append(row if index in inside else replace(row, alert=Alert("shelter", None), is_in_zone=False))
        return sorted(rows, key=lambda row: row.urgency)

    @cached_property
    def districts(self) -> list[Recipient]:
        """The soonest first, without those in which nobody is in the zone."""
        districts, total = self.around.districts, self.head_count[0]
        if self.ground is None or total == 0:
            return []
        if districts is None:
            ((location, distance_m, alert),) = self._alerted(np.array([self.ground]), self.plan.gathering_min)
            return [Recipient(None, location, distance_m, total, alert, Contact())]
        totals = {"": math.nan if total is None else total}
        table = whole_people(people_by_district(districts, {"": self.ground}, self.around.population, totals), totals)
        people = {name: row[""] for name, row in table.items() if row[""] != 0}
        shapes = dict(zip(districts.names, districts.shapes, strict=True))
        parts = [self.ground - districts.union if name is None else self.ground & shapes[name] for name in people]
        found = self._alerted(np.array(parts, dtype=object), self.plan.gathering_min)
        rows = [
            Recipient(name, location, distance_m, count, alert, Contact())
            for (name, count), (location, distance_m, alert) in zip(people.items(), found, strict=True)
        ]
        return sorted(rows, key=lambda row: (row.name is None, row.urgency))

    def _alerted(self, shapes: Shapes, gathering_min: float) -> Iterator[tuple[LonLat, float, Alert]]:
        """Yield the place, the distance and the advice of each shape that touches the zones."""
        if not len(shapes):
            return
        accident, local = self.accident, self.accident.frame.localise(shapes)
        distances_m = shapely.distance(local, SOURCE)
        if self.cloud_alerts:
            alerts = self.cloud_alerts.for_places(shapely.make_valid(local), gathering_min)
        elif accident.footprint.flood:
            distances_m, hours = accident.placement.first_contact(accident.footprint, shapes, self.ground, 0)
            alerts = [Alert("go_uphill", known(each)) for each in hours]
        else:
            # No one direction leads away from the source for a whole district that lies round it.
            alerts = [
                Alert("keep_away", None, bearing_of(each) if away_m > each.length / 8 else None)
                for each, away_m in zip(local, distances_m, strict=True)
            ]
        locations = shapely.get_coordinates(shapely.point_on_surface(shapes)).tolist()
        yield from zip(map(tuple, locations), distances_m.tolist(), alerts, strict=True)

    @cached_property
    def cordon(self) -> shapely.Geometry | None:
        """The ground to close: the zones, and a circle that keeps the posts alive if the wind turns on them."""
        if not self.accident.placement.follows_wind:
            return self.ground
        if self.ground is None:
            return None if self.zone_is_known else self.accident.frame.circle(_NEAREST_POST_M)
        radii_m = [_NEAREST_POST_M, self.other_outcomes_m]
        radii_m.append(self._cloud_keep_out_m if self.cloud else self.reach_m)
        return shapely.orient_polygons(self.ground.union(self.accident.frame.circle(max(radii_m))))

    @property
    def _cloud_keep_out_m(self) -> float:
        """The lethal reach, but no more than the front covers while people are being warned.

        A wider circle would hold a whole town, and leave its streets open to the cloud.
        """
        assert self.cloud
        while_warning_m = max(leg.speed_m_h for leg in self.cloud.drift.legs) * self.plan.warning_min / 60
        return max(_NEAREST_POST_M, min(self.lethal_m or depth_m(self.accident.footprint), while_warning_m))

    @property
    def lethal_m(self) -> float | None:
        """How far a cloud's lethal toxodose reaches, where that is known."""
        return next((zone.reach_m for zone in self.zones if zone.name == LETHAL), None)

    @property
    def other_outcomes_m(self) -> float:
        """How far the same source's fires and blasts reach, which go against the wind too."""
        return max((each.reach_m for each in self.choice.siblings if not each.footprint.toxic), default=0.0)

    @cached_property
    def posts(self) -> list[Roadblock] | None:
        """None if the site has no roads."""
        if not (self.roads and self.accident.placement.extent_is_known):
            return None
        class_at = partial(gazetteer.road_class, self.around.town)
        return roadblocks(self.roads, self.cordon, self.accident.frame, class_at) if self.cordon else []


def assess_situation(site: Site, cache: LayerCache, scenario: str | None = None) -> Situation:
    """Take the scenario that is asked for, or else the incident's, or else the gravest. No risk is calculated."""
    scenario = scenario or (site.incident.scenario if site.incident else None)
    compiled = compile_site(site, _NO_CLIMATE, cache, {scenario} if scenario else None, remembered_footprint)
    if scenario:
        require_scenario(scenario, [each.id for own in compiled.expansions for each in own.source.scenarios])
    around = surroundings_of(site, cache)
    whole_time = [each.at_full_time for each in compiled.accidents]
    with site.locating():
        choice = choose(whole_time, count_zones(whole_time, around.population)[0])
    chosen = choice.accident
    expansions = [each for each in compiled.expansions if each.source.id == chosen.source]
    alone = replace(compiled, expansions=expansions, accidents=[chosen], scenarios=[chosen])
    zones, notices = count_site(site, alone, around)
    # The situation counts its own ground, and warns of that.
    notices = [notice for notice in notices if notice not in zones[chosen].notices]
    roads = roads_of(site, cache)
    of_sources = source_notices(site, compiled.expansions, compiled.accidents)
    notices += [*input_notices(site), *crs_notices(site, [chosen]), *far_place_notices(site, [chosen], roads)]
    notices += [notice for notice in of_sources if notice.subject in (None, chosen.source, chosen.name)]
    return Situation(site, choice, around, roads, notices)


def follows_load(site: Site) -> bool:
    """Tell whether a site's one source has just the scenarios that its incident's `load` gives."""
    if not (site.incident and site.incident.load) or len(site.sources) > 1 or site.sources[0].equipment:
        return False
    with site.locating("incident", "load"):
        made = scenarios_of(site.incident.load, site.weather.air_temp_c)
    return [each.model_dump(exclude_unset=True) for each in site.sources[0].scenarios] == made


def _solid(ground: shapely.Geometry) -> shapely.Geometry:
    """Drop the points and lines that an overlay leaves. A cloud that has barely left the source is a dot."""
    parts = polygons_of(ground)[0]
    return shapely.multipolygons(parts) if len(parts) else SOURCE.buffer(1)
