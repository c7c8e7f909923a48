import numpy as np
import pytest

from engine.projection import constant_f, findings, tables
from engine.projection.project import Projection
from tests.age_structured import exact, example, projector


def test_risk_is_counted_by_year_and_at_least_once():
    basis = projector(blim=10, bpa=100).basis
    ssb = np.array([[5, 20, 20, 20], [20, 5, 20, 20], [20, 20, 20, 20.0]])
    result = Projection("s", "m", np.arange(3), {"ssb": ssb})
    blim = tables.risk_table(basis, [result]).query("threshold == 'blim'")
    assert blim["probability"].tolist() == [0.25, 0.25, 0]
    assert blim["at_least_once"].tolist() == [0.25, 0.5, 0.5]


def test_the_f_for_a_risk_gives_that_risk_when_it_is_fished():
    settings = {"method": "beverton_holt", "draws": 1000, "start_cv": 0.2, "risk": 0.1}
    row = constant_f.f_at_risk_table([projector(**settings)]).iloc[0]
    result = projector(harvest=f"multiplier:1,f:{row['f']}", **settings).project()
    assert np.mean(result.paths["ssb"][-1] < row["value"]) == row["achieved"] == 0.1
    assert np.median(result.during("catch", 2027)) == pytest.approx(row["catch"])

    profile = constant_f.profile_table([projector(**settings)])
    assert profile["p_below_blim"].is_monotonic_increasing
    assert ((profile["p_below_blim"] <= 0.1) == (profile["f"] <= row["f"])).all()


def test_rebuilding_meets_its_probability_or_says_why_not():
    def solved(target):
        settings = {"rebuild_target": target, "rebuild_probability": 0.75, "target_year": 2032}
        return constant_f.rebuilding_table([projector(**settings)]).iloc[0]

    assert solved(60_000)["achieved"] == 0.75
    assert solved(1e8)["status"] == "not met even with no fishing"
    assert np.isnan(solved(1e8)["f"])
    assert solved(1e-3)["status"] == "met at every F up to 5"


def test_the_catch_at_p_star_overfishes_that_often():
    settings = {"start_cv": 0.3, "f_limit": 0.3, "p_star": "0.1,0.4"}
    for row in constant_f.p_star_table([projector(**settings)]).itertuples():
        result = projector(harvest=f"multiplier:1,catch:{row.catch}", **settings).project()
        assert np.mean(result.during("f", 2027) > 0.3) == row.p_star


def test_catch_options_trade_catch_against_ssb():
    options = constant_f.catch_options_table([projector(harvest="catch:9000")]).set_index("option")
    assert options.loc["No fishing", ["catch", "f", "catch_change"]].tolist() == [0, 0, -1]
    assert options.loc["Harvest plan", "catch"] == pytest.approx(9000)
    assert options.sort_values("catch")["ssb_next"].is_monotonic_decreasing


def test_a_failed_method_is_a_row_with_its_reason():
    failed = projector(example().replace(ssb=None), "beverton_holt")
    for table, column in (
        (tables.risk_table(failed.basis, [failed.project()]), "probability"),
        (constant_f.profile_table([failed]), "p_below_blim"),
        (constant_f.f_at_risk_table([failed]), "f"),
        (constant_f.catch_options_table([failed]), "p_below_bpa"),
        (constant_f.p_star_table([failed]), "catch"),
    ):
        assert table["status"].str.contains("needs SSB").all()
        assert table[column].isna().all()


def test_skewed_recruitment_lifts_the_median_above_the_deterministic_path():
    table = tables.deterministic_table([projector(example(4), draws=2000)]).set_index("quantity")
    geometric_mean = np.exp(np.log(example(4).recruitment).mean())
    assert table.loc["recruitment", "deterministic"].to_numpy() == pytest.approx(
        geometric_mean, 2e-3
    )
    last = table.loc["ssb"].iloc[-1]
    assert last["median"] > 1.1 * last["deterministic"]


def test_the_sentence_follows_the_gap_between_methods():
    def sentence(other):
        both = [projector(method=exact(lambda ssb, r=r: r + 0 * ssb)) for r in (90_000, other)]
        return findings.method_dependence(both[0].basis, [each.project() for each in both])

    assert "depends little" in sentence(92_000)
    assert "depends strongly" in sentence(30_000)


def test_missing_reference_points_have_labelled_stand_ins():
    stock = example().replace(reference_points={})
    blim, bpa = projector(stock).basis.references.limits
    assert (blim.value, bpa.value) == (stock.ssb.min(), 1.4 * stock.ssb.min())
    assert "(1.4 times Blim)" in findings.stand_ins([blim, bpa])[0]
    assert findings.stand_ins(projector().basis.references.limits) == []
