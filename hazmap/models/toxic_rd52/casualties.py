"""Casualties in the zone of actual contamination, by the table of civil-defence practice."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet

FATAL_SHARE, SEVERE_SHARE, LIGHT_SHARE = 0.35, 0.40, 0.25
"""Of those who are harmed."""

_MASKS_PCT = (0, 20, 30, 40, 50, 60, 70, 80, 90, 100)
# With no masks the sources give 90 to 100 %; the upper figure is used.
_HARMED_OUTDOORS_PCT = (100, 75, 65, 58, 50, 40, 35, 25, 18, 10)
_HARMED_INDOORS_PCT = (50, 40, 35, 30, 27, 22, 18, 14, 9, 4)


def harmed_share(gas_masks_pct: float, indoors_pct: float) -> float:
    """Return the share of the people in the actual zone who are harmed, by civil-defence practice.

    >>> harmed_share(0, 0), harmed_share(50, 100)
    (1.0, 0.27)
    """
    outdoors, indoors = (
        np.interp(gas_masks_pct, _MASKS_PCT, row) for row in (_HARMED_OUTDOORS_PCT, _HARMED_INDOORS_PCT)
    )
    return float(outdoors + (indoors - outdoors) * indoors_pct / 100) / 100


@dataclass(frozen=True)
class CivilDefenceTable:
    gas_masks_pct: float
    indoors_pct: float
    """Of those whom no population layer puts indoors."""

    @property
    def injuries_per_death(self) -> Mapping[str, float]:
        return {"severe": SEVERE_SHARE / FATAL_SHARE, "light": LIGHT_SHARE / FATAL_SHARE}

    def shares(self, gas_masks_pct: FloatArray) -> FloatArray:
        harmed = [[harmed_share(masks, indoors) for masks in gas_masks_pct] for indoors in (self.indoors_pct, 100)]
        return np.multiply.outer([FATAL_SHARE, SEVERE_SHARE, LIGHT_SHARE], harmed)

    def lethalities(self, sheet: Worksheet) -> tuple[float, float]:
        """Return the chance of death outdoors and indoors, and record the share of each severity."""
        outdoors, indoors = self.shares(np.array([self.gas_masks_pct]))[:, :, 0].T.tolist()
        for name, share in zip(("light", "severe", "fatal"), reversed(outdoors), strict=True):
            sheet.record(f"{name}_share", f"P({name})", share, "", say("clause.civil_defence"))
        return outdoors[0], indoors[0]
