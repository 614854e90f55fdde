"""Seeded problems for the general solvers."""

from itertools import pairwise, product
from random import Random
from typing import Any

import numpy as np

from benchmarks.families import Document


def grades(kind: str, rows: int) -> Document:
    """A square assignment problem."""
    random, count = np.random.default_rng(0), np.arange(1, rows + 1)
    matrices = {
        # Some columns suit nobody well, or everyone would get the top grade.
        "7 grades": np.minimum(random.integers(1, 8, (rows, rows)), random.integers(1, 8, rows)),
        "all distinct": random.permutation(rows * rows).reshape(rows, rows),
        # Low levels rule out few pairs here, so the graph stays dense.
        "row x column": np.outer(count, count),
    }
    return {"satisfaction": matrices[kind].tolist()}


def budgets(flexible: int) -> Document:
    """Budget lines within teams, departments and one total."""
    random, count = Random(0), flexible * 9 // 10
    wishes = {f"line {place}": random.randint(10, 100) for place in range(count)}
    names = list(wishes)
    groups = [names[first : first + 10] for first in range(0, count, 10)]
    departments = flexible - count - len(groups) - 1
    groups += [names[first::departments] for first in range(departments)] + [names]
    constraints = []
    for place, group in enumerate(groups):
        cap = sum(wishes[name] for name in group) * random.uniform(0.5, 0.9)
        terms = dict.fromkeys(group, 1)
        constraints.append({"id": f"cap {place}", "terms": terms, "at_most": [cap, 1.2 * cap]})
    variables = [{"id": name, "at_least": [wish / 4, wish]} for name, wish in wishes.items()]
    return {"variables": variables, "constraints": constraints}


def production(flexible: int) -> Document:
    """Products with demands, and resources that five random products each draw on."""
    random, names = Random(0), [f"product {place}" for place in range(flexible // 2)]
    constraints = []
    for place in range(flexible - len(names)):
        terms = {name: random.randint(1, 9) for name in random.sample(names, 5)}
        cap = sum(terms.values()) * random.uniform(20, 80)
        constraints.append({"id": f"stock {place}", "terms": terms, "at_most": [cap, 1.5 * cap]})
    variables = [{"id": name, "at_least": [0, random.randint(50, 100)]} for name in names]
    return {"variables": variables, "constraints": constraints}


def targets(flexible: int) -> Document:
    """Two-sided targets on sums of mixed signs, five for each variable."""
    random, names = Random(0), [f"x{place}" for place in range(flexible // 5)]
    goals = []
    for place in range(flexible):
        terms = {name: random.uniform(-1, 1) for name in random.sample(names, 4)}
        aim = random.uniform(-1, 1)
        goals.append({"id": f"aim {place}", "terms": terms, "equals": [aim - 2, aim, aim + 2]})
    return {"variables": [{"id": name, "at_least": None} for name in names], "constraints": goals}


def roster(people: int, days: int) -> Document:
    """Each day everyone takes a different post, and prefers some posts and some sequences."""
    random, posts, degrees = Random(0), list(range(people)), [0.2, 0.4, 0.6, 0.8, 1]
    slots = [[f"person {person}, day {day}" for day in range(days)] for person in range(people)]
    variables = [
        {"id": slot, "domain": posts, "satisfaction": random.choices(degrees, k=people)}
        for week in slots
        for slot in week
    ]
    constraints: list[dict[str, Any]] = [
        {"id": f"day {day}", "scope": scope, "all_different": True}
        for day, scope in enumerate(zip(*slots, strict=True))
    ]
    for first, second in (pair for week in slots for pair in pairwise(week)):
        awkward = random.sample(list(product(posts, posts)), people)
        table = [[*pair, random.choice([0, *degrees[:-1]])] for pair in awkward]
        constraints.append(
            {"id": f"after {first}", "scope": [first, second], "table": table, "default": 1}
        )
    return {"variables": variables, "constraints": constraints}
