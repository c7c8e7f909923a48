from itertools import islice

import numpy as np
import pandas as pd
import pytest

from engine.history import History
from engine.models.simplex import embed, fit_simplex


def test_predictions_match_pyedm(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "simplex.csv")
    assert len(reference) == 180
    for row in reference.itertuples():
        simplex = embed(np.log(groundfish[row.stock].recruitment), row.E)
        tied = (row.stock, row.E) == ("greenland_turbot", 1)
        rmse = np.sqrt(np.mean((simplex.left_out - simplex.outcomes) ** 2))
        assert len(simplex.runs) == row.n_predictions
        assert (simplex.skill, rmse, next(simplex.continuation())) == pytest.approx(
            (row.rho, row.rmse, row.forecast), abs=0.01 if tied else 1e-6
        )


def test_a_gap_costs_only_the_runs_that_touch_it():
    x = np.random.default_rng(0).normal(size=30)
    x[10] = np.nan
    simplex = embed(x, 2)
    assert len(simplex.runs) == 28 - 3
    assert np.isfinite(simplex.left_out).all()


def test_a_cycle_is_carried_on():
    cycle = [1.0, 3.0, 2.0, 3.0, 0.0]
    assert list(islice(fit_simplex(np.tile(cycle, 8)).continuation(), 10)) == pytest.approx(
        cycle * 2
    )


def test_a_long_continuation_is_the_same_in_any_units(ram):
    # Some of these series feed back chaotically, and would magnify a last digit within 30 years.
    for stock in ram.values():
        x = History.of(stock).log_recruitment
        plain, scaled = (list(islice(fit_simplex(x + unit).continuation(), 30)) for unit in (0, 7))
        assert np.subtract(scaled, 7) == pytest.approx(plain, abs=1e-6), stock.name
