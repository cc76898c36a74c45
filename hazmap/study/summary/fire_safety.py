"""Verdicts and categories in words."""

from hazmap.fire_safety.assessing import FireAssessment
from hazmap.fire_safety.verdicts import LIMITS, Judgement
from hazmap.study.summary.layout import Category, FireSafety, Verdict
from hazmap.study.summary.risk import contributors
from hazmap.text.catalogue import first_few
from hazmap.text.phrases import Phrases


def fire_safety_summary(found: FireAssessment, say: Phrases) -> FireSafety:
    caution = _caution(found, say)
    return FireSafety(
        editions=found.editions,
        outcomes_per_year=found.outcomes_per_year,
        verdicts=[_verdict(judgement, caution, say) for judgement in found.judgements],
        categories={
            name: Category(
                category=category,
                criterion=criterion,
                value=value,
                text=say(f"category.{criterion}", value=say.number(value, 3)),
            )
            for name, (category, criterion, value) in found.categories.items()
        },
    )


def _verdict(judgement: Judgement, caution: str | None, say: Phrases) -> Verdict:
    kind, subject = judgement.kind, judgement.subject
    return Verdict(
        kind=kind,
        subject=subject,
        title=say(f"verdict.{kind}" + ("_at" if subject else ""), subject=subject),
        risk_per_year=judgement.risk_per_year,
        normal_limit_per_year=LIMITS[kind][0],
        relaxed_limit_per_year=LIMITS[kind][1],
        verdict=judgement.verdict,
        location=judgement.location,
        contributors=contributors(judgement.contributors),
        caution=caution if judgement.verdict in ("met", "relaxed") else None,
    )


def _caution(found: FireAssessment, say: Phrases) -> str | None:
    """Return what a favourable verdict must not be taken to say."""
    names = {"poison": found.burnt_poisons, "no_cloud": [fire.name for fire in found.cloudless]}
    return " ".join(say(f"verdict.{key}", names=first_few(own)) for key, own in names.items() if own) or None
