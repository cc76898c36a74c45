"""Parts of the site's schema that are built only for a site that has them. All at once take a tenth of a small run."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from hazmap.inputs.spec import Spec


@dataclass(frozen=True)
class OnDemand:
    """Marks such a part: `Annotated[Prices, OnDemand(Prices)]`. A union of classes also needs `read`, to pick one."""

    kind: Any
    read: Callable[[Any], Spec] | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            self.read or self.kind.model_validate,
            serialization=core_schema.wrap_serializer_function_ser_schema(_written, schema=core_schema.any_schema()),
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        # Handed over bare, a class would be spelled out in place and get no entry in `$defs`.
        return handler(core_schema.definitions_schema(TypeAdapter(self.kind).core_schema, []))


def _written(part: Spec, write: core_schema.SerializerFunctionWrapHandler) -> Any:
    # A site that came from another process has parts whose classes nothing has built here.
    type(part).model_rebuild()
    return write(part)
