"""Layers as the API shows them."""

from typing import Any

from typing_extensions import TypedDict

from hazmap.export.population_classes import Legend
from hazmap.export.tiles.sources import population_scale
from hazmap.exposure.inspection import Inspection
from hazmap.inputs.files import InputFile, PostgisInput
from hazmap.layers.listing import Kind
from hazmap.layers.survey import FieldSummary, Geometry
from hazmap.service.refusals import Refusal, refusal
from hazmap.service.uploads import is_upload
from hazmap.service.workspace import Workspace
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases


class LayerEntry(TypedDict):
    path: str
    name: str
    kind: Kind
    bytes: int
    """The size on the server's disk, which is 0 for a database's table."""
    uploaded: bool


class LayerWarning(TypedDict):
    code: str
    message: str


class SourceList(TypedDict):
    sources: list[dict[str, Any]]
    """As in a site file."""
    warnings: list[LayerWarning]


class LayerDescription(LayerEntry):
    format: str
    layers: list[str]
    layer: str | None
    bands: int | None
    picture: bool
    """Whether a raster's values are colours."""
    crs: str | None
    count: int | None
    """Features, cells, or usable weather reports."""
    bounds: list[float] | None
    """West, south, east and north, in degrees."""
    geometry: Geometry | None
    fields: list[FieldSummary]
    people: float | None
    """The total, as a site with the same keys counts it."""
    legend: Legend | None
    attribution: str | None
    min_zoom: int | None
    max_zoom: int | None
    warnings: list[LayerWarning]
    problem: Refusal | None
    """What stops the layer from being used with these keys."""


def layer_entry(workspace: Workspace, file: InputFile, kind: Kind) -> LayerEntry:
    return LayerEntry(
        path=file.name,
        name=file.name.replace("\\", "/").rpartition("/")[2],
        kind=kind,
        bytes=0 if isinstance(file, PostgisInput) else sum(size for _, size, *_ in file.signature()),
        uploaded=is_upload(workspace, file),
    )


def layer_description(workspace: Workspace, file: InputFile, found: Inspection, lang: Language) -> LayerDescription:
    survey = found.survey
    return LayerDescription(
        **layer_entry(workspace, file, survey.kind),
        format=survey.format,
        layers=survey.layers,
        layer=survey.layer,
        bands=survey.bands,
        picture=survey.picture,
        crs=survey.crs,
        count=survey.count,
        bounds=survey.bounds,
        geometry=survey.geometry,
        fields=survey.fields,
        people=found.people,
        legend=population_scale(found.population).legend(Phrases(lang)) if found.population else None,
        attribution=survey.attribution,
        min_zoom=survey.min_zoom,
        max_zoom=survey.max_zoom,
        warnings=[LayerWarning(code=notice.code, message=notice.message.text(lang)) for notice in survey.notices],
        problem=refusal(survey.problem, lang) if survey.problem else None,
    )
