"""Doubt about the stock: its size, its shape, and that it is counted once."""

import numpy as np
import pytest

import yearclass
from engine.doubt.learned import LEARNED
from engine.errors import InputError
from engine.projection import constant_f
from engine.projection.baranov import mean_survival
from engine.projection.basis import Noise
from engine.projection.past_fishing import carried_forward, traced_back
from engine.projection.spread import spread_table
from engine.stated_errors import StatedErrors
from engine.stock import Stock
from tests.age_structured import example, projector, with_matrices

STOCK = example().replace(vintages=(), uncertainty={})
AGES, FIRST = len(STOCK.at_age.ages), 2026


def run(stock=STOCK, **settings):
    return projector(stock, **{"draws": 2000, "uncertainty": "history", **settings})


def first_errors(stock=STOCK, **settings):
    """Log SSB of the first year, less the assessment's own."""
    exact = run(stock, uncertainty="none").planned.paths["ssb"][0]
    return np.log(run(stock, **settings).planned.paths["ssb"][0] / np.median(exact))


def test_the_start_has_the_tails_of_past_revisions_about_the_assessments_own_median():
    expected = LEARNED.growth * np.array([LEARNED.low, 0, LEARNED.high])
    assert np.quantile(first_errors(), [0.05, 0.5, 0.95]) == pytest.approx(expected, abs=0.01)
    assert -expected[0] > 1.5 * expected[2]


def test_medians_and_the_run_without_noise_stay_at_the_assessments_own():
    doubted, exact = run(), run(uncertainty="none")
    for name in ("ssb", "catch", "f"):
        medians = [np.median(each.planned.paths[name], axis=1) for each in (doubted, exact)]
        assert medians[0] == pytest.approx(medians[1], rel=0.07)
        plain = [each.project(Noise.NONE).paths[name] for each in (doubted, exact)]
        assert plain[0] == pytest.approx(plain[1])


def test_ages_err_together_and_young_ones_most():
    errors = np.log(run().basis.doubt.start.ratio[1:])
    assert np.corrcoef(errors).min() > 0.25
    assert errors[0].std() > errors[2].std() > 1.1 * errors[-1].std()


def test_a_path_with_fewer_fish_was_fished_harder_for_the_same_catch():
    at_age, last = STOCK.at_age, len(STOCK.at_age.years) - 1
    _, ratio, f = next(traced_back(np.tile([0.5, 2], (AGES, 1)), at_age, last + 1))
    m, assessed = at_age.m[last][:, None], at_age.f[last][:, None]
    caught = ratio * f * mean_survival(f + m) / (assessed * mean_survival(assessed + m))
    assert caught[1:] == pytest.approx(1, abs=0.02)
    paths = run().planned.paths
    assert np.corrcoef(np.log(paths["ssb"][0]), np.log(paths["f"][0]))[0, 1] < -0.9
    assert np.log(paths["catch"][0]).std() < 0.5 * np.log(paths["ssb"][0]).std()


def test_carrying_a_small_error_forward_undoes_tracing_it_back():
    last = len(STOCK.at_age.years) - 1
    _, before, _ = next(traced_back(np.full((AGES, 1), 1.001), STOCK.at_age, last + 1))
    after = carried_forward(np.log(before), STOCK.at_age, last, last + 1)
    assert after[1:] == pytest.approx(0.001, rel=0.01)


def test_a_chosen_f_or_catch_holds_on_every_path():
    assert run(harvest="f:0.3").planned.paths["f"] == pytest.approx(0.3)
    assert run(harvest="catch:2000", years=3).planned.paths["catch"] == pytest.approx(2000)


def test_weights_vary_as_the_stocks_own_have_and_only_by_history():
    years = len(STOCK.at_age.years)
    noise = np.exp(np.random.default_rng(0).normal(0, 0.2, (years, 1)))
    varied = with_matrices(STOCK, stock_weight=STOCK.at_age.stock_weight * noise)
    full, fixed = (run(varied).project(each).paths["ssb"] for each in (Noise.ALL, Noise.START))
    change = np.log(full / fixed)
    assert change[0] == pytest.approx(0) and np.median(change[1]) == pytest.approx(0, abs=0.03)
    assert change[1:].std(axis=1) == pytest.approx(0.2 * np.sqrt(4 / 3), rel=0.3)
    assert run(varied, uncertainty="assessment", start_cv=0.1).basis.doubt.biology is None


@pytest.mark.parametrize("uncertainty", ["history", "assessment"])
def test_a_starting_cv_is_that_of_ssb_and_is_not_added_to_other_doubt(uncertainty):
    stated = STOCK.replace(uncertainty={"ssb_cv": np.full(len(STOCK.years), 0.5)})
    ssb = np.exp(first_errors(stated, uncertainty=uncertainty, start_cv=0.2))
    assert ssb.std() / ssb.mean() == pytest.approx(0.2, abs=0.005)


def test_a_bootstrap_is_not_added_to_other_doubt():
    numbers = run().basis.opening_numbers[:, 0]
    errors = first_errors(start_numbers=[numbers, 1.1 * numbers])
    assert np.ptp(errors) == pytest.approx(np.log(1.1), abs=0.005)


def test_with_no_doubt_a_starting_cv_says_how_little_of_it_reaches_ssb():
    basis = run(uncertainty="none", start_cv=0.2).basis
    assert f"only {first_errors(uncertainty='none', start_cv=0.2).std():.2f}" in " ".join(
        basis.doubt.start.notes
    )


@pytest.mark.parametrize(
    "form",
    [
        {"log_covariance": np.full((AGES, AGES), 0.09)},
        {"numbers": np.exp(0.3 * np.random.default_rng(0).normal(size=(4000, 1))) * np.ones(AGES)},
        {"ssb": 5e4 * np.exp(0.3 * np.random.default_rng(0).normal(size=4000))},
    ],
)
def test_each_form_of_the_assessments_own_errors_gives_its_sd(form):
    stock = STOCK.replace(stated_errors=StatedErrors(source="a test", year=FIRST, **form))
    errors = first_errors(stock, uncertainty="assessment")
    assert (np.median(errors), errors.std()) == pytest.approx((0, 0.3), abs=0.012)
    assert "a test" in run(stock, uncertainty="assessment").basis.doubt.includes


def test_an_error_stated_for_the_last_assessed_year_grows_with_its_catch():
    stock = STOCK.replace(uncertainty={"ssb_cv": np.full(len(STOCK.years), 0.1)})
    assert (
        0.1
        < first_errors(stock, uncertainty="assessment").std()
        < 0.1 * np.exp(STOCK.at_age.f[-1].max())
    )


def test_history_is_never_surer_than_the_assessment():
    stock = STOCK.replace(uncertainty={"ssb_cv": np.full(len(STOCK.years), 0.8)})
    low, high = np.quantile(first_errors(stock), [0.05, 0.95])
    assert min(-low, high) > 1.6 * np.sqrt(np.log1p(0.8**2))


def test_a_file_with_no_errors_is_asked_for_a_cv():
    with pytest.raises(InputError, match=r"states no error.*--start-cv"):
        run(uncertainty="assessment")


def test_mohns_rho_moves_the_median_and_not_the_tails_with_it():
    corrected = run(mohns_rho=0.3, uncertainty="none").basis.linkage.at_age
    caught = [
        each.numbers[-1] * each.f[-1] * mean_survival(each.f[-1] + each.m[-1])
        for each in (corrected, STOCK.at_age)
    ]
    assert corrected.numbers[-1] == pytest.approx(STOCK.at_age.numbers[-1] / 1.3)
    assert caught[0] == pytest.approx(caught[1])
    (low, median), (plain_low, _) = (
        np.quantile(first_errors(mohns_rho=rho), [0.05, 0.5]) for rho in (0.3, None)
    )
    assert median == pytest.approx(
        np.median(first_errors(mohns_rho=0.3, uncertainty="none")), abs=0.01
    )
    assert median < -np.log(1.3) and low == pytest.approx(plain_low, abs=0.07)
    with pytest.raises(InputError, match="no earlier assessment"):
        run(correct_retro=True)
    years, ssb = STOCK.years[:-1], STOCK.ssb[:-1] * np.where(STOCK.years[1:] == FIRST - 1, 1.3, 1)
    peel = Stock.from_rows(
        STOCK.name, years, STOCK.recruitment[:-1], ssb, assessment_year=FIRST - 1
    )
    own = run(STOCK.replace(vintages=[peel]), correct_retro=True).basis.linkage.at_age
    assert own.numbers[-1] == pytest.approx(corrected.numbers[-1])


def test_p_star_has_a_buffer_between_its_levels():
    catches = constant_f.p_star_table([run(p_star="0.1,0.5")])["catch"]
    assert catches[0] < 0.7 * catches[1]


def test_the_fan_is_the_starts_at_first_and_recruitments_in_the_end():
    fitted = run(harvest="f:0.3", years=15)
    spread = spread_table([fitted])
    shares = spread.pivot(index="year", columns="source", values="share")
    assert shares["start"].iloc[0] > 0.99 and shares["recruitment"].iloc[-1] > 0.8
    widths = np.ptp(np.quantile(fitted.planned.paths["ssb"], [0.05, 0.95], axis=1), axis=0)
    assert spread.groupby("year")["width"].sum().tolist() == pytest.approx(widths)


def test_stock_synthesis_risk_is_near_the_models_own(data):
    """Its SSB of 12,522 in 2025, with a standard error of 2,056, gives 22%.

    Its own catch falls where the stock is low, so a fixed one is a little riskier.
    """
    file = data / "formats" / "stock_synthesis" / "simple_small_3.30.25"
    plan = {"catch": [776.524, 1007.02, 1233.54], "blim": 11_000, "years": 3}
    risks = yearclass.project(file, table="risk", uncertainty="assessment", **plan)
    (row,) = risks.query("threshold == 'blim' and year == 2025").itertuples()
    assert 0.22 <= row.probability <= 0.27 and row.uncertainty == "assessment"


def test_typed_recruitment_is_not_said_to_be_in_doubt():
    assert "Typed" not in run().basis.doubt.includes
    typed = run(method="fixed", method_settings={"recruitment_values": 5000}).basis.doubt
    assert typed.includes.endswith("Typed recruitment has no spread.")
