"""Reading GeoParquet, with its size checked before it is unpacked."""

import json
from typing import IO

import geopandas as gpd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from hazmap.inputs.files import InputFile
from hazmap.layers.crs import require_no_paths_in
from hazmap.layers.limits import require_within

_BYTES_PER_VALUE = 8


def read_geoparquet(file: InputFile) -> gpd.GeoDataFrame:
    # Pass a stream, since pyarrow treats some paths as URIs.
    with file.path.open("rb") as stream:
        metadata = pq.read_metadata(stream)
        require_within("features", metadata.num_rows, file.name)
        groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
        chunks = [group.column(index) for group in groups for index in range(group.num_columns)]
        if any(chunk.file_path for chunk in chunks):
            raise ValueError("its columns lie in other files")
        declared = sum(max(chunk.total_uncompressed_size, chunk.num_values * _BYTES_PER_VALUE) for chunk in chunks)
        require_within("unpacked_mb", declared / 1e6, file.name)
        texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
        _require_small_texts(stream, sorted(texts), file)
        for column in json.loads((metadata.metadata or {}).get(b"geo", "{}")).get("columns", {}).values():
            require_no_paths_in(column.get("crs"))
        return gpd.read_parquet(stream)


def _require_small_texts(stream: IO[bytes], columns: list[str], file: InputFile) -> None:
    """A value is stored once however many rows repeat it, so the declared size says little."""
    size = 0
    for batch in pq.ParquetFile(stream, read_dictionary=columns).iter_batches(columns=columns):
        size += sum(map(_spelled_out_bytes, batch.columns))
        require_within("unpacked_mb", size / 1e6, file.name)


def _spelled_out_bytes(column: pa.Array) -> int:
    if pa.types.is_dictionary(column.type):
        return int(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)
    if pa.types.is_struct(column.type):
        return sum(map(_spelled_out_bytes, column.flatten()))
    return _spelled_out_bytes(column.values) if pa.types.is_nested(column.type) else int(column.nbytes)
