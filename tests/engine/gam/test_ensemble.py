import numpy as np
import pytest
from scipy import stats

from engine.covariates.covariate import Covariate
from engine.errors import FitError
from engine.gam import effects
from engine.gam.ensemble import fit_ensemble
from engine.gam.reml import design
from engine.history import History
from tests.driven import changed, driven_stock


def grouped(groups, **options):
    stock = driven_stock(noise=len(groups) - 1, **options)
    pairs = zip(stock.covariates, groups, strict=True)
    return stock.replace(covariates=[each.replace(group=group) for each, group in pairs])


def test_the_papers_variables_make_seventy_models():
    history = History.of(grouped(["environment"] * 6 + ["demographic"] * 3))
    ensemble = fit_ensemble(history)
    assert len(ensemble.weights) == 70
    assert ensemble.weights.sum() == pytest.approx(1)
    assert len(fit_ensemble(history, cohort=False).weights) == 35
    assert len(fit_ensemble(history, per_group=2).weights) == 22 * 11 * 2


def test_a_real_driver_takes_the_weight_with_its_true_slope():
    variables = effects.variable_table(fit_ensemble(History.of(driven_stock())))
    top = variables.iloc[0]
    assert (top.variable, top.weight) == ("sst", pytest.approx(1))
    assert top.slope_low < -0.8 < top.slope_high < -0.6


def test_draws_follow_the_mixture_of_each_models_student_t():
    stock = driven_stock(effect=-0.15, years=16)
    history = History.of(stock)
    ensemble = fit_ensemble(history)
    fits, ssb = ensemble.fits, np.median(stock.ssb)
    values = [*(c.values[-1:] for c in stock.covariates), np.log([ssb]), stock.years[-1:] + 1.0]
    mean, error = (each[:, 0] for each in fits.predict(design(fits.terms, values, 1)))
    models = stats.t(fits.freedom, mean, np.sqrt(error**2 + fits.scale))
    draws = ensemble.start(40_000, np.random.default_rng(1))(np.full(40_000, ssb))
    levels = np.array([0.005, 0.05, 0.5, 0.95, 0.995])
    reached = [ensemble.weights @ models.cdf(q) for q in np.quantile(draws, levels)]
    assert reached == pytest.approx(levels, abs=0.004)


def test_a_driver_that_is_not_yet_known_widens_the_forecast():
    step = fit_ensemble(History.of(driven_stock())).start(4000, np.random.default_rng(0))
    known, unknown = (step(np.full(4000, 1000.0)).std() for _ in range(2))
    assert known == pytest.approx(0.3, rel=0.25)
    assert unknown == pytest.approx(np.hypot(0.3, 0.8 * 0.7), rel=0.2)


def test_each_path_answers_to_its_own_ssb():
    stock = driven_stock(noise=0)
    stock = stock.replace(recruitment=stock.recruitment * np.roll(stock.ssb, 1) ** 2)
    ssb = np.repeat([0, 700, 1400], 500).astype(float)
    x = fit_ensemble(History.of(stock)).start(1500, np.random.default_rng(0))(ssb).reshape(3, -1)
    assert np.isneginf(x[0]).all()
    assert x[2].mean() - x[1].mean() == pytest.approx(3 * np.log(2) - 0.7, abs=0.25)


def test_weights_over_time_use_nothing_after_each_origin():
    stock = driven_stock(effect=-0.3)
    later = changed(
        stock, "sst", values=np.where(stock.years > 2000, 5, stock.covariates[0].values)
    )
    before, after = (effects.weights_over_time(each) for each in (stock, later))
    early = before.origin <= 2000
    assert before[early].equals(after[early])
    assert not before.equals(after)


def test_partial_residuals_scatter_about_the_effect():
    ensemble = fit_ensemble(History.of(driven_stock()))
    dots, line = (
        table(ensemble).query("variable == 'sst'")
        for table in (effects.partial_residuals, effects.effect_table)
    )
    left = dots.residual - np.interp(dots.value, line.value, line.effect)
    assert (left.mean(), left.std()) == pytest.approx((0, 0.3), abs=0.07)


def test_too_many_models_are_refused_with_the_count_and_the_limit():
    with pytest.raises(FitError, match=r"make 16,384 models, and the limit is 5,000"):
        fit_ensemble(History.of(grouped(list("abcdefghijkl"))))


def test_collinear_covariates_are_named_and_never_share_a_model():
    stock = driven_stock(noise=0)
    twin = stock.covariates[0].replace(name="fahrenheit", group="other")
    twin = twin.replace(values=32 + 1.8 * twin.values)
    ensemble = fit_ensemble(History.of(stock.replace(covariates=[*stock.covariates, twin])))
    assert "sst and fahrenheit are collinear (r = 1.00)" in ensemble.notes[0]
    assert not ensemble.fits.included[:, :2].all(axis=1).any()


def test_too_few_complete_years_name_the_short_series():
    stock = driven_stock(noise=1)
    for parity, each in enumerate(stock.covariates):
        alternate = np.where(stock.years % 2 == parity, each.values, np.nan)
        stock = changed(stock, each.name, values=alternate)
    with pytest.raises(FitError, match=r"10 complete years, and only 0 of 45 .*sst has 22"):
        fit_ensemble(History.of(stock))


@pytest.mark.parametrize(
    ("years", "values", "reason"),
    [
        (range(2008, 2015), np.arange(7), "has 6 complete years by 2014 and needs 10"),
        (range(1970, 2000), np.arange(30) % 7, "stops in 1999"),
        (range(1970, 2015), np.ones(45), "is constant"),
    ],
)
def test_a_series_that_cannot_be_used_is_left_out_in_so_many_words(years, values, reason):
    poor = Covariate(name="poor", years=years, values=values)
    ensemble = fit_ensemble(History.of(driven_stock(covariates=[poor])))
    assert ensemble.notes[0].startswith(f"poor {reason}")
    assert len(ensemble.candidates.years) == 44
