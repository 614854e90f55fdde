"""The ASGI application."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi.responses import RedirectResponse
from fastapi_offline import FastAPIOffline

from app.openapi import include_body_schemas
from app.problems import handle_errors
from app.routes import health, schedules

_DESCRIPTION = """
Ready dates, durations and due dates are preferences here, not fixed numbers. Post a project and
get the one schedule that shares the shortfall most fairly (leximin, after Dubois and Fortemps,
1999), with every constraint's satisfaction and the critical paths that explain it.

A preference is a trapezoid `[a, b, c, d]`: satisfaction 0 at `a`, 1 from `b` to `c`, 0 at `d`.
A pair of nulls opens a side. Each field describes its short forms.

Bad input gets `application/problem+json`, with a JSON pointer for every fault.
"""


def create_app() -> FastAPI:
    """The service, with docs that load nothing from the internet."""
    service = FastAPIOffline(
        title="fuzzy-scheduling",
        version=version("fuzzy-scheduling"),
        description=_DESCRIPTION,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        swagger_ui_parameters={"validatorUrl": None},
    )
    service.include_router(schedules.router)
    service.include_router(health.router)
    service.add_api_route("/", lambda: RedirectResponse("docs"), include_in_schema=False)
    handle_errors(service)
    include_body_schemas(service)
    return service


app = create_app()
