"""A PBF file, read in passes that keep nothing of their own.

An index of all the nodes of a 1 GB file would take over 2 GB. So pyosmium gets the file a few megabytes at a time,
and each pass keeps only what it was looking for. This also gives true progress, and opens any path on Windows.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from numpy.typing import NDArray

from hazmap.arrays import FloatArray, IntArray
from hazmap.inputs.errors import refuse
from hazmap.town.making.osm.texts import Element, Header
from hazmap.town.making.progress import Stage

ID_SHIFT = 1 << 40
"""An editor's negative id is stored as this much more than its size, since pyosmium's indexes take no negative ids."""
STANDS_FOR = "hazmap:stands_for"
"""The tag of a node that stands for a way or a relation of which Overpass gave only the centre."""
UNITS_PER_DEGREE = 10_000_000

_SLICE_BYTES = 4_000_000
_LONGEST_BLOCK_HEADER = 65_536
_KINDS = {"node": osmium.osm.NODE, "way": osmium.osm.WAY, "relation": osmium.osm.RELATION}
# An entry of libosmium's sparse index of locations.
_NODE = np.dtype([("id", "i8"), ("x", "i4"), ("y", "i4")])


class Extract:
    def __init__(self, name: str, path: Path, scratch: Path, header: Header | None) -> None:
        self.name, self._path = name, path
        self._head, self._slices = _slices(name, path)
        self._index_path = scratch / f"{id(self)}.index"
        self._index: Any = None
        self._first_ids: dict[tuple[int, str], int | None] = {}
        self.header = header or self._own_header()

    def elements(self, kind: str, stage: Stage, *filters: Any) -> Iterator[Any]:
        """Yield pyosmium's objects, each valid only until the next. The filters run in C++."""
        for data in self._holding(kind, stage):
            processor = osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"), _KINDS[kind])
            for each in filters:
                processor.with_filter(each)
            with self._refusing_damage():
                yield from processor

    def nodes(self, stage: Stage) -> Iterator[NDArray[Any]]:
        """Yield arrays of `id`, `x` and `y`. They come through an index file, so Python never loops over nodes."""
        if self._index is None:
            self._index = osmium.index.create_map(f"sparse_file_array,{self._index_path}")
        for data in self._holding("node", stage):
            self._index.clear()
            with self._refusing_damage(), osmium.io.Reader(osmium.io.FileBuffer(data, "pbf"), _KINDS["node"]) as reader:
                osmium.apply(reader, osmium.NodeLocationsForWays(self._index))
            nodes = np.fromfile(self._index_path, _NODE, self._index.used_memory() // _NODE.itemsize)
            yield nodes[np.abs(nodes["y"]) <= 90 * UNITS_PER_DEGREE]

    def locate(self, ids: IntArray, stage: Stage) -> FloatArray:
        """Return each node's longitude and latitude, or NaN for a node that the extract lacks."""
        wanted, order = np.unique(ids, return_inverse=True)
        found = np.full((len(wanted), 2), np.nan)
        for nodes in self.nodes(stage) if len(wanted) else ():
            at = np.searchsorted(wanted, nodes["id"]).clip(max=len(wanted) - 1)
            hit = wanted[at] == nodes["id"]
            found[at[hit]] = np.column_stack([nodes["x"][hit], nodes["y"][hit]]) / UNITS_PER_DEGREE
        return found[order]

    def has_negative_ids(self) -> bool:
        """Sorted files list negative ids first."""
        return bool(self._slices) and any((self._first_id(0, kind) or 0) < 0 for kind in _KINDS)

    def plain_elements(self, stage: Stage) -> Iterator[Element]:
        for kind in _KINDS:
            for each in self.elements(kind, stage):
                element = {"type": kind, "id": each.id, "tags": dict(each.tags)}
                if kind == "way":
                    element["nodes"] = [node.ref for node in each.nodes]
                elif kind == "relation":
                    element["members"] = [{"type": m.type, "ref": m.ref, "role": m.role} for m in each.members]
                elif each.location.valid():
                    element |= {"lon": each.lon, "lat": each.lat}
                yield element

    def _holding(self, kind: str, stage: Stage) -> Iterator[bytes]:
        for index in range(len(self._slices)):
            stage.report(index / len(self._slices))
            if self._first_id(index, kind) is not None:
                yield self._slice(index)

    def _first_id(self, index: int, kind: str) -> int | None:
        """Remembered, so that later passes skip the slices that have nothing of their kind."""
        if (index, kind) not in self._first_ids:
            data = self._slice(index)
            with self._refusing_damage():
                elements = osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"), _KINDS[kind])
                self._first_ids[index, kind] = next((each.id for each in elements), None)
        return self._first_ids[index, kind]

    def _slice(self, index: int) -> bytes:
        start, end = self._slices[index]
        with self._path.open("rb") as stream:
            stream.seek(start)
            return self._head + stream.read(end - start)

    def _own_header(self) -> Header:
        with self._refusing_damage(), osmium.io.Reader(osmium.io.FileBuffer(self._head, "pbf")) as reader:
            header = reader.header()
        if header.has_multiple_object_versions:
            raise refuse("extract.history", path=self.name)
        box = header.box()
        low, high = box.bottom_left, box.top_right
        boxes = [(low.lon, low.lat, high.lon, high.lat)] if box.valid() else []
        return Header(boxes, header.get("osmosis_replication_timestamp") or None)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (RuntimeError, IndexError, ValueError) as error:
            raise refuse("extract.damaged", path=self.name, reason=str(error)[:200]) from None


def _slices(name: str, path: Path) -> tuple[bytes, list[tuple[int, int]]]:
    """Return the file's header block, and the start and end of each run of whole data blocks."""
    size, ends = path.stat().st_size, [0]
    with path.open("rb") as stream:
        while (at := stream.tell()) < size:
            length = int.from_bytes(stream.read(4), "big")
            if length > _LONGEST_BLOCK_HEADER:
                raise refuse("extract.damaged", path=name, reason="PBF")
            body = _body_size(stream.read(length))
            if not body or (end := at + 4 + length + body) > size:
                raise refuse("extract.cut_short", path=name)
            if len(ends) == 1 or end - ends[-1] >= _SLICE_BYTES or end == size:
                ends.append(end)
            stream.seek(end)
        stream.seek(0)
        return stream.read(ends[1]), list(pairwise(ends[1:]))


def _body_size(header: bytes) -> int | None:
    """Read `datasize`, the third field of a block's header. The other fields are strings.

    >>> _body_size(b"\\x0a\\x07OSMData\\x18\\xac\\x02")
    300
    """
    at = 0
    while at < len(header):
        key, number, shift = header[at], 0, 0
        for at in range(at + 1, len(header)):  # noqa: B020
            number, shift = number | (header[at] & 0x7F) << shift, shift + 7
            if header[at] < 0x80:
                break
        if key == 0x18:
            return number
        at += 1 + number
    return None
