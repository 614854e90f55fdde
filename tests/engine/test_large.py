"""Projects large enough to be split, proved optimal from their times alone."""

import pytest

from benchmarks.families import FAMILIES, family_project
from benchmarks.optimality import check_optimal
from benchmarks.shapes import SHAPES
from scheduling import solve
from tests.support.projects import chain


@pytest.mark.parametrize("family", FAMILIES)
def test_families(family):
    project = family_project(family, 1500, seed=2)
    schedule = solve(project)
    check_optimal(project, schedule)
    explained = {row for path in schedule.critical_paths for row in path.constraints}
    assert explained >= {k for k, row in enumerate(schedule.constraints) if row.satisfaction < 1}


@pytest.mark.parametrize("shape", SHAPES)
def test_awkward_shapes(shape):
    project = SHAPES[shape](900)
    check_optimal(project, solve(project, on_conflict="relax"))


def test_the_proof_refuses_a_schedule_that_is_only_max_min():
    project = family_project("local", 100)
    with pytest.raises(AssertionError, match="could rise"):
        check_optimal(project, solve(project, ordering="min"))


def test_overlapping_cycles_of_maximum_lags_are_not_all_listed():
    links = [{"from": "t0", "to": f"t{k}", "max_lag": 0} for k in range(2, 1000)]
    schedule = solve({"tasks": chain(1000, duration=lambda _: 1), "links": links})
    assert schedule.conflicts[0].shortfall == 998
    assert len(schedule.conflicts) < 20
    assert "than can be listed" in schedule.warnings[0]
