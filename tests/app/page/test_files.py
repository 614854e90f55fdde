import json

import pytest
from playwright.sync_api import expect

from scheduling.formats import read_bytes
from tests.support.pair import PAIR


def test_a_dropped_spreadsheet_is_solved(planner, page):
    table = "id,duration,predecessors\ndig,2,\npour,3,dig\n"
    drop = """(table) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([table], "Shed.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(drop, table)
    planner.sees("h1", "Shed")
    planner.sees_finish("5")
    planner.sees("#bottlenecks", "2 tasks cannot slip")


def test_a_refused_file_can_be_read_with_options_and_shows_its_warnings(planner, page):
    planner.upload("Shed.csv", "Foo,Bar,Baz\ndig,2,x\npour,3,y\n")
    planner.sees(".notice.error", "“Shed.csv” could not be opened")
    planner.sees("h1", "First")
    planner.press("Reading options")
    page.fill("[name=columns]", "id=Foo,duration=Bar")
    planner.press("Read the file again")
    planner.sees_finish("3")
    planner.sees(".notice.warning", "'Baz'")


def test_every_download_holds_the_edited_plan(planner):
    planner.open(PAIR)
    planner.type("Name of Dig", "Dig deep")
    planner.sees(".names", "Dig deep")
    files = dict(map(planner.download, ["Project", "Excel", "Task list", "MS Project"]))
    assert list(files) == ["Plan.json", "Plan.xlsx", "Plan.csv", "Plan.xml"]
    for content in files.values():
        assert [task.name for task in read_bytes(content).project.tasks] == ["Dig deep", "Pour"]
    assert b">Dig deep</text>" in planner.download("SVG")[1]
    assert json.loads(planner.download("as the API")[1])["finish"] == pytest.approx(6)


def test_an_export_keeps_the_order_on_screen(planner):
    tasks = [{"id": name, "duration": 2, "uses": {"crew": 1}} for name in ("a", "b")]
    planner.open({"tasks": [tasks[0], tasks[1] | {"due": 2}], "resources": [{"id": "crew"}]})
    exported = read_bytes(planner.download("Excel")[1]).project
    assert list(exported.to_networkx().edges()) == [("b", "a")]
    assert "links" not in json.loads(planner.download("Project")[1])


def test_a_plan_with_errors_downloads_only_as_a_project(planner, page):
    planner.open(PAIR)
    planner.type("Duration of Dig", "soon")
    expect(page.locator("#downloads button:enabled")).to_have_count(1)
    assert json.loads(planner.download("Project")[1])["tasks"][0]["duration"] == "soon"
