"""A site's sources as points and lines on the globe, for maps and for checks of distance."""

from dataclasses import dataclass
from typing import Literal

from hazmap.geo.frame import Frame
from hazmap.geo.polyline import Polyline
from hazmap.site.schema import Site


@dataclass(frozen=True)
class SourceLine:
    polyline: Polyline
    kind: Literal["route", "river"]


def source_points(site: Site) -> dict[str, Frame]:
    """Return, by id, the sources that stand at a point."""
    return {source.id: site.frame_at(source.location) for source in site.sources if source.location}


def source_lines(site: Site) -> dict[str, SourceLine]:
    """Return, by id, the routes, and the rivers below dams."""
    return {
        source.id: SourceLine(site.polyline(source.route), "river" if source.is_river else "route")
        for source in site.sources
        if source.route
    }
