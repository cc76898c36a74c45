"""An RFC 7946 file for each layer."""

import shapely
from shapely.geometry import mapping

from hazmap.export.gis.layers import Findings, Written, file_name, no_files
from hazmap.export.writing import json_bytes


def write_geojson(findings: Findings) -> Written:
    files = no_files("geojson")
    for layer in findings.layers:
        features = [
            {
                "type": "Feature",
                "properties": {name: item.values[name] for name in layer.fields},
                "geometry": mapping(shapely.orient_polygons(item.shape)),
            }
            for item in layer.items
        ]
        files[file_name(layer.name, "geojson")] = json_bytes({"type": "FeatureCollection", "features": features})
    return Written(files)
