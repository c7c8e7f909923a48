import numpy as np
import pandas as pd
import pytest

from engine.history import History
from engine.projection.assessed import conditions
from engine.reference_points.equilibrium import PerRecruit, curve_points
from engine.reference_points.replicates import fitted
from workspace.readers import read_paths


def life_of(data, case):
    rows = pd.read_csv(data / "reference_points" / "per_recruit_inputs.csv").query("case == @case")
    pattern = (rows["landings_pattern"] + rows["discards_pattern"]).to_numpy()
    biology = {name: rows[name].to_numpy() for name in rows.columns[2:7]}
    biology["catch_weight"] = (
        rows["landings_weight"] * rows["landings_pattern"]
    ).to_numpy() / pattern
    return PerRecruit(conditions(biology, pattern), plus_group=True)


def results_of(data, case):
    table = pd.read_csv(data / "reference_points" / "per_recruit_results.csv")
    return table[table["case"] == case].set_index("point")


@pytest.mark.parametrize(("case", "count"), [("ple4_flbrp", 3), ("witch_asap", 13)])
def test_points_per_recruit_are_those_of_flbrp_and_asap(data, case, count):
    life, theirs = life_of(data, case), results_of(data, case)
    ours = {name: f for name, f in life.points(range(20, 85, 5)).items() if name in theirs.index}
    assert len(ours) == count
    for name, f in ours.items():
        expected = theirs.loc[name, ["f", "yield_per_recruit", "ssb_per_recruit"]].tolist()
        assert [f, life.landings(f), life.ssb(f)] == pytest.approx(expected, rel=1e-3)


def test_equilibrium_msy_and_steepness_follow_flbrps_ricker_curve(data):
    stocks = read_paths([data / "reference_points" / "eqsim_at_age.csv"]).stocks
    plaice = next(stock for stock in stocks if stock.name == "ple4")
    points = curve_points(
        life_of(data, "ple4_flbrp"), fitted("ricker", History.of(plaice), None), 1
    )
    msy, unfished = (results_of(data, "ple4_flbrp").loc[name] for name in ("fmsy", "unfished"))
    expected = {
        "b0": unfished.recruitment * unfished.ssb_per_recruit,
        "r0": unfished.recruitment,
        "steepness": 0.2 * (unfished.ricker_a * unfished.ssb_per_recruit) ** 0.8,
        "fmsy_equilibrium": msy.f,
        "msy_equilibrium": msy.recruitment * msy.yield_per_recruit,
        "bmsy_equilibrium": msy.recruitment * msy.ssb_per_recruit,
    }
    assert points == pytest.approx(expected, rel=1e-3)


def test_a_yield_per_recruit_that_only_rises_has_no_fmax():
    level = dict.fromkeys(["stock_weight", "catch_weight", "maturity"], np.ones(3))
    timing = dict.fromkeys(["f_before_spawning", "m_before_spawning"], np.zeros(3))
    life = PerRecruit(conditions({"m": np.full(3, 0.2), **level, **timing}, np.ones(3)), True)
    assert np.isnan(life.f_max())
    # Yield is F / (F + M), whose slope is a tenth of its first where (F + M) / M is root 10.
    assert life.f_01() == pytest.approx(0.2 * (np.sqrt(10) - 1), rel=1e-4)
