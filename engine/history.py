"""What a model may see: a stock's usable series up to an origin, and nothing later."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from engine.assumption import Assumption
from engine.covariates.covariate import Covariate
from engine.doubt.stated import stated_log_sd
from engine.errors import FitError
from engine.records import Floats, Integers
from engine.returns.record import Returns
from engine.stock import Stock
from engine.surveys.indices import CohortIndex
from engine.unfished import ssb_per_recruit
from engine.years import spell_years


@dataclass(frozen=True, eq=False)
class Pairs:
    """The years in which both recruitment and its parents' SSB are known."""

    years: Integers
    ssb: Floats
    log_recruitment: Floats

    def __len__(self) -> int:
        return len(self.years)


@dataclass(frozen=True, eq=False)
class History:
    """Consecutive years with NaN for gaps. The first and last have a usable recruitment."""

    years: Integers
    log_recruitment: Floats
    parent_ssb: Floats
    # Parents of the years after the origin, as far as they had spawned when it was estimated.
    pending_ssb: Floats
    # Years from spawning to recruitment, as the series is indexed.
    lag: int = 0
    # True when the last estimates are an assessment's newest, and so still likely to be revised.
    provisional: bool = False
    # Then, the log sd that the assessment states for each year's recruitment, or NaN.
    stated_log_sd: Floats | None = None
    # Those in use, each cut to the values that were available at the origin.
    covariates: tuple[Covariate, ...] = ()
    # The indices in use that exist on the issue date, also of year classes after the origin.
    surveys: tuple[CohortIndex, ...] = ()
    # Salmon that had returned by the year in which the brood of the origin became complete.
    returns: Returns | None = None
    assumption: Assumption | None = None
    # Years from the origin to the stock's last estimate, by which a typed span is moved back.
    years_back: int = 0
    # Gives unfished SSB per recruit as known at the origin. Few methods ask, and it takes a while.
    ssb_per_recruit: Callable[[], float | None] | None = None

    @classmethod
    def of(
        cls,
        stock: Stock,
        origin: int | None = None,
        window: int | None = None,
        provisional: bool = False,
    ) -> "History":
        """The usable years up to `origin` (default: all), or only the last `window` of them.

        With an `origin`, SSB is known up to the year in which its year class recruited. With none,
        all of the stock's SSB is known, also in years whose recruitment is assumed or missing.
        """
        usable = stock.usable
        rows = np.flatnonzero(usable if origin is None else usable & (stock.years <= origin))
        if len(rows) == 0:
            raise FitError("no year has a usable recruitment")
        span = slice(rows[-window:][0] if window else rows[0], rows[-1] + 1)
        years = stock.years[span]
        last = int(years[-1])
        ahead = stock.years[-1] + stock.lag - last if origin is None else stock.recruitment_age or 0
        returns = stock.returns
        if returns and (origin is not None or max(stock.excluded_years, default=last) > last):
            returns = returns.known_with_brood(last)
        return cls(
            years=years,
            log_recruitment=np.log(np.where(usable, stock.recruitment, np.nan)[span]),
            parent_ssb=stock.parent_ssb(years),
            pending_ssb=stock.parent_ssb(last + 1 + np.arange(ahead)),
            lag=stock.lag,
            provisional=provisional,
            stated_log_sd=stated_log_sd(stock, "recruitment", years) if provisional else None,
            covariates=tuple(each.known_in(last) for each in stock.covariates if each.used),
            surveys=stock.known_indices(last, past=origin is not None),
            returns=returns,
            assumption=stock.assumption,
            years_back=int(stock.years[usable][-1]) - last,
            ssb_per_recruit=partial(ssb_per_recruit, stock, origin) if stock.at_age else None,
        )

    @property
    def origin(self) -> int:
        """The last training year."""
        return int(self.years[-1])

    @cached_property
    def observed(self) -> Floats:
        """Log recruitment without its gaps."""
        return self.log_recruitment[~np.isnan(self.log_recruitment)]

    @cached_property
    def observed_years(self) -> Integers:
        """The years of `observed`."""
        return self.years[~np.isnan(self.log_recruitment)]

    @cached_property
    def pairs(self) -> Pairs:
        """The stock-recruit pairs."""
        known = ~np.isnan(self.log_recruitment + self.parent_ssb)
        return Pairs(self.years[known], self.parent_ssb[known], self.log_recruitment[known])

    @cached_property
    def highest_ssb(self) -> float:
        """The largest SSB on record, or infinity if none is known."""
        ssb = np.concatenate([self.parent_ssb, self.pending_ssb])
        return np.inf if np.isnan(ssb).all() else float(np.nanmax(ssb))

    def future_ssb(self, years: int) -> Floats:
        """Parent SSB of the next `years`: observed where it is known, else the last known."""
        ssb = np.concatenate([self.parent_ssb, self.pending_ssb, np.full(years, np.nan)])
        latest = np.maximum.accumulate(np.where(np.isnan(ssb), 0, np.arange(len(ssb))))
        return ssb[latest][len(self.years) :][:years]

    def require_pairs(self, minimum: int) -> Pairs:
        """The pairs, or a `FitError` when they are too few or SSB never varies."""
        pairs = self.pairs
        if len(pairs) < minimum:
            unpaired = np.setdiff1d(self.observed_years, pairs.years) - self.lag
            missing = f"; SSB is missing for {spell_years(unpaired)}" if len(unpaired) else ""
            raise FitError(f"needs {minimum} stock-recruit pairs and has {len(pairs)}{missing}")
        if np.ptp(pairs.ssb) == 0:
            raise FitError(f"SSB is constant in {spell_years(pairs.years - self.lag)}")
        return pairs
