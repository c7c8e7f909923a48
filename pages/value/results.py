"""A method's record on the Value page: the verdict for a user's stakes, and the evidence."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import html

from components.blocks import card, columns, figure_card, next_step, note, notice
from components.figures import value as figures
from components.tables import Column, csv_link, table_card
from engine.errors import InputError
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import amount, counted, fixed, percent
from engine.value.findings import REFERENCES
from engine.value.settings import Stakes
from engine.value.terciles import TERCILES
from pages.page import Content, View
from workspace.analyses.track_record import TrackRecord
from workspace.analyses.value import OFFERED_STAKES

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


def content(view: View, record: TrackRecord) -> Content:
    name, label = record.name, METHODS[record.method].label
    caveats = notice("warning", "Take care", record.cautions)
    if not record.findings:
        return Content(name, f"{label} could not make any of these forecasts.", "", [caveats])
    stakes_card, ratio = _stakes(view, record)
    curves, terciles = record.tables["curves"], record.tables["terciles"]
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
        record_card(record),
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
                record.tables["confusion"],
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
        *_skill_tables(record),
        next_step(
            "What does it say of the coming year?",
            "Open the outlook sheet",
            view.link("/value", **{**view.query.values, "tab": "outlook"}),
        ),
    ]
    finding, detail = record.findings
    return Content(name, finding, detail, body)


def stakes_of(view: View) -> Stakes:
    """The user's event, cost and loss."""
    return OFFERED_STAKES.replace(**view.query.fields(Stakes))


def record_card(record: TrackRecord, height: int = 400) -> Any:
    """Every past forecast beside its outcome."""
    calls, name = record.tables["forecasts"], record.name
    made = calls[calls["status"] == OK]
    caption = (
        f"Forecasts {counted(record.horizon, 'year')} ahead, with the terciles of the years "
        "known at the time. Bars: the chances given to low (orange), medium (grey) and high (blue)."
    )
    if record.portfolio:
        caption += f" The errors' mean correlation was {fixed(made['correlation'].iloc[-1])}."
    plot = figures.record_figure(record.stock, made, height)
    return figure_card("Track record", plot, caption, name, [csv_link(calls, name, "forecasts")])


def _stakes(view: View, record: TrackRecord) -> tuple[Any, float | None]:
    try:
        stakes = stakes_of(view)
        answer, ratio = record.verdict(stakes), stakes.cost / stakes.loss
    except InputError as error:
        answer, ratio = str(error), None
    rule = (
        "You protect whenever that outcome is the most likely. Type your own cost and loss above."
    )
    said = html.P(answer, id="verdict", role="status")
    return card("Would it have paid you?", said, note(rule)), ratio


def _skill_tables(record: TrackRecord) -> list[Any]:
    settings = record.settings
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
        f"is the {REFERENCES[settings.reference]} of the training years."
    )

    def shown(title: str, rows: pd.DataFrame, first: Column, more: str = "") -> Any:
        labelled = rows.assign(label=[METHODS[key].label for key in rows["method"]])
        name = record.name
        return table_card(
            title, labelled, [first, *scores], caption + more, name, _SKILL_HELP, rows
        )

    cards = [shown("Skill by lead time", record.by_horizon(), Column("horizon", "Years ahead"))]
    if not record.portfolio and len(methods := record.by_method()) > 1:
        luck = " The best of several owes part of its lead to luck."
        cards.append(shown("Skill by method", methods, Column("label", "Method"), luck))
    if len(stocks := record.by_stock()) > 1:
        cards.append(shown("Skill by stock", stocks, Column("stock", "Stock")))
    return cards
