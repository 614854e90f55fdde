"""The service on loopback: isolation, and a minute of load. python -m benchmarks.service [SECONDS]

The load comes from bare sockets, since a full HTTP client would take a core from the server.
"""

import asyncio
import json
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import cycle
from time import perf_counter

import numpy as np
import psutil

from benchmarks.families import FAMILIES, family_project
from benchmarks.measuring import print_table, running_service
from scheduling import solve

CONNECTIONS = 64


@dataclass(frozen=True)
class Exchange:
    """A request as it is sent, and the one right answer to it."""

    request: bytes
    answer: bytes


@dataclass
class Tally:
    """The times of the right answers, and a count of everything else."""

    seconds: list[float] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)


HEALTH = Exchange(b"GET /healthz HTTP/1.1\r\nHost: bench\r\n\r\n", b'{"status":"ok"}')


def solving(family: str, size: int, seed: int = 1) -> Exchange:
    """A request for a schedule, with what the library answers."""
    project = family_project(family, size, seed)
    body = json.dumps(project).encode()
    head = b"POST /v1/schedules HTTP/1.1\r\nHost: bench\r\nContent-Length: %d\r\n\r\n" % len(body)
    return Exchange(head + body, solve(project).model_dump_json().encode())


async def converse(
    port: int, exchanges: Sequence[Exchange], tally: Tally, end: asyncio.Event, pause: float = 0
) -> None:
    """Send requests in turn over one connection: one, and more until `end` is set."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=2**22)
    for exchange in cycle(exchanges):
        began = perf_counter()
        writer.write(exchange.request)
        head = await reader.readuntil(b"\r\n\r\n")
        body = await reader.readexactly(int(head.split(b"content-length:")[1].split()[0]))
        status = head.split()[1].decode()
        if status == "200" and body == exchange.answer:
            tally.seconds.append(perf_counter() - began)
        else:
            tally.others["wrong" if status == "200" else status] += 1
        if end.is_set():
            break
        await asyncio.sleep(pause)
    writer.close()


async def isolation(port: int, huge: Exchange, small: Exchange) -> Sequence[object]:
    """The longest waits of other clients during one huge request."""
    alone, health, others = Tally(), Tally(), Tally()
    once, end = asyncio.Event(), asyncio.Event()
    once.set()
    probes = asyncio.gather(
        converse(port, [HEALTH], health, end, 0.002), converse(port, [small], others, end, 0.1)
    )
    await converse(port, [huge], alone, once)
    end.set()
    await probes
    (seconds,), longest = alone.seconds, max(health.seconds)
    return seconds, 1000 * longest, f"{longest / seconds:.1%}", 1000 * max(others.seconds)


async def load(
    port: int, seconds: float, usual: Sequence[Exchange], large: Sequence[Exchange] = ()
) -> tuple[Tally, Tally, list[int]]:
    """Keep every connection busy, with one more for large requests; and sample the memory."""
    tally, large_tally, end = Tally(), Tally(), asyncio.Event()
    talks = [converse(port, usual, tally, end) for _ in range(CONNECTIONS)]
    talks += [converse(port, large, large_tally, end, 1)] if large else []
    talking, memory, began = asyncio.gather(*talks), [], perf_counter()
    while perf_counter() - began < seconds:
        await asyncio.sleep(0.5)
        memory.append(sum(one.memory_info().rss for one in psutil.Process().children(True)))
    end.set()
    await talking
    return tally, large_tally, memory


def _row(name: str, tally: Tally, seconds: float) -> Sequence[object]:
    median, p99 = map(float, 1000 * np.percentile(tally.seconds, [50, 99]))
    return name, len(tally.seconds) / seconds, median, p99, dict(tally.others) or "none"


def main(seconds: float) -> None:
    """Print the tables, and fail on a wrong answer or any error but 503."""
    small = [solving(family, 100, seed) for family in FAMILIES for seed in range(5)]
    large, huge = [solving(family, 10_000) for family in FAMILIES], solving("local", 50_000)
    with running_service() as client:
        port = client.base_url.port or 80
        asyncio.run(load(port, 3, small, large))
        print_table(
            "During one request of 50,000 tasks",
            ["its seconds", "longest /healthz, ms", "share", "longest 100 tasks, ms"],
            (asyncio.run(isolation(port, huge, small[0])) for _ in range(3)),
        )
        empty, _, _ = asyncio.run(load(port, seconds / 6, [HEALTH]))
        alone, _, _ = asyncio.run(load(port, seconds / 6, small))
        mixed, mixed_large, memory = asyncio.run(load(port, seconds, small, large))
    print_table(
        f"{CONNECTIONS} connections",
        ["requests", "per second", "median, ms", "p99, ms", "errors"],
        [
            _row("`/healthz`", empty, seconds / 6),
            _row("100 tasks", alone, seconds / 6),
            _row("100 tasks, with large ones mixed in", mixed, seconds),
            _row("those large ones: 10,000 tasks", mixed_large, seconds),
        ],
    )
    quarters = [float(np.median(part)) / 1e6 for part in np.array_split(memory, 4)]
    print_table("Median MB of all processes, by quarter of the mixed run", "1234", [quarters])
    faults = {kind for tally in (empty, alone, mixed, mixed_large) for kind in tally.others}
    if faults - {"503"}:
        sys.exit(f"Replies that should not happen: {sorted(faults)}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 60)
