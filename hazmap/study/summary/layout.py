"""The layout of `summary.json`. None stands for unknown, never for zero."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from hazmap.accidents.fatalities import RouteSummary
from hazmap.consequences.facilities import FacilityRow
from hazmap.consequences.monte_carlo import MonteCarloSummary
from hazmap.consequences.receptors import TransectSummary
from hazmap.consequences.totals import GroupRisk, ScenarioRisk
from hazmap.fire_safety.domino import DominoRow
from hazmap.fire_safety.verdicts import VerdictKind
from hazmap.fire_statistics.risks import FireStatisticsSummary
from hazmap.frequency.reliability.summary import RecordsSummary
from hazmap.losses.assessing import LossSummary
from hazmap.study.summary.losses import ScenarioLosses
from hazmap.study.summary.plan_layout import PlanSummary
from hazmap.weather import WeatherBasis


class StepRow(TypedDict):
    title: str
    symbol: str
    value: float | None
    unit: str
    clause: str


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


class Tolls(TypedDict):
    harm: Literal["table", "dose"]
    """The rule that `deaths`, the risk and the losses follow."""
    deaths_by_table: float | None
    deaths_by_dose: float | None
    dose_basis: str
    explanation: str


class ScenarioSummary(ScenarioRisk, ScenarioDetails):
    losses: ScenarioLosses | None
    tolls: NotRequired[Tolls | None]
    """Where deaths may be counted by a table or by dose. Results that an earlier release stored lack the key."""


class WeatherSummary(TypedDict):
    planning: WeatherBasis
    title: str
    note: str
    wind_speed_m_s: float
    wind_from_deg: float
    air_temp_c: float
    stability: str


class Contributor(TypedDict):
    scenario: str
    risk_per_year: float
    share: float


class CloudLevel(TypedDict):
    level_mg_m3: float
    title: str


class CloudHistory(TypedDict):
    scenario: str
    time_s: list[float]
    """Since the release began, in uneven steps."""
    outdoors_mg_m3: list[float]
    indoors_mg_m3: list[float]
    air_changes_per_h: float
    levels: list[CloudLevel]
    note: str
    """Where the air changes come from, and what is assumed in calm air and on a route."""


class CloudSpan(TypedDict):
    clears_s: float
    """The time by which the cloud has left the scenario's zones."""
    note: str
    """What its outlines stand for in calm air and on a route. Otherwise empty."""


class ReceptorSummary(TypedDict):
    location: tuple[float, float]
    risk_per_year: float
    ranking: list[Contributor]
    effects: dict[str, dict[str, float | None]]
    clouds: NotRequired[list[CloudHistory]]
    """The worst toxic clouds that reach it. Results that an earlier release stored lack the key."""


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


class PeopleBasis(TypedDict):
    """What every count of people rests on."""

    is_estimate: bool
    """Whether people were shared among houses by a rule, or spread at a typed density."""
    is_invented: bool
    """Whether the town is the invented one of the samples."""


class Summary(TypedDict):
    name: str
    people_basis: NotRequired[PeopleBasis]
    """Results that an earlier release stored lack the key."""
    weather: NotRequired[WeatherSummary]
    """The weather that is drawn. Results that an earlier release stored lack the key."""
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
