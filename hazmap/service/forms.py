"""The editor's forms, made from the site's schema and the catalogue, so that a new model needs no JavaScript."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from hazmap.inputs.spec import Spec
from hazmap.models.base import Model
from hazmap.site.layers import Layer
from hazmap.site.scenario import SCENARIOS
from hazmap.site.schema import Site
from hazmap.text.fields import choice_title, field_hint, field_title, unit_of
from hazmap.text.language import Language

Schema = dict[str, Any]

# Keys that the page edits on the map or picks from the workspace, whichever form they stand in.
_KINDS_BY_KEY = {
    "location": "point",
    "route": "line",
    "line": "line",
    "outline": "outline",
    "sanitary_outline": "outline",
    "path": "file",
    "archive": "file",
    "town": "file",
    "rose": "rose",
}
_BOUNDS = {"minimum": "least", "exclusiveMinimum": "above", "maximum": "most"}
# What a site adds to a model's own keys.
_LAST_KEYS = ("frequency_per_year", "frequency_per_km_year")
_OF_ACCIDENTS = (*_LAST_KEYS, "at_km", "outcome", "cause", "countermeasures", "hazard_class", "damage_rub", "losses")
_SCENARIO_FORMS = {scenario.__name__: model for model, scenario in SCENARIOS.items()}


@cache
def forms(lang: Language) -> dict[str, Schema]:
    """Return a form for each part of a site. A scenario's form goes by its model's name."""
    schema = Site.model_json_schema()
    classes = {spec.__name__: spec for spec in _descendants(Spec)}
    # Tables of sources are read ahead of the schema, which therefore lacks them.
    schema["properties"]["source_tables"] = {"type": "array", "items": {"$ref": "Layer"}}
    parts = {"Site": schema, "Layer": Layer.model_json_schema(), **schema["$defs"]}
    return {
        (name := _SCENARIO_FORMS.get(title, title)): _form(name, classes[title], part, lang)
        for title, part in parts.items()
    }


def _form(name: str, spec: type[Spec], schema: Schema, lang: Language) -> Schema:
    required, suggestions = schema.get("required", []), spec.suggestions()
    first = [*spec.starter, *required, *_LAST_KEYS]
    unsuited = _OF_ACCIDENTS if issubclass(spec, Model) and not spec.is_accident else ()
    fields = []
    for key, own in sorted(schema["properties"].items(), key=lambda pair: [*first, pair[0]].index(pair[0])):
        if key in unsuited:
            continue
        field = {
            "key": key,
            "title": field_title(name, key, lang),
            "hint": field_hint(name, key, lang),
            "unit": unit_of(key, lang),
            "required": key in required,
            "main": key in first or not spec.starter,
            "default": own.get("default"),
            **_value(key, own, lang),
        }
        if key in suggestions:
            options = [{"value": value, "title": title.text(lang)} for value, title in suggestions[key].items()]
            field |= {"kind": "choice", "open": True, "options": sorted(options, key=lambda option: option["title"])}
        for chooser, presets in spec.presets().items():
            described = {value: preset._asdict() for value, preset in presets.items()}
            if key == chooser or any(key in (*preset.fixed, *preset.defaults) for preset in presets.values()):
                field["presets"] = {"key": chooser, "values": described}
            if key == chooser:
                field["blank"] = choice_title(key, "none", lang)
        fields.append(field)
    starter = {key: value for key, value in spec.starter.items() if value is not None}
    has_river = issubclass(spec, Model) and spec.runs_down_river
    return {"title": choice_title("model", name, lang), "starter": starter, "fields": fields, "river": has_river}


def _value(key: str, schema: Schema, lang: Language) -> Schema:
    """Describe the control for one value."""
    schema = next((option for option in schema.get("anyOf", ()) if option.get("type") != "null"), schema)
    if key in _KINDS_BY_KEY:
        return {"kind": _KINDS_BY_KEY[key]}
    if "discriminator" in schema:
        return {"kind": "scenario"}
    if "$ref" in schema:
        return {"kind": "form", "form": schema["$ref"].rpartition("/")[2]}
    if "enum" in schema:
        titles = {value: choice_title(key, value, lang) for value in schema["enum"]}
        return {"kind": "choice", "options": [{"value": value, "title": title} for value, title in titles.items()]}
    match schema["type"]:
        case "array":
            item = _value("", schema.get("items") or schema["prefixItems"][0], lang)
            in_one_box = {"number": "numbers", "text": "names", "choice": "names"}.get(item["kind"])
            return {"kind": in_one_box} if in_one_box else {"kind": "list", "item": item}
        case "object":
            return {"kind": "mapping", "item": _value("", schema["additionalProperties"], lang)}
        case "number" | "integer":
            return {"kind": "number", **{name: schema[bound] for bound, name in _BOUNDS.items() if bound in schema}}
        case "boolean":
            return {"kind": "flag"}
    return {"kind": "text"}


def _descendants(spec: type[Spec]) -> Iterator[type[Spec]]:
    for child in spec.__subclasses__():
        yield child
        yield from _descendants(child)
