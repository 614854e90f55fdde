"""The requests that "Try it out" starts from."""

KITCHEN = {
    "name": "Kitchen",
    "due": [10, 14],
    "tasks": [
        {"id": "strip", "name": "Strip out", "duration": [2, 4], "ready": [0, 2]},
        {"id": "wire", "name": "Rewire", "duration": [2, 4], "after": ["strip"], "due": [6, 8]},
        {"id": "plaster", "name": "Plaster", "estimate": [1, 2, 3], "after": ["wire"]},
        {"id": "paint", "name": "Paint", "duration": 1},
    ],
    "links": [{"from": "plaster", "to": "paint", "type": "FS", "lag": [1, 2], "max_lag": 5}],
}

KITCHEN_PLAN = {
    "project": KITCHEN,
    "tasks": [
        {"id": "strip", "start": 1, "finish": 4},
        {"id": "wire", "start": 4, "finish": 6.5},
        {"id": "plaster", "start": 6.5, "finish": 9},
        {"id": "paint", "start": 11, "finish": 12},
    ],
}
