"""The street map of a town."""

from fastapi import APIRouter

router = APIRouter(prefix="/api")
