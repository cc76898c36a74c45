"""Risk fields on disk, as arrays and JSON. Unlike a pickle, such a file can run no code when it is read."""

import io
import json
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from hazmap.accidents.flood.field import FloodField
from hazmap.accidents.flood.inundation import Inundation
from hazmap.geo.frame import Frame
from hazmap.geo.grid import Grid
from hazmap.geo.polar import PolarGrid
from hazmap.geo.polyline import Piece
from hazmap.models.dam_break.wave import Wave
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Ellipse, Sector
from hazmap.risk.field import SourceField
from hazmap.risk.rings import Outcome
from hazmap.risk.route_field import RouteField
from hazmap.risk.surface import RiskField

_FIELDS = (SourceField, RouteField, FloodField)
_PARTS = (Frame, Grid, PolarGrid, Piece, Wave, Uniform, Ellipse, Sector, Inundation, Outcome)
_KINDS: dict[str, type] = {kind.__name__: kind for kind in (*_FIELDS, *_PARTS)}
# These went into a field, and are not needed to read it.
_LEFT_OUT = {(Outcome, "wind"), (Outcome, "indoor_lethality"), (Inundation, "notices")}


def field_bytes(risk_fields: Sequence[RiskField]) -> bytes:
    arrays: dict[str, Any] = {}
    names: dict[int, str] = {}

    def pack(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            # The pieces of a route share one grid, which is stored once.
            name = names.setdefault(id(value), f"array_{len(names)}")
            arrays[name] = value
            return {"array": name}
        if isinstance(value, list | tuple):
            return [pack(item) for item in value]
        if (kind := type(value)) in _KINDS.values():
            kept = {
                part.name: None if (kind, part.name) in _LEFT_OUT else pack(getattr(value, part.name))
                for part in fields(value)
            }
            return {"kind": kind.__name__, "parts": kept}
        return value.item() if isinstance(value, np.generic) else value

    layout = json.dumps(pack(risk_fields)).encode()
    np.savez_compressed(stream := io.BytesIO(), layout=np.frombuffer(layout, np.uint8), **arrays)
    return stream.getvalue()


def read_fields(path: Path) -> list[RiskField]:
    with np.load(path, allow_pickle=False) as stored:
        arrays = dict(stored)

    def unpack(value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(unpack, value))
        if not isinstance(value, dict):
            return value
        if "array" in value:
            return arrays[value["array"]]
        return _KINDS[value["kind"]](**{name: unpack(part) for name, part in value["parts"].items()})

    return list(unpack(json.loads(arrays["layout"].tobytes())))
