"""The layout of `summary.json`. None stands for unknown, never for zero."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from hazmap.accidents.fatalities import RouteSummary
from hazmap.planning.facilities import FacilityRow
from hazmap.study.fire_statistics import FireStatisticsSummary
from hazmap.study.losses.summary import LossSummary, ScenarioLosses
from hazmap.study.plan.summary import PlanSummary
from hazmap.study.records import RecordsSummary


class StepRow(TypedDict):
    title: str
    symbol: str
    value: float | None
    unit: str
    clause: str


class ScenarioRisk(TypedDict):
    deaths: float | None
    is_upper_bound: bool
    """Whether the deaths rest on one share for a whole zone, and so serve only as an upper bound for planning."""
    expected_deaths: float | None
    mean_individual_risk_per_year: float | None
    collective_per_year: float | None


class ScenarioBrief(TypedDict):
    source: str
    model: str
    label: str
    people: float | None


class Corridor(TypedDict):
    people_in_any_wind: float | None
    caption: str


class ScenarioDetails(ScenarioBrief):
    edition: str | None
    frequency_per_year: float | None
    values: dict[str, float | None]
    people_by_group: dict[str, dict[str, float | None]]
    corridor: Corridor | None
    """For a scenario on a route."""
    districts: dict[str, dict[str, float | None]]
    districts_rounded: dict[str, dict[str, int | None]]
    facilities: list[FacilityRow]
    steps: list[StepRow]


class ScenarioSummary(ScenarioRisk, ScenarioDetails):
    losses: ScenarioLosses | None


class Contributor(TypedDict):
    scenario: str
    risk_per_year: float
    share: float


class ReceptorSummary(TypedDict):
    location: tuple[float, float]
    risk_per_year: float
    ranking: list[Contributor]
    effects: dict[str, dict[str, float | None]]


class FnPoint(TypedDict):
    deaths: int
    frequency_per_year: float


class GroupRisk(TypedDict):
    collective_per_year: float | None
    societal_per_year: float | None
    fn: list[FnPoint] | None


class RiskSummary(GroupRisk):
    is_upper_bound: bool
    """Whether the deaths of some scenario in it are an upper bound."""
    groups: dict[str, GroupRisk]
    ranking: list[Contributor]


class ClassRow(TypedDict):
    wind_speed_m_s: float
    air_temp_c: float
    stability: str
    pasquill: str | None
    day_share: float
    share: float
    rose: dict[str, float] | None


class ClimateSummary(TypedDict):
    rose: dict[str, float] | None
    classes: list[ClassRow]
    archive: dict[str, int] | None


class TransectSummary(TypedDict):
    distance_m: list[float]
    risk_per_year: list[float]


class Estimate(TypedDict):
    mean: float
    standard_error: float
    low: float
    high: float


class MonteCarloSummary(TypedDict):
    trials: int
    seed: int
    deaths: Estimate
    deaths_deviation: float
    deaths_percentiles: dict[str, float]
    collective_per_year: Estimate
    societal_per_year: Estimate
    fn: list[FnPoint]


class WarningRow(TypedDict):
    code: str
    message: str


class InputRow(TypedDict):
    path: str
    sha256: str | None


class BranchRow(TypedDict):
    name: str
    probability: float
    frequency_per_year: float
    scenario: str | None
    branches: "list[BranchRow]"


class TreeSummary(BranchRow):
    source: str
    steps: list[StepRow]


VerdictKind = Literal["potential", "staff", "neighbours", "societal"]


class Verdict(TypedDict):
    kind: VerdictKind
    subject: str | None
    title: str
    risk_per_year: float | None
    normal_limit_per_year: float
    relaxed_limit_per_year: float
    verdict: Literal["met", "relaxed", "exceeded", "unknown"]
    caution: NotRequired[str | None]
    """What a `met` or `relaxed` verdict leaves out. Results that an earlier release stored lack the key."""
    location: tuple[float, float] | None
    contributors: list[Contributor]


class Category(TypedDict):
    category: str | None
    criterion: str
    value: float | None
    text: str


class FireSafety(TypedDict):
    editions: list[str]
    outcomes_per_year: dict[str, float]
    verdicts: list[Verdict]
    categories: dict[str, Category]


class DominoRow(TypedDict):
    source: str
    target: str
    scenario: str
    effect: str
    value: float
    distance_m: float
    frequency_per_year: float | None


class Summary(TypedDict):
    name: str
    scenarios: dict[str, ScenarioSummary]
    receptors: dict[str, ReceptorSummary]
    risk: RiskSummary
    climate: ClimateSummary
    routes: dict[str, RouteSummary]
    transects: dict[str, TransectSummary]
    monte_carlo: MonteCarloSummary | None
    event_trees: dict[str, TreeSummary]
    fire_safety: FireSafety | None
    domino: list[DominoRow]
    plan: PlanSummary | None
    losses: LossSummary | None
    records: RecordsSummary | None
    fire_statistics: FireStatisticsSummary | None
    warnings: list[WarningRow]
    versions: dict[str, str]
    inputs: list[InputRow]
