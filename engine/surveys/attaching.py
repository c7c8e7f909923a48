"""Give a stock its survey indices, and the date on which its forecasts are issued."""

import re
from collections.abc import Sequence
from datetime import date

from engine.errors import InputError
from engine.stock import Stock
from engine.surveys.indices import MAX_ISSUE, SurveyIndex, Surveys

# A year class's indices tell of its recruitment until it is about this much older.
OLDER_AGES = 2


def with_indices(stock: Stock, indices: Sequence[SurveyIndex]) -> Stock:
    """The stock with these indices too. Each replaces any that it has of the same name."""
    if not indices:
        return stock
    held = stock.surveys.indices if stock.surveys else ()
    joined = tuple({each.label: each for each in (*held, *indices)}.values())
    month = stock.surveys.issue_month if stock.surveys else None
    return stock.replace(surveys=Surveys(indices=joined, issue_month=month))


def of_young_fish(stock: Stock, indices: Sequence[SurveyIndex]) -> list[SurveyIndex]:
    """Those of ages up to `OLDER_AGES` past recruitment, or all if that age is not stated."""
    if stock.recruitment_age is None:
        return list(indices)
    return [each for each in indices if (each.age or 0) <= stock.recruitment_age + OLDER_AGES]


def first_forecast_year(stock: Stock) -> int:
    """The calendar year in which the year class after the last estimated one recruits."""
    estimated = stock.years[stock.usable]
    last = estimated[-1] if len(estimated) else stock.years[-1]
    return int(last) + 1 - stock.lag + (stock.recruitment_age or 0)


def issued_on(stock: Stock, issue_date: str) -> Stock:
    """The stock with an issue date: 2025-05-31, 2025-05 (its end), or either without the year."""
    if stock.surveys is None:
        return stock
    first, text = first_forecast_year(stock), issue_date.strip()
    match = re.fullmatch(r"(?:(\d{4})-)?(\d\d?)(?:-(\d\d?))?", text)
    try:
        if match is None:
            raise ValueError(text)
        year, month = int(match[1] or first), int(match[2])
        # In a leap year, so that 29 February is a date.
        day = date(2000, month, int(match[3] or 1)).timetuple().tm_yday
    except ValueError:
        raise InputError(
            f"Issue date: '{text[:40]}' is not a date. Write it as 2025-05-31, or as 05-31 for the "
            "year after the last estimate."
        ) from None
    months = 12 * (year - first) + (12 * day / 366 if match[3] else month)
    if not 0 <= months <= MAX_ISSUE:
        raise InputError(
            f"{stock.name}: the issue date {text} should be from {first - 1}-12-31 to the end of "
            f"{first - 1 + MAX_ISSUE // 12}, as the last estimated recruits arrived in {first - 1}."
        )
    return stock.replace(surveys=stock.surveys.replace(issue_month=months))
