"""The views of the harvest plan itself: fans and risk, and the run without noise."""

from typing import Any

import pandas as pd

from components.blocks import card, download_link, figure_card, note, notice
from components.figures import projection as figures
from components.figures.doubt import spread_figure
from components.listings.projection import labelled, risk_listing
from components.tables import Column, table, table_card
from engine.numbers import amount, between, level, percent, risk
from engine.projection import tables
from engine.projection.findings import ALL_FLAGGED, recruitment_matters
from engine.projection.plausibility import flagged
from pages.page import Content
from pages.projection.request import ProjectionRequest
from workspace.analyses.projection import ProjectionResult


def outlook(request: ProjectionRequest, result: ProjectionResult) -> Content:
    basis, name = result.basis, result.basis.stock.name
    count, results, risks = (
        len(result.projectors),
        result.tables["projection"],
        result.tables["risk"],
    )
    log = request.view.query.flag("log")
    banded = "each method's" if count <= figures.MAX_BANDS else "the first method's"
    body = [
        notice("error", "The catch cannot always be taken", result.unmet_catches),
        figure_card(
            "Projection",
            figures.outlook_figure(basis, results, tables.history_table(basis), log),
            f"Lines are medians, and bands {banded} 90% interval"
            f"{' and 50% interval' if count == 1 else ''}. The methods share every random "
            "number but those of recruitment.",
            name,
            actions=[request.view.controls.switch("log", "Log scale")],
        ),
        _spread_card(request, result),
        figure_card(
            "Risk by year",
            figures.risk_figure(basis, risks),
            f"The dotted line is the accepted risk of {level(basis.settings.risk)}.",
            name,
        ),
        risk_listing(basis, risks).card(name),
        _results_card(request, results),
    ]
    verdict, _, facts = result.findings[0].partition(": ")
    return Content(
        name, f"{verdict}." if facts else verdict, f"{facts[:1].upper()}{facts[1:]}", body
    )


def _spread_card(request: ProjectionRequest, result: ProjectionResult) -> Any:
    labels = {each.method.key: each.method.label for each in result.projectors}
    first = next(iter(labels))
    chosen = request.view.query.choice("of", labels, first)
    spread = result.only(chosen, ["spread"]).tables["spread"]
    chooser = request.view.controls.select("of", "Method", labels, first)
    return figure_card(
        "Where the doubt about SSB comes from",
        spread_figure(result.basis, spread),
        f"{recruitment_matters(spread)} Each bar is the width of the 90% interval with "
        f"{labels[chosen]}, split by each source's share of the variance.",
        result.basis.stock.name,
        actions=[
            chooser if len(labels) > 1 else None,
            download_link("CSV", request.link("/projection/spread.csv")),
        ],
    )


def _results_card(request: ProjectionRequest, results: pd.DataFrame) -> Any:
    controls = request.view.controls
    quantity = request.view.query.choice("quantity", figures.TITLES, "ssb")
    rows = labelled(results[results["quantity"] == quantity])
    spread = {
        "mean": "Mean",
        "q05": "5%",
        "q25": "25%",
        "q50": "Median",
        "q75": "75%",
        "q95": "95%",
    }
    shown = [Column("label", "Method"), Column("year", "Year")]
    shown += [Column(name, title, amount) for name, title in spread.items()]
    if rows["asked"].notna().any():
        shown += [Column("asked", "Asked", amount), Column("unmet", "Not taken", risk)]
    return card(
        "Projection table",
        table(rows, shown, "Projection table"),
        note("The table's CSV has all four quantities, and that of the paths every draw."),
        actions=[
            controls.segments("quantity", "Quantity", figures.TITLES, "ssb"),
            download_link("Table CSV", request.link("/projection/projection.csv")),
            download_link("Paths CSV", request.link("/projection/paths.csv")),
        ],
    )


def deterministic(request: ProjectionRequest, result: ProjectionResult) -> Content:
    basis, name = result.basis, result.basis.stock.name
    compared = result.tables["deterministic"]
    ssb = labelled(compared.query("quantity == 'ssb'"))
    ssb = ssb.assign(gap=ssb["median"] / ssb["deterministic"].where(ssb["deterministic"] > 0) - 1)
    last = ssb[ssb["year"] == basis.years[-1]]
    shown = [
        Column("label", "Method"),
        Column("median", "Median", amount),
        Column("deterministic", "Deterministic", amount),
        Column("gap", "Difference", lambda share: percent(share, signed=True)),
    ]
    caption = "Lines are medians of the paths. Circles are one path with no noise at all."
    body = [
        figure_card(
            "Median and deterministic",
            figures.deterministic_figure(basis, compared),
            caption,
            name,
            actions=[download_link("CSV", request.link("/projection/deterministic.csv"))],
        ),
        table_card(f"SSB in {basis.years[-1]}", last, shown, "", name),
    ]
    if flagged(last).all():
        return Content(name, ALL_FLAGGED, "", body)
    gaps = between(
        last.loc[~flagged(last), "gap"].fillna(0).tolist(), lambda share: percent(share, True)
    )
    detail = (
        "The deterministic path takes each year's geometric-mean recruitment. SSB adds up several "
        "skewed year classes, so its median is usually the higher, and where recruitment depends "
        "on SSB the gap feeds on itself."
    )
    finding = (
        f"Median SSB in {basis.years[-1]} differs from a deterministic projection's by {gaps}."
    )
    return Content(name, finding, detail, body)
