import numpy as np
import pytest
from scipy.stats import binomtest

from engine.value.contingency import Contingency
from engine.value.decision import decide
from engine.value.settings import Stakes
from engine.value.skill import RATIOS, hit_p_value, rps
from engine.value.terciles import most_likely, usual_levels, value_columns

TABLE = Contingency(hits=18, false_alarms=10, misses=12, correct_negatives=60)


def test_a_perfect_forecast_has_value_one_at_every_ratio():
    assert Contingency(5, 0, 0, 9).value(RATIOS) == pytest.approx(1)


def test_climatology_has_value_zero():
    always, never = Contingency(30, 70, 0, 0), Contingency(0, 0, 30, 70)
    cheaper = np.where(RATIOS < 0.3, always.value(RATIOS), never.value(RATIOS))
    assert cheaper == pytest.approx(0)


def test_value_peaks_at_the_base_rate_where_it_is_the_peirce_score():
    value = TABLE.value(RATIOS)
    assert RATIOS[value.argmax()] == 0.3
    assert value.max() == pytest.approx(TABLE.peirce()[0]) == 18 / 30 - 10 / 70


def test_eight_hits_in_fourteen_give_p_of_0_058():
    assert hit_p_value(8, 14) == pytest.approx(0.058, abs=0.0005)
    assert hit_p_value(0, 14) == 1


@pytest.mark.parametrize("cells", [(18, 10, 12, 60), (3, 0, 0, 11), (0, 2, 4, 8)])
def test_the_peirce_interval_is_newcombes(cells):
    a, b, c, d = cells
    hit, alarm = a / (a + c), b / (b + d)
    hit_low, hit_high = binomtest(a, a + c).proportion_ci(method="wilson")
    alarm_low, alarm_high = binomtest(b, b + d).proportion_ci(method="wilson")
    below, above = (
        np.hypot(hit - hit_low, alarm_high - alarm),
        np.hypot(hit_high - hit, alarm - alarm_low),
    )
    assert Contingency(*cells).peirce() == pytest.approx(hit - alarm + np.array([0, -below, above]))


def test_the_posterior_has_4000_draws_and_closes_on_the_value_as_forecasts_pile_up():
    few = TABLE.posterior_value(np.array([0.4]))
    many = Contingency(1800, 1000, 1200, 6000).posterior_value(np.array([0.4]))
    assert few.shape == (4000, 1)
    assert many.mean() == pytest.approx(TABLE.value(np.array([0.4]))[0], abs=0.005)
    assert many.std() == pytest.approx(few.std() / 10, rel=0.15)


def test_the_ranked_probability_score_counts_distance():
    sure_of_low = np.tile([1.0, 0, 0], (3, 1))
    assert rps(np.arange(3), sure_of_low).tolist() == [0, 0.5, 1]
    assert rps(np.arange(3), np.full((3, 3), 1 / 3)) == pytest.approx([5 / 18, 1 / 9, 5 / 18])


def test_terciles_and_references_come_from_the_training_years():
    training = np.random.default_rng(0).normal(size=30)
    (row,) = value_columns(usual_levels(training), training[None])
    assert row[1:4] == pytest.approx(1 / 3)
    expected = [*np.quantile(training, [1 / 3, 2 / 3]), training.mean(), training[-10:].mean()]
    assert np.log(row[4:]) == pytest.approx(expected)


def test_a_tie_is_called_medium():
    assert most_likely(np.array([[0.4, 0.4, 0.2], [0.2, 0.3, 0.5]])).tolist() == [1, 2]


def test_the_verdict_gives_the_saving_in_the_users_money():
    decision = decide(TABLE, Stakes(cost=40_000, loss=100_000))
    # Never protecting costs 30 losses; following costs 28 protections and 12 losses.
    assert decision.saving == pytest.approx((3_000_000 - 1_120_000 - 1_200_000) / 100)
    assert "would have paid, saving 6,800 a year against never protecting" in decision.verdict
    assert "too few" not in decision.verdict


@pytest.mark.parametrize(
    ("table", "cost", "words"),
    [
        (TABLE, 0.05, "would not have paid"),
        (Contingency(4, 1, 1, 8), 0.3, "14 forecasts are too few to be sure"),
        (Contingency(0, 3, 0, 11), 0.3, "came in none of the years"),
        (Contingency(0, 0, 4, 10), 0.3, "called that in none of 14 years, which says nothing"),
        (TABLE, 1, "costs at least as much as the loss"),
    ],
)
def test_the_verdict_says_when_it_is_no_or_cannot_be_given(table, cost, words):
    assert words in decide(table, Stakes(cost=cost, loss=1)).verdict
