"""Which charts a result has, and their files."""

import io
from contextlib import AbstractContextManager
from importlib import import_module
from typing import TYPE_CHECKING

from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each chart is drawn by the function of its name in the module beside it.
CHARTS = {
    **dict.fromkeys(("rose", "fn", "ranking", "collective_risk", "transects", "routes", "monte_carlo"), "drawings"),
    "concentration": "clouds",
    "register": "register",
    "fg": "losses",
    "failure_fits": "records",
    "fire_map": "fire_statistics",
    "fire_trend": "fire_statistics",
}
_OF_DEATHS = ("fn", "ranking", "collective_risk", "routes", "monte_carlo", "fg")
FORMATS = ("svg", "png")
NO_CHARTS: dict[str, bytes | None] = {f"chart_{name}.{kind}": None for name in CHARTS for kind in FORMATS}

_STYLE = {
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 12,
    "axes.titleweight": "bold",
    "grid.color": "#dfe3e8",
    "legend.frameon": False,
    "svg.hashsalt": "hazmap",
    # A dollar sign in a user's name is not mathematics.
    "text.parse_math": False,
}


def chart_style() -> AbstractContextManager[None]:
    # matplotlib is slow to load, and a run without charts imports this module only for the charts' names.
    import matplotlib

    return matplotlib.rc_context(_STYLE)  # type: ignore[arg-type]


def draw_chart(name: str, result: Result) -> "Figure | None":
    """Return None where the result has nothing to show."""
    module = import_module(f"hazmap.export.charts.{CHARTS[name]}")
    say = Phrases(result.lang)
    figure: Figure | None = getattr(module, name)(result, say)
    # A chart is often copied on its own, so the caution is drawn on the chart itself.
    if figure and name in _OF_DEATHS and result.summary["risk"]["is_upper_bound"]:
        figure.supxlabel(say("toll.upper_bound_risk"), fontsize=8)
    return figure


def chart_files(result: Result) -> dict[str, bytes]:
    """Draw every chart that the result has data for, in its language."""
    files = {}
    with chart_style():
        for name in CHARTS:
            if (figure := draw_chart(name, result)) is None:
                continue
            for kind in FORMATS:
                figure.savefig(
                    stream := io.BytesIO(), format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None
                )
                files[f"chart_{name}.{kind}"] = stream.getvalue()
    return files
