"""The classes in which population is coloured, the same on the static map and on tiles."""

from dataclasses import dataclass

import numpy as np
from typing_extensions import TypedDict

from hazmap.arrays import FloatArray, IntArray
from hazmap.export.web_map import colours
from hazmap.exposure.vector_people import VectorPeople
from hazmap.text.phrases import Phrases

_LARGEST_HOUSE_M2 = 20_000


class Legend(TypedDict):
    title: str
    colours: list[str]
    breaks: list[str]
    """The values between the colours, ready to print."""


@dataclass(frozen=True)
class Scale:
    title: str
    breaks: tuple[float, ...]

    def classes(self, values: FloatArray) -> IntArray:
        """Number the classes from 1. Class 0 means no people, or an unknown number."""
        return np.where(values > 0, np.searchsorted(self.breaks, values, side="right") + 1, 0)

    def legend(self, say: Phrases) -> Legend:
        breaks = [say.people(value) for value in self.breaks]
        return Legend(title=say(self.title), colours=list(colours.POPULATION), breaks=breaks)


DENSITY = Scale("map.per_km2", colours.DENSITY_BREAKS)
HEAD_COUNT = Scale("map.per_feature", colours.HEAD_COUNT_BREAKS)
SHAPE_COLOURS = (colours.UNINHABITED, *colours.POPULATION)


def classify_parts(layer: VectorPeople, shown: IntArray | slice = slice(None)) -> tuple[Scale, IntArray]:
    """Class houses by their head count, and larger units by their density."""
    people, areas = layer.people[shown], layer.areas[shown]
    if np.median(areas) > _LARGEST_HOUSE_M2:
        return DENSITY, DENSITY.classes(people / np.maximum(areas, 1) * 1e6)
    return HEAD_COUNT, HEAD_COUNT.classes(people)
