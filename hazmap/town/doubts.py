"""What a reader must know of any count that rests on a town, or on the invented one of the samples."""

from hazmap.inputs.files import InputFile
from hazmap.samples import is_sample_layer
from hazmap.text.notices import Caveat, Notice, warn
from hazmap.town.reading import Town, as_town


def invention_notices(file: InputFile) -> tuple[Notice, ...]:
    is_invented = is_sample_layer(file.path) or ((town := as_town(file)) is not None and town.about.is_invented)
    return (warn("invented_town.site", Caveat.INVENTED),) if is_invented else ()


def resident_notices(town: Town) -> tuple[Notice, ...]:
    return (warn("estimated_population.town", Caveat.ESTIMATED, name=town.about.name),)
