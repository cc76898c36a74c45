"""A dam break, as a wave that runs down the river. The terrain, which gives it a zone, is not known here."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Number
from hazmap.models.base import Model
from hazmap.models.dam_break import tables
from hazmap.models.dam_break.wave import FARTHEST_M, Wave
from hazmap.models.footprint import Footprint
from hazmap.models.hazards.flood import Flood
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

# The table's range of each input, and the wider one beyond which it is refused.
_RANGES = {
    "breach": (tables.BREACHES, (0.2, 1.0)),
    "head_m": (tables.HEADS_M, (10.0, 300.0)),
    "slope": (tables.SLOPES, (5e-5, 2e-3)),
}
# Each quantity's symbol, unit and place in the method.
_STEPS = {
    "wave_height_m": ("h", "m", "5"),
    "wave_speed_m_s": ("V", "m/s", "6"),
    "arrival_h": ("t_f", "h", "10"),
    "crest_h": ("t_c", "h", "10"),
    "bank_duration_h": ("τ", "h", "11"),
}
_SUSPECT_TIMES_FROM_M = 150_000.0


class DamBreak(Model):
    """The wave from a broken dam. The source's route is the river, from the dam down."""

    starter: ClassVar = {"breach": 0.5, "head_m": 20, "slope": 0.001}

    weather_inputs = ()
    runs_down_river = True

    model: Literal["dam_break"] = "dam_break"
    breach: Number = Field(gt=0, le=1)
    head_m: Number = Field(gt=0, le=1000)
    slope: Number = Field(gt=0, le=1)
    river_depth_m: Number | None = Field(None, ge=0.05, le=100)
    valley_shape: Number = Field(2.0, ge=1.25, le=2)

    @model_validator(mode="after")
    def _near_the_tables(self) -> Self:
        for key, (nodes, (least, most)) in _RANGES.items():
            if not least <= getattr(self, key) <= most:
                raise refuse("far_from_dam_tables", key, first=nodes[0], last=nodes[-1], least=least, most=most)
        return self

    @property
    def wave(self) -> Wave:
        ratio = self.head_m / self.river_depth_m if self.river_depth_m else tables.HEAD_TO_RIVER_DEPTH[-1]
        return Wave(self.breach, self.head_m, self.slope, ratio, self.valley_shape)

    def footprint(self, weather: Weather) -> Footprint:
        return self.down(FARTHEST_M)

    def down(self, length_m: float) -> Footprint:
        """Return the wave on a river of some length. Its effects take x as the distance along it."""
        wave, sheet = self.wave, Worksheet()
        self._record_inputs(sheet)
        self._warn(sheet, length_m)
        values: dict[str, float | None] = {"river_length_km": length_m / 1000}
        for row in wave.profile(length_m):
            km = row["distance_km"] or 0.0
            for key, (symbol, unit, step) in _STEPS.items():
                value = row[key]
                sheet.record(key, f"{symbol}({km:g})", np.nan if value is None else value, unit, _step(step))
            values |= {f"{key}_at_{km:g}_km": value for key, value in row.items() if key != "distance_km"}
        return Footprint(
            zones=(),
            lethality=None,
            hazards=(Flood(wave),),
            label=say("label.dam_break", head=self.head_m, percent=100 * self.breach),
            worksheet=sheet,
            effects=lambda x, y: wave.at_bank(x),
            values=values,
        )

    def _record_inputs(self, sheet: Worksheet) -> None:
        given, worst = say("clause.given"), say("clause.worst_case")
        sheet.record("breach", "B", self.breach, "", given)
        sheet.record("dam_head", "H0", self.head_m, "m", given)
        sheet.record("river_slope", "i", self.slope, "", given)
        sheet.record(
            "head_to_depth", "H0/h0", self.wave.head_to_river_depth, "", given if self.river_depth_m else worst
        )
        sheet.record("valley_shape", "M", self.valley_shape, "", given if self.valley_shape < 2 else worst)
        rows = tables.wave_rows(self.breach, self.head_m, self.slope)
        for row, weight in rows:
            clause = say("clause.dam_row", **_place(row))
            if len(rows) > 1:
                sheet.record("dam_row_weight", "w", weight, "", clause)
            for key in ("a1", "b1", "a2", "b2"):
                sheet.record("dam_coefficient", key.upper(), float(row[key]), "", clause)

    def _warn(self, sheet: Worksheet, length_m: float) -> None:
        sheet.warn("screening_method")
        for key, (nodes, _) in _RANGES.items():
            if not nodes[0] <= (value := getattr(self, key)) <= nodes[-1]:
                sheet.warn("outside_method_range.dam_input", key=key, value=value, first=nodes[0], last=nodes[-1])
        for row, _ in tables.wave_rows(self.breach, self.head_m, self.slope):
            if cell := row["suspect"]:
                sheet.warn("suspect_table_cell.wave", cell=cell, value=float(row[cell.lower()]), **_place(row))
        if self.head_m > tables.TIMED_HEADS_M[-1]:
            sheet.warn("outside_method_range.dam_times")
        else:
            if self.head_m < tables.TIMED_HEADS_M[-1]:
                sheet.warn("suspect_table_cell.swapped_slopes")
            if self.head_m > tables.TIMED_HEADS_M[-2] and self.slope > tables.TIMED_SLOPES[0]:
                sheet.warn("suspect_table_cell.early_crest")
            if length_m > _SUSPECT_TIMES_FROM_M:
                sheet.warn("suspect_table_cell.last_times")
        if length_m > FARTHEST_M:
            sheet.warn("outside_method_range.long_river")
        first, last = tables.HEAD_TO_RIVER_DEPTH
        if not first <= self.wave.head_to_river_depth <= last:
            sheet.warn("outside_method_range.river_depth", ratio=self.wave.head_to_river_depth)


def _step(number: str) -> Message:
    return say("clause.dam_step", number=number)


def _place(row: tables.Row) -> dict[str, float]:
    return {"breach": float(row["breach"]), "head": float(row["head_m"]), "slope": float(row["slope"])}
