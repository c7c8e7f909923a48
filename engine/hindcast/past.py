"""An assessment as the truth: its catches and biology, and the years that a forecast can start."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.checks import require_analysable
from engine.errors import InputError
from engine.hindcast.settings import HindcastSettings
from engine.history import History
from engine.projection import assessed
from engine.projection.dynamics import Conditions, Harvest, Recruitment, simulate
from engine.projection.harvest import MAX_F, falls_short, fixed_catch, fixed_f
from engine.projection.linkage import Linkage, link
from engine.records import Floats, Mask
from engine.stock import Stock
from engine.years import spell_years


@dataclass(frozen=True, eq=False)
class Replay:
    """A row for the origin and each year after it, and a column a path."""

    ssb: Floats
    # Whether the known catch has been out of reach in any year so far.
    fell_short: Mask


@dataclass(frozen=True, eq=False)
class Past:
    """What a hindcast knows of a stock. `starts` gives the horizons tested from each origin."""

    stock: Stock
    linkage: Linkage
    starts: dict[int, tuple[int, ...]]
    biology: dict[str, Floats]
    catches: Floats
    deviations: Floats

    def row(self, year: int) -> int:
        """The row of a year in the matrices."""
        return year - int(self.linkage.at_age.years[0])

    def history(self, origin: int) -> History:
        """What a method may see: the recruits that had entered by the origin, and no later SSB."""
        history = History.of(self.stock, origin - max(self.linkage.shift, 0))
        return replace(
            history, pending_ssb=history.pending_ssb[: origin + history.lag - history.origin]
        )

    def replay(self, origin: int, years: int, recruitment: Recruitment, paths: int) -> Replay:
        """Start from the assessed numbers, and take the known catch in each later year."""
        at_age, first = self.linkage.at_age, self.row(origin)
        rows = range(first, first + years + 1)
        numbers = np.repeat(at_age.numbers[first][:, None], paths, axis=1)
        simulated = simulate(numbers, self._schedule(rows), recruitment, at_age.plus_group)
        ssb, catch = np.array([(year.ssb, year.catch) for year in simulated]).swapaxes(0, 1)
        return Replay(ssb, np.logical_or.accumulate(falls_short(catch, self.catches[rows, None])))

    def baseline(self, origin: int) -> Replay:
        """The replay that knows the true recruitment."""
        true = iter(self.linkage.at_age.numbers[self.row(origin) + 1 :, :1])
        return self.replay(origin, self.starts[origin][-1], Recruitment(lambda _: next(true), 1), 1)

    def _schedule(self, rows: range) -> Iterator[tuple[Conditions, Harvest]]:
        for row in rows:
            year, f = assessed.assessed_year(self.linkage.at_age, self.biology, row)
            if row == rows[0]:
                yield year, fixed_f(f)
            else:
                year = replace(year, deviation=self.deviations[row][:, None])
                yield year, fixed_catch(self.catches[row], max(MAX_F, 2 * f))


def past_of(stock: Stock, settings: HindcastSettings) -> Past:
    """Raises `InputError`, naming the stock, if no forecast can be tested on it."""
    require_analysable(stock)
    try:
        linkage = link(stock)
        at_age = linkage.at_age
        biology = assessed.filled_biology(at_age)
        starts = _starts(stock, linkage, settings)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None
    deviations = assessed.survival_deviations(at_age, biology["m"])
    if not settings.process_error:
        deviations = np.ones(deviations.shape)
    return Past(stock, linkage, starts, biology, assessed.fitted_catch(at_age, biology), deviations)


def _starts(
    stock: Stock, linkage: Linkage, settings: HindcastSettings
) -> dict[int, tuple[int, ...]]:
    at_age = linkage.at_age
    guessed = np.isin(at_age.years - linkage.shift, stock.assumed_years + stock.excluded_years)
    complete = assessed.fished_rows(at_age) & ~np.isnan(at_age.numbers).any(axis=1) & ~guessed
    known = set(at_age.years[complete].tolist())
    wanted = known if settings.every_year else {max(known, default=0) - n for n in settings.starts}
    starts = {}
    for origin in sorted(wanted):
        trained = (stock.usable & (stock.years <= origin - max(linkage.shift, 0))).sum()
        horizons = tuple(h for h in settings.horizons if known >= {*range(origin, origin + h + 1)})
        if horizons and trained >= settings.min_train:
            starts[origin] = horizons
    if not starts:
        raise InputError(
            f"a hindcast needs {settings.min_train} recruitments up to a start and "
            f"{settings.horizons[0]} years of at-age data after it, but those data are complete "
            f"in {spell_years(known) or 'no year'}."
        )
    return starts
