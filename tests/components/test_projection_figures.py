import numpy as np
import pandas as pd
import pytest

from components.figures.hindcast import heat_map
from components.figures.projection import outlook_figure
from engine.projection.tables import history_table, projection_table
from tests.age_structured import projector


@pytest.mark.parametrize("log", [False, True])
def test_the_outlook_shows_a_catch_that_was_asked_and_not_taken(log):
    fitted = projector(harvest="catch:1e6")
    table = projection_table([fitted.project()])
    figure = outlook_figure(fitted.basis, table, history_table(fitted.basis), log)
    assert set(next(figure.select_traces({"name": "Catch asked"})).y) == {1e6}
    assert [shape.label.text for shape in figure.layout.shapes] == ["Blim", "Bpa"]
    assert all(np.isfinite(axis.range).all() for axis in figure.select_yaxes())


def test_a_heat_map_keeps_the_order_of_the_ranking_and_a_name_as_text():
    forecasts = pd.DataFrame(
        {"stock": "<b>", "origin": 2000, "method": ["mean", "ar1", "pelt"], "bias": [1, -0.5, None]}
    )
    figure = heat_map(forecasts, "bias", ["ar1", "mean", "pelt"])
    assert list(figure.data[0].text[0]) == ["−50%", "+100%", "–"]
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;, from 2000",)
