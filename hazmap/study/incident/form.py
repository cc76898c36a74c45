"""A draft of form 1/ЧС, the report of a threatened emergency. docs/sheet.md says where its rows come from."""

from hazmap.geo.frame import true_area_m2
from hazmap.site.incident import FormDetails
from hazmap.study.incident.layout import FormRow, SituationSummary
from hazmap.study.incident.phrasing import Phrasing

_MOST_NAMES = 8


def form_rows(words: Phrasing, summary: SituationSummary) -> list[FormRow]:
    """What is unknown is left blank for the officer, and is never written as zero."""
    situation, say = words.situation, words.say
    site, town = situation.site, situation.around.town
    own = (site.incident.form if site.incident else None) or FormDetails()
    settlements, dwellings = summary["settlements"], summary["dwellings"]
    is_partial = bool(situation.ground and town and town.coverage and not town.coverage.covers(situation.ground))

    def listed(names: list[str] | None) -> str:
        shown, rest = (names or [])[:_MOST_NAMES], (names or [])[_MOST_NAMES:]
        return ", ".join(shown) + (f" {say('situation.and_more', count=len(rest))}" if rest else "")

    def counted(count: int | None) -> str:
        if count is None or (is_partial and not count):
            return ""
        return say("situation.at_least", people=say.number(count)) if is_partial else say.number(count)

    people = summary["people_text"] if summary["people"] is not None else ""
    numbered = {
        "1": summary["title"],
        "2": None,
        "2.1": own.federal_district or (town.about.federal_district if town else None) or "",
        "2.2": own.region or (town.about.region if town else None) or "",
        "2.3": own.municipality or listed(summary["municipalities"]),
        "2.4": listed([town.about.name] if town and settlements is None and dwellings else settlements),
        "2.5": own.facility or (None if site.incident else site.name) or summary["place"],
        "2.6": own.ownership or "",
        "2.7": own.affiliation or "",
        "3": None,
        "3.1": words.marked(say("situation.air", celsius=float(site.weather.air_temp_c)), "temperature"),
        "3.2": words.wind(situation.winds[-1]),
        "3.3": "",
        "3.4": "",
        "4": None,
        "4.1": say("situation.estimate", people=people) if people and words.basis["is_estimate"] else people,
        "4.2": counted(None if settlements is None else len(settlements)),
        "4.3": counted(dwellings),
    }
    rows = [
        FormRow(number=number, title=say(f"situation.form.row_{number.replace('.', '_')}"), text=text)
        for number, text in numbered.items()
    ]
    other = [say("situation.form.time", time=words.marked(summary["time"], "time"))] if summary["time"] else []
    if situation.ground:
        extent = {"depth": say.distance(summary["reach_m"]), "area": say.area(true_area_m2(situation.ground))}
        other.append(say("situation.form.extent", **extent))
    if situation.cloud and (hours := situation.accident.footprint.values.get("evaporation_h")):
        other.append(say("situation.form.evaporation", hours=say.number(hours, 2)))
    if count := sum(row["is_in_zone"] for row in summary["facilities"] or ()):
        other.append(say("situation.form.facilities", count=counted(count)))
    unnumbered = {"other": " ".join(other), "forecaster": own.forecaster or "", "measures": "", "signature": ""}
    return rows + [
        FormRow(number="", title=say(f"situation.form.{key}"), text=text) for key, text in unnumbered.items()
    ]
