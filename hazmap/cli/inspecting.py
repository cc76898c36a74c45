"""`hazmap inspect`: describe a file, and print the lines that would add it to a site file."""

import codecs
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hazmap.cli.terminal import Terminal
from hazmap.export.site_file import document_of, named_paths, site_yaml
from hazmap.exposure.inspection import inspect_layer, surveyed
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.decoding import decode_head, detect_encoding
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.tables.workbooks import is_workbook
from hazmap.inputs.validation import first_refusal
from hazmap.layers.survey import Survey
from hazmap.layers.vector.tables import open_sheet, people_columns
from hazmap.layers.weather.unpacking import unpack
from hazmap.site.layers import PopulationLayer
from hazmap.site.reading.loading import load_site
from hazmap.site.reading.source_table import lists_sources, read_sources
from hazmap.text.notices import Notice, merge_notices
from hazmap.text.phrases import Phrases
from hazmap.town.site_layers import SiteLayers

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_SITE_KEY = re.compile(r"""(^|[{,])\s*["']?(sources|source_tables|weather)["']?\s*:""", re.MULTILINE)
_NAME = re.compile(r"name|title|назван|наимен", re.IGNORECASE)


def inspect_file(path: str, keys: dict[str, str], say: Phrases) -> None:
    """Print what could be read of the file, then raise the error that stopped the reading, if any."""
    file, out = Folder(Path()).open(path).at_layer(keys.get("layer")), Terminal(say)
    if _is_site(file):
        _site(path, file, out)
        return
    try:
        spec = PopulationLayer.model_validate({"path": path.replace("\\", "/"), **keys})
    except ValidationError as error:
        raise first_refusal(error) from None
    cache = LayerCache()
    survey = surveyed(file, spec, cache)
    _describe(file, spec, survey, out)
    names = [field["name"] for field in survey.fields]
    if survey.format == "table" and lists_sources(names):
        found = read_sources(file, spec, spec.crs or "EPSG:4326")
        scenarios = sum(len(source["scenarios"]) for source in found.sources)
        out.line(say("inspection.sources", sources=len(found.sources), scenarios=scenarios))
        _warn(found.notices, out)
        _paste({"source_tables": [spec.model_dump(exclude_unset=True, exclude={"field"})]}, out)
        return
    if spec.field is None and len(likely := people_columns(names)) == 1:
        spec = spec.model_copy(update={"field": likely[0]})
    inspection = inspect_layer(file, spec, cache)
    if inspection.population:
        out.line(say("inspection.people", value=say.people(inspection.people)))
    _warn(inspection.survey.notices, out)
    if problem := inspection.survey.problem:
        raise problem
    if lines := _site_lines(spec, survey, is_people=inspection.population is not None):
        _paste(lines, out)
    elif survey.kind == "vector":
        out.line(say("inspection.no_lines"))


def _head(file: InputFile) -> bytes:
    with file.path.open("rb") as stream:
        return stream.read(65_536)


def _is_site(file: InputFile) -> bool:
    if (suffix := file.path.suffix.lower()) not in (".json", ".txt"):
        return suffix in (".yaml", ".yml")
    text = decode_head(_head(file))
    return bool(_SITE_KEY.search(text)) and '"Feature' not in text


def _site(path: str, file: InputFile, out: Terminal) -> None:
    say = out.say
    out.line(say("inspection.format", value=say("inspection.site")))
    _encoding(None, _head(file), out)
    site = load_site(path)
    out.line(say("inspection.crs", value=site.crs))
    scenarios = sum(len(source.scenarios) for source in site.sources)
    out.line(say("inspection.sources", sources=len(site.sources), scenarios=scenarios))
    lon, lat = zip(*((f.lon, f.lat) for f in (site.frame_at(source.anchor) for source in site.sources)), strict=True)
    if not site.is_placeless:
        _extent([min(lon), min(lat), max(lon), max(lat)], out)
    for place, named in named_paths(document_of(site)).items():
        with site.locating(*place):
            out.line(say("inspection.file", value=site.origin.folder.open(named).name))
    notices = [notice for table in site.origin.tables for notice in table.notices]
    totals: list[float | None] = []
    for layer in SiteLayers(site).population:
        if not layer.spec.path:
            # An even density has no edge, and so no total.
            totals.append(None)
            continue
        with site.locating(*layer.place):
            found = inspect_layer(site.find(layer.spec, *layer.place), layer.spec, LayerCache())
            if found.survey.problem:
                raise found.survey.problem
        totals.append(found.people)
        notices += found.survey.notices
    known = [total for total in totals if total is not None]
    out.line(say("inspection.people", value=say.people(sum(known) if totals and known == totals else None)))
    _warn(notices, out)


def _describe(file: InputFile, spec: PopulationLayer, survey: Survey, out: Terminal) -> None:
    say = out.say
    format = say("inspection.weather") if survey.kind == "weather" else survey.format
    if survey.format == "table" and survey.fields:
        format = open_sheet(file, spec).format
    out.line(say("inspection.format", value=format))
    guesses = [str(n.message.params.get("encoding")) for n in survey.notices if n.code == "guessed_encoding"]
    if guesses:
        out.line(say("inspection.guessed", value=guesses[0]))
    elif spec.encoding or format in ("csv", "geojson"):
        _encoding(spec.encoding, _head(file), out)
    elif survey.kind == "weather" and not is_workbook(raw := unpack(file)):
        _encoding(None, raw, out)
    elif survey.kind == "vector" and survey.fields:
        out.line(say("inspection.own_encoding"))
    for key, value in (("crs", survey.crs), ("layers", survey.layers), ("count", survey.count)):
        if value:
            out.line(say(f"inspection.{key}", value=value))
    if survey.bounds:
        _extent(survey.bounds, out)
    for field in survey.fields:
        shown = {"name": field["name"], "samples": "; ".join(field["samples"][:3])}
        if field["total"] is None:
            out.line(say("inspection.field", **shown))
        else:
            out.line(say("inspection.summed_field", total=f"{field['total']:.10g}", **shown))


def _encoding(given: str | None, raw: bytes, out: Terminal) -> None:
    is_stated = given or raw.startswith(_MARKS)
    out.line(out.say("inspection.stated" if is_stated else "inspection.guessed", value=given or detect_encoding(raw)))


def _extent(bounds: list[float], out: Terminal) -> None:
    out.line(out.say("inspection.extent", value=[f"{degrees:.5f}" for degrees in bounds]))


def _warn(notices: Iterable[Notice], out: Terminal) -> None:
    for _, text in merge_notices(notices, out.say.lang):
        out.line(text, lead=out.say("inspection.warning"))


def _site_lines(spec: PopulationLayer, survey: Survey, is_people: bool) -> dict[str, Any] | None:
    keys = spec.model_dump(exclude_unset=True)
    if survey.kind == "weather":
        return {"climate": {"archive": spec.path}}
    if is_people:
        return {"population": [keys]}
    if survey.picture or survey.kind == "picture":
        return {"site_plans": [keys]}
    name = next((field["name"] for field in survey.fields if _NAME.search(field["name"])), None)
    if survey.geometry == "line":
        return {"roads": [keys | ({"name_field": name} if name else {})]}
    return {"facilities": [keys | {"name_field": name}]} if name else None


def _paste(lines: dict[str, Any], out: Terminal) -> None:
    out.line("")
    out.line(out.say("inspection.paste"))
    for line in site_yaml(lines).splitlines():
        out.line(line)
