"""The commands and the route on files."""

import json

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from scheduling import SolveOptions
from scheduling.formats import ReadOptions, read_bytes
from tests.support.tables import workbook

TABLE = "id,duration,after,risk\na,10,,high\nb,5,a,\n"
FLEXIBLE = {
    "due": [13, 15],
    "tasks": [
        {"id": "a", "duration": [8, 10, 10, 10]},
        {"id": "b", "duration": [4, 5, 5, 5], "after": ["a"]},
    ],
}
SQUEEZE = ("--flex", "20%", "--due", "13,15")


def run(*arguments, given=TABLE):
    return CliRunner().invoke(cli, list(map(str, arguments)), input=given)


def test_json_output_is_only_the_schedule_and_warnings_go_beside_it(tmp_path):
    result = run("solve", "-", *SQUEEZE, "--step", 1, "--json", "-o", tmp_path / "out.csv")
    assert [task["duration"] for task in json.loads(result.stdout)["tasks"]] == [9, 5]
    assert "warning: These columns are not read: 'risk'" in result.stderr


def test_every_option_has_a_flag():
    for command, models in (("solve", (ReadOptions, SolveOptions)), ("convert", (ReadOptions,))):
        shown = run(command, "--help").stdout
        for name in (name for model in models for name in model.model_fields):
            assert f"--{name.replace('_', '-')} " in shown


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("a.json", b'"consistency"'),
        ("a.CSV", b"stated_duration"),
        ("a.xlsx", b"xl/workbook.xml"),
        ("a.xml", b"schemas.microsoft.com/project"),
        ("a.svg", b"<svg"),
    ],
)
def test_the_extension_picks_the_format(tmp_path, name, mark):
    assert run("solve", "-", "--start", "2027-01-04", "-o", tmp_path / name).exit_code == 0
    assert mark in (tmp_path / name).read_bytes()
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        (("--due", "3"), 1, "is not written"),
        (("--flex", "20"), 2, "--flex: Expected a share"),
        (("--time-limit", "0"), 2, "--time-limit"),
        (("--columns", "duration=risk"), 2, "Row 2"),
    ],
)
def test_a_failed_run_leaves_the_output_alone(tmp_path, flags, code, words):
    output = tmp_path / "out.csv"
    output.write_text("kept")
    result = run("solve", "-", "-o", output, *flags)
    assert (result.exit_code, output.read_text()) == (code, "kept")
    assert words in result.stderr


def test_outputs_that_cannot_be_written(tmp_path):
    source = tmp_path / "plan.csv"
    source.write_text(TABLE)
    (tmp_path / "folder.csv").mkdir()
    for name, words in {
        "plan.csv": "is the input",
        "plan.pdf": "'.json', '.csv'",
        "none/a.csv": "no folder",
        "folder.csv": "Cannot write",
    }.items():
        result = run("solve", source, "-o", tmp_path / name)
        assert (result.exit_code, words in result.stderr) == (2, True)
    assert source.read_text() == TABLE


def test_convert_prints_or_writes_the_project(tmp_path):
    assert json.loads(run("convert", "-", *SQUEEZE).stdout) == FLEXIBLE
    assert run("convert", "-", *SQUEEZE, "-o", tmp_path / "a.xlsx").stdout == ""
    assert read_bytes((tmp_path / "a.xlsx").read_bytes()).project.due == (13, 15)


@pytest.mark.parametrize(
    "body",
    [TABLE, workbook(Plan=[line.split(",") for line in TABLE.splitlines()])],
    ids=["csv", "xlsx"],
)
def test_the_route_answers_with_a_project_to_post(client, body):
    reply = client.post("/v1/imports", content=body, params={"flex": "20%", "due": "13,15"}).json()
    assert reply == {"project": FLEXIBLE, "warnings": read_bytes(TABLE.encode()).warnings}
    schedule = client.post("/v1/schedules", json=reply["project"]).json()
    assert schedule["consistency"] == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("body", "query", "status", "words"),
    [
        ("", "", 400, "empty"),
        ("id,duration\na,x", "", 422, "Row 2"),
        (TABLE, "flex=lots", 422, "Parameter 'flex'"),
        (TABLE, "max_unpacked_bytes=9", 422, "Unknown parameter"),
    ],
)
def test_the_route_refuses_in_the_users_terms(client, body, query, status, words):
    reply = client.post(f"/v1/imports?{query}", content=body)
    assert (reply.status_code, words in reply.json()["detail"]) == (status, True)


def test_the_route_explains_a_form_upload(client):
    reply = client.post("/v1/imports", files={"file": ("plan.csv", TABLE)})
    assert (reply.status_code, "--data-binary" in reply.json()["detail"]) == (400, True)
