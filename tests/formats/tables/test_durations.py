import pytest

from tests.support.tables import imported, refusal, tasks, warned


def duration(cell, heading="duration", **options):
    return tasks(f'id;{heading} // a;"{cell}"', **options)["a"].duration


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *((cell, 5) for cell in ("5", "5d", "5 days?", "1 wk", "40 hrs", "5 jours", "5 días")),
        *((cell, 5) for cell in ("5 дней", "5 个工作日", "5 day(s)", "P5D", "PT40H0M0S", "5,0")),
        *((cell, 1.5) for cell in ("1,5 Tage", "1.5", "1d 4h", "1½", "1 1/2 days", "12:00")),
        ("2 Wochen", 10),
        ("2 mons", 40),
        ("120 mins", 0.25),
        ("1 200", 1200),
        ("1.200,5", 1200.5),
        ("1,200.5", 1200.5),
        (",5", 0.5),
        ("1e2", 100),
        ("Milestone", 0),
        ("[2, 4]", (2, 4)),
        ("[2d, 1w, null, null]", (2, 5, None, None)),
    ],
)
def test_durations_as_people_type_them(cell, days):
    assert duration(cell) == days


@pytest.mark.parametrize(
    "cell",
    [
        "soon",
        "-2",
        "5 apples",
        "1 2",
        "50%",
        "1e999",
        "#REF!",
        "2027-01-04",
        "1.2.3",
        "3/1",
        "1,2,3",
    ],
)
def test_what_is_no_duration_is_refused(cell):
    assert "Row 2, column 'duration'" in refusal(f'id;duration // a;"{cell}"')


@pytest.mark.parametrize(
    ("cell", "days", "words"),
    [("9 edays", 7, "Elapsed"), ("240m", 0.5, "minutes"), ("3-5 days", (3, 5), "range")],
)
def test_approximations_are_named(cell, days, words):
    assert duration(cell) == days
    assert words in warned(f"id;duration // a;{cell}")


def test_three_digits_after_a_mark_are_settled_by_the_rest_or_refused():
    assert tasks("id;duration // a;1.250 // b;2,5")["a"].duration == 1250
    assert tasks("id;duration // a;1.250 // b;2.5")["a"].duration == 1.25
    assert tasks("id,duration // a,1.250")["a"].duration == 1.25
    assert "decimals or thousands" in refusal('id,duration // a,"1,250"')


def test_the_unit_of_the_heading_is_the_unit_of_the_project():
    assert [duration(cell, "Time (weeks)") for cell in ("3", "10 days")] == [3, 2]
    assert "count weeks" in warned("id,Time (weeks) // a,3")
    assert duration("3", "Time (weeks)", start="2027-01-04") == 15
    assert duration("12", "duration_hours", start="2027-01-04") == 1.5
    assert tasks("id,duration,duration unit // a,2,weeks")["a"].duration == 10


@pytest.mark.parametrize(
    "headings",
    [
        "Optimistic,Most likely,Pessimistic",
        "Optimistic Time (a),Most Likely Time (m),Pessimistic Time (b)",
        "optimistic_days,likely_days,pessimistic_days",
        "Best case,Duration,Worst case",
        "a,m,b",
        "O,M,P",
        "To,Tm,Tp",
        "Min,Likely,Max",
    ],
)
def test_three_point_estimates(headings):
    assert tasks(f"Activity,{headings} // A,1,2,6")["A"].estimate == (1, 2, 6)


def test_an_estimate_is_whole_and_in_order():
    assert "needs an optimistic" in refusal("id,o,m,p // A,1,,6")
    assert "Row 2: The points must not decrease" in refusal("id,o,m,p // A,3,2,6")


def test_flexible_columns():
    found = tasks(
        "id,min duration,duration,max duration,ready earliest,ready,due,due latest"
        " // a,2,4,,0,1,8,9 // b,2,4,5,,,, // c,,4,,,,7,"
    )
    assert [task.duration for task in found.values()] == [(2, 4), (2, 4, 5), 4]
    assert (found["a"].ready, found["a"].due, found["c"].due) == ((0, 1), (8, 9), 7)


def test_resources_are_read_only_on_request():
    text = "id,duration,Resource Names // a,1,Mason[200%];Crane // b,1,3 x Mason // c,1,Crane[50%]"
    assert imported(text).project.resources == ()
    project = imported(text, resources=True).project
    assert [task.uses for task in project.tasks] == [
        {"Mason": 2, "Crane": 1},
        {"Mason": 3},
        {"Crane": 1},
    ]
    assert {one.id: one.capacity for one in project.resources} == {"Mason": 3, "Crane": 1}


def test_headers_of_two_rows_and_letters_in_any_order():
    two_rows = "Activity,Time estimates,,,Predecessor // ,a,m,b, // A,1,2,6,"
    assert (
        tasks(two_rows)["A"].estimate == tasks("Tp,Tm,To,A // 6,2,1,A")["A"].estimate == (1, 2, 6)
    )
    assert tasks("Task,Duration // ,weeks // Dig,2", start="2027-01-04")["Dig"].duration == 10
