"""What a search gives."""

from dataclasses import dataclass
from typing import Literal

from hazmap.geo.frame import GEOD, LonLat
from hazmap.text.catalogue import Joined, Message, say

Kind = Literal["address", "street", "facility", "building", "settlement", "coordinates"]
Text = str | Message | Joined


@dataclass(frozen=True)
class Found:
    kind: Kind
    title: Text
    details: tuple[Text, ...]
    """What tells it from its namesakes."""
    lon: float
    lat: float
    bounds: tuple[float, float, float, float] | None = None
    population: int | None = None
    caution: Message | None = None
    """Why it may not be the place that was meant."""
    credit: Text = ""
    has_rivals: bool = False
    """It comes first, but another place fits the text just as well."""

    def distance_m(self, point: LonLat) -> float:
        return float(GEOD.inv(self.lon, self.lat, *point)[2])


def population_text(people: int | None) -> Text:
    return say("search.population", people=float(people)) if people else ""
