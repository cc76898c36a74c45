"""The sides of a cloud, in words."""

from hazmap.site.weather import COMPASS
from hazmap.text.phrases import Phrases


def compass_word(bearing_deg: float, say: Phrases) -> str:
    """Name the nearest of the compass's eight points.

    >>> compass_word(350, Phrases("en")), compass_word(-45, Phrases("ru"))
    ('north', 'северо-запад')
    """
    return say(f"advice.compass.{COMPASS[::2][round(bearing_deg / 45) % 8]}")


def side_title(bearing_deg: float, is_round: bool, say: Phrases) -> str:
    """Name the side of the cloud's axis, or of the source of a round zone, that lies on a bearing."""
    return say("advice.side_of_source" if is_round else "advice.side_of_axis", point=compass_word(bearing_deg, say))
