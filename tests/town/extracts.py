"""Small OpenStreetMap extracts, laid out in metres east and north of HOME, and written in each of the formats."""

import json
from xml.sax.saxutils import quoteattr

import numpy as np
import osmium
import pyproj

from hazmap.inputs.files import InputFile
from hazmap.town.making import make_town, word_assumptions
from hazmap.town.reading import open_town
from tests.helpers import HOME, local_crs

_TO_DEGREES = pyproj.Transformer.from_crs(local_crs(HOME), 4326, always_xy=True)


def lonlat(x, y):
    return tuple(np.round(_TO_DEGREES.transform(x, y), 7).tolist())


def box(west, south, east, north):
    return (*lonlat(west, south), *lonlat(east, north))


def _tags(tags):
    """Two underscores in a keyword stand for a colon."""
    return {key.replace("__", ":"): str(value) for key, value in tags.items()}


class Map:
    def __init__(self, bounds=(-3000, -3000, 3000, 3000)):
        self.bounds = bounds and box(*bounds)
        self.nodes, self.ways, self.relations = {}, {}, {}

    def node(self, x, y, **tags):
        self.nodes[number := len(self.nodes) + 1] = (lonlat(x, y), _tags(tags))
        return f"n{number}"

    def way(self, points, **tags):
        ids = {point: int(self.node(*point)[1:]) for point in dict.fromkeys(points)}
        self.ways[number := len(self.ways) + 1] = ([ids[point] for point in points], _tags(tags))
        return f"w{number}"

    def area(self, west, south, east, north, **tags):
        return self.way([(west, south), (east, south), (east, north), (west, north), (west, south)], **tags)

    def house(self, x, y, width=10, depth=10, building="house", **tags):
        return self.area(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2, building=building, **tags)

    def houses(self, x, y, columns, rows=1, step=40):
        return [self.house(x + step * column, y + step * row) for column in range(columns) for row in range(rows)]

    def relation(self, outer, inner=(), **tags):
        members = [(int(way[1:]), role) for role, ways in (("outer", outer), ("inner", inner)) for way in ways]
        self.relations[number := len(self.relations) + 1] = (members, {"type": "multipolygon"} | _tags(tags))
        return f"r{number}"

    def boundary(self, level, name, *sides):
        return self.relation(
            [self.area(*sides)], type="boundary", boundary="administrative", admin_level=level, name=name
        )

    def elements(self, out="body", sign=1):
        """Lay the map out as Overpass does for `out body`, `out geom` or `out center`."""

        def points(way):
            return [dict(zip(("lon", "lat"), self.nodes[ref][0], strict=True)) for ref in self.ways[way][0]]

        def extra(ways):
            every = [point for way in ways for point in points(way)]
            middle = {key: (min(p[key] for p in every) + max(p[key] for p in every)) / 2 for key in ("lon", "lat")}
            return {"center": middle}

        for number, ((lon, lat), tags) in self.nodes.items():
            if tags or out == "body":
                yield {"type": "node", "id": sign * number, "lon": lon, "lat": lat, "tags": tags}
        for number, (refs, tags) in self.ways.items():
            more = {"geometry": points(number)} if out == "geom" else extra([number]) if out == "center" else {}
            if tags or out == "body":
                yield {"type": "way", "id": sign * number, "nodes": [sign * ref for ref in refs], "tags": tags, **more}
        for number, (members, tags) in self.relations.items():
            listed = [
                {"type": "way", "ref": sign * way, "role": role} | ({"geometry": points(way)} if out == "geom" else {})
                for way, role in members
            ]
            more = extra([way for way, _ in members]) if out == "center" else {}
            yield {"type": "relation", "id": sign * number, "members": listed, "tags": tags, **more}

    def xml(self, elements=None, tail=""):
        sides = zip(("minlon", "minlat", "maxlon", "maxlat"), self.bounds or (), strict=False)
        head = '<meta osm_base="2024-03-05T10:00:00Z"/>' + (_element("bounds", dict(sides)) if self.bounds else "")
        body = "\n".join(map(_xml, elements or self.elements()))
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{head}\n{body}\n{tail}</osm>'.encode()

    def json(self, elements=None, **tail):
        document = {
            "osm3s": {"timestamp_osm_base": "2024-03-05T10:00:00Z"},
            "elements": list(elements or self.elements()),
        }
        return json.dumps(document | tail, ensure_ascii=False, indent=1).encode()

    def pbf(self, folder, elements=None):
        """The PBF is written by pyosmium from the XML."""
        with osmium.io.Reader(osmium.io.FileBuffer(self.xml(elements), "osm")) as reader:
            path = folder / "written.pbf"
            with osmium.SimpleWriter(str(path), header=reader.header(), overwrite=True) as writer:
                osmium.apply(reader, writer)
        return path.read_bytes()


def _element(tag, attributes, inner=""):
    plain = (
        f"{key}={quoteattr(str(value))}" for key, value in attributes.items() if isinstance(value, str | int | float)
    )
    return f"<{tag} {' '.join(plain)}>{inner}</{tag}>"


def _xml(element):
    refs, points = element.get("nodes", []), element.get("geometry")
    parts = [_element("nd", {"ref": ref} | (points[index] if points else {})) for index, ref in enumerate(refs)]
    for member in element.get("members", ()):
        parts.append(_element("member", member, "".join(_element("nd", point) for point in member.get("geometry", ()))))
    parts += [_element("center", element["center"])] if "center" in element else []
    parts += [_element("tag", {"k": key, "v": value}) for key, value in element.get("tags", {}).items()]
    return _element(element["type"], {key: value for key, value in element.items() if key != "type"}, "".join(parts))


def saved(folder, content, name="выгрузка"):
    (folder / name).write_bytes(content.xml() if isinstance(content, Map) else content)
    return InputFile(folder / name, name)


def made(folder, content, **options):
    make_town(saved(folder, content), folder / "город.gpkg", **options)
    return open_town(InputFile(folder / "город.gpkg", "город.gpkg"))


def by_id(town, field="residents"):
    return town.table("buildings").set_index("osm_id")[field]


def warnings_of(about):
    assert all(each.text for lang in ("en", "ru") for each in word_assumptions(about, lang))
    return {remark.key for remark in (*about.assumptions.of_residents, *about.assumptions.remarks) if remark.is_warning}


def village(bounds=(-3000, -3000, 3000, 3000), population="30"):
    """Return the map and its homes. They have 100, 200 and 900 m² of floor, so that 30 people have 40 m² each."""
    osm = Map(bounds)
    osm.node(0, 0, place="village", name="Берёзовка", name__en="Birchwood", population=population)
    osm.area(-300, -300, 300, 300, place="village", name="Берёзовка")
    homes = [
        osm.house(-100, -100, addr__street="Лесная улица", addr__housenumber="1"),
        osm.house(0, 50, building__levels=2, addr__street="Лесная улица", addr__housenumber="2"),
        osm.relation(
            [osm.area(80, 80, 105, 100)], [osm.area(82.5, 85, 102.5, 95)], building="apartments", building__levels=3
        ),
    ]
    osm.way([(-200, 20), (200, 20)], highway="residential", name="Лесная улица")
    return osm, homes
