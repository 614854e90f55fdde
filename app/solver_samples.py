"""The requests that "Try it out" starts from, for the general solvers."""

PLANS = {"vectors": [[0.2, 0.9, 0.6], [0.5, 0.2, 0.6], [0.2, 0.9, 0.4]]}

_SHIFTS = ["early", "late", "night"]
SHIFTS = {
    "variables": [
        {"id": "nurse", "domain": _SHIFTS, "satisfaction": [1, 0.7, 0.4]},
        {"id": "senior", "domain": _SHIFTS, "satisfaction": [1, 0.9, 0.4]},
        {"id": "trainee", "domain": _SHIFTS, "satisfaction": [0.8, 1, 0]},
    ],
    "constraints": [
        {"id": "cover", "scope": ["nurse", "senior", "trainee"], "all_different": True},
        {
            "id": "handover",
            "scope": ["senior", "trainee"],
            "allowed": [["early", "late"], ["late", "early"]],
            "priority": 0.5,
        },
    ],
}

CREW = {
    "rows": ["joiner", "plumber", "apprentice"],
    "columns": ["doors", "boiler", "tiles"],
    "satisfaction": [[1, 0.2, 0.6], [0.5, 1, 0.7], [0.7, None, 0.3]],
}

BUDGET = {
    "variables": [
        {"id": "build", "at_least": [40, 80]},
        {"id": "test", "at_least": [10, 30]},
        {"id": "train", "at_least": [0, 20], "at_most": 5},
    ],
    "constraints": [
        {"id": "budget", "terms": {"build": 1, "test": 1, "train": 1}, "at_most": [85, 100]}
    ],
    "goals": [{"id": "coverage", "terms": {"test": 4, "build": -1}, "at_least": [-20, 20]}],
}
