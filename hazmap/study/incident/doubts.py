"""What a duty officer must know of a forecast, the most pressing first."""

from collections.abc import Iterator
from dataclasses import replace

from hazmap.study.incident.loads import mass_message, substance_named, usual_mass_t, volumes_m3
from hazmap.study.incident.situation import Situation
from hazmap.study.incident.winds import time_of_day
from hazmap.text.catalogue import Joined, say
from hazmap.text.notices import Caveat, Notice, warn

_STEADY_WEATHER_H = 4.0
# These tell how a figure was derived, and change nothing that an officer would do.
_OF_METHOD = ("inferred_dose", "unused_input", "unused_substance", "flat_lethality", "assumed")
_PRESSING = (Caveat.INVENTED, Caveat.CUT_SHORT, Caveat.UNDERSTATED, Caveat.FAR_LAYER)
# Outside these shares of a full container, a mass is more likely in the wrong unit. The limits are hazmap's own.
_USUAL_SHARES = (0.02, 1.5)


def situation_notices(situation: Situation) -> list[Notice]:
    cloud = situation.cloud
    of_later_winds = [notice for each in (cloud.footprints[1:] if cloud else ()) for notice in each.worksheet.notices]
    of_study = [*filter(None, [situation.head_count[1]]), *situation.of_study, *of_later_winds]
    # The sheet is about one accident, which need not be named before each warning.
    own = (situation.accident.name, situation.accident.source)
    of_study = [replace(notice, subject=None) if notice.subject in own else notice for notice in of_study]
    return [
        *_of_mass(situation),
        *(notice for caveat in _PRESSING for notice in of_study if notice.caveat is caveat),
        *(situation.choice.notices if situation.load is None else ()),
        *_of_inputs(situation),
        *_of_layers(situation),
        *(notice for notice in of_study if notice.caveat is Caveat.ESTIMATED),
        *_of_outcomes(situation),
        *(notice for notice in of_study if notice.caveat is None and notice.code not in _OF_METHOD),
        *(notice for notice in of_study if notice.caveat not in (None, Caveat.ESTIMATED, *_PRESSING)),
        *(notice for notice in of_study if notice.caveat is None and notice.code in _OF_METHOD),
    ]


def _of_mass(situation: Situation) -> Iterator[Notice]:
    if (load := situation.load) and load.container in volumes_m3(substance := substance_named(load.substance)):
        full_t = usual_mass_t(substance, load.container)
        if not _USUAL_SHARES[0] <= load.mass_t / full_t <= _USUAL_SHARES[1]:
            yield warn("incident.odd_mass", mass=mass_message(load.mass_t), full=mass_message(full_t))


def _of_inputs(situation: Situation) -> Iterator[Notice]:
    incident, weather = situation.site.incident, situation.site.weather
    if incident is None:
        return
    if incident.as_of and incident.hours_to(incident.as_of) < -1 / 60:
        yield warn("incident.in_future")
    if incident.load and situation.load is None:
        yield warn("incident.load_edited")
    if not situation.cloud:
        if incident.later_winds:
            yield warn("incident.winds_unused")
        return
    yield from (warn(f"incident.{key}") for key in ("wind_direction", "wind_speed") if key in incident.assumed)
    if situation.elapsed_h - situation.winds[-1].start_h > _STEADY_WEATHER_H:
        yield warn("incident.stale_weather")
    by_sun = time_of_day(incident.time, situation.accident.frame)
    if weather.sky and weather.time_of_day != by_sun:
        yield warn("incident.other_time_of_day", time_of_day=say(f"situation.time_of_day.{by_sun}"))
    if incident.later_winds:
        yield warn("incident.turned")


def _of_outcomes(situation: Situation) -> Iterator[Notice]:
    accident = situation.accident
    if situation.cloud and situation.cloud.is_bare_plume:
        yield warn("incident.bare_plume")
    if situation.cloud and situation.other_outcomes_m:
        yield warn("incident.may_burn", metres=round(situation.other_outcomes_m))
    if not situation.cloud and (clouds := [each.reach_m for each in situation.choice.siblings if each.footprint.toxic]):
        yield warn("incident.may_poison", metres=round(max(clouds)))
    if situation.load and not situation.cloud and (others := situation.choice.siblings):
        reaches = [
            say("situation.outcome", what=say(f"model.{each.scenario.model}"), metres=round(each.reach_m))
            for each in others
        ]
        shown = say(f"model.{accident.scenario.model}")
        yield warn("incident.other_outcomes", shown=shown, others=Joined(reaches, "; ", lower_case=True))
    if accident.footprint.thermal or accident.footprint.blast:
        yield warn("incident.fragments")
    if situation.cloud and situation.load:
        yield warn("incident.whole_container")


def _of_layers(situation: Situation) -> Iterator[Notice]:
    cordon, town = situation.cordon, situation.around.town
    if situation.ground and town and town.coverage and not town.coverage.covers(situation.ground):
        yield warn("incident.beyond_town")
    elif cordon and any(cordon.intersects(layer.outermost_points) for layer in situation.roads):
        yield warn("incident.roads_end")
