"""Making a town from an OpenStreetMap extract, and correcting it."""

from hazmap.town.making.corrections import correct_residents, set_total
from hazmap.town.making.own_layers import replace_layer
from hazmap.town.making.progress import Progress
from hazmap.town.making.sample import sample_town
from hazmap.town.making.survey import ExtractSurvey, Settlement, survey_extract
from hazmap.town.making.whole import make_town
from hazmap.town.making.wording import Statement, word_assumptions

__all__ = [
    "ExtractSurvey",
    "Progress",
    "Settlement",
    "Statement",
    "correct_residents",
    "make_town",
    "replace_layer",
    "sample_town",
    "set_total",
    "survey_extract",
    "word_assumptions",
]
