"""Fire statistics by district. Expected values are the quotients of Timofeeva's formulas 3.1 to 3.5."""

import pytest
import shapely

from hazmap.export.charts.files import draw_chart
from hazmap.export.web_map.content import map_content
from hazmap.inputs.errors import InputError
from tests.helpers import study, write_vector

HEADER = "Район;Год;Население;Пожаров;Погибло;Травмировано\n"


def from_table(folder, text, encoding="utf-8", **keys):
    (folder / "fires.csv").write_text(text, encoding)
    return study(folder, fire_statistics={"fire_table": {"path": "fires.csv"}}, **keys)


def test_irkutsk_in_1995(tmp_path):
    record = {"district": "Иркутск", "year": 1995, "residents": 594_500, "fires": 1274, "killed": 39, "injured": 24}
    found = study(tmp_path, fire_statistics={"fire_records": [record | {"premises": 10_000}]}).summary
    assert found["fire_statistics"]["total"] == pytest.approx(
        {
            "residents": 594_500,
            "fire_risk_per_year": 2.143e-3,
            "injury_risk_per_year": 1.0597e-4,
            "death_risk_per_year": 6.560e-5,
            "collective_injury_per_year": 63,
            "collective_death_per_year": 39,
            "fires_per_premises_year": 0.1274,
        },
        rel=1e-4,
    )


def test_a_table_in_thousands_over_five_years_with_a_total(tmp_path):
    text = "Округ;Население, тыс. чел.;Период, лет;Погибло при пожарах;Ущерб от пожаров\n"
    result = from_table(tmp_path, text + "Правобережный;121,3;5;103;7\nИтого;121,3;5;103;7\n", "cp1251")
    (found,) = result.summary["fire_statistics"]["districts"].values()
    assert found["death_risk_per_year"] == pytest.approx(103 / 5 / 121_300)
    assert (found["fire_risk_per_year"], found["injury_risk_per_year"]) == (None, None)
    assert "fires.csv" in [row["path"] for row in result.summary["inputs"]]


def test_years_pool_by_person_years_and_a_blank_is_not_zero(tmp_path):
    rows = "A;2020;1000;10;1;\nA;2021;3000;10;;\nB;2020;4000;10;0;0\n"
    result = from_table(tmp_path, HEADER + rows)
    found = result.summary["fire_statistics"]
    assert found["districts"]["A"]["fire_risk_per_year"] == pytest.approx(20 / 4000)
    assert found["districts"]["A"]["death_risk_per_year"] == pytest.approx(1 / 1000)
    years = [(row["year"], row["fire_risk_per_year"], row["injury_risk_per_year"]) for row in found["years"]]
    assert years == [(2020, pytest.approx(20 / 5000), None)]
    assert list(draw_chart("fire_trend", result).axes[0].lines[0].get_ydata()) == pytest.approx([1 / 100, 1 / 300])


def test_districts_are_joined_by_name_and_the_rest_reported(tmp_path):
    write_vector(tmp_path / "d.gpkg", [shapely.box(0, 0, 99, 99), shapely.box(99, 0, 200, 99)], name=["Берёзовый", "B"])
    rows = "березовый;2020;1000;10;1;0\nC;2020;1000;1;1;0\n"
    result = from_table(tmp_path, HEADER + rows, districts={"path": "d.gpkg", "name_field": "name"})
    unmatched = [row["message"][-2] for row in result.summary["warnings"] if row["code"] == "unmatched_district"]
    assert unmatched == ["C", "B"]
    shading = map_content(result)[1]["fire_districts"]["layers"][0]
    assert [dict(shading["legend"])[colour] for colour in shading["colours"]] == ["8·10⁻³ – 0.01", "unknown"]
    assert len(draw_chart("fire_map", result).axes[0].patches) == 2


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Садовый;2020;0;1;0;0", "“Садовый” has no population"),
        ("Садовый;2020;;1;0;0", "“Садовый” has no population"),
        ("A;2020;100;-1;0;0", "“-1” cannot stand here"),
        ("A;2020;1.250;1;0;0", "“1.250” cannot stand here"),
        ("A;2020;12;90;9;9", "more victims than residents"),
        ("A;2020;100;1;0;0\na;2020;100;1;0;0", "overlap"),
        ("A;;100;1;0;0\nA;2020;100;1;0;0", "overlap"),
    ],
)
def test_bad_rows_are_refused(tmp_path, rows, words):
    with pytest.raises(InputError) as caught:
        from_table(tmp_path, HEADER + rows)
    assert words in caught.value.text("en")
