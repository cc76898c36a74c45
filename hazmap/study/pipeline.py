"""The way in for a whole run: the study in numbers, and then its result in one language."""

from collections.abc import Callable

from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.watching import watching_inputs
from hazmap.site.schema import Site
from hazmap.study.provenance import checksums, versions
from hazmap.study.result import Result
from hazmap.study.summary.making import summarise
from hazmap.study.summary.tables import zone_columns, zone_table
from hazmap.study.whole import study_site
from hazmap.text.catalogue import say
from hazmap.text.language import Language, system_language

Progress = Callable[[str, float], None]


def run(site: Site, *, lang: Language | None = None, progress: Progress | None = None) -> Result:
    """Find a site's zones, the people in them, and the risk. Bad input raises `InputError`.

    `lang` is "ru" or "en", by default the system's. `progress` is told each stage's name and the share done.
    """
    language = lang or system_language()
    if language not in ("en", "ru"):
        raise refuse("unknown_value", "lang", value=language, hint=suggest(language, ["en", "ru"]))
    return run_with(site, LayerCache(), language, progress)


def run_with(site: Site, cache: LayerCache, language: Language, progress: Progress | None = None) -> Result:
    """As `run`, with layers that stay open from one site to the next."""

    def begin(stage: str, done: float) -> None:
        if progress:
            progress(say(f"stage.{stage}").text(language), done)

    with watching_inputs(site.origin.input_states) as states:
        study = study_site(site, cache, begin)
        summary = summarise(study, language, versions(), checksums(site.origin, study.files, cache))
    return Result(
        zone_table(zone_columns(study.zones, language)), study.isolines, summary, site, language, study, states
    )
