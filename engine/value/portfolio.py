"""The sum of several stocks' recruitment, forecast with the correlation of their errors.

Each stock keeps its own forecast distribution, and a Gaussian copula decides which of their draws
are added together. Its correlations, like all else, use nothing after the origin.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.special import ndtri

from engine.backtest import scores
from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import Trial, trials
from engine.errors import FitError, InputError
from engine.forecast import (
    OK,
    SUMMARY_COLUMNS,
    Forecast,
    ForecastSettings,
    Simulation,
    random_stream,
    simulate,
    summarise_draws,
)
from engine.forecasters.contract import MIN_YEARS, Method
from engine.history import History
from engine.records import Floats, Integers
from engine.value.terciles import VALUE_COLUMNS, usual_levels, value_columns
from engine.value.total import PORTFOLIO, Portfolio
from engine.years import on_years

# The training years' own correlation counts for as much as this many forecast errors.
PRIOR_ERRORS = 10
_RESULTS = (*SUMMARY_COLUMNS, *VALUE_COLUMNS, "correlation")


def portfolio_backtest(
    portfolio: Portfolio, method: Method, settings: BacktestSettings
) -> pd.DataFrame:
    """Rows like a stock's backtest, at the origins and horizons that every member has.

    `correlation` is the mean of those used between the members.
    """
    cuts = [{t.origin: t for t in trials(stock, settings)} for stock in portfolio.members]
    # By horizon and then year: the members' draws, until their outcome is known and gives errors.
    waiting: dict[int, dict[int, Floats]] = {horizon: {} for horizon in settings.horizons}
    errors: dict[int, list[Floats]] = {horizon: [] for horizon in settings.horizons}
    rows = []
    for origin in sorted(set.intersection(*map(set, cuts))):
        members = [cut[origin] for cut in cuts]
        horizons = reduce(np.intersect1d, (trial.horizons for trial in members)).tolist()
        years, known = _side_by_side(members, portfolio.factors)
        try:
            paths, status = (
                _paths(portfolio, members, method, max(horizons, default=1), settings),
                OK,
            )
        except FitError as error:
            paths, status = None, str(error)
        for horizon in horizons:
            for year in [year for year in waiting[horizon] if year <= origin]:
                outcome, draws = known[:, years == year].ravel(), waiting[horizon].pop(year)
                if len(outcome) and not np.isnan(outcome).any():
                    errors[horizon].append(ndtri(scores.pit(outcome, draws).clip(0.005, 0.995)))
            results = np.full(len(_RESULTS), np.nan)
            if paths is not None:
                draws = waiting[horizon][origin + horizon] = paths[:, horizon - 1]
                correlation = error_correlation(known, horizon, errors[horizon])
                rng = random_stream(settings.seed, f"{PORTFOLIO} {horizon}", origin)
                results = _results(known, summed(draws, correlation, rng), correlation)
            observed = portfolio.factors @ [t.observed[t.horizons == horizon][0] for t in members]
            keys = (portfolio.total.name, method.key, origin, origin + horizon, horizon)
            rows.append((*keys, observed, *results, status))
    if not rows:
        raise InputError("Portfolio: the stocks have no forecast year in common.")
    names = ["stock", "method", "origin", "year", "horizon", "observed", *_RESULTS, "status"]
    return pd.DataFrame(rows, columns=names)


def portfolio_forecast(
    portfolio: Portfolio, method: Method, settings: ForecastSettings, past: pd.DataFrame
) -> Forecast:
    """The sum in the years that no member has an estimate of. Its draws do not form paths.

    `past` is a backtest of the members with this method, whose errors give the correlations.
    """
    histories = [History.of(stock, provisional=True) for stock in portfolio.members]
    origin = max(history.origin for history in histories)
    years = origin + 1 + np.arange(settings.years)
    members = [Trial(history, years - history.origin, np.empty(0)) for history in histories]
    _, known = _side_by_side(members, portfolio.factors)
    try:
        reach = max(int(trial.horizons[-1]) for trial in members)
        paths = _paths(portfolio, members, method, reach, settings)
    except FitError as error:
        nothing = np.full((settings.years, settings.draws), np.nan)
        return Forecast(portfolio.total.name, method, years, nothing, status=str(error))
    totals = []
    for horizon in range(1, settings.years + 1):
        pits = past[past["horizon"] == horizon].pivot_table("pit", "year", "stock")
        pits = pits.reindex(columns=[stock.name for stock in portfolio.members]).dropna()
        errors = list(ndtri(pits.to_numpy(np.float64).clip(0.005, 0.995)))
        draws = np.array(
            [p[t.horizons[horizon - 1] - 1] for p, t in zip(paths, members, strict=True)]
        )
        rng = random_stream(settings.seed, f"{PORTFOLIO} {horizon}", origin)
        totals.append(summed(draws, error_correlation(known, horizon, errors), rng))
    return Forecast(portfolio.total.name, method, years, np.array(totals))


def error_correlation(known: Floats, horizon: int, errors: Sequence[Floats]) -> Floats:
    """The correlation of past forecast errors (normal scores), drawn towards a first guess.

    The guess, which is all there is at the first origin, comes from regressing each row of
    `known` log recruitment on its own value `horizon` years before.
    """
    now, before = known[:, horizon:], known[:, :-horizon]
    shared = ~np.isnan(now + before).any(axis=0)
    guess = np.eye(len(known))
    if shared.sum() >= MIN_YEARS // 2:
        now, before = (x[:, shared] - x[:, shared].mean(axis=1)[:, None] for x in (now, before))
        slope = (now * before).sum(axis=1) / ((before**2).sum(axis=1) + 1e-12)
        left = now - slope[:, None] * before
        guess = _as_correlation(left @ left.T)
    return _as_correlation(PRIOR_ERRORS * guess + sum(np.outer(each, each) for each in errors))


def summed(log_draws: Floats, correlation: Floats, rng: Generator) -> Floats:
    """Draws of the sum of the rows, each reordered to the ranks of correlated normals."""
    normals = np.linalg.cholesky(correlation) @ rng.standard_normal(log_draws.shape)
    ranks = normals.argsort(axis=1).argsort(axis=1)
    return np.asarray(np.exp(np.take_along_axis(np.sort(log_draws), ranks, axis=1)).sum(axis=0))


def _as_correlation(products: Floats) -> Floats:
    # The small addition lets two copies of one stock still have a Cholesky factor.
    products = products + 1e-9 * (1 + products.max()) * np.eye(len(products))
    spread = np.sqrt(np.diag(products))
    return np.asarray(products / np.outer(spread, spread))


def _side_by_side(members: Sequence[Trial], factors: Floats) -> tuple[Integers, Floats]:
    """The training years, and a row of log recruitment for each member in the portfolio's unit."""
    first = min(int(trial.history.years[0]) + trial.shift for trial in members)
    years = np.arange(first, max(trial.origin for trial in members) + 1)
    rows = [on_years(t.history.years + t.shift, t.history.log_recruitment, years) for t in members]
    return years, rows + np.log(factors * [trial.scale for trial in members])[:, None]


def _paths(
    portfolio: Portfolio, members: Sequence[Trial], method: Method, years: int, settings: Simulation
) -> Floats:
    """Log draws by member, year and draw, in the portfolio's unit."""
    shared = (~np.isnan(_side_by_side(members, portfolio.factors)[1]).any(axis=0)).sum()
    if shared < MIN_YEARS:
        raise FitError(f"the stocks share {shared} training years and need {MIN_YEARS}")
    paths = []
    for stock, trial, factor in zip(portfolio.members, members, portfolio.factors, strict=True):
        try:
            paths.append(simulate(method, trial.history, years, settings)[1])
        except FitError as error:
            raise FitError(f"{stock.name}: {error}") from None
        paths[-1] += np.log(factor * trial.scale)
    return np.array(paths)


def _results(known: Floats, totals: Floats, correlation: Floats) -> Floats:
    training = np.log(np.exp(known).sum(axis=0))
    return np.r_[
        summarise_draws(totals[None])[0],
        value_columns(usual_levels(training[~np.isnan(training)]), np.log(totals)[None])[0],
        correlation[np.triu_indices(len(correlation), 1)].mean(),
    ]
