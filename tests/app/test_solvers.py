import pytest
from fastapi.testclient import TestClient

from app.main import create_app
from app.settings import Settings
from app.solver_samples import BUDGET, CREW, PLANS, SHIFTS
from tests.fcsp.paper import DISCRIMIN_OPTIMA, LINEAR_CASE, OFFICERS

SAMPLES = {"comparisons": PLANS, "csps": SHIFTS, "assignments": CREW, "linear-programs": BUDGET}


@pytest.fixture(scope="module")
def strict():
    settings = Settings(max_solver_cells=8, max_solutions=3, max_time_limit=60, workers=2)
    with TestClient(create_app(settings)) as session:
        yield session


@pytest.mark.parametrize(
    ("route", "field", "expected"),
    [
        ("comparisons", "non_dominated", [[0, 1, 2], [0, 1], [0, 1], [0]]),
        ("csps", "consistency", 0.4),
        ("assignments", "consistency", 0.6),
        ("linear-programs", "values", [64, 22, 5]),
    ],
)
def test_try_it_out_runs_as_it_stands(client, route, field, expected):
    described = client.get("/openapi.json").json()["paths"][f"/v1/{route}"]["post"]
    defaults = {each["name"]: each["schema"]["default"] for each in described.get("parameters", ())}
    for example in described["requestBody"]["content"]["application/json"]["examples"].values():
        found = client.post(f"/v1/{route}", json=example["value"], params=defaults).json()[field]
        assert (list(found.values()) if isinstance(found, dict) else found) == expected


def test_the_papers_assignment(client):
    path = "/v1/assignments?ordering=discrimin&all=true"
    solutions = client.post(path, json={"satisfaction": OFFICERS}).json()["solutions"]
    assert {tuple(solution["assignment"]) for solution in solutions} == DISCRIMIN_OPTIMA
    assert solutions[0] == {"assignment": [4, 3, 2, 1, 0], "satisfaction": [6, 5, 4, 3, 2]}


def test_the_linear_case(client):
    answer = client.post("/v1/linear-programs", json=LINEAR_CASE).json()
    assert answer["consistency"] == pytest.approx(23 / 31)


def test_a_solution_is_built_by_sending_back_choices(client):
    choices = []
    while (answer := client.post("/v1/csps", json=SHIFTS | {"choices": choices}).json())[
        "critical"
    ]["subsets"]:
        choices.append(answer["critical"]["subsets"][-1])
    assert choices == [["senior"], ["handover"]]
    assert answer["solutions"][0]["values"]["senior"] == "night"


def test_no_solution_is_not_an_error(client):
    reply = client.post("/v1/assignments", json={"satisfaction": [[None]]})
    assert (reply.status_code, reply.json()["status"]) == (200, "infeasible")


@pytest.mark.parametrize("route", SAMPLES)
@pytest.mark.parametrize(("body", "status"), [(b"{", 400), (b"[]", 422), (b"{}", 422)])
def test_bad_input_gets_a_problem_document(client, route, body, status):
    reply = client.post(f"/v1/{route}", content=body)
    assert (reply.status_code, reply.headers["content-type"]) == (
        status,
        "application/problem+json",
    )


@pytest.mark.parametrize("route", SAMPLES)
def test_a_problem_past_the_limit_is_refused(strict, route):
    reply = strict.post(f"/v1/{route}", json=SAMPLES[route])
    assert reply.status_code == 413
    assert "FUZZY_SCHEDULE_MAX_SOLVER_CELLS" in reply.json()["detail"]


@pytest.mark.parametrize(
    ("query", "setting"), [("limit=4", "MAX_SOLUTIONS"), ("time_limit=61", "MAX_TIME_LIMIT")]
)
def test_an_option_past_its_limit_is_refused(strict, query, setting):
    reply = strict.post(f"/v1/assignments?{query}", json={"satisfaction": [[1]]})
    assert reply.status_code == 413
    assert setting in reply.json()["detail"]


def test_the_default_limit_is_cut_to_the_setting(strict):
    answer = strict.post("/v1/assignments?all=true", json={"satisfaction": [[1] * 5]}).json()
    assert (len(answer["solutions"]), answer["complete"]) == (3, False)
