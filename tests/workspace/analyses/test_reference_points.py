import numpy as np
import pytest

from engine.errors import InputError
from engine.projection.preparation import prepare
from engine.projection.settings import ProjectionSettings
from engine.reference_points.catalogue import System
from engine.reference_points.proxies import dynamic_b0
from engine.reference_points.settings import ReferencePointSettings
from tests.age_structured import example, with_matrices
from workspace.analyses import reference_points

QUICK = {"replicates": 100, "years": 100, "f_values": 31, "assumptions": "whole_series"}


def run(stock=None, **settings):
    return reference_points.run(stock or example(), ReferencePointSettings(**QUICK | settings))


def points(stock=None, **settings):
    return run(stock, **settings).points("whole_series")


def test_a_regime_of_poor_recruitment_lowers_the_proxies_in_proportion():
    stock = example(0)
    result = run(stock, assumptions="whole_series,current_regime,each_curve")
    assert list(result.labels)[:2] == ["whole_series", "current_regime"]
    assert len(result.labels) == 5
    start = int(result.labels["current_regime"][-4:])
    whole, regime = result.points("whole_series"), result.points("current_regime")
    share = stock.recruitment[stock.years >= start].mean() / stock.recruitment.mean()
    assert share < 0.7
    assert regime["b40%"] / whole["b40%"] == pytest.approx(share)
    assert regime["ssbmsy_proxy"] == pytest.approx(regime["b40%"], rel=0.05)
    assert "lower" in result.findings[-1]
    assert whole == pytest.approx(points(stock), nan_ok=True)


def test_the_points_do_not_depend_on_the_units():
    stock, names = example(), ("blim", "msy", "b40%", "b0", "dynamic_b0")
    landed = {
        "landed_fraction": np.ones(stock.at_age.f.shape),
        "landings_weight": stock.at_age.catch_weight,
    }
    other = stock.replace(
        ssb=stock.ssb / 1000,
        recruitment=stock.recruitment * 1000,
        at_age=stock.at_age.replace(**landed),
    )
    usual, converted = points(), points(other)
    assert converted["fmsy"] == pytest.approx(usual["fmsy"], rel=0.005)
    assert [1000 * converted[n] for n in names] == pytest.approx(
        [usual[n] for n in names], rel=0.005
    )


def test_discards_are_no_part_of_the_yield():
    half = with_matrices(example(), landed_fraction=np.full(example().at_age.f.shape, 0.5))
    assert points(half)["msy"] == pytest.approx(points()["msy"] / 2, rel=0.005)


def test_risk_caps_fmsy_and_its_range():
    free = points(blim=1000, btrigger=0, curves="beverton_holt")
    result = run(blim=0.9 * free["bmsy"], btrigger=0, curves="beverton_holt")
    capped = result.points("whole_series")
    assert capped["fmsy_lower"] < capped["fmsy"] == capped["fp05"] == capped["fmsy_upper"]
    assert capped["fmsy"] < capped["fmsy_uncapped"] == pytest.approx(free["fmsy"], rel=0.1)
    assert "capped by risk" in result.findings[0]


def test_a_blim_out_of_reach_allows_no_fishing_and_cannot_be_adopted():
    result = run(blim=1e9)
    assert result.points("whole_series")["fmsy"] == 0
    assert "Check its unit" in " ".join(result.doubts)
    assert "over half of the unfished SSB" in " ".join(result.doubts)
    with pytest.raises(InputError, match="cannot be adopted"):
        result.adopted_by(example(), "whole_series", System.ICES)


@pytest.mark.parametrize(("recent_f", "is_bpa"), [(0.02, False), (1.5, True)])
def test_the_trigger_rises_above_bpa_only_after_five_years_at_fmsy(recent_f, is_bpa):
    f = example().at_age.f.copy()
    f[-5:] *= recent_f / f[-5:].max()
    found = points(with_matrices(example(), f=f), blim=5000)
    assert (found["btrigger"] == found["bpa"]) == is_bpa
    assert found["bpa"] <= found["btrigger"] < found["bmsy"]


def test_dynamic_b0_is_the_recruits_thinned_by_m_alone():
    at_age = example().at_age
    short = at_age.replace(plus_group=False)
    survived = np.exp(at_age.m[-1] - at_age.m[-1].cumsum())
    ssb = at_age.numbers[::-1, 0][:10] * survived * at_age.stock_weight[-1] * at_age.maturity[-1]
    assert dynamic_b0(short)[-1] == pytest.approx(ssb.sum())
    assert np.isnan(dynamic_b0(short)[:9]).all()


def test_an_adopted_set_ends_the_projections_stand_ins():
    stock = example().replace(reference_points={})
    result = run(stock, fbar_ages="3-5")
    adopted = result.adopted_by(stock, "whole_series", System.ICES)
    basis = prepare(adopted, ProjectionSettings())
    assert not any(point.stand_in for point in vars(basis.references).values())
    assert basis.references.f_limit.value == result.points("whole_series")["fmsy"]
    assert basis.fishery.ages == (3, 5)
    assert adopted.reference_points["fmsy_lower"] < adopted.reference_points["fmsy"]
    assert result.is_of(adopted)
    with pytest.raises(InputError, match="changed since this run"):
        result.adopted_by(stock.trimmed(1990, 2025), "whole_series", System.ICES)


def test_a_series_too_short_for_a_curve_still_has_points_per_recruit():
    result = run(example().trimmed(2022, 2025))
    found = result.points("whole_series")
    assert np.isnan(found["fmsy"])
    assert found["f40%"] == points()["f40%"]
    assert "too few years" in result.findings[1]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"curves": "ricker", "breakpoint": 5}, "breakpoint.*leave out the hockey stick"),
        ({"blim": 5, "stock_type": 2}, "Blim or a stock type"),
        ({"blim": 5, "btrigger": 4}, "Btrigger, 4, is below Blim, 5"),
        ({"curves": "shepherd"}, "Curves: choose from .*'shepherd'"),
        ({"regime_start": 2000}, "regime start.*leave out the regime"),
        ({"regime_start": 2023, "assumptions": "current_regime"}, "2023.*at least 7 years"),
        ({"biology_years": "1950-1960"}, "biology years 1950-1960 are outside"),
        ({"fbar_ages": "9-14"}, "mean of ages 9-14"),
        ({"fphi": 1}, "Fphi"),
    ],
)
def test_impossible_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        run(**settings)
