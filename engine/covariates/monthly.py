"""Series as files hold them, and the annual means of monthly ones."""

import calendar
import re
from dataclasses import dataclass

import pandas as pd

from engine.covariates.covariate import Covariate
from engine.errors import InputError
from engine.records import Floats, Integers

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def month_number(text: str) -> int | None:
    """The month in 2, 02, Feb or February."""
    word = text.strip().rstrip(".").casefold()
    if word.isdecimal():
        return int(word) if len(word) < 3 and 1 <= int(word) <= 12 else None
    names = (name.casefold() for name in calendar.month_name[1:])
    return next((n for n, name in enumerate(names, 1) if word[2:] and name.startswith(word)), None)


def parse_months(text: str) -> tuple[int, ...]:
    """The months of "2-6", "Feb-Jun", "12-3" or "1+4+7", in the order in which they pass."""
    months: list[int] = []
    for part in re.split(r"[+,]", text):
        ends = [month_number(end) for end in re.split(r"[-–]", part)]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise InputError(f"Months: write them as 2-6, Feb-Jun, 12-3 or 1+4+7, not {text!r}.")
        months += [(first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1)]
    # Months may pass the new year once, and may not come round to the first again.
    since_first = [(month - months[0]) % 12 for month in months]
    if since_first != sorted(set(since_first)):
        raise InputError(f"Months: give each once, in the order in which they pass, not {text!r}.")
    return tuple(months)


def spell_months(months: tuple[int, ...]) -> str:
    """Feb-Jun for a run, and Jan+Apr otherwise."""
    run = len(months) > 1 and (months[-1] - months[0]) % 12 == len(months) - 1
    names = [MONTHS[month - 1] for month in months]
    return f"{names[0]}-{names[-1]}" if run else "+".join(names)


@dataclass(frozen=True, eq=False)
class FileSeries:
    """A column of a file: a value a year, or with `months`, one or more for each month."""

    name: str
    unit: str
    source: str
    years: Integers
    values: Floats
    months: Integers | None = None
    # The stock whose rows these are, in a file that has several.
    stock: str = ""

    def annual(self, months: str | None = None) -> Covariate:
        """The covariate: of a monthly series, the mean of these months (by default, of all).

        A year that lacks any of them is a gap, since a mean of the others would be of another
        season. A winter such as 12-3 is listed under the year in which it ends.
        """
        name, source = self.name, self.source
        if self.months is None:
            if months:
                raise InputError(f"{self.name} has one value a year, so months cannot be chosen.")
            means = pd.Series(self.values, self.years)
        else:
            chosen = parse_months(months or "1-12")
            seasons = self.years + (self.months > chosen[-1])
            monthly = pd.Series(self.values).groupby([seasons, self.months]).mean().unstack()
            means = monthly.reindex(columns=list(chosen)).mean(axis=1, skipna=False)
            name = f"{name} {spell_months(chosen)}" if months else name
            source = f"{source}, mean of {spell_months(chosen)}"
        means = means.dropna().sort_index()
        if means.empty:
            lacking = "no value" if self.months is None else "no year with all the chosen months"
            raise InputError(f"{self.source}: {self.name} has {lacking}.")
        return Covariate(name=name, years=means.index, values=means, unit=self.unit, source=source)
