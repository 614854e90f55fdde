"""The paper's examples for the general solvers, with columns counted from 0."""

# Matrix 41.
OFFICERS = [[2, 1, 1, 1, 6], [1, 3, 3, 5, 0], [2, 1, 4, 0, 1], [1, 3, 2, 4, 0], [2, 0, 1, 1, 5]]
DISCRIMIN_OPTIMA = {(0, 1, 2, 3, 4), (0, 3, 2, 1, 4), (4, 1, 2, 3, 0), (4, 3, 2, 1, 0)}
LEXIMIN_OPTIMUM = (4, 3, 2, 1, 0)

OFFICERS_AS_CSP = {
    "variables": [
        {"id": officer, "domain": range(5), "satisfaction": [grade / 8 for grade in grades]}
        for officer, grades in enumerate(OFFICERS, 1)
    ],
    "constraints": [{"id": "one each", "scope": [1, 2, 3, 4, 5], "all_different": True}],
}

EXAMPLE_2 = {
    "variables": [{"id": "x", "at_least": [0, 2]}, {"id": "y", "at_least": [0, 2]}],
    "constraints": [
        {"id": "product", "scope": ["x", "y"], "function": lambda x, y: x * y, "at_most": 1},
        {"id": "sum", "scope": ["x", "y"], "function": lambda x, y: x + y, "at_most": 2.5},
    ],
}

LINEAR_CASE = {
    "variables": [{"id": "x"}, {"id": "y"}],
    "constraints": [
        {"id": "a", "terms": {"x": -1, "y": 3}, "at_most": 21},
        {"id": "b", "terms": {"x": 1, "y": 3}, "at_most": 27},
        {"id": "c", "terms": {"x": 4, "y": 3}, "at_most": 45},
        {"id": "d", "terms": {"x": 3, "y": 1}, "at_most": 30},
    ],
    "goals": [
        {"id": "first", "terms": {"x": -1, "y": 2}, "at_least": [-3, 14]},
        {"id": "second", "terms": {"x": 2, "y": 1}, "at_least": [7, 21]},
    ],
}

# Equation 64: a constraint for each path from a ready date to a due date.
EXAMPLE_1_BY_PATHS = {
    "variables": [{"id": task, "at_least": [2, 4]} for task in ("O", "O*", "O+")],
    "constraints": [
        {"id": "O due", "terms": {"O": 1}, "at_most": 8},
        {"id": "O* due", "terms": {"O": 1, "O*": 1}, "at_most": [4, 8]},
        {"id": "O+ due", "terms": {"O": 1, "O+": 1}, "at_most": [6, 8]},
    ],
}
