import asyncio
import subprocess
import sys

import httpx
from fastapi.testclient import TestClient

from app.main import create_app
from tests.app.service.processes import assert_example_1, ended, submit
from tests.support.paper import EXAMPLE_1


def test_an_app_needs_no_lifespan_and_no_one_event_loop(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    app = create_app()

    async def solved():
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://test") as client:
            return (await client.post("/v1/schedules", json=EXAMPLE_1)).json()

    assert_example_1(asyncio.run(solved()))
    assert not list(tmp_path.iterdir())
    job = submit(TestClient(app), EXAMPLE_1)
    assert_example_1(ended(TestClient(app), job)["schedule"])
    for _ in range(2):
        with TestClient(app) as client:
            assert client.get(f"/v1/jobs/{job}").json()["state"] == "succeeded"
            assert_example_1(client.post("/v1/schedules", json=EXAMPLE_1).json())
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def test_importing_the_app_loads_nothing_heavy():
    heavy = "{'dbos', 'sqlalchemy', 'ortools', 'scipy'}"
    script = f"import sys, app.main; sys.exit(sorted({heavy} & sys.modules.keys()) or None)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
