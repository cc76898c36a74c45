"""What a favourable verdict on fire risk must not be taken to say."""

from collections.abc import Sequence

from hazmap.accidents.accident import Accident
from hazmap.site.schema import Site
from hazmap.study.summary import Verdict
from hazmap.study.toxicity import burning_poison
from hazmap.text.catalogue import first_few
from hazmap.text.phrases import Phrases


def with_cautions(verdicts: Sequence[Verdict], site: Site, fires: Sequence[Accident], say: Phrases) -> list[Verdict]:
    """A poison's cloud goes much farther than its fires, so its caution stands beside every place's verdict."""
    cautions = []
    if poisons := dict.fromkeys(found[0] for case in fires if (found := burning_poison(site, case.scenario))):
        cautions.append(say("verdict.poison", names=first_few(poisons)))
    if cloudless := [case.name for case in fires if case.lacks_cloud and case.frequency_per_year]:
        cautions.append(say("verdict.no_cloud", names=first_few(cloudless)))
    caution = " ".join(cautions) or None
    return [{**row, "caution": caution if row["verdict"] in ("met", "relaxed") else None} for row in verdicts]
