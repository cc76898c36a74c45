"""A situation in words, as the page and the sheet get it. None always means unknown, unless a field says otherwise."""

from typing import Literal

from typing_extensions import TypedDict

from hazmap.emergency.alerts import Measure
from hazmap.site.incident import Assumption
from hazmap.study.summary.layout import PeopleBasis, WarningRow
from hazmap.weather import Stability


class InputRow(TypedDict):
    key: Assumption
    title: str
    text: str
    is_assumed: bool


class WindRow(TypedDict):
    clock: str
    """From when it blows."""
    wind_from_deg: float | None
    """None while the direction is only assumed. The zone is then a circle."""
    wind_speed_m_s: float
    stability: Stability
    text: str


class ZoneRow(TypedDict):
    zone: str
    title: str
    reach_m: float
    people: float | None
    people_text: str
    """Rounded, and marked if it is an estimate or a lower bound. So is every `people_text`."""
    facilities: int | None
    """Those whose middle lies in it. Their people are not among `people`."""


class FrontRow(TypedDict):
    minutes: float
    """Since the release."""
    is_now: bool
    is_final: bool
    """Whether the cloud has by then covered its whole zone."""
    clock: str
    title: str
    reach_m: float
    people: float | None
    """All who have been reached by then."""
    people_text: str


class RecipientRow(TypedDict):
    name: str
    kind: str | None
    """`schools`, `kindergartens`, `hospitals` or `care_homes`, for a facility of the town."""
    address: str | None
    phone: str | None
    location: tuple[float, float]
    distance_m: float
    people: float | None
    people_text: str
    arrival_min: float | None
    """Since the release. None for a fire or a blast, which may come at any moment."""
    clock: str
    """The arrival, rounded down: "05:52", or "+12 min" for a site with no `incident`, or "at once"."""
    is_in_zone: bool
    """False for a facility off the cloud's path, which is warned because it is so near. It has no `arrival_min`."""
    is_reached: bool
    """Whether the cloud may be there already."""
    action: Measure
    way_out_deg: float | None
    instruction: str
    """A few words. `instructions` has the full ones for each `action`."""


class PostRow(TypedDict):
    label: str
    """As it is marked on the sheet's map."""
    name: str
    kind: Literal["road", "railway"]
    is_main: bool
    location: tuple[float, float]
    place: str


class InstructionRow(TypedDict):
    action: Measure
    title: str
    text: str


class FormRow(TypedDict):
    number: str
    """Blank in the unnumbered block."""
    title: str
    text: str | None
    """None for a heading. Blank where the officer must write."""


class SituationSummary(TypedDict):
    title: str
    """Such as "Release: Chlorine, 57.5 t, rail tanker"."""
    hazard: Literal["toxic", "fire", "flood", "other"]
    scenario: str
    method: str
    place: str
    location: tuple[float, float]
    coordinates: str
    """The location as it is read out, with the latitude first."""
    time: str | None
    """The release, in words."""
    as_of: str | None
    inputs: list[InputRow]
    winds: list[WindRow]
    """The first, and then the later ones."""
    people: float | None
    people_text: str
    people_basis: PeopleBasis
    zone_is_known: bool
    """False where the zone could not be found. Having no zones is then no sign of safety."""
    reach_m: float
    area_km2: float
    zones: list[ZoneRow]
    """The most severe first."""
    fronts: list[FrontRow]
    """At 10, 30 and 60 minutes, and then at present if that is after the release. Only a cloud has any."""
    facilities: list[RecipientRow] | None
    """In the order in which to warn them. The sheet's map numbers them from 1."""
    districts: list[RecipientRow]
    """Their residents, the soonest first. With no layer of districts, one row stands for the whole zone."""
    instructions: list[InstructionRow]
    settlements: list[str] | None
    municipalities: list[str] | None
    dwellings: int | None
    posts: list[PostRow] | None
    """Railways and main roads first."""
    posts_note: str
    public_text: str
    form: list[FormRow]
    """The draft of form 1/ЧС."""
    warnings: list[WarningRow]
    """The most pressing first."""
