"""The one table of the street map's look, which the editor, `map.html` and the report all follow.

Thresholds are in metres of ground to a pixel, so that a town looks the same at any latitude, and on paper.
At 55° N, zoom 13 is about 11 m to a pixel, and each further zoom halves that.
"""

from typing import Literal, NamedTuple

ALWAYS = 1e9
_ON_THE_SPOT = ((0, 0),)
_ON_OR_NEAR = ((0, 0), (0, -2), (0, 2))
_BESIDE = ((0, -1), (0, 1), (1, 0), (-1, 0))


class Coat(NamedTuple):
    """One pass over a group of shapes. It fills them, or strokes them if it has a width."""

    group: str
    colour: str
    up_to_m_px: float = ALWAYS
    width_px: float = 0
    width_m: float = 0
    """Added to `width_px`, so that a road widens as the scale grows."""
    dashes_px: tuple[float, ...] = ()
    from_m_px: float = 0

    def is_drawn(self, m_px: float) -> bool:
        return self.from_m_px < m_px <= self.up_to_m_px


class Lettering(NamedTuple):
    """How a group of names is written: along lines, on points, or beside a symbol."""

    group: str
    colour: str
    size_px: float
    up_to_m_px: float
    face: Literal["normal", "bold", "italic"] = "normal"
    apart_px: float = 280
    """The least distance at which the same name is written again."""
    room_px: float = 0
    """An area that looks narrower than this is not named."""
    symbol: Literal["cross", "flag"] | None = None
    from_m_px: float = 0
    aside_px: float = 0
    """How far to the right of its line a name is written."""
    sides: tuple[tuple[int, int], ...] = _ON_OR_NEAR
    """Where the name of a point may stand, to the right and upwards, in halves of its own size."""

    def is_drawn(self, m_px: float) -> bool:
        return self.from_m_px < m_px <= self.up_to_m_px


# From the bottom up. All casings lie under all carriageways, so that roads flow into each other at junctions.
COATS = (
    Coat("residential", "#efede7"),
    Coat("industrial", "#e9e5ea"),
    Coat("green", "#e0ead6"),
    Coat("cemetery", "#d8e2d4"),
    Coat("facility_grounds", "#f3efdc", 12),
    Coat("streams", "#b3d7e6", 25, 0.7, 1.5),
    Coat("rivers", "#b3d7e6", ALWAYS, 1.3, 8),
    Coat("water", "#b3d7e6"),
    Coat("buildings", "#b5afa4", 8, 0.9, from_m_px=3),
    Coat("buildings", "#d9d4cb", 24),
    Coat("footways", "#cfc9bd", 1.8, 0.8, 0, (3, 2)),
    Coat("driveways", "#dcd8cf", 6, 0.7, 0, from_m_px=2.4),
    Coat("driveways", "#cfcac0", 2.4, 1.4, 3),
    Coat("streets", "#cbc7be", 45, 0.7, 0, from_m_px=9),
    Coat("streets", "#b3aea3", 9, 2.0, 6),
    Coat("main_streets", "#aaa18a", 25, 2.9, 8),
    Coat("main_streets", "#bdb6a3", 160, 1.1, 0, from_m_px=25),
    Coat("highways", "#ab9468", ALWAYS, 3.2, 10),
    Coat("driveways", "#ffffff", 2.4, 0.2, 3),
    Coat("streets", "#ffffff", 9, 0.6, 6),
    Coat("main_streets", "#fffdf0", 25, 1.4, 8),
    Coat("highways", "#fbefcf", ALWAYS, 1.6, 10),
    Coat("tramways", "#a3a3a8", 4, 0.7),
    Coat("railways", "#85868c", ALWAYS, 1.0, from_m_px=3),
    Coat("railways", "#96979d", 3, 1.7, 0.8),
    Coat("railways", "#ffffff", 3, 0.5, 0.8, (8, 8)),
)
# Drawn over the zones, so that the houses within one can be told apart under its hatching.
BUILDING_EDGE = Coat("buildings", "#4b505880", 3, 0.6)

# Names choose their places in this order.
LETTERINGS = (
    Lettering("towns", "#2f343b", 15, ALWAYS, "bold", 600, from_m_px=7),
    Lettering("villages", "#40464e", 12, 130, "bold", 400, from_m_px=3.5),
    Lettering("coverage_edge", "#5d6470", 11, ALWAYS, "italic", 650, aside_px=9),
    Lettering("main_streets", "#3c4148", 11.5, 14),
    Lettering("rivers", "#3f7396", 12, 70, "italic", 420),
    Lettering("water", "#3f7396", 11.5, ALWAYS, "italic", room_px=22),
    Lettering("streets", "#4a5058", 11, 7),
    Lettering("hospitals", "#a33b46", 10.5, 3, apart_px=120, symbol="cross", sides=_BESIDE),
    Lettering("schools", "#77622a", 10.5, 3, apart_px=120, symbol="flag", sides=_BESIDE),
    Lettering("streams", "#3f7396", 10.5, 6, "italic", 420),
    Lettering("works", "#74657c", 10.5, 14, "italic", room_px=55),
    Lettering("parks", "#55774a", 10.5, 14, "italic", room_px=70),
    Lettering("house_numbers", "#48443d", 10, 1.5, apart_px=25, room_px=11, sides=_ON_THE_SPOT),
)

# Outlines in a square from -1 to 1, with y upwards.
SYMBOLS = {
    "cross": (
        *((-0.3, 1), (0.3, 1), (0.3, 0.3), (1, 0.3), (1, -0.3), (0.3, -0.3)),
        *((0.3, -1), (-0.3, -1), (-0.3, -0.3), (-1, -0.3), (-1, 0.3), (-0.3, 0.3)),
    ),
    "flag": ((-0.7, -1), (-0.7, 1), (1, 0.4), (-0.35, -0.1), (-0.35, -1)),
}
SYMBOL_RADIUS_PX = 5

# Ground beyond the town's coverage is veiled and hatched, so that it is not taken for empty ground.
# Its hatching is level, since that of the zones slants.
UNCOVERED = {"veil": "#dcdee270", "hatch": "#c9ccd2", "edge": "#858c98"}

STRAIGHT_PX = 3.5
"""A name is written where its line strays no farther than this from a straight one."""
LINE_LETTERS = 20
"""The name of a place is wrapped at about this length."""
