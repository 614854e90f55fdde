"""MS Project XML: durations, links, the outline and constraints. Dates are worked out by hand."""

import pytest

from tests.formats.plans.files import (
    FF,
    FS,
    SF,
    SS,
    Solved,
    at,
    calendar,
    close,
    link,
    mspdi,
    tag,
    task,
)


@pytest.mark.parametrize(
    ("kind", "lag", "lag_format", "start"),
    [
        (FS, 0, 7, at(8)),
        (FS, 4800, 7, at(11)),
        (FS, -2400, 5, at(7, "13:00")),
        (SS, 9600, 39, at(6)),
        (FF, 0, 7, at(7)),
        (SF, 14400, 7, at(6)),
        (FS, -50, 19, at(6)),
        (SS, 25, 51, at(5)),
        # Thursday 17:00 and three elapsed days is Sunday.
        (FS, 3 * 14400, 8, at(11)),
        # 150% of 32 hours, elapsed, is two days.
        (SS, 150, 20, at(6)),
    ],
)
def test_link_types_and_lag_formats(kind, lag, lag_format, start):
    plan = Solved(mspdi(task(1, 32), task(2, 8, link(1, kind, lag, lag_format))))
    assert plan[2][0] == start


@pytest.mark.parametrize(
    ("minutes", "hours", "finish"),
    [
        (450, (("09:00", "12:00"), ("12:30", "17:00")), close(5)),
        (540, (("08:00", "12:00"), ("13:00", "18:00")), at(5, "18:00")),
        (450, (("08:00", "16:00"),), at(5, "15:00")),
    ],
)
def test_a_day_is_as_long_as_the_file_says(minutes, hours, finish):
    work = task(1, None, Duration=f"PT0H{2 * minutes}M0S")
    plan = Solved(mspdi(work, calendars=[calendar(hours=hours)], MinutesPerDay=minutes))
    assert plan.tasks["1"].duration == 2
    assert plan[1][1] == finish


@pytest.mark.parametrize("saved", [None, (at(8), at(11))])
def test_an_elapsed_duration_runs_through_the_weekend(saved):
    cure = task(2, 72, link(1), DurationFormat=8, saved=saved)
    plan = Solved(mspdi(task(1, 32), cure, task(3, 8, link(2))))
    assert plan[3] == (at(11), close(11))
    assert "'2 T2'" in plan.warning("Elapsed")


def test_a_plan_that_starts_in_mid_day_loses_nothing_to_whole_days():
    plan = Solved(mspdi(task(1, 16), StartDate=at(4, "09:00")), step=1)
    assert plan[1] == (at(4, "09:00"), at(6, "09:00"))


def test_blank_rows_and_the_projects_own_row_are_no_tasks():
    plan = Solved(
        mspdi(
            task(0, OutlineLevel=0, Summary=1, Name="Depot"),
            task(1, Summary=1),
            task(2, IsNull=1, OutlineLevel=0),
            task(3, 16, OutlineLevel=2, Name=""),
            tag("Task", UID=4, ID=4),
            task(5, OutlineLevel=4),
            task(6),
        )
    )
    assert plan.project.name == "Depot"
    parents = {one.id: one.parent for one in plan.project.tasks}
    assert parents == {"1": None, "3": "1", "5": "3", "6": None}


def test_ids_are_row_numbers_and_links_follow_unique_ids():
    plan = Solved(mspdi(task(7, 8, link(9), ID=2), task(9, ID=1)))
    assert [(one.name, one.after) for one in plan.project.tasks] == [("T9", ()), ("T7", ("1",))]


@pytest.mark.parametrize(
    ("kind", "moment", "start", "limits"),
    [
        (2, at(7), at(7), {"ready", "start_by"}),
        (2, at(9), at(11), {"ready", "start_by"}),
        (3, close(12), at(11), {"finish_after", "due"}),
        (3, close(9), at(7), {"finish_after", "due"}),
        (4, at(6, "13:00"), at(6, "13:00"), {"ready"}),
        (5, at(6), at(4), {"start_by"}),
        (6, close(8), at(7), {"finish_after"}),
        (7, close(8), at(4), {"due"}),
    ],
)
def test_constraint_types(kind, moment, start, limits):
    plan = Solved(mspdi(task(1, 16, ConstraintType=kind, ConstraintDate=moment)))
    assert plan[1][0] == start
    assert plan.tasks["1"].model_fields_set - {"id", "name", "duration"} == limits
    assert plan.schedule.consistency == 1


def test_a_milestone_keeps_its_side_of_the_night():
    dated = [task(n, 0, ConstraintType=2, ConstraintDate=t) for n, t in [(1, close(5)), (2, at(6))]]
    plan = Solved(mspdi(*dated))
    assert (plan[1], plan[2]) == ((close(5), close(5)), (at(6), at(6)))


def test_as_late_as_possible_is_named():
    plan = Solved(mspdi(task(1, 40), task(2, ConstraintType=1, saved=(at(8), close(8)))))
    assert plan[2][0] == at(4)
    assert "'2 T2'" in plan.warning("As-late-as-possible")
    assert "0 of 1 tasks. They differ for '2 T2'" in plan.warnings[0]


@pytest.mark.parametrize(
    ("saved", "start"), [((at(6), close(6)), at(6)), ((at(4), close(4)), at(4))]
)
def test_a_delay_passes_through_an_inactive_task_if_it_did_in_the_file(saved, start):
    first = task(1, 16, saved=(at(4), close(5)))
    plan = Solved(mspdi(first, task(2, 40, link(1), Active=0), task(3, 8, link(2), saved=saved)))
    assert list(plan.tasks) == ["1", "3"]
    assert plan[3][0] == start
    assert plan.tasks["3"].ready is None
    assert "'2 T2'" in plan.warning("Inactive")


def test_manual_tasks_keep_their_dates_and_still_follow_shorter_work():
    data = mspdi(
        task(1, 40, Manual=1, saved=(at(4), close(8))),
        task(2, 8, link(1), Manual=1, saved=(at(11), close(11))),
        task(3, 8, link(1), Manual=1, saved=(at(7), close(7))),
        task(4, 8, Manual=1, saved=(at(6), close(6))),
    )
    plan = Solved(data)
    assert [plan[n][0] for n in (2, 3, 4)] == [at(11), at(7), at(6)]
    assert plan.warning("break their links").endswith(": '3 T3'.")
    assert Solved(data, flex="20%", due="2027-01-08", step=1)[2][0] == at(8)


def test_links_that_a_summary_cannot_have_move_to_its_tasks():
    plan = Solved(
        mspdi(
            task(1, 40),
            task(2, 8, link(1, FF), Summary=1),
            task(3, 8, link(2), OutlineLevel=2, saved=(at(4), close(4))),
            task(4, 8, link(3), OutlineLevel=2, saved=(at(8), close(8))),
            task(5, 8, link(2, SS, 4800)),
        )
    )
    assert (plan[4][1], plan[5][0]) == (close(8), at(5))
    assert "'5 T5'" in plan.warning("from a summary")
    assert "'2 T2'" in plan.warning("into a summary")
    assert "'3 T3'" in plan.warning("own summary")


def test_a_task_may_start_before_the_project_without_freeing_the_others():
    early = task(1, ConstraintType=4, ConstraintDate=at(5), saved=(at(5), close(5)))
    plan = Solved(mspdi(early, task(2), task(3, 8, link(1)), StartDate=at(11)))
    assert [plan[n][0] for n in (1, 2, 3)] == [at(5), at(11), at(11)]


def test_a_predecessor_in_another_project_holds_its_successor():
    outside = task(1, 80, ExternalTask=1, saved=(at(4), close(15)))
    plan = Solved(
        mspdi(outside, task(2, 8, link(1), saved=(at(18), close(18))), task(3, 8, link(9)))
    )
    assert plan[2][0] == at(18)
    assert "'2 T2' and '3 T3'" in plan.warning("outside the project")


def test_the_count_names_a_saved_date_that_nothing_explains():
    first = task(1, saved=(at(4), close(4)))
    plan = Solved(mspdi(first, task(2, 8, link(1), saved=(at(7), close(8)))))
    assert plan[2] == (at(5), close(5))
    assert "for 1 of 2 tasks. They differ for '2 T2'." in plan.warnings[0]
    assert "'2 T2'" in plan.warning("at another time")
    assert "'2 T2'" in plan.warning("span another")
