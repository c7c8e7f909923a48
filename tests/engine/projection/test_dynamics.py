import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.projection.assessed import assessed_year, filled_biology
from engine.projection.dynamics import Conditions, Recruitment, Year, simulate
from engine.projection.harvest import fixed_catch, fixed_f, hockey_stick
from engine.projection.per_recruit import f_at_spr, per_recruit
from tests.age_structured import assessed_stocks, exact, example, projector, with_matrices


def random_year(seed, fleets=1, before_spawning=0.0):
    rng = np.random.default_rng(seed)
    conditions = Conditions(
        m=rng.uniform(0, 1, (8, 1)),
        spawning_output=rng.uniform(0, 3, (8, 1)),
        f_before_spawning=before_spawning,
        m_before_spawning=before_spawning,
        selectivity=rng.uniform(0, 1.5, (fleets, 8, 50)),
        catch_weight=rng.uniform(0.1, 3, (fleets, 8, 1)),
    )
    return rng.lognormal(5, 1, (8, 50)), conditions


def fished(numbers, conditions, harvest):
    return Year(conditions, numbers, harvest(numbers, conditions), np.nan)


def replayed_ssb_at_age(at_age):
    biology, recruits = filled_biology(at_age), iter(at_age.numbers[1:, 0])
    years = [assessed_year(at_age, biology, row) for row in range(len(at_age.years))]
    simulated = simulate(
        at_age.numbers[0][:, None],
        [(conditions, fixed_f(f)) for conditions, f in years],
        Recruitment(lambda _ssb: next(recruits), 1),
    )
    return np.array([each.conditions.ssb_at_age(each.numbers, each.f)[:, 0] for each in simulated])


def test_true_recruitment_and_f_reproduce_each_deterministic_assessment(data):
    listed = pd.read_csv(data / "age_structured" / "stocks.csv", index_col="stock")
    exact_stocks = listed[listed["cohort_residual"] < 0.001]
    missed = set()
    for name, model in exact_stocks["model"].items():
        at_age = assessed_stocks(data)[name].at_age
        replayed = replayed_ssb_at_age(at_age)
        if model == "XSA":
            # XSA works its plus group out from the catch, not from the survivors.
            replayed[:, -1] = 0
            at_age = at_age.replace(maturity=at_age.maturity * (at_age.ages < at_age.ages[-1]))
        if replayed.sum(axis=1) != pytest.approx(at_age.ssb(), rel=0.002):
            missed.add(name)
    # The listed residual is a typical one. These four break the cohort equation in a few years or
    # ages: the hake at age 1, the sole in 1963, the cod and the tusk at several.
    assert missed == {"cod.27.5a", "hke.27.3a46-8abd", "sol.27.4", "usk.27.5a14"}
    assert len(exact_stocks) == 28


@pytest.mark.parametrize("plus_group", [True, False])
def test_constant_recruitment_converges_to_the_per_recruit_equilibrium(plus_group):
    half = np.full(example().at_age.f.shape, 0.5)
    stock = with_matrices(
        example(), plus_group=plus_group, f_before_spawning=half, m_before_spawning=half
    )
    steady = projector(stock, exact(lambda ssb: 0 * ssb + 1000), years=100, harvest="f:0.2")
    at_age, result = stock.at_age, steady.project()

    # The oldest age written out for 300 more years, where the engine sums a series.
    columns = [*range(10), *[9] * 300 * plus_group]
    f = (0.2 * at_age.f[-1] / at_age.f[-1, 3:8].mean())[columns]
    z, weight = f + 0.3, at_age.stock_weight[-1, columns]
    alive = 1000 * np.exp(-np.append(0, z.cumsum()[:-1]))
    ssb = (alive * weight * at_age.maturity[-1, columns] * np.exp(-z / 2)).sum()
    catch = (alive * weight * f / z * (1 - np.exp(-z))).sum()

    assert result.paths["ssb"][-1] == pytest.approx(ssb, rel=1e-9)
    assert result.paths["catch"][-1] == pytest.approx(catch, rel=1e-9)
    assert 1000 * per_recruit(steady.basis.future, 0.2, plus_group).ssb == pytest.approx(ssb)


def test_f40_leaves_forty_percent_of_the_spawners_per_recruit():
    future = projector().basis.future
    f = f_at_spr(future, 0.4, True, 5)
    assert per_recruit(future, f, True).ssb / per_recruit(future, 0, True).ssb == pytest.approx(0.4)


@given(st.integers(0, 999), st.floats(0, 4000))
def test_a_catch_is_taken_exactly_or_f_is_at_its_highest(seed, catch):
    year = fished(*random_year(seed), fixed_catch(catch, 3))
    capped = year.f[0] >= 3
    assert np.where(capped, catch, year.catch) == pytest.approx(catch, rel=1e-9, abs=1e-12)
    assert (np.where(capped, year.catch, 0) <= catch).all()


@given(st.integers(0, 999))
def test_each_fleet_takes_its_own_catch(seed):
    numbers, conditions = random_year(seed, fleets=3)
    year = fished(numbers, conditions, fixed_catch([40, 0, 90]))
    for fleet, catch in enumerate([40, 0, 90]):
        own = conditions.catch_weight * (np.arange(3) == fleet)[:, None, None]
        assert year.removed(own) == pytest.approx(catch, rel=1e-7)


def test_an_empty_sea_gives_no_catch_and_no_warning():
    numbers, conditions = random_year(0)
    assert (fished(0 * numbers, conditions, fixed_catch(10)).catch == 0).all()


@given(st.integers(0, 999), st.sampled_from([0, 0.3, 1]), st.sampled_from([0, 800]))
def test_the_rule_agrees_with_the_ssb_that_it_leaves(seed, before_spawning, closed):
    year = fished(*random_year(seed, 1, before_spawning), hockey_stick(0.8, 1500, closed))
    wanted = 0.8 * np.clip((year.ssb - closed) / (1500 - closed), 0, 1)
    assert year.f[0] + 0 * wanted == pytest.approx(wanted, abs=1e-7)
