"""The region's tables as a workbook."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook

from hazmap.batch.joining import ZONES
from hazmap.batch.totals import RankedSite, RegionSummary
from hazmap.export.gis.workbook import workbook_cell, workbook_sheet
from hazmap.text.phrases import Phrases


def ground_title(key: str, say: Phrases) -> str:
    return say("batch.in_zones") if key == ZONES else f"≥ {say.per_year(float(key))}"


def region_workbook(summary: RegionSummary, say: Phrases) -> bytes:
    book, unknown = Workbook(write_only=True), say("heading.unknown")

    def add(title: str, headings: Sequence[str], rows: Sequence[Sequence[Any]], width: int = 24) -> None:
        sheet = workbook_sheet(book, title, headings, width)
        for row in rows:
            sheet.append([workbook_cell(sheet, unknown if value is None else value) for value in row])

    # First, so that the workbook opens on what is missing from it.
    if failed := [[row["site"], row["reason"]] for row in summary["failed_sites"]]:
        add(say("batch.failed"), [say("batch.column.site"), say("batch.column.reason")], failed, 70)
    ranked = [
        {
            **row,
            "highest_level_per_year": row["highest_level_per_year"] or "—",
            "weather": say(f"weather_basis.{row['weather']}"),
        }
        for row in summary["ranking"]
    ]
    columns = list(RankedSite.__annotations__)
    headings = [say(f"batch.column.{column}") for column in columns]
    add(say("batch.ranking"), headings, [[row[column] for column in columns] for row in ranked])
    districts = [
        [row["district"] or say("impact.outside_districts"), *row["people"].values()] for row in summary["districts"]
    ]
    headings = [say("heading.district"), *(ground_title(key, say) for key in summary["people"])]
    add(say("heading.people"), headings, [*districts, [say("batch.total"), *summary["people"].values()]])
    curve = [[point["deaths"], point["frequency_per_year"]] for point in summary["risk"]["fn"] or ()]
    add("F-N", [say("batch.column.deaths"), say("batch.column.frequency")], curve)
    add(say("heading.warnings"), [say("heading.warnings")], [[row["message"]] for row in summary["warnings"]], 150)
    book.save(stream := io.BytesIO())
    return stream.getvalue()
