"""The section on what recruitment means for SSB, catch and risk."""

from dataclasses import replace

import pandas as pd

from components.figures import projection as figures
from components.listings import Listing
from components.listings import projection as listings
from components.listings.stock import units_of_biomass
from components.report.document import Block, BulletList, Figure, Section, Text, sentences
from components.report.stock import not_done
from components.tables import Column
from engine.doubt.reliability import REVISION_NOT_TRUTH, track_record
from engine.forecasters.registry import METHODS
from engine.numbers import amount, level, risk
from engine.projection import findings
from engine.projection.basis import Basis
from engine.projection.catalogue import points_used
from engine.projection.plan import HarvestKind, Step
from engine.projection.tables import history_table
from workspace.analyses.report import Part, ReportResult

YEAR_COLUMNS, YEAR_ROWS = 6, 30


def notes(analysis: ReportResult, kind: str) -> list[str]:
    """The projection's finding, failures, flags or assumptions."""
    table = analysis.tables["projection_notes"]
    return list(table.loc[table["kind"] == kind, "note"])


def harvest_in_words(basis: Basis) -> str:
    """The plan: "a catch of 25,000 tonnes in 2025, then F = 0.3 from 2026"."""
    *early, last = basis.settings.plan
    steps = [f"{_step(basis, s)} in {year}" for s, year in zip(early, basis.years, strict=False)]
    return ", then ".join([*steps, f"{_step(basis, last)} from {basis.years[len(early)]}"])


def _step(basis: Basis, step: Step) -> str:
    recent = f"recent F ({amount(basis.fishery.recent_f)})"
    return {
        HarvestKind.MULTIPLIER: recent if step.value == 1 else f"{step.value:g} × {recent}",
        HarvestKind.F: f"F = {step.value:g}",
        HarvestKind.CATCH: f"a catch of {step.value:,.12g} {basis.stock.unit_of_catch}".rstrip(),
        HarvestKind.RULE: f"a rule that lowers F from {step.value:g} when SSB is below "
        f"{amount(basis.references.btrigger.value)}",
    }[step.kind]


def projection(analysis: ReportResult) -> Section:
    """The harvest plan's outlook and risk, and then the advice under other fishing."""
    if Part.PROJECTION in analysis.omitted:
        return not_done(analysis, Part.PROJECTION)
    basis, tables = analysis.basis, analysis.tables
    results, risks = tables["projection"], tables["risk"]
    count, first = results["method"].nunique(), METHODS[results["method"].iloc[0]]
    banded = "each method's" if count <= figures.MAX_BANDS else f"{first.name_in_text}'s"
    chosen = analysis.choice.method
    used = METHODS[chosen] if chosen in set(results["method"]) else first
    plan = f"The stock is projected with {harvest_in_words(basis)}."
    stand_ins = findings.stand_ins(points_used(basis, list(tables)))
    blocks: list[Block] = [
        Text(
            sentences(
                plan, *notes(analysis, "finding"), basis.doubt.includes, *notes(analysis, "failure")
            )
        ),
        BulletList("Flagged, and left out of the findings", notes(analysis, "flag")),
        BulletList("What the projection assumes", [*notes(analysis, "assumption"), *stand_ins]),
        Figure(
            "Projection",
            figures.outlook_figure(basis, results, history_table(basis), False),
            f"Lines are medians, and bands {banded} 90% interval"
            f"{' and 50% interval' if count == 1 else ''}.",
        ),
        _outlook(basis, listings.labelled(results[results["method"] == used.key])),
        Figure(
            "Risk by year",
            figures.risk_figure(basis, risks),
            f"The dotted line is the accepted risk of {level(basis.settings.risk)}. "
            f"{basis.doubt.includes}",
        ),
        replace(listings.risk_listing(basis, risks, YEAR_COLUMNS), title="Risk of a low SSB"),
        *_solved(basis, tables["f_at_risk"], listings.risk_aim(basis), "F for the accepted risk"),
        Figure(
            "Probability profile",
            figures.profile_figure(
                basis, pd.concat([tables["profile"], tables.get("profile_beyond")])
            ),
            "Left: the dotted line is the accepted risk. Right: medians with 90% intervals.",
        ),
    ]
    if not analysis.advice:
        blocks.append(listings.options_listing(basis, tables["catch_options"], used))
    if "rebuilding" in tables:
        aim = listings.rebuilding_aim(basis)
        blocks += _solved(basis, tables["rebuilding"], aim, "Rebuilding F", "Probability achieved")
    if "p_star" in tables:
        blocks.append(listings.p_star_listing(basis, tables["p_star"]))
    trust = sentences(
        *track_record(), REVISION_NOT_TRUTH, "The manual's page of this name has more."
    )
    return Section(Part.PROJECTION.value, [*blocks, Text(trust, "How far to trust a risk.")])


def _solved(
    basis: Basis, table: pd.DataFrame, aim: str, title: str, achieved: str = "Risk achieved"
) -> list[Block]:
    finding = sentences(*listings.solved_finding(basis, table, aim))
    return [Text(finding), listings.solved_listing(title, basis, table, achieved)]


def _outlook(basis: Basis, results: pd.DataFrame) -> Listing:
    """One method's medians, a row a year."""
    results = results[results["year"].isin(listings.spaced_years(basis, YEAR_ROWS))]
    low, rows, high, unmet = (
        results.pivot(index="year", columns="quantity", values=name)
        for name in ("q05", "q50", "q95", "unmet")
    )
    columns = [Column("year", "Year")]
    for name, title in {**figures.TITLES, "f": "F"}.items():
        columns.append(Column(name, title, amount))
        if name in ("recruitment", "ssb"):
            ends = zip(low[name], high[name], strict=True)
            rows[f"{name}_range"] = [f"{amount(a)}–{amount(b)}" for a, b in ends]
            columns.append(Column(f"{name}_range", "90% interval", str))
    rows["unmet"] = unmet["catch"]
    columns += [Column("unmet", "Not taken", risk)] if (rows["unmet"] > 0).any() else []
    stock = basis.stock
    caption = sentences(
        f"Medians. F is the mean over {findings.f_name(basis)}.",
        (f"Recruitment is in {stock.recruitment_unit}." if stock.recruitment_unit else ""),
        units_of_biomass(stock),
    )
    return Listing(
        f"Projection with {results['label'].iloc[0]}", rows.reset_index(), columns, caption
    )
