"""Which of several sites' layers are the same, and their districts as one set."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import shapely

from hazmap.batch.records import Box, LayerUse, Record, locator, stamp
from hazmap.exposure.layer import PeopleLayer
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.places.borders import as_districts
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import open_layer
from hazmap.inputs.digests import digest
from hazmap.inputs.files import Folder, InputFile
from hazmap.layers.formats import detect_format
from hazmap.site.layers import Layer, NamedLayer, PopulationLayer

# These say who the people are and where they stay, not how many there are.
_NOT_OF_READING = {"path", "group", "present_day_pct", "present_night_pct", "indoors_day_pct", "indoors_night_pct"}


class _WorkerLayers(LayerCache):
    """Vector layers are read once in each process. Rasters are opened anew for each task.

    A raster's running sums start at the window that was read, so a kept one would make the last digits of a count
    depend on which sites the worker ran before.
    """

    def people(self, file: InputFile, spec: PopulationLayer) -> PeopleLayer:
        return open_layer(file, spec) if detect_format(file) == "geotiff" else super().people(file, spec)


LAYERS = _WorkerLayers()


def layer_use(file: InputFile | None, spec: Layer, box: Box | None = None) -> LayerUse:
    """A typed density has no file, and a blank path."""
    path = locator(file) if file else ""
    content = _content(file) if file and file.path.is_file() else [path]
    key = digest([content, spec.model_dump(exclude=_NOT_OF_READING)])
    return LayerUse(key=key, path=path, spec=spec.model_dump(exclude_unset=True), box=box)


def _content(file: InputFile) -> list[str | None]:
    """Know a layer by its bytes, so that a copy in another folder is the same layer."""
    hashes = list(LAYERS.checksums(file).values())
    return hashes if all(hashes) else [str(file.path), digest(stamp(str(file.path)))]


def distinct(uses: Sequence[LayerUse]) -> list[LayerUse]:
    first: dict[str, LayerUse] = {}
    for use in uses:
        first.setdefault(use.key, use)
    return list(first.values())


def district_layers(records: Sequence[Record]) -> dict[str, LayerUse]:
    """Return the region's layers by the ending that their names take, since two towns may each have a "Central"."""
    uses = distinct([record.districts for record in records if record.districts])
    if len(uses) == 1:
        return {"": uses[0]}
    return {f" ({number}: {Path(use.path).name})": use for number, use in enumerate(uses, 1)}


def districts_near(layers: dict[str, LayerUse], ground: shapely.Geometry) -> Places | None:
    near = tuple(
        (ending, LAYERS.districts(file_of(use), NamedLayer(**use.spec)))
        for ending, use in layers.items()
        if use.box and shapely.box(*use.box).intersects(ground)
    )
    return _merged(near) if near else None


@lru_cache(maxsize=8)
def _merged(layers: tuple[tuple[str, Places], ...]) -> Places:
    names = [name + ending for ending, layer in layers for name in layer.names]
    rows = replace(layers[0][1], names=names, shapes=np.concatenate([layer.shapes for _, layer in layers]))
    return as_districts(rows) if len(layers) > 1 else rows


def file_of(use: LayerUse) -> InputFile:
    return replace(Folder(Path()).open(use.path).at_layer(use.spec.get("layer")), name=use.spec["path"])
