"""`fuzzy-schedule serve`."""

from typing import Annotated

import typer


def serve(
    host: Annotated[
        str, typer.Option(envvar="FUZZY_SCHEDULE_HOST", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(envvar="FUZZY_SCHEDULE_PORT", min=0, max=65535, help="The port.")
    ] = 8000,
) -> None:
    """Run the web service. Its API is documented at /docs."""
    import uvicorn

    uvicorn.run("app.main:app", host=host, port=port)
