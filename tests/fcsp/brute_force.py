"""The paper's definitions, word for word, as a slow and independent judge."""


def no_reason_for_regret(better, worse):
    """Behringer's relation, which Theorem 1 says is discrimin."""
    pairs = list(zip(worse, better, strict=True))
    return any(old < new and all(old < v or u <= v for u, v in pairs) for old, new in pairs)


def optima(vectors, ordering):
    """The keys of `vectors` that no other beats."""
    if ordering == "leximin":
        best = max(map(sorted, vectors.values()), default=None)
        return {key for key, vector in vectors.items() if sorted(vector) == best}
    rivals = set(min_optimal(vectors).values())
    kept = {one for one in rivals if not any(no_reason_for_regret(other, one) for other in rivals)}
    return {key for key, vector in vectors.items() if vector in kept}


def min_optimal(vectors):
    level = max((min(vector, default=1) for vector in vectors.values()), default=None)
    return {key: vector for key, vector in vectors.items() if min(vector, default=1) == level}


def critical_subsets(vectors):
    """Definitions 5 and 6."""
    saturated = {
        frozenset(place for place, degree in enumerate(vector) if degree == min(vector))
        for vector in min_optimal(vectors).values()
    }
    return {one for one in saturated if not any(other < one for other in saturated)}
