"""Bad projects get every fault at once, each at its pointer."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InputError, Project, Task, UnreadableError, solve
from tests.support.projects import chain, random_project


def faults(document):
    with pytest.raises(InputError) as caught:
        Project.parse(document)
    return {fault.pointer: fault.detail for fault in caught.value.errors[::-1]}


def task(name="a", **fields):
    return {"id": name, "duration": 1, **fields}


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("duration", [4, 2], "must not decrease"),
        ("duration", ["4d", "2d"], "must not decrease"),
        ("duration", -1, "negative"),
        ("duration", "-1d", "negative"),
        ("duration", [None, None, 1, 2], "rising side"),
        ("duration", [1, None], "pairs"),
        ("duration", [1], "list of 1"),
        ("duration", True, "not true"),
        ("duration", "3", "'3d'"),
        ("duration", float("nan"), "NaN"),
        ("duration", [1, float("inf")], "too large"),
        ("duration", 1e308, "too large"),
        ("duration", 10**400, "too large"),
        ("duration", None, "needs a duration"),
        ("estimate", [1, 2], "three numbers"),
        ("estimate", [1, 2, 3], "keep one"),
        ("due", [[1, 2], 3], "not a list"),
        ("due", "2027-01-04", "needs a calendar"),
        ("due", "2027-02-30", "no such date"),
        ("due", "2027-01-04T08:00Z", "time zone"),
        ("id", "", "not empty"),
        ("id", 1.5, "whole number"),
        ("id", True, "whole number"),
        ("after", "b", "Expected a list"),
        ("name", 3, "Expected text"),
        ("parent", "a", "parents form a cycle"),
        ("Durration", 1, "Did you mean 'duration'"),
        ("xyz", 1, "known ones are id, name"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_field(field, value, words):
    assert words in faults({"tasks": [task() | {field: value}]})[f"/tasks/0/{field}"]


def test_all_faults_come_at_once():
    tasks = [
        task("a", after=["b"]),
        task("b", after=["a", "plastre"], due=[2, 1]),
        task("a"),
        task("plaster", after=["plaster"]),
        7,
    ]
    found = faults({"tasks": tasks, "links": [{"from": "a", "too": "b"}], "a/b~": 1})
    assert "'a' -> 'b' -> 'a'" in found.pop("/tasks/1/after/0")
    assert "Did you mean 'plaster'" in found.pop("/tasks/1/after/1")
    assert "/tasks/0" in found.pop("/tasks/2/id")
    assert "itself" in found.pop("/tasks/3/after/0")
    assert found.keys() == {"/tasks/1/due", "/tasks/4", "/links/0/to", "/links/0/too", "/a~1b~0"}


def test_a_bad_field_hides_no_fault_of_dates_or_resources():
    tasks = [task(duration=True, due="2027-01-04", uses={"crane": 1}), task("b", after=[None, "c"])]
    assert faults({"tasks": tasks}).keys() == {
        *(f"/tasks/0/{field}" for field in ("duration", "due", "uses/crane")),
        *(f"/tasks/1/after/{slot}" for slot in (0, 1)),
    }


def test_one_fault_is_not_reported_again_through_its_consequences():
    tasks = [{"id": "a", "estimate": [1], "due": "2027-01-04", "uses": {"crane": 1}}]
    project = {
        "tasks": tasks,
        "calendar": {"start": 3},
        "resources": [{"id": "crane", "capacity": -1}],
    }
    with pytest.raises(InputError) as caught:
        Project.parse(project)
    assert [fault.pointer for fault in caught.value.errors] == [
        "/tasks/0/estimate",
        "/resources/0/capacity",
        "/calendar/start",
    ]
    assert project["tasks"][0]["estimate"] == [1]


def test_each_cycle_is_named_task_by_task():
    tasks = [task(name) for name in "abcde"]
    links = [{"from": a, "to": b, "type": "SS"} for a, b in ("ab", "bc", "ca", "de", "ed", "cd")]
    assert faults({"tasks": tasks, "links": links}) == {
        "/links/2": "The links form a cycle: 'a' -> 'b' -> 'c' -> 'a'.",
        "/links/4": "The links form a cycle: 'd' -> 'e' -> 'd'.",
    }


def test_a_very_long_cycle_is_shortened():
    tasks = chain(5000, duration=lambda _: 1)
    tasks[0]["after"] = ["t4999"]
    (detail,) = faults({"tasks": tasks}).values()
    assert "'t0' -> 't1'" in detail
    assert len(detail) < 5000


@pytest.mark.parametrize(
    ("link", "pointer", "words"),
    [
        ({"from": "top", "to": "a"}, "/links/0", "summary that holds"),
        ({"from": "a", "to": "s"}, "/links/0", "summary that holds"),
        ({"from": "s", "to": "b", "type": "SS"}, "/links/0/type", "from the summary 's'"),
        ({"from": "c", "to": "s", "type": "FF"}, "/links/0/type", "into the summary 's'"),
        ({"from": "s", "to": "b", "max_lag": 3}, "/links/0/max_lag", "summary 's'"),
        ({"from": "b", "to": "top"}, "/tasks/3/after/0", "'top' -> 's' -> 'a' -> 'b' -> 'top'"),
    ],
)
def test_links_that_summaries_refuse(link, pointer, words):
    tasks = [
        {"id": "top"},
        {"id": "s", "parent": "top"},
        task(parent="s"),
        task("b", after=["a"]),
        task("c"),
    ]
    assert words in faults({"tasks": tasks, "links": [link]})[pointer]


def test_a_summary_takes_no_duration_or_inner_limits():
    found = faults({"tasks": [task("s", start_by=1, finish_after=2), task(parent="s")]})
    assert found.keys() == {
        f"/tasks/0/{field}" for field in ("duration", "start_by", "finish_after")
    }


@pytest.mark.parametrize(
    "text",
    ["", "{", '{"tasks": [}', "[" * 100_000, "9" * 5000, '"\\ud800"', b"\xe9t\xe9"],
    ids=lambda text: str(text[:9]),
)
def test_unreadable_json(text):
    with pytest.raises(UnreadableError):
        Project.parse(text)


def test_a_repeated_key_is_not_dropped():
    text = '{"tasks": [{"id": "a", "duration": 1, "duration": 2}]}'
    assert "more than once" in faults(text)["/tasks/0/duration"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    text = json.dumps({"tasks": [task("Küche 🔨")]}, ensure_ascii=False)
    assert Project.parse(text.encode(encoding)).tasks[0].id == "Küche 🔨"


def test_integer_ids_are_their_digits():
    assert solve({"tasks": [task(1), task("2", after=[1])]}).tasks[0].id == "1"
    assert "already used" in faults({"tasks": [task(1), task("1")]})["/tasks/1/id"]


@pytest.mark.parametrize("seed", range(5))
def test_a_project_survives_saving(seed):
    project = Project.parse(random_project(seed))
    assert Project.parse(project.model_dump_json()) == project


def test_an_error_survives_pickling():
    with pytest.raises(InputError) as caught:
        solve({"tasks": []})
    assert pickle.loads(pickle.dumps(caught.value)).errors == caught.value.errors


def test_a_copy_that_skipped_validation_is_still_refused():
    broken = Project(tasks=[task()]).model_copy(update={"tasks": (Task(**task(after=["b"])),)})
    with pytest.raises(InputError, match="No task has the id 'b'"):
        solve(broken)


def test_unknown_options_are_refused():
    with pytest.raises(InputError, match="Did you mean 'ordering'"):
        solve({"tasks": [task()]}, order="min")


_SCALARS = (
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "t0", "t1", "3d", "2027-01-04", "\ud800"])
)
_VALUES = (
    _SCALARS
    | st.lists(_SCALARS, max_size=4)
    | st.dictionaries(st.text(max_size=2), _SCALARS, max_size=2)
)


@given(st.integers(0, 50), st.data())
def test_damage_gives_a_schedule_or_a_clear_error(seed, data):
    project = random_project(seed)
    owner = data.draw(st.sampled_from([project, *project["tasks"], *project["links"]]))
    owner[data.draw(st.sampled_from([*owner, "parent", "due", "calendar"]))] = data.draw(_VALUES)
    try:
        reply = solve(project, windows=True).model_dump_json()
    except InputError as error:
        reply = json.dumps({"status": str(error).encode().decode()})
    assert json.loads(reply)["status"]
