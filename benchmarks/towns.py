"""A town made from a generated extract of a region, beside one from an extract a tenth of the size.

`python -m benchmarks.towns VILLAGES` sets the size of the larger one. 24,600 villages make about 1 GB.
"""

import math
import sqlite3
import sys
import tempfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

from benchmarks.measuring import Row, process_cost

_SIDE, _ROADS, _ROAD_NODES, _PEOPLE = 40, 16, 100, 4000
_HOUSES = _SIDE**2
_NODES = 4 * _HOUSES + _ROADS * _ROAD_NODES
# Real ids are spread over 12 billion, even within one village, and that is what makes an index of them large.
_ID_STEP = 1_500_000
# In units of 1e-7°: villages stand about 6 km apart, and houses 30 m.
_CORNER, _SPACING, _PLOT = np.array([400_000_000, 520_000_000]), np.array([950_000, 540_000]), np.array([4800, 2700])
_WORDS = ("", "building", "house", "highway", "residential", "place", "village", "population", str(_PEOPLE), "name")


def measure(folder: Path, data: Path | None, villages: int = 2000) -> Iterator[Row]:
    costs, sizes = [], []
    for count in (villages // 10, villages):
        extract, town = folder / "region.osm.pbf", folder / "town.gpkg"
        name = write_region(extract, count)
        costs.append(process_cost([sys.executable, "-m", "hazmap", "town", extract, "--name", name, "--out", town], 1))
        with closing(sqlite3.connect(town)) as database:
            query = "SELECT count(*), sum(residents * (settlement = ?)) FROM buildings"
            houses, people = database.execute(query, [name]).fetchone()
        if round(people) != _PEOPLE:
            raise SystemExit(f"{name} has {people} residents, and not {_PEOPLE}")
        sizes.append(
            f"{extract.stat().st_size / 1e6:,.0f} MB ({count * _NODES / 1e6:.0f} million nodes, {houses:,} houses kept)"
        )
    yield Row(f"A town from an extract of {sizes[1]}", sizes[0], costs[1].beside(costs[0]))


def write_region(path: Path, villages: int) -> str:
    """Write a square of like villages, and return the name of the middle one.

    The blocks are encoded here, since pyosmium's writer would take a Python call for each node.
    """
    across = math.ceil(math.sqrt(villages))
    corners = _CORNER + _SPACING * np.column_stack(np.divmod(np.arange(villages), across))
    (west, south), (east, north) = (corners.min(axis=0) - _SPACING).tolist(), (corners.max(axis=0) + _SPACING).tolist()
    box = b"".join(_field(n, 200 * side) for n, side in enumerate((west, east, north, south), 1))
    nodes, ways = _village_nodes(), _Ways()
    ids = _steps(np.arange(_NODES) * _ID_STEP)[1:]
    with path.open("wb") as stream:
        stream.write(_blob(b"OSMHeader", _field(1, box) + _field(4, b"OsmSchema-V0.6") + _field(4, b"DenseNodes")))
        for number, (x, y) in enumerate(corners.tolist(), 1):
            dense = _field(2, _field(1, _varint(2 * number) + ids) + nodes)
            place = (
                _field(1, 2 * (_NODES * _ID_STEP + number)) + _field(2, bytes([5, 7, 9])) + _field(3, bytes([6, 8, 10]))
            )
            place += _field(8, _SIDE * int(_PLOT[1])) + _field(9, _SIDE * int(_PLOT[0]))
            groups = _field(2, dense) + _field(2, _field(1, place))
            stream.write(_blob(b"OSMData", _words(number) + groups + _field(19, 100 * y) + _field(20, 100 * x)))
        for number in range(1, villages + 1):
            stream.write(_blob(b"OSMData", _words(number) + _field(2, ways.of(number))))
    return f"Village {across * (villages // across // 2) + across // 2 + 1}"


def _village_nodes() -> bytes:
    random = np.random.default_rng(1)
    plots = np.column_stack(np.divmod(np.arange(_HOUSES), _SIDE))[random.permutation(_HOUSES), None]
    houses = (plots + np.array([(0, 0), (0.3, 0), (0.3, 0.3), (0, 0.3)])).reshape(-1, 2)
    roads = [(step * _SIDE / _ROAD_NODES, 2 * road + 0.6) for road in range(_ROADS) for step in range(_ROAD_NODES)]
    x, y = ((np.concatenate([houses, roads]) + random.uniform(0, 0.1, (_NODES, 2))) * _PLOT).astype(int).T
    return _field(8, _steps(y)) + _field(9, _steps(x))


class _Ways:
    """The ways of one village. Ids take five bytes each, so that another village's can be written over them."""

    def __init__(self) -> None:
        rings = [[4 * house + corner for corner in (0, 1, 2, 3, 0)] for house in range(_HOUSES)]
        lines = [
            range(4 * _HOUSES + road * _ROAD_NODES, 4 * _HOUSES + (road + 1) * _ROAD_NODES) for road in range(_ROADS)
        ]
        encoded, self._id_at, self._ref_at = b"", [], []
        for refs, tag in [*((ring, 1) for ring in rings), *((line, 3) for line in lines)]:
            rest = _steps((np.array(refs) - refs[0]) * _ID_STEP)[1:]
            way = (
                b"\x08" + bytes(5) + _field(2, bytes([tag])) + _field(3, bytes([tag + 1])) + _field(8, bytes(5) + rest)
            )
            encoded += _field(3, way)
            self._id_at.append(len(encoded) - len(way) + 1)
            self._ref_at.append(len(encoded) - len(rest) - 5)
        self._first_refs = np.array([refs[0] for refs in (*rings, *lines)]) * _ID_STEP
        self._bytes = np.frombuffer(encoded, np.uint8).copy()
        self._places = np.array([self._id_at, self._ref_at])[..., None] + np.arange(5)

    def of(self, village: int) -> bytes:
        count = len(self._first_refs)
        numbers = np.array([(village * count + np.arange(count)) * 40, 2 * (self._first_refs + village)])
        self._bytes[self._places] = (numbers[..., None] >> 7 * np.arange(5)) & 0x7F | [0x80, 0x80, 0x80, 0x80, 0]
        return self._bytes.tobytes()


def _words(village: int) -> bytes:
    return _field(1, b"".join(_field(1, word.encode()) for word in (*_WORDS, f"Village {village}")))


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _varint(number >> 7)


def _steps(numbers: Sequence[int]) -> bytes:
    return b"".join(_varint(2 * step if step >= 0 else -2 * step - 1) for step in np.diff(numbers, prepend=0).tolist())


def _field(number: int, value: int | bytes) -> bytes:
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value)
    return _varint(number << 3 | 2) + _varint(len(value)) + value


def _blob(kind: bytes, content: bytes) -> bytes:
    body = _field(2, len(content)) + _field(3, zlib.compress(content, 1))
    header = _field(1, kind) + _field(3, len(body))
    return len(header).to_bytes(4, "big") + header + body


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*next(measure(Path(scratch), None, int(sys.argv[1]))), sep="\n")
