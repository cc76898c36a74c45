"""A situation in one language."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, get_args

import shapely

from hazmap.emergency.alerts import Measure
from hazmap.emergency.roadblocks import Roadblock
from hazmap.geo.frame import LonLat, true_area_m2
from hazmap.site.incident import Assumption, FormDetails
from hazmap.study.incident import gazetteer
from hazmap.study.incident.form import form_rows
from hazmap.study.incident.layout import (
    FrontRow,
    InputRow,
    InstructionRow,
    PostRow,
    RecipientRow,
    SituationSummary,
    WindRow,
    ZoneRow,
)
from hazmap.study.incident.loads import mass_message, substance_named
from hazmap.study.incident.phrasing import Phrasing
from hazmap.study.incident.public import public_text
from hazmap.study.incident.situation import Area, Front, Recipient, Situation
from hazmap.study.summary.warnings import warning_rows
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases

# Looking up an address takes time, and nobody mans more posts than this from one list.
_MOST_ADDRESSED_POSTS = 30


def word_situation(situation: Situation, lang: Language) -> SituationSummary:
    say = Phrases(lang)
    words, accident, incident = Phrasing(situation, say), situation.accident, situation.site.incident
    town, ground, location = situation.around.town, situation.ground, (accident.frame.lon, accident.frame.lat)
    facilities = [_recipient(words, each, is_facility=True) for each in situation.facilities or ()]
    districts = [_recipient(words, each, is_facility=False) for each in situation.districts]
    posts = [_post(words, number, each) for number, each in enumerate(situation.posts or (), 1)]
    summary = SituationSummary(
        title=_title(words),
        hazard=_hazard(situation),
        scenario=accident.name,
        method=say(f"model.{accident.scenario.model}"),
        place=_place(words, location),
        location=location,
        coordinates=words.coordinates(location),
        time=words.moment(0) or situation.site.accident_time,
        as_of=words.moment(incident.hours_to(incident.as_of)) if incident and incident.as_of else None,
        inputs=list(_inputs(words)),
        winds=[
            WindRow(
                clock=words.clock(wind.start_h),
                wind_from_deg=words.direction(wind),
                wind_speed_m_s=wind.weather.wind_speed_m_s,
                stability=wind.weather.air.stability,
                text=words.wind(wind),
            )
            for wind in situation.winds
        ],
        people=situation.head_count[0],
        people_text=words.all_people,
        people_basis=words.basis,
        zone_is_known=situation.zone_is_known,
        reach_m=situation.reach_m,
        area_km2=true_area_m2(ground) / 1e6 if ground else 0.0,
        zones=[
            ZoneRow(
                zone=zone.name,
                title=zone.title.text(lang),
                reach_m=zone.reach_m,
                people=zone.count.people,
                people_text=words.people(*zone.count),
                facilities=None if situation.facilities is None else _count_within(zone, situation.facilities),
            )
            for zone in situation.zones
        ],
        fronts=[_front(words, front) for front in situation.fronts],
        facilities=None if situation.facilities is None else facilities,
        districts=districts,
        instructions=list(_instructions(words)),
        settlements=gazetteer.names_within(town, "settlements", ground) if ground else None,
        municipalities=gazetteer.names_within(town, "municipalities", ground) if ground else None,
        dwellings=gazetteer.dwellings_within(town, ground) if ground else None,
        posts=None if situation.posts is None else posts,
        posts_note=_posts_note(words),
        public_text="",
        form=[],
        warnings=warning_rows(words.notices, lang),
    )
    summary["public_text"], summary["form"] = public_text(words, summary), form_rows(words, summary)
    return summary


def _count_within(zone: Area, facilities: Sequence[Recipient]) -> int:
    return sum(bool(shapely.intersects_xy(zone.geometry, *each.location)) for each in facilities)


def _place(words: Phrasing, location: LonLat) -> str:
    """Name the plant too, if there is one, for the public knows it better than its address."""
    site, at_km = words.situation.site, words.situation.accident.scenario.at_km
    if site.incident and site.incident.place:
        return site.incident.place
    plant = (site.incident.form or FormDetails()).facility if site.incident else site.name
    on_route = (
        None
        if at_km is None
        else words.say("situation.on_route", route=words.situation.accident.source, km=float(at_km))
    )
    return "; ".join(filter(None, [plant, on_route, words.near(location)])) or words.coordinates(location)


def _hazard(situation: Situation) -> Literal["toxic", "fire", "flood", "other"]:
    footprint = situation.accident.footprint
    if footprint.toxic or footprint.flood:
        return "toxic" if footprint.toxic else "flood"
    return "fire" if footprint.thermal or footprint.blast else "other"


def _title(words: Phrasing) -> str:
    say, situation = words.say, words.situation
    what = situation.accident.footprint.label.text(say.lang)
    if load := situation.load:
        container = say(f"container.{load.container}").lower()
        name = substance_named(load.substance).substance.name
        what = say(
            "situation.load",
            substance=name,
            mass=words.marked(mass_message(load.mass_t).text(say.lang), "mass"),
            container=container,
        )
    return say(f"situation.title.{_hazard(situation)}", what=what)


def _inputs(words: Phrasing) -> Iterator[InputRow]:
    say, situation = words.say, words.situation
    weather, first = situation.site.weather, situation.winds[0]
    sky = [say(f"situation.sky.{weather.sky}")] if weather.sky else []
    sky += [say("situation.snow")] if weather.snow else []
    texts: dict[Assumption, str | None] = {
        "time": words.moment(0) or situation.site.accident_time,
        "mass": mass_message(situation.load.mass_t).text(say.lang)
        if situation.load
        else situation.accident.footprint.label.text(say.lang),
        "wind_direction": words.wind_from(first),
        "wind_speed": words.wind_speed(first),
        "temperature": say("situation.celsius", celsius=float(weather.air_temp_c)),
        "sky": ", ".join([*sky, say(f"stability.{weather.air.stability}").lower()]),
    }
    for key, text in texts.items():
        if text:
            yield InputRow(key=key, title=say(f"situation.input.{key}"), text=text, is_assumed=words.is_assumed(key))


def _front(words: Phrasing, front: Front) -> FrontRow:
    minutes = math.floor(front.hours * 60 + 1e-6)
    return FrontRow(
        minutes=round(front.hours * 60, 6),
        is_now=front.is_now,
        is_final=front.is_final,
        clock=words.clock(front.hours),
        title=words.say("situation.front_now" if front.is_now else "situation.front", minutes=minutes),
        reach_m=front.reach_m,
        people=front.count.people,
        people_text=words.people(*front.count),
    )


def _recipient(words: Phrasing, recipient: Recipient, is_facility: bool) -> RecipientRow:
    say, alert, contact = words.say, recipient.alert, recipient.contact
    name = say(f"situation.unnamed.{contact.kind}") if contact.is_unnamed else recipient.name
    instruction = say(f"situation.action.{alert.measure}")
    if alert.way_out_deg is not None:
        way = {"point": words.towards(alert.way_out_deg), "distance": words.distance_up(alert.way_out_m or 0)}
        instruction = say(f"situation.way.{alert.measure}", **way)
    untimed = say("situation.at_once" if recipient.is_in_zone else "situation.close_by")
    is_partial = recipient.name is None and words.situation.head_count[1] is not None
    return RecipientRow(
        name=name or say("situation.elsewhere" if words.situation.around.districts else "situation.everyone"),
        kind=contact.kind,
        address=contact.address,
        phone=contact.phone,
        location=recipient.location,
        distance_m=recipient.distance_m,
        people=recipient.people,
        people_text=say.people(recipient.people) if is_facility else words.people(recipient.people, is_partial),
        arrival_min=None if alert.arrival_h is None else round(60 * alert.arrival_h, 6),
        clock=untimed if alert.arrival_h is None else words.clock(alert.arrival_h),
        is_in_zone=recipient.is_in_zone,
        is_reached=alert.arrival_h is not None and 0 < words.situation.elapsed_h >= alert.arrival_h,
        action=alert.measure,
        way_out_deg=alert.way_out_deg,
        instruction=instruction,
    )


def _instructions(words: Phrasing) -> Iterator[InstructionRow]:
    """Spell out each measure that anyone needs, whether or not a layer names them."""
    say, situation = words.say, words.situation
    needed = {row.alert.measure for row in (*(situation.facilities or ()), *situation.districts)}
    unsafe_m = situation.cloud_alerts.unsafe_indoors_m() if situation.cloud_alerts else 0.0
    if situation.cloud_alerts:
        needed |= {"shelter", *(["shelter_with_masks"] if unsafe_m else [])}
    elif situation.accident.footprint.toxic and not situation.zone_is_known:
        needed.add("shelter")
    elif situation.ground:
        needed.add("go_uphill" if situation.accident.footprint.flood else "keep_away")
    floor = say(f"situation.floor.{'upper' if words.gas_is_heavy else 'any'}")
    measures: tuple[Measure, ...] = tuple(each for group in get_args(Measure) for each in get_args(group))
    for measure in (each for each in measures if each in needed):
        text = say(
            f"situation.instruction.{measure}",
            distance=words.distance_up(min(unsafe_m, situation.reach_m)),
            floor=floor,
        )
        yield InstructionRow(action=measure, title=say(f"situation.action.{measure}"), text=text)


def _post(words: Phrasing, number: int, post: Roadblock) -> PostRow:
    say = words.say
    point = words.towards(math.degrees(math.atan2(post.east_m, post.north_m)))
    from_source = say("situation.from_source", distance=say.distance(round(post.distance_m, -1)), point=point)
    near = words.near(post.location) if number <= _MOST_ADDRESSED_POSTS else None
    is_railway = post.kind == "railway"
    # A track is often named by its number alone, Arabic or Roman.
    name = post.name if any(map(str.islower, post.name)) or not is_railway else ""
    name = say("situation.railway_named", name=name) if is_railway and name else name
    return PostRow(
        label=say("situation.post_label", number=number),
        name=name or say(f"situation.unnamed.{post.kind}"),
        kind="railway" if is_railway else "road",
        is_main=post.is_main,
        location=post.location,
        place=f"{near or words.coordinates(post.location)}; {from_source}",
    )


def _posts_note(words: Phrasing) -> str:
    situation = words.situation
    if not situation.posts:
        key = "unknown" if situation.posts is None else "none" if situation.ground else "no_zone"
    else:
        key = "cloud" if situation.accident.footprint.toxic else "edge"
    return words.say(f"situation.posts.{key}")
