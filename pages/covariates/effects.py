"""The ensemble on the Covariates page: partial effects, weights over time, and the best models."""

from typing import Any

from components.blocks import card, figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures.covariates import MAX_PANELS, effects_figure, weights_figure
from components.tables import Column, csv_link, table, table_card
from engine.covariates.cautions import HINDSIGHT
from engine.covariates.findings import sentence
from engine.errors import FitError
from engine.forecasters.environment import GAM_ENSEMBLE
from engine.forecasters.settings import MethodSettings
from engine.gam import effects
from engine.history import History
from engine.numbers import amount, fixed, percent
from pages.page import Content, View
from workspace.analyses import covariates
from workspace.analyses.covariates import EnsembleResult

MAX_MODELS_SHOWN = 10
_VARIABLES = [
    Column("variable", "Variable"),
    Column("group", "Group"),
    Column("weight", "Weight", percent),
    Column("prior_weight", "Share of models", percent),
    Column("slope", "Slope", amount),
    Column("slope_low", "2.5%", amount),
    Column("slope_high", "97.5%", amount),
]
_MODELS = [
    Column("model", "Model"),
    Column("edf", "Effective df", fixed),
    Column("sigma", "σ", fixed),
    Column("delta_aicc", "ΔAICc", fixed),
    Column("weight", "Weight", percent),
]


def controls(view: View) -> Any:
    return toolbar(*(view.controls.field(MethodSettings(), name) for name in GAM_ENSEMBLE.settings))


def content(view: View) -> Content:
    stock = view.stored.stock
    settings = GAM_ENSEMBLE.own_settings(MethodSettings(**view.query.fields(MethodSettings)))
    names = [each.name for each in stock.covariates] + ["log "]
    try:
        GAM_ENSEMBLE.check(History.of(stock))
        result = covariates.run(stock, settings).ensemble()
    except FitError as error:
        back = next_step("", "Change the covariates", view.link("/covariates"))
        reason = sentence(f"{error}.", names)
        return Content(stock.name, "The ensemble cannot be fitted.", reason, [back])
    body = [
        notice(
            "warning",
            "What the ensemble does without",
            [sentence(each, names) for each in result.cautions],
        ),
    ]
    if len(result.tables["variables"]):
        body += _variables(result)
    models = result.tables["models"]
    best = table(models.head(MAX_MODELS_SHOWN), _MODELS, "Best models", tall=True)
    link = csv_link(models, stock.name, "models")
    onward = view.link("/value", new="true", **settings.model_dump(exclude_defaults=True))
    body += [
        card("Best models", best, note("s() is a smooth term. The CSV has all."), actions=[link]),
        next_step("Would it have forecast well?", "Test its skill and value", onward),
    ]
    return Content(stock.name, *result.findings, body)


def _variables(result: EnsembleResult) -> list[Any]:
    variables, curves, weights = (result.tables[key] for key in ("variables", "effects", "weights"))
    name, shown = result.stock.name, variables.head(MAX_PANELS)
    cut = f" The {MAX_PANELS} weightiest are shown." if len(variables) > MAX_PANELS else ""
    return [
        figure_card(
            "Partial effects",
            effects_figure(shown, curves, effects.partial_residuals(result.fit)),
            "Each line is the mean effect over the models that have the variable, with its 95% "
            f"band. Dots are the years, less what the other terms explain.{cut}",
            name,
            actions=[csv_link(curves, name, "partial effects")],
        ),
        figure_card(
            "Weight over time",
            weights_figure(shown, weights),
            "The summed AICc weight of the models that have the variable, found afresh from what "
            "was known at each issue date. Dotted: its share of today's models, which is what it "
            f"would get if the data said nothing.{cut}",
            name,
            actions=[csv_link(weights, name, "weights")],
        ),
        table_card(
            "Variables",
            variables,
            _VARIABLES,
            f"A slope is the change in log recruitment for one unit. {HINDSIGHT}",
            name,
        ),
    ]
