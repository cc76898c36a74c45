"""The part of an extract that becomes the town."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from hazmap.inputs.errors import refuse, suggest
from hazmap.text.catalogue import Joined, first_few
from hazmap.town.making.coverage import Coverage, widened
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.survey import ExtractSurvey, Settlement, as_settlement, plain_name
from hazmap.town.making.tags import folded

SURROUNDINGS_M = 20_000.0
"""How much is kept round a named settlement, since a toxic cloud may go that far."""


@dataclass(frozen=True)
class Selection:
    survey: ExtractSurvey
    named: Settlement | None
    window: Box | None
    """None keeps the whole extract."""

    @property
    def kept(self) -> shapely.Geometry:
        return shapely.box(*(self.window or (-180, -90, 180, 90)))

    @property
    def ground(self) -> shapely.Geometry:
        return self.survey.coverage.ground.intersection(self.kept)

    @property
    def coverages(self) -> list[Coverage]:
        """A settlement is whole only if both the extract and the window hold it."""
        return [self.survey.coverage, *([Coverage(self.kept)] if self.window else [])]

    def settlements(self) -> list[Settlement]:
        """Return those whose homes may stand on the ground. Districts must not take homes from the named one."""
        ground, named = self.ground, self.named
        others = (each for each in self.survey.settlements if not named or (each != named and each.kind != "district"))
        return [*([named] if named else []), *(each for each in others if _comes_into(each, ground))]


def require_box(box: Box) -> None:
    west, south, east, north = box
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
        raise refuse("town_making.bad_box", box=",".join(map(str, box)))


def select(survey: ExtractSurvey, name: str | None, box: Box | None, path: str) -> Selection:
    if box and not survey.coverage.ground.intersection(shapely.box(*box)).area:
        raise refuse("extract.box_outside", path=path, bounds=",".join(f"{side:.4f}" for side in survey.bounds))
    if not (name and name.strip()):
        return Selection(survey, None, box)
    named = _chosen(survey, name, box, path)
    if not _comes_into(named, survey.coverage.ground):
        raise refuse("extract.only_a_stub", path=path, name=named.name)
    if box and not shapely.box(*box).intersects(named.outline or shapely.Point(named.lon, named.lat)):
        raise refuse("extract.name_outside_box", name=named.name)
    return Selection(survey, named, box or widened(_extent(named).bounds, SURROUNDINGS_M))


def _extent(settlement: Settlement) -> shapely.Geometry:
    lon, lat = settlement.lon, settlement.lat
    return settlement.outline or shapely.box(*widened((lon, lat, lon, lat), settlement.reach_m))


def _comes_into(settlement: Settlement, ground: shapely.Geometry) -> bool:
    """A scrap of a border does not say where the homes are."""
    return bool((settlement.outline or settlement.has_point) and ground.intersects(_extent(settlement)))


def _chosen(survey: ExtractSurvey, wanted: str, box: Box | None, path: str) -> Settlement:
    """Find a settlement, or failing that a district. Of namesakes, a box keeps those that lie in it."""
    districts = (as_settlement(each, survey.coverage) for each in survey.boundaries if each.shape is not None)
    found = _called(survey.settlements, wanted) or _called(list(districts), wanted)
    if len(found) > 1 and box:
        found = [each for each in found if shapely.intersects_xy(shapely.box(*box), each.lon, each.lat)] or found
    if len(found) > 1:
        choices = Joined(first_few((each.label() for each in found), 30), "; ")
        raise refuse("extract.namesakes", name=wanted, example=found[0].id, choices=choices)
    if found:
        return found[0]
    if not survey.settlements:
        raise refuse("extract.no_settlements", path=path)
    hint = suggest(wanted, [each.name for each in survey.settlements])
    raise refuse("extract.no_such_settlement", path=path, name=wanted, hint=hint)


def _called(settlements: Sequence[Settlement], wanted: str) -> list[Settlement]:
    """Match any name, or an id written as `n12`, `node/12` or `12`."""
    typed = re.sub(r"^([nwr])(?:ode|ay|elation)[ /]?(?=-?\d+$)", r"\1", wanted.strip().lower())
    found = [each for each in settlements if any(typed in (one, one[1:]) for one in (each.id, *each.other_ids))]
    for spell in (folded, plain_name):
        found = found or [each for each in settlements if spell(wanted) in map(spell, (each.name, *each.other_names))]
    return found
