"""The views that vary the fishing: risk over F, catch options, rebuilding and P*."""

from typing import Any

import pandas as pd

from components.blocks import figure_card, next_step, notice
from components.controls import toolbar
from components.figures import projection as figures
from components.listings import projection as listings
from components.projection_controls import ProjectionControls
from components.tables import csv_link
from engine.forecasters.registry import METHODS
from engine.numbers import between
from engine.projection import constant_f
from engine.projection.basis import Basis
from engine.projection.findings import ALL_FLAGGED, left_out
from engine.projection.plausibility import flagged
from engine.projection.settings import ProjectionDesign
from pages.page import Content
from pages.projection.request import ProjectionRequest
from workspace.analyses.projection import ProjectionResult

_DEFAULTS = ProjectionDesign()


def _years(request: ProjectionRequest, basis: Basis, *names: str) -> list[Any]:
    make = ProjectionControls(request.view.query)
    return make.points({name: getattr(basis, name) for name in names})


def profile(request: ProjectionRequest, result: ProjectionResult) -> Content:
    basis, make, name = result.basis, request.view.controls, result.basis.stock.name
    solved, curves = result.tables["f_at_risk"], result.tables["profile"]
    body = [
        toolbar(
            make.field(_DEFAULTS, "threshold"),
            make.field(_DEFAULTS, "risk"),
            *_years(request, basis, "advice_year", "target_year"),
        ),
        figure_card(
            "Probability profile",
            figures.profile_figure(basis, pd.concat([curves, result.profile_beyond()])),
            "Left: the dotted line is the accepted risk. Right: medians with 90% intervals.",
            name,
            actions=[csv_link(curves, name, "profile")],
        ),
        listings.solved_listing("F for the accepted risk", basis, solved, "Risk achieved").card(
            name
        ),
    ]
    return Content(name, *listings.solved_finding(basis, solved, listings.risk_aim(basis)), body)


def options(request: ProjectionRequest, result: ProjectionResult) -> Content:
    basis, name = result.basis, result.basis.stock.name
    table = result.tables["catch_options"]
    labels = {each.method.key: each.method.label for each in result.projectors}
    first = next(iter(labels))
    chosen = request.view.query.choice("of", labels, first)
    planned = table[table["option"] == constant_f.PLAN]
    without, planned = left_out(flagged(planned).sum()), planned[~flagged(planned)]
    unit, year = f" {basis.stock.ssb_unit}".rstrip(), basis.advice_year
    body = [
        next_step(
            "The working group's table is on the Advice page.", "Open it", request.advice_link
        ),
        toolbar(
            request.view.controls.select("of", "Method in the table", labels, first),
            *_years(request, basis, "advice_year"),
            *ProjectionControls(request.view.query).points(
                {"f_limit": basis.references.f_limit.value}
            ),
        ),
        listings.options_listing(basis, table, METHODS[chosen]).card(name),
    ]
    if planned.empty:
        return Content(name, ALL_FLAGGED, "", body)
    catch = f"{between(planned['catch'].tolist())} {basis.stock.unit_of_catch}".rstrip()
    finding = f"The harvest plan gives a median catch of {catch} in {year}."
    detail = (
        f"It leaves a median SSB of {between(planned['ssb_next'].tolist())}{unit} in {year + 1}."
    )
    across = " Ranges are across the methods." if len(planned) > 1 else ""
    return Content(name, finding, detail + across + without, body)


def targets(request: ProjectionRequest, result: ProjectionResult) -> Content:
    basis, make = result.basis, ProjectionControls(request.view.query)
    points, name = basis.references, basis.stock.name
    rebuilding = result.tables["rebuilding"]
    advisory = "Choose some doubt about the stock above, or the buffer is too small."
    body = [
        toolbar(
            *make.points({"rebuild_target": points.rebuild_target.value}),
            make.field(_DEFAULTS, "rebuild_probability"),
            *_years(request, basis, "advice_year", "target_year"),
            *make.points({"f_limit": points.f_limit.value}),
            make.written("p_star", "0.1, 0.2, 0.3, 0.4, 0.5"),
        ),
        listings.solved_listing("Rebuilding F", basis, rebuilding, "Probability achieved").card(
            name
        ),
        notice(
            "warning",
            "P* needs uncertain starting numbers",
            [advisory] if basis.doubt.is_exact else [],
        ),
        listings.p_star_listing(basis, result.tables["p_star"]).card(name),
    ]
    aim = listings.rebuilding_aim(basis)
    return Content(name, *listings.solved_finding(basis, rebuilding, aim), body)
