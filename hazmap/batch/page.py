"""The region's map: one HTML file that needs no network."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazmap.batch.joining import ZONES, Counted, Ground
from hazmap.batch.records import Record
from hazmap.batch.totals import RankedSite, RegionSummary, grounds_by_key, sites_by_weather
from hazmap.batch.workbook import ground_title
from hazmap.export.templates import TEMPLATES
from hazmap.export.web_map import colours
from hazmap.export.web_map.coordinates import Packer
from hazmap.export.web_map.document import libraries
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import polygons_of
from hazmap.text.phrases import Phrases

_MOST_ROWS = 200
_LABEL_KEYS = ("heading.zones", "heading.districts", "map.isolines", "map.zoom_in", "map.zoom_out", "batch.sites")


def region_page(
    name: str, summary: RegionSummary, records: Sequence[Record], counts: Sequence[Counted], say: Phrases
) -> str:
    places = {record.site: record.location for record in records}
    packer = Packer(Frame.amid(*np.array(list(places.values())).T).lon if places else 0.0)
    grounds = grounds_by_key(counts)
    zones = grounds.pop(ZONES, [])
    borders = {title: shape for each in counts for title, shape in each.borders.items()}
    isolines = [
        {
            "level": say.rate(float(key)),
            "colour": colours.ISOLINES[float(key)],
            "dashed": float(key) == min(colours.ISOLINES),
            "size": say.area(sum(part.area_m2 for part in parts)),
            "people": say.people(summary["people"][key]),
            "area": packer.polygons(np.concatenate([polygons_of(part.shape)[0] for part in parts])),
        }
        for key, parts in grounds.items()
    ]
    drawing = {
        "labels": {key.partition(".")[2]: say(key) for key in _LABEL_KEYS},
        "units": {"m": say("unit.m"), "km": say("unit.km")},
        "zone_style": colours.SEVERITY_STYLES[3],
        "zones": [_zone(ground, packer, say) for ground in zones],
        "isolines": isolines,
        "sites": [_site(row, packer.point(*places[row["site"]]), say) for row in summary["ranking"]],
        "districts": [
            {"title": title, "area": packer.area(shape), "at": packer.point(*shapely.point_on_surface(shape).coords[0])}
            for title, shape in borders.items()
        ],
    }
    template = TEMPLATES.from_string(Path(__file__).with_suffix(".html").read_text("utf-8"))
    return template.render(
        name=name,
        summary=summary,
        drawing=drawing,
        libraries=libraries(),
        columns={key: ground_title(key, say) for key in (ZONES, "1e-06") if key in summary["people"]},
        weathers=sites_by_weather([row["weather"] for row in summary["ranking"]]).text(say.lang),
        most_rows=_MOST_ROWS,
        say=say,
    )


def _zone(ground: Ground, packer: Packer, say: Phrases) -> dict[str, Any]:
    facts = [(say("heading.people"), say.people(ground.people)), (say("heading.area"), say.area(ground.area_m2))]
    return {"title": say("batch.zones_together"), "facts": facts, "area": packer.area(ground.shape)}


def _site(row: RankedSite, at: list[float], say: Phrases) -> dict[str, Any]:
    facts = [
        (say("batch.column.site"), row["site"]),
        (say("heading.collective"), say.per_year(row["collective_per_year"])),
        (say("heading.societal"), say.per_year(row["societal_per_year"])),
        (say("batch.column.people_in_zones"), say.people(row["people_in_zones"])),
        (say("batch.column.weather"), say(f"weather_basis.{row['weather']}")),
    ]
    return {"title": row["name"], "at": at, "facts": facts}
