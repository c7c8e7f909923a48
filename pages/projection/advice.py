"""The views that vary the fishing: risk over F, catch options, rebuilding and P*."""

from typing import Any

from components.blocks import figure_card, notice
from components.controls import toolbar
from components.figures import projection as figures
from components.listings import projection as listings
from components.projection_controls import ProjectionControls
from components.tables import csv_link
from engine.forecasters.registry import METHODS
from engine.numbers import between
from engine.projection import advice
from engine.projection.settings import ProjectionDesign
from pages.page import Content
from pages.projection.request import ProjectionRequest

_DEFAULTS = ProjectionDesign()


def _years(request: ProjectionRequest, *names: str) -> list[Any]:
    make = ProjectionControls(request.view.query)
    return make.points({name: getattr(request.basis, name) for name in names})


def profile(request: ProjectionRequest) -> Content:
    basis, make, name = request.basis, request.view.controls, request.basis.stock.name
    threshold, solved = advice.threshold_of(basis), advice.f_at_risk_table(request.working)
    curves = advice.profile_table(request.working, reach=1.3 * solved["f"].fillna(0).max())
    body = [
        toolbar(
            make.field(_DEFAULTS, "threshold"),
            make.field(_DEFAULTS, "risk"),
            *_years(request, "advice_year", "target_year"),
        ),
        figure_card(
            "Probability profile",
            figures.profile_figure(basis, curves, threshold),
            "Left: the dotted line is the accepted risk. Right: medians with 90% intervals.",
            name,
            actions=[csv_link(curves, name, "profile")],
        ),
        listings.solved_listing("F for the accepted risk", basis, solved, "Risk achieved").card(
            name
        ),
    ]
    return Content(name, *listings.solved_finding(basis, solved, listings.risk_aim(basis)), body)


def options(request: ProjectionRequest) -> Content:
    basis, name = request.basis, request.basis.stock.name
    table = advice.catch_options_table(request.working)
    labels = {each.method.key: each.method.label for each in request.working}
    first = next(iter(labels))
    chosen = request.view.query.choice("of", labels, first)
    planned = table[table["option"] == advice.PLAN]
    unit, year = f" {basis.stock.ssb_unit}".rstrip(), basis.advice_year
    body = [
        toolbar(
            request.view.controls.select("of", "Method in the table", labels, first),
            *_years(request, "advice_year"),
            *ProjectionControls(request.view.query).points(
                {"f_limit": basis.references.f_limit.value}
            ),
        ),
        figure_card("Options by method", figures.options_figure(basis, table), "Medians.", name),
        listings.options_listing(basis, table, METHODS[chosen]).card(name),
    ]
    catch = between(planned["catch"].tolist())
    finding = f"The harvest plan gives a median catch of {catch}{unit} in {year}."
    detail = (
        f"It leaves a median SSB of {between(planned['ssb_next'].tolist())}{unit} in {year + 1}."
    )
    return Content(
        name, finding, detail + (" Ranges are across the methods." if len(labels) > 1 else ""), body
    )


def targets(request: ProjectionRequest) -> Content:
    basis, make = request.basis, ProjectionControls(request.view.query)
    settings, points, name = basis.settings, basis.references, basis.stock.name
    rebuilding = advice.rebuilding_table(request.working)
    exact = settings.start_numbers is None and not any(settings.start_cv)
    advisory = "Under More settings, give a starting CV or a bootstrap, or the buffer is too small."
    body = [
        toolbar(
            *make.points({"rebuild_target": points.rebuild_target.value}),
            make.field(_DEFAULTS, "rebuild_probability"),
            *_years(request, "advice_year", "target_year"),
            *make.points({"f_limit": points.f_limit.value}),
            make.written("p_star", "0.1, 0.2, 0.3, 0.4, 0.5"),
        ),
        listings.solved_listing("Rebuilding F", basis, rebuilding, "Probability achieved").card(
            name
        ),
        notice("warning", "P* needs uncertain starting numbers", [advisory] if exact else []),
        listings.p_star_listing(basis, advice.p_star_table(request.working)).card(name),
    ]
    aim = listings.rebuilding_aim(basis)
    return Content(name, *listings.solved_finding(basis, rebuilding, aim), body)
