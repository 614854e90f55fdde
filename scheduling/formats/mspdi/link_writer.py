"""Write links so that each holds at the schedule's dates."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import cast

from scheduling.fuzzy.trapezoid import Flexible, as_lower_limit
from scheduling.model.project import Project

# The format counts lags in tenths of a minute.
_SECONDS_A_LAG = 6


@dataclass(frozen=True)
class WrittenLink:
    """`slack` is the seconds by which the link does not drive its successor."""

    before: str
    type: str
    lag: int
    slack: int


def written_links(
    project: Project, seconds: Mapping[tuple[str, str], int], unit: float
) -> dict[str, dict[str, WrittenLink]]:
    """Each task's links by predecessor, given the working seconds up to each start and finish.

    A flexible lag is as long as the schedule lets it be. MS Project takes one link for a pair
    of tasks, so the tightest stands for them all. `unit` is the seconds that 1 stands for.
    """
    stated = [(link.from_, link.to, str(link.type), link.lag or 0) for link in project.links]
    stated += [(before, task.id, "FS", 0) for task in project.tasks for before in task.after]
    links: dict[str, dict[str, WrittenLink]] = defaultdict(dict)
    for before, after, kind, lag in stated:
        gap = seconds[after, kind[1]] - seconds[before, kind[0]]
        wanted = as_lower_limit(cast("Flexible", lag))[1]
        if wanted > -inf:
            tenths = min(gap, round(wanted * unit)) // _SECONDS_A_LAG
            link = WrittenLink(before, kind, tenths, gap - _SECONDS_A_LAG * tenths)
            if link.slack <= links[after].get(before, link).slack:
                links[after][before] = link
    return links
