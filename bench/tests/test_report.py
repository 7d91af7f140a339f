from xml.etree import ElementTree

import pytest

from bench import chart, report
from bench.table import HEADER, Row, parse

ROWS = [
    Row("sparse/a-1", "flint", 2.0, False, "", 0.02, 100.0, 0.05, 12.0, 0.01),
    Row("sparse/b", "ntl", 30.0, True, "", 0.000075, 400000.0, 0.002, 3.0),
    Row("gcd/c", "pari", 0.5, False, "", 1.0, 0.5, 1.1, 40.0),
    Row("gcd/d", "flint", 0.5, fault="no answer in 30 s"),
    Row("reported/base-a-name-that-is-longer-than-its-column", compute=0.5, process=1, megabytes=3),
]


def test_rows_read_back():
    assert parse("\n".join([HEADER, *map(str, ROWS), "4 of 5 right"])) == ROWS


def test_cells_may_touch_and_the_last_may_be_missing():
    (row,) = parse("lacunary/x   flint >30.0000    0.0002>150000.00    0.004      5")
    assert (row.compute, row.ratio, row.stopped, row.multiply) == (0.0002, 150000, True, None)


def test_a_damaged_row_is_not_skipped():
    with pytest.raises(ValueError, match="unreadable row"):
        parse("sparse/a flint 2.0 what")


def test_the_page_shows_losses_faults_and_bounds():
    page = "<!-- summary -->old<!-- /summary -->\n<!-- cases --><!-- /cases -->"
    page = report.fill(page, report.sections(ROWS))
    assert "| sparse | 2 of 2 | >6320 | 100 | 0 |" in page
    assert "| gcd | 1 of 2 | 0.5 | 0.5 | 1 |" in page
    assert "| a-1 | FLINT | 2 s | 20 ms | **100** | 10 ms | 50 ms | 12 |" in page
    assert "no answer in 30 s" in page
    assert "old" not in page


def test_the_chart_has_a_dot_for_each_ratio():
    dots = ElementTree.fromstring(chart.draw(ROWS)).findall("{*}circle")
    assert [dot.get("fill") for dot in dots] == [chart.WIN, "white", chart.LOSS]
