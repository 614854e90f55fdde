import subprocess
import sys

import pytest

from scheduling import Project, solve
from tests.support.paper import EXAMPLE_1


def test_importing_and_solving_load_no_web_framework_or_other_solver():
    script = f"import sys, scheduling; scheduling.solve({EXAMPLE_1}); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    packages = {name.partition(".")[0] for name in loaded.stdout.split()}
    assert "scheduling" in packages
    assert not packages & {"app", "fastapi", "starlette", "uvicorn", "scipy", "ortools", "typer"}


def test_projects_and_schedules_are_frozen():
    with pytest.raises(ValueError, match="frozen"):
        Project.parse(EXAMPLE_1).due = 3
    with pytest.raises(ValueError, match="frozen"):
        solve(EXAMPLE_1).tasks[0].start = 3
