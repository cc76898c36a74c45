"""Finding a place by its name, address or coordinates."""

from fastapi import APIRouter

router = APIRouter(prefix="/api")
