import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from engine.gam.reml import design, fit_models
from engine.gam.terms import Term

# Here mgcv's default start ends at a local optimum. Restarted with `in.out`, it finds a lower REML
# score, at these effective degrees of freedom.
RESTARTED = {
    ("pacific_cod_goa", "all_years"): 6.3795,
    ("pacific_cod_goa", "without_last_year"): 6.1775,
    ("sablefish", "all_years"): 4.3300,
}


def test_a_single_gam_matches_mgcv(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "gam.csv")
    same_criterion = 0
    for row in reference.itertuples():
        stock = groundfish[row.stock]
        variables = [np.log(stock.ssb), stock.years.astype(float)]
        terms = [Term.of("", "", values[: row.n], 4) for values in variables]
        fits = fit_models(terms, np.ones((1, 2), bool), np.log(stock.recruitment[: row.n]))
        if (row.stock, row.fit) in RESTARTED:
            assert fits.edf.sum() == pytest.approx(RESTARTED[row.stock, row.fit], abs=0.02)
            continue
        mean, error = fits.predict(design(terms, [values[-1:] for values in variables], 1))
        edf = [fits.edf[0, (fits.places[0] - 1) // 3 == term].sum() for term in range(2)]
        assert edf == pytest.approx([row.edf_log_ssb, row.edf_year], abs=0.02), row.stock
        assert mean.item() == pytest.approx(row.predicted_mean, abs=0.005)
        assert error.item() == pytest.approx(row.predicted_se, abs=0.005)
        assert fits.scale.item() == pytest.approx(row.scale, rel=0.005)
        assert fits.log_likelihood.item() == pytest.approx(row.log_likelihood, abs=0.02)
        assert -0.02 < fits.parameters.item() - row.aic_df < 0.2
        same_criterion += abs(fits.parameters.item() - row.aic_df) < 0.02
    assert same_criterion == 67


def test_linear_models_are_least_squares_whatever_else_is_fitted_beside_them():
    rng = np.random.default_rng(0)
    z = rng.normal(size=(3, 25))
    x = 4 + z[0] - 0.5 * z[2] + rng.normal(size=25)
    terms = [Term.of("", "", z[0]), Term.of("", "", z[1], 4), Term.of("", "", z[2])]
    fits = fit_models(terms, np.array([[1, 0, 1], [1, 1, 1], [0, 0, 0]], bool), x)
    ols = sm.OLS(x, sm.add_constant(z[[0, 2]].T)).fit()
    mean, error = fits.predict(design(terms, z, 25))
    assert mean[0] == pytest.approx(ols.fittedvalues)
    assert error[0] == pytest.approx(ols.get_prediction().se_mean)
    assert fits.aicc[0] == pytest.approx(-2 * ols.llf + 2 * 4 * 25 / (25 - 5))
    assert mean[2] == pytest.approx(x.mean())


def test_a_model_with_dependent_terms_has_no_criterion_and_spoils_no_other():
    a, b, x = np.random.default_rng(0).normal(size=(3, 20))
    terms = [Term.of("", "", values) for values in (a, b, a + b)]
    fits = fit_models(terms, np.array([[1, 1, 1], [1, 1, 0]], bool), x)
    assert np.isinf(fits.aicc).tolist() == [True, False]
