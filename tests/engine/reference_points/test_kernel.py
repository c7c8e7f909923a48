from itertools import count

import numpy as np
import pytest

from engine.curves.forms import FORMS
from engine.projection.dynamics import Recruitment, simulate
from engine.projection.harvest import fixed_f, hockey_stick
from engine.projection.per_recruit import per_recruit
from engine.reference_points.kernel import simulate_long_run, survival
from engine.reference_points.replicates import Replicates
from engine.reference_points.scan import on_curves, without_error
from engine.reference_points.schedules import long_run
from engine.reference_points.settings import CURVES, KEPT_YEARS, ReferencePointSettings
from tests.age_structured import recruiting_at, with_matrices


def test_the_series_is_the_exponential():
    for z in np.linspace(0, 20, 41):
        assert survival(z) == pytest.approx(np.exp(-z), rel=1e-8)


@pytest.mark.parametrize(
    ("curve", "age", "before_spawning", "trigger", "plus_group"),
    [
        ("hockey_stick", 1, 0, 0, True),
        ("ricker", 3, 0.4, 0, True),
        ("beverton_holt", 0, 0.4, 0, False),
        ("beverton_holt", 1, 0, 150_000, True),
    ],
)
def test_the_kernel_follows_the_projections_cohorts(
    curve, age, before_spawning, trigger, plus_group
):
    young = recruiting_at(age, before_spawning)
    maturity = young.at_age.maturity * (np.arange(10) > 0)
    settings = without_error(ReferencePointSettings(replicates=50, years=100))
    stock = long_run(with_matrices(young, maturity=maturity, plus_group=plus_group), settings)
    same = np.ones(50)
    form = np.full(50, CURVES.index(curve))
    curves = Replicates(1e5, form, np.log(1e5) * same, 0.6 * same, 0.5 * same, 0.3 * same)
    simulator, f = on_curves(stock, curves, 7e4, settings).first(1), 0.25
    opening = 7e4 * per_recruit(stock.conditions, f, plus_group).numbers
    ours = simulate_long_run(
        np.array([f]), float(trigger), opening, simulator.ages, simulator.futures
    )

    years, strength = count(1), simulator.futures.strength[0]

    def draw(ssb):
        return strength[next(years)] * np.exp(FORMS[curve].shape(ssb / 1e5, np.array([0.6])))

    first = 7e4 * per_recruit(stock.conditions, f, plus_group).ssb[0]
    plan = [(stock.conditions, hockey_stick(f, trigger) if trigger else fixed_f(f))] * 100
    run = simulate(opening, plan, Recruitment(draw, age, [first] * (age - 1)), plus_group)
    theirs = np.array([(year.ssb[0], year.catch[0]) for year in run])[-KEPT_YEARS:]
    assert ours[:, 0] == pytest.approx(theirs.T, rel=1e-5)
