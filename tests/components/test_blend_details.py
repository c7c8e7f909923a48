from dataclasses import replace

import numpy as np
from plotly.io.json import to_json_plotly

from components.blend_details import blend_details
from components.figures.blend import shares_figure
from engine.forecasters.blend import Explanation, explain
from engine.history import History
from tests.stocks import simulated_stock

TWO_YEARS = Explanation(
    years=np.array([2021, 2022]),
    long_term=np.array([0.2, 0.55]),
    regime=np.array([0.3, 0.25]),
    last_year=np.array([0.4, 0.1]),
    ssb=np.array([0.1, 0.1]),
    has_ssb=True,
    provisional=True,
)


def text_of(explanation):
    return to_json_plotly(blend_details(explanation))


def test_the_sentence_ranks_the_first_years_shares_and_names_the_last_years_largest():
    assert (
        "The forecast for 2021 rests 40% on the estimate for 2020, 30% on the current regime, "
        "20% on the long-term level and 10% on SSB. In 2022, the long-term level counts most (55%)."
    ) in text_of(TWO_YEARS)


def test_discounting_is_mentioned_only_where_it_applies():
    assert "discounted" in text_of(TWO_YEARS)
    assert "discounted" not in text_of(replace(TWO_YEARS, provisional=False))


def test_each_share_is_a_series_of_stacked_bars():
    assert {bar.name: list(bar.y) for bar in shares_figure(TWO_YEARS).data} == {
        "Long-term level": [0.2, 0.55],
        "Current regime": [0.3, 0.25],
        "Last year": [0.4, 0.1],
        "SSB": [0.1, 0.1],
    }


def test_one_year_of_a_stock_without_ssb_speaks_of_neither_ssb_nor_later_years():
    explanation = explain(History.of(simulated_stock().replace(ssb=None)), 1)
    assert "on SSB" not in text_of(explanation)
    assert "counts most" not in text_of(explanation)
    assert len(shares_figure(explanation).data) == 3


def test_a_cycle_and_spawners_that_are_not_held_are_explained():
    text = text_of(replace(TWO_YEARS, cycle=(4, 0.9), ssb_held=False))
    assert "30% on the regime and 4-year cycle" in text
    assert "cycle of 4 years have 90% of the weight" in text
    assert "only in years whose parents are known" in text
