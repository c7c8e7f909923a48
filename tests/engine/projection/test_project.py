import numpy as np
import pytest

from engine.errors import InputError
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.registry import METHODS
from engine.projection.findings import unmet_catches
from engine.projection.settings import ProjectionSettings
from engine.projection.tables import history_table, projection_table
from tests.age_structured import (
    assessed_stocks,
    exact,
    example,
    projector,
    recruiting_at,
    with_matrices,
)

PROPORTIONAL = exact(lambda ssb: 0.7 * ssb)


def paths(*arguments, **settings):
    result = projector(*arguments, **settings).project()
    assert result.status == "ok"
    return result.paths


def blanked(matrix, *where):
    changed = matrix.copy()
    changed[where] = np.nan
    return changed


def only_rows(stock, rows):
    cut = {name: value[rows] for name, value in stock.at_age if np.ndim(value) == 2}
    return stock.replace(at_age=stock.at_age.replace(years=stock.at_age.years[rows], **cut))


@pytest.mark.parametrize("key", METHODS)
def test_every_method_drives_a_projection_even_into_collapse(key):
    result = projector(method=key, harvest="catch:1e7", draws=50).project()
    assert result.status == "ok" or "needs" in result.status
    assert result.status != "ok" or all((each >= 0).all() for each in result.paths.values())


@pytest.mark.parametrize("age", [0, 1, 3])
def test_recruits_come_from_the_ssb_of_their_spawning_year(age):
    stock = recruiting_at(age, before_spawning=0.4)
    result = paths(stock, PROPORTIONAL, process_sd=0.2)
    ssb = np.vstack([np.repeat(stock.ssb[:, None], 200, axis=1), result["ssb"]])
    assert result["recruitment"] == pytest.approx(0.7 * ssb[55 - age : 65 - age])


def test_a_series_by_year_class_or_in_other_units_gives_the_same_stock():
    stock = recruiting_at(3)
    by_class = np.append(stock.recruitment[3:], [np.nan] * 3)
    restated = stock.replace(recruitment=by_class / 1000, by_year_class=True, ssb=stock.ssb / 1000)
    plain, other = paths(stock, PROPORTIONAL), paths(restated, PROPORTIONAL)
    for quantity in ("recruitment", "ssb", "catch"):
        assert 1000 * other[quantity] == pytest.approx(plain[quantity])


def test_recruits_counted_before_the_first_age_lose_their_mortality_on_the_way():
    stock = example()
    age_zero = np.append(stock.recruitment[1:], np.nan) * np.e
    younger = stock.replace(recruitment=age_zero, recruitment_age=0)
    result = paths(younger, exact(lambda ssb: 0.7 * np.e * ssb))
    assert result["ssb"] == pytest.approx(paths(stock, PROPORTIONAL)["ssb"])


def test_a_stated_age_is_only_a_lag_where_the_series_is_the_first_age():
    autumn_spawner = recruiting_at(0).replace(recruitment_age=1)
    assert paths(autumn_spawner, PROPORTIONAL)["ssb"] == pytest.approx(
        paths(example(), PROPORTIONAL)["ssb"]
    )


def test_series_that_are_not_of_the_matrices_are_refused():
    with pytest.raises(InputError, match="recruitment does not follow"):
        projector(example().replace(recruitment=example(4).recruitment))
    with pytest.raises(InputError, match="SSB is 10 times"):
        projector(example().replace(ssb=10 * example().ssb))
    with pytest.raises(InputError, match="no at-age data"):
        projector(example().replace(at_age=None))


def test_too_little_ssb_for_the_lag_names_the_years():
    stock = recruiting_at(3)
    stock = stock.replace(ssb=blanked(stock.ssb, slice(-3, -1)))
    assert "missing for 2023-2024" in projector(stock, "beverton_holt").project().status
    assert projector(stock, "mean").project().status == "ok"


def test_the_draws_are_those_of_the_forecast():
    plain = forecast(example(), METHODS["ar1"], ForecastSettings(draws=200))
    assert paths(method="ar1")["recruitment"] == pytest.approx(plain.draws)


def test_a_last_year_without_f_is_the_first_projected():
    stock = with_matrices(example(), f=blanked(example().at_age.f, -1))
    result = projector(stock, harvest="f:0.1").project()
    assert result.years[0] == 2025
    assert result.paths["ssb"][0] == pytest.approx(stock.ssb[-1])
    assert result.paths["recruitment"][0] == pytest.approx(stock.recruitment[-1])
    assert (result.paths["f"] == 0.1).all()


@pytest.mark.parametrize("last_f", ["known", "missing"])
def test_assumed_recruitment_plays_no_part(last_f):
    stock = example().replace(assumed_years=(2024, 2025))
    f = stock.at_age.f if last_f == "known" else blanked(stock.at_age.f, -1)
    numbers = stock.at_age.numbers.copy()
    numbers[[-2, -1, -1], [0, 0, 1]] *= 50
    absurd = stock.replace(
        recruitment=numbers[:, 0], at_age=stock.at_age.replace(numbers=numbers, f=f)
    )
    sane = stock.replace(at_age=stock.at_age.replace(f=f))
    # The 2025 spawners differ, but only the series is matched to the matrices, by its median.
    assert paths(absurd)["ssb"] == pytest.approx(paths(sane)["ssb"])
    assert paths(sane)["ssb"][0].std() > 0


def test_year_classes_left_out_of_the_fit_stay_in_the_stock():
    trimmed = paths(example().trimmed(1971, 2015))
    assert trimmed["ssb"][0] == pytest.approx(paths()["ssb"][0])


def test_one_year_of_ages_is_enough():
    assert paths(only_rows(example(), [-1]), PROPORTIONAL)["ssb"] == pytest.approx(
        paths(example(), PROPORTIONAL)["ssb"]
    )


def test_estimated_recruits_after_the_matrices_end_are_used():
    result = paths(only_rows(example(), slice(None, -2)))
    assert result["recruitment"][:2, 0] == pytest.approx(example().recruitment[-2:])
    assert result["ssb"][:2, 0] == pytest.approx(example().ssb[-2:])


def test_methods_share_all_randomness_but_recruitment():
    noisy = {"start_cv": 0.3, "process_sd": 0.1}
    one, other = paths(method="mean", **noisy), paths(method="pelt", **noisy)
    assert one["ssb"][0].std() > 0
    assert (one["ssb"][0] == other["ssb"][0]).all()
    assert (one["ssb"][3] != other["ssb"][3]).all()


def test_each_path_starts_from_one_bootstrap_replicate():
    at_age = example().at_age
    alive = at_age.numbers[-1] * np.exp(-at_age.f[-1] - at_age.m[-1])
    start = np.array([1, *alive[:-2], alive[-2:].sum()])
    ratio = paths(start_numbers=[0.5 * start, 1.5 * start])["ssb"][0] / paths()["ssb"][0]
    assert np.sort(ratio) == pytest.approx(np.repeat([0.5, 1.5], 100))
    with pytest.raises(InputError, match="1,000 times"):
        paths(start_numbers=[1000 * start])


def test_a_plus_group_that_the_matrices_contradict_is_pointed_out():
    assert projector().basis.notes == ()
    (note,) = projector(with_matrices(example(), plus_group=False)).basis.notes
    assert note.endswith("Is the last age a plus group?")


def test_a_year_without_fishing_is_an_ordinary_year():
    result = paths(harvest="f:0.8,0.6,0,0.2", years=4)
    assert result["f"][:, 0].tolist() == [0.8, 0.6, 0, 0.2]
    assert (result["catch"][2] == 0).all()
    assert (result["catch"][3] > 0).all()


def test_a_closed_fishery_keeps_its_last_selectivity():
    f = example().at_age.f.copy()
    f[-5:] = 0
    closed = with_matrices(example(), f=f)
    assert (paths(closed)["catch"] == 0).all()
    assert (paths(closed, harvest="f:0.2")["catch"] > 0).all()


def test_recent_f_is_the_mean_of_the_chosen_years_and_ages():
    result = paths(harvest="multiplier:2", selectivity_years="1995-2005", fbar_ages="2-3")
    assert result["f"] == pytest.approx(2 * example().at_age.f[24:35, 1:3].mean())


def test_a_catch_that_cannot_be_taken_is_flagged():
    table = projection_table([projector(harvest="catch:5000,1e7", years=2).project()])
    possible, impossible = table[table["quantity"] == "catch"].itertuples()
    assert (possible.q50, possible.asked, possible.unmet) == (pytest.approx(5000, 1e-9), 5000, 0)
    assert impossible.q95 < impossible.asked
    assert unmet_catches(table) == [
        "With Long-term mean, the catch asked for could not be taken in 2027, on up to 100% of the "
        "paths."
    ]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"harvest": "catch:25,000"}, "commas part the years"),
        ({"harvest": "f:-1"}, "not a step"),
        ({"harvest": "0.3"}, "not a step"),
        ({"harvest": "f:nan"}, "not a step"),
        ({"harvest": "f:1,2,3", "years": 2}, "3 steps for 2 years"),
        ({"harvest": "f:300"}, "above the highest F"),
        ({"harvest": "rule:0.2", "bclosed": 1e9}, "below Btrigger"),
        ({"biology_years": "1950-1960"}, "outside the data"),
        ({"fbar_ages": "4-40"}, "ages 4-40"),
        ({"start_cv": "0.1,0.2"}, "2 starting CVs for 10 ages"),
        ({"target_year": 2099}, "outside the projection, 2026-2035"),
        ({"blim": "inf"}, "Blim"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        paths(**settings)


def test_settings_survive_json():
    settings = ProjectionSettings(
        harvest="Catch: 500, 600, F=0.2", start_cv="0.2", fbar_ages=(2, 4)
    )
    assert settings.harvest == "catch:500,catch:600,f:0.2"
    assert ProjectionSettings.model_validate_json(settings.model_dump_json()) == settings


def test_every_assessed_stock_continues_from_its_history(data):
    for stock in assessed_stocks(data).values():
        fitted = projector(stock, draws=20)
        past = history_table(fitted.basis).groupby("quantity")["value"].last()
        first = {name: np.median(each[0]) for name, each in fitted.project().paths.items()}
        assert fitted.basis.linkage.notes == ()
        assert 0.4 < first["ssb"] / past["ssb"] < 2.5, stock.name
