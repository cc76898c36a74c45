"""A page with each tree as an SVG picture, and the source term behind it."""

from hazmap.export.event_trees.layout import lay_out
from hazmap.export.templates import TEMPLATES
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases


def event_trees_page(result: Result) -> str:
    trees = [{"id": id_, "picture": lay_out(tree), **tree} for id_, tree in result.summary["event_trees"].items()]
    template = TEMPLATES.get_template("event_trees/page.html")
    return template.render(trees=trees, summary=result.summary, say=Phrases(result.lang))
