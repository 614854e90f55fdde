"""The parts that the solvers' answers share."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from scheduling.model.schedule import Result

SolverStatus = Literal["optimal", "feasible", "infeasible", "unknown"]

STATUS_MEANING = (
    "`optimal`; `infeasible` if there is no solution, and `conflicts` says why. A search that "
    "ends early is `feasible` with a solution that is not proven best, or `unknown` with none."
)
COMPLETE_MEANING = (
    "With `all=true`: whether `solutions` holds every optimum, which `limit` or `time_limit` can "
    "prevent. Otherwise null."
)


class Level(Result):
    """Constraints that share a satisfaction."""

    level: float = Field(description="The satisfaction.")
    constraints: list[str] = Field(description="The ids of the constraints and variables at it.")


class Clash(Result):
    """Constraints that cannot all be met."""

    constraints: list[str] = Field(description="Their ids; a variable's stands for its own limits.")
    message: str = Field(description="The conflict in words.")


def levels_of(satisfaction: Mapping[str, float], tolerance: float = 0.0) -> list[Level]:
    """The satisfactions below 1 in groups, lowest first.

    >>> levels_of({"a": 0.5, "b": 1, "c": 0.5})
    [Level(level=0.5, constraints=['a', 'c'])]
    """
    groups: list[tuple[float, list[tuple[int, str]]]] = []
    for degree, place, name in sorted(
        (degree, place, name) for place, (name, degree) in enumerate(satisfaction.items())
    ):
        if degree >= 1 - tolerance:
            break
        if not groups or degree > groups[-1][0] + tolerance:
            groups.append((degree, []))
        groups[-1][1].append((place, name))
    return [
        Level(level=level, constraints=[name for _, name in sorted(members)])
        for level, members in groups
    ]
