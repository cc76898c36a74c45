"""The layout of `plan` in `summary.json`. None stands for unknown, never for zero."""

from typing_extensions import TypedDict

from hazmap.consequences.casualties import Casualties
from hazmap.emergency.chemical import DistrictClass
from hazmap.emergency.classes import EmergencyScale
from hazmap.emergency.protection import Action
from hazmap.geo.frame import LonLat


class DamageRow(TypedDict):
    grade: str
    title: str
    buildings: int


class Approach(TypedDict):
    name: str
    kind: str
    points: list[LonLat]
    """Its posts: where it crosses the edge of all that the zones may reach, in any wind."""


class Closure(Approach):
    zone: str
    """The most severe that it runs through."""
    length_m: float


class AnyWind(TypedDict):
    radius_m: float
    people: float | None
    """In the circle of all directions or, on a route, in the corridor that the circle sweeps."""
    area: dict[str, object]
    """That ground, as a GeoJSON geometry."""
    districts: dict[str, float | None]
    worst_wind_from_deg: float | None
    worst_people: float | None
    """None on a route."""


class ScenarioImpact(TypedDict):
    closures: list[Closure] | None
    approaches: list[Approach]
    """Roads that miss the zones as they are drawn, but lead into their reach in another wind."""
    post_caution: str | None
    """Why the posts are not safe, if they are not."""
    posts_missing: str | None
    """Why some posts could not be placed, if that is so."""
    casualties: dict[str, Casualties]
    """By group: `public`, and `staff` where there are any."""
    casualty_basis: str
    buildings: list[DamageRow] | None
    """None with no layer of buildings, or for an accident that does not damage them."""
    any_wind: AnyWind | None
    """None where the wind's direction makes no difference."""


class PlaceAdvice(TypedDict):
    name: str
    action: Action
    """A district has a row for each action, on each side of the cloud's axis."""
    side: str
    """In words, such as "north of the cloud's axis"."""
    location: LonLat
    """A point of this part."""
    reason: str
    people: float | None
    arrival_h: float
    leaving_h: float
    indoor_doses: float | None
    """In threshold doses."""
    way_out_m: float
    way_out_deg: float
    way_out: str
    """In words."""


class ShelterRow(TypedDict):
    name: str
    location: LonLat
    distance_m: float
    capacity: float | None
    downwind: bool
    side: str
    within_reach: bool
    """Whether the cloud may come to it in another wind."""


class Advice(TypedDict):
    people_by_action: dict[Action, float | None]
    """Whole people, who add up to the zones' rounded total. None where no layer covers an action's ground."""
    districts: list[PlaceAdvice]
    facilities: list[PlaceAdvice]
    shelters: list[ShelterRow]
    """Those outside the zones and not too far: the safest first, then the nearest."""
    shelter_capacity: float | None
    places_lacking: float | None
    buses: int | None
    gas_masks: int | None
    beds: int | None
    areas: dict[Action, dict[str, object]]
    """The ground for each action, as GeoJSON geometries."""


class EmergencyClass(TypedDict):
    scale: EmergencyScale | None
    title: str
    reason: str


class GravestEmergency(EmergencyClass):
    scenario: str


class ScenarioPlan(ScenarioImpact):
    advice: Advice | None
    """For a toxic cloud from a known place."""
    emergency: EmergencyClass
    grows_to_m: float | None
    """The reach that the zones will have, where `hours` draws them at an early moment."""


class ChemicalClasses(TypedDict):
    hazard_class: int | None
    reason: str
    districts: list[DistrictClass]


class RegisterRow(TypedDict):
    scenario: str
    source: str
    accident: str
    cause: str | None
    frequency_per_year: float | None
    consequence: str
    hazard_class: int | None
    class_given: bool
    countermeasures: str | None


class Norm(TypedDict):
    key: str
    title: str
    value: str
    """With its unit."""
    assumed: bool


class PlanSummary(TypedDict):
    scenarios: dict[str, ScenarioPlan]
    emergency: GravestEmergency | None
    chemical: ChemicalClasses | None
    register: list[RegisterRow]
    norms: list[Norm]
