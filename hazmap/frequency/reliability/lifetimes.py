"""What a failure log says with no distribution fitted: its rate, and the share of items still working."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy  # SciPy loads `scipy.stats`, which is slow to import, only when it is first used.

from hazmap.arrays import FloatArray
from hazmap.inputs.files import InputFile
from hazmap.text.notices import Notice


class Estimate(NamedTuple):
    mean: float | None
    """None with no failures: the rate is then unknown, not zero."""
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Each failure lies between a start and an end, which are equal where its time is known."""

    starts: FloatArray
    ends: FloatArray
    counts: FloatArray
    running: FloatArray
    running_counts: FloatArray
    grouped: bool = False

    @property
    def failures(self) -> int:
        return int(self.counts.sum())

    @property
    def total_h(self) -> float:
        """The time worked by all items. A grouped failure stands at the middle of its group."""
        return float((self.starts + self.ends) / 2 @ self.counts + self.running @ self.running_counts)

    def at_risk(self) -> FloatArray:
        """Return how many items enter each failure time or group."""
        stopped = np.append(0, self.running_counts.cumsum())[np.searchsorted(self.running, self.ends)]
        return np.asarray(self.counts[::-1].cumsum()[::-1] + self.running_counts.sum() - stopped)

    def survival(self) -> FloatArray:
        """Return the Kaplan-Meier estimate of the share without failure at each end."""
        if self.grouped:
            # No item is withdrawn before the last group ends, so the estimate is simply (N - n) / N.
            items = self.counts.sum() + self.running_counts.sum()
            return np.asarray((items - self.counts.cumsum()) / items)
        failed = self.ends.repeat(self.counts.astype(int))
        sample = scipy.stats.CensoredData(failed, right=self.running.repeat(self.running_counts.astype(int)))
        return np.asarray(scipy.stats.ecdf(sample).sf.evaluate(self.ends))


@dataclass(frozen=True, eq=False)
class Record:
    failures: int
    total_h: float
    lifetimes: Lifetimes | None = None
    file: InputFile | None = None
    notices: tuple[Notice, ...] = ()

    def rate_per_h(self, confidence_pct: float) -> Estimate:
        """Return r / T and its two-sided interval, χ²(α/2; 2r) / 2T to χ²(1 - α/2; 2r + 2) / 2T (NIST, 8.4.5.1).

        >>> round(Record(0, 1000).rate_per_h(90).upper, 6)  # -ln 0.05 / T
        0.002996
        """
        tail, count = (1 - confidence_pct / 100) / 2, self.failures
        upper = float(scipy.special.gammaincinv(count + 1, 1 - tail)) / self.total_h
        if not count:
            return Estimate(None, 0.0, upper)
        return Estimate(count / self.total_h, float(scipy.special.gammaincinv(count, tail)) / self.total_h, upper)


def failure_chance(rate_per_h: float, hours: float) -> float:
    return -math.expm1(-rate_per_h * hours)
