"""The stochastic equilibrium against eqsim, through the public function and the file as it is."""

import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.history import History
from engine.reference_points.readings import loess
from engine.reference_points.replicates import fitted, resampled
from engine.reference_points.settings import CURVES
from workspace.readers import read_paths

NAMES = {"Ricker": "ricker", "Segreg": "hockey_stick", "Bevholt": "beverton_holt"}


@pytest.fixture
def folder(data):
    return data / "reference_points"


def estimated(folder, row, **settings):
    years = (row.first_year, row.last_year)
    table = yearclass.reference_points(
        folder / "eqsim_at_age.csv",
        stock=row.stock,
        assumptions="whole_series",
        blim=row.blim,
        btrigger=row.btrigger,
        fcv=row.fcv,
        fphi=row.fphi,
        averaged=row.averaged,
        autocorrelation=row.rho,
        biology_years=years,
        selectivity_years=years,
        **settings,
    )
    return dict(zip(table["point"], table["value"], strict=True))


def assert_as_eqsim(ours, theirs, has_trigger):
    assert ours["fmsy_with_trigger" if has_trigger else "fmsy"] == pytest.approx(
        theirs.fmsy, rel=0.05
    )
    assert ours["fp05"] == pytest.approx(theirs.f05, rel=0.05)
    if not has_trigger:
        assert ours["fmsy_lower"] == pytest.approx(theirs.fmsy_lower, rel=0.05)
        assert ours["fmsy_upper"] == pytest.approx(min(theirs.fmsy_upper, theirs.f05), rel=0.05)
        assert ours["msy"] == pytest.approx(theirs.landings_msy, rel=0.05)


@pytest.mark.parametrize("run", range(9))
def test_each_run_of_eqsim_is_reproduced(folder, run):
    row = pd.read_csv(folder / "eqsim_settings.csv").iloc[run]
    theirs = pd.read_csv(folder / "eqsim_results.csv").iloc[run]
    ages = (row.fbar_min, row.fbar_max)
    ours = estimated(folder, row, fbar_ages=ages, curves="hockey_stick", breakpoint=row.b)
    assert_as_eqsim(ours, theirs, row.btrigger > 0)


@pytest.mark.parametrize("run", range(3))
def test_turbots_published_points_are_reproduced(folder, run):
    row = pd.read_csv(folder / "eqsim_published.csv").iloc[run]
    curves = "hockey_stick,ricker" if "ricker" in row.curves else "hockey_stick"
    ours = estimated(
        folder, row, fbar_ages="2-6", curves=curves, breakpoint=row.blim, ssbcv=row.ssbcv
    )
    assert_as_eqsim(ours, row, row.btrigger > 0)
    assert ours["flim"] == pytest.approx(0.606, rel=0.02)
    assert ours["blim_suggested"] == pytest.approx(row.blim)


def test_turbots_whole_sequence_follows_from_its_pairs(folder):
    row = pd.read_csv(folder / "eqsim_published.csv").iloc[2].copy()
    published = {
        "blim": row.blim,
        "bpa": 4215,
        "btrigger": row.btrigger,
        "fmsy": 0.361,
        "fp05": row.f05,
    }
    row["blim"] = row["btrigger"] = None
    settings = {"curves": "hockey_stick,ricker", "ssbcv": row.ssbcv, "ssb_sd": 0.212}
    ours = estimated(folder, row, fbar_ages="2-6", breakpoint=published["blim"], **settings)
    assert {name: ours[name] for name in published} == pytest.approx(published, rel=0.02)


def test_the_curves_fit_at_least_as_well_as_eqsims(folder):
    stocks = {each.name: each for each in read_paths([folder / "eqsim_at_age.csv"]).stocks}
    for row in pd.read_csv(folder / "eqsr_fits.csv").itertuples():
        sigma = fitted(NAMES[row.model], History.of(stocks[row.stock]), None).sigma
        assert 0.99 * row.cv < sigma < row.cv * (1 + 1e-5)


def test_a_resample_that_is_the_whole_series_gives_the_ordinary_fit(folder):
    class EveryPairOnce:
        def multinomial(self, n, _chances, size):
            return np.ones((size, n))

    history = History.of(read_paths([folder / "eqsim_at_age.csv"]).stocks[1])
    for key in CURVES:
        replicate, curve = (
            resampled(history.pairs, [key], None, 1, EveryPairOnce()),
            fitted(key, history, None),
        )
        assert replicate.sigma[0] == pytest.approx(curve.sigma, rel=1e-4)
        assert replicate.theta[0] == pytest.approx(curve.theta[0], rel=0.02)
        assert replicate.log_a[0] == pytest.approx(curve.log_a, abs=0.02)


def test_the_smoother_puts_eqsims_peak_near_where_r_does(folder):
    curves = pd.read_csv(folder / "eqsim_curves.csv").groupby(["stock", "run"])
    for row in pd.read_csv(folder / "eqsim_results.csv").itertuples():
        scan = curves.get_group((row.stock, row.run))
        fine = np.linspace(0, scan["f"].max(), 1000)
        smoothed = loess(scan["f"].to_numpy(), scan["landings_q50"].to_numpy(), fine)
        # R fits at a few points and interpolates between them, so the two are not the same.
        assert fine[smoothed.argmax()] == pytest.approx(row.fmsy, rel=0.03)
