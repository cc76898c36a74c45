"""The official classes: of chemical hazard, from Timofeeva (2015), and of an emergency's scale, by Decree 304."""

from typing import Literal, get_args

from hazmap.site.plan import Scale

EmergencyScale = Literal["local", "municipal", "intermunicipal", "regional", "interregional", "federal"]
SCALES: tuple[EmergencyScale, ...] = get_args(EmergencyScale)
"""From the mildest to the gravest."""

LIMITS_OF_2024 = Scale(
    as_of="2024",
    local_people=10,
    municipal_people=50,
    regional_people=500,
    local_rub=360_000,
    municipal_rub=18_000_000,
    regional_rub=1_800_000_000,
)
"""As amended by Decree 1250 of 11 September 2024, and replaced by a site's `plan.scale`.

The decree's annex was not read: the sums are those that news of its draft gave, 1.5 times the sums of 2019.
"""


def site_class(people: float) -> int:
    """Return a site's degree of chemical hazard (степень химической опасности) by table 1.8.

    >>> [site_class(people) for people in (75_001, 75_000, 40_000, 39_999)]
    [1, 2, 2, 3]
    """
    return 1 if people > 75_000 else 2 if people >= 40_000 else 3


def district_class(share: float) -> int:
    """Return a district's by table 1.7. A share that stands in two rows takes the graver.

    >>> [district_class(share) for share in (0.51, 0.5, 0.3, 0.1, 0.09)]
    [1, 2, 2, 3, 4]
    """
    return 1 if share > 0.5 else 2 if share >= 0.3 else 3 if share >= 0.1 else 4


def emergency_scale(
    limits: Scale, hurt: float, roubles: float, *, within_site: bool, municipalities: int, regions: int
) -> EmergencyScale:
    """Return the lowest class that holds the people hurt, the damage and the ground alike."""

    def fits(name: str) -> bool:
        return bool(hurt <= getattr(limits, f"{name}_people") and roubles <= getattr(limits, f"{name}_rub"))

    if within_site:
        municipalities = regions = 1
    if fits("local") and within_site:
        return "local"
    if fits("municipal") and regions == 1:
        return "intermunicipal" if municipalities > 1 else "municipal"
    if fits("regional"):
        return "interregional" if regions > 1 else "regional"
    return "federal"
