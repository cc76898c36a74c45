"""A release that the user states as it enters the air."""

from dataclasses import dataclass

from hazmap.release.source_term import Flow, Release, SourceTerm
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


@dataclass(frozen=True)
class StatedRelease(Release):
    flow: Flow

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        flow, given = self.flow, say("source.site")
        if not flow.duration_s:
            sheet.record("released_mass", "m", flow.mass_kg, "kg", say("plume.instant"))
            return SourceTerm(at_once=flow)
        sheet.record("plume_rate", "Q", flow.rate_kg_s, "kg/s", given)
        sheet.record("plume_duration", "T", flow.duration_s, "s", given)
        return SourceTerm(from_opening=(flow,))
