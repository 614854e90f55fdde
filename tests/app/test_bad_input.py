import json

import pytest

from tests.support.paper import EXAMPLE_1


def problem(reply, status):
    assert (reply.status_code, reply.headers["content-type"]) == (
        status,
        "application/problem+json",
    )
    assert reply.json()["status"] == status
    return reply.json()["errors"]


def test_every_fault_has_its_pointer(client):
    body = '{"tasks": [{"id": "a", "id": "b", "duration": NaN, "after": ["c"], "dew": 1e999}]}'
    errors = problem(client.post("/v1/schedules", content=body), 422)
    assert {error["pointer"] for error in errors} == {
        f"/tasks/0/{field}" for field in ("id", "duration", "after/0", "dew")
    }


def test_pointers_into_an_evaluation_start_at_its_body(client):
    body = {
        "project": {"tasks": [{"id": "a", "duration": 1, "after": ["b"]}]},
        "tasks": [{"id": "a", "start": 0}],
    }
    errors = problem(client.post("/v1/evaluations", json=body), 422)
    assert [error["pointer"] for error in errors] == ["/project/tasks/0/after/0", "/tasks/0/finish"]


@pytest.mark.parametrize("body", [b"", b"{", b"\xff\xfe\x00", b'{"\\ud800": 1}'])
def test_unreadable_bodies(client, body):
    assert problem(client.post("/v1/schedules", content=body), 400)[0]["detail"]


def test_very_deep_json(client):
    reply = client.post("/v1/schedules", content=b"[" * 200_000)
    assert reply.status_code in (400, 413)
    assert "nest" in reply.json()["detail"]


@pytest.mark.parametrize("body", [[], 3, None, "text", {}])
def test_bodies_that_are_no_project(client, body):
    assert problem(client.post("/v1/schedules", content=json.dumps(body)), 422)


def test_bad_options_are_named(client):
    reply = client.post("/v1/schedules?ordring=min&on_conflict=panic", json=EXAMPLE_1)
    details = {error["parameter"]: error["detail"] for error in problem(reply, 422)}
    assert "Did you mean 'ordering'" in details["ordring"]
    assert "'relax'" in details["on_conflict"]


def test_unknown_routes_and_methods(client):
    assert problem(client.get("/v1/nothing"), 404)
    assert problem(client.get("/v1/schedules"), 405)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_and_posted_as_forms(client, encoding):
    headers = {"content-type": "application/x-www-form-urlencoded"}
    reply = client.post(
        "/v1/schedules", content=json.dumps(EXAMPLE_1).encode(encoding), headers=headers
    )
    assert reply.json()["finish"] == 6.5
