"""A short warning for the public, to be read out or sent as it stands."""

from hazmap.study.incident.layout import SituationSummary
from hazmap.study.incident.phrasing import Phrasing
from hazmap.text.notices import Caveat, caveats_of

_MOST_NAMES, _LONGEST_NAME, _LONGEST_PLACE = 4, 50, 150


def public_text(words: Phrasing, summary: SituationSummary) -> str:
    """It goes to everyone alike, so it sends nobody out of doors into a cloud. Evacuations are ordered by name."""
    situation, say = words.situation, words.say
    if situation.ground is None and situation.zone_is_known:
        return ""
    incident, hazard = situation.site.incident, summary["hazard"]
    when = say("situation.public.at", clock=words.clock(0)) if incident and not words.is_assumed("time") else ""
    poisons = ", ".join(each.substance.name.text(say.lang).lower() for each in words.poisons[:_MOST_NAMES])
    poisons = poisons or say("situation.public.poison")
    place = _short(summary["place"], _LONGEST_PLACE).rstrip(".")
    parts = [say("situation.public.attention"), say(f"situation.public.{hazard}", when=when, place=place, what=poisons)]
    reach, wind = words.distance_up(situation.reach_m), situation.winds[-1]
    is_directed, has_turned = hazard == "toxic" and words.has_direction(wind), len(situation.winds) > 1
    if situation.ground is None:
        parts.append(say("situation.public.reach_unknown"))
    elif is_directed:
        key = "turned" if has_turned else "drifts"
        parts.append(say(f"situation.public.{key}", point=words.towards(wind.weather.downwind_deg), reach=reach))
    elif hazard != "flood":
        parts.append(say("situation.public.around", reach=reach))
    if situation.ground and Caveat.CUT_SHORT in caveats_of(words.notices):
        parts.append(say("situation.public.farther"))
    if names := [row.name for row in situation.districts if row.name] or summary["settlements"]:
        key = "districts" if len(names) <= _MOST_NAMES else "districts_and_others"
        parts.append(say(f"situation.public.{key}", names=[_short(name) for name in names[:_MOST_NAMES]]))
    if hazard == "toxic":
        parts.append(
            say("situation.public.shelter", floor=say(f"situation.floor.{'upper' if words.gas_is_heavy else 'any'}"))
        )
        if has_turned:
            # One of the two ways across the new wind may run along the gas that the old wind has strung out.
            parts.append(say("situation.public.off_the_path"))
        elif is_directed:
            sides = [words.towards(wind.weather.downwind_deg + turn) for turn in (-90, 90)]
            parts.append(say("situation.public.across", left=sides[0], right=sides[1]))
        else:
            parts.append(say("situation.public.away"))
    else:
        parts.append(say(f"situation.instruction.{'go_uphill' if hazard == 'flood' else 'keep_away'}"))
    invented = [say("situation.public.invented")] if words.basis["is_invented"] else []
    return " ".join([*invented, *parts, say("situation.public.help")])


def _short(name: str, most: int = _LONGEST_NAME) -> str:
    return name if len(name) <= most else f"{name[: most - 1]}…"
