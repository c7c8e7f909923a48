"""One level of fishing, held: the probability profile, the rebuilding F and catch at P*.

Each follows the harvest plan up to the advice year, and varies the fishing from then on.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from engine.errors import FitError
from engine.forecast import OK
from engine.forecasters.contract import Paths
from engine.projection.basis import Basis
from engine.projection.harvest import falls_short
from engine.projection.plan import HarvestKind, Step, over_years
from engine.projection.project import Projector
from engine.projection.references import Point, stock_points
from engine.projection.search import Solution, highest_f
from engine.projection.tables import QUANTILES

PLAN = "Harvest plan"
PROFILE_POINTS = 21
MULTIPLIERS = (0.5, 0.75, 1.0, 1.25, 1.5)
Row = dict[str, Any]


def _table(
    projectors: Sequence[Projector], rows: Callable[[Projector], Iterator[Row]]
) -> pd.DataFrame:
    return pd.DataFrame(
        {"stock": each.basis.stock.name, "method": each.method.key, **row}
        for each in projectors
        for row in rows(each)
    )


def _below(ssb: Paths, basis: Basis) -> Row:
    known = np.nan if np.isnan(ssb[0]) else 1
    limits = basis.references.limits
    return {f"p_below_{each.name.lower()}": known * np.mean(ssb < each.value) for each in limits}


def _multiplier(f: float, basis: Basis) -> float:
    return f / basis.fishery.recent_f if basis.fishery.recent_f else np.nan


def threshold_of(basis: Basis) -> Point:
    """The reference point that the accepted risk is of."""
    return basis.references.blim if basis.settings.threshold == "blim" else basis.references.bpa


def profile_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """SSB and its risk in the target year, over constant F (Needle et al. 2000, figure 3.3).

    F runs from zero to twice the larger of recent F and the overfishing F.
    """
    return _profile(projectors, np.linspace(0, _profile_end(projectors[0].basis), PROFILE_POINTS))


def profile_beyond(projectors: Sequence[Projector], f_at_risk: pd.DataFrame) -> pd.DataFrame:
    """The rows that carry a profile on past the highest F of `f_at_risk`, if it stops short."""
    basis = projectors[0].basis
    end, reach = (
        _profile_end(basis),
        min(1.3 * f_at_risk["f"].fillna(0).max(), basis.settings.max_f),
    )
    return _profile(
        projectors, np.linspace(end, reach, PROFILE_POINTS // 2)[1:] if reach > end else []
    )


def _profile_end(basis: Basis) -> float:
    highest = max(basis.fishery.recent_f, basis.references.f_limit.value)
    return min(2 * highest, basis.settings.max_f)


def _profile(projectors: Sequence[Projector], levels: Iterable[float]) -> pd.DataFrame:
    def rows(projector: Projector) -> Iterator[Row]:
        basis, year = projector.basis, projector.basis.target_year
        for f in levels:
            result = projector.advised(Step(HarvestKind.F, f), year)
            ssb = result.during("ssb", year)
            quantiles = np.quantile(ssb, list(QUANTILES.values()))
            yield {
                "year": year,
                "f": f,
                "multiplier": _multiplier(f, basis),
                **_below(ssb, basis),
                **{f"ssb_{name}": q for name, q in zip(QUANTILES, quantiles, strict=True)},
                "catch_q50": np.median(result.during("catch", year)),
                "status": result.status,
            }

    return _table(projectors, rows)


def _solved(projector: Projector, biomass: float, probability: float) -> tuple[Solution, Row]:
    basis, year = projector.basis, projector.basis.target_year

    def ssb_at(f: float) -> Paths:
        result = projector.advised(Step(HarvestKind.F, f), year)
        if result.status != OK:
            raise FitError(result.status)
        return result.during("ssb", year)

    try:
        found = highest_f(ssb_at, biomass, probability, basis.settings.max_f)
    except FitError as error:
        found = Solution(np.nan, np.nan, str(error))
    catch = np.nan
    if found.status == OK:
        advised = projector.advised(Step(HarvestKind.F, found.f), basis.advice_year)
        catch = float(np.median(advised.during("catch", basis.advice_year)))
    return found, {
        "f": found.f,
        "multiplier": _multiplier(found.f, basis),
        "advice_year": basis.advice_year,
        "catch": catch,
        "status": found.status,
    }


def f_at_risk_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """The F that gives the accepted risk in the target year (Needle et al. 2000, table 3.1).

    `achieved` is the risk at that F, or at the nearest F allowed. `catch` is the median catch
    that it gives in the advice year.
    """

    def rows(projector: Projector) -> Iterator[Row]:
        basis, point = projector.basis, threshold_of(projector.basis)
        found, advice = _solved(projector, point.value, 1 - basis.settings.risk)
        yield {
            "year": basis.target_year,
            "threshold": basis.settings.threshold,
            "value": point.value,
            "risk": basis.settings.risk,
            "achieved": round(1 - found.probability, 12),
            **advice,
        }

    return _table(projectors, rows)


def rebuilding_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """The F with which SSB reaches the rebuilding target in the target year as often as wanted."""

    def rows(projector: Projector) -> Iterator[Row]:
        basis = projector.basis
        target, wanted = basis.references.rebuild_target.value, basis.settings.rebuild_probability
        found, advice = _solved(projector, target, wanted)
        yield {
            "year": basis.target_year,
            "target": target,
            "probability": wanted,
            "achieved": found.probability,
            **advice,
        }

    return _table(projectors, rows)


def p_star_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """The catch in the advice year that exceeds the overfishing F with each probability P*.

    On every path F rises with catch, so this is the P* quantile of the catch at that F.
    """

    def rows(projector: Projector) -> Iterator[Row]:
        basis, year = projector.basis, projector.basis.advice_year
        limit = basis.references.f_limit.value
        result = projector.advised(Step(HarvestKind.F, limit), year)
        for p_star in basis.settings.p_star:
            catch = np.quantile(result.during("catch", year), p_star)
            yield {
                "year": year,
                "f_limit": limit,
                "p_star": p_star,
                "catch": catch,
                "status": result.status,
            }

    return _table(projectors, rows)


def _options(basis: Basis) -> dict[str, Step]:
    settings, limit = basis.settings, basis.references.f_limit
    name = limit.stand_in or ("Overfishing F" if settings.f_limit else "Fmsy")
    recent = basis.fishery.recent_f
    own = stock_points(basis.stock, settings)
    points = {key: own.get(key.lower(), 0) for key in ("Fpa", "Flim")}
    return {
        PLAN: over_years(settings.plan, basis.advice_year - basis.first_year + 1)[-1],
        "No fishing": Step(HarvestKind.F, 0),
        **{
            f"{each:g} × recent F": Step(HarvestKind.MULTIPLIER, each)
            for each in MULTIPLIERS
            if 0 < each * recent <= settings.max_f
        },
        name: Step(HarvestKind.F, limit.value),
        f"Rule with {name}": Step(HarvestKind.RULE, limit.value),
        **{key: Step(HarvestKind.F, f) for key, f in points.items() if 0 < f <= settings.max_f},
    }


def catch_options_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """Medians for each option: catch and F in the advice year, and SSB then and a year later.

    The changes are shares: of SSB from the advice year to the next, and of catch from the year
    before, where that year is projected. The risks are of the next year's SSB.
    """

    def rows(projector: Projector) -> Iterator[Row]:
        basis, year = projector.basis, projector.basis.advice_year
        for option, step in _options(basis).items():
            result = projector.advised(step, year + 1)
            catches, ssbs = (np.median(result.paths[name], axis=1) for name in ("catch", "ssb"))
            before = catches[-3] if len(catches) > 2 else np.nan
            asked = step.value if step.kind is HarvestKind.CATCH else np.nan
            unmet = np.mean(falls_short(result.during("catch", year), asked))
            yield {
                "year": year,
                "option": option,
                "catch": catches[-2],
                "f": np.median(result.during("f", year)),
                "ssb": ssbs[-2],
                "ssb_next": ssbs[-1],
                "ssb_change": ssbs[-1] / ssbs[-2] - 1 if ssbs[-2] > 0 else np.nan,
                "catch_change": catches[-2] / before - 1 if before > 0 else np.nan,
                **_below(result.during("ssb", year + 1), basis),
                "unmet": np.nan if np.isnan(asked + catches[-2]) else unmet,
                "status": result.status,
            }

    return _table(projectors, rows)
