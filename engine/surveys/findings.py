"""What the surveys say, in sentences."""

import calendar
from math import ceil

import pandas as pd

from engine.numbers import amount, percent, spoken
from engine.stock import Stock
from engine.surveys.attaching import first_forecast_year

# With less of a forecast than this, the surveys have told nothing worth saying.
SLIGHT_SHARE = 0.1


def survey_findings(
    stock: Stock, year_classes: pd.DataFrame, record: pd.DataFrame
) -> tuple[str, str]:
    """The headline and its evidence, from the tables of the same names."""
    if year_classes.empty:
        last = stock.years[stock.usable][-1] - stock.lag
        return (
            f"No index with a record covers a year class after that of {last}.",
            "The assessment has used its surveys for the year classes that it estimates, so they "
            f"are not counted again. They still inform backtests. {issue_note(stock)}",
        )
    first = year_classes.iloc[0]
    unit = f" {stock.recruitment_unit}" if stock.recruitment_unit else ""
    subject = f"the {first['year_class']} year class"
    headline = (
        f"The surveys say little of {subject}, as their record is poor or short."
        if first["survey_share"] < SLIGHT_SHARE
        else f"With the surveys, {subject} is put at {amount(first['q50'])}{unit}, "
        f"{_against(first['q50'] / first['q50_without'] - 1)}."
    )
    leading = record[record["weight"] >= 0.1].sort_values("weight", ascending=False)
    most = [
        f"{str(row.series).replace(', age', ' at age')} ({percent(row.weight)})"
        for row in leading.head(3).itertuples()
    ]
    detail = (
        f"The blend's median rests {percent(first['survey_share'])} on them. Its 95% interval is "
        f"{amount(first['q025'])} to {amount(first['q975'])}, against "
        f"{amount(first['q025_without'])} to {amount(first['q975_without'])} without."
    )
    if len(most) > 1:
        detail += f" The indices that count most are {spoken(most)}."
    return headline, f"{detail} {issue_note(stock)}"


def month_name(stock: Stock, issue_month: float) -> str:
    """The calendar month in which an issue date falls."""
    years, month = divmod(ceil(issue_month - 1e-9) - 1, 12)
    return f"{calendar.month_name[month + 1]} {first_forecast_year(stock) + years}"


def issue_note(stock: Stock) -> str:
    """Which indices a forecast sees."""
    if stock.surveys is None or stock.surveys.issue_month is None:
        return "No issue date is set, so every index is taken to exist."
    return f"The forecast is issued in {month_name(stock, stock.surveys.issue_month)}."


def _against(change: float) -> str:
    if abs(change) < 0.02:
        return "much as without them"
    return f"{percent(abs(change))} {'above' if change > 0 else 'below'} the forecast without them"
