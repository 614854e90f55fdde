"""`fuzzy-schedule solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import scheduling
from app.cli.display import show_schedule
from app.cli.terminal import NO_SCHEDULE, bad_input_exits, print_json, read_input
from scheduling.model.options import OnConflict, Ordering


def _option(name: str) -> Any:
    description = scheduling.SolveOptions.model_fields[name].description
    return typer.Option(f"--{name.replace('_', '-')}", help=description)


def solve(
    file: Annotated[Path, typer.Argument(help="The project, or - for standard input.")],
    ordering: Annotated[Ordering, _option("ordering")] = "leximin",
    windows: Annotated[bool, _option("windows")] = False,
    on_conflict: Annotated[OnConflict, _option("on_conflict")] = "report",
    as_json: Annotated[bool, typer.Option("--json", help="Print the schedule as JSON.")] = False,
) -> None:
    """Find a project's fairest schedule. Exits 1 if it has none, and 2 on bad input."""
    with bad_input_exits():
        project = scheduling.Project.parse(read_input(file))
        schedule = scheduling.solve(
            project, ordering=ordering, windows=windows, on_conflict=on_conflict
        )
    if as_json:
        print_json(schedule)
    else:
        show_schedule(project, schedule)
    if not schedule.tasks:
        raise typer.Exit(NO_SCHEDULE)
