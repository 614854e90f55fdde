"""Whether the service is up."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

router = APIRouter(tags=["Operation"])


class Health(BaseModel):
    """The service answers."""

    status: Literal["ok"] = Field(description="Always `ok`.")


@router.get("/healthz")
async def check_health() -> Health:
    """Answers as long as the service takes requests."""
    return Health(status="ok")
