"""Times, counts, winds and places, as a duty officer reads them."""

import math
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from hazmap.geo.frame import LonLat
from hazmap.study.incident.doubts import situation_notices
from hazmap.study.incident.situation import Situation
from hazmap.study.incident.winds import Wind
from hazmap.study.summary.advice import compass_word
from hazmap.study.summary.layout import PeopleBasis
from hazmap.study.summary.warnings import people_basis
from hazmap.substances.gas_laws import AIR_MOLAR_MASS
from hazmap.substances.table import Entry, entry_named
from hazmap.text.notices import Notice
from hazmap.text.phrases import Phrases
from hazmap.town.search.nearby import describe_place

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_CALM_M_S = 0.5


@dataclass(frozen=True, eq=False)
class Phrasing:
    situation: Situation
    say: Phrases

    @cached_property
    def notices(self) -> list[Notice]:
        return situation_notices(self.situation)

    @cached_property
    def basis(self) -> PeopleBasis:
        return people_basis(self.notices)

    def is_assumed(self, key: str) -> bool:
        incident = self.situation.site.incident
        return bool(incident and key in incident.assumed)

    def marked(self, text: str, *keys: str) -> str:
        """Mark a text that rests on any assumed input."""
        return self.say("situation.marked", text=text) if any(map(self.is_assumed, keys)) else text

    def people(self, count: float | None, is_partial: bool = False) -> str:
        """Write a count from the population layers. Where they cover only a part of the ground, it is a lower bound."""
        text = self.say.people(count)
        if count is None:
            return text
        if count == 0 and self.basis["is_estimate"] and not is_partial:
            # A works or a market has no residents, but is far from empty.
            return self.say("situation.no_residents")
        text = f"≈\u00a0{text}" if self.basis["is_estimate"] else text
        return self.say("situation.at_least", people=text) if is_partial else text

    @property
    def all_people(self) -> str:
        count, shortfall = self.situation.head_count
        return self.people(count, shortfall is not None)

    def distance_up(self, metres: float) -> str:
        """Round up, as for a distance that must be cleared."""
        step = 50 if metres < 1000 else 100 if metres < 10_000 else 1000
        return self.say.distance(float(math.ceil(metres / step - 1e-3) * step))

    @property
    def poisons(self) -> list[Entry]:
        return list(filter(None, map(entry_named, self.situation.accident.scenario.toxic_substances)))

    @property
    def gas_is_heavy(self) -> bool:
        """Whether it is known to be heavier than air, so that upper floors are safer."""
        masses = [each.figures.get("molar_mass_g_mol", (0,))[0] for each in self.poisons]
        return min(masses, default=0) > AIR_MOLAR_MASS

    def clock(self, hours: float) -> str:
        """Round down, so that nobody is promised more time than they have."""
        if (incident := self.situation.site.incident) is None:
            return f"+{self.say('unit.minutes', value=math.floor(hours * 60 + 1e-6))}"
        return f"{incident.released + timedelta(hours=hours, milliseconds=1):%H:%M}"

    def moment(self, hours: float) -> str | None:
        """Write a time in full, in the zone of the release."""
        if (incident := self.situation.site.incident) is None:
            return None
        moment = incident.released + timedelta(hours=hours, milliseconds=1)
        offset = f"{moment:%z}"
        return f"{moment:%H:%M %d.%m.%Y} (UTC{offset[:3]}:{offset[3:5]})"

    def direction(self, wind: Wind) -> float | None:
        is_unknown = wind is self.situation.winds[0] and self.is_assumed("wind_direction")
        return None if is_unknown else wind.weather.wind_from_deg

    def has_direction(self, wind: Wind) -> bool:
        return self.direction(wind) is not None and wind.weather.wind_speed_m_s > _CALM_M_S

    def wind_from(self, wind: Wind) -> str:
        if not self.has_direction(wind):
            return self.say("situation.no_direction" if self.direction(wind) is None else "situation.calm")
        bearing = wind.weather.wind_from_deg
        point = self.say(f"situation.from.{_POINTS[round(bearing / 45) % 8]}")
        return self.say("situation.wind_from", point=point, bearing=round(bearing))

    def wind_speed(self, wind: Wind) -> str:
        return self.say("situation.speed", speed=float(wind.weather.wind_speed_m_s))

    def wind(self, wind: Wind) -> str:
        speed = self.wind_speed(wind)
        return f"{self.wind_from(wind)}, {self.marked(speed, 'wind_speed') if wind.start_h == 0 else speed}"

    def towards(self, bearing_deg: float) -> str:
        return compass_word(bearing_deg, self.say)

    def coordinates(self, point: LonLat) -> str:
        """Latitude first and with points, as navigators and maps take them."""
        return f"{point[1]:.5f}, {point[0]:.5f}"

    def near(self, point: LonLat) -> str | None:
        """Name a point by the town's nearest address."""
        town = self.situation.around.town
        found = describe_place(town, *point) if town else None
        return found.text(self.say.lang) if found else None
