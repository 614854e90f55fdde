"""Read JSON as people save it, and miss nothing that a lenient parser would drop."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from scheduling.errors import Fault, Location, UnreadableError, quoted

_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def load_json(source: str | bytes) -> tuple[Any, list[Fault]]:
    """The data of a UTF-8, UTF-16 or UTF-32 document, and a fault for each repeated key."""
    text = (source if isinstance(source, str) else _decoded(source)).lstrip("\ufeff")
    if not text.strip():
        raise UnreadableError("The document is empty.")
    # Holding each object here keeps its id from being used again.
    repeats: dict[int, tuple[object, list[str]]] = {}

    def to_dict(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            counts = Counter(key for key, _ in pairs)
            repeats[id(members)] = members, [key for key in counts if counts[key] > 1]
        return members

    try:
        data = json.loads(text, object_pairs_hook=to_dict)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise UnreadableError(
            f"This is not valid JSON. {error.msg}: line {error.lineno}, column {error.colno}."
        ) from None
    except RecursionError:
        raise UnreadableError("The JSON is nested too deeply.") from None
    except UnicodeEncodeError:
        raise UnreadableError("A \\u escape in the JSON is half of a surrogate pair.") from None
    except ValueError:
        raise UnreadableError("A number in the JSON has thousands of digits.") from None
    return data, [
        Fault((*location, key), f"The field {quoted(key)} is given more than once.")
        for location, members in (_objects(data) if repeats else ())
        if id(members) in repeats
        for key in repeats[id(members)][1]
    ]


def _decoded(source: bytes) -> str:
    try:
        return source.decode(json.detect_encoding(source))
    except UnicodeDecodeError as error:
        line = source.count(b"\n", 0, error.start) + 1
        raise UnreadableError(
            f"Line {line} is not UTF-8 or UTF-16 text. Save the JSON as UTF-8."
        ) from None


def _objects(data: Any) -> Iterator[tuple[Location, dict[str, Any]]]:
    pending: list[tuple[Location, Any]] = [((), data)]
    while pending:
        location, value = pending.pop()
        if isinstance(value, dict):
            yield location, value
        members = value.items() if isinstance(value, dict) else enumerate(value)
        inner = [((*location, key), item) for key, item in members if isinstance(item, dict | list)]
        pending.extend(reversed(inner))
