"""What a downloaded raster's name says of its units."""

import re
from collections.abc import Sequence

from hazmap.text.notices import Notice, warn

# WorldPop writes ppp (people per pixel) and pd (population density).
_DENSITY = re.compile(r"density|плотност|(?<![a-z])(pd|dens)(?![a-z])")
_COUNT = re.compile(r"численност|(?<![a-z])(counts?|ppp|ghs[_-]pop)(?![a-z])")


def unit_notices(names: Sequence[str], per_km2: bool) -> list[Notice]:
    """Warn if the first file name that suggests a unit contradicts `units`.

    >>> [notice.code for notice in unit_notices(["rus_pd_2020_1km.tif"], per_km2=False)]
    ['doubtful_units']
    >>> unit_notices(["county.tif"], per_km2=True)
    []
    """
    for name in names:
        if (is_density := bool(_DENSITY.search(name.lower()))) or _COUNT.search(name.lower()):
            case = "density" if is_density else "count"
            return [] if is_density == per_km2 else [warn(f"doubtful_units.{case}", name=name)]
    return []
