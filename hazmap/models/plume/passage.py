"""What a cloud does as it passes: its pieces add up to the concentration, the dose and the toxic load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from hazmap.arrays import FloatArray
from hazmap.models.hazards.toxic import History
from hazmap.models.plume.cloud import DISTANCES, FARTHEST_M
from hazmap.models.plume.dose import STAY_INDOORS_S, indoor_history, indoor_seconds
from hazmap.models.plume.field import Field
from hazmap.models.plume.pulse import Pulse

_TINY = 1e-300
_NO_GAS = math.log(_TINY) / 2
_PURE_PPM = 1e6
# The pieces' overlap changes slowly with distance, so it is integrated at only some of them.
_SAMPLED = np.arange(1, len(DISTANCES), 6)
_ROUND_AN_END = np.linspace(-3.6, 3.6, 13)
_WITHIN = np.linspace(0, 1, 9)[1:-1]
_AFTERWARDS = np.linspace(0, 1, 9)[1:] ** 2
_CHARTED_TIMES = 200


@dataclass(frozen=True, eq=False)
class Passage:
    pulses: Sequence[Pulse]
    air_changes_per_h: float

    @cached_property
    def concentration(self) -> Field:
        """The peak, in mg/m³."""
        return self._peak(self._stacked("log_peak_mg_m3"))

    @cached_property
    def ppm(self) -> Field:
        """The peak, as a mole fraction with the droplets counted in."""
        return self._peak(self._stacked("log_peak_ppm"))

    @cached_property
    def dose(self) -> Field:
        """∫C dt outdoors, in mg·min/m³."""
        return self._field(self._stacked("log_peak_mg_m3") + np.log(self._stacked("passage_s") / 60))

    def indoor_dose(self, air_changes_per_h: float) -> Field:
        stay = STAY_INDOORS_S + self._ends_s.max(axis=0) - self._ends_s
        seconds = indoor_seconds(self._stacked("passage_s"), air_changes_per_h, 1, stay)
        return self._field(self._stacked("log_peak_mg_m3") + np.log(seconds / 60))

    def effects(self, x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        """Return the effects. They are unknown (NaN) beyond the end of the cloud's table."""
        radius = np.hypot(x, y)

        def read(field: Field) -> FloatArray:
            logs = field.at(x, y)
            return np.where(radius > FARTHEST_M, np.nan, np.where(logs < _NO_GAS, 0.0, np.exp(logs)))

        arrival = np.interp(radius, DISTANCES, self._stacked("arrival_s").min(axis=0))
        return {
            "concentration_mg_m3": read(self.concentration),
            "concentration_ppm": np.minimum(read(self.ppm), _PURE_PPM),
            "dose_mg_min_m3": read(self.dose),
            "indoor_dose_mg_min_m3": read(self._indoor_dose),
            "arrival_h": arrival * np.maximum(radius / FARTHEST_M, 1) / 3600,
        }

    def loads(self, power: float) -> tuple[Field, Field]:
        """Return ∫Cⁿ dt outdoors and indoors, in ppm and minutes.

        On the axis the pieces are added before the power is taken. Each then carries its share of that load to the
        sides, which is exact for pieces that do not overlap and errs high for those that do.
        """
        peaks = self._stacked("log_peak_ppm")
        highest = peaks.max(axis=0)
        seconds, outdoors = self._histories
        relative = np.exp(peaks - highest)[:, _SAMPLED]

        def load(shapes: FloatArray) -> Field:
            total = np.maximum((shapes * relative).sum(axis=1, keepdims=True), 1e-30)
            minutes = np.trapezoid(shapes * total ** (power - 1), seconds, axis=0) / 60
            return self._field(peaks + (power - 1) * highest + _everywhere(np.log(minutes + _TINY)), power)

        return load(outdoors), load(indoor_history(outdoors, seconds, self.air_changes_per_h))

    def at_moment(self, seconds: float) -> Field:
        """Return the concentration in mg/m³ at a time after the release begins."""
        shapes = np.array([pulse.share_at(DISTANCES, np.array(seconds)) for pulse in self.pulses])
        return self._field(self._stacked("log_peak_mg_m3") + np.log(shapes + _TINY))

    def history(self, x: float, y: float) -> History | None:
        """Return None where the cloud does not come, or is beyond the end of its table."""
        point = np.array([math.hypot(x, y)]), np.array([abs(math.atan2(y, x))])
        rows = []
        for pulse in self.pulses:
            distance, share = pulse.spread.split(*point)
            arrays = (pulse.log_peak_mg_m3 + share, pulse.start_s, pulse.length_s, pulse.blur_s)
            rows.append([distance[0], *(np.interp(distance[0], DISTANCES, values) for values in arrays)])
        distances, peak, start, length, blur = np.transpose(rows)[..., None]
        if point[0][0] > FARTHEST_M or peak.max() < _NO_GAS:
            return None
        last = float((start + length + 2 * blur).max()) + STAY_INDOORS_S
        times = np.concatenate(
            [_times(start, length, blur, np.array([last])).ravel(), np.linspace(0, last, _CHARTED_TIMES)]
        )
        times = np.unique(np.maximum(times, 0))
        shapes = [pulse.share_at(distance, times) for pulse, distance in zip(self.pulses, distances, strict=True)]
        outdoors = (shapes * np.exp(peak)).sum(axis=0)
        return History(times, outdoors, indoor_history(outdoors, times, self.air_changes_per_h), self.air_changes_per_h)

    @cached_property
    def _indoor_dose(self) -> Field:
        return self.indoor_dose(self.air_changes_per_h)

    @cached_property
    def _ends_s(self) -> FloatArray:
        """When each piece has passed, taken as a top hat with its peak and its dose."""
        return self._stacked("start_s") + (self._stacked("length_s") + self._stacked("passage_s")) / 2

    @cached_property
    def _histories(self) -> tuple[FloatArray, FloatArray]:
        """Times and each piece's share of its own peak, by time, piece and sampled distance."""
        timing = [self._stacked(name)[:, _SAMPLED] for name in ("start_s", "length_s", "blur_s")]
        seconds = _times(timing[0], timing[1], timing[2], self._ends_s.max(axis=0)[_SAMPLED] + STAY_INDOORS_S)[:, None]
        return seconds, _shapes(seconds, *timing)

    def _peak(self, own: FloatArray) -> Field:
        """Take the moment at which the axis has most. To the side of a narrow piece, a wider one may give more."""
        if len(self.pulses) == 1:
            return self._field(own)
        _, shapes = self._histories
        worst = (shapes * np.exp(own - own.max(axis=0))[:, _SAMPLED]).sum(axis=1).argmax(axis=0)
        shares = _everywhere(np.take_along_axis(shapes, worst[None, None], axis=0)[0])
        return Field(own + np.log(shares + _TINY), self._field(own).spreads, floors=own)

    def _field(self, terms: FloatArray, power: float = 1.0) -> Field:
        return Field(terms, [pulse.spread for pulse in self.pulses], power)

    def _stacked(self, name: str) -> FloatArray:
        return np.array([getattr(pulse, name) for pulse in self.pulses])


def _shapes(seconds: FloatArray, start: FloatArray, length: FloatArray, blur: FloatArray) -> FloatArray:
    """Return a blurred top hat's share of its peak."""
    half, away = length / blur / 2, np.abs(seconds - start - length / 2) / blur
    return np.asarray((ndtr(half - away) - ndtr(-half - away)) / (ndtr(half) - ndtr(-half)))


def _times(start: FloatArray, length: FloatArray, blur: FloatArray, last: FloatArray) -> FloatArray:
    """Return rising times, for each distance, that follow the ends of every piece and then the emptying of a room."""
    ends = [edge + np.multiply.outer(_ROUND_AN_END, blur) for edge in (start, start + length)]
    passed = (start + length).max(axis=0)
    during = np.concatenate([*ends, start + np.multiply.outer(_WITHIN, length)]).reshape(-1, len(last))
    return np.sort(np.vstack([during, passed + np.multiply.outer(_AFTERWARDS, last - passed)]), axis=0)


def _everywhere(sampled: FloatArray) -> FloatArray:
    return np.array([np.interp(np.arange(len(DISTANCES)), _SAMPLED, row) for row in sampled])
