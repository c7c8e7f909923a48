import numpy as np
import pandas as pd
import pytest

from engine.backtest.leaderboard import leaderboard
from engine.backtest.recommendation import recommend
from engine.backtest.uncertainty import confidence_set, resampled_means
from engine.errors import InputError


def forecasts(stock="cod", **losses):
    """A backtest's table in which each method has these scores, and fails where one is NaN."""
    band = {"q025": 1, "q10": 2, "q25": 3, "q50": 4, "q75": 5, "q90": 6, "q975": 7, "observed": 4}
    return pd.concat(
        pd.DataFrame(
            {
                "stock": stock,
                "method": method,
                "origin": np.arange(len(crps)),
                "year": np.arange(len(crps)) + 1,
                "horizon": 1,
                "crps_log": crps,
                "status": np.where(np.isnan(crps), "no fit", "ok"),
                **band,
                "mase": 1.0,
                "mase_median": 1.0,
            }
        )
        for method, crps in losses.items()
    ).reset_index(drop=True)


def noise(seed, n=30):
    return np.random.default_rng(seed).gamma(8, 1 / 8, n)


def test_a_method_gains_nothing_by_failing_in_the_hard_years():
    hard = np.r_[9.0, 9.0, np.ones(18)]
    board = leaderboard(forecasts(mean=hard, ar1=np.r_[np.nan, np.nan, 1.2 * np.ones(18)]))
    assert board[["method", "n", "failed", "reason"]].to_numpy().tolist() == [
        ["mean", 18, 0, ""],
        ["ar1", 18, 2, "no fit"],
    ]
    assert board.skill.tolist() == pytest.approx([0, -0.2])


def test_a_method_that_mostly_fails_is_shown_but_does_not_shrink_the_comparison():
    board = leaderboard(forecasts(mean=noise(0), hmm=np.r_[0.1, np.full(29, np.nan)]))
    assert board[["method", "n", "failed"]].to_numpy().tolist() == [["mean", 30, 0], ["hmm", 0, 29]]


def test_each_stock_weighs_the_same_and_the_reference_is_the_users():
    long = forecasts("cod", mean=np.ones(40), ar1=np.ones(40))
    short = forecasts("ling", mean=np.ones(10), ar1=3 * np.ones(10))
    both = pd.concat([long, short], ignore_index=True)
    assert leaderboard(both, "ar1").skill.tolist() == pytest.approx([0.5, 0])
    with pytest.raises(InputError, match="'pelt' is not among"):
        leaderboard(both, "pelt")


@pytest.mark.parametrize("horizon", [1, 5])
def test_the_best_set_seldom_drops_a_method_that_is_as_good_as_the_rest(horizon):
    rng, dropped = np.random.default_rng(1), []
    index = pd.MultiIndex.from_product([["cod"], range(30)])
    for _ in range(200):
        # Forecasts `horizon` years ahead share that many years of surprises.
        shocks = rng.normal(size=(29 + horizon, 5))
        losses = pd.DataFrame(sum(shocks[k : k + 30] for k in range(horizon)), index)
        kept = confidence_set(losses.mean().to_numpy(), resampled_means(losses, horizon))
        dropped.append(not kept.all())
    assert np.mean(dropped) <= 0.08


def test_the_interval_of_skill_covers_the_truth():
    boards = (leaderboard(forecasts(mean=noise(n), ar1=0.8 * noise(n + 999))) for n in range(60))
    rows = pd.concat(boards).query("method == 'ar1'")
    assert ((rows.skill_low < 0.2) & (rows.skill_high > 0.2)).mean() >= 0.9
    assert (rows.skill_high - rows.skill_low).mean() < 0.4


@pytest.mark.parametrize(
    ("scales", "method", "finding"),
    [
        ({"mean": 1, "ar1": 0.4, "pelt": 1}, "ar1", "Use AR(1)"),
        ({"mean": 1, "ar1": 2}, "mean", "Nothing beats the simple mean here"),
        ({"mean": 1, "ar1": 0.97}, "mean", "Nothing clearly beats the simple mean here"),
        ({"mean": 1, "ar1": 0.4, "blend": 0.41}, "blend", "Use Blend"),
    ],
)
def test_the_recommendation_does_not_chase_luck(scales, method, finding):
    draws = {key: noise(seed) for seed, key in enumerate(scales)}
    table = forecasts(**{key: scales[key] * x / x.mean() for key, x in draws.items()})
    advice = recommend(leaderboard(table), 1)
    assert (advice.method, advice.finding[: len(finding)]) == (method, finding)


def test_with_two_forecasts_nothing_is_recommended():
    advice = recommend(leaderboard(forecasts(mean=noise(0, 2), ar1=0.1 * noise(1, 2))), 1)
    assert advice.method is None and "cannot be told apart" in advice.finding
