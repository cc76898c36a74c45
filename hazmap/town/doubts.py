"""What a reader must know of any count that rests on a town, or on the invented one of the samples."""

from hazmap.inputs.files import InputFile
from hazmap.samples import is_sample_layer
from hazmap.text.catalogue import is_known, say
from hazmap.text.notices import Caveat, Notice, warn
from hazmap.town.reading import Town, as_town

DACHA = "dacha"
"""The `basis` of a building on allotments, whose residents are unknown."""
# These are told when the town is made, and cast no doubt on a count.
_OF_THE_MAKING = ("mistakes", "lost_corrections", "no_figure")


def invention_notices(file: InputFile) -> tuple[Notice, ...]:
    is_invented = is_sample_layer(file.path) or ((town := as_town(file)) is not None and town.about.is_invented)
    return (warn("invented_town.site", Caveat.INVENTED),) if is_invented else ()


def resident_notices(town: Town) -> tuple[Notice, ...]:
    """Return the note that counts are estimates, and the doubts that arose when the residents were shared out."""
    assumed = town.about.assumptions
    doubts = [
        say(key, **remark.figures)
        for remark in (*assumed.of_residents, *assumed.remarks)
        if remark.is_warning and remark.key not in _OF_THE_MAKING and is_known(key := f"town_remark.{remark.key}")
    ]
    if dachas := assumed.buildings.get(DACHA):
        doubts.append(say("town_making.dachas", count=float(dachas)))
    estimate = warn("estimated_population.town", Caveat.ESTIMATED, name=town.about.name)
    return estimate, *(Notice(estimate.code, doubt) for doubt in doubts)
