"""Errors as problem documents (RFC 9457)."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from app.openapi import schema_of
from scheduling import InputError, TooLargeError, UnreadableError
from scheduling.errors import quoted, suggestion
from scheduling.model.document import Document, fault_of
from scheduling.model.schedule import when_present

MEDIA_TYPE = "application/problem+json"

_MEANINGS = {
    400: "The body cannot be read.",
    413: "The request, or its answer, is past a limit.",
    422: "The input has faults, which `errors` lists.",
}


class ProblemItem(BaseModel):
    """One fault of the request."""

    pointer: str = Field(description="A JSON pointer into the body; empty for all of the request.")
    parameter: str | None = when_present("The parameter or header at fault, if it is one.")
    detail: str = Field(description="What is wrong there.")


class Problem(BaseModel):
    """Why a request was refused."""

    type: str = Field("about:blank", description="Always `about:blank`: the status says the kind.")
    title: str = Field(description="The name of the status.")
    status: int = Field(description="The HTTP status.")
    detail: str = Field(description="The first fault, and how many more there are.")
    errors: list[ProblemItem] = Field(description="Every fault that was found.")


def problem_responses(*statuses: int, **meanings: str) -> dict[int | str, dict[str, Any]]:
    """A route's `responses` for these statuses, and for others given as `http_404="..."`."""
    described = {status: _MEANINGS[status] for status in statuses}
    described |= {int(name.removeprefix("http_")): text for name, text in meanings.items()}
    content = {MEDIA_TYPE: {"schema": schema_of(Problem)}}
    return {status: {"description": text, "content": content} for status, text in described.items()}


def problem(
    status: int, errors: str | Sequence[ProblemItem], headers: Mapping[str, str] | None = None
) -> Response:
    """The reply for one message, or for a list of faults."""
    items = [ProblemItem(pointer="", detail=errors)] if isinstance(errors, str) else list(errors)
    more = f" ({len(items) - 1} more in errors.)" if len(items) > 1 else ""
    document = Problem(
        title=HTTPStatus(status).phrase, status=status, detail=items[0].detail + more, errors=items
    )
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def handle_errors(service: FastAPI) -> None:
    """Answer every refusal with a problem document."""
    service.exception_handler(InputError)(_bad_input)
    service.exception_handler(RequestValidationError)(_bad_parameters)
    service.exception_handler(HTTPException)(_refused)


async def _bad_input(_: Request, error: InputError) -> Response:
    status = 400 if isinstance(error, UnreadableError) else 422
    items = [ProblemItem(pointer=fault.pointer, detail=fault.detail) for fault in error.errors]
    return problem(413 if isinstance(error, TooLargeError) else status, items)


async def _bad_parameters(request: Request, error: RequestValidationError) -> Response:
    items = []
    for line in error.errors():
        name = str(line["loc"][1]) if len(line["loc"]) > 1 else None
        if name and line["type"] == "extra_forbidden":
            detail = f"Unknown parameter {quoted(name)}.{suggestion(name, _parameters(request))}"
        else:
            detail = fault_of(line, Document).detail
            detail = f"Parameter {quoted(name)}: {detail}" if name else detail
        items.append(ProblemItem(pointer="", parameter=name, detail=detail))
    return problem(422, items)


async def _refused(_: Request, error: HTTPException) -> Response:
    return problem(error.status_code, error.detail, error.headers)


def _parameters(request: Request) -> list[str]:
    path = request.app.openapi()["paths"].get(request.scope["route"].path, {})
    return [known["name"] for known in path.get(request.method.lower(), {}).get("parameters", ())]
