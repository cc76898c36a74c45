"""OpenStreetMap XML of villages whose houses are all alike, so that each house's share is plain division."""

from itertools import count, product
from xml.sax.saxutils import quoteattr

HOUSES = 16
_STEP_DEG, _HOUSE_DEG = 0.0006, 0.0002


def village(name="Сосновка", at=(39.0, 57.0), people=160, half_deg=0.003):
    """Its houses stand four by four round `at`, inside an outline that reaches `half_deg` each way."""
    return {"name": name, "at": at, "people": people, "half_deg": half_deg}


def house_middle(number, at=(39.0, 57.0)):
    row, column = divmod(number - 1, 4)
    return at[0] + (column - 1.5) * _STEP_DEG, at[1] + (row - 1.5) * _STEP_DEG


def extract_xml(*villages, bounds=None, ending=""):
    ids, nodes, ways = count(1), [], []

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(str(value))}/>" for key, value in tags.items() if value)

    def node(lon, lat, tags=()):
        nodes.append(f'<node id="{(id_ := next(ids))}" lon="{lon:.7f}" lat="{lat:.7f}">{tagged(dict(tags))}</node>')
        return id_

    def way(points, tags):
        refs = [node(*point) for point in points]
        members = "".join(f'<nd ref="{ref}"/>' for ref in (refs if "highway" in tags else [*refs, refs[0]]))
        ways.append(f'<way id="{next(ids)}">{members}{tagged(tags)}</way>')

    def square(lon, lat, half):
        corners = list(product((lon - half, lon + half), (lat - half, lat + half)))
        return [corners[index] for index in (0, 2, 3, 1)]

    for each in villages or [village()]:
        (lon, lat), place = each["at"], {"place": "village", "name": each["name"]}
        node(lon, lat, place | {"population": each["people"]})
        node(lon + 0.002, lat, {"amenity": "school", "name": "Школа № 1"})
        way(square(lon, lat, each["half_deg"]), place)
        way([(lon - 0.003, lat), (lon + 0.003, lat)], {"highway": "residential", "name": "Лесная улица"})
        for number in range(1, HOUSES + 1):
            address = {"addr:street": "Лесная улица", "addr:housenumber": number}
            way(square(*house_middle(number, each["at"]), _HOUSE_DEG / 2), {"building": "house", **address})
    box = '<bounds minlon="{}" minlat="{}" maxlon="{}" maxlat="{}"/>'.format(*bounds) if bounds else ""
    body = "\n".join([box, *nodes, *ways, ending])
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{body}\n</osm>\n'.encode()


VILLAGE_BOX = (38.99, 56.99, 39.01, 57.01)
REGION_BOX = (38, 56, 41, 58)


def region_xml():
    """Ten villages, of which two are namesakes."""
    names = ["Сосновка", "Берёзовка", "Берёзовка", *(f"Выселки {number}" for number in range(7))]
    villages = (
        village(name, (39.0 + 0.6 * (n % 3), 57.0 - 0.25 * (n // 3)), 160 + 16 * n) for n, name in enumerate(names)
    )
    return extract_xml(*villages, bounds=REGION_BOX)
