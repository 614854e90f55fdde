"""Run a request's parsing and solving away from the event loop."""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

Arguments = TypeVarTuple("Arguments")
Answer = TypeVar("Answer")


async def run_on_body(
    request: Request, work: Callable[[bytes, *Arguments], Answer], *arguments: *Arguments
) -> Answer:
    """Call `work(body, *arguments)`, a top-level function whose answer is ready to send."""
    return await run_in_threadpool(work, await request.body(), *arguments)
