"""What people would do without this engine."""

from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, hstack

from benchmarks.families import Document
from benchmarks.inequalities import ZERO, inequalities
from scheduling.arrays import Floats


def one_lp_per_level(project: Document) -> Floats:
    """The leximin levels of the flexible inequalities, by HiGHS.

    Each LP raises the common level of those still free, and fixes all with a nonzero dual.
    """
    events, early, late, least, width = inequalities(project)
    rows = np.arange(len(early))
    gaps = coo_array(
        (np.repeat([1.0, -1.0], len(rows)), (np.tile(rows, 2), np.append(early, late))),
        (len(rows), events),
    )
    bounds: Any = np.array([(-np.inf, np.inf)] * events + [(0, 1)])
    bounds[ZERO] = 0
    levels, free = np.ones(len(rows)), width > 0
    while True:
        matrix = hstack([gaps, coo_array((width * free)[:, None])], format="csr")
        limits = -least - width * levels * ~free
        result: Any = linprog(-np.eye(1, events + 1, events)[0], matrix, limits, bounds=bounds)
        if result.x[-1] > 1 - 1e-9:
            return levels[width > 0]
        fixed = free & (result.ineqlin.marginals < -1e-9)
        levels[fixed], free = result.x[-1], free & ~fixed


def crisp_pass(project: Document) -> float:
    """Build the graph of task links in networkx and find its longest path."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    length = {task["id"]: task["duration"][0] for task in project["tasks"]}
    pairs = [(before, task["id"]) for task in project["tasks"] for before in task.get("after", ())]
    pairs += [(link["from"], link["to"]) for link in project.get("links", ())]
    graph.add_weighted_edges_from((before, after, length[before]) for before, after in pairs)
    return float(nx.dag_longest_path_length(graph))
