"""The recruitment assumptions that are compared, and every reference point under one of them."""

from dataclasses import dataclass, field, replace

import numpy as np

from engine.checks import require_analysable
from engine.curves.fit import MIN_PAIRS, Curve
from engine.curves.forms import FORMS
from engine.errors import FitError, InputError
from engine.forecast import OK
from engine.history import History
from engine.reference_points.blim import Evidence, precautionary_buffer
from engine.reference_points.equilibrium import PerRecruit, curve_points
from engine.reference_points.ices import IcesPoints, ices_points
from engine.reference_points.proxies import proxy_points
from engine.reference_points.replicates import fitted
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import (
    CURRENT_REGIME,
    EACH_CURVE,
    WHOLE_SERIES,
    ReferencePointSettings,
)
from engine.regimes.boxes import Change, find_regimes
from engine.stock import Stock
from engine.years import spell_years


@dataclass(frozen=True)
class LongRunAssumption:
    """These curves, fitted to the recruitment from `first_year`, or to all of it."""

    key: str
    label: str
    curves: tuple[str, ...]
    first_year: int | None = None


@dataclass(frozen=True, eq=False)
class Estimate:
    """The points under an assumption. When `status` is not ok, those that need a curve lack."""

    assumption: LongRunAssumption
    points: dict[str, float] = field(default_factory=dict)
    # Each curve through all the pairs, the best fit first.
    curves: tuple[Curve, ...] = ()
    suggested_type: int | None = None
    ices: IcesPoints | None = None
    status: str = OK


def assumptions_of(stock: Stock, settings: ReferencePointSettings) -> list[LongRunAssumption]:
    """Those asked for that differ from each other. The whole series stands in if none is left."""
    whole = LongRunAssumption(WHOLE_SERIES, "Whole series", settings.curves)
    chosen = [whole] if WHOLE_SERIES in settings.assumptions else []
    if CURRENT_REGIME in settings.assumptions and (start := _regime_start(stock, settings)):
        chosen.append(
            LongRunAssumption(CURRENT_REGIME, f"Regime since {start}", settings.curves, start)
        )
    if EACH_CURVE in settings.assumptions and len(settings.curves) > 1:
        chosen += [
            LongRunAssumption(key, f"{FORMS[key].label} alone", (key,)) for key in settings.curves
        ]
    return chosen or [whole]


def _regime_start(stock: Stock, settings: ReferencePointSettings) -> int | None:
    years, given = stock.years[stock.usable], settings.regime_start
    if given is not None:
        if not (years < given).any() or np.sum(years >= given) < MIN_PAIRS:
            raise InputError(
                f"the regime start, {given}, should lie within the recruitment of "
                f"{spell_years(years)} and leave at least {MIN_PAIRS} years."
            )
        return given
    try:
        require_analysable(stock)
    except InputError:
        return None
    *earlier, current = find_regimes(History.of(stock), Change.MEAN)
    return current.first_year if earlier else None


def estimate(
    stock: Stock, long_run: LongRun, assumption: LongRunAssumption, settings: ReferencePointSettings
) -> Estimate:
    """A series that allows no curve still has the proxies, and gives its reason as the status."""
    try:
        require_analysable(stock)
    except InputError as error:
        return Estimate(assumption, status=str(error).removeprefix(f"{stock.name}: ").rstrip("."))
    first_year = assumption.first_year or int(stock.years[0])
    history = History.of(stock, window=int(np.sum(stock.usable & (stock.years >= first_year))))
    proxies = proxy_points(long_run, np.exp(history.observed), settings)
    breakpoint = settings.breakpoint if "hockey_stick" in assumption.curves else None
    own = settings.replace(curves=assumption.curves, breakpoint=breakpoint)
    try:
        found = _on_curves(stock, long_run, history, assumption, own)
    except FitError as error:
        return Estimate(assumption, proxies, status=str(error))
    return replace(found, points=found.points | proxies)


def _on_curves(
    stock: Stock,
    long_run: LongRun,
    history: History,
    assumption: LongRunAssumption,
    settings: ReferencePointSettings,
) -> Estimate:
    fits = (fitted(key, history, settings.breakpoint) for key in settings.curves)
    curves = sorted(fits, key=lambda curve: round(curve.rss, 9))
    since = history.years[0] - stock.lag if assumption.first_year else stock.years[0]
    ssb = stock.parent_ssb(stock.years[stock.years >= since] + stock.lag)
    evidence = Evidence(fitted("hockey_stick", history, None), ssb[~np.isnan(ssb)])
    suggested, buffer = evidence.suggested_type(), precautionary_buffer(stock, settings.ssb_sd)
    blim = settings.blim or evidence.blim(settings.stock_type or suggested, buffer)
    ices = ices_points(long_run, history.pairs, blim, blim * buffer, settings)
    life = PerRecruit(long_run.conditions, long_run.plus_group)
    points = {
        **ices.points,
        "blim_suggested": evidence.blim(suggested, buffer),
        **curve_points(life, curves[0], long_run.linkage.scale),
    }
    return Estimate(assumption, points, tuple(curves), suggested, ices)
