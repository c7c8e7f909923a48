import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.numbers import amount, brief, counted, level, p_value, percent, risk, spoken
from tests.prerequisites import ROOT


@pytest.mark.parametrize(
    ("probability", "shown"),
    [
        (0, "0%"),
        (0.0001, "<0.1%"),
        (0.046, "4.6%"),
        (0.0496, "4.96%"),
        (0.05, "5.0%"),
        (0.05004, "5.004%"),
        (0.054, "5.4%"),
        (0.31, "31%"),
        (0.996, "99.6%"),
        (0.9999, ">99.9%"),
        (1, "100%"),
        (float("nan"), "–"),
    ],
)
def test_a_risk_never_rounds_onto_a_limit(probability, shown):
    assert risk(probability) == shown


@given(st.integers(-600, 600), st.sampled_from([0.025, 0.05, 0.2, 0.5]))
def test_a_risk_reads_on_its_own_side_of_the_limit_that_the_user_chose(paths, limit):
    shown = float(risk(limit + paths / 100_000, limit).rstrip("%"))
    assert (shown > 100 * limit, shown < 100 * limit) == (paths > 0, paths < 0)


def test_a_p_value_never_rounds_onto_five_percent():
    shown = [p_value(each) for each in (0.0001, 0.012, 0.0504, 0.26)]
    assert shown == ["p < 0.001", "p = 0.012", "p = 0.0504", "p = 0.26"]


def test_amounts_shares_and_lists():
    assert [amount(each) for each in (123456, 0.5, -2, 1e13)] == [
        "123,000",
        "0.500",
        "−2.00",
        "1e+13",
    ]
    assert [brief(each) for each in (1000, 0.3, 0)] == ["1,000", "0.3", "0"]
    assert [percent(-0.001, True), percent(0.2, True), level(0.025)] == ["0%", "+20%", "2.5%"]
    assert spoken([counted(1, "year"), counted(1500, "stock")]) == "1 year and 1,500 stocks"


def test_no_other_module_writes_a_percentage_of_its_own():
    # Plotly's templates, %{y:.0%}, are filled in by the browser.
    own = re.compile(r"(?<![%{])\{[^{}]*:[z+,]*\.\d%\}")
    layers = ("engine", "workspace", "components", "pages", "yearclass")
    files = [file for layer in layers for file in (ROOT / layer).rglob("*.py")]
    assert [file.name for file in files if own.search(file.read_text("utf-8"))] == []
