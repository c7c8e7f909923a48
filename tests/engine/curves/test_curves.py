import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from engine.curves.appraisal import appraise_curves, bootstrap_band, depensation
from engine.curves.fit import fit_curve
from engine.curves.forms import FORMS
from engine.errors import FitError
from engine.history import History
from engine.stock import Stock
from tests.stocks import simulated_stock

PRINTED = {
    "R = a": lambda s, a: a + 0 * s,
    "R = a S": lambda s, a: a * s,
    "R = a S exp(−b S)": lambda s, a, b: a * s * np.exp(-b * s),
    "R = a S / (1 + b S)": lambda s, a, b: a * s / (1 + b * s),
    "R = a S / (1 + (b S)^c)": lambda s, a, b, c: a * s / (1 + (b * s) ** c),
    "R = a S^(1 − c)": lambda s, a, c: a * s ** (1 - c),
    "R = a S^c exp(−b S)": lambda s, a, b, c: a * s**c * np.exp(-b * s),
    "R = a min(S, b)": lambda s, a, b: a * np.minimum(s, b),
}


def history(ssb, recruitment):
    return History.of(Stock.from_rows("test", 1950 + np.arange(len(ssb)), recruitment, ssb))


@pytest.mark.parametrize("key", FORMS)
def test_fits_match_r_and_their_printed_equations(data, groundfish, key):
    reference = pd.read_csv(data / "groundfish" / "reference" / "stock_recruit.csv")
    rows = reference[reference.model == key]
    assert len(rows) == 36
    for row in rows.itertuples():
        curve = fit_curve(FORMS[key], History.of(groundfish[row.stock]))
        formula, ssb = curve.formula, curve.pairs.ssb
        values = dict(formula.parameters)
        assert curve.rss == pytest.approx(row.rss, rel=1e-6), row.stock
        assert bool(formula.caveat) == (row.boundary != "none"), row.stock
        assert PRINTED[formula.equation](ssb, **values) == pytest.approx(
            np.exp(curve.log_median(ssb))
        )
        if row.boundary == "none":
            b = values["b"] / row.ssb_mean if key == "hockey_stick" else values["b"] * row.ssb_mean
            assert b == pytest.approx(row.b, rel=1e-3), row.stock
            assert values.get("c", np.nan) == pytest.approx(row.c, rel=1e-3, nan_ok=True)


def test_proportional_recruitment_reports_no_density_dependence():
    ssb = np.linspace(10, 100, 20)
    fits = {a.curve.form.key: a.caveat for a in appraise_curves(history(ssb, 2 * ssb**1.01))}
    for key in ("ricker", "beverton_holt", "shepherd"):
        assert "no density dependence found" in fits[key]
    assert "not estimated" in fits["hockey_stick"]


def test_level_recruitment_does_not_present_a_breakpoint():
    ssb = np.linspace(50, 100, 20)
    fits = {a.curve.form.key: a.caveat for a in appraise_curves(history(ssb, 7 - ssb / 1e4))}
    assert fits["hockey_stick"].startswith("Flat")
    assert fits["beverton_holt"].startswith("Flat")


def test_a_ridge_is_called_not_unique():
    ssb = np.linspace(95, 105, 20)
    noise = np.tile([0.5, -0.5, -0.5, 0.5], 5)
    fits = appraise_curves(history(ssb, ssb / (1 + ssb / 100) * np.exp(noise)))
    assert next(a for a in fits if a.curve.form.key == "beverton_holt").caveat.startswith("Not uni")


@pytest.mark.parametrize("key", FORMS)
def test_no_spawners_give_no_recruits(key):
    curve = fit_curve(FORMS[key], History.of(simulated_stock()))
    assert curve.log_median(np.array([0.0]))[0] == -np.inf


@pytest.mark.parametrize("key", ["ricker", "beverton_holt"])
def test_the_band_usually_holds_the_true_curve(key):
    rng, ssb, at = np.random.default_rng(1), np.linspace(5, 100, 50), np.array([40.0])
    truth = {"ricker": lambda s: s * np.exp(-s / 60), "beverton_holt": lambda s: s / (1 + s / 30)}
    held = []
    for _ in range(100):
        recruitment = truth[key](ssb) * rng.lognormal(0, 0.4, 50)
        low, high = bootstrap_band(fit_curve(FORMS[key], history(ssb, recruitment)), at)
        held.append(low[0] < truth[key](at)[0] < high[0])
    assert 0.85 <= np.mean(held) <= 0.99


def test_the_depensation_test_agrees_with_statsmodels():
    ssb = np.linspace(5, 100, 40)
    recruitment = ssb**2 * np.exp(-ssb / 25) * np.random.default_rng(2).lognormal(0, 0.5, 40)
    design = sm.add_constant(np.column_stack([ssb, np.log(ssb)]))
    expected = sm.OLS(np.log(recruitment), design).fit()
    ours = depensation(history(ssb, recruitment))
    assert ours.found
    assert ours.p_value == pytest.approx(float(expected.f_test("x2 = 1").pvalue))
    curve = fit_curve(FORMS["saila_lorda"], history(ssb, recruitment))
    assert curve.adjusted_r2 == pytest.approx(expected.rsquared_adj)


def test_too_few_pairs_names_the_years_without_ssb():
    ssb = [np.nan] * 39 + [5]
    with pytest.raises(FitError, match="SSB is missing for 1977-2016"):
        fit_curve(FORMS["ricker"], History.of(simulated_stock(recruitment_age=3).replace(ssb=ssb)))
