"""Check an installed copy: the server at argv[1], the library and the command agree."""

import json
import sys
import time
from importlib.resources import files
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import scheduling

fetch = build_opener(ProxyHandler({})).open
server = sys.argv[1]
for _ in range(120):
    try:
        fetch(f"{server}/healthz")
        break
    except OSError:
        time.sleep(0.5)

project = Path("kitchen.json").read_bytes()
served = json.load(fetch(Request(f"{server}/v1/schedules", project)))
assert served["status"] == "optimal"
assert served == json.loads(Path("schedule.json").read_bytes())
assert served == scheduling.solve(json.loads(project)).model_dump(mode="json")
assert files("scheduling").joinpath("py.typed").is_file()
for page in ("/", "/docs", "/redoc", "/openapi.json"):
    assert fetch(server + page).status == 200
