"""Work that has started or finished, and dates that a plan already misses."""

import pytest

from tests.formats.plans.files import Solved, activity, at, close, link, mspdi, relation, task, xer


def done(key, start, finish):
    return activity(key, status_code="TK_Complete", act_start_date=start, act_end_date=finish)


def under_way(key, start, hours_left, finish=None):
    fields = {"early_end_date": finish} if finish else {}
    return activity(key, hours_left, status_code="TK_Active", act_start_date=start, **fields)


def as_of(day, activities, relations=()):
    return xer(activities, relations, project={"last_recalc_date": at(day, "00:00")})


def test_remaining_work_runs_from_the_data_date():
    activities = [done(1, at(4), close(5)), under_way(2, at(5), 16), activity(3), activity(4)]
    plan = Solved(as_of(11, activities, [relation(1, 2), relation(2, 3), relation(1, 4)]))
    assert (plan["A1"], plan["A2"]) == ((at(4), close(5)), (at(5), close(12)))
    assert (plan["A3"][0], plan["A4"][0]) == (at(13), at(11))
    assert "'A1 T1' and 'A2 T2'" in plan.warning("actual dates")


@pytest.mark.parametrize("finish", [close(19), close(12)], ids=["retained", "overridden"])
def test_work_out_of_sequence_waits_if_it_did_in_the_file(finish):
    activities = [activity(1, 40, (at(11), close(15))), under_way(2, at(5), 16, finish)]
    assert Solved(as_of(11, activities, [relation(1, 2)]))["A2"] == (at(5), finish)


def test_work_out_of_sequence_gains_what_its_predecessor_gives_up():
    activities = [activity(1, 40, (at(11), close(15))), under_way(2, at(5), 16, close(19))]
    plan = Solved(as_of(11, activities, [relation(1, 2)]), flex="20%", due="2027-01-18")
    assert plan["A2"] == (at(5), close(18))
    assert not plan.schedule.warnings


def test_a_delay_passes_through_work_that_finished_out_of_sequence():
    activities = [activity(1, 16, (at(11), close(12))), done(2, at(4), close(4))]
    activities.append(activity(3, 8, (at(13), close(13))))
    assert Solved(as_of(11, activities, [relation(1, 2), relation(2, 3)]))["A3"][0] == at(13)


def history():
    halves = [(at(4), at(4, "12:00")), (at(4, "13:00"), close(4)), (at(5), at(5, "12:00"))]
    tasks = [
        task(n, 4, *[link(n - 1)][: n - 1], ActualStart=start, ActualFinish=finish)
        for n, (start, finish) in enumerate(halves, 1)
    ]
    started = task(4, 40, link(3), PercentComplete=40, saved=(at(6), close(12)))
    return mspdi(*tasks, started, task(5, 80, link(4)))


def test_flex_shortens_only_work_that_has_not_started():
    plan = Solved(history(), flex="20%", due="2027-01-22,2027-01-26")
    assert (plan[2], plan[4]) == ((at(4, "13:00"), close(4)), (at(6), close(12)))
    # Ten days must become eight for the first date, so both give way by half.
    assert (plan.rows["5"].duration, plan.schedule.consistency) == (9, 0.5)


@pytest.mark.parametrize("step", [0.5, 1, 5])
def test_history_fits_any_grid(step):
    assert Solved(history(), step=step).schedule.status == "optimal"


def test_links_and_limits_of_a_summary_pass_by_what_has_begun():
    plan = Solved(
        mspdi(
            task(1, 40),
            task(2, 8, link(1), Summary=1, ConstraintType=4, ConstraintDate=at(6)),
            task(3, 8, OutlineLevel=2, ActualStart=at(4), ActualFinish=close(4)),
            task(4, 8, OutlineLevel=2),
        )
    )
    assert (plan[3][0], plan[4][0]) == (at(4), at(11))


def test_work_does_not_move_before_a_status_date_that_the_plan_keeps():
    first = task(1, ActualStart=at(4), ActualFinish=close(4))
    data = mspdi(first, task(2, 8, link(1), saved=(at(11), close(11))), StatusDate=close(8))
    assert Solved(data)[2][0] == at(11)


@pytest.mark.parametrize(
    "limit", [{"Deadline": close(6)}, {"ConstraintType": 3, "ConstraintDate": close(6)}]
)
def test_a_missed_date_becomes_a_preference(limit):
    plan = Solved(mspdi(task(1, 32), task(2, 8, link(1), **limit)))
    assert plan.tasks["2"].due == ("2027-01-06T17:00", "2027-01-12T17:00")
    assert (plan[2][1], plan.schedule.consistency) == (close(8), 0.5)
    assert "'2 T2'" in plan.warning("misses the deadline")


def test_a_missed_must_finish_by_date_of_the_project():
    plan = Solved(xer([activity(1, 40)], project={"plan_end_date": at(8, "00:00")}))
    assert plan.project.due == ("2027-01-07T17:00", "2027-01-11T17:00")


def test_a_date_that_only_whole_days_would_miss():
    data = mspdi(task(1, 4), task(2, 4, link(1), Deadline=close(4)))
    assert Solved(data).schedule.consistency == 1
    assert Solved(data, step=1).schedule.consistency == 0.5
    assert "'2 T2'" in Solved(data).warning("whole days")
