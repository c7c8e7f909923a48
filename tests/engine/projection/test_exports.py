import io

import numpy as np
import pandas as pd
import pytest

from engine.agepro.run import run_case
from engine.errors import InputError
from engine.forecasters.registry import METHODS
from engine.model_curve import ModelCurve
from engine.projection.exports import Format, export
from engine.projection.exports.stock_synthesis import FITTED_CURVE_ERROR
from engine.projection.settings import ProjectionSettings
from tests.age_structured import exact, example, projector, recruiting_at
from tests.agepro_files import case
from workspace.readers import read_paths


def exported(stock, to, curve=None, method="ar1", **settings):
    settings = ProjectionSettings(**{"draws": 200, **settings})
    return export(stock, METHODS[method], settings, to, curve or ModelCurve())


def pasted(block, first_age, years):
    models = len(block.split("\n")[2].split())
    return case(
        GENERAL=f"2026 {2025 + years} {first_age} {first_age + 2} 10000 1 {models} 0 7",
        RECRUIT=block.removeprefix("[RECRUIT]"),
        HARVEST=f"{'0 ' * years}\n{'0.3 ' * years}",
    )


@pytest.mark.parametrize(("age", "years"), [(0, 4), (1, 4), (3, 4), (1, 30)])
def test_agepro_recruits_the_projections_fish_in_each_year(age, years):
    stock = recruiting_at(age)
    plan = {"years": years, "harvest": "f:0.9", "uncertainty": "history"}
    run = pasted(exported(stock, Format.AGEPRO, method="beverton_holt", **plan).text, age, years)
    assert len(run.models) == min(years, 21)
    by_year_class = run_case(run).projection.paths["recruitment"].mean(axis=1)
    # AGEPRO lists recruits under the year before they enter, but those of age 0 under their own.
    entering = by_year_class[1:] if age == 0 else by_year_class[:-1]
    ours = projector(stock, "beverton_holt", **plan).project().paths["recruitment"].mean(axis=1)
    assert run.recruit_factor == 1000
    assert entering[:18] == pytest.approx(ours[1:19], rel=1e-5)
    assert entering == pytest.approx(ours[1:], rel=0.02)


@pytest.mark.parametrize(("listed_per_thousand", "fish"), [(1, 1000), (0.001, 1e6), (1000, 1)])
def test_an_unknown_unit_is_worked_out_from_the_weights_and_said(listed_per_thousand, fish):
    recruitment = example().recruitment * listed_per_thousand
    made = exported(example().replace(recruitment_unit="", recruitment=recruitment), Format.AGEPRO)
    assert pasted(made.text, 1, 10).recruit_factor == pytest.approx(fish)
    assert "not stated" in made.text
    assert "in kg and SSB is in tonnes" in made.notes[-1]


def test_stock_synthesis_is_told_its_settings_and_warned_of_extreme_deviations():
    usual = exported(example(), Format.STOCK_SYNTHESIS)
    assert "phase negative" in usual.text
    assert "phase negative" in usual.notes[-1]
    assert "extreme" not in usual.text
    logged = ModelCurve(r0=np.log(9e4), ssb0=2e5, steepness=0.7)
    assert "are extreme" in exported(example(), Format.STOCK_SYNTHESIS, logged).notes[0]


def test_a_fitted_curve_is_as_far_from_a_models_own_as_the_export_says(data):
    def deviations(stock):
        made = exported(stock, Format.STOCK_SYNTHESIS, method="mean", years=3, uncertainty="none")
        return np.loadtxt(io.StringIO(made.text))[:, 1]

    reports = sorted((data / "formats" / "stock_synthesis").glob("*/Report.sso*"))
    stocks = [read_paths([path]).stocks[0] for path in reports]
    gaps = [deviations(each.replace(model_curve=None)) - deviations(each) for each in stocks]
    assert np.expm1(np.abs(gaps).max()) == pytest.approx(FITTED_CURVE_ERROR, abs=0.05)


@pytest.mark.parametrize("stock", [example(), example().replace(at_age=None)])
def test_the_flr_matrix_holds_the_draws(stock):
    made = export(stock, METHODS["ar1"], ProjectionSettings(draws=200), Format.FLR, ModelCurve())
    matrix = pd.read_csv(io.StringIO(made.text), index_col="year")
    assert matrix.index.tolist() == list(range(2026, 2036))
    draws = projector(method="ar1").project().paths["recruitment"]
    assert matrix.to_numpy() == pytest.approx(draws, rel=1e-6)


def test_stock_synthesis_deviations_are_about_the_models_own_curve():
    half = exact(lambda ssb: 0.5 * 4 * 0.7 * 9e4 * ssb / (2e5 * 0.3 + ssb * 2.5))
    arguments = example(), half, ProjectionSettings(draws=20), Format.STOCK_SYNTHESIS
    made = export(*arguments, ModelCurve(r0=9e4, ssb0=2e5, steepness=0.7))
    years, deviations = np.loadtxt(io.StringIO(made.text)).T
    assert years[0] == 2025
    assert deviations == pytest.approx(np.log(0.5), abs=1e-6)
    assert "fitted here" in export(*arguments, ModelCurve()).notes[0]
    with pytest.raises(InputError, match="all of R0"):
        ModelCurve(r0=1)
