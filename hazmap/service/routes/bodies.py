"""Bodies that a route reads by itself, and their description for OpenAPI."""

from typing import Any, TypeVar

from pydantic import ValidationError

from hazmap.inputs.decoding import decode_text
from hazmap.inputs.spec import Spec
from hazmap.inputs.validation import first_refusal
from hazmap.service.routes.parameters import SCHEMAS
from hazmap.site.reading.syntax import parse_json

Body = TypeVar("Body", bound=Spec)


def read_body(raw: bytes, body: type[Body]) -> Body:
    """Use the site file's parser, which refuses a repeated key where FastAPI's would drop one of the values."""
    try:
        return body.model_validate(parse_json(decode_text(raw))[0])
    except ValidationError as error:
        raise first_refusal(error) from None


def takes(body: type[Spec]) -> dict[str, Any]:
    """Describe a request body for OpenAPI.

    Its nested classes must occur in a site, whose schemas are listed already.
    """
    schema = body.model_json_schema(ref_template=SCHEMAS + "{model}")
    schema.pop("$defs", None)
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}
