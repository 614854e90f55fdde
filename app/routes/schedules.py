"""Solve a project, or score a plan for it."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.openapi import json_body
from app.problems import problem_responses
from app.samples import KITCHEN, KITCHEN_PLAN
from app.work import run_on_body
from scheduling import Evaluation, Project, Schedule, SolveOptions, evaluate, solve
from scheduling.model.evaluation import Plan

router = APIRouter(prefix="/v1", tags=["Schedules"], responses=problem_responses(400, 413, 422))


@router.post(
    "/schedules", response_model=Schedule, openapi_extra=json_body(Project, kitchen=KITCHEN)
)
async def create_schedule(request: Request, options: Annotated[SolveOptions, Query()]) -> Response:
    """The fairest schedule of a project. One that cannot be met gets its conflicts, also as 200."""
    return Response(await run_on_body(request, _solved, options), media_type="application/json")


@router.post(
    "/evaluations", response_model=Evaluation, openapi_extra=json_body(Plan, kitchen=KITCHEN_PLAN)
)
async def create_evaluation(request: Request) -> Response:
    """The satisfactions and violations of your own plan, and how it ranks against the optimum."""
    return Response(await run_on_body(request, _evaluated), media_type="application/json")


def _solved(body: bytes, options: SolveOptions) -> bytes:
    return solve(Project.parse(body), **dict(options)).model_dump_json().encode()


def _evaluated(body: bytes) -> bytes:
    plan = Plan.parse(body)
    return evaluate(plan.project, plan.tasks).model_dump_json().encode()
