"""Failure logs, and the frequencies that they give to event trees."""

import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import yaml
from scipy import stats

import hazmap
from hazmap.export.site_file import document_of, expanded_yaml, named_paths
from hazmap.frequency.reliability.log_summary import log_summary
from hazmap.frequency.reliability.reading import read_log
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import Folder
from hazmap.site.records import FailureLog
from tests.helpers import fixed, receptors, site_data, write_site

CASES = yaml.safe_load(Path(__file__).with_name("failure_logs.yaml").read_text("utf-8"))
TABLE = {"path": "log.csv", "time_field": "Наработка, ч", "state_field": "Состояние"}


def summarised(folder=Path(), **keys):
    log = FailureLog(id="pumps", **keys)
    return log_summary(log, read_log(log, Folder(folder)))


def site_with(folder, log, **tree):
    data = site_data(fixed(100, lethality=1), failure_logs=[{"id": "pumps", **log}], receptors=receptors(near=(5, 0)))
    data["sources"][0]["event_trees"] = [{"id": "leak", "failure_log": "pumps", "scenario": "a", **tree}]
    return hazmap.load_site(write_site(folder, data))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["origin"])
def test_verification(case):
    summary, _ = summarised(**case["log"])
    for path, expected in case["expected"].items():
        found = summary
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        assert found == (expected and pytest.approx(expected, rel=case["tolerance"])), path


def test_the_bounds_leave_the_stated_poisson_tails():
    found, _ = summarised(total_h=800, failures=2, confidence_pct=80)
    assert stats.poisson.cdf(2, 800 * found["rate_upper_per_h"]) == pytest.approx(0.1)
    assert stats.poisson.sf(1, 800 * found["rate_lower_per_h"]) == pytest.approx(0.1)


def test_wear_is_fitted_and_a_constant_rate_is_rejected():
    times = stats.norm.ppf((np.arange(60) + 0.5) / 60, 1000, 100)
    found, notices = summarised(times_h=times.tolist())
    normal = found["fits"]["normal"]
    assert (normal["mean_h"], normal["scale_h"]) == pytest.approx((times.mean(), times.std()), rel=1e-4)
    assert found["fits"]["exponential"]["p_value"] < 1e-6 < 0.5 < normal["p_value"]
    assert [notice.code for notice in notices] == ["rate_not_constant"]


def test_times_rounded_to_zero_still_fit():
    found, _ = summarised(times_h=[0, 0, 5, 5, 10, 20, 25, 40, 65])
    assert found["mtbf_h"] == pytest.approx(170 / 9)
    assert set(found["fits"]) == {"exponential", "weibull", "normal"}


def test_running_items_are_censored():
    found, _ = summarised(times_h=[10, 20, 20, 40, 50], running_h=[0, 20, 30, 60])
    # An item that still runs at 20 h is at risk at 20 h, so 8, 7, 3 and 2 items meet the four failure times.
    shares = np.cumprod([7 / 8, 5 / 7, 2 / 3, 1 / 2])
    assert [point["no_failure"] for point in found["observed"]] == pytest.approx(shares)
    assert found["fits"]["exponential"]["mean_h"] == pytest.approx(250 / 5)


def test_groups_of_a_billion_items_are_fitted():
    groups = [{"until_h": 100 * step, "failures": 10**9 // 2**step} for step in (1, 2, 3)]
    found, _ = summarised(observed_items=10**9, groups=groups)
    assert [row["no_failure"] for row in found["groups"]] == [1 / 2, 1 / 4, 1 / 8]
    assert found["fits"]["exponential"]["mean_h"] == pytest.approx(100 / math.log(2))


def test_a_table_gives_the_risk_and_goes_with_the_site(tmp_path):
    rows = "Насос;Наработка, ч;Состояние\nН-1;10 000,5;отказ\nН-2;29999,5;Отказ\nН-3;60000;работает\n"
    (tmp_path / "log.csv").write_text(rows, "cp1251")
    site = site_with(tmp_path, {"table": TABLE, "fit": False}, like_items=3, yearly_operation_h=1000)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/site.yaml").write_text(expanded_yaml(site, "en", tmp_path / "out"), "utf-8")
    for each in (site, hazmap.load_site(tmp_path / "out/site.yaml")):
        summary = hazmap.run(each).summary
        assert summary["receptors"]["near"]["risk_per_year"] == pytest.approx(2 / 1e5 * 3000)
        assert "log.csv" in str(summary["inputs"])
    assert list(named_paths(document_of(site)).values()) == ["log.csv"]


def test_no_failures_give_only_an_upper_bound(tmp_path):
    log = {"total_h": 876_000, "failures": 0}
    summary = hazmap.run(site_with(tmp_path, log, estimate="upper")).summary
    assert summary["event_trees"]["leak"]["frequency_per_year"] == pytest.approx(-math.log(0.05) / 100)
    with pytest.raises(InputError, match="“pumps” has no failures"):
        hazmap.run(site_with(tmp_path, log))


@pytest.mark.parametrize(
    ("log", "tree", "words"),
    [
        ({"times_h": [1e4, 2e4]}, {}, "“pumps” is too short"),
        ({"times_h": []}, {}, "“pumps” holds no time"),
        ({"observed_items": 2, "groups": [{"until_h": 5, "failures": 3}]}, {}, "more failures"),
        ({"total_h": 1e5, "failures": 1}, {"failure_log": "pump"}, "Did you mean pumps"),
        ({"total_h": 10, "failures": 1}, {}, "876 times a year"),
        ({"total_h": 10, "failures": 1}, {"failure_log": None, "frequency_per_year": 1, "like_items": 2}, "like_items"),
    ],
)
def test_bad_logs_are_refused_by_name(tmp_path, log, tree, words):
    with pytest.raises(InputError, match=words):
        hazmap.run(site_with(tmp_path, log, **tree))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Item;Time, h\nA;10\nB;\n", "row 3"),
        ("Item;Time, h\nA;-1\n", "“-1”"),
        ("Item;Time, h\nA;10\nTotal;10\n", "a total"),
        ("Item;Time, days\nA;10\n", "plain hours"),
        ("Time, h;State\n10;failed\n20;running\n", "state_field"),
    ],
)
def test_a_table_is_never_misread(tmp_path, text, words):
    (tmp_path / "log.csv").write_text(text)
    field = "Time, days" if "days" in text else "Time, h"
    with pytest.raises(InputError, match=words):
        summarised(tmp_path, table={"path": "log.csv", "time_field": field}, fit=False)


def test_a_workbooks_number_is_believed_and_its_text_with_a_doubtful_point_is_not(tmp_path):
    def total_h(cell):
        book = openpyxl.Workbook()
        for row in (["Item", "Time, h"], ["A", 10], ["B", cell]):
            book.active.append(row)
        book.save(tmp_path / "log.xlsx")
        return summarised(tmp_path, table={"path": "log.xlsx", "time_field": "Time, h"}, fit=False)[0]["total_h"]

    assert total_h(1.125) == 11.125
    with pytest.raises(InputError, match=r"1\.125"):
        total_h("1.125")


def test_a_lone_column_keeps_its_decimal_commas(tmp_path):
    text, table = "Наработка, ч\n10,5\n20,25\n30\n", {"path": "log.csv", "time_field": "Наработка, ч"}
    (tmp_path / "log.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match="sep=;"):
        summarised(tmp_path, table=table, fit=False)
    (tmp_path / "log.csv").write_text(f"sep=;\n{text}", "utf-8")
    found, _ = summarised(tmp_path, table=table, fit=False)
    assert found["total_h"] == 60.75
