"""Site plans: where a red spot on each kind of file lands on the ground."""

import io

import ezdxf
import numpy as np
import pytest
import rasterio
from PIL import Image
from rasterio.transform import Affine

import hazmap
from hazmap.export.report.composing import compose
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.document import Heading
from hazmap.export.report.figures import png_of
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.site_plans import draw_site_plan
from hazmap.export.site_file import document_of, named_paths
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.files import InputFile
from hazmap.layers.site_plans.reading import read_sheet
from hazmap.site_plans.placing import placed_site_plans
from tests.geo.test_coordinates import apart_m, grid, refused
from tests.helpers import at, codes, even_raster, fixed, local_crs, site_data, source, study, write_site

# Two metres to a pixel, north up, HOME in the middle. The spot is at pixel (150, 20).
CORNERS = [((0, 0), (-200, 100)), ((200, 0), (200, 100)), ((0, 100), (-200, -100)), ((200, 100), (200, -100))]
POINTS = [{"pixel": list(pixel), "location": at(*metres)} for pixel, metres in CORNERS]
SPOT = at(100, 60)


def scan():
    image = Image.new("RGB", (200, 100), "white")
    image.paste("red", (146, 16, 154, 24))
    return image


def placed(folder, plan, **keys):
    return placed_site_plans(hazmap.load_site(write_site(folder, site_data(site_plans=[plan], **keys))), LayerCache())[
        0
    ]


def spot(plan):
    pixels = np.asarray(plan.sheet.image())
    rows, columns = np.nonzero((pixels[..., 0] > 150) & (pixels[..., 1] < 110) & (pixels[..., 3] > 127))
    right, down = (columns.mean() + 0.5) / pixels.shape[1], (rows.mean() + 0.5) / pixels.shape[0]
    return [float(value[0]) for value in plan.lonlat(np.array([right]), np.array([down]))]


@pytest.mark.parametrize("name", ["план.png", "a.jpg", "a.tif", "a.pdf"])
def test_scans_by_control_points(tmp_path, name):
    scan().save(tmp_path / name)
    plan = placed(tmp_path, {"path": name, "control_points": POINTS[:3]})
    assert apart_m(spot(plan), SPOT) < 0.5
    assert (plan.pixel_m, plan.notices) == (pytest.approx(2, rel=1e-4), ())


@pytest.mark.parametrize("name", ["a.jpg", "a.tif"])
def test_a_photo_is_turned_upright(tmp_path, name):
    exif = Image.Exif()
    exif[274] = 6
    scan().transpose(Image.Transpose.ROTATE_90).save(tmp_path / name, exif=exif)
    assert apart_m(spot(placed(tmp_path, {"path": name, "control_points": POINTS[::3]})), SPOT) < 0.5


def test_one_point_a_scale_and_north(tmp_path):
    scan().save(tmp_path / "a.png")
    keys = {"control_points": [{"pixel": [100, 50], "location": at(0, 0)}], "pixel_m": 2, "north_deg": 90}
    plan = placed(tmp_path, {"path": "a.png", **keys})
    # North is to the right, so the picture's top is west.
    assert apart_m(spot(plan), at(-60, 100)) < 0.01
    assert plan.north_deg == pytest.approx(90, abs=0.01)


def test_world_files_and_geotiffs(tmp_path):
    scan().save(tmp_path / "a.png")
    (tmp_path / "a.pgw").write_text("2,0\r\n0\r\n0\r\n-2,0\r\n-199\r\n99\r\n")
    assert apart_m(spot(placed(tmp_path, {"path": "a.png", "crs": local_crs()})), SPOT) < 0.01
    layout = {"width": 200, "height": 100, "count": 3, "dtype": "uint8", "photometric": "RGB"}
    with rasterio.open(
        tmp_path / "b.tif", "w", crs=local_crs(), transform=Affine(2, 0, -200, 0, -2, 100), **layout
    ) as out:
        out.write(np.moveaxis(np.asarray(scan()), 2, 0))
    assert apart_m(spot(placed(tmp_path, {"path": "b.tif"})), SPOT) < 0.01
    # Metres must not pass for the site's degrees, even where they are small.
    assert refused(placed, tmp_path, {"path": "a.png"})[0] == "site_plan_too_wide"


def test_a_drawing(tmp_path):
    drawing = ezdxf.new()
    space = drawing.modelspace()
    space.add_lwpolyline([(-200, -100), (200, -100), (200, 100), (-200, 100)], close=True)
    space.add_solid([(95, 55), (105, 55), (95, 65), (105, 65)], dxfattribs={"color": 1})
    Image.new("RGB", (9, 9), "red").save(tmp_path / "other.png")
    space.add_image(drawing.add_image_def(str(tmp_path / "other.png"), (9, 9)), (0, 0), (50, 50))
    drawing.saveas(tmp_path / "a.dxf")
    plan = placed(tmp_path, {"path": "a.dxf", "crs": local_crs()})
    assert apart_m(spot(plan), SPOT) < 0.2
    assert [notice.code for notice in plan.notices] == ["site_plan_references"]
    points = [{"pixel": [x, y], "location": at(x + 10, y)} for _, (x, y) in CORNERS]
    assert apart_m(spot(placed(tmp_path, {"path": "a.dxf", "control_points": points})), at(110, 60)) < 0.2


def test_blocks_that_multiply_are_refused_unopened(tmp_path):
    drawing = ezdxf.new()
    drawing.blocks.new("0").add_line((0, 0), (1, 1))
    for level in range(1, 10):
        block = drawing.blocks.new(str(level))
        for _ in range(10):
            block.add_blockref(str(level - 1), (0, 0))
    drawing.modelspace().add_blockref("9", (0, 0))
    drawing.saveas(tmp_path / "a.dxf")
    assert refused(placed, tmp_path, {"path": "a.dxf"})[0] == "site_plan_entities"


def test_bad_points(tmp_path):
    scan().save(tmp_path / "a.png")
    upwards = [point | {"pixel": [point["pixel"][0], 100 - point["pixel"][1]]} for point in POINTS]
    assert refused(placed, tmp_path, {"path": "a.png", "control_points": upwards})[0] == "points_mirrored"
    assert refused(placed, tmp_path, {"path": "a.png"})[0] == "site_plan_unplaced"
    assert refused(placed, tmp_path, {"path": "a.png", "page": 2})[0] == "no_such_page"
    plan = placed(tmp_path, {"path": "a.png", "control_points": [*POINTS, {"pixel": [100, 50], "location": at(20, 0)}]})
    # A slip at the centroid only shifts the fit, by a fifth of itself.
    assert plan.fit.residuals_m == pytest.approx([4, 4, 4, 4, 16], abs=0.01)
    assert [notice.code for notice in plan.notices] == ["site_plan_residual"]


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "pdf"])
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    scan().save(path := tmp_path / f"a.{suffix}")
    whole = path.read_bytes()
    for length in np.random.default_rng(7).integers(0, len(whole) * 0.8, 8):
        path.write_bytes(whole[:length])
        assert refused(read_sheet, InputFile(path, path.name))[0] in ("damaged_layer", "site_plan_format")


def test_a_site_with_no_place(tmp_path):
    scan().save(tmp_path / "a.png")
    keys = {
        "crs": "plan",
        "site_plans": [{"path": "a.png", "pixel_m": 2, "north_deg": 0}],
        "sources": [source(fixed(50), location=(300, 160))],
    }
    result = study(tmp_path, **keys)
    assert "placeless" in codes(result)
    assert apart_m(spot(result.surroundings.site_plans[0]), result.zones.geometry[0].centroid.coords[0]) < 0.05
    assert "a.png" in [row["path"] for row in result.summary["inputs"]]
    assert named_paths(document_of(result.site)) == {("site_plans", 0, "path"): "a.png"}
    assert "Site plan: a.png" in hazmap.make_map(result).get_root().render()
    assert refused(study, tmp_path, population=[even_raster(tmp_path)], **keys)[0] == "placeless_layer"


def test_a_turned_plan_on_a_report_sheet(tmp_path):
    scan().save(tmp_path / "a.png")
    keys = {"control_points": [{"pixel": [100, 50], "location": at(0, 0)}], "pixel_m": 2, "north_deg": 90}
    plan = placed(tmp_path, {"path": "a.png", **keys})
    canvas = Canvas("a4", np.array([plan.outline]), 2500, plan.frame)
    draw_site_plan(canvas, plan)
    pixels = np.asarray(Image.open(io.BytesIO(png_of(canvas.figure))).convert("RGB"))
    rows, columns = np.nonzero((pixels[..., 0] > 200) & (pixels[..., 1] < 110))
    on_paper = (np.array([columns.mean(), rows.mean()]) + 0.5) * canvas.height / len(pixels)
    # 60 m west and 100 m north are 24 mm left and 40 mm up.
    assert on_paper == pytest.approx([canvas.width / 2 - 24, canvas.height / 2 - 40], abs=0.3)


def test_the_report_has_a_sheet_for_the_plan(tmp_path):
    scan().save(tmp_path / "a.png")
    result = study(tmp_path, plan={}, grid=grid(), site_plans=[{"path": "a.png", "control_points": POINTS}])
    document = compose(ReportContents(result, result.summary["plan"], "a4", None))
    headings = [block.text for block in document.blocks if isinstance(block, Heading)]
    assert sum(text.endswith("on the site plan") for text in headings) == 1
