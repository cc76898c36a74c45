"""One order of severity for the zones of different effects, such as a blast wave and a fireball."""

import numpy as np

from hazmap.models.footprint import Footprint, Zone

_RINGS = 64


def by_harm(*effects: Footprint) -> tuple[Zone, ...]:
    """Merge the circular zones of several effects, most harmful first. Each effect's own zones keep their order.

    A zone is judged by the mean chance of death, from its own effect alone, on the ground that it adds to that effect's
    more severe zones. Its edge alone would mislead: a fireball's innermost zone is survived there, and not within.
    """
    rated = [pair for effect in effects for pair in zip(effect.zones, _mean_lethalities(effect), strict=True)]
    return tuple(zone for zone, _ in sorted(rated, key=lambda pair: -pair[1]))


def _mean_lethalities(effect: Footprint) -> list[float]:
    assert effect.lethality
    squares = np.array([0.0, *(zone.shape.reach_m**2 for zone in effect.zones)])
    # Even steps in r² give rings of equal area.
    radii = np.sqrt(squares[:-1, None] + np.outer(np.diff(squares), (np.arange(_RINGS) + 0.5) / _RINGS)).ravel()
    means = effect.lethality.at(radii, np.zeros(len(radii))).reshape(-1, _RINGS).mean(axis=1)
    return [float(mean) for mean in np.minimum.accumulate(means)]
