"""A damaged file gives a project that can be solved, or an `InputError`; nothing else."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InputError, Project, solve
from scheduling.formats import export, read_bytes
from tests.support.instances import JOB_SHOP, PATTERSON, PSPLIB, TAILLARD
from tests.support.shared import ROOT

KITCHEN = Project.parse((ROOT / "examples/kitchen-dated.json").read_bytes())
WORKBOOK = export(KITCHEN, solve(KITCHEN), "xlsx")
DATED = """Project start;04.01.2027
WBS;Name;Duration;Start;Finish;Predecessors;Lag;Deadline;% Complete;Resources;Active
1;Shell;;;;;;29.01.2027;;;Yes
1.1;Dig;1,5 Tage;04.01.2027;05.01.2027 12:00;;;;100%;Mason[200%];Yes
1.2;Pour;[2, 4];;;1.1SS+50%;;NA;;Crane;Yes
2;Roof;;18.01.2027;19.01.2027;"1;Dig";2d;46461;;;Yes
"""
TEXTS = {
    "example": (ROOT / "examples/extension.csv").read_text(),
    "dated": DATED,
    "estimates": "Task,P,o,m,p,Parent,Ready,Start\nS,-,,,,,,0\nA,-,1,2,3,S,2,1\nB,A,1,2,3,,,4\n",
    "own": export(KITCHEN, solve(KITCHEN), "csv").decode(),
    "psplib": PSPLIB,
    "patterson": PATTERSON,
    "job shop": JOB_SHOP,
    "taillard": TAILLARD,
}
PIECES = [*'0",;.[]%/-²٣a\n \0', "-1", "9" * 19, "1e999", "null", "FS", "999999999999999 w"]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(["", *PIECES])),
    min_size=1,
    max_size=4,
)


def damaged(data, edits):
    for share, length, piece in edits:
        at = int(share * len(data))
        data = data[:at] + piece.encode() + data[at + length :]
    return data


def assert_clear(data, **options):
    with suppress(InputError):
        project = read_bytes(data, **options).project
        assert solve(project.model_copy(update={"resources": (), "tasks": freed(project)})).status


def freed(project):
    return tuple(task.model_copy(update={"uses": None}) for task in project.tasks)


@pytest.mark.parametrize("name", TEXTS)
def test_the_fixtures_are_sound(name):
    assert read_bytes(TEXTS[name].encode()).project.tasks


@pytest.mark.parametrize("name", TEXTS)
@settings(max_examples=60)
@given(edits=EDITS)
def test_damaged_text(name, edits):
    assert_clear(damaged(TEXTS[name].encode(), edits), flex="10%", resources=True)


@settings(max_examples=50)
@given(EDITS, st.sampled_from([None, "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"]))
def test_damaged_workbooks(edits, part):
    source, file = zipfile.ZipFile(io.BytesIO(WORKBOOK)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, damaged(source.read(name), edits if name == part else []))
    assert_clear(file.getvalue() if part else damaged(WORKBOOK, edits))


@given(st.binary(max_size=200))
def test_any_bytes(data):
    assert_clear(data)
