"""One GeoPackage, with the styles that QGIS loads by itself."""

import numpy as np
import pyogrio.raw

from hazmap.export.gis.layers import TEXT_FIELDS, Findings, Written
from hazmap.export.gis.ogr import scratch_folder, stated_crs, write_layer
from hazmap.export.gis.projecting import check_written_crs
from hazmap.export.gis.qml import layer_qml

_FILE = "hazmap.gpkg"


def write_geopackage(findings: Findings) -> Written:
    with scratch_folder() as folder:
        path = folder / _FILE
        for layer in findings.layers:
            write_layer(
                path,
                layer,
                layer.columns() | {"colour": [item.style.fill for item in layer.items]},
                {*TEXT_FIELDS, "colour"},
                findings.crs,
                # Older QGIS warns of any later version.
                dataset_options={"VERSION": "1.2"},
                layer_options={"IDENTIFIER": findings.say(f"export.layer.{layer.name}")},
                layer=layer.name,
            )
        styles = [
            {
                "f_table_catalog": "",
                "f_table_schema": "",
                "f_table_name": layer.name,
                "f_geometry_column": "geom",
                "styleName": layer.name,
                "styleQML": layer_qml(layer, findings.say),
                "styleSLD": "",
                "useAsDefault": True,
                "description": findings.say(f"export.layer.{layer.name}"),
                "owner": "",
                "ui": "",
                "update_time": np.datetime64("now", "ms"),
            }
            for layer in findings.layers
        ]
        columns = [np.array([row[name] for row in styles]) for name in styles[0]]
        columns = [column.astype(object) if column.dtype.kind == "U" else column for column in columns]
        pyogrio.raw.write(str(path), None, columns, list(styles[0]), layer="layer_styles", driver="GPKG")
        notices = check_written_crs(stated_crs(path), findings.crs, findings.centre, "gpkg")
        # Remove an earlier export's journal, which SQLite would otherwise apply to the new file.
        return Written({_FILE: path.read_bytes(), f"{_FILE}-wal": None, f"{_FILE}-shm": None}, notices)
