"""A covariate in the years to be forecast: read while it is known, and simulated after that."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.random import Generator

from engine.covariates.covariate import Covariate
from engine.errors import FitError, InputError
from engine.forecasters.parts import normal, uniform
from engine.forecasters.pools import equally
from engine.history import History
from engine.numbers import brief
from engine.records import Floats
from engine.years import on_years, spell_years

RECENT_YEARS = 10
_MAX_RHO = 0.98

# Given the number of paths, yields their modelled values for each recruitment after the origin.
Future = Callable[[int, Generator], Iterator[Floats]]


@dataclass(frozen=True)
class WhatIf:
    """A what-if future, and its description."""

    future: Future
    description: str


def persisting(covariates: Sequence[Covariate], history: History) -> Future:
    """AR(1) about each one's mean, from its last value, with correlated shocks. A row each."""
    series = [each.modelled() for each in covariates]
    first = min(int(years[0]) for years, _ in series)
    calendar = np.arange(first, max(int(years[-1]) for years, _ in series) + 1)
    table = np.array([on_years(years, values, calendar) for years, values in series])
    mean, sd = np.nanmean(table, axis=1)[:, None], np.nanstd(table, axis=1, ddof=1)[:, None]
    z = (table - mean) / sd
    products = np.nansum(z[:, 1:] * z[:, :-1], axis=1) / np.nansum(z**2, axis=1)
    rho = products.clip(-_MAX_RHO, _MAX_RHO)[:, None]
    # With gaps as zeros the correlations are sure to form a valid matrix.
    shocks = np.nan_to_num(z[:, 1:] - rho * z[:, :-1])
    gram = shocks @ shocks.T + 1e-6 * np.eye(len(series))
    mixing = np.linalg.cholesky(gram) / np.sqrt(np.diag(gram))[:, None] * np.sqrt(1 - rho**2)
    lags = [each.lag_given(history.lag) for each in covariates]
    begin = min(
        min(int(years[-1]), history.origin + 1 - lag)
        for (years, _), lag in zip(series, lags, strict=True)
    )

    def future(draws: int, rng: Generator) -> Iterator[Floats]:
        # All run on one calendar, so that shocks of the same year meet whatever the lags.
        states: dict[int, Floats] = {}
        state, year = np.zeros((len(series), draws)), min(begin, int(calendar[-1]))
        for target in count(history.origin + 1):
            while year <= target - min(lags):
                known = z[:, [year - first]] if first <= year <= calendar[-1] else np.nan * mean
                if np.isnan(known).any():
                    state = rho * state + mixing @ np.array([normal(draws, rng) for _ in series])
                states[year] = state = np.where(np.isnan(known), state, known)
                states.pop(year - max(lags) + min(lags) - 1, None)
                year += 1
            yield mean + sd * np.array([states[target - lag][row] for row, lag in enumerate(lags)])

    return future


def _known_then(covariate: Covariate, history: History, draw: Callable[..., Floats]) -> Future:
    """The known values, and in any other year those of `draw(year, draws, rng)`."""
    known = dict(zip(*(each.tolist() for each in covariate.modelled()), strict=True))

    def future(draws: int, rng: Generator) -> Iterator[Floats]:
        for year in count(history.origin + 1 - covariate.lag_given(history.lag)):
            yield np.full(draws, known[year]) if year in known else draw(year, draws, rng)

    return future


def first_unknown(covariate: Covariate, history: History) -> int:
    """The first of the covariate's years that a forecast needs and the issue date lacks."""
    known = set(covariate.modelled()[0].tolist())
    needed = count(history.origin + 1 - covariate.lag_given(history.lag))
    return next(year for year in needed if year not in known)


def resampled(
    covariate: Covariate, history: History, first: int | None, last: int | None, trend: float = 0
) -> WhatIf:
    """Each year a value of the period at random (Needle et al. 2000, 2.6), plus any trend.

    The period is the last ten known years unless its ends are given. The trend is in the
    covariate's own unit a year, and starts from the last known year.
    """
    years, _ = covariate.modelled()
    inside = years[(years >= (first or years[0])) & (years <= (last or years[-1]))]
    inside = inside if first else inside[-RECENT_YEARS:]
    if len(inside) == 0:
        raise FitError(
            f"{covariate.name} has no value from {first or years[0]} to {last or years[-1]} that "
            f"was known in {history.origin}"
        )
    pool = equally(on_years(covariate.years, covariate.values, inside))

    def draw(year: int, draws: int, rng: Generator) -> Floats:
        drift = trend * max(0, year - int(years[-1]))
        return _as_modelled(covariate, pool(uniform(draws, rng)) + drift)

    drifting = f", plus {trend:g} a year after {years[-1]}" if trend else ""
    return WhatIf(
        _known_then(covariate, history, draw), f"resampled from {spell_years(inside)}{drifting}"
    )


def held(covariate: Covariate, history: History, value: float | None) -> WhatIf:
    """One value for ever: by default the last that is known."""
    if value is None:
        value = float(on_years(covariate.years, covariate.values, covariate.modelled()[0][-1:])[0])
    level = _as_modelled(covariate, np.array([value]))
    future = _known_then(covariate, history, lambda _year, draws, _rng: level.repeat(draws))
    return WhatIf(future, f"held at {brief(value, 4)}")


def supplied(covariate: Covariate, history: History, text: str) -> WhatIf:
    """The user's values from the first unknown year on, and the last of them after that.

    Years, if given, must start there: a backtest cannot be handed what came after its origins.
    """
    start, values = parse_series(text)
    first = first_unknown(covariate, history)
    if start not in (None, first):
        raise FitError(
            f"the supplied series starts in {start}, but must start in {first}, the first year "
            f"of {covariate.name} that is needed and not known"
        )
    levels = _as_modelled(covariate, values)
    future = _known_then(
        covariate,
        history,
        lambda year, draws, _rng: np.full(draws, levels[min(year - first, len(levels) - 1)]),
    )
    span = spell_years(range(first, first + len(values)))
    return WhatIf(future, f"as supplied for {span}, and then held")


def parse_series(text: str) -> tuple[int | None, Floats]:
    """The first year, if years are given, and the values of "9.8,10.1" or "2031=9.8,2032=10.1".

    Two columns pasted from a spreadsheet are understood too.
    """
    words = [word for word in re.split(r"[\s,;=:]+", text) if word]
    try:
        numbers = np.array([float(word.replace("−", "-")) for word in words])
    except ValueError:
        numbers = np.array([np.nan])
    # In "9,8 10,1" the commas are decimal marks, and would double the series.
    mixed = re.search(r"\d,\d+[\s;]+[-+]?\d", text)
    years = numbers[::2]
    dated = len(numbers) % 2 == 0 and all(re.fullmatch(r"(19|2[01])\d\d", w) for w in words[::2])
    if not words or not np.isfinite(numbers).all() or (mixed and not dated):
        raise InputError(
            "Future series: give numbers with a decimal point, such as 9.8,10.1 or "
            f"2031=9.8,2032=10.1, not {text[:60]!r}."
        )
    if not dated and not re.search("[=:]", text):
        return None, numbers
    if not dated or (np.diff(years) != 1).any():
        raise InputError("Future series: give one value for every year, in order, or no years.")
    return int(years[0]), numbers[1::2]


def _as_modelled(covariate: Covariate, values: Floats) -> Floats:
    if covariate.log and (values <= 0).any():
        raise FitError(f"{covariate.name} is logged, so its future values must stay above zero")
    return np.log(values) if covariate.log else values
