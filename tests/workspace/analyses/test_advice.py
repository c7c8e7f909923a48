"""Catch options on the simulated stock: each target is met, and each mistake is named."""

import numpy as np
import pytest

from engine.advice.remembered import remembering, settings_for
from engine.advice.settings import AdviceSettings
from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from engine.projection.settings import ProjectionSettings
from tests.age_structured import example, recruiting_at, without_density_dependence
from workspace import library
from workspace.analyses import advice, projection

approx = pytest.approx


def advised(stock=None, methods=("mean",), **settings):
    return advice.run(stock or example(), AdviceSettings(**{"draws": 100, **settings}), methods)


def rows(stock=None, methods=("mean",), **settings):
    return advised(stock, methods, **settings).tables["options"]


def test_each_kind_of_option_meets_its_target():
    asked = "f:0.2,multiplier:0.5,catch:5000,tac_change:-15,advice_change:25,catch_change:0"
    given = {"intermediate": "catch:6000", "tac": 7000, "last_advice": 4000, "status_quo": 0.3}
    table = rows(options=f"{asked},ssb_change:-5", **given)
    assert table["option"].tolist() == [*asked.split(","), "ssb_change:-5"]
    assert table["f"][:2].tolist() == approx([0.2, 0.15])
    assert table["catch"][2:6].tolist() == approx([5000, 5950, 5000, 6000])
    assert (table["tac_change"][3], table["advice_change"][4]) == approx((-15, 25))
    assert table["ssb_change"][6] == approx(-5)
    again = rows(options=f"ssb_next:{table['ssb_next'][0]}", **given)
    assert again["f"][0] == approx(0.2)


@pytest.mark.parametrize("age", [0, 1])
def test_where_fishing_precedes_spawning_the_rule_uses_the_ssb_that_it_leaves(age):
    stock = recruiting_at(age, before_spawning=0.5)
    (row,) = rows(stock, ["ricker_ar"], options="rule:0.4", btrigger=1e6).itertuples()
    assert row.f == approx(0.4 * row.ssb / 1e6)
    assert rows(stock, ["ricker_ar"], options=f"ssb:{row.ssb}")["f"][0] == approx(row.f)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("status_quo", [0.3, 0.3, 0]), ("repeat_f", [0.1, 0.3, 0]), (0.25, [0.25] * 3)],
)
def test_the_f_after_the_advice_year_is_a_setting(rule, expected):
    stock = recruiting_at(1, before_spawning=0.5)
    table = rows(stock, options="f:0.1,catch:100,f:0", status_quo=0.3, next_f=rule)
    assert table["f_next"].tolist() == approx(expected)


def test_the_msy_approach_leaves_no_less_than_blim():
    plain = rows(options="f:0.4,f:0")["ssb_next"]
    limit = plain.mean()
    table = rows(options="msy,rule:fmsy", fmsy=0.4, blim=limit, bpa=limit, btrigger=limit)
    assert table["ssb_next"][1] < limit == approx(table["ssb_next"][0])
    assert "below Blim" in table["note"][0]


@pytest.mark.parametrize(
    ("option", "reason"),
    [
        ("ssb_next:1e9", "even with no fishing in 2027"),
        ("ssb_next:1", "even with the highest F"),
        ("catch:1e9", "1,000,000,000 cannot be taken"),
        ("ssb:100", "spawn before any are caught"),
    ],
)
def test_an_unreachable_target_gives_zero_catch_and_says_why(option, reason):
    result = advised(recruiting_at(1), options=option)
    (row,) = result.tables["options"].itertuples()
    assert (row.catch, row.f) == (0, 0)
    assert reason in row.note and reason in result.unreached[0]
    assert "zero catch" in result.findings[0]


def test_the_intermediate_year_follows_each_convention():
    def assumed(**settings):
        table = advised(options="f:0.2", **settings).tables["assumptions"]
        return table.drop_duplicates("quantity").set_index("quantity")["value"]

    ages = example().at_age
    first, last = ages.fbar_ages
    fbar = ages.f[:, (ages.ages >= first) & (ages.ages <= last)].mean(axis=1)
    usual = assumed()
    assert usual["f"] == approx(fbar[-3:].mean())
    assert assumed(status_quo="last")["f"] == approx(fbar[-1])
    assert assumed(intermediate="uptake:0.5", tac=4000)["catch"] == approx(2000)
    for share in (0.5, 2):
        capped = assumed(intermediate="status_quo_or_tac", tac=share * usual["catch"])
        assert capped["catch"] == approx(min(share, 1) * usual["catch"])
    years = [rows(options="f:0.2", intermediate=each)["year"][0] for each in ("none", "f:0,f:1")]
    assert years == [2026, 2028]


def test_central_columns_ignore_doubt_and_risks_do_not():
    asked = {"options": "f:0.3", "draws": 400}
    limit = 0.85 * rows(**asked)["ssb_next"][0]
    sure, unsure = (
        rows(uncertainty=u, blim=limit, bpa=limit, **asked) for u in ("none", "history")
    )
    assert sure["catch"][0] == unsure["catch"][0]
    assert sure["p_below_blim"][0] + 0.1 < unsure["p_below_blim"][0]


def test_a_rows_risk_is_that_of_projecting_its_catch():
    limit = 0.9 * rows(options="f:0.3")["ssb_next"][0]
    shared = {"blim": limit, "bpa": limit, "draws": 300}
    (row,) = rows(options="f:0.3", intermediate="catch:6000", **shared).itertuples()
    plan = ProjectionSettings(harvest=f"catch:6000,catch:{row.catch},f:0", years=3, **shared)
    risks = projection.run(example(), plan, ["mean"]).tables["risk"]
    assert 0 < row.p_below_blim == risks["probability"].iloc[2]


def test_medians_are_those_of_the_projection():
    (row,) = rows(options="f:0.3", intermediate="f:0.3", centre="median").itertuples()
    plan = ProjectionSettings(harvest="f:0.3", years=3, draws=100)
    (paths,) = (each.planned for each in projection.run(example(), plan, ["mean"]).projectors)
    assert row.catch == approx(np.median(paths.during("catch", 2027)))
    assert row.ssb_next == approx(np.median(paths.during("ssb", 2028)))


def test_the_assumed_share_is_what_typed_recruitment_adds():
    def with_recruits(value):
        own = MethodSettings(recruitment_values=value, replace_last=2)
        return rows(methods=["fixed"], options="f:0.3", method_settings=own).iloc[0]

    level = example().recruitment.mean()
    once, twice = with_recruits(level), with_recruits(2 * level)
    assert twice["catch"] / once["catch"] - 1 == approx(once["catch_assumed"])
    assert twice["ssb_next"] / once["ssb_next"] - 1 == approx(once["ssb_next_assumed"])


def test_weights_given_for_future_years_are_used_unless_declined():
    ages = example().at_age
    longer = {
        name: np.vstack([matrix, np.full((2, matrix.shape[1]), np.nan)])
        for name, matrix in ages
        if getattr(matrix, "ndim", 0) == 2
    }
    longer["catch_weight"][-1] = 2 * ages.catch_weight[-3:].mean(axis=0)
    stock = example().replace(at_age=ages.replace(years=np.arange(1971, 2028), **longer))
    usual = rows(options="f:0.3")["catch"][0]
    assert rows(stock, options="f:0.3")["catch"][0] == approx(2 * usual)
    assert rows(stock, options="f:0.3", future_inputs=False)["catch"][0] == approx(usual)


def test_a_discard_rate_tops_up_an_assessment_of_landings():
    (plain,), (topped,) = (rows(options="f:0.3", discard_rate=d).itertuples() for d in (None, 0.2))
    assert (plain.landings, plain.discards) == (plain.catch, 0)
    assert (topped.landings, topped.catch) == approx((plain.catch, plain.catch / 0.8))


def test_standard_rows_need_stated_points():
    bare = example().replace(reference_points={})
    assert not rows(bare)["option"].str.contains("msy|blim|bpa|tac").any()
    full = rows(bare, fmsy=0.3, blim=2e4, bpa=3e4, tac=5000)["option"].tolist()
    assert full[0] == "msy" and {"ssb_next:blim", "tac_change:15"} < set(full)


def test_a_flagged_method_sets_no_headline():
    result = advised(without_density_dependence(), ["beverton_holt", "mean"], options="f:0.2")
    assert result.leading.method.key == "mean"
    assert "1 flagged method" in result.findings[3]
    assert "should not be used" in result.led_by("beverton_holt").findings[0]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"options": "catch:12,000"}, "'000' is not an option"),
        ({"options": "f:-1"}, "f takes a number that is not negative"),
        ({"options": "f:9"}, "above the highest F"),
        ({"options": "f:0.2,tac_change:15"}, "tac_change:15 needs the TAC"),
        ({"options": "f:fmsy_upper"}, "needs FMSY upper"),
        ({"intermediate": "tac"}, "tac needs the TAC"),
        ({"intermediate": "catch:15,817"}, "'817' is not understood"),
        ({"intermediate": "catch:1e9"}, "cannot be taken in 2026"),
        ({"intermediate": "f:0.2", "advice_year": 2026}, "2026 leaves 0 intermediate years"),
        ({"blim": 5e4, "bpa": 4e4}, "Blim, 50,000, is above Bpa, 40,000"),
        ({"discard_ages": "0-3"}, "cannot be the mean of ages 0-3"),
        ({"next_f": "same"}, "should be status_quo, repeat, repeat_f or an F"),
    ],
)
def test_settings_that_cannot_be_followed_are_named(settings, named):
    with pytest.raises(InputError, match=named):
        advised(**settings)


def test_a_stock_remembers_its_settings_and_drops_a_years_own_when_it_is_assessed_again():
    options = "f:0.2=Plan A%2C at 100%25,tac_change:15"
    given = AdviceSettings(
        options=options, tac=5000, intermediate="tac", status_quo="last", fpa=0.5
    )
    stock = remembering(example(), given)
    assert stock.reference_points["fpa"] == 0.5
    assert settings_for(stock, {}) == given.replace(fpa=None)
    assert rows(stock, **dict(settings_for(stock, {})))["label"][0] == "Plan A, at 100%"
    (added,) = library.add([stock])
    assert library.add([stock.replace(advice={})], replace=True)[0].outcome == "unchanged"
    library.add([example().replace(description="Next year's")], replace=True)
    carried = {"status_quo": "last", "options": options.rpartition(",")[0]}
    assert library.get(added.id).stock.advice == carried
