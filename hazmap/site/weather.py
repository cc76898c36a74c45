"""The `weather` and `climate` parts of a site file."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    field_validator,
    model_validator,
)

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import KEYWORD, NonNegative, Number, Percent, Preset, Share, Spec, read_keyword
from hazmap.text.catalogue import say
from hazmap.weather import (
    PLANNING_WEATHERS,
    Pasquill,
    Planning,
    Sky,
    Stability,
    TimeOfDay,
    Weather,
    WeatherBasis,
    stability_from_sky,
)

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

    starter: ClassVar = {
        "planning": "rd52",
        "wind_speed_m_s": 1,
        "wind_from_deg": 270,
        "air_temp_c": 20,
        "stability": "inversion",
    }

    planning: Annotated[Planning, KEYWORD] | None = None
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

    @classmethod
    def presets(cls) -> dict[str, dict[str, Preset]]:
        cleared = dict.fromkeys(("sky", "snow", "pasquill", "obukhov_m"))
        return {
            "planning": {
                name: Preset(
                    {"wind_speed_m_s": each.wind_speed_m_s, "stability": each.stability, **cleared},
                    {"air_temp_c": each.air_temp_c},
                )
                for name, each in PLANNING_WEATHERS.items()
            }
        }

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        """`planning` may supply the wind's speed and the temperature, so a file need not have them."""
        schema = handler(core_schema)
        handler.resolve_ref_schema(schema)["required"] = ["wind_from_deg"]
        return schema

    @model_validator(mode="wrap")
    @classmethod
    def _supply_planning_weather(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        name = read_keyword(data.get("planning")) if isinstance(data, Mapping) else None
        if not isinstance(name, str) or name not in PLANNING_WEATHERS:
            return handler(data)
        keys = ("wind_speed_m_s", "air_temp_c", *(("stability",) if data.get("sky") is None else ()))
        supplied = {key: getattr(PLANNING_WEATHERS[name], key) for key in keys if data.get(key) is None}
        weather = handler({**data, **supplied})
        # A site that is written back must hold only what was typed, or its `planning` could not be changed alone.
        weather.model_fields_set.difference_update(supplied)
        return weather

    @model_validator(mode="after")
    def _stability_is_known(self) -> Self:
        if self.require_one("stability", "sky") == "sky" or self.snow is not None:
            self.require_together("time_of_day", "sky", "snow")
        if self.obukhov_m is not None and abs(self.obukhov_m) < 1:
            raise refuse("obukhov_near_zero", "obukhov_m")
        if self.planning and (key := self._departure_from(self.planning)):
            planned = PLANNING_WEATHERS[self.planning]
            figures = {"wind": planned.wind_speed_m_s, "stability": say(f"stability.{planned.stability}")}
            raise refuse("against_planning", key, key=key, name=self.planning, **figures)
        return self

    def _departure_from(self, name: Planning) -> str | None:
        """Return the key that makes this another weather than the named one. Any temperature and direction will do."""
        planned = PLANNING_WEATHERS[name]
        departs = {
            "wind_speed_m_s": self.wind_speed_m_s != planned.wind_speed_m_s,
            "sky" if self.sky else "stability": self.air.stability != planned.stability,
            "pasquill": self.pasquill not in (None, *planned.pasquill),
            "obukhov_m": self.obukhov_m is not None,
        }
        return next((key for key, differs in departs.items() if differs), None)

    @property
    def basis(self) -> WeatherBasis:
        """The planning weather that it is, whether it was named or typed out; or else the user's own."""
        return self.planning or next((name for name in PLANNING_WEATHERS if not self._departure_from(name)), "own")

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
