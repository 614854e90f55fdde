import pytest

from scheduling import solve
from tests.support.instances import JOB_SHOP, PATTERSON, PSPLIB, TAILLARD
from tests.support.shared import data_files
from tests.support.tables import imported, refusal, tasks, warned


def described(text, **options):
    project = imported(text, **options).project
    rows = [(task.id, task.duration, task.after, task.uses) for task in project.tasks]
    return rows, {resource.id: resource.capacity for resource in project.resources}


@pytest.mark.parametrize("text", [PSPLIB, PSPLIB.replace("\n", "\r"), PATTERSON])
def test_resource_constrained_projects(text):
    assert described(text) == (
        [
            ("1", 0, (), None),
            ("2", 5, ("1",), {"R1": 2}),
            ("3", 3, ("1",), {"R1": 2, "R2": 1}),
            ("4", 0, ("2", "3"), None),
        ],
        {"R1": 3, "R2": 1},
    )


@pytest.mark.parametrize("text", [JOB_SHOP, TAILLARD])
def test_job_shops(text):
    assert described(text) == (
        [
            ("J1.1", 3, (), {"M1": 1}),
            ("J1.2", 4, ("J1.1",), {"M2": 1}),
            ("J2.1", 5, (), {"M2": 1}),
            ("J2.2", 6, ("J2.1",), {"M1": 1}),
        ],
        {"M1": 1, "M2": 1},
    )


def test_a_collection_needs_the_name_of_an_instance():
    text = f"instance one\n+++\nA shop\n{JOB_SHOP}+++\ninstance two\n+++\n1 1\n0 7\n+++\nEOF\n"
    assert "'one' and 'two'" in refusal(text)
    assert tasks(text, project="two")["J1.1"].duration == 7


def test_several_modes_are_approximated():
    text = PSPLIB.replace("2        1  ", "2        2  ").replace(
        "5       2    0\n", "5       2    0\n         2     4       3    0\n"
    )
    assert tasks(text)["2"].duration == 4
    assert "shortest: '2'" in warned(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PSPLIB.replace("   3        1          1           4\n", ""), "states 4 jobs but lists 3"),
        (PSPLIB.replace("5       2    0", "5       2"), "wrong count"),
        (PSPLIB.replace("2   3\n", "2   9\n"), "successor 9"),
        (PSPLIB[:-200], "missing"),
        (PATTERSON[:-4], "missing"),
        (PATTERSON + "1 1\n", "do not match"),
        (JOB_SHOP[:-8], "states 2 jobs but lists 1"),
        (JOB_SHOP[:-4], "cut short"),
        (JOB_SHOP.replace("2 5", "7 5"), "Job 2"),
    ],
)
def test_damage_is_named(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize("path", data_files("psplib/*.sm"))
def test_psplib_files_have_the_critical_path_that_they_state(path):
    stated = int(path.read_text().split("MPM-Time")[1].split()[5])
    assert solve(imported(path.read_bytes(), resources=False).project).finish == stated


@pytest.mark.parametrize("path", data_files("jobshop/*.txt"))
def test_shared_job_shops_are_whole(path):
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    jobs, machines, *pairs = map(int, " ".join(lines).split())
    assert [task.duration for task in tasks(path.read_bytes()).values()] == pairs[1::2]
    assert len(pairs) == 2 * jobs * machines
