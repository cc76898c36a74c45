"""An event tree as a drawing, laid out as on the page of trees."""

from matplotlib.figure import Figure

from hazmap.export.charts.axes import BLUE, GREY, RED
from hazmap.export.event_trees.layout import lay_out
from hazmap.export.plain_text import shorten
from hazmap.study.summary.layout import BranchRow, Summary
from hazmap.text.phrases import Phrases

_UNITS_PER_INCH, _FONT_PT = 100, 8.5
_LONGEST_OUTCOME, _LETTER_WIDTH = 64, 7


def tree_drawing(tree: BranchRow, summary: Summary, say: Phrases) -> Figure:
    picture = lay_out(tree)
    outcomes = [_outcome(end["scenario"], end["frequency_per_year"], summary, say) for end in picture.ends]
    longest = max(len(line) for lines in outcomes for line in lines)
    width, height = picture.outcomes_x + 20 + longest * _LETTER_WIDTH, picture.size[1] + 10
    figure = Figure((width / _UNITS_PER_INCH, height / _UNITS_PER_INCH))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    for x, top, bottom in picture.joints:
        axes.plot([x, x], [top, bottom], color=GREY, linewidth=1)
    for limb in picture.limbs:
        x, y = limb["x"], limb["y"]
        axes.plot([x, limb["to"]], [y, y], color=GREY, linewidth=1)
        axes.text(x + 5, y - 3, "\n".join(limb["lines"]), fontsize=_FONT_PT, va="bottom", linespacing=1)
        chance = say.number(limb["probability"]) if x else say.per_year(limb["frequency_per_year"])
        axes.text(x + 5, y + 4, chance, fontsize=_FONT_PT, va="top", color=BLUE, fontweight="bold")
    for end, lines in zip(picture.ends, outcomes, strict=True):
        x, y = picture.outcomes_x, end["y"]
        axes.plot(x, y, "o", color=RED, markerfacecolor=RED if end["scenario"] else "white", markersize=5)
        axes.text(x + 10, y, "\n".join(lines), fontsize=_FONT_PT, va="center")
    return figure


def _outcome(scenario: str | None, frequency: float, summary: Summary, say: Phrases) -> list[str]:
    names = [summary["scenarios"][scenario]["label"], scenario] if scenario else [say("tree.harmless")]
    return [*(shorten(name, _LONGEST_OUTCOME) for name in names), say.per_year(frequency)]
