"""A small town written directly as a town file, whose counts can be worked out on paper.

Its homes stand on a square lattice of 100 m, from -1000 to 1000 m each way round HOME, with ten residents each.
"""

import geopandas as gpd
import shapely

from hazmap.town.format import OSM_CREDIT, About
from hazmap.town.writing import write_town
from tests.helpers import HOME, local_crs

MARKS = range(-1000, 1001, 100)
RESIDENTS = 10
COVERED_M = 3000


def street(north):
    return f"улица Строителей {MARKS.index(north) + 1}-я"


def town_layers(centre=HOME):
    def layer(*rows):
        return gpd.GeoDataFrame(list(rows), crs=local_crs(centre))

    def named(name, geometry, **fields):
        return {"name": name, "geometry": geometry, **fields}

    def line(*points):
        return shapely.LineString(points)

    homes = (
        {
            "osm_id": f"w{100 * row + column}",
            "kind": "apartments",
            "street": street(y),
            "house_number": str(column),
            "settlement": "Приречный",
            "storeys": 2,
            "residents": RESIDENTS,
            "geometry": shapely.box(x - 10, y - 6, x + 10, y + 6),
        }
        for row, y in enumerate(MARKS, 1)
        for column, x in enumerate(MARKS, 1)
    )
    whole, built = (shapely.box(-half, -half, half, half) for half in (COVERED_M, 1050))
    return {
        "coverage": layer({"geometry": whole}),
        "buildings": layer(*homes, named("Склад", shapely.box(-1500, -20, -1440, 20), kind="warehouse", residents=0)),
        "districts": layer(
            named("Западный", shapely.box(-1050, -1050, 50, 1050)),
            named("Восточный", shapely.box(50, -1050, 1050, 1050)),
        ),
        "settlements": layer(named("Приречный", built, kind="town", population=RESIDENTS * len(MARKS) ** 2)),
        "municipalities": layer(named("Приреченский округ", whole)),
        "schools": layer(named("Школа № 1", shapely.Point(550, 20), people=400, phone="+7 000 000-00-01")),
        "kindergartens": layer(named("Детский сад «Ёлочка»", shapely.box(830, 10, 870, 35))),
        "hospitals": layer(named("Районная больница", shapely.Point(50, 750))),
        "shelters": layer(named("Дом культуры", shapely.Point(-950, -950), capacity=500)),
        "roads": layer(
            *(named(street(y), line((-1050, y - 30), (1050, y - 30)), kind="residential") for y in MARKS),
            named("Северное шоссе", line((50, -COVERED_M), (50, COVERED_M)), kind="primary"),
        ),
        "railways": layer(
            named("Главный ход", line((-1200, -COVERED_M), (-1200, 0)), kind="rail"),
            named("Главный ход", line((-1200, 0), (-1200, COVERED_M)), kind="rail"),
        ),
        "rivers": layer(named("Быстрая", line((-COVERED_M, -1300), (COVERED_M, -1200)), kind="river")),
        "water": layer(named("Круглое озеро", shapely.Point(1500, 900).buffer(200))),
        "land_use": layer(named("Промзона", shapely.box(-1700, -200, -1250, 200), kind="industrial")),
    }


def made_up_town(folder, name="town.gpkg", centre=HOME, about=(), **replaced):
    """Write the town, and return the name by which a site in that folder knows it."""
    layers = town_layers(centre) | replaced
    bounds = tuple(layers["settlements"].to_crs(4326).total_bounds)
    facts = {"name": "Приречный", "bounds": bounds, "credit": OSM_CREDIT, "region": "Северная область"}
    write_town(folder / name, About(**facts | dict(about)), layers)
    return name
