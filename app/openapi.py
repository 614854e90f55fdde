"""Describe request bodies that the routes read themselves.

FastAPI's own parsing would keep the last of two equal keys, refuse a body for its content type,
and hold up the event loop on a large one. So routes take the bytes, and name their model here.
"""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

_REFERENCE = "#/components/schemas/{model}"
_named_models: dict[str, type[BaseModel]] = {}


def schema_of(model: type[BaseModel]) -> dict[str, str]:
    """A reference to a model, which the OpenAPI document will then define."""
    _named_models[model.__name__] = model
    return {"$ref": _REFERENCE.format(model=model.__name__)}


def json_body(model: type[BaseModel], **examples: Any) -> dict[str, Any]:
    """A route's `openapi_extra` for a JSON body, with examples by name."""
    named = {
        name: {"summary": name.replace("_", " ").capitalize(), "value": value}
        for name, value in examples.items()
    }
    content = {"application/json": {"schema": schema_of(model), "examples": named}}
    return {"requestBody": {"required": True, "content": content}}


def include_body_schemas(service: FastAPI) -> None:
    """Make the service's OpenAPI document define every model that `schema_of` has named."""
    without_bodies = service.openapi

    def openapi() -> dict[str, Any]:
        document = without_bodies()
        schemas = document.setdefault("components", {}).setdefault("schemas", {})
        if not _named_models.keys() <= schemas.keys():
            _, named = models_json_schema(
                [(model, "validation") for model in _named_models.values()], ref_template=_REFERENCE
            )
            document["components"]["schemas"] = dict(sorted((named["$defs"] | schemas).items()))
        return document

    service.openapi = openapi  # type: ignore[method-assign]


def make_keys_optional(service: FastAPI) -> None:
    """Make the OpenAPI document say that routes which take an API key also work without one."""
    with_keys = service.openapi

    def openapi() -> dict[str, Any]:
        document = with_keys()
        for path in document["paths"].values():
            for operation in path.values():
                if {} not in operation.get("security", [{}]):
                    operation["security"].append({})
        return document

    service.openapi = openapi  # type: ignore[method-assign]
