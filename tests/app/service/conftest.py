from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import pytest
from fastapi.testclient import TestClient

from app.main import create_app
from app.settings import Settings
from tests.app.service.processes import Command, Rig, Server


@pytest.fixture
def rig(tmp_path):
    return partial(Rig, parent=tmp_path)


@pytest.fixture
def background():
    threads = ThreadPoolExecutor(8)
    yield threads.submit
    threads.shutdown(wait=False, cancel_futures=True)


@pytest.fixture
def start(tmp_path):
    """Start servers, or other commands, which share a data directory and end with the test."""
    started = []

    def start(command="serve", **settings):
        serves = command == "serve"
        one = Server(tmp_path, **settings) if serves else Command(tmp_path, command, **settings)
        started.append(one)
        return one

    yield start
    for one in started:
        one.kill()
        print(one.log())


@pytest.fixture
def service(tmp_path):
    """Make clients of apps in this process, which share a job store."""
    with ExitStack() as stack:

        def service(**settings):
            settings.setdefault("database_url", f"sqlite:///{tmp_path}/jobs.db")
            return stack.enter_context(TestClient(create_app(Settings(**settings))))

        yield service
