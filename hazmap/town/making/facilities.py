"""Schools, kindergartens, hospitals, care homes and shelters, each listed once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from hazmap.text.catalogue import say
from hazmap.text.language import Language
from hazmap.town.format import FACILITY_LAYERS
from hazmap.town.making.osm.features import Feature, Tags
from hazmap.town.making.tables import Plane, shapes_of, table_of
from hazmap.town.making.tags import address_of, folded, head_count, name_of

FACILITY_KEYS = ("amenity", "healthcare", "social_facility", "emergency", "military")
FACILITY_DETAILS = (
    "shelter_type", "bunker_type", "social_facility:for", "emergency:social_facility", "phone", "contact:phone",
    "capacity", "capacity:persons", "beds",
)  # fmt: skip
_BY_AMENITY = {
    **dict.fromkeys(("school", "college", "university"), "schools"),
    **dict.fromkeys(("kindergarten", "childcare"), "kindergartens"),
    **dict.fromkeys(("nursing_home", "retirement_home", "orphanage"), "care_homes"),
    "hospital": "hospitals",
}
_BY_BUILDING = {"school": "schools", "kindergarten": "kindergartens", "hospital": "hospitals"}
_RESIDENTIAL_CARE = ("nursing_home", "group_home", "assisted_living", "hospice", "orphanage")
_CIVIL_DEFENCE = ("bomb_shelter", "civil_defense", "civil_defence", "emergency_shelter", "evacuation_centre")
_CARE_HOME_NAME = re.compile(r"интернат\b|престарел|детский дом|дом реб[её]нка|дом ветеранов|хоспис", re.IGNORECASE)
_MISTAGGED_NAME = re.compile(r"авто-?школ|driving school|ветеринарн|ветклиник|ветлечебниц|veterinary", re.IGNORECASE)
_SAME_PLACE_M, _NEARBY_M = 150.0, 100.0


def facility_layer(tags: Tags) -> str | None:
    amenity, care, name = tags.get("amenity"), tags.get("social_facility"), tags.get("name", "")
    if "yes" in (tags.get("abandoned"), tags.get("disused"), tags.get("ruins")):
        return None
    is_named_care = amenity == "social_facility" and not care and _CARE_HOME_NAME.search(name)
    if amenity in _BY_AMENITY:
        is_mistagged = amenity in ("school", "hospital") and _MISTAGGED_NAME.search(name)
        layer = None if is_mistagged else _BY_AMENITY[amenity]
    elif tags.get("healthcare") == "hospital":
        layer = "hospitals"
    elif care in _RESIDENTIAL_CARE or tags.get("healthcare") == "hospice" or is_named_care:
        layer = "care_homes"
    elif _is_shelter(tags):
        layer = "shelters"
    else:
        # `building=school` says what it was built as. It counts unless another use is tagged.
        has_other_use = amenity or "shop" in tags or "office" in tags or _MISTAGGED_NAME.search(name)
        layer = None if has_other_use else _BY_BUILDING.get(tags.get("building", ""))
    return layer


def _is_shelter(tags: Tags) -> bool:
    """`amenity=shelter` alone is a bus stop or a picnic roof."""
    for_evacuees = tags.get("social_facility") == "shelter" and "displaced" in tags.get("social_facility:for", "")
    is_built_for_it = tags.get("shelter_type") in _CIVIL_DEFENCE or tags.get("bunker_type") in _CIVIL_DEFENCE
    is_named_for_it = tags.get("emergency") in ("shelter", *_CIVIL_DEFENCE)
    return for_evacuees or is_built_for_it or is_named_for_it or tags.get("emergency:social_facility") == "shelter"


def facility_layers(
    features: Sequence[Feature], addressed: gpd.GeoDataFrame, plane: Plane, lang: Language
) -> dict[str, gpd.GeoDataFrame]:
    """`addressed` has the buildings and points that have a street and a house number."""
    found: dict[str, list[Feature]] = {layer: [] for layer in (*FACILITY_LAYERS, "shelters")}
    for each in features:
        if (layer := facility_layer(each.tags)) and (each.is_area or each.is_point):
            found[layer].append(each)
    addresses = shapely.STRtree(addressed.geometry.values)
    layers = {}
    for layer, mapped in found.items():
        rows = []
        for each in _each_once(mapped, plane, layer):
            row = _row(each)
            near = None if row["house_number"] else _nearest(each.shape, addresses, plane)
            if near is not None and near[1]:
                row |= addressed.iloc[near[0]][["street", "house_number"]].to_dict()
            if row["name"] and not any(map(str.isalpha, row["name"])):
                row["name"] = f"{say(f'unnamed_facility.{layer}').text(lang)} {row['name']}"
            row["name"] = row["name"] or _made_up_name(each, layer, row, near and addressed.iloc[near[0]], lang)
            rows.append(row)
        layers[layer] = table_of(rows)
    return layers


def _row(facility: Feature) -> dict[str, Any]:
    tags = facility.tags
    places = head_count(tags.get("capacity:persons") or tags.get("capacity") or tags.get("beds")) or None
    phone = tags.get("phone") or tags.get("contact:phone")
    named = {"osm_id": facility.osm_id, "name": name_of(tags), **address_of(tags)}
    return {**named, "phone": phone, "people": places, "capacity": places, "geometry": facility.shape}


def _nearest(shape: shapely.Geometry, addresses: shapely.STRtree, plane: Plane) -> tuple[int, bool] | None:
    """Return the nearest address, and whether it is the facility's own."""
    if len(touching := addresses.query(shape, predicate="intersects")):
        others = addresses.geometries[touching]
        own = touching[shapely.intersects(shapely.point_on_surface(others), shape) | shapely.covers(others, shape)]
        if len(own):
            return int(own[shapely.area(addresses.geometries[own]).argmax()]), True
    if (nearest := addresses.nearest(shape)) is None:
        return None
    is_near = plane.metres(shape).distance(plane.metres(addresses.geometries[nearest])) <= _NEARBY_M
    return (int(nearest), False) if is_near else None


def _made_up_name(facility: Feature, layer: str, row: dict[str, Any], near: pd.Series | None, lang: Language) -> str:
    is_college = facility.tags.get("amenity") in ("college", "university")
    kind = say(f"unnamed_facility.{'colleges' if is_college else layer}")
    if row["house_number"]:
        address = ", ".join(filter(None, [row["street"], row["house_number"]]))
        return say("unnamed_facility.at", kind=kind, place=address).text(lang)
    if near is not None:
        return say("unnamed_facility.near", kind=kind, place=f"{near['street']}, {near['house_number']}").text(lang)
    point = facility.shape.point_on_surface()
    return say("unnamed_facility.at", kind=kind, place=f"{point.y:.4f} {point.x:.4f}").text(lang)


def _each_once(mapped: Sequence[Feature], plane: Plane, layer: str) -> list[Feature]:
    """One school is often mapped as its grounds, its buildings and a point. The largest takes the tags of the rest."""
    largest_first = sorted(mapped, key=lambda each: -each.shape.area)
    shapes = plane.metres(shapes_of(largest_first))
    tree, kept = shapely.STRtree(shapes), dict[int, Feature]()
    for index, each in enumerate(largest_first):
        near = [at for at in tree.query(shapes[index], "dwithin", _SAME_PLACE_M).tolist() if at in kept]
        for at in sorted(near, key=lambda at: shapes[at].distance(shapes[index])):
            if _is_same(kept[at], each, shapes[at].intersects(shapes[index].point_on_surface()), layer):
                kept[at] = replace(kept[at], tags=each.tags | kept[at].tags)
                break
        else:
            kept[index] = each
    return list(kept.values())


def _is_same(larger: Feature, smaller: Feature, is_inside: bool, layer: str) -> bool:
    one, other = (folded(name_of(each.tags) or "") for each in (larger, smaller))
    if not is_inside:
        return bool(one) and one == other
    # A hospital's wards and a school's blocks have names of their own, but two schools may share their grounds.
    is_a_block = layer == "hospitals" or not any(key in smaller.tags for key in FACILITY_KEYS)
    numbers = re.findall(r"\d+", one)
    is_spelled_otherwise = bool(numbers) and numbers == re.findall(r"\d+", other)
    return not one or not other or one == other or is_a_block or is_spelled_otherwise
