"""An accident that is happening now."""

from fastapi import APIRouter

router = APIRouter(prefix="/api")
