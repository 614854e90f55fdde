"""Small linear programs full of ties, and a leximin solver that uses no duals."""

from operator import mul

import numpy as np
from scipy.optimize import linprog


def random_program(random):
    names = [f"x{place}" for place in range(random.randint(1, 5))]

    def ramp(low, high):
        first = random.randint(low, high)
        return [first, first + random.choice([0, 1, 2, 2, 4, 8])]

    def limits():
        zero, one = ramp(-3, 3)
        return random.choice(
            [
                {"at_least": ramp(-4, 2)},
                {"at_most": ramp(-1, 5)},
                {"at_most": ramp(-1, 5)},
                {"at_least": ramp(-4, 1), "at_most": ramp(0, 5)},
                {"equals": [zero, one, one, one + random.choice([0, 2])]},
            ]
        )

    variables = [
        {"id": name, "at_least": random.choice([0, None, ramp(-2, 1), ramp(0, 0)])}
        for name in names
    ]
    constraints = []
    for place in range(random.randint(0, 7)):
        scope = random.sample(names, random.randint(1, min(3, len(names))))
        terms = {name: random.choice([1, 1, 1, -1, 2]) for name in scope}
        if constraints and random.random() < 0.15:
            constraints.append(random.choice(constraints) | {"id": f"c{place}"})
        else:
            constraints.append({"id": f"c{place}", "terms": terms} | limits())
    return {"variables": variables, "constraints": constraints}


def as_functions(program):
    """The same program for the convex and isotonic solvers."""
    constraints = []
    for constraint in program["constraints"] + program.get("goals", []):
        limits = dict(constraint)
        terms = limits.pop("terms")

        def total(*values, terms=terms):
            return sum(map(mul, terms.values(), values))

        constraints.append(limits | {"scope": list(terms), "function": total})
    variables = [{"at_least": 0} | variable for variable in program["variables"]]
    return {"variables": variables, "constraints": constraints}


def inequalities(program):
    """Rows `(id, a, b, w)` that stand for `a @ x >= b + w * level`."""
    names = [variable["id"] for variable in program["variables"]]
    for item in program["variables"] + program["constraints"]:
        terms = item.get("terms", {item["id"]: 1})
        row = np.array([terms.get(name, 0) for name in names], dtype=float)
        for sign, field in (1, "at_least"), (-1, "at_most"):
            if (limit := item.get("equals", item.get(field))) is not None:
                zero, one = np.resize(limit, max(2, np.size(limit)))[::sign][:2]
                yield item["id"], sign * row, sign * zero, sign * (one - zero)


def highest(rows, raised, levels):
    """The best common level of the `raised` rows, with the others at `levels`."""
    width = len(rows[0][1])
    found = linprog(
        [0] * width + [-1],
        [[*-a, w * (at in raised)] for at, (_, a, _, w) in enumerate(rows)],
        [-b - w * (at not in raised) * levels[at] for at, (_, _, b, w) in enumerate(rows)],
        bounds=[(None, None)] * width + [(0, 1)],
    )
    return found.x[-1] if found.success else None


def is_feasible(program, ids=None):
    rows = [row for row in inequalities(program) if ids is None or row[0] in ids]
    return not rows or highest(rows, (), [0] * len(rows)) is not None


def leximin_satisfactions(program):
    """At each level, try to raise each row alone; those that cannot rise are fixed."""
    rows = list(inequalities(program))
    levels, rising = [0] * len(rows), {at for at, row in enumerate(rows) if row[3]}
    while rising:
        level = highest(rows, rising, levels)
        levels = [level if at in rising else old for at, old in enumerate(levels)]
        able = {at for at in rising if level < 1 and highest(rows, {at}, levels) > level + 1e-7}
        assert able != rising, "The program is too badly scaled for this method."
        rising = able
    satisfactions = {}
    for (name, _, _, width), level in zip(rows, levels, strict=True):
        if width:
            satisfactions[name] = min(level, satisfactions.get(name, 1))
    return satisfactions
