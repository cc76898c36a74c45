"""What a table's headers say: which column holds what, and in which unit."""

import re

from hazmap.inputs.errors import refuse

_RP5 = {"dd": "direction", "ff": "speed", "t": "temperature", "n": "cloud", "c": "cloud", "sss": "snow"}
_SPEED_UNITS = {
    r"km ?(h|hr|hour|per hour)( 1)?|kph|kmph|км ?(ч|час|в час)": 1 / 3.6,
    r"knots?|kts?|kn|уз|узл\w*": 1852 / 3600,
    r"mph|mi h|miles per hour|миль (ч|в час)": 1609.344 / 3600,
    r"ft s|fps": 0.3048,
    r"m ?(s|sec)( 1)?|mps|met(er|re)s per second|м ?(с|c|сек)": 1.0,
}
_SPEED_NAME = r"(wind ?)?(speed|spd|velocity)|скор\w*|ws|wspd|ff"
_PADDING = r"wind|ветра|ветер|mean|average|avg|средн\w*|at|in|of|на|в|высоте|10 ?[mм]?"
_NOT_THE_MEAN = r"gusts?|max\w*|min|minimum|dew\w*|soil|ground|water|apparent|low|mid|high|base|height|type|zone"
_NOT_THE_MEAN += r"|порыв\w*|макс\w*|мин|миним\w*|росы|почвы|воды|нижн\w*|высота|форма|пояс"
# The first that fits is taken.
_ROLES = {
    "isd_wind": r"^wnd$",
    "direction": r"(wind ?)?(direction|dir)|wind (from|deg)|wd|wdir|dd|напр\w*|румб\w*",
    "speed": rf"{_SPEED_NAME}|^(wind|ветер)(?= ({'|'.join(_SPEED_UNITS)})$|$)",
    "temperature": r"temp|temperature|темп\w*|^t( [cfkс])?$",
    "cloud": r"clouds?|cloudcover|cloudiness|облач\w*",
    "snow": r"snow depth|снежного покрова",
    "time": r"time|datetime|timestamp|время|срок|^(utc|gmt)$",
    "date": r"date|дата",
    "year": r"^(year|год)$",
    "month": r"^(month|месяц)$",
    "day": r"^(day|день|число)$",
    "hour": r"^(hour|час)",
    "minute": r"^(minutes?|минут[аы])$",
}


def roles_of(header: list[str]) -> dict[str, list[int]]:
    """Return the columns that could hold each quantity.

    >>> roles_of(["Дата", "Скорость ветра, м/с", "Порывы", "wind_dir"])
    {'date': [0], 'speed': [1], 'direction': [3]}
    """
    symbols = [name.partition("(")[0].strip().casefold() for name in header]
    rp5 = {"dd", "ff"} <= set(symbols)
    roles: dict[str, list[int]] = {}
    for index, name in enumerate(header):
        role = _RP5.get(symbols[index]) if rp5 else None
        if role := role or _role(name):
            roles.setdefault(role, []).append(index)
    if rp5 and not roles.keys() & {"time", "date", "year"}:
        # rp5 names its first column in the language of the page.
        roles["time"] = [0]
    return roles


def speed_factor(name: str) -> float:
    """Return the m/s in one unit of a column. A word that may be another unit is refused.

    >>> speed_factor("Скорость ветра (км/ч)") * 36, speed_factor("wind_speed_10m")
    (10.0, 1.0)
    """
    words, factor = _words(name), 1.0
    for unit, size in _SPEED_UNITS.items():
        if _has(unit, words):
            words, factor = _without(unit, words), size
            break
    if _without(f"{_SPEED_NAME}|{_PADDING}", words).strip():
        raise refuse("archive.speed_unit", column=name)
    return factor


def temperature_scale(name: str) -> tuple[float, float]:
    """Return the reading at 0 °C, and the °C in one degree."""
    words = _words(name)
    if _has(r"f|degf|fahrenheit", words):
        return 32.0, 5 / 9
    return (273.15 if _has(r"k|к|kelvin", words) else 0.0), 1.0


def snow_factor(name: str) -> float:
    """Return the centimetres in one unit of a column.

    >>> [snow_factor(name) for name in ("snow_depth (m)", "Высота снежного покрова, мм", "sss")]
    [100.0, 0.1, 1.0]
    """
    units = {r"cm|см": 1.0, r"mm|мм": 0.1, r"m|м|met(er|re)s": 100.0, r"inch(es)?|in$": 2.54, r"ft|feet": 30.48}
    return next((size for unit, size in units.items() if _has(unit, _words(name))), 1.0)


def full_cloud(name: str) -> float | None:
    """Return the reading of an overcast sky, if the header tells."""
    scales = {r"%|percent|pct": 100.0, r"o[kc]tas?|eighths|окт\w*": 8.0, r"tenths|балл\w*": 10.0}
    return next((full for unit, full in scales.items() if _has(unit, _words(name))), None)


def stated_offset_h(name: str) -> float | None:
    """Return the hours ahead of UTC that a time column's header states.

    >>> stated_offset_h("time_utc"), stated_offset_h("Время (UTC+5:30)"), stated_offset_h("Местное время")
    (0.0, 5.5, None)
    """
    found = re.search(r"(?:utc|gmt|гринвич\w*)\s*(?:([-+−])\s*(\d\d?)(?::?(\d\d))?)?", name.casefold())
    if not found:
        return None
    hours = int(found[2] or 0) + int(found[3] or 0) / 60
    return -hours if found[1] in ("-", "−") else hours


def blows_towards(name: str) -> bool:
    return _has(r"to(?! 36)|towards?|куда", _words(name))


def _role(name: str) -> str | None:
    words = _words(name[:200])
    # rp5's "Local time in …" ends in a station's name, which may be any word.
    if re.match(r"local time|местное время", words):
        return "time"
    if _has(_NOT_THE_MEAN, words):
        return None
    words = re.sub(r"\bdd mm\b|\bmm dd\b", "", words)
    return next((role for role, pattern in _ROLES.items() if _has(pattern, words)), None)


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+|%", spaced.casefold()))


def _has(pattern: str, words: str) -> bool:
    return re.search(rf"(?<!\S)(?:{pattern})(?!\S)", words) is not None


def _without(pattern: str, words: str) -> str:
    return re.sub(rf"(?<!\S)(?:{pattern})(?!\S)", "", words)
