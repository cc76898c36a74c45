"""The `weather` and `climate` parts of a site file."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import KEYWORD, NonNegative, Number, Percent, Share, Spec, read_keyword
from hazmap.weather import Pasquill, Sky, Stability, TimeOfDay, Weather, stability_from_sky

COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_RUSSIAN_POINTS = str.maketrans("СЮВЗ", "NSEW")
_RUSSIAN_STABILITY = {"инверсия": "inversion", "изотермия": "isothermy", "конвекция": "convection"}


def _read_stability(value: object) -> object:
    word = read_keyword(value)
    return _RUSSIAN_STABILITY.get(word, word) if isinstance(word, str) else word


WindSpeed = Annotated[Number, Field(ge=0, le=60)]
AirTemperature = Annotated[Number, Field(ge=-90, le=60)]
TypedStability = Annotated[Stability, BeforeValidator(_read_stability)]
TypedPasquill = Annotated[Pasquill, BeforeValidator(lambda value: value.upper() if isinstance(value, str) else value)]
DISPERSION_KEYS = ("pasquill", "roughness_m", "obukhov_m", "humidity_pct", "pressure_kpa", "mixing_height_m")


class SiteWeather(Spec):
    """The weather that zones are drawn for."""

    starter: ClassVar = {"wind_speed_m_s": 1, "wind_from_deg": 270, "air_temp_c": 20, "stability": "inversion"}

    wind_speed_m_s: WindSpeed
    wind_from_deg: Number = Field(ge=0, le=360)
    air_temp_c: AirTemperature
    stability: TypedStability | None = None
    time_of_day: Annotated[TimeOfDay, KEYWORD] | None = None
    sky: Annotated[Sky, KEYWORD] | None = None
    snow: bool | None = None
    pasquill: TypedPasquill | None = None
    roughness_m: Number | None = Field(None, ge=1e-5, le=5)
    obukhov_m: Number | None = None
    humidity_pct: Percent | None = None
    pressure_kpa: Number | None = Field(None, ge=50, le=110)
    mixing_height_m: Number | None = Field(None, ge=20, le=5000)

    @model_validator(mode="after")
    def _stability_is_known(self) -> Self:
        if self.require_one("stability", "sky") == "sky" or self.snow is not None:
            self.require_together("time_of_day", "sky", "snow")
        if self.obukhov_m is not None and abs(self.obukhov_m) < 1:
            raise refuse("obukhov_near_zero", "obukhov_m")
        return self

    @property
    def downwind_deg(self) -> float:
        return (self.wind_from_deg + 180) % 360

    @property
    def day_share(self) -> float:
        """How much the people present by day count, against those by night. Morning is day, and evening night."""
        return 0.5 if self.time_of_day is None else float(self.time_of_day in ("morning", "day"))

    @property
    def air(self) -> Weather:
        stability = self.stability
        if stability is None:
            assert self.time_of_day
            assert self.sky
            stability = stability_from_sky(self.wind_speed_m_s, self.time_of_day, self.sky, bool(self.snow))
        details = {key: getattr(self, key) for key in DISPERSION_KEYS}
        return Weather(self.wind_speed_m_s, self.air_temp_c, stability, **details)


class ClimateClass(Spec):
    """One kind of weather, and its share of the time when the air is not calm."""

    wind_speed_m_s: WindSpeed
    stability: TypedStability
    air_temp_c: AirTemperature | None = None
    pasquill: TypedPasquill | None = None
    period: Annotated[Literal["day", "night"], KEYWORD] | None = None
    share: NonNegative


class SiteClimate(Spec):
    """The weather that risk is summed over."""

    starter: ClassVar = {"rose": None, "archive": None}

    rose: dict[str, NonNegative] | None = None
    classes: tuple[ClimateClass, ...] | None = Field(None, min_length=1, max_length=500)
    day_share: Share | None = None
    archive: str | None = Field(None, min_length=1, max_length=1000)
    utc_offset_h: Number | None = Field(None, ge=-12, le=14)

    @field_validator("rose")
    @classmethod
    def _whole_rose(cls, typed: dict[str, float] | None) -> dict[str, float] | None:
        if typed is None:
            return None
        rose: dict[str, float] = {}
        for key, share in typed.items():
            point = "calm" if key.lower() in ("calm", "штиль") else key.upper().translate(_RUSSIAN_POINTS)
            if point not in (*COMPASS, "calm"):
                raise refuse("unknown_key", key, key=key, hint=suggest(key, [*COMPASS, "calm"]))
            if point in rose:
                raise refuse("repeated_key", key, key=point)
            rose[point] = share
        points: tuple[str, ...] = COMPASS if set(rose) & set(COMPASS[1::2]) else COMPASS[::2]
        if missing := [point for point in points if point not in rose]:
            raise refuse("rose_incomplete", missing=missing)
        if not any(rose.values()):
            raise refuse("all_shares_zero", key="rose")
        return {point: rose[point] for point in points} | {"calm": rose.get("calm", 0.0)}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.require_one("rose", "archive") == "archive":
            self.forbid(["classes", "day_share"], beside="archive")
        else:
            self.forbid(["utc_offset_h"], beside="rose")
        if self.classes and not any(entry.share for entry in self.classes):
            raise refuse("all_shares_zero", "classes", key="classes")
        return self
