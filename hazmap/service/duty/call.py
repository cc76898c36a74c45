"""From what a duty officer has been told to the site that is stored, and back."""

from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from hazmap.export.site_file import Document, document_of
from hazmap.frequency.trees.expansion import expand_site
from hazmap.geo.frame import Frame
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import KEYWORD, Name, Number, Spec
from hazmap.site.incident import Bearing, Container, FormDetails, LaterWind, Load, Moment, Tonnes
from hazmap.site.layers import FilePath
from hazmap.site.origin import Origin
from hazmap.site.scenario_base import Point
from hazmap.site.schema import FORMAT, Site
from hazmap.site.weather import AirTemperature, WindSpeed
from hazmap.study.incident.choosing import require_scenario
from hazmap.study.incident.loads import scenarios_of, substance_named, usual_mass_t
from hazmap.study.incident.situation import follows_load
from hazmap.study.incident.winds import time_of_day, worst_sky
from hazmap.weather import PLANNING_WEATHERS, Sky

_LOAD_KEYS = ("location", "substance", "container", "mass_t")
# All that an incident takes from a plant, beside the one source. The rest serves its study of risk.
_OF_PLANT = (
    *("crs", "grid", "town", "population", "districts", "facilities", "buildings", "roads", "shelters", "terrain"),
    *("edition", "substances", "plan"),
)
_OF_RISK = ("frequency_per_year", "frequency_per_km_year", "losses")
LayerKey = Literal["grid", "town", "population", "districts", "facilities", "buildings", "roads", "shelters", "terrain"]


class Call(Spec):
    """What is known of an accident. Whatever of the time, the mass and the weather is left out is marked as assumed.

    What and where are told in one of two ways. A load has `location`, `substance` and `container`. A plant's vessel or
    scenario has `plant` and `source`.
    """

    town: FilePath | None = None
    """The town's file in the workspace. A plant that has a town or a population of its own keeps that instead."""
    per_km2: Number | None = Field(None, ge=0, le=1e6)
    """An even density of people, where there is no town."""
    layers: dict[LayerKey, Any] | None = None
    """In place of either, the user's own layers, as a site has them."""

    location: Point | None = None
    """Longitude and latitude."""
    substance: Name | None = None
    container: Annotated[Container, KEYWORD] | None = None
    mass_t: Tonnes | None = None

    plant: Name | None = None
    """The id of a stored site."""
    site: dict[str, Any] | None = None
    """In place of `plant`, the site itself. A stored incident, sent alone or with `now`, is opened as it is."""
    source: Name | None = None
    scenario: Name | None = None
    """By default, the source's widest outcome."""
    at_km: Number | None = Field(None, ge=0, le=1000)
    """For a source that is a route."""

    place: Name | None = None
    """In words. By default it is the nearest address."""
    time: Moment | None = None
    """Of the release, with its offset from UTC. By default it is `now`, so send the first answer's `time` back with
    `time_is_assumed`, or the accident will move along with the clock."""
    time_is_assumed: bool = False
    now: Moment | None = None
    """By the officer's clock. By default it is the server's."""

    wind_from_deg: Bearing | None = None
    wind_speed_m_s: WindSpeed | None = None
    air_temp_c: AirTemperature | None = None
    sky: Annotated[Sky, KEYWORD] | None = None
    snow: bool | None = None
    """By default, it lies in a frost."""
    later_winds: tuple[LaterWind, ...] = Field((), max_length=12)
    form: FormDetails | None = None

    @model_validator(mode="after")
    def _tells_what_and_where(self) -> Self:
        self.allow_one("plant", "site")
        self.allow_one("town", "per_km2", "layers")
        if self.only_opens:
            return self
        if self.require_one("substance", "source") == "substance":
            self.require_together("substance", "location", "container")
            self.forbid(["plant", "scenario", "at_km"], beside="substance")
        else:
            self.require_one("plant", "site")
            self.forbid(_LOAD_KEYS, beside="source")
        return self

    @property
    def only_opens(self) -> bool:
        return self.site is not None and self.model_fields_set <= {"site", "now"}


def site_from(call: Call, base: Site | None) -> Document:
    """Return the site for a call, without its name. `base` is the call's `plant` or `site`."""
    now = call.now or datetime.now().astimezone().isoformat(timespec="seconds")
    time = call.time or now
    kept = document_of(base) if base else {}
    document: Document = {"format": FORMAT} | {key: kept[key] for key in _OF_PLANT if key in kept}
    if not ("town" in document or "population" in document):
        layers: Document = call.model_dump(include={"layers"})["layers"] or {}
        # Layers on one plant's grid would be misplaced on another's.
        if not ("grid" in layers and document.get("grid", layers["grid"]) != layers["grid"]):
            document = layers | document
        document |= {"town": call.town} if call.town else {}
        document |= {"population": [{"per_km2": call.per_km2}]} if call.per_km2 is not None else {}

    incident: Document = {"time": time, "as_of": now} | call.model_dump(
        include={"place", "scenario"}, exclude_none=True
    )
    air_temp_c = PLANNING_WEATHERS["rd52"].air_temp_c if call.air_temp_c is None else call.air_temp_c
    if base and call.source:
        source, frame = _source_of_plant(call, base)
        document["sources"] = [source]
    else:
        load, frame = _load(call, base)
        scenarios = scenarios_of(load, air_temp_c)
        document["sources"] = [{"id": "incident", "location": [frame.lon, frame.lat], "scenarios": scenarios}]
        incident["load"] = load.model_dump()

    unknown = {
        "time": call.time is None or call.time_is_assumed,
        "mass": call.substance is not None and call.mass_t is None,
        "wind_direction": call.wind_from_deg is None,
        "wind_speed": call.wind_speed_m_s is None,
        "temperature": call.air_temp_c is None,
        "sky": call.sky is None,
    }
    incident["assumed"] = [key for key, is_unknown in unknown.items() if is_unknown]
    incident["later_winds"] = [wind.model_dump() for wind in call.later_winds]
    incident["form"] = call.form.model_dump(exclude_none=True) if call.form else {}
    if base and base.name and not base.incident:
        incident["form"].setdefault("facility", base.name)
    ground = base.weather.model_dump(include={"roughness_m"}, exclude_none=True) if base else {}
    weather = _weather(call, time, frame, air_temp_c) | ground
    return document | {"weather": weather, "incident": {key: value for key, value in incident.items() if value}}


def call_from(site: Site, document: Document) -> dict[str, Any]:
    """Return the call that gives a stored incident again, with only what was entered."""
    incident, weather = site.incident, site.weather
    if incident is None:
        raise refuse("missing_key", "site", key="incident")
    call: dict[str, Any] = {"time": incident.time, "time_is_assumed": "time" in incident.assumed}
    call |= incident.model_dump(mode="json", include={"place", "later_winds", "form"}, exclude_none=True)
    entered: dict[str, dict[str, object]] = {
        "wind_direction": {"wind_from_deg": weather.wind_from_deg},
        "wind_speed": {"wind_speed_m_s": weather.wind_speed_m_s},
        "temperature": {"air_temp_c": weather.air_temp_c},
        "sky": {"sky": weather.sky},
    }
    for assumption, keys in entered.items():
        call |= {} if assumption in incident.assumed else keys
    call |= {"snow": weather.snow} if weather.snow != (weather.air_temp_c <= 0) else {}
    source = site.sources[0]
    if incident.load and source.location and "crs" not in document and follows_load(site):
        call |= {"location": list(source.location), **incident.load.model_dump()}
        call |= {"mass_t": None} if "mass" in incident.assumed else {}
        density = site.population[0].per_km2 if len(site.population) == 1 and not site.town else None
        told = {"town", *(() if density is None else ("population",))}
        has_own_layers = any(key in document for key in _OF_PLANT if key not in told)
        call |= {"site": document} if has_own_layers else {"town": site.town, "per_km2": density}
    else:
        owners = (own.source for own in expand_site(site) for s in own.source.scenarios if s.id == incident.scenario)
        source = next(owners, source)
        at_km = next((each.at_km for each in source.scenarios if each.at_km is not None), None)
        call |= {"site": document, "source": source.id, "scenario": incident.scenario, "at_km": at_km}
    return {key: value for key, value in call.items() if value is not None}


def _load(call: Call, base: Site | None) -> tuple[Load, Frame]:
    assert call.substance
    assert call.container
    assert call.location
    if base and "crs" in base.model_fields_set:
        raise refuse("not_beside", "location", key="location", other="site.crs")
    if abs(call.location[0]) > 180 or abs(call.location[1]) > 90:
        raise refuse("incident.not_on_globe", "location")
    substance = substance_named(call.substance)
    mass_t = call.mass_t or usual_mass_t(substance, call.container)
    return Load(substance=substance.id, container=call.container, mass_t=mass_t), Frame(*call.location)


def _source_of_plant(call: Call, plant: Site) -> tuple[Document, Frame]:
    """Copy the source, so that the incident stands when the plant is changed or deleted."""
    ids = [each.id for each in plant.sources]
    if call.source not in ids:
        raise refuse("unknown_value", "source", value=call.source, hint=suggest(call.source or "", ids))
    source = plant.sources[ids.index(call.source)]
    alone = plant.model_copy(update={"sources": (source,)})
    alone._origin = Origin(plant.origin.folder)
    if call.scenario:
        require_scenario(call.scenario, [each.id for each in expand_site(alone)[0].source.scenarios])
    document = {key: value for key, value in document_of(alone)["sources"][0].items() if key != "event_trees"}
    for scenario in document.get("scenarios", ()):
        for key in _OF_RISK:
            scenario.pop(key, None)
        scenario |= {} if call.at_km is None else {"at_km": call.at_km}
    if call.at_km is not None and not source.route:
        raise refuse("at_km_needs_route", "at_km")
    return document, plant.frame_at(source.anchor)


def _weather(call: Call, time: str, place: Frame, air_temp_c: float) -> Document:
    """What is not known is taken so as to give the longest zone."""
    when = time_of_day(time, place)
    speed_m_s = PLANNING_WEATHERS["rd52"].wind_speed_m_s if call.wind_speed_m_s is None else call.wind_speed_m_s
    return {
        "wind_speed_m_s": speed_m_s,
        "wind_from_deg": call.wind_from_deg or 0,
        "air_temp_c": air_temp_c,
        "time_of_day": when,
        "sky": call.sky or worst_sky(when),
        "snow": air_temp_c <= 0 if call.snow is None else call.snow,
    }
