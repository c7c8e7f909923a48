"""The sections on which method would have worked, and on what it forecasts."""

from dataclasses import replace

import pandas as pd

from components.figures.fans import fan_figure
from components.figures.scores import ranking_figure
from components.listings import Listing
from components.listings import forecasts as listings
from components.listings.projection import labelled
from components.report.document import Block, BulletList, Figure, Section, Text, sentences
from components.report.stock import not_done
from components.tables import Column
from engine.backtest.findings import failure_lines, training_note
from engine.forecast import OK
from engine.forecast_findings import forecast_finding, ssb_note
from engine.forecasters.registry import METHODS
from engine.numbers import counted
from workspace.analyses.report import Part, ReportResult

YEARS_OF_HISTORY = 30
# Of a horizon that did not decide, only so many leaders are listed beside the methods on show.
LEADERS = 5


def backtest(analysis: ReportResult) -> Section:
    """The whole leaderboard at the deciding horizon, and its head at the others."""
    if Part.BACKTEST in analysis.omitted:
        return not_done(analysis, Part.BACKTEST)
    choice, boards = analysis.choice, analysis.tables["leaderboard"]
    blocks: list[Block] = [
        Text(
            "Each method was fitted to the past alone and scored on the years that followed. "
            + training_note(analysis.settings)
        )
    ]
    for place, horizon in enumerate(sorted(choice.advice, key=lambda each: each != choice.horizon)):
        board, ahead = boards[boards["horizon"] == horizon], f"{counted(horizon, 'year')} ahead"
        advice = choice.advice[horizon]
        blocks.append(Text(advice.reasons, advice.finding))
        if board["n"].any():
            blocks += _evidence(analysis, board, ahead) if place == 0 else []
            blocks.append(_leaderboard(board, ahead, None if place == 0 else choice.shown))
        blocks.append(BulletList("Failures", failure_lines(board) if place == 0 else []))
    if unscored := [each for each in analysis.settings.horizons if each not in choice.advice]:
        ahead = " or ".join(counted(each, "year") for each in unscored)
        blocks.append(Text(f"No forecast {ahead} ahead could be scored: the series is too short."))
    return Section(Part.BACKTEST.value, blocks)


def _evidence(analysis: ReportResult, board: pd.DataFrame, ahead: str) -> list[Block]:
    ranked, scored = board[board["n"] > 0], analysis.tables["backtest"]
    ranking = Figure(
        f"Ranking, {ahead}",
        ranking_figure(ranked),
        listings.RANKING_NOTE,
    )
    scored = scored[scored["horizon"] == board["horizon"].iloc[0]]
    keys = [key for key in analysis.choice.shown if key in set(ranked["method"])][:2]
    if not keys:
        return [ranking]
    rows = pd.concat(scored[scored["method"] == key] for key in keys)
    past = fan_figure(analysis.stock, rows.drop_duplicates(["method", "year"], keep="last"), True)
    caption = f"Medians with 50, 80 and 95% intervals, {ahead}, on a log scale."
    return [ranking, Figure("Past forecasts and what happened", past, caption)]


def _leaderboard(board: pd.DataFrame, ahead: str, only: tuple[str, ...] | None) -> Listing:
    listing = listings.leaderboard_listing(board)
    rows, reference = listing.rows, METHODS[board["reference"].iloc[0]].name_in_text
    if not board["tested"].any():
        rows = rows.assign(standing=rows["standing"].where(rows["n"] == 0, "Too few to tell"))
    caption = (
        f"On the {counted(board['n'].max(), 'year')} that every ranked method forecast. The "
        f"reference is {reference}. ▼ and ▲ mark coverage outside the ideal range."
    )
    if only is None:
        caption += f" {listing.explanation}"
    else:
        rows = rows[rows.index.isin(rows.index[:LEADERS]) | rows["method"].isin(only)]
        caption += (
            " The workbook has the methods that are not listed." if len(rows) < len(board) else ""
        )
    unwanted = {"mase_median"} if rows["failed"].any() else {"mase_median", "failed"}
    columns = [column for column in listing.columns if column.name not in unwanted]
    return replace(
        listing, title=f"Leaderboard, {ahead}", rows=rows, columns=columns, caption=caption
    )


def forecast(analysis: ReportResult) -> Section:
    """The method used, in full, beside its rivals."""
    if Part.FORECAST in analysis.omitted:
        return not_done(analysis, Part.FORECAST)
    stock, fits = analysis.stock, labelled(analysis.tables["fits"])
    made = analysis.tables["forecast"].query("status == @OK", local_dict={"OK": OK})
    since = max(stock.years[stock.usable][0], made["year"].min() - YEARS_OF_HISTORY)
    feedback = "The projection lets SSB change, so its recruitment can differ from this."
    used = analysis.choice.method
    first = METHODS[used if used in set(made["method"]) else made["method"].iloc[0]]
    unit = f"Recruitment is in {stock.recruitment_unit}." if stock.recruitment_unit else ""
    failures = "Could not be fitted: " + fits["status"] + "."
    described = fits.assign(fit=fits["fit"].where(fits["status"] == OK, failures))
    blocks: list[Block] = [
        Text(sentences(*forecast_finding(stock, made))),
        Figure(
            "Recruitment forecasts",
            fan_figure(stock, made, False, since),
            sentences(
                "Lines are medians, with 50, 80 and 95% intervals.",
                ssb_note(stock),
                feedback if "projection" in analysis.tables else "",
            ),
        ),
        Listing(
            f"Forecast by {first.name_in_text}",
            made[made["method"] == first.key],
            listings.FORECAST_COLUMNS[1:],
            sentences(unit, listings.MEAN_NOTE),
        ),
        Listing(
            "What each method did",
            described,
            [Column("label", "Method"), Column("fit", "Fitted here")],
        ),
        Text(sentences(first.idea, first.assumptions), f"What {first.name_in_text} assumes."),
    ]
    return Section(Part.FORECAST.value, blocks)
