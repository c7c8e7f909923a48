"""A method's record on the Value page: the verdict for a user's stakes, and the evidence."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import html

from components import value_findings
from components.blocks import card, columns, figure_card, next_step, note, notice
from components.figures import value as figures
from components.tables import Column, csv_link, table_card
from engine.covariates.cautions import HINDSIGHT, uses_covariates
from engine.errors import InputError
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import amount, counted, fixed, percent
from engine.value import skill
from engine.value.decision import decide
from engine.value.settings import Stakes
from engine.value.terciles import TERCILES
from engine.years import spell_years
from pages.page import Content, View
from workspace.runs.value import TrackRecord

_FAILURES_SHOWN = 3
USUAL_STAKES = {"cost": 1, "loss": 3}
_SKILL_HELP = (
    "MSESS and RPSS are 1 for a perfect forecast, 0 for one no better than the reference, and "
    "negative for a worse one. RPS scores the three probabilities, from 0 (best) to 1; its "
    "reference is a third each. p is the chance of as many hits or more by guessing."
)
_TERCILE_COLUMNS = [
    Column("tercile", "Event"),
    Column("hits", "Hits", str),
    Column("false_alarms", "False alarms", str),
    Column("misses", "Misses", str),
    Column("correct_negatives", "Correct negatives", str),
    Column("peirce", "Peirce", fixed),
    Column("peirce_low", "2.5%", fixed),
    Column("peirce_high", "97.5%", fixed),
]


def content(view: View, judgement: TrackRecord) -> Content:
    name, label, calls = subject(judgement), METHODS[judgement.method].label, judgement.calls
    made, caveats = (
        calls[calls["status"] == OK],
        notice("warning", "Take care", cautions(judgement)),
    )
    if made.empty:
        return Content(name, f"{label} could not make any of these forecasts.", "", [caveats])
    stakes_card, ratio = _stakes(view, judgement)
    curves, terciles = skill.value_curves(calls, judgement.design.seed), skill.tercile_table(calls)
    confusion = [Column("called", "Called"), *(Column(t, f"Was {t}", str) for t in TERCILES)]
    body = [
        stakes_card,
        figure_card(
            "Value",
            figures.value_figure(curves, ratio),
            "Value is 1 for a perfect forecast and 0 for the cheaper of always and never "
            "protecting. Solid: what these forecasts had. Dotted and shaded: the median and 95% "
            "credible band of the long run, from 4,000 posterior draws. Dashed: your cost ÷ loss.",
            name,
            actions=[csv_link(curves, name, "value curves")],
        ),
        caveats,
        record_card(judgement),
        columns(
            figure_card(
                "Peirce score",
                figures.peirce_figure(terciles),
                "With 95% intervals. 0 is guessing, and 1 is perfect.",
                name,
                help_text="The share of an event's years that were called, less the share of the "
                "other years in which it was called wrongly.",
            ),
            table_card(
                "Calls and outcomes",
                skill.confusion_table(calls),
                confusion,
                "A call is the tercile that the forecast made most likely. Correct calls lie on "
                "the diagonal.",
                name,
            ),
        ),
        table_card(
            "Contingency tables",
            terciles,
            _TERCILE_COLUMNS,
            "An event that never came, or always did, has no score.",
            name,
        ),
        *_skill_tables(judgement),
        next_step(
            "What does it say of the coming year?",
            "Open the outlook sheet",
            view.link("/value", **{**view.query.values, "tab": "outlook"}),
        ),
    ]
    finding = value_findings.skill_finding(label, judgement.skill.iloc[0], judgement.settings)
    return Content(name, *finding, body)


def subject(judgement: TrackRecord) -> str:
    """The stock, or the stocks that are added up."""
    return " + ".join(stock.name for stock in judgement.members)


def cautions(judgement: TrackRecord) -> list[str]:
    """Failed forecasts, and what makes the record look better than it is."""
    failed = judgement.calls[judgement.calls["status"] != OK]
    lines = [
        f"No forecast for {spell_years(rows['year'])}: {status}."
        for status, rows in failed.groupby("status", sort=False)
    ]
    if len(lines) > _FAILURES_SHOWN:
        lines = [f"{len(failed)} forecasts failed; the CSV has each reason. {lines[0]}"]
    lines += judgement.portfolio.notes if judgement.portfolio else ()
    if uses_covariates(judgement.members, [judgement.method]):
        lines.append(HINDSIGHT)
    if not judgement.design.vintages:
        lines.append("Past forecasts train on today's revised estimates, which flatters skill.")
    return lines


def stakes_of(view: View) -> Stakes:
    """The user's event, cost and loss."""
    return Stakes(**(USUAL_STAKES | view.query.fields(Stakes)))


def verdict(stakes: Stakes, judgement: TrackRecord) -> str:
    """Whether following the forecast would have paid, in one sentence."""
    table = skill.contingency(judgement.calls, stakes.event)
    return decide(table, stakes, judgement.horizon, judgement.design.seed).verdict


def record_card(judgement: TrackRecord, height: int = 400) -> Any:
    """Every past forecast beside its outcome."""
    calls, name = judgement.calls, subject(judgement)
    made = calls[calls["status"] == OK]
    caption = (
        f"Forecasts {counted(judgement.horizon, 'year')} ahead, with the terciles of the years "
        "known at the time. Bars: the chances given to low (orange), medium (grey) and high (blue)."
    )
    if judgement.portfolio:
        caption += f" The errors' mean correlation was {fixed(made['correlation'].iloc[-1])}."
    plot = figures.record_figure(judgement.stock, made, height)
    return figure_card("Track record", plot, caption, name, [csv_link(calls, name, "forecasts")])


def _stakes(view: View, judgement: TrackRecord) -> tuple[Any, float | None]:
    try:
        stakes = stakes_of(view)
        answer, ratio = verdict(stakes, judgement), stakes.cost / stakes.loss
    except InputError as error:
        answer, ratio = str(error), None
    rule = (
        "You protect whenever that outcome is the most likely. Type your own cost and loss above."
    )
    said = html.P(answer, id="verdict", role="status")
    return card("Would it have paid you?", said, note(rule)), ratio


def _skill_tables(judgement: TrackRecord) -> list[Any]:
    settings = judgement.settings
    error = fixed if settings.scale == "log" else amount
    scores: Sequence[Column] = (
        Column("n", "Forecasts", str),
        Column("rmse", "RMSE", error),
        Column("reference_rmse", "Reference RMSE", error),
        Column("msess", "MSESS", fixed),
        Column("hits", "Hits", str),
        Column("hit_rate", "Hit rate", percent),
        Column("p_value", "p", lambda p: "< 0.001" if p < 0.001 else fixed(p, 3)),
        Column("rps", "RPS", fixed),
        Column("rpss", "RPSS", fixed),
    )
    caption = (
        f"Errors are of {'log ' if settings.scale == 'log' else ''}recruitment, and the reference "
        f"is the {value_findings.REFERENCES[settings.reference]} of the training years."
    )

    def shown(title: str, rows: pd.DataFrame, first: Column, more: str = "") -> Any:
        labelled = rows.assign(label=[METHODS[key].label for key in rows["method"]])
        name = subject(judgement)
        return table_card(
            title, labelled, [first, *scores], caption + more, name, _SKILL_HELP, rows
        )

    cards = [shown("Skill by lead time", judgement.by_horizon(), Column("horizon", "Years ahead"))]
    if not judgement.portfolio and len(methods := judgement.by_method()) > 1:
        luck = " The best of several owes part of its lead to luck."
        cards.append(shown("Skill by method", methods, Column("label", "Method"), luck))
    if len(stocks := judgement.by_stock()) > 1:
        cards.append(shown("Skill by stock", stocks, Column("stock", "Stock")))
    return cards
