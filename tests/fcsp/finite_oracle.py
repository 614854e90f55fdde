"""Small finite problems full of ties, and their solutions by enumeration."""

from itertools import product


def random_csp(random):
    degrees = random.choice([[0.5, 1], [0, 0.25, 0.5, 0.5, 0.75, 1], [0.25, 0.5, 0.75, 1]])
    priorities = [1, 1, 1, 0.75, 0.5, 0]
    domains = {
        f"v{place}": random.sample(["a", "b", 1, 2.5], random.choice([1, 2, 3, 3, 4]))
        for place in range(random.randint(1, 4))
    }
    variables = [{"id": name, "domain": domain} for name, domain in domains.items()]
    for variable in variables:
        if random.random() < 0.6:
            variable["satisfaction"] = random.choices(degrees, k=len(variable["domain"]))
            variable["priority"] = random.choice(priorities)
    constraints = []
    for place in range(random.randint(0, 6)):
        scope = random.sample(list(domains), random.randint(1, min(3, len(domains))))
        rows = list(product(*map(domains.get, scope)))
        some = random.sample(rows, random.randint(len(rows) // 3, len(rows)))
        graded = {row: random.choice(degrees) for row in rows}
        relation = random.choice(
            [
                {"allowed": some},
                {"forbidden": some[::2]},
                {"all_different": True},
                {"table": [[*row, graded[row]] for row in some], "default": random.choice(degrees)},
                {"function": lambda *row, graded=graded: graded[row]},
            ]
        )
        priority = random.choice(priorities)
        constraints.append({"id": f"c{place}", "scope": scope, "priority": priority} | relation)
    return {"variables": variables, "constraints": constraints}


def graded_items(problem):
    flexible = [variable for variable in problem["variables"] if "satisfaction" in variable]
    return flexible + problem["constraints"]


def solutions(problem, ids=None):
    """Each row of values that nothing rules out, with its satisfactions."""
    items = [item for item in graded_items(problem) if ids is None or item["id"] in ids]
    names = [variable["id"] for variable in problem["variables"]]
    found = {}
    for row in product(*(variable["domain"] for variable in problem["variables"])):
        values = dict(zip(names, row, strict=True))
        vector = tuple(max(degree(item, values), 1 - item["priority"]) for item in items)
        if all(vector):
            found[row] = vector
    return found


def degree(item, values):
    if "domain" in item:
        return item["satisfaction"][item["domain"].index(values[item["id"]])]
    row = tuple(values[name] for name in item["scope"])
    if "table" in item:
        return next((last for *key, last in item["table"] if tuple(key) == row), item["default"])
    if "function" in item:
        return item["function"](*row)
    if "all_different" in item:
        return len(set(row)) == len(row)
    return row in item["allowed"] if "allowed" in item else row not in item["forbidden"]
