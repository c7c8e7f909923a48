import numpy as np
import pandas as pd
import pytest

from engine.experiments.autocorrelation.performance import tabulate


def fit_row(replicate, with_data, in_forecast, estimator="zero", status="ok"):
    """A true SSB of 100, estimated with a standard error of 10, and wildly before the data."""
    converged = 1 if status == "ok" else np.nan
    return {
        "study": "main",
        "first_data_year": 26,
        "rho": 0.5,
        "estimator": estimator,
        "replicate": replicate,
        "status": status,
        "rho_estimate": 0.1 * replicate * converged,
        "steepness_error": 0 * converged,
        "true_ssb": np.full(100, 100.0),
        "ssb": np.repeat([900.0, with_data, in_forecast], [25, 55, 20]) * converged,
        "ssb_se": np.full(100, 10.0) * converged,
    }


TABLES = tabulate(
    pd.DataFrame(
        [
            fit_row(1, 500, 500, status="rho ran to its bound"),
            fit_row(2, 102, 106),
            fit_row(3, 96, 90),
            *(fit_row(n, 1, 1, "internal", "rho ran to its bound") for n in (1, 2, 3)),
        ]
    )
)


def test_scores_are_means_over_the_converged_replicates():
    zero = TABLES["summary"].iloc[0]
    expected = {
        "converged": 2,
        "replicates": 3,
        "rho_estimate": 0.25,
        "aare_data": 0.03,
        "aare_forecast": 0.08,
        "bias_forecast": -0.02,
        "coverage50": 0.5,
        "coverage75": 1,
    }
    assert zero[list(expected)].to_dict() == pytest.approx(expected)


def test_a_cell_in_which_nothing_converged_is_blank_and_not_missing():
    internal = TABLES["summary"].iloc[1]
    assert internal["converged"] == 0
    assert internal[["aare_data", "coverage50", "coverage50_year90"]].isna().all()
    years = TABLES["years"].query("estimator == 'internal'")
    assert len(years) == 100
    assert years.filter(regex="error|coverage").isna().all(axis=None)


def test_whiskers_stop_at_the_last_error_within_one_and_a_half_boxes():
    rows = [fit_row(n, ssb, 100) for n, ssb in enumerate([98, 99, 100, 101, 150])]
    year = tabulate(pd.DataFrame(rows))["years"].set_index("year").loc[50]
    assert year.filter(like="error").tolist() == pytest.approx([-0.02, -0.01, 0, 0.01, 0.01])


def test_the_example_is_the_first_replicate_in_which_most_fits_converged():
    year = TABLES["example"].query("estimator == 'zero' and year == 90").iloc[0]
    assert year["replicate"] == 2
    assert (year["q025"], year["q975"]) == pytest.approx((86.4, 125.6), abs=0.01)
