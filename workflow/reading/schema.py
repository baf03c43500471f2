"""The JSON Schema of a study file, for editors, generated from the model."""

import json
from typing import Any, cast

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from shaftline.core.study import Study
from shaftline.workflow.reading.extending import EXTENDS
from shaftline.workflow.reading.shapes import fields_of, required_keys

_TABLE = {"type": "string", "description": "A table, named from the study's folder."}
_EXTENDS = {
    "type": "string",
    "description": "Another study file, named from this one's folder. This one's keys are laid "
    "over it: mappings merge, lists replace, and `null` takes a key away.",
}


class _AsRead(GenerateJsonSchema):
    """Allows what the reader allows beyond the model's own types."""

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return super().str_schema(schema) | {"type": ["string", "number"]}  # a bearing named 1

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        """Without `anyOf` where it can be done, which would hide the cause of an error inside."""
        inner = self.generate_inner(schema["schema"])
        if inner.get("type") in ("array", "number"):
            return inner | {"type": [inner["type"], "null"]}
        return super().nullable_schema(schema)

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        result, kind = super().model_schema(schema), cast(Any, schema["cls"])
        for key, type_ in fields_of(kind).items():
            field = result["properties"][key]
            if type_.row:
                notes = {k: field.pop(k) for k in ("description", "default") if k in field}
                result["properties"][key] = {"anyOf": [field, _TABLE], **notes}
            elif type_.takes_table and "type" in field:
                kinds = [field["type"]] if isinstance(field["type"], str) else field["type"]
                field["type"] = [*kinds, "string"]
        if not required_keys(kind):
            result["type"] = ["object", "null"]  # `cold:` with nothing after it
        return result

    def tagged_union_schema(self, schema: core_schema.TaggedUnionSchema) -> JsonSchemaValue:
        """By the tag first, so that an editor names the wrong key and not every other kind."""
        tag = schema["discriminator"]
        cases = [
            {
                "if": {"properties": {tag: {"const": name}}, "required": [tag]},
                "then": self.generate_inner(choice),
            }
            for name, choice in schema["choices"].items()
        ]
        names = {tag: {"enum": list(schema["choices"])}}
        return {"type": "object", "properties": names, "required": [tag], "allOf": cases}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def study_schema() -> dict[str, Any]:
    schema = Study.model_json_schema(schema_generator=_AsRead)
    schema["properties"][EXTENDS] = _EXTENDS
    return {"$schema": _AsRead.schema_dialect, **schema, "title": "Shaftline study"}


def schema_text() -> str:
    return json.dumps(study_schema(), indent=2) + "\n"
