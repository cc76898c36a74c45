"""Which of a site's accidents a sheet is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.exposure.zones import CountedZones
from hazmap.inputs.errors import refuse, suggest
from hazmap.study.incident.cloud import depth_m
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn


@dataclass(frozen=True)
class Choice:
    accident: Accident
    siblings: Sequence[Accident]
    """The other ways in which the same source may turn out, unless one scenario was asked for."""
    notices: Sequence[Notice]


def require_scenario(id_: str, known: Sequence[str]) -> None:
    if id_ not in known:
        raise refuse("incident.unknown_scenario", id=id_, hint=suggest(id_, known))


def choose(accidents: Sequence[Accident], zones: Mapping[PlacedScenario, CountedZones]) -> Choice:
    """Take each source's widest outcome, since nobody knows yet how it will turn out; and then the most people."""
    if not accidents:
        raise refuse("incident.no_accident")
    unplaced = [each.name for each in accidents if not each.placement.has_one_place]
    if not (placed := [each for each in accidents if each.name not in unplaced]):
        raise refuse("incident.route_needs_place", names=first_few(unplaced, 5))
    widest = {each.source: each for each in sorted(placed, key=lambda each: depth_m(each.footprint))}
    gravest = max(widest.values(), key=lambda each: (np.nan_to_num(zones[each].people), each.reach_m))
    notices = [warn("incident.routes_left_out", names=first_few(unplaced, 5))] if unplaced else []
    if len(widest) > 1:
        notices.append(warn("scenario_chosen.gravest", id=gravest.name, count=len(placed)))
    elif len(placed) > 1:
        notices.append(warn("scenario_chosen.widest", id=gravest.name, count=len(placed)))
    return Choice(gravest, [each for each in placed if each.source == gravest.source and each is not gravest], notices)
