"""What people should do about a toxic cloud, in words."""

import math

import shapely

from hazmap.emergency.advice import Instruction, ProtectiveActions
from hazmap.emergency.protection import Side
from hazmap.emergency.shelters import Shelter
from hazmap.exposure.places.named import Places
from hazmap.site.weather import COMPASS
from hazmap.study.summary.districts import outside_name
from hazmap.study.summary.plan_layout import Advice, PlaceAdvice, ShelterRow
from hazmap.text.phrases import Phrases

# The dose grows without limit towards the source, where a figure would mean nothing.
_MOST_TOLD_DOSES = 100.0


def advice_summary(
    actions: ProtectiveActions, tolerable_doses: float, districts: Places | None, say: Phrases
) -> Advice:
    unnamed = outside_name(districts, say)
    return Advice(
        people_by_action=actions.people_by_action,
        districts=[_place_advice(each, unnamed, tolerable_doses, say) for each in actions.districts],
        facilities=[_place_advice(each, unnamed, tolerable_doses, say) for each in actions.facilities],
        shelters=[_shelter_row(each, say) for each in actions.shelters],
        shelter_capacity=actions.shelter_capacity,
        places_lacking=actions.places_lacking,
        buses=actions.buses,
        gas_masks=actions.gas_masks,
        beds=actions.beds,
        areas={action: shapely.geometry.mapping(area) for action, area in actions.areas.items()},
    )


def compass_word(bearing_deg: float, say: Phrases) -> str:
    """Name the nearest of the compass's eight points.

    >>> compass_word(350, Phrases("en")), compass_word(-45, Phrases("ru"))
    ('north', 'северо-запад')
    """
    return say(f"advice.compass.{COMPASS[::2][round(bearing_deg / 45) % 8]}")


def _place_advice(found: Instruction, unnamed: str, limit: float, say: Phrases) -> PlaceAdvice:
    doses, bearing = found.indoor_doses, found.side.bearing_deg
    kind = "unknown" if doses is None else "far_over" if doses > _MOST_TOLD_DOSES else "over"
    told = say.number(None if doses is None else min(doses, _MOST_TOLD_DOSES), 2)
    times = {
        "arrival": say.minutes(found.arrival_h),
        "leaving": say("unit.minutes", value=math.ceil(found.leaving_h * 60)),
    }
    return PlaceAdvice(
        name=unnamed if found.name is None else found.name,
        action=found.action,
        side=_side_title(found.side, say),
        location=found.location,
        reason=say(
            f"advice.{found.action}", dose=say(f"advice.dose_{kind}", doses=told), doses=told, limit=limit, **times
        ),
        people=found.people,
        arrival_h=found.arrival_h,
        leaving_h=found.leaving_h,
        indoor_doses=doses,
        way_out_m=found.way_out_m,
        way_out_deg=bearing,
        way_out=say(
            "advice.way_outward" if found.side.is_round else "advice.way_across",
            point=compass_word(bearing, say),
            bearing=round(bearing) % 360,
            distance=say.distance(found.way_out_m),
        ),
    )


def _shelter_row(shelter: Shelter, say: Phrases) -> ShelterRow:
    return ShelterRow(
        name=shelter.name,
        location=shelter.location,
        distance_m=shelter.distance_m,
        capacity=shelter.capacity,
        downwind=shelter.downwind,
        side=_side_title(shelter.side, say),
        within_reach=shelter.within_reach,
    )


def _side_title(side: Side, say: Phrases) -> str:
    key = "advice.side_of_source" if side.is_round else "advice.side_of_axis"
    return say(key, point=compass_word(side.bearing_deg, say))
