"""A project small enough to solve in the head.

At level s each task gets 2 + 2s, and the finish may be 8 - 4s: they meet at s = 1/2, finish 6.
"""

PAIR = {
    "due": [4, 8],
    "tasks": [
        {"id": "dig", "name": "Dig", "duration": [2, 4]},
        {"id": "pour", "name": "Pour", "duration": [2, 4], "after": ["dig"]},
    ],
}
