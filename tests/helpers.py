"""Sites and layers for the tests. Positions come from pyproj directly, never from hazmap's own frames."""

import geopandas as gpd
import numpy as np
import rasterio
import shapely
import yaml
from pyproj import Geod
from rasterio.transform import Affine

import hazmap
from hazmap.models.registry import MODELS
from hazmap.weather import Weather

GEOD = Geod(ellps="WGS84")
HOME = (39.88, 59.21)
WEATHER = {"wind_speed_m_s": 3, "wind_from_deg": 270, "air_temp_c": 20, "stability": "isothermy"}
EVEN_ROSE = dict.fromkeys(["N", "NE", "E", "SE", "S", "SW", "W", "NW"], 1)


def local_crs(centre=HOME):
    return f"+proj=aeqd +lon_0={centre[0]} +lat_0={centre[1]} +datum=WGS84"


def at(east, north, centre=HOME):
    """The longitude and latitude of a point so many metres from the centre."""
    lon, lat, _ = GEOD.fwd(*centre, float(np.degrees(np.arctan2(east, north))), float(np.hypot(east, north)))
    return [lon, lat]


def point(east, north, centre=HOME):
    return shapely.Point(at(east, north, centre))


def area_m2(shape):
    return GEOD.geometry_area_perimeter(shape)[0]


def source(*scenarios, id="source", location=HOME):
    return {"id": id, "location": list(location), "scenarios": [{"id": "a", **scenario} for scenario in scenarios]}


def fixed(radius_m=1000, **keys):
    return {"model": "fixed", "radius_m": radius_m, **keys}


def lethal(radius_m=1000, frequency=1e-4, **keys):
    return fixed(radius_m, **{"lethality": 1, "frequency_per_year": frequency, **keys})


def receptors(**offsets):
    return [{"id": name, "location": at(*offset)} for name, offset in offsets.items()]


def site_data(*scenarios, weather=(), **keys):
    sources = [source(*(scenarios or [fixed()]))]
    return {"format": 1, "name": "test", "weather": {**WEATHER, **dict(weather)}, "sources": sources, **keys}


def write_site(folder, data):
    path = folder / "site.yaml"
    path.write_text(yaml.safe_dump(data, allow_unicode=True, sort_keys=False), encoding="utf-8")
    return path


def study(folder, *scenarios, **keys):
    return hazmap.run(hazmap.load_site(write_site(folder, site_data(*scenarios, **keys))), lang="en")


def zone(result, name="fixed", scenario="a"):
    return result.zones.set_index(["scenario", "zone"]).loc[scenario, name]


def isoline(result, level):
    return result.isolines.set_index("level_per_year").loc[level]


def codes(result):
    return [warning["code"] for warning in result.summary["warnings"]]


def warned(result, code):
    return [row["message"] for row in result.summary["warnings"] if row["code"] == code]


def message(result, code):
    return " ".join(warned(result, code))


def footprint(model, weather=(), **inputs):
    air = {**WEATHER, **dict(weather)}
    del air["wind_from_deg"]
    return MODELS[model](**inputs).footprint(Weather(**air))


def write_raster(path, values, cell=100, crs=None, transform=None, **profile):
    """Write a raster; by default it is centred on HOME."""
    values = np.asarray(values, dtype=profile.pop("dtype", "float32"))
    height, width = values.shape
    transform = transform or Affine(cell, 0, -width * cell / 2, 0, -cell, height * cell / 2)
    layout = {"width": width, "height": height, "count": 1, "dtype": values.dtype, "transform": transform}
    with rasterio.open(
        path, "w", driver="GTiff", crs=local_crs() if crs is None else crs or None, **layout, **profile
    ) as out:
        out.write(values, 1)
    return {"path": path.name}


def even_raster(folder, **options):
    """12 km square, with 1000 people per km²."""
    return write_raster(folder / "even.tif", np.full((120, 120), 10), **options)


def write_vector(path, shapes, crs=None, to_crs=None, **columns):
    """Write shapes given in metres from HOME, unless `crs` says otherwise."""
    table = gpd.GeoDataFrame(columns, geometry=list(shapes), crs=crs or local_crs())
    table = table.to_crs(to_crs) if to_crs else table
    table.to_parquet(path) if path.suffix == ".parquet" else table.to_file(path)
    return {"path": path.name, "field": next(iter(columns))}
