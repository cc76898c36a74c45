"""What an extract holds: its ground, its settlements and its administrative boundaries."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import shapely

from hazmap.geo.frame import GEOD, Frame
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.text.catalogue import Joined, Message, say
from hazmap.town.making.coverage import Coverage, find_coverage, widened
from hazmap.town.making.osm.features import Feature, Tags, Theme, read_features
from hazmap.town.making.osm.opening import opened_extract
from hazmap.town.making.osm.pbf import Extract
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.progress import Progress, Stage
from hazmap.town.making.tags import NAME_KEYS, folded, head_count, name_of

# How far the homes of a settlement with no outline and no population may lie from its point: our own working figures.
_REACH_M = {"city": 5000.0, "town": 2000.0, "village": 700.0, "hamlet": 400.0, "isolated_dwelling": 200.0}
_PEOPLE_PER_KM2 = 1000.0
_SAME_PLACE_M = 1000.0
_TITLE = re.compile(r"^(г|город|с|село|д|дер|деревня|п|пос|поселок|пгт|рп|ст|станица|х|хутор) ")


@dataclass(frozen=True)
class Settlement:
    id: str
    """OpenStreetMap's, as `n625083009`. It serves in place of the name."""
    name: str
    kind: str
    """OpenStreetMap's `place`: city, town, village, hamlet or isolated_dwelling. Or else "district"."""
    population: float | None
    """By its tag. It is the whole settlement's, even if the extract has only a part."""
    lon: float
    lat: float
    is_whole: bool = False
    """Whether it lies wholly inside the extract. For one with no outline, its homes have the last word."""
    within: tuple[str, ...] = ()
    """The municipalities and the region that it lies in, smallest first. They tell namesakes apart."""
    other_names: tuple[str, ...] = ()
    other_ids: tuple[str, ...] = ()
    outline: shapely.Geometry | None = field(default=None, repr=False, compare=False)
    has_point: bool = True
    is_cut: bool = False
    """Its outline is mapped, but the extract lacks a part of it."""
    region: str | None = None
    """By its own tags."""

    @property
    def reach_m(self) -> float:
        by_people = 1000 * math.sqrt((self.population or 0) / _PEOPLE_PER_KM2 / math.pi)
        return max(by_people, _REACH_M["hamlet"]) if self.population else _REACH_M.get(self.kind, _REACH_M["town"])

    @property
    def is_urban(self) -> bool:
        return self.kind in ("city", "town")

    def label(self) -> Message:
        """Describe it in one line that tells it from its namesakes."""
        facts = [
            say(f"settlement_kind.{self.kind}"),
            *self.within,
            *([say("town_making.people", count=self.population)] if self.population is not None else []),
            f"{self.lat:.4f} {self.lon:.4f}",
            *([] if self.is_whole else [say("town_making.in_part")]),
        ]
        return say("town_making.settlement", name=self.name, id=self.id, facts=Joined(facts, ", "))


@dataclass(frozen=True)
class ExtractSurvey:
    bounds: Box
    """West, south, east and north of the ground that it covers."""
    settlements: tuple[Settlement, ...]
    """Those that are wholly inside come first, the largest at the top."""
    coverage: Coverage = field(repr=False, compare=False)
    boundaries: tuple[Feature, ...] = field(repr=False, compare=False)


def survey_extract(extract: InputFile, progress: Progress | None = None) -> ExtractSurvey:
    stage = Stage(progress)
    with opened_extract(extract, stage.part(0, 0.3)) as opened:
        return survey_opened(opened, stage.part(0.3, 1, "settlements"))


def _is_place(tags: Tags) -> bool:
    return tags.get("place") in _REACH_M and name_of(tags) is not None


def _is_boundary(tags: Tags) -> bool:
    is_part = tags.get("place") in ("suburb", "borough") or tags.get("boundary") == "administrative"
    return is_part and name_of(tags) is not None


def admin_level(boundary: Feature) -> int:
    """Return the level, or 0 if there is none."""
    level = boundary.tags.get("admin_level", "")
    return int(level) if re.fullmatch("[0-9]{1,2}", level) and boundary.tags.get("boundary") == "administrative" else 0


_PLACES = Theme(
    ("place", "boundary"),
    {"place", "boundary", "admin_level", "population", "addr:region", "addr:district", *NAME_KEYS},
    lambda tags: _is_place(tags) or _is_boundary(tags),
    lambda tags: True,
)


def survey_opened(extract: Extract, stage: Stage) -> ExtractSurvey:
    features = read_features(extract, _PLACES, stage.part(0, 0.7))
    boundaries = [each for each in features if _is_boundary(each.tags) and not each.is_point]
    whole = sorted((each for each in boundaries if each.is_area and admin_level(each)), key=lambda b: b.shape.area)
    coverage = find_coverage(extract, [each.shape for each in whole], stage.part(0.7, 1))
    if coverage.ground.is_empty:
        raise refuse("extract.no_buildings", path=extract.name)
    tree = shapely.STRtree([each.shape for each in whole])
    settlements = []
    for each in _settlements([feature for feature in features if _is_place(feature.tags)]):
        around = [whole[at] for at in sorted(tree.query(shapely.Point(each.lon, each.lat), predicate="intersects"))]
        settlements.append(judged(_placed(each, around), coverage))
    if not any(each.is_whole and each.population for each in settlements):
        settlements += _districts_with_figures(whole, settlements, coverage)
    settlements.sort(key=lambda each: (not each.is_whole, -(each.population or 0), each.name, each.id))
    return ExtractSurvey(coverage.ground.bounds, tuple(settlements), coverage, tuple(boundaries))


def as_settlement(boundary: Feature, coverage: Coverage) -> Settlement:
    """Let a district stand for a settlement. The boundary must have a shape."""
    return judged(_settlement([replace(boundary, tags=boundary.tags | {"place": "district"})]), coverage)


def _districts_with_figures(
    boundaries: Sequence[Feature], settlements: Sequence[Settlement], coverage: Coverage
) -> list[Settlement]:
    """Find the smallest whole districts that have a population and hold no settlement, as in a cut of a large city."""
    found: list[Settlement] = []
    for boundary in (each for each in boundaries if head_count(each.tags.get("population"))):
        lon, lat = ([getattr(each, axis) for each in (*settlements, *found)] for axis in ("lon", "lat"))
        district = as_settlement(boundary, coverage)
        if district.is_whole and not shapely.contains_xy(boundary.shape, lon, lat).any():
            found.append(district)
    return found


def _settlements(places: Sequence[Feature]) -> list[Settlement]:
    """A settlement is usually mapped twice: as a point, and as an outline of the same name."""
    namesakes: dict[str, list[Feature]] = defaultdict(list)
    for place in places:
        namesakes[plain_name(name_of(place.tags) or "")].append(place)
    groups: list[list[Feature]] = []
    for same in namesakes.values():
        own = [[place] for place in same if place.is_point]
        for outline in sorted((place for place in same if not place.is_point), key=lambda place: not place.is_area):
            if group := _group_of(outline, own):
                group.append(outline)
            elif outline.shape is not None:
                own.append([outline])
        groups += own
    return [_settlement(group) for group in groups]


def _group_of(outline: Feature, groups: list[list[Feature]]) -> list[Feature] | None:
    if not outline.is_area:
        # What is left of a cut outline may lie far from the point, but a village is not its namesake city.
        groups = [group for group in groups if group[0].tags["place"] == outline.tags["place"]]
        if outline.shape is None:
            return groups[0] if len(groups) == 1 else None
    if not groups:
        return None
    nearest = min(groups, key=lambda group: outline.shape.distance(group[0].shape))
    gap_m = GEOD.geometry_length(shapely.shortest_line(outline.shape, nearest[0].shape))
    return nearest if gap_m <= (_SAME_PLACE_M if outline.is_area else 5 * _REACH_M[outline.tags["place"]]) else None


def _settlement(group: Sequence[Feature]) -> Settlement:
    first, areas = group[0], [each.shape for each in group if each.is_area]
    tags = {key: value for each in reversed(group) for key, value in each.tags.items()}
    counts = (head_count(each.tags.get("population")) for each in group)
    point, name = first.shape.point_on_surface(), name_of(first.tags) or ""
    return Settlement(
        id=first.osm_id,
        name=name,
        kind=tags["place"],
        population=next((count for count in counts if count is not None), None),
        lon=point.x,
        lat=point.y,
        within=tuple(tags[key] for key in ("addr:district", "addr:region") if key in tags),
        other_names=tuple({tags[key] for key in NAME_KEYS if key in tags} - {name}),
        other_ids=tuple(each.osm_id for each in group[1:]),
        outline=shapely.union_all(areas) if areas else None,
        has_point=first.is_point,
        is_cut=not areas and any(not each.is_whole for each in group),
        region=tags.get("addr:region"),
    )


def _placed(settlement: Settlement, around: Sequence[Feature]) -> Settlement:
    """Name the boundaries round it. A town's namesake boundary serves as its outline if it has no other."""
    names = [name_of(each.tags) or "" for each in around]
    own = [each for each, name in zip(around, names, strict=True) if plain_name(name) == plain_name(settlement.name)]
    if own and settlement.outline is None and not settlement.is_cut:
        population = settlement.population or head_count(own[0].tags.get("population"))
        ids = (*settlement.other_ids, own[0].osm_id)
        settlement = replace(settlement, outline=own[0].shape, population=population, other_ids=ids)
    within = [name for each, name in zip(around, names, strict=True) if 4 <= admin_level(each) <= 8 and each not in own]
    return replace(settlement, within=tuple(dict.fromkeys([*within, *settlement.within])))


def judged(settlement: Settlement, coverage: Coverage) -> Settlement:
    """Say whether the settlement lies wholly on the covered ground."""
    if settlement.outline is not None:
        is_whole = coverage.holds(settlement.outline)
    elif settlement.is_cut:
        is_whole = False
    elif settlement.is_urban:
        is_whole = coverage.holds(Frame(settlement.lon, settlement.lat).circle(settlement.reach_m / 2))
    else:
        spot = (settlement.lon, settlement.lat) * 2
        is_whole = coverage.ground.intersects(
            shapely.box(*widened(spot, 1 if coverage.is_stated else settlement.reach_m))
        )
    return replace(settlement, is_whole=bool(is_whole))


def plain_name(name: str) -> str:
    """Drop the word for the kind of place, as in "д. Горки"."""
    return _TITLE.sub("", folded(name))
