"""The views that vary the fishing: risk over F, catch options, rebuilding and P*."""

from typing import Any

from components.blocks import figure_card, notice
from components.controls import toolbar
from components.figures import projection as figures
from components.listings import projection as listings
from components.projection_controls import ProjectionControls
from components.tables import csv_link
from engine.forecasters.registry import METHODS
from engine.projection import advice
from engine.projection.findings import between
from engine.projection.settings import Scenario
from pages.page import Content
from pages.projection.asked import Asked

_DEFAULTS = Scenario()


def _years(asked: Asked, *names: str) -> list[Any]:
    make = ProjectionControls(asked.view.query)
    return make.points({name: getattr(asked.basis, name) for name in names})


def profile(asked: Asked) -> Content:
    basis, make, name = asked.basis, asked.view.controls, asked.basis.stock.name
    threshold, solved = advice.threshold_of(basis), advice.f_at_risk_table(asked.working)
    curves = advice.profile_table(asked.working, reach=1.3 * solved["f"].fillna(0).max())
    body = [
        toolbar(
            make.field(_DEFAULTS, "threshold"),
            make.field(_DEFAULTS, "risk"),
            *_years(asked, "advice_year", "target_year"),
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


def options(asked: Asked) -> Content:
    basis, name = asked.basis, asked.basis.stock.name
    table = advice.catch_options_table(asked.working)
    labels = {each.method.key: each.method.label for each in asked.working}
    first = next(iter(labels))
    chosen = asked.view.query.choice("of", labels, first)
    planned = table[table["option"] == advice.PLAN]
    unit, year = f" {basis.stock.ssb_unit}".rstrip(), basis.advice_year
    body = [
        toolbar(
            asked.view.controls.select("of", "Method in the table", labels, first),
            *_years(asked, "advice_year"),
            *ProjectionControls(asked.view.query).points(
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
        name, finding, detail + " Ranges are across the methods." * (len(labels) > 1), body
    )


def targets(asked: Asked) -> Content:
    basis, make = asked.basis, ProjectionControls(asked.view.query)
    settings, points, name = basis.settings, basis.references, basis.stock.name
    rebuilding = advice.rebuilding_table(asked.working)
    exact = settings.start_numbers is None and not any(settings.start_cv)
    advisory = "Under More settings, give a starting CV or a bootstrap, or the buffer is too small."
    body = [
        toolbar(
            *make.points({"rebuild_target": points.rebuild_target.value}),
            make.field(_DEFAULTS, "rebuild_probability"),
            *_years(asked, "advice_year", "target_year"),
            *make.points({"f_limit": points.f_limit.value}),
            make.written("p_star", "0.1, 0.2, 0.3, 0.4, 0.5"),
        ),
        listings.solved_listing("Rebuilding F", basis, rebuilding, "Probability achieved").card(
            name
        ),
        notice("warning", "P* needs uncertain starting numbers", [advisory] * exact),
        listings.p_star_listing(basis, advice.p_star_table(asked.working)).card(name),
    ]
    aim = listings.rebuilding_aim(basis)
    return Content(name, *listings.solved_finding(basis, rebuilding, aim), body)
