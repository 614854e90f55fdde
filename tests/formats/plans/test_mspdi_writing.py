from datetime import datetime
from xml.etree import ElementTree

import pytest

from scheduling import Project, solve
from scheduling.errors import InputError
from scheduling.formats import export
from tests.formats.plans.files import Solved
from tests.formats.plans.java import needs_mpxj, run_mpxj

DEPOT = {
    "name": "R&D <depot>",
    "due": ["2027-04-09", "2027-04-23"],
    "calendar": {
        "start": "2027-03-22",
        "country": "DE",
        "holidays": ["2027-04-01"],
        "weekday_hours": {"fri": [["08:00", "12:00"]]},
        "special_days": {"2027-04-03": [["20:00", "24:00"]]},
    },
    "tasks": [
        {"id": "pour", "name": "=1+1 \x01Wände", "duration": [3, 6], "parent": "shell"},
        {"id": "dig", "duration": [2, 5], "ready": "2027-03-23"},
        {"id": "shell", "after": ["dig"], "due": "2027-05-03"},
        {"id": "roof", "duration": [2, 4], "parent": "shell"},
        {"id": "wire", "duration": "11h"},
        {"id": "order", "duration": 1},
        {"id": "done", "duration": 0, "after": ["shell", "wire"]},
    ],
    "links": [
        {"from": "pour", "to": "roof", "lag": [0, 2]},
        {"from": "pour", "to": "wire", "type": "SS", "lag": 1},
        {"from": "pour", "to": "wire", "type": "FF", "lag": "3h"},
        {"from": "dig", "to": "order", "type": "SS", "lag": -3},
    ],
}
CREW = {
    "tasks": [{"id": name, "duration": 2, "uses": {"crew": 2}} for name in "abc"],
    "resources": [{"id": "crew", "capacity": 4}],
    "calendar": {"start": "2027-01-04T10:00", "unit": "hour"},
}


def written(document, **options):
    project = Project.parse(document)
    schedule = solve(project, **options)
    return export(project, schedule, "mspdi"), {row.id: row for row in schedule.tasks}


@pytest.mark.parametrize("document", [DEPOT, CREW], ids=["depot", "crew"])
def test_our_own_reader_comes_to_the_same_dates(document):
    data, rows = written(document)
    again = Solved(data)
    assert again.rows.keys() == rows.keys()
    for name, row in rows.items():
        assert (again.rows[name].start_at, again.rows[name].finish_at) == (
            row.start_at,
            row.finish_at,
        )


def test_names_outline_and_resources_survive():
    project = Solved(written(DEPOT)[0]).project
    assert project.name == "R&D <depot>"
    assert [(one.name, one.parent) for one in project.tasks[1:3]] == [
        ("shell", None),
        ("=1+1  Wände", "shell"),
    ]
    crewed = Solved(written(CREW)[0], resources=True).project
    assert (crewed.resources[0].capacity, crewed.tasks[0].uses) == (4, {"crew": 2})


def test_only_tasks_that_no_link_drives_get_a_constraint():
    tasks = ElementTree.fromstring(written(DEPOT, step=1)[0]).findall("{*}Tasks/{*}Task")
    held = {task.findtext("{*}Name") for task in tasks if task.findtext("{*}ConstraintDate")}
    assert held == {"dig", "wire", "order"}


def test_without_a_calendar_days_count_from_a_monday():
    data, _ = written({"tasks": [{"id": "dig", "duration": 6}]})
    assert Solved(data)["dig"] == ("2027-01-04T08:00:00", "2027-01-11T17:00:00")


def test_an_infeasible_project_cannot_be_written():
    with pytest.raises(InputError, match="no schedule"):
        written({"due": 1, "tasks": [{"id": "dig", "duration": 6}]})


@needs_mpxj
def test_mpxj_reads_the_same_dates_and_its_scheduler_keeps_them(tmp_path):
    cases = {
        "exact.xml": written(DEPOT),
        "days.xml": written(DEPOT, step=1),
        "crew.xml": written(CREW),
    }
    for name, (data, _) in cases.items():
        (tmp_path / name).write_bytes(data)
    lines = run_mpxj("dates", *(tmp_path / name for name in cases))
    compared = 0
    for name, stage, task, start, finish, _ in lines:
        # MPXJ schedules in whole minutes, and shows a milestone at the next opening.
        if task != "null" and (stage == "read" or (name != "exact.xml" and task != "done")):
            row = cases[name][1][task]
            dates = datetime.fromisoformat(start), datetime.fromisoformat(finish)
            assert dates == (row.start_at, row.finish_at), (name, stage, task)
            compared += 1
    assert compared == 17 + 9
