"""One set of equations for a cloud from its jet to the passive plume, whether it is steady, short or instant.

The whole release is followed as one slug, in its age. The slug is a box that turbulence blurs: it has a place x,
a depth H, a half-width b by which it also overhangs both ends, and a height. docs/models/cloud.md gives the equations.
"""

import math
import threading
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import brentq

from hazmap.arrays import FloatArray
from hazmap.models.plume.air import KARMAN, Air
from hazmap.models.plume.cloud import FARTHEST_M
from hazmap.models.plume.jet import FRONT_FROUDE, Jet, jet_of
from hazmap.models.plume.mixture import MixtureTable
from hazmap.models.plume.passive import NEAR_GROUND_M, PUFF_WIDTH_SHARE, stack_weight
from hazmap.models.plume.wind import SURFACE_LAYER_M, Wind
from hazmap.release.discharge import GRAVITY
from hazmap.release.source_term import Flow
from hazmap.substances.gas_laws import AIR_MOLAR_MASS

# Van Ulden's plume has its mean height at 0.73 H, moves with the wind at 0.6 of that, and is mixed as at 1.55 of it.
_MEAN_HEIGHT, _WIND_HEIGHT, _MIXING_HEIGHT = 0.73, 0.438, 1.13
# DEGADIS 2.1: the damping of mixing at the top, and the share of a puff's spreading that takes in air.
_DAMPING, _DAMPING_POWER, _EDGE_ENTRAINMENT = 0.1125, 1.04, 0.59
# Briggs's plume widens by 0.6 of its fall. This is the half-side of a square with the area of his circle.
_FALL_ENTRAINMENT = 0.6 * math.sqrt(math.pi) / 2
# σ = k u* t: along the wind by Hanna and Franzese (2000), and across it by Mikkelsen and others (2002, unverified).
_ALONG_WIND_DIFFUSION, _RELATIVE_DIFFUSION = 2.0, 0.73
_DEPTH_PER_SIGMA = math.sqrt(math.pi / 2)
_AGES_PER_DECADE = 14
_TOLERANCE = 3e-4
_ROOT_2, _TWO_OVER_ROOT_PI = math.sqrt(2), 2 / math.sqrt(math.pi)
# LSODA keeps its state in globals, and the server draws in several threads.
_INTEGRATOR = threading.Lock()


class Track(NamedTuple):
    """The slug at each of its ages."""

    age_s: FloatArray
    x_m: FloatArray
    half_width_m: FloatArray
    depth_m: FloatArray
    height_m: FloatArray
    speed_m_s: FloatArray
    half_length_m: FloatArray
    sigma_x_m: FloatArray
    sigma_y_m: FloatArray
    column_kg_m2: FloatArray
    """The gas above a square metre of ground at its centre."""
    density_kg_m3: FloatArray
    grounded: FloatArray
    """From 0 for a plume aloft to 1 for a cloud that lies on the ground."""
    layering: FloatArray
    """From 0 for a passive cloud to 1 for one whose weight stops all mixing."""


@dataclass(frozen=True)
class Slug:
    jet: Jet
    track: Track
    """It begins where the jet ends."""
    is_jet: bool
    """Whether it left fast enough for its own speed to mix it."""


def follow(flow: Flow, table: MixtureTable, air: Air, meander: float, sinks: bool = False) -> Slug:
    """Follow a steady flow out to the farthest distance. With `sinks`, a raised source is put on the ground."""
    wind = Wind(air)
    aloft = 0.0 if sinks else stack_weight(flow.height_m)
    jet = jet_of(flow, table, (1 - aloft) * wind.at(NEAR_GROUND_M)[0] + aloft * air.stack_wind(flow.height_m))
    height, is_jet = flow.height_m, len(jet.distance_m) > 1
    if not flow.is_carried:
        # A jet that points down has come so much nearer to the ground. A burst's jet has no length.
        height = max(height - float(jet.distance_m[-1]), 0.0)
        jet = Jet(np.zeros(1), np.zeros(1), jet.concentration_kg_m3[-1:])
    return Slug(jet, _Equations(flow, table, wind, meander, jet, 0.0 if sinks else height).solve(), is_jet)


class _Equations:
    """The state is ln x, ln H, ln b, the share of the cold that is made good, that of the height, and an impulse."""

    def __init__(self, flow: Flow, table: MixtureTable, wind: Wind, meander: float, jet: Jet, height: float) -> None:
        self.flow, self.table, self.wind = flow, table, wind
        self.swings = (meander - PUFF_WIDTH_SHARE) / (1 - PUFF_WIDTH_SHARE)
        self.first_x, self.first_age = float(jet.distance_m[-1]), float(jet.age_s[-1])
        self.first_concentration = float(jet.concentration_kg_m3[-1])
        self.source_height, self.first_aloft = height, stack_weight(height)
        self.lid = wind.air.lid_m(height)
        self.air_density, self.air_k = table.mixture.air_kg_m3, table.mixture.air_k
        self.cold = max(-table.mixture.enthalpy_j_kg, 0.0)
        self.first_depth, self.first_width = self._first_sizes()
        # Distance and time are counted from a little before the start, so that their logarithms can be followed.
        self.lead_m = 0.1 * min(self.first_depth, self.first_width)
        self.lead_s = self.lead_m / (wind.air.wind_m_s + math.sqrt(GRAVITY * self.first_depth))

    def solve(self) -> Track:
        last_s = 10 * FARTHEST_M / self.wind.air.wind_m_s
        log_ages = np.arange(math.log(self.lead_s), math.log(last_s), math.log(10) / _AGES_PER_DECADE)
        first = [*np.log([self.lead_m, self.first_depth, self.first_width]), 0.0, self.first_aloft, 0.0]
        with _INTEGRATOR:
            states = odeint(self._rates, first, log_ages, rtol=_TOLERANCE / 10, atol=_TOLERANCE, mxstep=5000)
        count = int(np.searchsorted(states[:, 0], math.log(1.5 * FARTHEST_M))) + 1
        rows = [
            self._slug(state, age)[1] for state, age in zip(states[:count].tolist(), log_ages.tolist(), strict=False)
        ]
        return Track(*np.transpose(rows))

    def _first_sizes(self) -> tuple[float, float]:
        """Return the depth and half-width at which the box holds the release at its first concentration."""
        area_width = self.flow.diameter_m * math.sqrt(math.pi) / 4
        height = self.source_height * self.first_aloft

        def excess(log_depth: float) -> float:
            depth = math.exp(log_depth)
            width, grounded = max(area_width, depth), self._grounded(self.first_aloft, depth)
            half_length = self._speed(depth, height, grounded)[0] * self.flow.duration_s / 2 + width
            held = 4 * width * half_length * depth / _at_centre(height, depth) * self.first_concentration
            return math.log(held / self.flow.mass_kg)

        depth = math.exp(brentq(excess, -40, 15, xtol=1e-6))
        return depth, max(area_width, depth)

    def _grounded(self, aloft: float, depth: float) -> float:
        """It lies on the ground as far as it has both come down from its source and come to touch the ground."""
        return (1 - aloft) * math.exp(-math.pi / 4 * (aloft * self.source_height / depth) ** 2) if aloft else 1.0

    def _speed(self, depth: float, height: float, grounded: float) -> tuple[float, float]:
        speed, shear = self.wind.at(_WIND_HEIGHT * min(depth, self.lid))
        if grounded == 1:
            return speed, shear
        return grounded * speed + (1 - grounded) * self.wind.air.stack_wind(height), grounded * shear

    def _rates(self, state: FloatArray, log_age: float) -> tuple[float, ...]:
        return self._slug(state.tolist(), log_age)[0]

    def _slug(self, state: list[float], log_age: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Return the state's rates of change with ln t, and a row of the track."""
        flow, wind, friction = self.flow, self.wind, self.wind.friction
        run, depth, width, warmed = _size(state[0]), _size(state[1]), _size(state[2]), state[3]
        aloft = min(max(state[4], 0.0), self.first_aloft) if self.first_aloft else 0.0
        clock = math.exp(log_age)
        age, x = self.first_age + max(clock - self.lead_s, 0.0), max(run - self.lead_m, 0.0)
        height, grounded = aloft * self.source_height, self._grounded(aloft, depth)

        speed, shear = self._speed(depth, height, grounded)
        half_length = speed * flow.duration_s / 2 + width
        puffiness = width / half_length
        sigma_y, slope_z = wind.spreading(x)
        # At any one moment a cloud is as wide as the eddies have made it. The wind's swings add the rest.
        momentary = PUFF_WIDTH_SHARE * sigma_y
        momentary -= grounded * max(momentary - _RELATIVE_DIFFUSION * friction * (age - self.first_age), 0.0)
        sigma_y = momentary + self.swings * (sigma_y - momentary) + 1e-9
        sigma_x = _ALONG_WIND_DIFFUSION * friction * age + 1e-9
        across, along = width / (_ROOT_2 * sigma_y), half_length / (_ROOT_2 * sigma_x)
        kept_across, kept_along = math.erf(across), math.erf(along)
        column = flow.mass_kg * kept_across * kept_along / (4 * width * half_length)
        concentration = max(column / depth * _at_centre(height, depth), 1e-300)
        weight, chill, capacity = self.table.at(concentration, warmed)
        density, gravity = self.air_density + weight, GRAVITY * max(weight, 0.0) / self.air_density

        heat, stirring = 0.0, friction
        if chill > 0:
            free = 18 * math.cbrt((density / AIR_MOLAR_MASS) ** 2 * chill)
            heat = grounded * chill * max(free, 1.22 * density * capacity * friction**2 / speed)
            rising = GRAVITY * heat * depth / (density * capacity * (self.air_k - chill))
            stirring = math.sqrt(friction**2 + 0.25 * math.pow(rising, 2 / 3))
        damping = _DAMPING * math.pow(gravity * depth / stirring**2, _DAMPING_POWER)
        mixing = KARMAN * stirring / _MEAN_HEIGHT / (wind.heat_gradient(_MIXING_HEIGHT * depth) + damping)
        # Aloft, and once it has outgrown the surface layer, it deepens as Briggs's plume does.
        in_layer = grounded / (1 + (_MEAN_HEIGHT * depth / (2 * SURFACE_LAYER_M)) ** 4)
        mixing = in_layer * mixing + (1 - in_layer) * _DEPTH_PER_SIGMA * slope_z * speed

        spreading = thinning = 0.0
        if (head := gravity * depth - friction**2) > 0:
            against_drag = gravity * depth**2 / (width * (friction**2 / speed + mixing))
            spreading = grounded / math.sqrt(1 / (FRONT_FROUDE**2 * head) + 1 / against_drag**2)
            stretch = _sharpness(across, kept_across) / width + _sharpness(along, kept_along) / half_length
            thinning = (1 - _EDGE_ENTRAINMENT * puffiness) * spreading * stretch / (1 + shear * (1 - puffiness))

        falling = max(state[5], 0.0) * concentration / self.air_density * math.tanh(height / depth) if aloft else 0.0
        drift = speed * (1 - puffiness * min(concentration / density, 1.0))
        rates = (
            clock * drift / run,
            clock * ((mixing + _FALL_ENTRAINMENT * falling) / depth - thinning),
            clock * (spreading + _FALL_ENTRAINMENT * falling) / width,
            clock * heat / (concentration * depth * self.cold) if self.cold and warmed < 1 else 0.0,
            -clock * falling / self.source_height if aloft else 0.0,
            clock * gravity * self.air_density / concentration if self.first_aloft else 0.0,
        )
        layering = _DAMPING * math.pow(gravity * depth / friction**2, _DAMPING_POWER)
        sizes = (self.first_x + x, width, depth, height, speed, half_length, sigma_x, sigma_y)
        return rates, (age, *sizes, column, density, grounded, layering / (1 + layering))


def _size(logarithm: float) -> float:
    """The integrator's trial steps may overshoot, and must not overflow."""
    return math.exp(logarithm if -60 < logarithm < 30 else math.copysign(30, logarithm))


def _at_centre(height: float, depth: float) -> float:
    """Return 1 for a cloud on the ground, which reflects it, and a half for one far aloft."""
    return (1 + math.exp(-math.pi * (height / depth) ** 2)) / 2 if height else 1.0


def _sharpness(ratio: float, kept: float) -> float:
    """Return 1 for a box with sharp edges, and 0 for one whose size is all turbulence's, which slumping cannot thin."""
    return 1 - _TWO_OVER_ROOT_PI * ratio * math.exp(-ratio * ratio) / kept
