"""The workspace's town."""

from fastapi import APIRouter

router = APIRouter(prefix="/api")
